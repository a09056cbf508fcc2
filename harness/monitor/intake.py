"""From frames as they come to mended samples at about 10 Hz, a few seconds at a time."""

import numpy as np
from scipy import linalg, signal

from harness.arrays import Floats
from harness.identify.preprocessing.cleaning import SHORT_GAP, fill_gaps, remove_outliers, unwrap
from harness.identify.preprocessing.decimation import Band, Decimator
from harness.monitor.glitches import Glitches

_DRIFT_HZ = 0.02
"""Drifts below this frequency, in Hz, are taken out."""
_SPIKE_FREE = 6
"""A channel has no spike if no change is so many times the median one. A spike takes eight."""
_LEAST_IN_BAND = 0.1
"""Of a component's changes, by their rms. Even white noise has 0.55 in the usual band."""
_MOST_GAIN = 1e4
"""With more, the second moments of what lies above the band would round away those in it."""
_DOMINANT = 10
"""The power of a fast oscillation, over all within the band, from which it may hide a mode."""
_SEGMENT = 10.0
"""Seconds. A spectrum then resolves the lowest frequency of the usual band."""
_SPIKE_MARGIN = 14
"""Frames that are held back beyond the longest gap that is filled, as context for a spike."""
_STILL = 1e-13
"""A channel whose changes have a smaller standard deviation is constant but for round-off."""
_DEPENDENT = 1e-4
"""A component of channels of unit size that is smaller than this only repeats the others."""


class Intake:
    """Mends and decimates. It holds back some frames, to see what follows a spike or a gap."""

    def __init__(self, turns: Floats, inputs: int, dt: float, band: Band) -> None:
        """Prepare for measured channels with these full `turns`, and `inputs` probes after them."""
        self._outputs, self._glitches = len(turns), Glitches(len(turns), dt)
        self._turns = turns = np.r_[turns, np.zeros(inputs)]
        # What will come is not known, so the filter is the deepest. It takes changes from frame to
        # frame, and its added box sums them to changes from sample to sample.
        sharp = Decimator.sharp(dt, band)
        self._decimator = Decimator(
            np.convolve(sharp.taps, np.ones(sharp.factor)), sharp.factor, dt
        )
        self._dt, self.period = dt, sharp.period
        self.discarded = 0
        """Frames in which some channel had a glitch."""
        self._margin = round(SHORT_GAP / dt) + _SPIKE_MARGIN
        self._frames = np.full((2 * self._margin, len(turns)), np.nan)
        self._changes = np.zeros((0, len(turns)))
        self._leak = 1 - 2 * np.pi * _DRIFT_HZ * self.period
        self._level = np.zeros((1, len(turns)))
        self._has_come = np.zeros(len(turns), bool)

    def take(self, frames: Floats) -> Floats:
        """Give the samples that these frames complete. Those in a long gap are NaN."""
        frames = np.vstack([self._frames, np.where(np.isfinite(frames), frames, np.nan)])
        self._frames = frames[-2 * self._margin :].copy()
        unwrap(frames, self._turns)
        self._mend(frames)
        changes = np.diff(frames, axis=0)[self._margin - 1 : -self._margin]
        outputs = changes[:, : self._outputs]
        outputs[glitches := self._glitches.find(outputs)] = np.nan
        self.discarded += int(glitches.any(axis=1).sum())

        # A channel that fails alone holds its value, so that the others still count.
        missing, angles = np.isnan(changes), self._turns > 0
        if angles.sum() > 1:  # they count against their mean, which takes out the common drift
            turned = np.nan_to_num(changes[:, angles]) / self._turns[angles]
            count = (~missing[:, angles]).sum(axis=1, keepdims=True)
            mean = turned.sum(axis=1, keepdims=True) / np.maximum(count, 1)
            changes[:, angles] = (turned - mean) * self._turns[angles]
        changes[missing] = 0
        # Channels that never had a value, as those of a PMU that is off, have no say.
        self._has_come |= ~missing.all(axis=0)
        present = (~missing).sum(axis=1)
        changes[(2 * present < self._has_come.sum()) | (present == 0)] = np.nan

        self._changes = np.vstack([self._changes, changes])
        steps = self._decimator(self._changes)
        self._changes = self._changes[len(steps) * self._decimator.factor :]
        if not len(steps):
            return steps
        samples, self._level = signal.lfilter(
            [1], [1, -self._leak], np.nan_to_num(steps), 0, self._level
        )
        return np.where(np.isnan(steps), np.nan, samples)

    def _mend(self, frames: Floats) -> None:
        """Mend spikes and short gaps in place. That is slow, so clean channels are passed over."""
        changes = np.abs(np.diff(frames, axis=0))
        clean = changes.max(axis=0) <= _SPIKE_FREE * np.median(changes, axis=0)  # false with a NaN
        suspect = frames[:, ~clean]
        remove_outliers(suspect)
        fill_gaps(suspect, self._dt)
        frames[:, ~clean] = suspect


