"""Running a tracker over a recording, whole or piece by piece."""

import itertools
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from harness import names
from harness.arguments import check_one_or_more
from harness.arrays import Floats
from harness.errors import InputError
from harness.identify.preprocessing.cleaning import (
    MIN_SAMPLES,
    full_turns,
    measured,
    resampled,
    unwrap,
)
from harness.monitor.history import History
from harness.monitor.intake import dominant_fast_hz
from harness.monitor.reports import Report
from harness.monitor.tracker import BAND, WARM_UP, Tracker
from harness.progress import progress_bar
from harness.recording import Recording

_SLIP = 0.25
"""The periods by which a piece's frames may drift from the tracker's, and be taken as they are."""
_OTHER_RATE = 1.5
"""A rate that differs from the tracker's by a larger factor is not interpolated."""


def watch(
    recording: Recording | Iterable[Recording],
    channels: names.Patterns | None = None,
    *,
    inputs: names.Patterns = (),
    **options: Any,
) -> History:
    """Run a `Tracker` over a recording.

    Parameters
    ----------
    recording
        A whole one, or its consecutive pieces, as from `Recording.pieces`. Pieces are not kept,
        and neither are the shapes of their modes, so there may be any number.
    channels
        By default the rotors' angles and speeds or, where there are none, all but the inputs.
    inputs
        The channels of known probes.
    **options
        Those of `Tracker`.

    Returns
    -------
    History
        The reports, the recording's clock, and notes on what was mended or left out.

    Examples
    --------
    A mode at 0.65 Hz is driven by noise, and a forced oscillation at 1.2 Hz is added:

    >>> from scipy import signal
    >>> time, rng = np.arange(700) / 10, np.random.default_rng(0)
    >>> y = signal.lfilter([1], [1, -1.8, 0.96], rng.normal(size=700))
    >>> y += 30 * np.sin(2 * np.pi * 1.2 * time)
    >>> history = watch(Recording(time, y[:, None], ["flow"]))
    >>> [(alarm.kind, round(alarm.frequency_hz, 1)) for alarm in history.alarms()]
    [('forcing', 1.2)]
    """
    check_one_or_more("recording", recording, Recording)
    too_little = InputError(f"Too little data: tracking needs {2 * WARM_UP:g} s.")
    whole = isinstance(recording, Recording)
    pieces = iter([recording] if isinstance(recording, Recording) else recording)
    piece = next((each for each in pieces if len(each) >= MIN_SAMPLES), None)
    if piece is None:
        raise too_little
    probes = names.select(inputs, piece.channels, "channel")
    notes: list[str] = []
    outputs = [name for name in measured(piece, channels, notes) if name not in probes]
    chosen = piece.select(outputs + probes)
    start, period = float(piece.time[0]), _even(chosen, notes)[2]
    reports: list[Report] = []

    def keep(report: Report) -> None:
        reports.append(report if whole else _without_shapes(report))

    units = chosen.units[: len(outputs)]
    tracker = Tracker(outputs, period, inputs=probes, units=units, on_report=keep, **options)
    done, fast_hz = -1, 0.0
    for last in itertools.chain([piece], pieces):
        slots, frames = _on_grid(last.select(outputs + probes), start, period)
        # Where there are several channels, some mixture of them is free of a fast oscillation.
        if len(outputs) == 1 and not fast_hz:
            channel = _unwrapped(chosen, frames)[:, 0]
            fast_hz = dominant_fast_hz(channel, period, options.get("band", BAND))
        with progress_bar(f"tracking from {last.time[0]:.0f} s", len(slots)) as show:
            for k, slot in enumerate(slots.tolist()):
                if slot > done:
                    tracker.step(start + slot * period, frames[k])
                    done = slot
                if k % 1000 == 0:
                    show(k)
    if last.time[-1] - start < 2 * WARM_UP:
        raise too_little
    if tracker.discarded:
        notes.append(f"Left out {tracker.discarded:.0f} s of channels that jumped, or then stuck.")
    if fast_hz:
        notes.append(
            f"An oscillation at {fast_hz:.1f} Hz, above the band, dwarfs the swings of "
            f"{outputs[0]} and may hide their modes. A second channel would tell them apart."
        )
    said = last.provenance
    return History(reports, said.get("start"), [*said.get("reading", ()), *notes])


def _without_shapes(report: Report) -> Report:
    modes = replace(report.modes, channels=(), shapes=np.zeros((0, len(report.modes)), complex))
    return replace(report, modes=modes)


def _even(piece: Recording, notes: list[str]) -> tuple[Floats, Floats, float]:
    """Give times, values and a period that are even. An angle is not interpolated over its wrap."""
    try:
        return piece.time, piece.values, piece.dt
    except InputError:
        return resampled(piece, _unwrapped(piece, piece.values), notes)


def _unwrapped(piece: Recording, values: Floats) -> Floats:
    values = np.where(np.isfinite(values), values, np.nan)
    unwrap(values, full_turns(list(piece.channels), list(piece.units)))
    return values


def _on_grid(piece: Recording, start: float, period: float) -> tuple[Floats, Floats]:
    """Give a piece's frames, and for each the number of whole periods since the start."""
    time, values, dt = piece.time, piece.values, period
    if len(piece) >= MIN_SAMPLES:
        time, values, dt = _even(piece, [])
    first, places = (time[0] - start) / period, (time - time[0]) / period
    if abs(dt / period - 1) * len(time) < _SLIP:
        return np.round(first) + np.round(places), values
    if max(dt / period, period / dt) > _OTHER_RATE:
        raise InputError(
            f"The rate changes from {1 / period:.4g} to {1 / dt:.4g} frames a second, by "
            f"{time[0]:g} s. Track each part alone, with start= and end= (--start, --end)."
        )
    slots = np.arange(np.ceil(first), first + places[-1])
    columns = [np.interp(slots, first + places, each) for each in _unwrapped(piece, values).T]
    return slots, np.column_stack(columns)
