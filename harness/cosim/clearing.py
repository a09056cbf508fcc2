"""The search for a fault's critical clearing time."""

import copy
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from harness.arrays import Floats, check_number
from harness.cosim.controllers import Controller
from harness.cosim.events import Event, Fault, Trip
from harness.cosim.plant import Plant
from harness.cosim.simulation import simulate
from harness.cosim.synchronism import slipped
from harness.errors import InputError

_ONSET = 0.2
"""When each trial's fault begins, in seconds. The controllers first see the plant at rest."""
_STRIDE = 0.1
"""Seconds by which the fault grows until a pole slips. The search goes up from short faults, and
does not bisect from the longest, since a grid may survive a longer fault than one it does not."""
_WATCH_PERIOD = 0.1
"""Seconds between looks for a slip. A slip lasts, so a late look only costs a little time."""


class _SlippedError(Exception):
    """Ends a trial whose outcome is known."""


@dataclass(frozen=True)
class _Watch:
    """A controller that drives nothing, and stops the run when a pole slips."""

    measures: Sequence[str]
    start: Floats
    drives: Sequence[str] = ()
    period: float = _WATCH_PERIOD

    def step(self, time: float, measured: Floats) -> Floats:
        if slipped(measured - self.start):
            raise _SlippedError
        return np.empty(0)


def critical_clearing_time(
    plant: Plant,
    bus: int | str,
    *,
    controllers: Sequence[Controller] = (),
    trip: str | None = None,
    horizon: float = 10,
    longest: float = 2,
    resolution: float = 0.002,
) -> float:
    """Find the longest three-phase fault, in seconds, after which the machines stay in step.

    They are out of step once one rotor has gained a whole turn on another. The fault grows by
    0.1 s until that happens, and the last step is then bisected.

    Parameters
    ----------
    plant
        With each rotor among the states, as ``G1.angle`` and ``G1.speed``.
    bus
        As for `Fault`. The fault begins at 0.2 s.
    controllers
        Each trial gets copies of them as they are now.
    trip
        A branch, unit or load that opens as the fault is cleared, as for `Trip`.
    horizon
        Seconds for which the machines are watched after that.
    longest
        If a fault of this length is survived, the result is infinite.
    resolution
        The result is survived, and a fault that is longer by at most this is not. It is zero if no
        fault that was tried is survived.

    Returns
    -------
    float
        The length of the longest fault that is survived, in seconds.

    Raises
    ------
    SimulationError
        If a trial fails before a pole has slipped.

    Examples
    --------
    A coarse search, which watches the first swing only:

    >>> critical_clearing_time(Plant("kundur"), 6, horizon=2, resolution=0.06)
    0.25
    """
    check_number("horizon", horizon, above=0)
    check_number("longest", longest, above=0, most=60)
    check_number("resolution", resolution, least=1e-6)
    gone = tuple(f"{unit}." for unit in [*plant._setup.open_units, *([trip] if trip else [])])
    angles = [name for name in plant._setup.rotors if not name.startswith(gone)]
    if len(angles) < 2:
        raise InputError(
            f"It takes two rotors to fall out of step, and {plant.name} has {len(angles)}"
            f"{' in service' if len(angles) < len(plant._setup.rotors) else ''}. "
            "Each needs the states NAME.angle and NAME.speed."
        )
    watch = _Watch(angles, np.array(list(plant.start_values(angles).values())))

    def survives(length: float) -> bool:
        cleared = _ONSET + length
        events: list[Event] = [Fault(bus, _ONSET, length), *([Trip(trip, cleared)] if trip else [])]
        acting = [*copy.deepcopy(list(controllers)), watch]
        try:
            # With one angle logged, the run itself does not warn of the slip.
            simulate(
                plant, cleared + horizon, events=events, controllers=acting, channels=angles[0]
            )
        except _SlippedError:
            return False
        return True

    low = 0.0
    while survives(high := min(low + _STRIDE, longest)):
        if high == longest:
            return math.inf
        low = high
    while high - low > resolution:
        middle = (low + high) / 2
        low, high = (middle, high) if survives(middle) else (low, middle)
    return low
