"""Which oscillations a record of powers holds: forced sinusoids, and poorly damped modes."""

from collections.abc import Iterator

import numpy as np
from scipy import ndimage, signal

from harness import identify
from harness.identify import forced_detection
from harness.identify.ambient import fitting as ambient
from harness.identify.preprocessing.cleaning import Signals
from harness.identify.preprocessing.components import condense
from harness.identify.preprocessing.decimation import Band
from harness.locate.oscillation import Kind
from harness.recording import Recording

_WEAK = 0.03
"""A natural mode is located if it has less damping than this."""
_APART = 0.03
"""Sinusoids closer than this, in Hz, are one."""
_SURROUNDINGS = 0.4
"""The width in Hz over which a peak's floor is the median."""
_SHARP = 50
"""A peak over its floor. Noise reaches 20 in a million bins of a periodogram."""
_LONE_CHANNELS = 2
"""The most channels that are searched on their own, which bounds the time."""
_STRONG = 0.1
"""A natural mode is located if it has more than this share of the signals."""
_UNDAMPED = 0.01
"""A mode is `sustained` if its damping ratio is within this, and two standard errors, of zero."""
_COMPONENTS = 8
"""The principal components of the powers that are searched together."""


def weak_modes(powers: Signals, band: Band) -> Iterator[tuple[float, Kind]]:
    """Give the frequency and the kind of each strong mode with little damping."""
    method = "ambient" if np.ptp(powers.time) > ambient.SHORTEST else "auto"
    recording = Recording(powers.time, powers.values, powers.channels)
    found = identify.estimate(recording, method, band=band)
    modes = found.modes[(found.modes.damping_ratio < _WEAK) & (found.shares > _STRONG)]
    assert modes.damping_std is not None
    for hz, ratio, std in zip(
        modes.frequency_hz, modes.damping_ratio, modes.damping_std, strict=True
    ):
        yield hz, "sustained" if abs(ratio) < min(2 * std, _UNDAMPED) else "natural"


def forced_sinusoids(powers: Signals, band: Band) -> list[tuple[float, slice]]:
    """Give the frequency of each forced sinusoid, and the rows in which it is clearest.

    One that shows at a single terminal is not among the strongest components of many. So a
    channel with a sharp peak that they do not explain is searched on its own.
    """
    found = _sinusoids(powers, band)
    for _ in range(_LONE_CHANNELS):
        channel = _sharpest_channel(powers, band, [hz for hz, _ in found])
        if channel is None:
            break
        own = _sinusoids(powers.columns([channel]), band)
        new = [each for each in own if all(abs(each[0] - hz) > _APART for hz, _ in found)]
        if not new:
            break
        found += new
    return found


def _sharpest_channel(powers: Signals, band: Band, known_hz: list[float]) -> int | None:
    """Give the channel with the highest peak over its surroundings, if noise cannot explain it."""
    hz, density = signal.periodogram(np.diff(powers.values, axis=0), 1 / powers.dt, "hann", axis=0)
    inside = (hz >= band[0]) & (hz <= band[1])
    hz, density = hz[inside], density[inside]
    if len(hz) < 2:
        return None
    width = max(round(_SURROUNDINGS / (hz[1] - hz[0])), 3)
    floor = ndimage.median_filter(density, (width, 1), mode="reflect")
    heights = density / np.maximum(floor, 1e-300)
    heights[(np.abs(hz[:, None] - known_hz) < 2 * _APART).any(axis=1)] = 0
    return int(heights.max(axis=0).argmax()) if heights.max() > _SHARP else None


def _sinusoids(powers: Signals, band: Band) -> list[tuple[float, slice]]:
    """Search the whole record, and then ever shorter stretches of it that overlap.

    Each length is two thirds of the last, and its stretches start about a third of it apart.
    """
    series = condense(powers, band, _COMPONENTS, [])
    (values,), gates = series.stretches, []
    length = len(values)
    while length * series.period >= forced_detection.SHORTEST - 1:
        starts = np.linspace(0, len(values) - length, 3 * len(values) // length - 2).astype(int)
        gates += [slice(start, start + length) for start in starts]
        length = length * 2 // 3
    found = (
        forced_detection.find_sinusoids(values, series.period, band, gates)
        if gates and series.width
        else []
    )
    factor = series.decimator.factor
    return [
        (hz, slice(rows.start * factor, rows.stop * factor))
        for hz, rows, evidence in found
        if evidence > 1
    ]
