"""What became of a stream's frames."""

from dataclasses import dataclass, fields

_SENTENCES = {
    "lost": "Frames that never came, or were dropped: {}.",
    "damaged": "Dropped what was cut off or corrupt: {}.",
    "repeated": "Dropped frames that came twice: {}.",
    "out_of_order": "Dropped frames that came late, or with a stray time: {}.",
    "unreadable": "Dropped frames that fit no configuration: {}.",
    "pmu_errors": "Frames in which a PMU marked its values as bad, which are taken as lost: {}.",
    "unsynchronized": "Frames with a clock that is not locked, whose phases may drift: {}.",
    "off_grid": "Frames whose times were moved onto the steps of the stream's rate: {}.",
    "reconnections": "Reconnections: {}.",
}


@dataclass
class Counts:
    """How many frames a stream has had, and what was wrong with them.

    Attributes
    ----------
    frames
        Data frames that were taken.
    lost
        Steps of time between those that have no frame.
    damaged
        Stretches of bytes that were cut off or failed their checksum.
    repeated, out_of_order, unreadable
        Whole frames that were dropped.
    pmu_errors, unsynchronized, off_grid
        Frames that were taken, but in which a PMU had an error, a clock was not locked, or the time
        was over a tenth of a period off its step.
    reconnections
        How often the stream came back after its connection was lost.

    Examples
    --------
    >>> Counts(frames=100, repeated=2).sentences()
    ['Dropped frames that came twice: 2.']
    """

    frames: int = 0
    lost: int = 0
    damaged: int = 0
    repeated: int = 0
    out_of_order: int = 0
    unreadable: int = 0
    pmu_errors: int = 0
    unsynchronized: int = 0
    off_grid: int = 0
    reconnections: int = 0

    def sentences(self) -> list[str]:
        """Say what was wrong, if anything was."""
        counts = {field.name: getattr(self, field.name) for field in fields(self)}
        return [text.format(counts[name]) for name, text in _SENTENCES.items() if counts[name]]
