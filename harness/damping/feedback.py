"""A constant gain on measured states."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from harness.arguments import check_list
from harness.arrays import Floats
from harness.names import signal_labels

if TYPE_CHECKING:
    import control


@dataclass(frozen=True, eq=False)
class StateFeedback:
    """A constant gain on measured states: ``u = -gain (measured - operating_point)``.

    On a lost frame it commands nothing.

    Parameters
    ----------
    gain
        (drives, measures), in each actuator's unit per unit of each measurement.
    operating_point
        The measurements at rest, (measures,).
    measures, drives
        The names of the measured variables, and of the actuators' inputs.
    period
        Seconds between the steps.

    Examples
    --------
    >>> speeds = ["G1.speed", "G3.speed"]
    >>> law = StateFeedback(np.array([[100.0, -100.0]]), np.ones(2), speeds, ["vsc_p_ref"], 0.02)
    >>> law.step(0.0, np.array([1.001, 0.999])).round(3)
    array([-0.2])
    """

    gain: Floats
    operating_point: Floats
    measures: Sequence[str]
    drives: Sequence[str]
    period: float

    def __post_init__(self) -> None:
        check_list("measures", self.measures, of=str)
        check_list("drives", self.drives, of=str)

    def step(self, time: float, measured: Floats) -> Floats:
        """Give the commands.

        Parameters
        ----------
        time
            In seconds from the start of the run.
        measured
            The values of `measures`, (measures,). A lost frame is NaN.

        Returns
        -------
        numpy.ndarray
            The command for each of `drives`, (drives,), in the unit of that input.
        """
        command: Floats = self.gain.dot(self.operating_point - measured)
        return np.zeros_like(command) if math.isnan(command[0]) else command

    def system(self) -> "control.StateSpace":
        """Give the law as a discrete system of `control`."""
        import control

        inputs, outputs = map(signal_labels, (self.measures, self.drives))
        return control.ss([], [], [], -self.gain, dt=self.period, inputs=inputs, outputs=outputs)
