"""A plant as the source of a stream. To the loop, the wire is one more controller."""

from collections.abc import Callable, Sequence

import numpy as np

from harness import names
from harness.arrays import Floats
from harness.cosim import Plant
from harness.cosim.network import terminal_buses
from harness.stream.broadcast import Broadcast

_PHASOR_PARTS = ("voltage", "phase", "frequency", "current", "current_phase")


def streamed_channels(plant: Plant, further: names.Patterns) -> dict[str, str]:
    """Give the unit of each channel to send: what PMUs at the buses measure, and then `further`.

    A model that has no buses sends its outputs.
    """
    outputs = set(plant.outputs)
    buses = [name.removesuffix(".phase") for name in names.matching("*.phase", plant.outputs)]
    buses = [bus for bus in buses if f"{bus}.voltage" in outputs]
    measured = [f"{bus}.{part}" for bus in buses for part in _PHASOR_PARTS]
    derived = {f"{bus}.frequency": "Hz" for bus in buses}
    patterns = [further] if isinstance(further, str) else list(further)
    if not buses and not patterns:
        patterns = [*plant.outputs]
    wanted = [name for name in measured if name in outputs]
    wanted += [each for each in patterns if not names.matching(each, derived)]
    return derived | {variable.name: variable.unit for variable in plant.variables(wanted)}


def homes(plant: Plant) -> dict[str, str]:
    """Give the bus of each device, and the first of each branch."""
    return {name: buses[0] for name, buses in terminal_buses(plant.network).items()}


class Wire:
    """The controller that sends each frame, and gives the clients' commands.

    `begin` is called with the first frame that is not lost, and gives the broadcast.
    """

    def __init__(
        self,
        measures: Sequence[str],
        drives: Sequence[str],
        period: float,
        begin: Callable[[Floats], Broadcast],
    ) -> None:
        self.measures, self.drives, self.period, self._begin = measures, drives, period, begin
        self.broadcast: Broadcast | None = None

    def step(self, time: float, measured: Floats) -> Floats:
        """Wait for the frame's time, and send it."""
        is_lost = np.isnan(measured).all()
        if self.broadcast is None:
            if is_lost:
                return np.zeros(len(self.drives))
            self.broadcast = self._begin(measured)
        return self.broadcast.step(time, None if is_lost else measured)
