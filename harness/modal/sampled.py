"""A continuous plant under a sampled controller, from one sample to the next."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol

import numpy as np
from scipy import linalg

from harness.arrays import Floats, check_number
from harness.errors import InputError
from harness.modal.eigen import modes_of
from harness.modal.modes import Modes
from harness.names import signal_labels

if TYPE_CHECKING:
    import control

MAX_DELAY_PERIODS = 200
"""The longest delay, in the controller's periods. Each adds a state for each command."""
SAME_TIME = 1e-9
"""In seconds. Two lengths of time that differ by less are the same but for round-off."""

Matrices = tuple[Floats, Floats, Floats, Floats]
"""A, B, C and D."""


class Law(Protocol):
    """A sampled controller that can be linearized."""

    @property
    def period(self) -> float:
        """Seconds between its steps."""

    def system(self) -> "control.StateSpace":
        """Give its discrete law, from changes of the measurements to changes of the commands."""


def discrete_law(
    matrices: Matrices, period: float, measures: Sequence[str], drives: Sequence[str]
) -> "control.StateSpace":
    """Give a controller's matrices as a system of `control`, with the names of its signals."""
    import control

    inputs, outputs = signal_labels(measures), signal_labels(drives)
    return control.ss(*matrices, dt=period, inputs=inputs, outputs=outputs)


def law_of(controller: Law) -> "control.StateSpace":
    """Give a controller's ``system()``, if it has one of its own period."""
    refuse_bare_system(controller)
    if not hasattr(controller, "system"):
        raise InputError(
            f"{type(controller).__name__} has no method system(). For its closed-loop modes, a "
            "controller must give its law as a discrete control.StateSpace."
        )
    law = controller.system()
    if law.nstates and law.dt != controller.period:
        raise InputError(
            f"The controller's system must be discrete, with dt = {controller.period:g}."
        )
    return law


def refuse_bare_system(controller: object) -> None:
    """Refuse a system of `control` where a controller is due."""
    if hasattr(controller, "ninputs") and not hasattr(controller, "period"):
        raise InputError(
            f"A {type(controller).__name__} is no controller yet. Give "
            "harness.LinearFeedback(system, measures, drives, period)."
        )


def held(A: Floats, B: Floats, period: float) -> Floats:
    """Give the matrix that takes a state and a held input to the state one period on.

    For ``dx/dt = A x + B u`` with u held over the period T, ``x[k+1] = F x[k] + G u[k]``. The
    result is ``[F G]``, (n, n + m), from one exponential that needs no inverse of A:

        exp([[A, B], [0, 0]] T) = [[F, G], [0, I]]

    References
    ----------
    Van Loan (1978).
    """
    n, m = B.shape
    return np.asarray(linalg.expm(np.block([[A, B], [np.zeros((m, n + m))]]) * period)[:n])


def delay_periods(delay: float, period: float) -> int:
    """Count the periods in a delay."""
    check_number("delay", delay, least=0, most=MAX_DELAY_PERIODS * period)
    if abs(round(delay / period) * period - delay) > SAME_TIME:
        raise InputError(f"The delay must be a whole number of the controller's {period:g} s.")
    return round(delay / period)


@dataclass(frozen=True)
class CutLoop:
    """The loop, cut at the commands: ``s[k+1] = A s + B applied``, and ``commanded = C s``.

    The state is the plant's, then the controller's, then the commands that are under way.
    """

    A: Floats
    B: Floats
    C: Floats
    period: float

    def closed_modes(
        self, states: Sequence[str], angles: Sequence[str], C: Floats, channels: Sequence[str]
    ) -> Modes:
        """Give the modes with the loop closed. The arguments describe the plant."""
        return closed_modes(self.A + self.B @ self.C, self.period, states, angles, C, channels)


def closed_modes(
    transition: Floats,
    period: float,
    states: Sequence[str],
    angles: Sequence[str],
    C: Floats,
    channels: Sequence[str],
) -> Modes:
    """Give the modes of a closed loop whose first states are the plant's."""
    extra = len(transition) - len(states)
    return modes_of(
        transition,
        [*states, *(f"controller.x[{k + 1}]" for k in range(extra))],
        angles=angles,
        C=np.pad(C, ((0, 0), (0, extra))),
        channels=channels,
        period=period,
    )


def cut_loop(A: Floats, B: Floats, C: Floats, D: Floats, controller: Law, delay: float) -> CutLoop:
    """Join a plant and a controller as `simulate` does. It is exact for a held command.

    The plant has the state x, and F and G are those of `held`. The controller has the state w and
    the matrices Ac, Bc, Cc and Dc. With a delay of d periods (`lag`), and u as `applied`:

        y[k]   = C x[k] + D u[k-d-1]      measured before the new command acts
        x[k+1] = F x[k] + G u[k-d]
        w[k+1] = Ac w[k] + Bc y[k]
        c[k]   = Cc w[k] + Dc y[k]        `commanded`; the closed loop has u = c

    The code holds each of these signals as the matrix that gives it from the loop's state and u[k].
    """
    law, period = law_of(controller), controller.period
    lag = delay_periods(delay, period)
    if law.D.shape != D.T.shape:
        raise InputError(
            f"The controller takes {law.ninputs} measurements and gives {law.noutputs} commands, "
            f"but the plant has {len(D)} outputs and {len(D.T)} inputs."
        )

    # A linear controller commutes with the delay, so the delay is put on its few commands.
    (n, m), own = B.shape, law.nstates
    size = n + own + m * (lag + 1)
    x, w, past, applied = np.split(np.eye(size + m), [n, n + own, size])
    measured = C @ x + D @ past[-m:]
    under_way = np.vstack([applied, past[:-m]])
    following = np.vstack(
        [
            held(A, B, period) @ np.vstack([x, under_way[-m:]]),
            law.A @ w + law.B @ measured,
            under_way,
        ]
    )
    commanded = law.C @ w + law.D @ measured
    return CutLoop(following[:, :size], following[:, size:], commanded[:, :size], period)
