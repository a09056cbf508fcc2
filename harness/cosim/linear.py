"""An FMU as a system of `control`, its linearization, and the modes of that."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from scipy import linalg

from harness.arrays import Floats, check_number
from harness.cosim.controllers import LinearController
from harness.cosim.fmu import Fmu
from harness.errors import InputError, ModelError
from harness.modal import Modes
from harness.modal.eigen import modes_of
from harness.names import signal_labels

if TYPE_CHECKING:
    import control

MAX_DELAY_PERIODS = 200


def states(fmu: Fmu) -> dict[str, str]:
    """Give the name of each state, and that of its derivative."""
    derivatives = [unknown.variable for unknown in fmu.description.derivatives]
    return {variable.derivative.name: variable.name for variable in derivatives}


def is_real(fmu: Fmu, name: str) -> bool:
    """Tell whether a variable is continuous in value."""
    return bool(fmu.variables[name].type == "Real")


def nonlinear_system(
    fmu: Fmu, values: Mapping[str, float], inputs: Sequence[str], outputs: Sequence[str]
) -> "control.NonlinearIOSystem":
    """Wrap a model exchange instance of its own."""
    import control

    instance = fmu.new_instance("equations", values)
    driven, rates, results = map(instance.port, (inputs, list(states(fmu).values()), outputs))

    def evaluate(time: float, x: Floats, u: Floats, derivatives: bool) -> Floats:
        port = rates if derivatives else results
        with instance.reporting():
            driven.values[:] = u
            driven.write()
            instance.set_states(time, x)
            port.read()
        return port.values.copy()

    return control.nlsys(
        lambda t, x, u, _: evaluate(t, x, u, derivatives=True),
        lambda t, x, u, _: evaluate(t, x, u, derivatives=False),
        states=list(states(fmu)),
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
        hold = linalg.expm(np.block([[self.A, self.B], [np.zeros((m, n + m))]]) * period)[:n]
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


def linearize(
    fmu: Fmu, values: Mapping[str, float], inputs: list[str], outputs: list[str]
) -> Linearization:
    """Linearize at the start, by the FMU's directional derivatives."""
    x, rates = list(states(fmu)), list(states(fmu).values())
    with fmu.started("equations", values) as instance:
        jacobian = instance.jacobian(rates + outputs, x + inputs)
    for row, column in np.argwhere(~np.isfinite(jacobian)):
        unknown, known = (rates + outputs)[row], (x + inputs)[column]
        raise ModelError(f"{unknown} has no finite derivative by {known} at the start.")
    n = len(x)
    angles = [name for name in x if fmu.variables[name].unit == "rad"]
    A, B, C, D = jacobian[:n, :n], jacobian[:n, n:], jacobian[n:, :n], jacobian[n:, n:]
    return Linearization(A, B, C, D, x, inputs, outputs, angles)
