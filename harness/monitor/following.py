"""Keeping the identity of modes and sinusoids from report to report, and raising alarms on them."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import linear_sum_assignment

from harness.arrays import Complexes
from harness.identify.forced_detection import Sinusoid
from harness.modal import Modes
from harness.monitor.reports import Alarm

_FORGET = 180.0
"""Seconds after which an unseen mode is given up. A resonant forcing hides one up to 160 s."""
_CONFIRM = 3
"""Reports in a row that make a new mode, or an alarm."""
_HYSTERESIS = 0.01
"""By so much, a damping ratio must rise above the alarm's level to clear it."""
_SAME_HZ = 0.03
"""Sinusoids and poles this close, in Hz, may be the same."""
_QUIET = 15.0
"""Seconds without a sinusoid that clear its alarm."""
_FREQUENCY_MOVE = 0.15
"""An eigenvalue that has moved by this share of its size costs a match as much as a wholly
different shape does."""
_UNCONFIRMED = 0.3
"""Is added to the cost of a match with a mode that has no number yet, so that the others win."""
_NO_MATCH = 2
"""From this cost on, a pole is another mode."""
_SIGMAS = 2
"""Standard errors by which a damping ratio must lie under the alarm's level."""
_FORCED_SIGHTINGS = 2
"""Reports with clear evidence that make a sinusoid a forced oscillation."""
_MAY_BE_FORCED, _UNDAMPED = 0.03, 0.01
"""Damping ratios. Of the poles at a sinusoid's frequency, the nearest is taken for it if it has
less than the first, and so is any with less than the second."""
_ENDED_KEPT = 20
"""The most frequencies of ended sinusoids that are remembered, which bounds the memory."""


@dataclass
class _Mode:
    eigenvalue: complex
    shape: np.ndarray
    seen: float
    sightings: int = 0
    number: int = 0
    low_reports: int = 0
    alarm: Alarm | None = None

    def cost_of_match(self, eigenvalue: complex, shape: np.ndarray) -> float:
        """Add the move of the eigenvalue to one less the modal assurance criterion (MAC)."""
        moved = abs(eigenvalue - self.eigenvalue) / (_FREQUENCY_MOVE * abs(eigenvalue))
        mac = abs(np.vdot(shape, self.shape)) ** 2
        return float(moved + 1 - mac + _UNCONFIRMED * (not self.number))


class ModeFollower:
    """Numbers the modes, and watches their damping."""

    def __init__(self, alarm_below: float) -> None:
        self._level, self._numbers = alarm_below, itertools.count(1)
        self._modes: list[_Mode] = []

    @property
    def alarms(self) -> list[Alarm]:
        """The alarms that stand."""
        return [mode.alarm for mode in self._modes if mode.alarm]

    def dismiss(self, forced_hz: Sequence[float]) -> None:
        """Clear the alarms of modes that have turned out to be forced oscillations."""
        for mode, hz in itertools.product(self._modes, forced_hz):
            if abs(mode.eigenvalue.imag / (2 * np.pi) - hz) < _SAME_HZ:
                mode.alarm, mode.low_reports = None, 0

    def follow(self, time: float, modes: Modes, wandered_hz: Sequence[float] = ()) -> list[int]:
        """Give each mode's number, or 0 for one that is too new to trust.

        A mode at one of `wandered_hz` has been watched as a sinusoid until now, and is not new.
        """
        assert modes.damping_std is not None
        self._modes = [mode for mode in self._modes if time - mode.seen < _FORGET]
        shapes = (modes.shapes / np.linalg.norm(modes.shapes, axis=0)).T
        known = self._matched(modes.eigenvalues, shapes)
        for mode in self._modes:
            if not any(mode is each for each in known.values()):
                mode.sightings = mode.low_reports = 0
        numbers = []
        for k, (s, shape) in enumerate(zip(modes.eigenvalues, shapes, strict=True)):
            if k in known:
                mode = known[k]
            else:
                self._modes.append(mode := _Mode(s, shape, time))
            mode.eigenvalue, mode.shape, mode.seen = s, shape, time
            mode.sightings += 1
            if any(abs(modes.frequency_hz[k] - hz) < _SAME_HZ for hz in wandered_hz):
                mode.sightings = mode.low_reports = _CONFIRM
            mode.number = mode.number or (next(self._numbers) if mode.sightings >= _CONFIRM else 0)
            ratio = modes.damping_ratio[k]
            is_low = ratio + _SIGMAS * modes.damping_std[k] < self._level
            mode.low_reports = mode.low_reports + 1 if is_low else 0
            if mode.low_reports >= _CONFIRM and not mode.alarm:
                mode.alarm = Alarm("damping", float(modes.frequency_hz[k]), time)
            if ratio > self._level + _HYSTERESIS:
                mode.alarm = None
            numbers.append(mode.number)
        return numbers

    def _matched(self, eigenvalues: Complexes, shapes: Complexes) -> dict[int, _Mode]:
        """Pair new poles, by their places, with the known modes at the least total cost."""
        cost = np.array(
            [
                [old.cost_of_match(s, shape) for old in self._modes]
                for s, shape in zip(eigenvalues, shapes, strict=True)
            ]
        ).reshape(len(eigenvalues), len(self._modes))
        pairs = zip(*linear_sum_assignment(np.minimum(cost, _NO_MATCH)), strict=True)
        return {k: self._modes[j] for k, j in pairs if cost[k, j] < _NO_MATCH}


