"""What a stream says of itself: its PMUs, their channels, and how their numbers are written."""

from dataclasses import dataclass
from enum import IntFlag

PHASOR_SCALE_UNIT = 1e-5
"""V or A. Configuration frames 1 and 2 give a phasor's scale as a whole number of these."""


class Format(IntFlag):
    """How a PMU writes its numbers. With no flag they are rectangular integers."""

    POLAR = 1
    FLOAT_PHASORS = 2
    FLOAT_ANALOGS = 4
    FLOAT_FREQUENCY = 8


@dataclass(frozen=True)
class Phasor:
    """A phasor channel. Its value in V or A is ``scale * sent * exp(-1j * angle_offset)``."""

    name: str
    is_current: bool = False
    scale: float = 1.0
    angle_offset: float = 0.0


@dataclass(frozen=True)
class Analog:
    """An analog channel. Its value is ``scale * sent + offset``."""

    name: str
    scale: float = 1.0
    offset: float = 0.0


@dataclass(frozen=True)
class Station:
    """One PMU of a stream, with its nominal frequency in Hz."""

    name: str
    idcode: int
    format: Format
    phasors: tuple[Phasor, ...] = ()
    analogs: tuple[Analog, ...] = ()
    digital_words: int = 0
    nominal_frequency: int = 60


@dataclass(frozen=True)
class Configuration:
    """A stream's PMUs. `data_rate` is frames a second or, if negative, seconds a frame."""

    stations: tuple[Station, ...]
    data_rate: int
    time_base: int = 1_000_000

    @property
    def rate(self) -> float:
        """Frames a second."""
        return self.data_rate if self.data_rate > 0 else -1 / self.data_rate
