"""The decisions of an adaptive controller: when to design, to trust, and to go back."""

import math
import warnings
from collections.abc import Sequence

import numpy as np

from harness.arrays import Floats
from harness.damping.output.designer import Designer
from harness.damping.output.goal import Goal
from harness.damping.output.law import OutputFeedback
from harness.damping.output.measurement import Measurement, measure
from harness.damping.output.record import check_moving, record_of
from harness.damping.output.signals import Signals
from harness.errors import HarnessError
from harness.identify.subspace.predictor import Moments

LOST = 0.6
"""Damping that falls under this share of what was assured counts as a change of the grid. With no
probe, a mode and the observer's pole beside it pass for one, whose damping is about a quarter less.
"""
MOST_EXTRA = 0.05
"""The most that is added to the target, where measurements show that the model expects too much."""


class Learning:
    """Takes records and alarms, and says which law is to run and whether to probe.

    Attributes
    ----------
    law
        The one that is to run, if any.
    probing
        Whether records are wanted for a design.
    promise
        What the law is sure of on the grid as it is now, or NaN if that is not known.
    """

    def __init__(
        self,
        signals: Signals,
        drives: Sequence[str],
        goal: Goal,
        records: int,
        rng: np.random.Generator,
    ) -> None:
        self._signals, self._drives, self._goal = signals, drives, goal
        self._most_records, self._rng = records, rng
        self.designs: list[OutputFeedback] = []
        self.log: list[tuple[float, str]] = []
        self.law: OutputFeedback | None = None
        self._former: OutputFeedback | None = None
        self._on_trial = False
        """Whether no record has yet spoken for the law."""
        self._begin()

    def _begin(self) -> None:
        self.probing, self.promise = True, math.nan
        self._moments: Moments | None = None
        self._measured, self._count, self._extra = Measurement(), 0, 0.0
        self._doubt = ""

    def take(self, time: float, frames: Floats, commands: Floats, probes: Floats) -> None:
        """Take a record, through all of which the present law has run."""
        try:
            check_moving("measurement", self._signals.channels, frames)
            measured = measure(probes, frames, self._signals, self._goal, self._rng)
            self._note(time, f"This record shows {measured}.")
            before, self._measured = self._measured, measured
            if self._on_trial and self._is_worse(measured, before):
                self._roll_back(time, f"That is worse than the {before} before")
            elif self.probing:
                self._learn(time, commands, frames, measured)
            elif measured.is_under(LOST * min(self.promise, self._goal.target)):
                self.begin_again(time, f"The damping has fallen to {measured}")
            else:
                self._on_trial = False
        except HarnessError as error:
            self._note(time, f"The gain stays. {error}", warn=True)
            self._count += self.probing
        if self.probing and self._count >= self._most_records:
            self._finish(time)

    def swing_grows(self, time: float) -> None:
        """Go back from a law that is on trial. One that has proved itself is put on trial."""
        if self.law and self._on_trial:
            self._roll_back(time, "A swing grows")
        else:
            self.begin_again(time, "A swing grows")
            self._on_trial = self.law is not None

    def begin_again(self, time: float, reason: str) -> None:
        """Forget the records, since the grid is no longer theirs."""
        text = f"{reason}. The target is not assured until the grid is learnt anew."
        self._note(time, text, warn=self.law is not None)
        self._begin()

    def _is_worse(self, measured: Measurement, before: Measurement) -> bool:
        """Tell whether the damping is both under what it was, and under the target."""
        share = 1 if self.probing else LOST
        fell = measured.is_under(share * before.damping_ratio, before.damping_std)
        return fell and measured.is_under(share * self._goal.target)

    def _learn(self, time: float, commands: Floats, frames: Floats, measured: Measurement) -> None:
        goal = self._goal
        moments = record_of(commands, frames, self._signals, self._drives, goal.period).moments
        self._moments = self._moments + moments if self._moments else moments
        designer = Designer(self._moments, self._signals, self._drives, goal, self._rng)
        if self.law:
            forecast = designer.forecast(self.law)
            self._on_trial, self.promise = False, forecast.promise
            self._doubt = designer.doubt(forecast)
            if measured.is_under(goal.target):
                shortfall = min(self.promise, goal.target) - measured.damping_ratio
                self._extra = float(np.clip(self._extra + shortfall, 0, MOST_EXTRA))
                self.promise = min(self.promise, measured.damping_ratio)
            elif self.promise >= goal.target:
                self._finish(time)
                return
        law, self._doubt = designer.design(self._extra)
        self._count += 1
        self.designs.append(law)
        self._former, self.law, self._on_trial, self.promise = self.law, law, True, law.promise
        seconds = self._moments.samples * goal.period
        self._note(time, f"A design from {seconds:.0f} s of data promises {law.promise:.1%}.")

    def _roll_back(self, time: float, reason: str) -> None:
        back = "the gain before" if self._former else "no gain"
        self._note(time, f"{reason}, so it goes back to {back}.", warn=True)
        self.law, self._former, self.promise = self._former, None, math.nan
        self._measured, self._on_trial = Measurement(), self.law is not None
        self._count += 1
        if not self.probing:
            self._begin()

    def _finish(self, time: float) -> None:
        self.probing = False
        is_sure = self.promise >= self._goal.target
        if is_sure:
            text = f"The probe ends. The gain that runs is sure of {self.promise:.1%}."
        else:
            text = f"The probe ends, and {self._goal.target:.0%} is not assured."
        self._note(time, f"{text} {self._doubt}".strip(), warn=bool(self._doubt) or not is_sure)

    def _note(self, time: float, text: str, *, warn: bool = False) -> None:
        self.log.append((time, text))
        if warn:
            warnings.warn(f"At {time:.0f} s: {text}", stacklevel=2)
