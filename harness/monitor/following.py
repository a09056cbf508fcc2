"""Keeping the identity of modes and lines from report to report, and raising alarms on them."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import linear_sum_assignment

from harness.identify.forced_detection import Sinusoid
from harness.modal import Modes
from harness.monitor.reports import Alarm

_FORGET = 180.0
"""Seconds after which an unseen mode is given up. A resonant line hides one for up to 160."""
_CONFIRM = 3
"""Reports in a row that make a new mode, or an alarm."""
_HYSTERESIS = 0.01
"""By so much, a damping ratio must rise above the alarm's level to clear it."""
_NEAR = 0.03
"""Lines and poles this close, in Hz, may be the same."""
_QUIET = 15.0
"""Seconds without a line that clear its alarm."""


@dataclass
class _Mode:
    eigenvalue: complex
    shape: np.ndarray
    seen: float
    sightings: int = 0
    number: int = 0
    low: int = 0
    alarm: Alarm | None = None


class ModeFollower:
    """Numbers the modes, and watches their damping."""

    def __init__(self, alarm_below: float) -> None:
        self._level, self._numbers = alarm_below, itertools.count(1)
        self._modes: list[_Mode] = []

    @property
    def alarms(self) -> list[Alarm]:
        """Those that stand."""
        return [mode.alarm for mode in self._modes if mode.alarm]

    def dismiss(self, forced_hz: Sequence[float]) -> None:
        """Clear the alarms of modes that have turned out to be forced lines."""
        for mode, hz in itertools.product(self._modes, forced_hz):
            if abs(mode.eigenvalue.imag / (2 * np.pi) - hz) < _NEAR:
                mode.alarm, mode.low = None, 0

    def follow(self, time: float, modes: Modes, wandered_hz: Sequence[float] = ()) -> list[int]:
        """Give each mode's number, or 0 for one that is too new to trust.

        A mode at one of `wandered_hz` has been watched as a line until now, and is not new.
        """
        assert modes.damping_std is not None
        self._modes = [mode for mode in self._modes if time - mode.seen < _FORGET]
        shapes = (modes.shapes / np.linalg.norm(modes.shapes, axis=0)).T
        cost = np.array(
            [
                [
                    abs(s - old.eigenvalue) / (0.15 * abs(s))
                    + 1
                    - abs(np.vdot(shape, old.shape)) ** 2
                    + 0.3 * (not old.number)
                    for old in self._modes
                ]
                for s, shape in zip(modes.eigenvalues, shapes, strict=True)
            ]
        ).reshape(len(modes), len(self._modes))
        rows, columns = linear_sum_assignment(np.minimum(cost, 2))
        known = {k: self._modes[j] for k, j in zip(rows, columns, strict=True) if cost[k, j] < 2}
        for mode in self._modes:
            if not any(mode is each for each in known.values()):
                mode.sightings = mode.low = 0
        numbers = []
        for k, (s, shape) in enumerate(zip(modes.eigenvalues, shapes, strict=True)):
            if (mode := known.get(k)) is None:  # type: ignore[assignment]
                self._modes.append(mode := _Mode(s, shape, time))
            mode.eigenvalue, mode.shape, mode.seen, mode.sightings = (
                s,
                shape,
                time,
                mode.sightings + 1,
            )
            if any(abs(modes.frequency_hz[k] - hz) < _NEAR for hz in wandered_hz):
                mode.sightings = mode.low = _CONFIRM
            mode.number = mode.number or (next(self._numbers) if mode.sightings >= _CONFIRM else 0)
            ratio = modes.damping_ratio[k]
            mode.low = mode.low + 1 if ratio + 2 * modes.damping_std[k] < self._level else 0
            if mode.low >= _CONFIRM and not mode.alarm:
                mode.alarm = Alarm("damping", float(modes.frequency_hz[k]), time)
            if ratio > self._level + _HYSTERESIS:
                mode.alarm = None
            numbers.append(mode.number)
        return numbers


@dataclass
class _Line:
    hz: float
    seen: float
    first_seen: float
    sightings: int = 0
    alarm: Alarm | None = None


class LineFollower:
    """Raises an alarm on a line that is seen twice, and clears it once there is no trace of it."""

    def __init__(self, alarm_below: float) -> None:
        self._level = alarm_below
        self._lines: list[_Line] = []
        self._ended_hz: list[float] = []
        self.wandered_hz: list[float] = []
        """The swings that had a `sustained` alarm, and have just proved to be no lines."""

    @property
    def alarms(self) -> list[Alarm]:
        """Those that stand."""
        return [line.alarm for line in self._lines if line.alarm]

    @property
    def confirmed_hz(self) -> list[float]:
        """The lines that are surely forced, by rising frequency."""
        return sorted(line.hz for line in self._lines if line.sightings >= 2)

    def age(self, time: float) -> float:
        """Give the seconds since the first trace of the lowest line that is surely forced."""
        lowest = self.confirmed_hz[:1]
        return max((time - line.first_seen for line in self._lines if line.hz in lowest), default=0)

    def follow(self, time: float, found: Sequence[Sinusoid]) -> bool:
        """Take what is seen now. Tells whether the last forcing has just ended."""
        for hz, _, evidence in found:
            line = min(self._lines, key=lambda line: abs(line.hz - hz), default=None)
            if line is None or abs(line.hz - hz) > _NEAR:
                self._lines.append(line := _Line(hz, time, time))
            line.hz, line.seen, line.sightings = hz, time, line.sightings + (evidence > 1)
            if line.sightings == 2 and evidence > 1:
                line.alarm = Alarm("forcing", hz, time)
        before = self.confirmed_hz
        gone = [each.alarm for each in self._lines if each.alarm and time - each.seen > _QUIET]
        self.wandered_hz = [alarm.frequency_hz for alarm in gone if alarm.kind == "sustained"]
        self._lines = [each for each in self._lines if time - each.seen <= _QUIET]
        ended = [hz for hz in before if hz not in self.confirmed_hz]
        self._ended_hz = (self._ended_hz + ended)[-20:] if self.confirmed_hz else []
        return bool(ended) and not self.confirmed_hz

    def natural(self, time: float, modes: Modes, alarms: Sequence[Alarm]) -> Modes:
        """Leave out the poles that are, or may be, lines. Where in doubt, an alarm says so.

        A mode whose loss of damping is among the `alarms` stays, until it is surely forced.
        """
        assert modes.damping_std is not None
        ratio, kept = modes.damping_ratio, np.ones(len(modes), bool)
        for line in [*self._lines, *(_Line(hz, time, time, 2) for hz in self._ended_hz)]:
            if line.sightings < 2 and any(abs(a.frequency_hz - line.hz) < _NEAR for a in alarms):
                continue
            apart = np.abs(modes.eigenvalues - 2j * np.pi * line.hz)
            near = np.flatnonzero((np.abs(modes.frequency_hz - line.hz) < _NEAR) & (ratio < 0.03))
            own = near[(ratio[near] < 0.01) | (apart[near] == apart[near].min(initial=np.inf))]
            kept[own] = False
            if not line.alarm and (ratio + 2 * modes.damping_std < self._level)[own].any():
                line.alarm = Alarm("sustained", line.hz, time)
        return modes[kept]
