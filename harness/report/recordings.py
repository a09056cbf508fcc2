"""The report of a recording."""

import functools
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from harness import identify
from harness.drawing import on_axes, picture
from harness.errors import HarnessError
from harness.modal.modes import swinging
from harness.provenance import argument, versions
from harness.recording import Recording
from harness.recording.header import COMPLETE
from harness.report.page import Page, Picture, number
from harness.tables import Table

_KINDS = 4
_CURVES = 8
_STRETCHES = 1000

Plots = dict[str, Callable[[Axes], object]]


def recording_page(path: Path, reading: Mapping[str, Any]) -> Page:
    """Give what a recording holds, and the modes that `identify.estimate` finds by itself."""
    recording = Recording.load(path, **reading)
    tables: dict[str, Table | str] = {}
    plots = _traces(recording) if len(recording) else {}
    try:
        found = identify.estimate(recording)
    except HarnessError as error:
        finding = f"No modes were estimated. {error}"
    else:
        finding = _finding(found)
        tables["Modes"] = found.table()
        if found.notes:
            tables["Preparation"] = Table(("step",), [[note] for note in found.notes])
        plots |= _modal_plots(recording, found)
    if recording.status != COMPLETE:
        finding = f"The run ended early: {recording.status.rstrip('.')}. {finding}"
    tables["Channels"] = _channels(recording)
    if recording.events:
        rows = [(number(at), name, number(size)) for at, name, size in recording.events]
        tables["Events"] = Table(("time (s)", "input", "added"), rows)

    figures = {}
    for title, plot in plots.items():
        try:
            figures[title] = Picture.of(picture(on_axes(plot)))
        except HarnessError as error:
            tables[f"Not drawn: {title}"] = str(error)
    facts = {f"recording's {k}": v for k, v in recording.provenance.items() if k != "buses"}
    return Page(
        "Recording",
        path.resolve().name,
        finding,
        failed=recording.status != COMPLETE,
        tables=tables,
        figures=figures,
        command=["harness", "report", argument(path), *map(_flag, reading.items())],
        facts={"versions": versions()} | facts,
    )


def _flag(option: tuple[str, object]) -> str:
    name, value = option
    if name == "day_first":
        return "--day-first" if value else "--month-first"
    return f"--{name}={value}"


def _finding(found: identify.Estimate) -> str:
    modes = found.modes
    if not len(modes):
        return "No oscillation was found."
    assert modes.damping_std is not None
    k = modes.damping_ratio.argmin()
    which = "one mode" if len(modes) == 1 else f"{len(modes)} modes, the least damped"
    return (
        f"The {found.kind} data show {which} at {modes.frequency_hz[k]:.3f} Hz, with "
        f"{100 * modes.damping_ratio[k]:.2f} % damping (standard error "
        f"{100 * modes.damping_std[k]:.2g} points)."
    )


def _channels(recording: Recording) -> Table:
    values = recording.values
    low, high = (f.reduce(values, initial=np.nan) for f in (np.fmin, np.fmax))
    columns = low, high, np.isnan(values).sum(axis=0)
    rows = [
        (name, unit, *(number(each[k]) for each in columns))
        for k, (name, unit) in enumerate(zip(recording.channels, recording.units, strict=True))
    ]
    return Table(("channel", "unit", "lowest", "highest", "lost"), rows, recording.table().note)


def _traces(recording: Recording) -> Plots:
    """Give a figure for each of the first kinds of channel, those that show swings first."""
    kinds: dict[tuple[str, str], list[str]] = {}
    units = dict(zip(recording.channels, recording.units, strict=True))
    for name in dict.fromkeys([*swinging(recording.channels), *recording.channels]):
        quantity = name.rpartition(".")[2] if "." in name else ""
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


def _modal_plots(recording: Recording, found: identify.Estimate) -> Plots:
    modes = found.modes
    shown = [name for name in swinging(modes.channels) if name in recording][:3]
    shown = shown or swinging(recording.channels)[:3]
    plots: Plots = {"spectra": functools.partial(recording.plot_spectrum, shown)}
    if len(modes):
        plots |= {"modes, with 95 % regions": modes.plot, "stabilization diagram": found.plot}
    if len(modes) and len(modes.channels) > 1:
        weakest = int(modes.damping_ratio.argmin())
        plots["shape of the least damped mode"] = functools.partial(modes.plot_shape, weakest)
        plots["participation (a proxy)"] = modes.plot_participation
    return plots
