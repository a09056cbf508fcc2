"""The report of a recording."""

import functools
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from harness import identify
from harness.drawing import on_axes, picture
from harness.errors import HarnessError
from harness.identify.result import events_table
from harness.modal.modes import Modes, swinging
from harness.names import BITS
from harness.network import Network
from harness.network.one_line import sized_axes
from harness.network.stored import from_stored
from harness.provenance import argument, versions
from harness.recording import Recording
from harness.recording.header import COMPLETE
from harness.report.page import Page, Picture, number
from harness.tables import Table

_KINDS = 4
_CURVES = 8
_STRETCHES = 1000
_WIRING = ("buses", "network")
"""What a provenance holds for programs, and not for a reader."""
_EVIDENCE = (
    "The measured signals, the fit over them, and their spectra. Grey lies outside the band."
)

Plots = dict[str, Callable[[Axes], object]]


def recording_page(path: Path, reading: Mapping[str, Any]) -> Page:
    """Give what a recording holds, and the modes that `identify.estimate` finds by itself."""
    recording = Recording.load(path, **reading)
    tables: dict[str, Table | str] = {}
    plots = _traces(recording) if len(recording) else {}
    figures = {}
    modes = None
    try:
        found = identify.estimate(
            recording,
            channels="*" if "channels" in reading else None,
            start=reading.get("start"),
            end=reading.get("end"),
        )
    except HarnessError as error:
        finding = f"No modes were estimated. {error}"
    else:
        finding, modes = found.finding, found.modes
        figures[_EVIDENCE] = Picture.of(picture(functools.partial(_evidence, found)))
        if len(found.modes):
            tables["Modes"] = replace(found, finding="").table()
        if found.events:
            tables["Events that were found"] = events_table(found.events)
        if found.notes:
            tables["Preparation"] = Table(("step",), [[note] for note in found.notes])
        plots |= _modal_plots(found)
    if recording.status != COMPLETE:
        finding = f"The run ended early: {recording.status.rstrip('.')}. {finding}"
    tables["Channels"] = _channels(recording)
    if recording.events:
        rows = [(number(at, digits=6), name, number(size)) for at, name, size in recording.events]
        tables["Events"] = Table(("time (s)", "input", "added"), rows)

    for title, plot in plots.items():
        try:
            figures[title] = Picture.of(picture(on_axes(plot)))
        except HarnessError as error:
            tables[f"Not drawn: {title}"] = str(error)
    if "network" in recording.provenance:
        try:
            figures |= _diagram(from_stored(recording.provenance["network"]), modes)
        except HarnessError as error:
            tables["Not drawn: the network"] = str(error)
    facts = {f"recording's {k}": v for k, v in recording.provenance.items() if k not in _WIRING}
    return Page(
        "Recording",
        path.resolve().name,
        finding,
        failed=recording.status != COMPLETE,
        tables=tables,
        figures=figures,
        command=["harness", "report", argument(path), *_flags(reading)],
        facts={"versions": versions()} | facts,
    )


def _flags(reading: Mapping[str, Any]) -> list[str]:
    flags = []
    for name, value in reading.items():
        if name == "day_first":
            flags.append("--day-first" if value else "--month-first")
        elif name in ("angles", "channels"):
            patterns = [value] if isinstance(value, str) else value
            flags += [f"--{'angle' if name == 'angles' else name}={each}" for each in patterns]
        else:
            flags.append(f"--{name.replace('_', '-')}={value}")
    return flags


def _evidence(found: identify.Estimate, figure: Figure) -> None:
    figure.set_size_inches(10, 7.5)
    found.draw(figure)


def _diagram(network: Network, modes: Modes | None) -> dict[str, Picture]:
    """Draw the network, with the least damped mode on it if there is one."""

    def draw(figure: Figure) -> None:
        ax = sized_axes(network, figure)
        if modes:
            network.plot_shape(modes, int(modes.damping_ratio.argmin()), ax)
        else:
            network.plot(ax)

    title = "the least damped mode on the network" if modes else "the network"
    return {title: Picture.of(picture(draw))}


def _channels(recording: Recording) -> Table:
    values = recording.values
    low, high = (f.reduce(values, initial=np.nan) for f in (np.fmin, np.fmax))
    columns = low, high, np.isnan(values).sum(axis=0)
    rows = [
        (name, unit, *(number(each[k], digits=6) for each in columns))
        for k, (name, unit) in enumerate(zip(recording.channels, recording.units, strict=True))
    ]
    return Table(("channel", "unit", "lowest", "highest", "lost"), rows, recording.table().note)


def _traces(recording: Recording) -> Plots:
    """Give a figure for each of the first kinds of channel, those that show swings first."""
    kinds: dict[tuple[str, str], list[str]] = {}
    units = dict(zip(recording.channels, recording.units, strict=True))
    for name in dict.fromkeys([*swinging(recording.channels), *recording.channels]):
        quantity = name.rpartition(".")[2] if "." in name else ""
        if units[name] != BITS:
            kinds.setdefault((quantity * quantity.isidentifier(), units[name]), []).append(name)
    return {
        f"against time: {_counted(names)}": functools.partial(
            _thinned(recording.select(names[:_CURVES])).plot, "*"
        )
        for names in list(kinds.values())[:_KINDS]
    }


def _counted(names: list[str]) -> str:
    more = min(len(names), _CURVES) - 1
    hidden = f", of {len(names)}" * (len(names) > _CURVES)
    return names[0] + f" and {more} more{hidden}" * bool(more)


def _thinned(recording: Recording) -> Recording:
    """Keep the extremes of each stretch of samples, which is all that a figure can show."""
    if len(recording) <= 4 * _STRETCHES:
        return recording
    starts = np.linspace(0, len(recording), _STRETCHES, endpoint=False).astype(int)
    extremes = [f.reduceat(recording.values, starts) for f in (np.fmin, np.fmax)]
    time = recording.time[np.c_[starts, starts + 1].ravel()]
    values = np.stack(extremes, axis=1).reshape(len(time), -1)
    return Recording(time, values, recording.channels, units=recording.units)


def _modal_plots(found: identify.Estimate) -> Plots:
    modes = found.modes
    plots: Plots = {}
    if len(modes):
        plots["modes, with 95 % regions"] = modes.plot
    if len(modes) and found.by_order:
        plots["stabilization diagram"] = found.plot
    if len(modes) and len(modes.channels) > 1:
        weakest = int(modes.damping_ratio.argmin())
        plots["shape of the least damped mode"] = functools.partial(modes.plot_shape, weakest)
        plots["participation (a proxy)"] = modes.plot_participation
    return plots
