"""A tracker on the pieces of a stream, whose channels and rate may change."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from harness import names
from harness.identify.preprocessing.cleaning import measured
from harness.monitor import Report, Tracker
from harness.recording import Recording


def reports(
    pieces: Iterable[Recording],
    channels: names.Patterns | None,
    inputs: names.Patterns,
    options: dict[str, Any],
    on_note: Callable[[str], None],
) -> Iterator[Report]:
    """Yield each report as it is made. Begin anew if a channel goes, or the rate changes."""
    made: list[Report] = []
    tracker: Tracker | None = None
    for piece in pieces:
        period = 1 / piece.provenance["rate"]
        if tracker and (period != tracker.period or set(tracker.measures) - set(piece.channels)):
            on_note(f"Tracking begins anew at {piece.time[0]:g} s, with other channels or rates.")
            tracker = None
        if tracker is None:
            probes = names.select(inputs, piece.channels, "channel")
            outputs = [name for name in measured(piece, channels, []) if name not in probes]
            units = piece.select(outputs).units
            tracker = Tracker(
                outputs, period, inputs=probes, units=units, on_report=made.append, **options
            )
        frames = piece.select(tracker.measures).values
        for time, frame in zip(piece.time.tolist(), frames, strict=True):
            tracker.step(time, frame)
            yield from made
            made.clear()
