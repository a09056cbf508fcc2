"""From rows as they arrive to stretches with a row for each step of time."""

import itertools
import math
import time
from collections.abc import Iterable, Iterator

import numpy as np

from harness.c37118.receiver import Block
from harness.recording.readers import limits
from harness.recording.readers.archives.series import MAX_FILLED_GAP

_EVERY = 0.25
"""Seconds between the stretches. A capture that is killed loses so much."""


def stretches(batches: Iterable[list[Block]], duration: float) -> Iterator[Block]:
    """Give the rows before `duration`, with NaN for lost frames. Over an hour's gap, time jumps."""
    reached = None
    for block in _gathered(batches, duration):
        rate = block.description.configuration.rate
        breaks = np.flatnonzero(np.diff(block.time) > MAX_FILLED_GAP) + 1
        for rows in np.split(np.arange(len(block.time)), breaks):
            part = block._replace(time=block.time[rows], values=block.values[rows])
            gap = 0.0 if reached is None else part.time[0] - reached
            lost = max(round(gap * rate) - 1, 0) if gap <= MAX_FILLED_GAP else 0
            yield from _filled(part, lost, duration)
            reached = part.time[-1]


def _gathered(batches: Iterable[list[Block]], duration: float) -> Iterator[Block]:
    held: list[Block] = []
    given = -math.inf
    try:
        for batch in batches:
            held += batch
            if held and _is_complete(held[-1], duration):
                break
            if held and time.monotonic() - given > _EVERY:
                ready, held, given = held, [], time.monotonic()
                yield from _joined(ready)
    except (Exception, KeyboardInterrupt):
        yield from _joined(held)  # what has come is not lost with the connection
        raise
    yield from _joined(held)


def _is_complete(block: Block, duration: float) -> bool:
    """Tell whether the next frame would lie at the end, or past it."""
    return bool(block.time[-1] + 1.001 / block.description.configuration.rate >= duration)


def _joined(blocks: list[Block]) -> Iterator[Block]:
    for _, group in itertools.groupby(blocks, key=lambda block: block.description):
        alike = list(group)
        times, values = np.hstack([b.time for b in alike]), np.vstack([b.values for b in alike])
        yield alike[-1]._replace(time=times, values=values)


def _filled(block: Block, lost_before: int, duration: float) -> Iterator[Block]:
    """Put each row at its step, in parts of bounded size."""
    rate, width = block.description.configuration.rate, block.values.shape[1]
    first = block.time[0] * rate - lost_before  # in periods
    steps = np.rint(block.time * rate - first).astype(int)
    count = int(min(steps[-1] + 1, np.ceil(duration * rate - first - 1e-3)))
    for start, stop in limits.cuts(count, max(limits.PIECE_CELLS // width, 1)):
        if start < stop:
            inside = (steps >= start) & (steps < stop)
            values = np.full((stop - start, width), np.nan)
            values[steps[inside] - start] = block.values[inside]
            times = (round(first, 6) + np.arange(start, stop)) / rate
            yield block._replace(time=times, values=values)
