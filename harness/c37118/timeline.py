"""From time stamps as they come to times that rise, in steps of the stream's period."""

import math
from collections import deque
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from typing import Generic, NamedTuple, TypeVar

from harness.c37118.counts import Counts

_Item = TypeVar("_Item")

LEAP_SECOND_OCCURRED, LEAP_SECOND_DELETED = 0x20, 0x40
"""Bits of a frame's time quality."""

_NEAR = 1.0
"""Seconds by which a stamp may run ahead, and be believed at once. A stray one costs that much."""
_CONFIRMING_FRAMES = 3
"""So many frames in a row show that a first stamp, or one after a gap, is no stray."""
_SET_BACK = 5.0
"""Seconds for which old stamps must go on, before the clock counts as set back."""
_MOST_HELD = 1200
"""Frames. They fill `_SET_BACK` at the highest rate in use."""
_FELLOW = 60.0
"""Seconds within which doubtful stamps confirm each other."""
_GAP_AT_SET_BACK = 1.0
"""Seconds. The true gap is not known; this one is too long for any method to bridge."""
_OFF_GRID = 0.1
"""Of a period. The rounding of a time base of 1 ms stays under it up to 120 frames a second."""


class Stamp(NamedTuple):
    """A frame's time: seconds since 1970 and their fraction, with what is needed to place it."""

    second: int
    fraction: float
    time_quality: int
    rate: float

    def since(self, other: "Stamp") -> float:
        """Give the seconds since another stamp, with any leap second between the two."""
        seconds = self.second - other.second + self.fraction - other.fraction
        if self.time_quality & ~other.time_quality & LEAP_SECOND_OCCURRED:
            seconds += -1 if self.time_quality & LEAP_SECOND_DELETED else 1
        return seconds


class Timeline(Generic[_Item]):
    """Gives each frame its time since the first, or drops and counts it.

    A stamp that is far from the last one is held until the following frames confirm or belie it.
    So one stray stamp does not silence the stream, and a clock that is set back does not either.

    Attributes
    ----------
    start
        The clock time of the first frame, once there is one.
    """

    def __init__(self, counts: Counts, on_note: Callable[[str], None]) -> None:
        self.start: datetime | None = None
        self._counts, self._on_note = counts, on_note
        self._last: Stamp | None = None
        self._elapsed = 0.0  # at the last frame, by the stamps
        # It was given the time `_time`, which is `_step` periods after the time `_anchor`.
        self._time, self._step, self._anchor = 0.0, 0, 0.0
        self._recent: deque[Stamp] = deque(maxlen=_MOST_HELD)
        self._held: list[tuple[Stamp, _Item]] = []

    def place(self, stamp: Stamp, item: _Item) -> list[tuple[float, _Item]]:
        """Give the items whose times are now sure, each with its time in seconds."""
        ahead = stamp.since(self._last) if self._last else math.inf
        if 0 < ahead <= max(_NEAR, _CONFIRMING_FRAMES / stamp.rate):
            self._drop_held()
            return self._accept(stamp, item, ahead)
        if -_NEAR <= ahead <= 0:
            self._count_old(stamp)
            return []

        if self._held:
            after_held = stamp.since(self._held[-1][0])
            if -_NEAR <= after_held <= 0:
                self._count_old(stamp)
                return []
            if not 0 < after_held <= max(_FELLOW, _CONFIRMING_FRAMES / stamp.rate):
                self._drop_held()
        self._held.append((stamp, item))
        if len(self._held) < _CONFIRMING_FRAMES:
            return []
        is_lasting = stamp.since(self._held[0][0]) >= _SET_BACK or len(self._held) >= _MOST_HELD
        return self._release() if ahead > 0 or is_lasting else []

    def flush(self) -> list[tuple[float, _Item]]:
        """End a connection or a file. What is held stays if it may be a beginning, or a gap."""
        if self._held and (not self._last or 0 < self._held[0][0].since(self._last) <= _FELLOW):
            return self._release()
        self._drop_held()
        return []

    def _release(self) -> list[tuple[float, _Item]]:
        held, self._held, placed = self._held, [], []
        for stamp, item in held:
            ahead = stamp.since(self._last) if self._last else 0.0
            if ahead < 0:
                self._on_note(
                    f"After {self._elapsed:.6g} s the stream's clock went back by {-ahead:.6g} s. "
                    "The times go on after a short gap, and no longer tell the clock."
                )
                ahead = math.ceil(_GAP_AT_SET_BACK * stamp.rate + 1) / stamp.rate
                self._recent.clear()
            placed += self._accept(stamp, item, ahead)
        return placed

    def _accept(self, stamp: Stamp, item: _Item, ahead: float) -> list[tuple[float, _Item]]:
        elapsed, step = self._elapsed + ahead, 0
        if self._last is None:
            self.start = datetime.fromtimestamp(stamp.second, UTC)
            self.start += timedelta(seconds=stamp.fraction)
        elif stamp.rate != self._last.rate:
            soonest = self._time + max(_OFF_GRID / self._last.rate, math.ulp(self._time))
            self._anchor = max(elapsed, soonest)
        else:
            exact = (elapsed - self._anchor) * stamp.rate
            step = round(exact)
            if self._anchor + step / stamp.rate <= self._time:
                self._counts.repeated += 1
                return []
            self._counts.off_grid += abs(exact - step) > _OFF_GRID
            self._counts.lost += step - self._step - 1
        self._last, self._elapsed, self._step = stamp, elapsed, step
        self._time = self._anchor + step / stamp.rate
        self._recent.append(stamp)
        self._counts.frames += 1
        return [(self._time, item)]

    def _drop_held(self) -> None:
        held, self._held = self._held, []
        for stamp, _ in held:
            self._count_old(stamp)

    def _count_old(self, stamp: Stamp) -> None:
        if stamp in self._recent or any(stamp == each for each, _ in self._held):
            self._counts.repeated += 1
        else:
            self._counts.out_of_order += 1
