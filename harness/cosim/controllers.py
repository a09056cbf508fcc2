"""What the loop asks of a controller."""

from collections.abc import Sequence
from typing import Protocol

from numpy.typing import ArrayLike

from harness.arrays import Floats
from harness.modal.sampled import Law


class Controller(Protocol):
    """Any object with these four members. The loop does not reset it between runs."""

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
        """Give a command for each input, to hold until the next step. A lost frame is all NaN."""


class LinearController(Controller, Law, Protocol):
    """A controller whose closed loop can be linearized: it also has a discrete ``system()``."""
