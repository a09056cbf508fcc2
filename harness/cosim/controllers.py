"""What the loop asks of a controller, and what the ready-made ones share."""

import math
from collections.abc import Sequence
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from harness.arrays import Floats
from harness.errors import InputError
from harness.modal.sampled import Law

BRIDGED = 0.25
"""Seconds for which the last frame stands in for lost ones: a quarter of a local mode's cycle."""

Limits = tuple[ArrayLike, ArrayLike]
"""The lowest and the highest command: each one number, or one for each driven input."""

UNLIMITED: Limits = (-math.inf, math.inf)


class Controller(Protocol):
    """What `simulate` asks of a controller: any object with these four members.

    There is no need to inherit from this class. The loop does not reset a controller between runs,
    so one that has a state should do so itself when its `step` gets the time zero.

    Examples
    --------
    >>> class SpeedFeedback:
    ...     measures, drives, period = ["G1.speed"], ["G1_v_ref"], 0.02
    ...
    ...     def step(self, time, measured):
    ...         return 10 * (measured - 1)
    >>> fault = Fault(8, at=0.1, length=0.1)
    >>> recording = simulate(Plant("kundur"), 1, events=[fault], controllers=[SpeedFeedback()])
    >>> bool(recording["G1_v_ref"].max() > 0)  # the fault speeds G1 up
    True
    """

    @property
    def measures(self) -> Sequence[str]:
        """Names of the variables that it reads."""

    @property
    def drives(self) -> Sequence[str]:
        """Names of the inputs to which its commands are added."""

    @property
    def period(self) -> float:
        """Seconds between its steps, the first of which is at time zero."""

    def step(self, time: float, measured: Floats) -> ArrayLike:
        """Take one turn.

        Parameters
        ----------
        time
            Seconds since the run began.
        measured
            A value for each of `measures`, in its own unit. A lost frame is all NaN.

        Returns
        -------
        array_like
            A command for each of `drives`. It is added to that input, and held until the next turn.
        """


class LinearController(Controller, Law, Protocol):
    """A controller whose closed loop can be linearized: it also has a discrete ``system()``."""


class Reception:
    """The frames that a controller has had in one run, each measurement by itself."""

    def __init__(self, width: int) -> None:
        self.first = np.full(width, np.nan)
        self._latest = np.full(width, np.nan)
        self._heard = np.full(width, -np.inf)

    def take(self, time: float, measured: ArrayLike) -> Floats | None:
        """Give the latest measurements, or None if one has been missing for over `BRIDGED` s."""
        values = np.asarray(measured, dtype=float).ravel()
        if values.shape != self.first.shape:
            raise InputError(f"It measures {len(self.first)} values, and got {len(values)}.")
        arrived = np.isfinite(values)
        np.copyto(self.first, values, where=arrived & np.isnan(self.first))
        np.copyto(self._latest, values, where=arrived)
        self._heard[arrived] = time
        return self._latest if time - self._heard.min() <= BRIDGED else None


def checked_limits(limits: Limits, width: int) -> tuple[Floats, Floats]:
    """Give the lowest and the highest command for each of `width` inputs."""
    try:
        low, high = (np.broadcast_to(np.asarray(each, dtype=float), width) for each in limits)
    except (TypeError, ValueError):
        raise InputError(
            "limits must be a pair such as (-0.1, 0.1), of numbers or of one number for each "
            f"driven input, not {limits!r}."
        ) from None
    if not ((low <= 0) & (high >= 0) & (low < high)).all():
        raise InputError(
            f"limits must be (lowest, highest) with zero between them, not {limits!r}. "
            "A command is added to its input, so it is zero at rest."
        )
    return low, high
