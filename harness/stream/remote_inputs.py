"""The commands that clients give to a plant's inputs, and when they lapse."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from harness import names
from harness.arrays import Floats
from harness.cosim.controllers import Limits, checked_limits
from harness.errors import InputError

OLDEST_COMMAND = 1.0
"""Seconds. An answer to a frame that left earlier would push a swing as often as damp it."""


class RemoteInputs:
    """Keeps the newest command for each allowed input. All times are the run's, in seconds.

    Attributes
    ----------
    taken, late
        How many commands were obeyed, and how many were too old or out of order.
    delays
        For each age of a frame, in frames, how often a command that answered it was acting.
    """

    def __init__(self, allowed: Sequence[str], limits: Limits, hold: float) -> None:
        self.allowed, self._hold = tuple(allowed), hold
        self._place = {name: k for k, name in enumerate(allowed)}
        self._limits = checked_limits(limits, len(allowed))
        self._values = np.zeros(len(allowed))
        self._arrived, self._answered = np.full((2, len(allowed)), -math.inf)
        self._senders: list[object] = [None] * len(allowed)
        self.taken = self.late = 0
        self.delays = Counter[int]()

    def take(
        self, sender: object, commands: Mapping[str, float], answered: float, age: float, now: float
    ) -> None:
        """Take commands that answer the frame of the time `answered`, which left `age` s ago."""
        for name in commands:
            if name not in self._place:
                allowed = names.listed(self.allowed) or "none"
                raise InputError(f"The input {name:.80} is not among those allowed: {allowed}.")
            place = self._place[name]
            if self._senders[place] is not sender and now - self._arrived[place] <= self._hold:
                raise InputError(f"Another client drives {name}.")
        places = [self._place[name] for name in commands]
        if not 0 <= age <= OLDEST_COMMAND or (self._answered[places] > answered).any():
            self.late += 1
            return
        self.taken += 1
        self._values[places] = list(commands.values())
        self._arrived[places], self._answered[places] = now, answered
        for place in places:
            self._senders[place] = sender

    def release(self, senders: Sequence[object]) -> None:
        """Withdraw the commands of all but these clients, since the others have gone."""
        self._arrived[[sender not in senders for sender in self._senders]] = -math.inf

    def acting(self, now: float, period: float) -> Floats:
        """Give what is added to each input now. It is zero once its command has lapsed."""
        stands = now - self._arrived <= self._hold
        self.delays.update(np.rint((now - self._answered[stands]) / period).astype(int).tolist())
        return np.where(stands, self._values, 0).clip(*self._limits)