@dataclass
class _SeenSinusoid:
    hz: float
    seen: float
    first_seen: float
    sightings: int = 0
    alarm: Alarm | None = None


class SinusoidFollower:
    """Raises an alarm on a sinusoid that is seen twice, and clears it once no trace is left."""

    def __init__(self, alarm_below: float) -> None:
        self._level = alarm_below
        self._sinusoids: list[_SeenSinusoid] = []
        self._ended_hz: list[float] = []
        self.wandered_hz: list[float] = []
        """The swings that had a `sustained` alarm, and have just proved not to be forced."""

    @property
    def alarms(self) -> list[Alarm]:
        """The alarms that stand."""
        return [sinusoid.alarm for sinusoid in self._sinusoids if sinusoid.alarm]

    @property
    def confirmed_hz(self) -> list[float]:
        """The sinusoids that are surely forced, by rising frequency."""
        return sorted(each.hz for each in self._sinusoids if each.sightings >= _FORCED_SIGHTINGS)

    def age(self, time: float) -> float:
        """Give the seconds since the first trace of the lowest sinusoid that is surely forced."""
        lowest = self.confirmed_hz[:1]
        return max(
            (time - each.first_seen for each in self._sinusoids if each.hz in lowest), default=0
        )

    def follow(self, time: float, found: Sequence[Sinusoid]) -> bool:
        """Take what is seen now. Tells whether the last forcing has just ended."""
        for hz, _, evidence in found:
            sinusoid = min(self._sinusoids, key=lambda each: abs(each.hz - hz), default=None)
            if sinusoid is None or abs(sinusoid.hz - hz) > _SAME_HZ:
                self._sinusoids.append(sinusoid := _SeenSinusoid(hz, time, time))
            sinusoid.hz, sinusoid.seen = hz, time
            sinusoid.sightings += evidence > 1
            if sinusoid.sightings == _FORCED_SIGHTINGS and evidence > 1:
                sinusoid.alarm = Alarm("forcing", hz, time)
        before = self.confirmed_hz
        gone = [each.alarm for each in self._sinusoids if each.alarm and time - each.seen > _QUIET]
        self.wandered_hz = [alarm.frequency_hz for alarm in gone if alarm.kind == "sustained"]
        self._sinusoids = [each for each in self._sinusoids if time - each.seen <= _QUIET]
        ended = [hz for hz in before if hz not in self.confirmed_hz]
        self._ended_hz = (self._ended_hz + ended)[-_ENDED_KEPT:] if self.confirmed_hz else []
        return bool(ended) and not self.confirmed_hz

    def natural(self, time: float, modes: Modes, alarms: Sequence[Alarm]) -> Modes:
        """Leave out the poles that are, or may be, sinusoids. Where in doubt, an alarm says so.

        A mode whose loss of damping is among the `alarms` stays, until it is surely forced.
        """
        assert modes.damping_std is not None
        ratio, kept = modes.damping_ratio, np.ones(len(modes), bool)
        is_low = ratio + _SIGMAS * modes.damping_std < self._level
        ended = [_SeenSinusoid(hz, time, time, _FORCED_SIGHTINGS) for hz in self._ended_hz]
        for sinusoid in self._sinusoids + ended:
            has_damping_alarm = any(abs(a.frequency_hz - sinusoid.hz) < _SAME_HZ for a in alarms)
            if sinusoid.sightings < _FORCED_SIGHTINGS and has_damping_alarm:
                continue
            apart = np.abs(modes.eigenvalues - 2j * np.pi * sinusoid.hz)
            at_its_frequency = np.abs(modes.frequency_hz - sinusoid.hz) < _SAME_HZ
            near = np.flatnonzero(at_its_frequency & (ratio < _MAY_BE_FORCED))
            own = near[(ratio[near] < _UNDAMPED) | (apart[near] == apart[near].min(initial=np.inf))]
            kept[own] = False
            if not sinusoid.alarm and is_low[own].any():
                sinusoid.alarm = Alarm("sustained", sinusoid.hz, time)
        return modes[kept]
