"""From the channels that PMUs give to signals that a linear model can explain."""

from collections.abc import Sequence

import numpy as np

from harness.arrays import Floats
from harness.identify.preprocessing.cleaning import full_turns, unwrap

LONE_PHASE_WASHOUT = 1.0
"""Seconds in which a phase that has no other to refer to forgets its own past."""


class Signals:
    """Phases turn with the grid's frequency, so they count against the first of them.

    A single phase counts against its own recent mean instead. Other channels are taken as they are.

    Attributes
    ----------
    matrix
        From the channels to the signals, with phases in radians.
    is_phase
        For each signal, whether it wraps.
    is_lone
        For each signal, whether it is a single phase.
    """

    def __init__(self, channels: Sequence[str], units: Sequence[str] | None = None) -> None:
        self.channels = tuple(channels)
        self._turns = full_turns(list(channels), list(units or [""] * len(channels)))
        phases = np.flatnonzero(self._turns)
        matrix, is_phase = np.eye(len(channels)), self._turns > 0
        matrix[phases, phases] = 2 * np.pi / self._turns[phases]
        self.is_lone = is_phase & (len(phases) == 1)
        if len(phases) > 1:
            matrix[phases] -= matrix[phases[0]]
            kept = np.arange(len(channels)) != phases[0]
            matrix, is_phase, self.is_lone = matrix[kept], is_phase[kept], self.is_lone[kept]
        self.matrix, self.is_phase = matrix, is_phase

    def of(self, frames: Floats, dt: float) -> Floats:
        """Give the signals of a record, a row a frame. Lost values are interpolated."""
        values = np.where(np.isfinite(frames), frames, np.nan)
        unwrap(values, self._turns)
        for column in values.T:
            lost = np.isnan(column)
            column[lost] = np.interp(np.flatnonzero(lost), np.flatnonzero(~lost), column[~lost])
        signals: Floats = values @ self.matrix.T
        if self.is_lone.any():
            signals[:, self.is_lone] = washed(signals[:, self.is_lone], LONE_PHASE_WASHOUT, dt)
        return signals


def forgetting(seconds: float, dt: float) -> float:
    """Give the share of a deviation that a washout forgets in each step."""
    return float(-np.expm1(-dt / seconds))


def washed(values: Floats, seconds: float, dt: float) -> Floats:
    """Take from each column its running mean over about so many seconds.

    That is the washout ``(1 - 1/z) / (1 - p/z)``, with the pole ``p = exp(-dt / seconds)``.
    """
    from scipy import signal

    start = values[: round(seconds / dt)].mean(axis=0)
    pole = 1 - forgetting(seconds, dt)
    return np.asarray(signal.lfilter([1, -1], [1, -pole], values - start, axis=0))
