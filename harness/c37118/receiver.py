"""From the frames of one stream to rows of values, through every change of its configuration."""

import itertools
from collections import deque
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from harness import names
from harness.arrays import Floats
from harness.c37118.channels import TIME_QUALITY, channels
from harness.c37118.configuration import Configuration
from harness.c37118.configuration_frames import Fragments, decode_2
from harness.c37118.counts import Counts
from harness.c37118.data import ERROR_BITS, UNSYNCHRONIZED_BITS, Layout
from harness.c37118.frames import Frame, Kind
from harness.c37118.timeline import Stamp, Timeline
from harness.errors import InputError

MAX_WAITING_BYTES = 2**24
"""Of data frames that wait for a configuration: two minutes of 100 PMUs at 60 frames a second."""

_FRAME_OVERHEAD_BYTES = 200
"""What Python adds to a frame that is kept."""
_PATIENCE = 2.0
"""Seconds of frames that wait for a configuration which a status word has announced."""
_CLOCK_BITS = 0x0F
"""Of a frame's time quality. They are zero while the clock is locked."""
_PLAUSIBLE_DEVIATION = 0.4
"""Of the nominal frequency. No running grid is further off."""


class Description:
    """A configuration, with all that follows from it.

    Attributes
    ----------
    channels, units
        Of the columns of a `Block`.
    """

    def __init__(self, configuration: Configuration) -> None:
        self.configuration, self.layout = configuration, Layout(configuration)
        self.nominal_hz = np.array([each.nominal_frequency for each in configuration.stations])
        named, units = channels(configuration)
        self.channels, self.units = (*named, TIME_QUALITY), (*units, names.BITS)


class Block(NamedTuple):
    """Consecutive frames of one configuration. A lost frame has no row."""

    description: Description
    time: Floats
    """Seconds since the stream's first frame."""
    values: Floats
    last_frame: Frame


_Placed = list[tuple[float, tuple[Description, Frame]]]


