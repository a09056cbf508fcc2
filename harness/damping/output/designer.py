"""The search for the gentlest law that is sure of its target."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import linalg

from harness.damping.output.ensemble import Ensemble, Forecast
from harness.damping.output.goal import Goal
from harness.damping.output.law import OutputFeedback
from harness.damping.output.record import best_model
from harness.damping.output.signals import Signals
from harness.damping.output.synthesis import Compensation, Synthesis
from harness.errors import RunError
from harness.identify.subspace.predictor import Moments, Predictor

MOST_MARGIN = 0.12
"""The most damping ratio that is asked beyond the target. A model that needs more margin than this
is too poor to be pushed harder."""
TOLERANCE = 0.005
"""A promise that is no further above the target than this damping ratio ends the search."""
TRIALS = 6
"""The most designs in a search. Each costs an eigenvalue analysis of every draw."""
DRAWS = 18
"""Models that the data allow, on which each design is tried. They tell the scatter roughly, and
more would slow every trial down."""
EXTRA_STATES = (0, 2)
"""The draws have so many more states than the design's model. So they also show what the design
does to a weak mode that its own model leaves out."""
WIDER_DRAWS = 5
"""The same for the models of more signals. They are larger, and only have to show a missed mode."""
MOST_LOSS = 0.01
"""Of damping ratio, in a weak mode outside the band. More draws a warning."""

_ADVICE = "Record for longer, probe harder, or measure or act where that mode swings."
_SLOPES = 0.5, 2
"""The promise rises about as fast as what is asked. A secant outside this range is noise."""


class Designer:
    """The models of one grid, from all of its records so far."""

    def __init__(
        self,
        moments: Moments,
        signals: Signals,
        drives: Sequence[str],
        goal: Goal,
        rng: np.random.Generator,
    ) -> None:
        self._signals, self._drives, self._goal = signals, drives, goal
        self._predictor = Predictor(moments)
        self._model = best_model(self._predictor, goal.band, rng)
        orders = [len(self._model.A) + extra for extra in EXTRA_STATES] * (
            DRAWS // len(EXTRA_STATES)
        )
        self._ensemble = Ensemble(self._predictor, orders, self._goal, rng)
        self._wider_ensemble: Ensemble | None = None

    def add_other_channels(self, moments: Moments, rng: np.random.Generator) -> None:
        """Try each design also on models of more signals, which may show more modes."""
        predictor = Predictor(moments)
        orders = [len(best_model(predictor, self._goal.band, rng).A)] * WIDER_DRAWS
        self._wider_ensemble = Ensemble(predictor, orders, self._goal, rng)

    def forecast(self, law: OutputFeedback) -> Forecast:
        """Give what these models expect of an earlier design."""
        scaled = self._rescaled(law.compensation, -1)
        return self._ensemble.forecast(scaled)

    def design(self, extra: float = 0) -> tuple[OutputFeedback, str]:
        """Give the gentlest law that is sure of the target and `extra`, or else the surest.

        The text is empty, or says why the law may fall short.
        """
        goal = self._goal
        try:
            synthesis = Synthesis(self._model, goal)
            compensation, forecast = self._search(synthesis, goal.target + extra)
        except (ValueError, linalg.LinAlgError) as error:
            raise RunError(
                f"The record gives no law: a weak mode is out of reach or out of sight. {_ADVICE}"
            ) from error
        if self._wider_ensemble:
            wider = self._wider_ensemble.forecast(compensation)
            if wider.median + wider.spread < min(forecast.promise, goal.target):
                forecast = wider
        if forecast.promise <= 0:
            weakest = f"the mode near {forecast.frequency_hz:.2f} Hz"
            raise RunError(f"The model is too uncertain to keep {weakest} stable. {_ADVICE}")
        law = OutputFeedback(
            self._rescaled(compensation, 1),
            forecast,
            self._signals,
            self._drives,
            period=goal.period,
            delay=goal.delay,
            limits=goal.limits,
        )
        return law, self.doubt(forecast)

    def doubt(self, forecast: Forecast) -> str:
        """Say why a law with some forecast may disappoint, or give an empty text."""
        goal = self._goal
        if forecast.promise < goal.target:
            return (
                f"The design can promise only {forecast.promise:.1%}, not {goal.target:.1%},"
                f" for the mode near {forecast.frequency_hz:.2f} Hz. {_ADVICE}"
            )
        if self._ensemble.open_loop.median >= goal.target:
            return (
                f"These signals show no mode from {goal.band[0]:g} to {goal.band[1]:g} Hz with less"
                f" than {goal.target:.0%} of damping. If the grid has one, measure elsewhere."
            )
        if forecast.loss > MOST_LOSS:
            return (
                f"A weak mode outside the band is likely to lose {100 * forecast.loss:.1f} points"
                " of damping. Widen the band to hold it, or lower the target."
            )
        return ""

    def _search(self, synthesis: Synthesis, wanted: float) -> tuple[Compensation, Forecast]:
        """Vary what is asked of the design's own model, by the secant method."""
        tried: list[tuple[float, Compensation, Forecast]] = []
        asked, slope = wanted, 1.0
        for _ in range(TRIALS):
            compensation = synthesis.compensation(asked)
            forecast = self._ensemble.forecast(compensation)
            if tried:
                slope = (forecast.promise - tried[-1][2].promise) / (asked - tried[-1][0])
            tried.append((asked, compensation, forecast))
            step = (wanted + TOLERANCE / 2 - forecast.promise) / float(np.clip(slope, *_SLOPES))
            following = float(np.clip(asked + step, 0, wanted + MOST_MARGIN))
            if 0 <= forecast.promise - wanted <= TOLERANCE or following == asked:
                break
            asked = following
        if enough := [each for each in tried if each[2].promise >= wanted]:
            return min(enough, key=lambda each: each[0])[1:]
        best = max(each[2].promise for each in tried)
        nearly_best = (each for each in tried if each[2].promise >= best - TOLERANCE / 2)
        return min(nearly_best, key=lambda each: each[0])[1:]

    def _rescaled(self, law: Compensation, power: int) -> Compensation:
        """Take a law from the models' scaled channels to their own units (1), or back (-1)."""
        inputs = self._predictor.input_scales**power
        outputs = self._predictor.output_scales**power
        return replace(
            law,
            from_error=law.from_error / outputs,
            from_command=law.from_command / inputs,
            prediction=outputs[:, None] * law.prediction,
            gain=inputs[:, None] * law.gain,
        )
