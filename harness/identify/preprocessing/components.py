"""What the estimators work on: a few independent components, detrended, at about 10 Hz."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import linalg, signal

from harness.arrays import Complexes, Floats
from harness.errors import InputError
from harness.identify.preprocessing.cleaning import MIN_SAMPLES, Signals, column_groups
from harness.identify.preprocessing.decimation import Band, Decimator

_PAST = 48
"""From so many of the components' recent values, the rest of the channels is told."""
_MOST_LAGS = 8
"""Few components get no longer a past than this, in samples."""


@dataclass(frozen=True, eq=False)
class Series:
    """Components of the channels, in stretches without gaps."""

    stretches: list[Floats]
    period: float
    """Seconds between the samples that a model relates."""
    stride: int
    """Rows in a period. It is above one where the samples between have been kept."""
    loadings: Floats
    """The channels are this times the components."""
    scales: Floats
    """Of each channel, for weighing them against each other."""
    decimator: Decimator
    rest: Floats
    """What the components leave out of the channels: a matrix on each of their latest samples."""

    @property
    def width(self) -> int:
        """The number of components."""
        return int(self.loadings.shape[1])

    @property
    def weights(self) -> Floats:
        """How much of the channels each component holds."""
        return np.asarray(linalg.norm(self.loadings / self.scales[:, None], axis=0))

    def explained(self, errors: Floats) -> float:
        """Give the share of the channels' variance that is not in a model's errors."""
        left, whole = (x.var(axis=0) @ self.weights**2 for x in (errors, np.vstack(self.stretches)))
        return float(1 - left / whole)

    def continuous(self, poles: np.ndarray) -> Complexes:
        """Give discrete poles in 1/s."""
        return np.asarray(np.log(np.where(poles == 0, 1e-300, poles) + 0j) / self.period)

    def pairs(self, poles: np.ndarray) -> Complexes:
        """Give the upper one of each conjugate pair, in 1/s."""
        return self.continuous(poles[poles.imag > 0])

    def unfiltered(self, amplitudes: Complexes, eigenvalues: Complexes) -> Complexes:
        """Give the modes' amplitudes in the channels, from those in the components."""
        whole = self.loadings @ amplitudes
        # A mode may lie mostly in the rest, and then its shape is not that of the components.
        for age, matrix in enumerate(self.rest):
            whole = whole + matrix @ amplitudes * np.exp(-age * self.period * eigenvalues)
        return np.asarray(whole / self.decimator.gain(eigenvalues))


def condense(
    signals: Signals, band: Band, most: int, notes: list[str], *, filtered: bool = True
) -> Series:
    """Decimate, detrend, and keep up to `most` components, whose changes are uncorrelated.

    If not `filtered`, the samples between are kept, unless something in them would alias.
    """
    stretches = [signals.values[rows] for rows in signals.stretches()]
    decimator, stride = Decimator(np.ones(1), 1, signals.dt), Decimator.factor_for(signals.dt, band)
    longest = max(stretches, key=len)
    if filtered or Decimator.would_alias(longest, signals.dt, band):
        decimator, stride = Decimator.choose(longest, signals.dt, band, notes), 1
    stretches = [each for each in map(decimator, stretches) if len(each) >= MIN_SAMPLES]
    if not stretches:
        needed = MIN_SAMPLES * decimator.period + len(decimator.taps) * signals.dt
        raise InputError(f"Too little data: no stretch lasts the {needed:.2g} s that a fit needs.")
    for each in stretches:
        for columns in column_groups(each):
            each[:, columns] = signal.detrend(each[:, columns], axis=0)
    notes.append("Removed the linear trend.")

    products, scales = _changes(stretches, stride)
    low, high = (f.reduce(signals.values) for f in (np.fmin, np.fmax))
    still = scales <= 1e-13 * np.maximum(-low, high)
    weights = np.where(still, 0, 1 / np.where(still, 1, scales))
    power, directions = linalg.eigh(weights * products * weights[:, None])
    kept = np.flatnonzero(power > 1e-12 * power[-1])[::-1][:most]
    sizes, directions = np.sqrt(power[kept]), directions[:, kept]
    components = [each @ (weights[:, None] * directions / sizes) for each in stretches]
    loadings = scales[:, None] * directions * sizes
    rest: Floats = np.zeros((0, len(scales), len(kept)))
    if len(kept) == most < len(scales):
        notes.append(f"Kept the {most} strongest components of {len(scales)} channels.")
        k = int(np.argmax([len(each) for each in stretches]))
        rest = _rest(stretches[k], components[k], loadings)
    period, scales = stride * decimator.period, np.where(still, 1, scales)
    return Series(components, period, stride, loadings, scales, decimator, rest)


def _changes(stretches: list[Floats], stride: int) -> tuple[Floats, Floats]:
    """Give the mean products of the channels' changes, and their standard deviations."""
    width, count = stretches[0].shape[1], 0
    products, sums = np.zeros((width, width)), np.zeros(width)
    for each in stretches:
        changes = each[stride:] - each[:-stride]
        products += changes.T @ changes
        sums += changes.sum(axis=0)
        count += len(changes)
    variances = products.diagonal() / count - (sums / count) ** 2
    return products / count, np.sqrt(np.maximum(variances, 0))


def _rest(values: Floats, components: Floats, loadings: Floats) -> Floats:
    """Regress what the components leave of the values on their past, the newest sample first."""
    count, width = components.shape
    length = int(np.clip(min(_PAST, count // 4) // width, 1, _MOST_LAGS))
    past = trendless_windows(components, length)
    inverse = linalg.pinv(past, rtol=1e-4)
    matrices = inverse @ values[length - 1 :] - inverse @ components[length - 1 :] @ loadings.T
    return np.asarray(matrices.reshape(length, width, -1)[::-1].transpose(0, 2, 1))


def windows(values: Floats, length: int, stride: int = 1) -> Floats:
    """Give a block Hankel matrix: each row holds `length` samples side by side, oldest first."""
    view = sliding_window_view(values, (length - 1) * stride + 1, axis=0)[..., ::stride]
    return view.transpose(0, 2, 1).reshape(len(view), length * values.shape[1])


def trendless_windows(values: Floats, length: int) -> Floats:
    """Give the windows less each column's linear trend, which leaves the poles as they are."""
    return np.asarray(signal.detrend(windows(values, length), axis=0))
