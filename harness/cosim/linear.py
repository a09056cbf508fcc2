"""An FMU as a system of `control`, its linearization, and the modes of that."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, cast

import numpy as np

from harness.arrays import Floats, check_number
from harness.cosim.controllers import LinearController
from harness.cosim.derivatives import jacobian
from harness.cosim.frequency import derivable, derived_among, frequency_filter
from harness.cosim.measured_loop import change_weights, measured_loop
from harness.cosim.pmu import Pmu, mean_delays
from harness.cosim.setup import Setup
from harness.errors import ModelError
from harness.fmi.instance import read
from harness.modal import Modes
from harness.modal.eigen import modes_of
from harness.modal.sampled import closed_modes, cut_loop
from harness.modal.several import Team
from harness.names import signal_labels

if TYPE_CHECKING:
    import control


def nonlinear_system(
    setup: Setup, inputs: Sequence[str], outputs: Sequence[str]
) -> "control.NonlinearIOSystem":
    """Wrap a model exchange instance of its own."""
    import control

    if "exchange" not in setup.fmu.description.identifiers:
        raise ModelError("The FMU does not offer model exchange, so its equations are not open.")
    plain, _ = setup.fmu.start("exchange", setup.values, setup.isolated)
    instance = setup.with_offsets(plain)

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

    def closed_loop_modes(self, team: Team, delay: float) -> Modes:
        """Give the modes with some controllers on the inputs."""
        rows = [self.outputs.index(name) for name in team.measures]
        plant = self.A, self.B, self.C[rows], self.D[rows]
        described = self.states, self.angles, self.C, self.outputs
        if team.has_one_period:
            return cut_loop(*plant, team, delay).closed_modes(*described)
        transition, period = team.transition(plant, delay)
        return closed_modes(transition, period, *described)


def team_at(
    setup: Setup, controllers: Sequence[LinearController], pmu: Pmu | None, dt: float
) -> Team:
    """Join controllers. One with a method ``about`` is told the values that it measures at rest."""

    def at_rest(controller: LinearController) -> LinearController:
        derived = derived_among(controller.measures, setup, pmu)
        if not hasattr(controller, "about"):
            return controller
        variables = [name for name in controller.measures if name not in derived]
        with setup.started("exchange" if setup.point else None) as instance:
            values = dict(zip(variables, read(instance, setup.named(variables)), strict=True))
        if pmu and derived:
            values |= dict.fromkeys(derived, frequency_filter(pmu, setup, dt).nominal)
        return cast(LinearController, controller.about(values))

    if pmu is not None:
        check_number("dt", dt, above=0)
    return Team([at_rest(each) for each in controllers])


def modes_through_pmu(
    setup: Setup,
    inputs: list[str],
    outputs: list[str],
    controller: Team,
    pmu: Pmu,
    dt: float,
) -> Modes:
    """Give the modes with controllers on the inputs that get a PMU's frames, `dt` s apart."""
    controller.require_one_period("modes through a PMU")
    measures = list(controller.measures)
    derived = derived_among(measures, setup, pmu)
    sources = [derived.get(name, name) for name in measures]
    plant = linearize(setup, inputs, list(dict.fromkeys([*outputs, *sources])))
    gains = frequency_filter(pmu, setup, dt).gains if derived else None
    delays = mean_delays(pmu, measures, [*setup.variables, *derivable(setup)])
    weights = [
        change_weights(delay, pmu.jitter, dt, gains if name in derived else None)
        for name, delay in zip(measures, delays.tolist(), strict=True)
    ]
    rows = [plant.outputs.index(name) for name in sources]
    system = plant.A, plant.B, plant.C[rows], plant.D[rows]
    loop = measured_loop(system, controller, dt, weights, [name in derived for name in measures])
    return loop.closed_modes(plant.states, plant.angles, plant.C, plant.outputs)


def linearize(setup: Setup, inputs: list[str], outputs: list[str]) -> Linearization:
    """Linearize where the set-up stands, without the states of the units that are open there."""
    states, matrix = setup.live_states, jacobian(setup, inputs, outputs)
    n = len(states)
    if n < len(setup.states):
        gone = np.flatnonzero(~np.isin(list(setup.states), states))
        matrix = np.delete(np.delete(matrix, gone, axis=0), gone, axis=1)
    A, B, C, D = matrix[:n, :n], matrix[:n, n:], matrix[n:, :n], matrix[n:, n:]
    return Linearization(A, B, C, D, states, inputs, outputs, setup.angles)
