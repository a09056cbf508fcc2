"""What a law is sure to give, over an ensemble of models that the data allow.

The loop is closed on each model, and its least damping ratio in the band is taken. The promise is a
lower confidence bound on that, from its median and its robust standard deviation over the models:

    promise = median - sigmas * spread - BIAS * (median - median with the loop open).
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import stats

from harness.arrays import Complexes, Floats
from harness.damping.output.goal import Goal
from harness.damping.output.signals import forgetting
from harness.damping.output.synthesis import Compensation
from harness.damping.poles import continuous_poles, growing
from harness.damping.regulator import WASHOUT
from harness.identify.subspace.predictor import Predictor, ProbedModel
from harness.modal.modes import damping_ratio

BIAS = 0.1
"""The share of the added damping that is not promised. Scatter does not show what the reduction of
a model costs it, and the actuators' effect came out up to a tenth too large on our networks."""


@dataclass(frozen=True)
class Weakest:
    """The least damping ratio in the band, over the draws. A growing pole counts wherever it is."""

    median: float
    spread: float
    """A standard deviation, from the median absolute deviation."""
    frequency_hz: float
    """In the median draw. It is zero if that has no mode in the band."""


@dataclass(frozen=True)
class Forecast(Weakest):
    """The least damping ratio under a law, and what follows from it."""

    promise: float
    loss: float
    """The most damping that a weak mode above the band loses: the median over the draws."""


class Ensemble:
    """Models that the data allow, on which laws are tried.

    Their first outputs are the signals of those laws. There is one model for each of the `orders`.
    """

    def __init__(
        self, predictor: Predictor, orders: Sequence[int], goal: Goal, rng: np.random.Generator
    ) -> None:
        self._goal = goal
        self._models = [predictor.draw(each, rng, clean_below=goal.band[1]) for each in orders]
        self._open_loop_poles = [continuous_poles(each.A, each.dt) for each in self._models]
        self.open_loop = self._summary(self._open_loop_poles)

    def forecast(self, law: Compensation) -> Forecast:
        """Close the loop on each model."""
        closed = [continuous_poles(self._closed_loop(each, law), each.dt) for each in self._models]
        weakest = self._summary(closed)
        added = max(weakest.median - self.open_loop.median, 0)
        promise = weakest.median - self._goal.sigmas * weakest.spread - BIAS * added
        loss = float(np.median(list(map(self._loss, self._open_loop_poles, closed))))
        return Forecast(weakest.median, weakest.spread, weakest.frequency_hz, promise, loss)

    def _summary(self, draws: Sequence[Complexes]) -> Weakest:
        weakest = np.array([self._weakest(each) for each in draws])
        ratios = damping_ratio(weakest)
        spread = stats.median_abs_deviation(ratios, scale="normal")
        hz = weakest[np.argsort(ratios)[len(ratios) // 2]].imag / (2 * np.pi)
        return Weakest(float(np.median(ratios)), float(spread), float(hz))

    def _closed_loop(self, model: ProbedModel, law: Compensation) -> Floats:
        """Give the closed loop's transition matrix.

        The washouts of the measurements are put before the model, where there are fewer signals.
        """
        order, inputs = model.B.shape
        sizes = [order, inputs * (self._goal.lag + 1), inputs, len(law.transition)]
        x, sent, level, controller = np.split(np.eye(sum(sizes)), np.cumsum(sizes[:-1]))
        washed = law.gain @ controller - level
        under_way = np.vstack([washed, sent[:-inputs]])
        measured = model.C @ x + model.D @ sent[-inputs:]
        return np.vstack(
            [
                model.A @ x + model.B @ under_way[-inputs:],
                under_way,
                level + forgetting(WASHOUT, model.dt) * washed,
                law.joined() @ controller + law.from_error @ measured[: len(law.prediction)],
            ]
        )

    def _weakest(self, rates: Complexes) -> complex:
        covered = self._goal.covers(rates.imag / (2 * np.pi), damping_ratio(rates))
        counted = np.r_[rates[growing(rates) | covered], -1]
        return complex(counted[damping_ratio(counted).argmin()])

    def _loss(self, opened: Complexes, closed: Complexes) -> float:
        """Give the most damping that a mode above the band loses, if it ends under the target."""
        before = opened[opened.imag > 2 * np.pi * self._goal.band[1]]
        after = damping_ratio(closed[np.abs(before[:, None] - closed).argmin(axis=1)])
        return float((damping_ratio(before) - after)[after < self._goal.target].max(initial=0))
