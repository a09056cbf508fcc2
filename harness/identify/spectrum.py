"""The channels' spectra and their peaks: a check that does not depend on any fitted model.

A bin of Welch's estimate from K segments is a chi-squared variable with 2 K degrees of freedom. So
its ratio to the background beside it follows an F law, which says how high a peak noise can make.

References
----------
Welch (1967).
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft, ndimage, signal, special

from harness.arrays import Floats
from harness.identify.preprocessing.cleaning import Signals, column_groups
from harness.identify.preprocessing.decimation import Band

_SEGMENT = 2, 10
"""A segment is a quarter of the record, but within so many cycles of the band's low end."""
_LOWEST = 0.1
"""In Hz. Segments are long enough for this, so that a slow swing shows under a higher band."""
_LEVELLING = 4.0
"""The seconds that are brought to the same size, for a levelled spectrum."""
_CELLS_AN_OCTAVE = 12
"""Each cell can hold one peak. It is 6 % wide, as is a resonance with 3 % damping."""
_SKIRT = 6
"""A peak's flanks begin one part in so many of its frequency away, past the resonance itself."""
_FLANK_BINS = 50
"""A longer flank is thinned to about so many bins, which give its median well enough."""
_BINS_PER_VALUE = 3
"""The median of correlated bins is taken to be as sure as the mean of a third as many."""
_LEAST_HEIGHT = 2.0
"""Over the flanks. A mode with 20 % damping has about this, however long the record."""
_CLEAR, _POSSIBLE = 1e-4, 0.05
"""The chances that noise makes a clear peak, and a possible one, anywhere in any channel."""


class Peak(NamedTuple):
    """A place where a channel's spectrum is higher than on both sides."""

    hz: float
    channel: int
    height: float
    """Over the higher of its flanks."""
    share: float
    """Its power above the flanks, over all that the channel has within the band."""
    clear: bool
    """Whether noise can be ruled out."""


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Power spectral densities by Welch's method."""

    hz: Floats
    densities: Floats
    """A column for each channel, in its unit squared per Hz."""
    peaks: list[Peak]
    """The highest first."""

    @property
    def resolution(self) -> float:
        """In Hz."""
        return float(self.hz[0])


def spectrum(signals: Signals, band: Band, *, levelled: bool = False) -> Spectrum:
    """Give the spectra up to half the sampling rate, and find their peaks.

    If `levelled`, every few seconds are first brought to the same size, so that a violent moment
    does not hide what swings in the rest. Only the peaks then have a meaning.
    """
    stretches = [rows for rows in signals.stretches() if rows.stop - rows.start > 1]
    count = sum(rows.stop - rows.start - 1 for rows in stretches)
    shortest, longest = (round(cycles / min(band[0], _LOWEST) / signals.dt) for cycles in _SEGMENT)
    half = fft.next_fast_len(max(min(count, max(min(count // 4, longest), shortest)) // 2, 4))
    hz = fft.rfftfreq(2 * half, signals.dt)[1:-1]
    # The spectrum of the changes is nearly flat, so a drift does not leak into the band.
    changes = np.zeros((len(hz), len(signals.channels)))
    for columns in column_groups(signals.values):
        for rows in stretches:
            steps = np.diff(signals.values[rows, columns].T)
            if levelled:
                steps = _levelled(steps, round(_LEVELLING / signals.dt))
            changes[:, columns] += _periodograms(steps, half)
    changes *= 2 * signals.dt / max(count, 1)
    densities = changes / (2 * np.sin(np.pi * hz * signals.dt))[:, None] ** 2
    averaged = max(1.5 * count / (2 * half), 1)  # segments that overlap are not independent
    return Spectrum(hz, densities, _peaks(hz, changes, densities, band, averaged))


def _levelled(changes: Floats, length: int) -> Floats:
    changes = changes - np.median(changes, axis=1, keepdims=True)
    size = ndimage.uniform_filter1d(np.abs(changes), max(length, 1))
    return np.asarray(changes / np.maximum(size, 1e-3 * size.max(axis=1, keepdims=True) + 1e-300))


def _periodograms(changes: Floats, half: int) -> Floats:
    """Sum those of each row, in segments whose windows weigh every sample alike.

    So the ends count in full, and a ringdown at the very start is not tapered away.
    """
    changes = changes - changes.mean(axis=1, keepdims=True)
    padded = np.pad(changes, ((0, 0), (half, half + -changes.shape[1] % half)))
    segments = sliding_window_view(padded, 2 * half, axis=1)[:, ::half]
    # The squares of these windows add up to one. Their sidelobes fall as fast as Hann's.
    window = np.sin(np.pi / 2 * signal.windows.hann(2 * half, sym=False))
    bins = fft.rfft(segments * window)[..., 1:-1]
    return np.asarray((bins.real**2 + bins.imag**2).sum(axis=1).T)


def _peaks(
    hz: Floats, changes: Floats, densities: Floats, band: Band, averaged: float
) -> list[Peak]:
    """Hold the highest bin of each small cell of frequencies against the octaves beside it."""
    inside = (hz >= band[0]) & (hz <= band[1])
    in_band = np.maximum(densities[inside].sum(axis=0), 1e-300)
    tries, columns = max(int(inside.sum()) * changes.shape[1], 1), np.arange(changes.shape[1])
    cells = np.geomspace(4, len(hz), int(_CELLS_AN_OCTAVE * np.log2(max(len(hz), 8))))
    edges = np.unique(cells.astype(int))
    found: list[Peak] = []
    if not len(columns):
        return found
    for first, stop in pairwise(edges.tolist()):
        skirt = max(first // _SKIRT, 2)
        below = changes[max(min(first // 2, first - skirt - 3), 0) : first - skirt]
        above = changes[stop + skirt : max(2 * stop, stop + skirt + 3)]
        flanks = [each[:: len(each) // _FLANK_BINS + 1] for each in (below, above) if len(each) > 1]
        if not flanks:
            continue
        floor = np.max([np.median(each, axis=0) for each in flanks], axis=0)
        floor = np.maximum(floor, 1e-12 * changes.max(axis=0)) + 1e-300
        places = first + changes[first:stop].argmax(axis=0)
        heights = changes[places, columns] / floor
        freedom = averaged * sum(map(len, flanks)) / _BINS_PER_VALUE
        clear, possible = (
            max(special.fdtri(2 * averaged, 2 * freedom, 1 - chance / tries), _LEAST_HEIGHT)
            for chance in (_CLEAR, _POSSIBLE)
        )
        k = int(heights.argmax())
        if heights[k] > possible:
            near = slice(max(places[k] - skirt, 0), places[k] + skirt + 1)
            above_floor = np.maximum(1 - floor[k] / np.maximum(changes[near, k], 1e-300), 0)
            share = float(densities[near, k] @ above_floor / in_band[k])
            if changes[places[k], k] >= changes[near, k].max():
                height = float(heights[k])
                found.append(Peak(float(hz[places[k]]), k, height, share, height > clear))
    return sorted(found, key=lambda peak: -peak.height)
