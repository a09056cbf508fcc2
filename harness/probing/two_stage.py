"""A probe that is redesigned in mid-run."""

from collections.abc import Callable

import numpy as np

from harness.arrays import Floats, check_number
from harness.probing.multisine import Multisine
from harness.recording import Recording


class TwoStage:
    """A controller for `simulate`: one probe until `switch`, and then one made from its record.

    Parameters
    ----------
    input, output
        The names of what is probed and of what is measured.
    first
        The probe of the first stage.
    switch
        When the second stage begins, in seconds.
    redesign
        Takes the recording of the first stage, and gives the second probe, whose time starts at 0.
    period
        Seconds between samples.
    """

    def __init__(
        self,
        input: str,
        output: str,
        first: Multisine,
        switch: float,
        redesign: Callable[[Recording], Multisine],
        period: float = 0.02,
    ) -> None:
        check_number("period", period, above=0)
        check_number("switch", switch, least=period)
        self.drives, self.measures, self.period = [input], [output], period
        self._redesign, self._count = redesign, round(switch / period)
        self._first = first(period * np.arange(self._count))
        self._measured = np.empty(self._count)
        self._second: Multisine | None = None
        self._ahead = self._first

    def step(self, time: float, measured: Floats) -> Floats:
        """Give the probe's next value."""
        stage, k = divmod(round(time / self.period), self._count)
        if stage == 0:
            self._measured[k], self._second = measured[0], None
            return self._first[k : k + 1]
        if k == 0:
            times = self.period * np.arange(self._count)
            if self._second is None:
                columns = np.column_stack([self._measured, self._first])
                channels = self.measures + self.drives
                self._second = self._redesign(
                    Recording(times, columns, channels, inputs=self.drives)
                )
            self._ahead = self._second(times + (stage - 1) * self._count * self.period)
        return self._ahead[k : k + 1]
