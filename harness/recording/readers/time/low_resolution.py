"""Times that are written too coarsely to tell each row from the next."""

import numpy as np

from harness.arrays import Floats, Indices
from harness.recording.readers.samples import GIVE_RATE, Samples, counted
from harness.recording.readers.time import grid


def spread(samples: Samples, time: Floats) -> Floats | None:
    """Give each row a time of its own, or None if coarse writing is not why they are uneven."""
    ticks, firsts, counts = np.unique(time, return_index=True, return_counts=True)
    tick = samples.tick or grid.resolution(time)
    if tick == 1 and not (np.diff(ticks) % 60).any():
        tick = 60.0
    repeats = np.flatnonzero(np.diff(time) == 0)
    values = samples.values
    if np.ptp(np.diff(time)) < tick / 2 or (len(repeats) and _written_twice(samples, repeats)):
        return None
    crowded = len(ticks) > 1 and np.mean(counts > 1) > 0.5 and len(repeats) > 2
    each = int(np.quantile(counts[1:-1] if len(counts) > 2 else counts, 0.75, method="higher"))
    if crowded and (np.median(np.diff(ticks)) > 1.5 * tick or _takes_turns(values, each, tick)):
        raise samples.error(
            f"each time has about {each} rows, as if several devices took turns. "
            "Give each channel a column of its own, or each device a file in one folder.",
            int(repeats[0]) + 1,
        )
    candidates = grid.REPORTING_RATES if len(time) >= grid.TELLING_ROWS else ()
    for rate in candidates:
        even = np.arange(len(time)) / rate
        if 0.3 < rate * tick != 1 and np.ptp(time - even) < tick - 1e-3 / rate:
            if rate * tick > 1 and np.ptp(counts[1:-1] if len(counts) > 2 else 1) > 1:
                continue
            if len(counts) > 2 or rate * tick == each:
                samples.notes.append(f"Spread times written to {tick:g} s to {rate} a second.")
                return even + round(float((time - even).max()) * rate) / rate
    return _by_count(samples, ticks, firsts, counts, each, tick) if crowded else None


def _written_twice(samples: Samples, repeats: Indices) -> bool:
    """Tell copies of rows, or a solver's events, across which at least its states stay the same."""
    before, after = samples.values[repeats], samples.values[repeats + 1]
    same = ((before == after) | np.isnan(before)).all(axis=0)
    moves = np.fmax.reduce(before) > np.fmin.reduce(before)
    return bool(same.all() or (not samples.origin and (same & moves).any()))


def _takes_turns(values: Floats, each: int, tick: float) -> bool:
    """Tell whether most channels are closer to their value a whole tick ago than a row ago."""
    if tick >= 1 and each >= 10:  # an oscillation may have that period
        return False
    head = values[:2000]
    near, far = (np.nansum(np.abs(head[k:] - head[:-k]), axis=0) for k in (1, each))
    return bool(np.sum(far < 0.3 * near) > np.sum(far > near))


def _by_count(
    samples: Samples, ticks: Floats, firsts: Indices, counts: Indices, each: int, tick: float
) -> Floats:
    """Spread the rows of full ticks. In others, nothing tells which frames are missing."""
    full = counts == each
    full[[0, -1]] = True
    if len(ticks) < 3 or counts.max() > each or full.mean() < 0.7:
        raise samples.error(
            f"the times are written to {tick:g} s, with {counts.min()} to {counts.max()} rows "
            f"each, which does not settle the rate. If no row is missing, {GIVE_RATE}."
        )
    within = np.arange(counts.sum()) - np.repeat(firsts, counts)
    within[: counts[0]] += each - counts[0]
    rows = np.flatnonzero(np.repeat(full, counts))
    samples.notes.append(f"Spread times written to {tick:g} s to {each / tick:g} a second.")
    if dropped := len(within) - len(rows):
        samples.notes.append(f"Left out {counted(dropped, 'row')} of times that lack some frames.")
        samples.keep_rows(rows)
    time: Floats = np.repeat(ticks, counts) + within * tick / each
    return time[rows]
