"""From a recording as it comes to channels that can be fitted. Each step is reported."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import interpolate, ndimage

from harness import names
from harness.arrays import Floats
from harness.conventions import FULL_TURN
from harness.errors import InputError
from harness.modal.modes import ANGLES, ROTOR
from harness.recording import Recording

SHORT_GAP = 0.2
"""Gaps of up to so many seconds are filled."""
MIN_SAMPLES = 30
"""Fewer hold little more than one mode, a trend and the noise."""

_MISSING = 0.2
"""A channel that lacks this share of the samples is dropped, or its gaps would split all others."""
_OUTLIER = 8
"""A spike is so many times the median change around it. Normal noise does not come so far."""
_SPIKE_WINDOW, _AROUND = 5, 12
"""The median of five samples passes over a spike of two. The changes around it are 12 a side."""
_ROUGH = 3
"""An angle with so many times the median noise has no part in the common reference."""
_GROUP = 1_000_000
"""So many values are worked on at a time, so that a large record is never copied whole."""


@dataclass(frozen=True, eq=False)
class Signals:
    """Evenly sampled channels. A row is either whole or, inside a long gap, all NaN."""

    time: Floats
    values: Floats
    channels: tuple[str, ...]
    units: tuple[str, ...]
    dt: float

    def stretches(self) -> Iterator[slice]:
        """Give the rows between the long gaps."""
        edges = np.flatnonzero(np.diff(np.r_[0, ~np.isnan(self.values[:, :1]).any(axis=1), 0]))
        return map(slice, edges[::2], edges[1::2])

    def longest(self) -> slice:
        """Give the rows of the longest stretch."""
        return max(self.stretches(), key=lambda rows: rows.stop - rows.start)

    def seconds(self) -> float:
        """Give the length without the gaps."""
        return self.dt * sum(rows.stop - rows.start for rows in self.stretches())

    def span(self) -> tuple[float, float]:
        """Give the first and the last time."""
        return float(self.time[0]), float(self.time[-1])

    def without(self, channels: Sequence[str]) -> "Signals":
        """Leave out some channels."""
        return self.columns([k for k, name in enumerate(self.channels) if name not in channels])

    def columns(self, kept: Sequence[int]) -> "Signals":
        """Keep some channels, by their places."""
        labels = (tuple(each[k] for k in kept) for each in (self.channels, self.units))
        return Signals(self.time, self.values[:, kept], next(labels), next(labels), self.dt)

    def rows(self, chosen: slice) -> "Signals":
        """Keep some rows."""
        return Signals(self.time[chosen], self.values[chosen], self.channels, self.units, self.dt)


def column_groups(values: Floats) -> Iterator[slice]:
    """Give the columns in groups that are small enough to copy."""
    width = max(_GROUP // max(len(values), 1), 1)
    return (slice(first, first + width) for first in range(0, values.shape[1], width))


def measured(recording: Recording, channels: names.Patterns | None, notes: list[str]) -> list[str]:
    """Give the chosen channels: by default the rotors', or else all but inputs and flags."""
    if channels is not None:
        return names.select(channels, recording.channels, "channel")
    outputs = [
        name
        for name, unit in zip(recording.channels, recording.units, strict=True)
        if name not in recording.inputs and unit != names.BITS
    ]
    rotors = [name for pattern in ROTOR for name in names.matching(pattern, outputs)]
    if names.matching("*.speed", rotors) and len(rotors) < len(outputs):
        notes.append(f"Took the {len(rotors)} rotor channels of {len(outputs)}.")
        return rotors
    return outputs


def prepare(recording: Recording, notes: list[str], *, refer: bool = True) -> Signals:
    """Clean a recording, and add to `notes` what was done. Angles come out in their own units."""
    if len(recording) < MIN_SAMPLES:
        raise InputError(f"Too little data: {len(recording)} samples, of {MIN_SAMPLES} at least.")
    keep = _alive(recording.values, np.array(recording.channels), notes)
    values, alive = recording.values[:, keep], np.array(recording.channels)[keep]
    values[np.isinf(values)] = np.nan
    units = np.array(recording.units)[keep]
    turn = full_turns(alive.tolist(), units.tolist())
    if count := unwrap(values, turn):
        notes.append(f"Unwrapped {count} angles.")
    time, values, dt = resampled(recording, values, notes)
    if count := remove_outliers(values):
        notes.append(f"Removed {count} outliers.")
    if count := fill_gaps(values, dt):
        notes.append(f"Filled {count} values in gaps of up to {max(SHORT_GAP, dt):.3g} s.")
    _split(values, notes)
    if refer:
        _refer(values, turn, notes)
    return Signals(time, values, tuple(alive.tolist()), tuple(units.tolist()), dt)


def full_turns(channels: list[str], units: list[str]) -> Floats:
    """Give what a full turn is for each channel, or zero if it is no angle of a phasor."""
    angles = {name for pattern in ANGLES for name in names.matching(pattern, channels)}
    return np.array(
        [
            FULL_TURN.get(unit, 2 * np.pi * (name in angles)) * ("difference" not in name.lower())
            for name, unit in zip(channels, units, strict=True)
        ]
    )


