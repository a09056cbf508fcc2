"""Finding the largest ringdown in a record, and where a disturbance ends."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import ndimage, signal

from harness.arrays import Floats
from harness.identify.preprocessing.cleaning import Signals, column_groups
from harness.identify.preprocessing.decimation import Band

LONGEST = 30.0
"""Seconds of a ringdown that are fitted, at most."""
SHORTEST = 4.0
"""And at least: two cycles of an inter-area mode."""

# The power of an event over that of the whole record, or over that of the time before it. Ambient
# swings of one lightly damped mode reach about 15 times their median.
_ABOVE_ALL = 30
_ABOVE_BEFORE = 300
_KINK = 100
"""The power of a switching's third differences over their median. White noise in one channel
reaches that in one sample of 10^10."""
_LARGEST_KINK = 0.01
"""A switching also has this share of the largest such power. Data without noise need that bar."""
_LOUD, _ONSET = 0.25, 0.02
"""The shares of its greatest power at which an event is loud, and at which it begins."""
_SLOW_RISE = 0.05
"""A swing that had this share of that power all through the time before is no abrupt event."""
_BEFORE, _AFTER = 3, 5
"""Seconds on either side of an event's beginning within which its last switching is sought."""
_RINGING = 4
"""A ringdown lasts while its power is so many times the median, which is twice the amplitude."""


class Ringdown(NamedTuple):
    """The free response to a disturbance."""

    rows: slice
    dominant: bool
    """Whether it tells more than the rest of the record does."""


def find_event(signals: Signals, band: Band) -> Ringdown | None:
    """Find the largest swing, if it stands out and begins abruptly."""
    second = round(1 / signals.dt) or 1
    power = _swing_power(signals, band)
    envelope = ndimage.uniform_filter1d(power, second, mode="nearest")
    peak = int(envelope.argmax())
    rows = next(each for each in signals.stretches() if each.stop > peak - second)
    top, whole = envelope[peak], ~np.isnan(signals.values[:, 0])

    loud = rows.start + int(np.argmax(envelope[rows] > _LOUD * top))
    earlier = envelope[max(rows.start, loud - 6 * second) : max(rows.start, loud - 3 * second)]
    if len(earlier) and earlier.min() > _SLOW_RISE * top:
        return None  # it has grown slowly
    onset = rows.start + int(np.argmax(power[rows] > _ONSET * top))
    before = power[rows.start : onset]
    from_rest = len(before) >= 0.3 * second and np.median(before) * _ABOVE_BEFORE < top
    from_rest = from_rest and loud - onset < 3 * second
    if not (from_rest or top > _ABOVE_ALL * np.median(envelope[whole])):
        return None

    near = _near(loud, rows, second)
    start = near.start + _end_of_disturbance(signals.values[near], power[near], second)
    end = min(start + int(LONGEST * second), rows.stop)
    if (end - start) * signals.dt < SHORTEST:
        return None
    ringing = envelope[start:end] > _RINGING * np.median(envelope[whole])
    lasts = ringing.sum() > SHORTEST * second
    dominant = from_rest or (lasts and power[start:end].sum() > 0.5 * power.sum())
    return Ringdown(slice(start, end), bool(dominant))


def released(signals: Signals, band: Band, onset: int, rows: slice) -> int:
    """Give the row at which the disturbance that begins near `onset` is over, within `rows`."""
    second = round(1 / signals.dt) or 1
    near = signals.rows(window := _near(onset, rows, second))
    return int(window.start) + _end_of_disturbance(near.values, _swing_power(near, band), second)


def after_switching(signals: Signals, rows: slice) -> slice:
    """Give the rows after a fault or a switching in their first half, or all if there is none.

    This finds a disturbance that `find_event` does not, since a later swing outgrows it.
    """
    first_half = signals.values[rows.start : (rows.start + rows.stop) // 2]
    kinks = _kinks(first_half)
    second = round(1 / signals.dt) or 1
    if not len(kinks):
        return rows
    last = kinks[kinks < kinks[0] + second][-1]
    return slice(rows.start + _past_kink(last, second), rows.stop)


def swings(values: Floats, dt: float, stretches: Sequence[slice], band: Band) -> Floats:
    """Give the rates of change within the band, by a filter that does not look ahead."""
    filtered, second = np.full_like(values, np.nan), round(1 / dt) or 1
    edges = min(2 * band[0], band[1] / 2), band[1]
    sections = signal.butter(2, edges, "bandpass", fs=1 / dt, output="sos")
    for rows in stretches:
        changes = np.diff(values[rows], axis=0, prepend=values[rows][:1])
        filtered[rows] = signal.sosfilt(sections, changes - np.median(changes[:second], axis=0), 0)
    return filtered


def _near(row: int, rows: slice, second: int) -> slice:
    return slice(max(rows.start, row - _BEFORE * second), min(rows.stop, row + _AFTER * second))


def _swing_power(signals: Signals, band: Band) -> Floats:
    stretches, total = list(signals.stretches()), np.zeros(len(signals.time))
    for columns in column_groups(signals.values):
        some = signals.values[:, columns]
        total += some.shape[1] * _power(swings(some, signals.dt, stretches, band))
    return total / len(signals.channels)


def _power(values: Floats) -> Floats:
    """Give the mean square of each row, with all channels scaled alike. It is zero in gaps."""
    scales = np.nanstd(values, axis=0)
    scaled = np.nan_to_num(values) / np.where(scales > 0, scales, 1)
    return np.asarray((scaled**2).mean(axis=1))


def _end_of_disturbance(values: Floats, power: Floats, second: int) -> int:
    """Give the row after the last switching or, where noise hides that, of the first big swing."""
    if len(kinks := _kinks(values)):
        return _past_kink(kinks[-1], second)
    return int(np.argmax(power > 0.5 * power.max()))


def _past_kink(row: int, second: int) -> int:
    """Skip the three rows of a third difference, and 0.1 s for the fastest transients."""
    return int(row) + 3 + second // 10


def _kinks(values: Floats) -> np.ndarray:
    """Give the rows where the signals turn too sharply for a swing or for their noise."""
    if len(values) <= 3:
        return np.zeros(0, int)
    roughness = _power(np.diff(values, 3, axis=0))
    return np.flatnonzero(
        roughness > max(_KINK * np.median(roughness), _LARGEST_KINK * roughness.max())
    )