class Receiver:
    """Decodes a stream. A frame is never read by a configuration that may be out of date.

    Attributes
    ----------
    description
        Of the latest configuration.
    wants_configuration
        Whether data frames wait for a new one. A client then asks for it.
    fault
        Why the latest configuration frame could not be read, if it could not.
    """

    def __init__(self, on_note: Callable[[str], None]) -> None:
        self.counts, self._on_note = Counts(), on_note
        self.timeline = Timeline[tuple[Description, Frame]](self.counts, on_note)
        self.description: Description | None = None
        self.wants_configuration, self.fault = True, ""
        self._fragments = Fragments()
        self._waiting: deque[Frame] = deque()
        self._waiting_bytes = 0
        self._change_bits: int | None = None
        self._is_in_doubt = False  # whether frames of the right size wait too
        self._has_told_of_frequency = False

    def take(self, frames: Iterable[Frame]) -> list[Block]:
        """Give the rows that these frames complete."""
        placed: _Placed = []
        for frame in frames:
            if frame.kind is Kind.DATA:
                placed += self._take_data(frame)
            elif configuration := self._configuration_in(frame):
                placed += self._configure(configuration)
        return self._decoded(placed)

    def configure(self, configuration: Configuration) -> list[Block]:
        """Take a configuration that has come by another way than the data."""
        return self._decoded(self._configure(configuration))

    def interrupt(self) -> list[Block]:
        """End a connection or a file. The next may have another configuration."""
        self._drop_waiting()
        self._is_in_doubt = self.wants_configuration = True
        return self._decoded(self.timeline.flush())

    def _configuration_in(self, frame: Frame) -> Configuration | None:
        """Read frames 2 and 3. Frame 1 tells what a PMU could send, and not what it does send."""
        try:
            if frame.kind is Kind.CONFIGURATION_2:
                return decode_2(frame.body)
            if frame.kind is Kind.CONFIGURATION_3:
                return self._fragments.add(frame.body)
        except InputError as error:
            self.counts.unreadable += 1
            self.fault = f"its configuration frame cannot be read: {error}"
            self._is_in_doubt = self.wants_configuration = True
        return None

    def _configure(self, configuration: Configuration) -> _Placed:
        if not self.description or configuration != self.description.configuration:
            if self.counts.frames:
                self._on_note(f"The configuration changed after {self.counts.frames} frames.")
            self.description, self._change_bits = Description(configuration), None
        self.fault = ""
        return self._release_waiting(self.description)

    def _take_data(self, frame: Frame) -> _Placed:
        description = self.description
        if not description or len(frame.body) != description.layout.size:
            self._wait(frame)
            return []
        # By the edition of 2005 the bit is set after a change, and by that of 2011 until one.
        change_bits = description.layout.change_bits(frame.body)
        self._is_in_doubt |= self._change_bits not in (None, change_bits)
        self._change_bits = change_bits
        if not self._is_in_doubt:
            self._drop_waiting()
            self.wants_configuration = False
            return self._place(description, frame)
        self._wait(frame)
        if len(self._waiting) <= _PATIENCE * description.configuration.rate:
            return []
        self._on_note(
            f"The configuration may have changed after {self.counts.frames} frames, but no new one "
            "came. The frames still fit the old one, and are read by that."
        )
        return self._release_waiting(description)

    def _wait(self, frame: Frame) -> None:
        self.wants_configuration = True
        self._waiting.append(frame)
        self._waiting_bytes += len(frame.body) + _FRAME_OVERHEAD_BYTES
        while self._waiting_bytes > MAX_WAITING_BYTES:
            self._waiting_bytes -= len(self._waiting.popleft().body) + _FRAME_OVERHEAD_BYTES
            self.counts.unreadable += 1

    def _release_waiting(self, description: Description) -> _Placed:
        fitting = [each for each in self._waiting if len(each.body) == description.layout.size]
        self._drop_waiting()
        self.counts.unreadable -= len(fitting)
        self._is_in_doubt = self.wants_configuration = False
        return [placed for frame in fitting for placed in self._place(description, frame)]

    def _drop_waiting(self) -> None:
        self.counts.unreadable += len(self._waiting)
        self._waiting.clear()
        self._waiting_bytes = 0

    def _place(self, description: Description, frame: Frame) -> _Placed:
        configuration = description.configuration
        fraction = frame.fraction / configuration.time_base
        if fraction > 1:
            self.counts.unreadable += 1
            return []
        stamp = Stamp(frame.second, fraction, frame.time_quality, configuration.rate)
        return self.timeline.place(stamp, (description, frame))

    def _decoded(self, placed: _Placed) -> list[Block]:
        blocks = []
        for description, group in itertools.groupby(placed, key=lambda each: each[1][0]):
            times, frames = zip(*((time, frame) for time, (_, frame) in group), strict=True)
            values = description.layout.decode([frame.body for frame in frames])
            qualities = np.array([frame.time_quality for frame in frames])
            status = np.bitwise_or.reduce(description.layout.status(values), axis=1)
            self.counts.pmu_errors += int(np.count_nonzero(status & ERROR_BITS))
            unlocked = (status & UNSYNCHRONIZED_BITS) | (qualities & _CLOCK_BITS)
            self.counts.unsynchronized += int(np.count_nonzero(unlocked))
            self._check_frequencies(description, values)
            values = np.column_stack([values, qualities])
            blocks.append(Block(description, np.array(times), values, frames[-1]))
        return blocks

    def _check_frequencies(self, description: Description, values: Floats) -> None:
        """Tell of PMUs that send a deviation where the frequency itself is due. Zero is none."""
        if self._has_told_of_frequency:
            return
        columns = description.layout.frequency_columns
        hz = values[:, columns]
        is_far = (np.abs(hz / description.nominal_hz - 1) > _PLAUSIBLE_DEVIATION) & (hz != 0)
        if is_far.any():
            self._has_told_of_frequency = True
            which = names.listed((description.channels[k] for k in columns[is_far.any(axis=0)]), 3)
            self._on_note(
                f"{which} is far from the nominal frequency, at {hz[is_far][0]:.6g}. It is kept as "
                "it was sent, and may be a deviation, in Hz or in mHz."
            )
