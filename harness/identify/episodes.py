"""Every event in a record: when it begins, of what kind it is, and which rows tell of the modes."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy import ndimage

from harness.arrays import Floats
from harness.identify.growth import Growth, find_growth
from harness.identify.preprocessing.cleaning import Signals, column_groups
from harness.identify.preprocessing.decimation import Band, Decimator
from harness.identify.preprocessing.event_detection import LONGEST, Ringdown, released, swings

EventKind = Literal["transient", "step", "burst", "growth"]

MOST = 200
"""Of more events than this, the largest are kept."""

_LOUD = 40
"""A channel's power over its median. The ambient swings of one mode reach about 15 in an hour."""
_SHIFT = 3.5
"""A change of level counts this much less, as it is not averaged over a cycle: so it takes eight
standard deviations."""
_JUMP, _LONE_JUMP = 10, 300
"""An event begins during another if, within a second or two, the power of the loudest channel rises
by the first factor, or that of any by the second."""
_CALMEST, _SPREAD = 10, 30
"""The median power of random swings is at most 30 times their 10th percentile. Where it is more,
an event fills most of the record."""
_DEEPEST = 1e-6
"""The ambient power counts as at least this share of the largest. A simulation may have none."""
_FEWEST_CYCLES = 9
"""Of the band's highest frequency. No shorter record can be fitted."""
_SMOOTHING = 2.0
"""Seconds over which the power is averaged: about a cycle of an inter-area mode."""
_APART = 5.0
"""Onsets within so many seconds are one event, as a fault and its clearing are."""
_CALM = 20.0
"""After so many seconds at the ambient level, an event is over."""
_BURST = 10.0
"""A swing that keeps its size for so many seconds is no free decay."""
_GROWTH = 150.0
"""A growth is looked for so many seconds on either side of an onset."""


@dataclass(frozen=True)
class Episode:
    """An event, as rows of the signals."""

    onset: int
    rows: slice
    """Those to fit: the free response after it, or the linear part of a growth."""
    kind: EventKind
    size: float
    """Its amplitude over the ambient one."""
    channel: int
    """Where it stands out most."""
    calm: int
    """The row from which on it no longer stands out."""
    growth: Growth | None = None


