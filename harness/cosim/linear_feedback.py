"""A linear system of `control` as a controller."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from scipy import linalg

from harness.arrays import Floats, check_number
from harness.cosim.controllers import UNLIMITED, Limits, Reception, checked_limits
from harness.errors import InputError
from harness.modal.sampled import discrete_law

if TYPE_CHECKING:
    import control


class LinearFeedback:
    """A transfer function or a state-space system between measurements and inputs.

    The command is ``G (y - y0)``, where y0 is the first measurement of the run. It is added to the
    input, so negative feedback takes a minus sign in G. A continuous G is sampled by Tustin's rule,
    ``s = (2 / period) (z - 1) / (z + 1)``, which adds no lag. The hold adds half a period.

    It starts at rest in each run. The last frame stands in for lost ones for a quarter of a second.
    After that, and before the first frame, it commands nothing and its state waits.

    Parameters
    ----------
    system
        G: a ``control.TransferFunction`` or ``control.StateSpace``, continuous or discrete, with an
        input for each of `measures` and an output for each of `drives`.
    measures, drives
        The full names of the plant's variables that it reads, and of the inputs that it drives.
    period
        Seconds between its turns. A discrete system has its own.
    limits
        The lowest and the highest command, in the inputs' units: each one number, or one for each
        input. They clip the command and not the state, so an integrator winds up.

    Examples
    --------
    >>> import control
    >>> law = LinearFeedback(control.tf(20, 1), ["G1.speed"], ["G1_v_ref"], 0.02, limits=(-1, 1))
    >>> law.step(0, [1.0]), law.step(0.02, [1.001]), law.step(0.04, [1.1])
    (array([0.]), array([0.02]), array([1.]))
    """

    def __init__(
        self,
        system: "control.LTI",
        measures: Sequence[str],
        drives: Sequence[str],
        period: float | None = None,
        *,
        limits: Limits = UNLIMITED,
    ) -> None:
        self.measures, self.drives = _names("measures", measures), _names("drives", drives)
        law = _state_space(system)
        if (law.ninputs, law.noutputs) != (len(self.measures), len(self.drives)):
            raise InputError(
                f"The system has {law.ninputs} inputs and {law.noutputs} outputs, but it measures "
                f"{len(self.measures)} variables and drives {len(self.drives)} inputs."
            )
        self.period = _period(law, period)
        self.limits = checked_limits(limits, len(self.drives))
        if law.nstates and not law.isdtime(strict=True):
            law = law.sample(self.period, "tustin")
        self._matrices = law.A, law.B, law.C, law.D
        self._reception = Reception(len(self.measures))
        self._state: Floats = np.zeros(law.nstates)

    def __repr__(self) -> str:
        path = f"{', '.join(self.measures)} to {', '.join(self.drives)}"
        return f"<LinearFeedback from {path}: {len(self._state)} states, every {self.period:g} s>"

    def step(self, time: float, measured: Floats) -> Floats:
        """Take one turn, as `simulate` does every `period`.

        Parameters
        ----------
        time
            Seconds since the run began. At zero the controller starts afresh.
        measured
            A value for each of `measures`, or NaN where a frame is lost.

        Returns
        -------
        ndarray
            A command for each of `drives`, within the limits.
        """
        if time == 0:
            self._reception, self._state = Reception(len(self.measures)), np.zeros_like(self._state)
        frame = self._reception.take(time, measured)
        if frame is None:
            return np.zeros(len(self.drives))
        A, B, C, D = self._matrices
        change = frame - self._reception.first
        command: Floats = C @ self._state + D @ change
        self._state = A @ self._state + B @ change
        return command.clip(*self.limits)

    def system(self) -> "control.StateSpace":
        """Give the law as it runs, but for its limits: a discrete system of `control`."""
        return discrete_law(self._matrices, self.period, self.measures, self.drives)


def _names(argument: str, given: Sequence[str]) -> tuple[str, ...]:
    listed = [given] if isinstance(given, str) else given
    if not isinstance(listed, list | tuple) or {isinstance(n, str) for n in listed} != {True}:
        raise InputError(f"{argument} must be a list of the plant's names, not {given!r}.")
    if len(set(listed)) < len(listed):
        raise InputError(f"{argument} has a name twice: {given!r}.")
    return tuple(listed)


def _period(law: "control.StateSpace", period: float | None) -> float:
    """Give the period that is asked for, or the system's own. If both are given they must agree."""
    own = law.dt if law.isdtime(strict=True) and law.dt is not True else None
    if period is None:
        if own is None:
            raise InputError("The system has no sampling time of its own, so give a period.")
        return float(own)
    check_number("period", period, above=0)
    if own is not None and not math.isclose(own, period, rel_tol=1e-9):
        raise InputError(
            f"The system is sampled every {own:g} s, so its period cannot be {period:g} s."
        )
    return float(period)


def _state_space(system: "control.LTI") -> "control.StateSpace":
    import control

    if isinstance(system, control.TransferFunction):
        system = _realized(system)
    if not isinstance(system, control.StateSpace):
        raise InputError(
            "The system must be a control.TransferFunction or a control.StateSpace, not "
            f"{type(system).__name__}. A gain k is control.tf(k, 1)."
        )
    if not all(np.isfinite(each).all() for each in (system.A, system.B, system.C, system.D)):
        raise InputError("The system's coefficients must be finite.")
    return system


def _realized(system: "control.TransferFunction") -> "control.StateSpace":
    """Give each entry states of its own. `control` can do better only with Slycot."""
    import control

    outputs, inputs = system.noutputs, system.ninputs
    places = list(np.ndindex(outputs, inputs))
    if any(len(system.num[i][j]) > len(system.den[i][j]) for i, j in places):
        raise InputError(
            "The transfer function has more zeros than poles, so it cannot be run. "
            "Give each derivative a lag, as in s / (1 + 0.02 s)."
        )
    entries = [control.ss(system[place]) for place in places]
    A, B, C, D = (linalg.block_diag(*(getattr(e, name) for e in entries)) for name in "ABCD")
    spread, summed = np.tile(np.eye(inputs), (outputs, 1)), np.eye(outputs).repeat(inputs, axis=1)
    return control.ss(A, B @ spread, summed @ C, summed @ D @ spread, dt=system.dt)
