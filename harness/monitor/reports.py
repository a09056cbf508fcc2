"""What a tracker tells."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from harness.modal import Modes


class Alarm(NamedTuple):
    """A mode with too little damping, a forcing, or a swing that may yet prove to be either."""

    kind: Literal["damping", "forcing", "sustained"]
    frequency_hz: float
    raised: float
    cleared: float | None = None


@dataclass(frozen=True, eq=False)
class Report:
    """The state of the grid at one time."""

    time: float
    modes: Modes
    """The natural ones, with their standard errors."""
    identities: Sequence[int]
    """A mode keeps its number from report to report."""
    forced_hz: Sequence[float]
    """The forced lines, harmonics included."""
    alarms: Sequence[Alarm]
    """Those that stand."""
