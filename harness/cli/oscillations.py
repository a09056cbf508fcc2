"""The commands that watch a recording's oscillations, and find their source."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

import harness
from harness.cli.options import Output
from harness.cli.reading import Analysis, Channels, File, Reading
from harness.cli.streams import Duration, Patience
from harness.errors import InputError


def monitor(
    file: Annotated[
        str,
        typer.Argument(
            metavar="RECORDING", help="A file, a folder, or a stream such as tcp://HOST:PORT."
        ),
    ],
    analysis: Analysis,
    method: Annotated[
        Literal["subspace", "r3ls"], typer.Option(help="The estimator.")
    ] = "subspace",
    channels: Channels = None,
    inputs: Annotated[
        list[str] | None, typer.Option("--input", metavar="GLOB", help="A known probe.")
    ] = None,
    memory: Annotated[
        float, typer.Option(metavar="S", help="The past fades to 1/e in this.")
    ] = 120,
    alarm_below: Annotated[
        float, typer.Option(metavar="RATIO", help="The damping ratio that raises an alarm.")
    ] = 0.03,
    every: Annotated[
        float, typer.Option(metavar="S", help="Between reports. Fewer take less time.")
    ] = 5,
    duration: Duration = None,
    patience: Patience = None,
) -> Output:
    """Follow the modes of a recording or a stream, with alarms for low damping and for forcing."""
    from harness.cli.live import alarm_row

    options: dict[str, Any] = {
        "inputs": inputs or (),
        "method": method,
        "memory": memory,
        "every": every,
        "alarm_below": alarm_below,
        "band": analysis.edges,
    }
    if "://" in file:
        return _monitor_stream(file, analysis, channels, duration, patience, options)
    if duration is not None or patience is not None:
        raise InputError("--duration and --patience are for a stream. A file takes --end.")
    pieces = analysis.pieces(Path(file), [*channels, *(inputs or ())] if channels else None)
    history = harness.monitor.watch(pieces, channels or None, **options)
    analysis.draw(history.draw)
    data = {
        "modes": [
            {"number": number} | {key: values.tolist() for key, values in track._asdict().items()}
            for number, track in history.tracks().items()
        ],
        "forced": [
            {"time": each.time, "frequency_hz": hz}
            for each in history.reports
            for hz in each.forced_hz
        ],
        "alarms": [alarm_row(alarm, history.start) for alarm in history.alarms()],
        "start": history.clock(0),
        "notes": list(history.notes),
    }
    return Output(str(history).lstrip(), data)


def _monitor_stream(
    address: str,
    analysis: Analysis,
    channels: list[str] | None,
    duration: float | None,
    patience: float | None,
    options: dict[str, Any],
) -> Output:
    from harness.cli.live import alarm_lines, summary

    if analysis.keywords() != Reading().keywords() or analysis.start or analysis.end:
        raise InputError("A stream takes no option for reading a file. It ends with --duration.")
    client = harness.stream.Client(address, patience=patience)
    kept: list[harness.monitor.Report] = []
    data: dict[str, Any] = {}

    def reports() -> Iterator["harness.monitor.Report"]:
        for report in client.watch(channels or None, duration, **options):
            if analysis.figure:
                kept.append(report)
            yield report

    def lines() -> Iterator[dict[str, Any]]:
        yield from alarm_lines(client, reports())
        analysis.draw(harness.monitor.History(kept, client.start).draw)
        data.update(summary(client))

    return Output("", data, lines=lines())


def locate(
    file: File,
    analysis: Analysis,
    channel_map: Annotated[
        Path | None, typer.Option("--map", metavar="FILE.csv", help="Which channels go together.")
    ] = None,
    method: Annotated[
        str, typer.Option(metavar="NAME", help="Of the energy flow.")
    ] = "corrected-energy",
    frequency: Annotated[
        float | None, typer.Option(metavar="HZ", help="Locate this oscillation only.")
    ] = None,
    coverage: Annotated[
        float | None,
        typer.Option(metavar="SHARE", help="Of the units and loads that have a PMU, up to 1."),
    ] = None,
) -> Output:
    """Find the oscillations in a recording of phasors, and the buses that they come from."""
    terminals = harness.locate.read_map(channel_map) if channel_map else None
    found = harness.locate.sources(
        analysis.window(file),
        terminals=terminals,
        method=method,
        frequency_hz=frequency,
        band=analysis.edges,
        coverage=coverage,
    )
    if found:
        analysis.draw(lambda figure: found[0].plot(figure.add_subplot()))
    rows = [
        {
            key: getattr(each, key)
            for key in ("frequency_hz", "kind", "window", "harmonic_of", "confidence")
        }
        | {"named": each.named, "probabilities": each.probabilities, "controls": each.controls}
        | {"sources": [source._asdict() for source in each.sources]}
        | {"flows": {terminal.name: flow for terminal, flow in each.flows.items()}}
        for each in found
    ]
    text = "\n\n".join(str(each).lstrip() for each in found)
    return Output(
        text or "No forced or weakly damped oscillation was found.", {"oscillations": rows}
    )
