"""Lowering the sampling rate to what a band of frequencies needs, so that nothing aliases."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import ndimage, signal

from harness.arrays import Complexes, Floats

Band = tuple[float, float]

_OVERSAMPLING = 10 / 3
"""The least sampling rate, over the highest frequency of interest."""
_SHALLOWEST, _DEEPEST = 60.0, 140.0
"""The range of a sharp filter's attenuation, in dB. The deepest takes an oscillation of 1000 times
the ambient swing to a ten-thousandth of it, since a long record shows a far weaker sinusoid
than its noise."""
_MARGIN = 20.0
"""The dB beyond what the spectrum asks for, as a strong sinusoid's leakage lifts its floor."""
_SEGMENT = 64
"""Decimated samples in a segment of the spectrum, which then resolves 0.16 Hz at the usual band."""
_NEIGHBOURS = 21
"""Bins whose median is the background of a peak."""
_PEAK = 8
"""Standard errors by which a peak stands out. Hundreds of channels of noise show none."""
_CHANNELS_AT_ONCE = 8
"""A spectrum takes several times the memory of its samples."""


@dataclass(frozen=True, eq=False)
class Decimator:
    """An anti-alias filter for samples `dt` apart, of whose results one in `factor` is kept."""

    taps: Floats
    factor: int
    dt: float

    @classmethod
    def choose(cls, values: Floats, dt: float, band: Band, notes: list[str]) -> "Decimator":
        """Choose the shortest filter through which nothing in `values` aliases into the band.

        A ringdown loses a filter's length, and a model has to spend states on the shape of a sharp
        one. So a triangle is used where it will do, and a sharp filter is no deeper than needed.
        """
        factor = cls.factor_for(dt, band)
        if factor == 1:
            return cls(np.ones(1), 1, dt)
        triangle = cls._triangle(dt, factor)
        decibels, hz = triangle._worst(values, band)
        decimated = f"Decimated to {1 / triangle.period:.4g} Hz"
        if decibels <= 0:
            notes.append(f"{decimated} behind a triangular filter.")
            return triangle
        notes.append(f"{decimated} behind a sharp filter, against {hz:.3g} Hz.")
        return cls.sharp(dt, band, min(max(decibels + _MARGIN, _SHALLOWEST), _DEEPEST))

    @classmethod
    def would_alias(cls, values: Floats, dt: float, band: Band) -> bool:
        """Tell whether some content would alias into the band even through a triangle."""
        factor = cls.factor_for(dt, band)
        return factor > 1 and cls._triangle(dt, factor)._worst(values, band)[0] > 0

    @classmethod
    def _triangle(cls, dt: float, factor: int) -> "Decimator":
        box = np.full(factor, 1 / factor)
        return cls(np.convolve(box, box), factor, dt)

    def _worst(self, values: Floats, band: Band) -> tuple[float, float]:
        firsts = range(0, values.shape[1], _CHANNELS_AT_ONCE)
        groups = (values[:, first : first + _CHANNELS_AT_ONCE] for first in firsts)
        return max((_worst_alias(each, self, band) for each in groups), default=(0.0, 0.0))

    @classmethod
    def sharp(cls, dt: float, band: Band, decibels: float = _DEEPEST) -> "Decimator":
        """Give a filter that attenuates all that would fold into the band by so many dB.

        It is a sinc under a Kaiser window. At the usual band it lasts 0.9 s for 60 dB, and 2.3 s
        for 140 dB. What lies between the band and its mirror image folds, but stays outside.
        """
        factor = cls.factor_for(dt, band)
        if factor == 1:
            return cls(np.ones(1), 1, dt)
        rate = 1 / (factor * dt)
        count, beta = signal.kaiserord(decibels, 2 * dt * (rate - 2 * band[1]))
        return cls(signal.firwin(count, rate / 2, window=("kaiser", beta), fs=1 / dt), factor, dt)

    @staticmethod
    def factor_for(dt: float, band: Band) -> int:
        """Give the largest factor that leaves room above the band."""
        return max(int(1.001 / (dt * _OVERSAMPLING * band[1])), 1)

    @property
    def period(self) -> float:
        """Seconds between the samples that are kept."""
        return self.factor * self.dt

    def __call__(self, values: Floats) -> Floats:
        """Decimate along the first axis. A result needs a whole filter's length of samples."""
        if len(values) < len(self.taps):
            return values[:0]
        view = sliding_window_view(values, len(self.taps), axis=0)[:: self.factor]
        return np.asarray(view @ self.taps)

    def gain(self, s: Complexes) -> Complexes:
        """Give what becomes of the amplitude of exp(s t)."""
        return np.asarray(np.exp(np.outer(s, self.dt * np.arange(len(self.taps)))) @ self.taps)


def _worst_alias(values: Floats, decimator: Decimator, band: Band) -> tuple[float, float]:
    """Give the dB of attenuation that the worst alias needs and its Hz, or zeros for no alias.

    A smooth spectrum may fold as long as it stays under what it lands on. A peak must end under
    its channel's floor, because a mixture of channels can cancel the swings that hide it in each.
    """
    size = decimator.factor * min(_SEGMENT, len(values) // (4 * decimator.factor))
    if size < 4 * decimator.factor:
        return 0.0, 0.0
    # The changes have a flatter spectrum than the values, so that slow swings and trends leak less.
    hz, power = signal.welch(np.diff(values, axis=0), 1 / decimator.dt, nperseg=size, axis=0)
    hz, power = hz[1:], power[1:] / np.sin(np.pi * decimator.dt * hz[1:, None]) ** 2
    segments = 2 * len(values) / size - 1

    rate = 1 / decimator.period
    folded = np.abs(hz - rate * np.round(hz / rate))
    landing = np.maximum(np.round(folded / hz[0]).astype(int) - 1, 0)
    background = ndimage.median_filter(power, (_NEIGHBOURS, 1), mode="mirror")
    peaks = power > background * (1 + _PEAK / np.sqrt(segments))
    rounding = 10 ** (-_DEEPEST / 10) * power.max(axis=0)  # data without noise have no other floor
    # A fit sees the whole record, in which a sinusoid stands out more than in one segment.
    floor = np.minimum(background.min(axis=0), power[landing]) * min(4 / segments, 1)
    allowed = np.maximum(np.where(peaks, floor, power[landing]), rounding)

    gain = np.abs(decimator.gain(2j * np.pi * hz))[:, None] ** 2
    into_band = (hz > rate / 2) & (folded <= band[1] + hz[0])
    aliases = into_band[:, None] & (power * gain > allowed * gain[landing]) & (allowed > 0)
    if not aliases.any():
        return 0.0, 0.0
    excess = np.divide(power, allowed, out=np.zeros_like(power), where=aliases)
    worst, channel = np.unravel_index(excess.argmax(), excess.shape)
    near = (np.abs(hz - hz[worst]) <= _NEIGHBOURS / 2 * hz[0]) & (hz > band[1])
    top = hz[near][power[near, channel].argmax()]  # the worst may be the skirt of a peak
    return float(10 * np.log10(excess.max())), float(top)
