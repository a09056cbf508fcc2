"""Deciding, after each stage of probing, whether the damping is known and what to probe next."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from harness.arrays import check_number
from harness.conventions import ELECTROMECHANICAL_BAND
from harness.errors import HarnessError
from harness.identify import Armax, armax
from harness.identify.polynomial.plausible import mode_powers, overfit
from harness.modal import Modes
from harness.probing.multisine import Multisine
from harness.probing.optimal import MAX_DURATION, Design, UnreachableError, design
from harness.recording import Recording
from harness.tables import Table, Tabular

AIM = 0.9
"""A design aims at this share of the standard error that is wanted. Aimed at all of it, half of the
runs would fall just short and need another stage."""
VISIBLE = 0.05
"""A critical mode has at least this share of the best ratio of a mode's power to the noise.
Fainter poles of little damping are mostly a fit's way to describe noise or a distortion."""
SAME_MODE = 0.05
"""Two outputs show the same mode if the frequencies differ by less than this share."""
_SHORTEST_STAGE = 1
"""Seconds. With less time left, there is no further stage."""
_GOAL_MET = 1.001
"""Plans whose standard error is within this factor of the aim tie, and are ranked by power."""


@dataclass(frozen=True)
class Goal:
    """The accuracy to which `TwoStage` is to find a damping ratio, and the limits on the way.

    Times are in seconds from the start of the run.

    Parameters
    ----------
    damping_std
        The standard error that is wanted, as a fraction.
    finish
        When it should be reached. The probes are as small as that allows.
    deadline
        When to give up. By default that is `finish`. The run must last as long.
    check_every
        The longest time between two fits. By default the first is at `finish`.
    mode_band
        The critical mode is the least damped of those that show in this range, in Hz.
    weights, max_power, max_peak, max_line, max_output_power, max_swing, shape
        As for `design`. They hold for each stage after the first.

    Examples
    --------
    >>> Goal(1e-3, finish=420, deadline=600, check_every=100, max_swing=0.1).deadline
    600
    """

    damping_std: float
    finish: float
    deadline: float | None = None
    check_every: float = MAX_DURATION
    mode_band: tuple[float, float] = ELECTROMECHANICAL_BAND
    weights: tuple[float, float] = (1, 0)
    max_power: float = math.inf
    max_peak: float = math.inf
    max_line: float = math.inf
    max_output_power: float = math.inf
    max_swing: float = math.inf
    shape: Multisine | None = None

    def __post_init__(self) -> None:
        check_number("damping_std", self.damping_std, above=0)
        check_number("finish", self.finish, above=0, most=MAX_DURATION)
        check_number("deadline", self._end, least=self.finish, most=MAX_DURATION)
        check_number("check_every", self.check_every, least=1)
        check_number("The upper end of mode_band", self.mode_band[1], above=self.mode_band[0])
        check_number("The weights", min(self.weights), least=0)
        check_number("The sum of the weights", sum(self.weights), above=0)
        for name, limit in self._limits.items():
            check_number(name, min(limit, 1e300), above=0)

    def critical_mode(self, model: Armax) -> Modes:
        """Give the mode of a model that this goal is about, or no mode if none shows.

        Parameters
        ----------
        model
            Of one output, as from `identify.armax`.

        Returns
        -------
        Modes
            The least damped mode that shows in `mode_band`, or none. Its standard error allows for
            the model's own error.
        """
        views = _critical([model], self.mode_band)
        return views[0][1] if views else model.modes()[:0]

    @property
    def _end(self) -> float:
        return self.finish if self.deadline is None else self.deadline

    @property
    def _limits(self) -> dict[str, float]:
        return {name: value for name, value in vars(self).items() if name.startswith("max_")}


@dataclass(frozen=True, repr=False, eq=False)
class Verdict(Tabular):
    """What `TwoStage` knew at the end of a stage, and what it decided.

    Attributes
    ----------
    time
        Seconds from the start of the run.
    reached
        Whether the standard error of the damping ratio is within the goal.
    reason
        The decision and its cause, in words.
    mode
        The critical mode, if one shows. Its `damping_std` allows for the model's own error.
    model
        The model of the chosen output, which it names.
    input
        The name of what is probed next.
    design
        The next probe. Without one, probing ends or, if no mode shows, the first probe goes on.

    Examples
    --------
    A resonance at 0.64 Hz is probed for 120 s, which is enough for a standard error of 0.01:

    >>> rng, y = np.random.default_rng(0), [0.0, 0.0]
    >>> loop = TwoStage("u", "y", Multisine.flat(1, rng), 120, Goal(0.01, finish=240), period=0.1)
    >>> for k in range(1201):
    ...     (u,) = loop.step(k / 10, np.array(y[-1:]))
    ...     y.append(1.82 * y[-1] - 0.98 * y[-2] + u + rng.normal())
    >>> verdict = loop.verdicts[-1]
    >>> verdict.time, verdict.reached, verdict.mode.frequency_hz.round(2)
    (120.0, True, array([0.64]))
    """

    time: float
    reached: bool
    reason: str
    mode: Modes | None = None
    model: Armax | None = None
    input: str | None = None
    design: Design | None = None

    def table(self) -> Table:
        """Give the critical mode, and the decision."""
        note = f"At {self.time:g} s: {self.reason}"
        if self.mode is None:
            return Table(("Hz", "damping %"), [], note)
        modes = self.mode.table()
        return Table(modes.header[:-1], [row[:-1] for row in modes.rows], note)


