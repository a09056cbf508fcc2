"""Telling the user that a run has slipped a pole."""

import warnings
from collections.abc import Sequence

import numpy as np

from harness.arrays import Floats


def slipped(gained: Floats) -> np.ndarray:
    """Tell, for rows of the rotors' changes of angle, if one has gained a whole turn on another."""
    return np.asarray(np.ptp(gained, axis=-1) > 2 * np.pi)


class Synchronism:
    """Warns once, when one logged rotor has gained a whole turn on another since the start."""

    def __init__(self, title: str, rotors: Sequence[str], logged: Sequence[str]) -> None:
        self._title, self._logged = title, logged
        self._columns = np.flatnonzero(np.isin(logged, rotors))
        self._start: Floats | None = None

    def watch(self, times: Floats, rows: Floats) -> None:
        """Look at the last whole one of the next rows."""
        if len(self._columns) < 2:
            return
        whole = np.flatnonzero(np.isfinite(rows[:, self._columns[0]]))
        if not len(whole):
            return
        if self._start is None:
            self._start = rows[whole[0], self._columns]
        if slipped(rows[whole[-1], self._columns] - self._start):
            gained = rows[:, self._columns] - self._start
            first = slipped(gained).argmax()
            behind, *_, ahead = (self._logged[k] for k in self._columns[gained[first].argsort()])
            self._columns = self._columns[:0]
            warnings.warn(
                f"{self._title} lost synchronism: by t = {times[first]:.4g} s, {ahead} had "
                f"gained a whole turn on {behind}.",
                stacklevel=2,
            )
