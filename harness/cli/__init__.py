"""The command line: argument parsing and printing only.

Each command imports what it needs when it runs, so that ``--help`` answers at once.
"""

import os

import typer

from harness.cli import cases, checks, models, oscillations, probes, recordings, studies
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
app.command("identify")(command(recordings.identify))
app.command("probe")(command(probes.probe))
app.command("monitor")(command(oscillations.monitor))
app.command("locate")(command(oscillations.locate))
app.command("run")(command(studies.run))
app.command("campaign")(command(studies.campaign))
app.command("replay")(command(studies.replay))
app.command("check")(command(checks.check))


@app.callback()
def _options(
    context: typer.Context,
    debug: bool = typer.Option(False, "--debug", help="Show the traceback of an error."),
) -> None:
    context.obj = debug


def main() -> None:
    """Run the command line."""
    # The matrices are small. One thread is faster, and gives a run the bits it has in a campaign.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    app(prog_name="harness")