def review(recording: Recording, goal: Goal, now: float) -> tuple[Verdict, float]:
    """Fit each output of the record so far, and decide.

    Returns
    -------
    Verdict, float
        The decision, and the seconds until the next review, or 0 if probing ends.
    """
    left, to_finish = goal._end - now, goal.finish - now
    horizon = to_finish if to_finish >= _SHORTEST_STAGE else min(left, goal.check_every)
    stage = min(horizon, goal.check_every) if left >= _SHORTEST_STAGE else 0.0
    models, failures = _fitted(recording)
    views = _critical(models, goal.mode_band)
    if not views:
        low, high = goal.mode_band
        cause = failures[0] if failures else f"No mode shows between {low:g} and {high:g} Hz."
        then = "The first probe goes on." if stage else "The time is up."
        return Verdict(now, False, f"{cause} {then}"), stage

    model, mode = min(views, key=lambda view: _standard_error(view[1]))
    status = (
        f"The standard error is {_standard_error(mode):.3g}, for a goal of {goal.damping_std:.3g}."
    )
    if mode.max_real >= 0:
        reason = "The mode does not decay, as estimated. It must not be probed."
        return Verdict(now, False, reason, mode, model), 0.0
    if _standard_error(mode) <= goal.damping_std:
        return Verdict(now, True, f"{status} It is reached.", mode, model), 0.0
    if not stage:
        return Verdict(now, False, f"{status} The time is up.", mode, model), 0.0

    decaying = [view for view in views if view[1].max_real < 0]
    plans = [_plan(*view, name, goal, now, horizon) for view in decaying for name in view[0].inputs]
    best = min(plans, key=lambda plan: _rank(plan, goal))
    return replace(best, reason=f"{status} {best.reason}"), stage


def _fitted(recording: Recording) -> tuple[list[Armax], list[str]]:
    """Give a model of each output that can be fitted, and the reasons why the others cannot."""
    models, failures = [], []
    for name in recording.channels:
        if name in recording.inputs:
            continue
        try:
            models.append(armax(recording, name, recording.inputs))
        except HarnessError as error:
            failures.append(str(error))
    return models, failures


def _critical(models: Sequence[Armax], band: tuple[float, float]) -> list[tuple[Armax, Modes]]:
    """Give the least damped mode as each model shows it, with its whole standard error.

    The least damped is the one whose damping is lowest at two standard errors above its estimate,
    so that a pole does not win by being uncertain.
    """
    views, powers = [], []
    for model in models:
        modes = model.modes()
        modes = modes[(modes.frequency_hz >= band[0]) & (modes.frequency_hz <= band[1])]
        if not len(modes):
            continue
        assert modes.damping_std is not None
        modes = replace(modes, damping_std=modes.damping_std * math.sqrt(overfit(model)))
        views += [(model, modes[[k]]) for k in range(len(modes))]
        powers += mode_powers(model, modes).tolist()
    if not views:
        return []
    visible = [views[k] for k in np.flatnonzero(np.array(powers) >= VISIBLE * max(powers))]
    _, weakest = min(
        visible, key=lambda view: view[1].damping_ratio[0] + 2 * _standard_error(view[1])
    )

    def distance(view: tuple[Armax, Modes]) -> float:
        return float(abs(view[1].eigenvalues[0] / weakest.eigenvalues[0] - 1))

    # Of each model, the pole that is nearest comes last and stays.
    nearest = {view[0].output: view for view in sorted(views, key=distance, reverse=True)}
    return [view for view in nearest.values() if distance(view) < SAME_MODE]


def _standard_error(mode: Modes) -> float:
    assert mode.damping_std is not None
    return float(mode.damping_std[0])


def _plan(model: Armax, mode: Modes, input: str, goal: Goal, now: float, horizon: float) -> Verdict:
    """Design the next probe for one input and one output."""
    reason = f"Next, {input} is probed and {model.output} is measured."
    try:
        found = design(
            model,
            AIM * goal.damping_std,
            max(horizon, 10 * model.period),
            modes=mode,
            weights=goal.weights,
            shape=goal.shape,
            input=input,
            **goal._limits,
        )
    except UnreachableError as error:
        if error.best is None:
            raise
        found, reason = error.best, f"{reason} {error}"
    return Verdict(now, False, reason, mode, model, input, found)


def _rank(plan: Verdict, goal: Goal) -> tuple[float, float]:
    """Put first the plans that reach the goal, and of those the one of least weighted power."""
    assert plan.design is not None
    shortfall = max(float(plan.design.damping_std[0]) / (AIM * goal.damping_std), _GOAL_MET)
    output_power = plan.design.output_power if plan.design.power else 0.0
    return shortfall, goal.weights[0] * plan.design.power + goal.weights[1] * output_power
