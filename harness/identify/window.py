"""Finding the ringdown in a record."""

import numpy as np
from scipy import ndimage, signal

from harness.arrays import Floats
from harness.identify.preparation import Signals
from harness.identify.series import Band

LONGEST = 30.0
"""Seconds of a ringdown that are fitted, at most."""

# The power of an event over that of the whole record, or over that of the time before it. Ambient
# swings of one lightly damped mode reach about 15 times their median.
_ABOVE_ALL = 30
_ABOVE_BEFORE = 300


def find_ringdown(signals: Signals, band: Band) -> slice | None:
    """Give the rows of the free response to the largest event, or None if there is no event."""
    second = round(1 / signals.dt) or 1
    swings = np.full_like(signals.values, np.nan)
    sections = signal.butter(2, (2 * band[0], band[1]), "bandpass", fs=1 / signals.dt, output="sos")
    for rows in signals.stretches():
        changes = np.diff(signals.values[rows], axis=0, prepend=signals.values[rows][:1])
        swings[rows] = signal.sosfilt(sections, changes - np.median(changes[:second], axis=0), 0)
    power = _power(swings)
    envelope = ndimage.uniform_filter1d(power, second)
    peak = int(envelope.argmax())
    rows = next(each for each in signals.stretches() if each.stop > peak - second)
    whole = ~np.isnan(signals.values[:, 0])
    floor = np.median(envelope[whole])

    onset = rows.start + int(np.argmax(power[rows] > 0.02 * envelope[peak]))
    before = power[rows.start : onset]
    sudden = len(before) >= 0.3 * second and np.median(before) * _ABOVE_BEFORE < envelope[peak]
    sudden = sudden and envelope[onset : onset + 5 * second].max() > 0.25 * envelope[peak]
    if not (sudden or envelope[peak] > _ABOVE_ALL * floor):
        return None

    middle, reach = (onset, second) if sudden else (peak, 5 * second)
    near = slice(max(rows.start, middle - reach), min(rows.stop, middle + 5 * second))
    start = near.start + _end_of_disturbance(signals.values[near], power[near], second)
    return slice(start, min(start + int(LONGEST / signals.dt), rows.stop))


def _power(values: Floats) -> Floats:
    """Give the mean square of each row, with all channels scaled alike. It is zero in gaps."""
    scales = np.nanstd(values, axis=0)
    scaled = np.nan_to_num(values) / np.where(scales > 0, scales, 1)
    return np.asarray((scaled**2).mean(axis=1))


def _end_of_disturbance(values: Floats, power: Floats, second: int) -> int:
    """Give the row after the last switching or, where noise hides that, of the first big swing."""
    roughness = _power(np.diff(values, 3, axis=0))
    kinks = np.flatnonzero(roughness > max(100 * np.median(roughness), 0.01 * roughness.max()))
    if len(kinks):
        return int(kinks[-1]) + 3 + second // 10
    return int(np.argmax(power > 0.5 * power.max()))
