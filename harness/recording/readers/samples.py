"""What a reader is told, and what it hands on."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import SupportsInt

import numpy as np

from harness.arrays import Floats, Indices, check_number
from harness.errors import InputError

GIVE_RATE = "give the samples a second with rate= (--rate)"


@dataclass(frozen=True)
class Options:
    """What a file may leave open. `Recording.load` describes the fields."""

    rate: float | None = None
    decimal: str | None = None
    day_first: bool | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        if self.rate is not None:
            check_number("rate (--rate)", self.rate, least=1e-9, most=1e9)
        if self.decimal not in (None, ".", ","):
            raise InputError(f"decimal (--decimal) must be '.' or ',', not {self.decimal!r}.")


@dataclass
class Samples:
    """A recording on its way from a file. Each step of reading mends it in place."""

    place: str
    """The file, as messages name it."""
    names: list[str]
    units: list[str]
    values: Floats
    time: Floats | None = None
    """Seconds as the file has them, counted from `origin` if there is one."""
    origin: datetime | None = None
    doubtful_date: bool = False
    """Set if the day and the month of `origin` may be the other way round."""
    tick: float = 0.0
    """The seconds to which the times are rounded, if that is no decimal place of theirs."""
    unitless_time: bool = False
    lines: Indices | None = None
    """Where each row stands in the file."""
    simulated: bool = False
    """Set for a solver's output, in which nothing is lost."""
    notes: list[str] = field(default_factory=list)

    def error(self, message: str, row: int | np.integer | None = None) -> InputError:
        """Make an error that names the file and the row."""
        if row is None:
            return InputError(f"{self.place}: {message}")
        where = f"sample {row + 1}" if self.lines is None else f"row {self.lines[row]}"
        return InputError(f"{self.place}, {where}: {message}")

    def keep_rows(self, rows: Indices | slice) -> None:
        """Drop all other rows."""
        self.values = self.values[rows]
        self.time = None if self.time is None else self.time[rows]
        self.lines = None if self.lines is None else self.lines[rows]


def counted(number: SupportsInt, noun: str) -> str:
    """Give "1 row" or "2 rows"."""
    return f"{number} {noun}{'' if number == 1 else 's'}"
