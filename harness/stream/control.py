"""A controller that measures a stream, and sends its commands back."""

import math

import numpy as np

from harness import names
from harness.arrays import Floats, Indices, check_number
from harness.c37118.receiver import Block, Description
from harness.cosim import Controller
from harness.cosim.loop import take_command
from harness.errors import InputError, RunError

_LONGEST_STEPPED_GAP = 2.0
"""Seconds of lost frames that the controller steps through. Ours fall silent within one."""


class RemoteLoop:
    """Gives a controller its turns by the stream's time. A lost frame is NaN, as in `simulate`."""

    def __init__(self, controller: Controller) -> None:
        check_number("A controller's period", controller.period, above=0)
        self._controller = controller
        self._command: Floats = np.zeros(len(controller.drives))
        self._description: Description | None = None
        self._columns: Indices = np.zeros(0, int)
        self._rate, self._frames_a_turn, self._next_turn = math.nan, 1, 0

    def commands(self, block: Block) -> dict[str, float]:
        """Take frames, and give the command for each input that stands after the last of them."""
        if block.description is not self._description:
            self._configure(block.description)
        period = self._controller.period
        lost = np.full(len(self._columns), np.nan)
        for time, row in zip(block.time.tolist(), block.values[:, self._columns], strict=True):
            turn, frames_since = divmod(round(time * self._rate), self._frames_a_turn)
            first = max(self._next_turn, turn - math.ceil(_LONGEST_STEPPED_GAP / period))
            for each in range(first, turn + 1):
                measured = row if each == turn and not frames_since else lost
                given = self._controller.step(each * period, measured.copy())
                take_command(given, self._command, self._controller, each * period)
            self._next_turn = turn + 1
        return dict(zip(self._controller.drives, self._command.tolist(), strict=True))

    def _configure(self, description: Description) -> None:
        rate, period = description.configuration.rate, self._controller.period
        if self._description and rate != self._rate:
            raise RunError(f"The rate changed from {self._rate:g} to {rate:g} frames a second.")
        frames = round(period * rate)
        if not math.isclose(frames, period * rate, rel_tol=1e-6):
            raise InputError(
                f"The controller's period of {period:g} s is no whole number of the stream's "
                f"frames, which are {1 / rate:g} s apart."
            )
        column = {name: k for k, name in enumerate(description.channels)}
        for name in self._controller.measures:
            if name not in column:
                raise names.unknown("channel of the stream named", name, column)
        self._columns = np.array([column[name] for name in self._controller.measures], int)
        self._description, self._rate, self._frames_a_turn = description, rate, frames