def _alive(values: Floats, channels: np.ndarray, notes: list[str]) -> np.ndarray:
    there = np.isfinite(values)
    low, high = (f.reduce(values, initial=np.nan, where=there) for f in (np.fmin, np.fmax))
    dead = ~(high - low > 1e-12 * np.maximum(np.abs(low), np.abs(high)))
    counts = there.sum(axis=0)
    patchy = ~dead & (counts < (1 - _MISSING) * counts[~dead].max(initial=0))
    for dropped, cause in ((dead, "do not move"), (patchy, "are often missing")):
        if dropped.any():
            notes.append(
                f"Dropped the channels that {cause}: {names.listed(channels[dropped], 4)}."
            )
    return np.asarray(~(dead | patchy))


def unwrap(values: Floats, turn: Floats) -> int:
    """Unwrap in place the columns that have a full turn. Gives the number that needed it."""
    count = 0
    for k in np.flatnonzero(turn):
        there = ~np.isnan(column := values[:, k])
        unwrapped = np.unwrap(column[there], period=turn[k])
        count += bool((unwrapped != column[there]).any())
        column[there] = unwrapped
    return count


def resampled(
    recording: Recording, values: Floats, notes: list[str]
) -> tuple[Floats, Floats, float]:
    """Give times, values and a period that are even between the long gaps."""
    time = recording.time
    try:
        return time, values, recording.dt
    except InputError:
        steps = np.diff(time)
    # A solver's many short steps around an event must not set the rate, nor a long gap.
    dt = float(max(np.median(steps), np.minimum(steps, SHORT_GAP).mean() / 2))
    longest = max(SHORT_GAP + dt, 3 * dt) * 1.001
    grids, parts = [], []
    for rows in np.split(np.arange(len(time)), np.flatnonzero(steps > longest) + 1):
        grid = time[rows[0]] + dt * np.arange(np.ptp(time[rows]) // (dt * (1 - 1e-9)) + 2)
        part = np.full((len(grid), values.shape[1]), np.nan)  # its last row marks the gap
        for k, column in enumerate(values[rows].T):
            if (there := ~np.isnan(column)).sum() > 1:
                drawn = _curve(time[rows][there], column[there], grid[:-1])
                part[:-1, k] = np.where(
                    np.interp(grid[:-1], time[rows], there) > 0.5, drawn, np.nan
                )
        grids.append(grid)
        parts.append(part)
    notes.append(f"The samples are uneven. Interpolated them to {1 / dt:.4g} a second.")
    gap = np.full((int(SHORT_GAP / dt) + 1, values.shape[1]), np.nan)
    return (
        np.concatenate([np.r_[grid, np.full(len(gap), grid[-1])] for grid in grids]),
        np.vstack([each for part in parts for each in (part, gap)]),
        dt,
    )


def _curve(x: Floats, y: Floats, at: Floats) -> Floats:
    """Interpolate smoothly, but without a spline's ringing."""
    return np.asarray(interpolate.Akima1DInterpolator(x, y, method="makima")(at))


def remove_outliers(values: Floats) -> int:
    """Take out spikes of one or two samples that dwarf the changes around them, and count them."""
    count = 0
    for column in values.T:
        there = np.flatnonzero(~np.isnan(column))
        if len(x := column[there]) < _SPIKE_WINDOW:
            continue
        change = np.abs(np.diff(x, prepend=x[0]))
        least = max(np.median(change), change[change > 0].min(initial=np.inf))
        off = np.abs(x - ndimage.median_filter(x, _SPIKE_WINDOW, mode="mirror"))
        suspects = np.flatnonzero(off > _OUTLIER * least)
        padded = np.pad(change, _AROUND, mode="reflect")
        around = sliding_window_view(padded, 2 * _AROUND + 1)[suspects]
        spikes = there[suspects[off[suspects] > _OUTLIER * np.median(around, axis=1)]]
        column[spikes] = np.nan
        count += len(spikes)
    return count


def fill_gaps(values: Floats, dt: float) -> int:
    """Interpolate in place across the short gaps. Gives the number of values."""
    count = 0
    for column in values.T:
        there = np.flatnonzero(~np.isnan(column))
        if not 1 < len(there) < len(column):
            continue
        missing = np.flatnonzero(np.isnan(column))
        missing = missing[(missing > there[0]) & (missing < there[-1])]
        after = np.searchsorted(there, missing)
        short = missing[there[after] - there[after - 1] - 1 <= max(SHORT_GAP / dt + 1e-6, 1)]
        if len(short):
            column[short] = _curve(there.astype(float), column[there], short.astype(float))
            count += len(short)
    return count


def _split(values: Floats, notes: list[str]) -> None:
    broken = np.isnan(values).any(axis=1)
    values[broken] = np.nan
    if gaps := int((np.diff(np.flatnonzero(~broken)) > 1).sum()):
        notes.append(f"Split the record at {gaps} longer gaps.")
    if (~broken).sum() < MIN_SAMPLES:
        raise InputError(
            f"Too little data: only {(~broken).sum()} samples have all the channels. Choose fewer."
        )


def _refer(values: Floats, turn: Floats, notes: list[str]) -> None:
    """Take the common drift out of the angles. The rough ones, of small currents, have no say."""
    if len(angles := np.flatnonzero(turn)) < 2:
        return
    roughness = np.array([np.nanstd(np.diff(values[:, k], 2)) / turn[k] for k in angles])
    smooth = angles[roughness <= _ROUGH * np.median(roughness)]
    mean = sum(values[:, k] / turn[k] for k in smooth) / len(smooth)
    for k in angles:
        values[:, k] -= mean * turn[k]
    notes.append(f"Referred {len(angles)} angles to their mean.")