def projection(samples: Floats, most: int, highest: float) -> Floats:
    """Give the matrix that takes channels to their strongest components, of unit change.

    The band ends at `highest` cycles a sample. A component that lies mostly above it is made
    larger, so that its swings within the band stay clear of the tracker's dither.
    """
    changes = np.diff(samples, axis=0)
    changes = changes[np.isfinite(changes).all(axis=1)]
    size = changes.std(axis=0)
    weights = np.divide(1, size, out=np.zeros_like(size), where=size > _STILL)
    _, spread, directions = linalg.svd(
        changes * weights / np.sqrt(len(changes)), full_matrices=False
    )
    kept = slice(min(int((spread > _DEPENDENT).sum()), most))
    matrix = np.asarray(weights[:, None] * directions[kept].T / spread[kept])
    if not matrix.size:
        return matrix
    cycles, power = signal.periodogram(changes @ matrix, window="blackmanharris", axis=0)
    in_band = np.sqrt(power[cycles <= highest].sum(axis=0) / power.sum(axis=0))
    return np.asarray(matrix / np.clip(in_band / _LEAST_IN_BAND, 1 / _MOST_GAIN, 1))


def dominant_fast_hz(channel: Floats, dt: float, band: Band) -> float:
    """Give the frequency of an oscillation above the band that dwarfs all in it, or zero."""
    size = round(_SEGMENT / dt)
    if len(channel) <= size:
        return 0.0
    bridged = np.cumsum(np.nan_to_num(np.diff(channel)))
    hz, power = signal.welch(bridged, 1 / dt, "blackmanharris", size, detrend="linear")
    above = np.where(hz > band[1], power, 0)
    within = power[(hz >= band[0]) & (hz <= band[1])].sum()
    return float(hz[above.argmax()]) if above.max() > _DOMINANT * within else 0.0


def without_sinusoids(samples: Floats, frequencies: Floats) -> Floats:
    """Subtract sinusoids of about so many cycles a sample. They fit best in the middle."""
    if not len(frequencies):
        return samples
    steps, half, values = np.arange(len(samples)), len(samples) // 2, np.nan_to_num(samples)
    # The turn of each phasor from one half to the other tells its very frequency.
    probes = np.hanning(half) * np.exp(-2j * np.pi * np.outer(frequencies, steps[:half]))
    turns = (probes @ values[half : 2 * half] * (probes @ values[:half]).conj()).sum(axis=1)
    errors = np.angle(turns * np.exp(-2j * np.pi * frequencies * half)) / half
    angles = np.outer(steps, 2 * np.pi * frequencies + errors)
    waves = np.hstack([np.cos(angles), np.sin(angles)])
    weights = np.sqrt(np.hanning(len(samples)) * np.isfinite(samples).all(axis=1))[:, None]
    sizes = np.linalg.lstsq(weights * waves, weights * values)[0]
    return np.asarray(samples - waves @ sizes)
