"""The monitor on a stream: a table on standard error, and alarms as lines of JSON."""

import sys
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from harness.cli.options import until_interrupted
from harness.recording.clock_time import clock_time
from harness.tables import Table

if TYPE_CHECKING:
    from harness.monitor import Alarm, Report
    from harness.stream import Client

_LOGGED_EVERY = 60.0
"""Seconds of the stream between the tables, where they go to a file and not to a terminal."""


def alarm_lines(client: "Client", reports: Iterator["Report"]) -> Iterator[dict[str, Any]]:
    """Yield each alarm when it is raised and when it is cleared, and show each report."""
    from rich.console import Console
    from rich.live import Live
    from rich.text import Text

    live = Live(console=Console(stderr=True), auto_refresh=False, redirect_stdout=False)
    is_terminal = sys.stderr.isatty()
    standing: list[Alarm] = []
    unshown, logged = "", 0.0
    with until_interrupted(), live if is_terminal else nullcontext():
        for report in reports:
            cleared = [a._replace(cleared=report.time) for a in standing if a not in report.alarms]
            changes = cleared + [alarm for alarm in report.alarms if alarm not in standing]
            standing = list(report.alarms)
            if is_terminal and changes:
                live.update("", refresh=True)  # the lines take the place of the table
            for alarm in changes:
                event = "raised" if alarm.cleared is None else "cleared"
                yield {"event": event} | alarm_row(alarm, client.start)
            table = str(_table(client, report))
            if is_terminal:
                live.update(Text(table), refresh=True)
            elif report.time - logged >= _LOGGED_EVERY:
                print(table, end="\n\n", file=sys.stderr, flush=True)
                unshown, logged = "", report.time
            else:
                unshown = table
    if unshown:
        print(unshown, file=sys.stderr)


def summary(client: "Client") -> dict[str, Any]:
    """Give the last line of ``--json``."""
    return {"event": "end", "start": client.start, "counts": asdict(client.counts)}


def alarm_row(alarm: "Alarm", start: str | None) -> dict[str, Any]:
    """Give an alarm as JSON, with its clock times where the clock time `start` is known."""
    return alarm._asdict() | {
        "raised_clock": clock_time(start, alarm.raised),
        "cleared_clock": None if alarm.cleared is None else clock_time(start, alarm.cleared),
    }


def _table(client: "Client", report: "Report") -> Table:
    from harness.monitor.history import ALARM_TITLES

    modes = report.modes
    assert modes.frequency_std is not None
    assert modes.damping_std is not None
    rows = [
        (
            str(number),
            f"{modes.frequency_hz[k]:.3f}",
            f"{modes.frequency_std[k]:.3f}",
            f"{100 * modes.damping_ratio[k]:.1f}",
            f"{100 * modes.damping_std[k]:.1f}",
        )
        for k, number in enumerate(report.identities)
    ]
    lines = [] if rows else ["No mode stands out of the noise. The first take a minute or two."]
    lines += [f"Forced at {hz:.3f} Hz." for hz in report.forced_hz]
    lines += [
        f"Alarm: {ALARM_TITLES[alarm.kind]} at {alarm.frequency_hz:.3f} Hz, since "
        f"{clock_time(client.start, alarm.raised)}."
        for alarm in report.alarms
    ] or ["No alarm."]
    clock = clock_time(client.start, report.time)
    lines += [f"At {report.time:.0f} s ({clock}), after {client.counts.frames} frames."]
    lines += client.counts.sentences()
    return Table(("mode", "Hz", "std", "damping %", "std") if rows else (), rows, "\n".join(lines))
