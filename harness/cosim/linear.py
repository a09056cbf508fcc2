"""An FMU as a system of `control`, its linearization, and the modes of that."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from scipy import linalg

from harness.arrays import Floats, check_number
from harness.cosim.controllers import LinearController
from harness.cosim.derivatives import jacobian
from harness.cosim.setup import Setup
from harness.errors import InputError, ModelError
from harness.modal import Modes
from harness.modal.eigen import modes_of
from harness.names import signal_labels

if TYPE_CHECKING:
    import control

MAX_DELAY_PERIODS = 200


def nonlinear_system(
    setup: Setup, inputs: Sequence[str], outputs: Sequence[str]
) -> "control.NonlinearIOSystem":
    """Wrap a model exchange instance of its own."""
    import control

    if "exchange" not in setup.fmu.description.identifiers:
        raise ModelError("The FMU does not offer model exchange, so its equations are not open.")
    instance, _ = setup.fmu.start("exchange", setup.values, setup.isolated)

    def evaluate(time: float, x: Floats, u: Floats, wanted: Sequence[str]) -> Floats:
        with instance.reporting():
            driven = dict(zip(setup.named(inputs), u, strict=True))
            return instance.evaluate(time, x, driven, setup.named(wanted))

    return control.nlsys(
        lambda t, x, u, _: evaluate(t, x, u, ()),
        lambda t, x, u, _: evaluate(t, x, u, outputs)[len(x) :],
        states=list(setup.states),
        inputs=signal_labels(inputs),
        outputs=signal_labels(outputs),
    )


@dataclass(frozen=True)
class Linearization:
    """``dx/dt = A x + B u`` and ``y = C x + D u``, under the FMU's own names."""

    A: Floats
    B: Floats
    C: Floats
    D: Floats
    states: list[str]
    inputs: list[str]
    outputs: list[str]
    angles: list[str]

    def state_space(self) -> "control.StateSpace":
        """Give it as a system of `control`."""
        import control

        labels = {"inputs": signal_labels(self.inputs), "outputs": signal_labels(self.outputs)}
        return control.ss(self.A, self.B, self.C, self.D, states=self.states, **labels)

    def modes(self) -> Modes:
        """Give the modes, with shapes on the outputs or, lacking those, on the states."""
        C = self.C if self.outputs else None
        return modes_of(self.A, self.states, angles=self.angles, C=C, channels=self.outputs)

    def held(self, period: float) -> Floats:
        """Give the matrix that takes a state and a held input to the state one period on."""
        n, m = self.B.shape
        square = np.block([[self.A, self.B], [np.zeros((m, n + m))]])
        return np.asarray(linalg.expm(square * period)[:n])

    def closed_loop_modes(self, controller: LinearController, delay: float) -> Modes:
        """Give the modes from one sample to the next, which is exact for a held command."""
        period, law = controller.period, controller.system()
        check_number("delay", delay, least=0, most=MAX_DELAY_PERIODS * period)
        lag = round(delay / period)
        if abs(lag * period - delay) > 1e-9:
            raise InputError(f"The delay must be a whole number of the controller's {period:g} s.")
        if law.nstates and law.dt != period:
            raise InputError(f"The controller's system must be discrete, with dt = {period:g}.")

        # The state is the plant's, the controller's, and the commands of the last lag + 1 periods.
        # A linear controller commutes with the delay, so the delay is put on its few commands.
        n, m, own = len(self.states), len(self.inputs), law.nstates
        size = n + own + m * (lag + 1)
        x, w, past = np.split(np.eye(size), [n, n + own])
        rows = [self.outputs.index(name) for name in controller.measures]
        measured = self.C[rows] @ x + self.D[rows] @ past[-m:]
        commands = np.vstack([law.C @ w + law.D @ measured, past[:-m]])
        hold = self.held(period)
        A = np.vstack(
            [hold @ np.vstack([x, commands[-m:]]), law.A @ w + law.B @ measured, commands]
        )
        extra = [f"controller.x[{k + 1}]" for k in range(size - n)]
        return modes_of(
            A,
            self.states + extra,
            angles=self.angles,
            C=self.C @ x,
            channels=self.outputs,
            period=period,
        )


def linearize(setup: Setup, inputs: list[str], outputs: list[str]) -> Linearization:
    """Linearize at the start."""
    states, matrix = list(setup.states), jacobian(setup, inputs, outputs)
    n = len(states)
    angles = [x for x in states if setup.variables[x].unit == "rad" or x.endswith(".angle")]
    A, B, C, D = matrix[:n, :n], matrix[:n, n:], matrix[n:, :n], matrix[n:, n:]
    return Linearization(A, B, C, D, states, inputs, outputs, angles)