@dataclass(frozen=True, eq=False)
class _Loudness:
    """For each block of `factor` rows, the largest of the channels' powers over their medians."""

    power: Floats
    channel: np.ndarray
    lone_jumps: np.ndarray
    """Where a channel has at once become loud, whatever the others do."""
    factor: int
    period: float

    def blocks(self, seconds: float) -> int:
        return max(round(seconds / self.period), 1)

    def during(self, rows: slice) -> slice:
        first = min(rows.start // self.factor, len(self.power) - 1)
        return slice(first, max(rows.stop // self.factor, first + 1))

    def peak(self, rows: slice) -> tuple[float, int]:
        """Give the largest amplitude in some rows, and its channel."""
        blocks = self.during(rows)
        top = blocks.start + int(self.power[blocks].argmax())
        return float(np.sqrt(self.power[top])), int(self.channel[top])


def find_episodes(signals: Signals, band: Band, largest: Ringdown | None) -> list[Episode]:
    """List the events in the order of time.

    `largest` is always among them: one that fills most of a short record has no calm to stand out
    from.
    """
    if signals.seconds() * band[1] < _FEWEST_CYCLES:
        return []
    loudness = _loudness(signals, band)
    onsets = _onsets(loudness)
    apart = round(_APART / signals.dt)
    if largest and not any(-apart < largest.rows.start - each < 2 * apart for each in onsets):
        onsets = sorted([*onsets, largest.rows.start])
    episodes = []
    for stretch in signals.stretches():
        inside = [each for each in onsets if stretch.start <= each < stretch.stop]
        growths = _growths(signals, band, loudness, stretch, inside)
        episodes += growths
        # From the last to the first, since only its analysis tells when an event really began.
        following = stretch.stop
        for onset in reversed(inside):
            if any(each.onset - apart <= onset < each.calm for each in growths):
                following = onset
            else:
                episodes.append(_episode(signals, band, loudness, stretch, onset, following))
                following = episodes[-1].onset
    if largest:
        episodes = [_as_found(each, largest, apart) for each in episodes]
    return sorted(episodes, key=lambda each: each.onset)


def _as_found(episode: Episode, largest: Ringdown, apart: int) -> Episode:
    """Let the largest ringdown begin at the same row, whichever way it was found."""
    start = largest.rows.start
    if episode.kind in ("burst", "growth") or not -apart < start - episode.onset < 2 * apart:
        return episode
    stop = largest.rows.stop
    if start + apart < episode.rows.stop < stop - apart // 2:  # the next event cuts it short
        stop = episode.rows.stop
    return replace(episode, rows=slice(start, stop))


def _loudness(signals: Signals, band: Band) -> _Loudness:
    factor = Decimator.factor_for(signals.dt, band)
    count, period = len(signals.time) // factor, factor * signals.dt
    power, channel, jumps = np.zeros(count), np.zeros(count, int), np.zeros(count, bool)
    length = max(round(_SMOOTHING / period), 1)
    for columns in column_groups(signals.values):
        values = signals.values[: count * factor, columns]
        blocks = values.reshape(count, factor, values.shape[1]).mean(axis=1)
        whole = ~np.isnan(blocks[:, 0])
        if not whole.any():
            break
        edges = np.flatnonzero(np.diff(np.r_[0, whole, 0]))
        stretches = list(map(slice, edges[::2], edges[1::2]))
        swinging = _trailing(np.nan_to_num(swings(blocks, period, stretches, band)) ** 2, length)
        # A channel that mostly stands still has no event each time its last digit changes.
        steps = np.abs(np.diff(values, axis=0))
        digit = np.min(steps, axis=0, where=steps > 0, initial=np.inf)
        ratios = np.maximum(
            _over_usual(swinging, whole, digit**2 / length, _CALMEST),
            _over_usual(_shifts(blocks, stretches, length) ** 2, whole, digit**2, 50) / _SHIFT,
        )
        earlier = _highest(ratios, length, length)
        jumps |= (ratios > np.maximum(_LONE_JUMP * earlier, _LOUD)).any(axis=1)
        louder = ratios.max(axis=1) > power
        power[louder] = ratios.max(axis=1)[louder]
        channel[louder] = columns.start + ratios.argmax(axis=1)[louder]
    return _Loudness(power, channel, jumps, factor, period)


def _trailing(values: Floats, length: int) -> Floats:
    """Give the mean of the latest values."""
    return np.asarray(
        ndimage.uniform_filter1d(values, length, axis=0, mode="nearest", origin=(length - 1) // 2)
    )


def _highest(values: Floats, length: int, ago: int) -> Floats:
    """Give the largest of `length` rows, of which the latest lies `ago` rows back."""
    recent = ndimage.maximum_filter1d(values, length, 0, mode="nearest", origin=(length - 1) // 2)
    return np.concatenate([np.zeros((ago, *values.shape[1:])), recent])[: len(values)]


def _shifts(blocks: Floats, stretches: list[slice], length: int) -> Floats:
    """Give how far the level has just moved, beyond its usual drift."""
    shifts = np.zeros_like(blocks)
    for rows in stretches:
        if rows.stop - rows.start > 3 * length:
            level = _trailing(blocks[rows], length)[length:]
            moved = level[length:] - level[:-length]
            shifts[rows.start + 2 * length : rows.stop] = moved - np.median(moved[::length], axis=0)
    return shifts


def _over_usual(power: Floats, whole: np.ndarray, least: Floats, calm: float) -> Floats:
    """Divide by the median, unless that is far above the percentile `calm`."""
    low, median = np.percentile(power[whole][:: max(len(power) // 2000, 1)], [calm, 50], axis=0)
    usual = np.maximum(np.minimum(median, _SPREAD * low), _DEEPEST * power.max(axis=0))
    return np.asarray(power / np.maximum(usual, least))


def _onsets(loudness: _Loudness) -> list[int]:
    """Give the rows where it gets loud after a calm, or much louder at once."""
    power = loudness.power
    after_calm = _highest(power, loudness.blocks(_CALM), 1) <= _LOUD
    earlier = _highest(power, loudness.blocks(_APART), loudness.blocks(_SMOOTHING))
    jumps = (power > _JUMP * earlier) | loudness.lone_jumps
    onsets: list[int] = []
    for block in np.flatnonzero((power > _LOUD) & (after_calm | jumps)).tolist():
        if not onsets or block - onsets[-1] > loudness.blocks(_APART):
            onsets.append(block)
    onsets.sort(key=lambda block: -power[block : block + loudness.blocks(_APART)].max())
    return sorted(loudness.factor * (block + 1) - 1 for block in onsets[:MOST])


def _growths(
    signals: Signals, band: Band, loudness: _Loudness, stretch: slice, onsets: list[int]
) -> list[Episode]:
    """Give the growths in a stretch."""
    span, blocks = round(_GROWTH / signals.dt), loudness.during(stretch)
    # A swing may grow so slowly that it never stands out. It is then near the loudest moment.
    loudest = (blocks.start + int(loudness.power[blocks].argmax())) * loudness.factor
    found: list[Episode] = []
    searched = calm = stretch.start
    for row in sorted([*onsets, loudest]):
        if row < calm or min(row + span // 2, stretch.stop) <= searched:
            continue
        searched = min(row + span, stretch.stop)
        rows = slice(max(calm, searched - 2 * span), searched)
        if growth := find_growth(signals, rows, band):
            calm = min(_calm_after(loudness, growth.rows.stop), stretch.stop)
            _, channel = loudness.peak(growth.rows)
            size = max(loudness.peak(slice(growth.rows.start, calm))[0], growth.gain)
            onset = growth.rows.start
            found.append(Episode(onset, growth.rows, "growth", size, channel, calm, growth))
    return found


def _calm_after(loudness: _Loudness, row: int) -> int:
    first, calm = row // loudness.factor, loudness.blocks(_CALM)
    loud = np.r_[0, np.flatnonzero(loudness.power[first:] > _LOUD), len(loudness.power) + calm]
    return row + loudness.factor * (int(loud[np.argmax(np.diff(loud) >= calm)]) + 1)


def _episode(
    signals: Signals, band: Band, loudness: _Loudness, stretch: slice, onset: int, following: int
) -> Episode:
    """Tell the kind of an event, and where its free response lies before the `following` one."""
    second = round(1 / signals.dt) or 1
    if following < stretch.stop:
        following -= second  # an onset is noticed a little late
    loud = slice(onset, min(following, _calm_after(loudness, onset)))
    size, channel = loudness.peak(loud)
    kind: EventKind
    if (stop := _burst_end(loudness, loud)) is not None:
        kind, start = "burst", stop if following - stop > _APART * second else onset
    else:
        start = released(signals, band, onset, slice(stretch.start, following))
        onset = min(onset, start)  # a step is noticed only once its level has lasted
        before = signals.values[
            max(stretch.start, onset - 6 * second) : max(stretch.start, onset - second // 2)
        ]
        after = signals.values[start : min(following, start + 10 * second)]
        kind = "step" if _stays(before[:, channel], after[:, channel]) else "transient"
    rows = slice(min(start, following - 1), min(start + int(LONGEST * second), following))
    return Episode(onset, rows, kind, size, channel, loud.stop)


def _burst_end(loudness: _Loudness, rows: slice) -> int | None:
    """Give the row at which a swing stops that has kept its size, as under a probe or a forcing."""
    power = loudness.power[loudness.during(rows)]
    large = np.flatnonzero(power > power.max() / 10)
    if len(large) < loudness.blocks(_BURST):
        return None
    early, _, late = np.array_split(held := power[large[0] : large[-1]], 3)
    if late.mean() < early.mean() / 2:  # a free decay to a tenth leaves a fifth
        return None
    return int(rows.start + loudness.factor * np.flatnonzero(power > np.median(held) / 2)[-1])


def _stays(before: Floats, after: Floats) -> bool:
    """Tell whether a channel settles at least half as far from its old level as it went."""
    if not len(before) or len(after) < 2:
        return False
    moved = after - np.median(before)
    return bool(abs(np.median(moved[len(moved) // 2 :])) > np.abs(moved).max() / 2)
