"""The command line: argument parsing and printing only.

Each command imports what it needs when it runs, so that ``--help`` answers at once.
"""

import typer

from harness.cli import cases, models, studies
from harness.cli.options import command

app = typer.Typer(
    help="Study power grid oscillations: build, simulate, identify and damp.",
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)

app.command("list")(command(studies.list_shipped))
app.command("build")(command(models.build))
app.command("import")(command(cases.import_case))
app.command("modes")(command(models.modes))
app.command("simulate")(command(models.simulate))
app.command("run")(command(studies.run))


@app.callback()
def _options(
    context: typer.Context,
    debug: bool = typer.Option(False, "--debug", help="Show the traceback of an error."),
) -> None:
    context.obj = debug


def main() -> None:
    """Run the command line."""
    app(prog_name="harness")
