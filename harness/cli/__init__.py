"""The command line: argument parsing and printing only.

Each command imports what it needs when it runs, so that ``--help`` answers at once.
"""

import io
import os
import sys
from collections.abc import Callable

import typer

import harness
from harness.child import ONE_THREAD
from harness.cli import (
    cache,
    cases,
    checks,
    compilers,
    inspection,
    modal,
    models,
    oscillations,
    probes,
    recordings,
    reports,
    streams,
    studies,
)
from harness.cli.options import Output, command

app = typer.Typer(
    help="Study power grid oscillations: build, simulate, identify and damp.",
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)

_COMMANDS: dict[str, Callable[..., Output]] = {
    "list": studies.list_shipped,
    "build": models.build,
    "import": cases.import_case,
    "variables": inspection.variables,
    "flow": inspection.flow,
    "modes": models.modes,
    "sweep": modal.sweep,
    "outages": modal.outages,
    "simulate": models.simulate,
    "identify": recordings.identify,
    "probe": probes.probe,
    "monitor": oscillations.monitor,
    "locate": oscillations.locate,
    "stream": streams.stream,
    "capture": streams.capture,
    "run": studies.run,
    "campaign": studies.campaign,
    "replay": studies.replay,
    "check": checks.check,
    "report": reports.report,
    "compilers": compilers.compilers,
    "cache": cache.cache,
}
for _name, _function in _COMMANDS.items():
    app.command(_name, short_help=_function.__doc__)(command(_function))  # whole, not cut short


def _version(wanted: bool) -> None:
    if wanted:
        print(f"grid-harness {harness.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    context: typer.Context,
    debug: bool = typer.Option(False, "--debug", help="Show the traceback of an error."),
    _: bool = typer.Option(
        False, "--version", callback=_version, is_eager=True, help="Show the version."
    ),
) -> None:
    context.obj = debug


def main() -> None:
    """Run the command line."""
    # The matrices are small. One thread is faster, and gives a run the bits it has in a campaign.
    for name, value in ONE_THREAD.items():
        os.environ.setdefault(name, value)
    # On Windows, output to a file or a pipe is in a code page that lacks most letters.
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.errors == "strict":
        sys.stdout.reconfigure(errors="backslashreplace")
    # There, Typer would also take a pattern of channels, such as "G*", for one of files.
    app(prog_name="harness", windows_expand_args=False)
