"""Noticing within seconds that the operating point has moved, or that a swing grows."""

from collections import deque

import numpy as np

from harness.arrays import Floats
from harness.damping.output.signals import Signals

BLOCK = 2.5
"""Seconds of frames that are summed up together: about a cycle of a slow mode."""

LEVEL_BLOCKS = 20
"""The first so many blocks tell the operating point, and how the blocks' means scatter."""
MOVED, MOVED_BLOCKS = 6.0, 8
"""A signal has moved if it is so many standard deviations to one side, for so many blocks."""
LEAST_MOVE = 0.02
"""In radians. Phases that move less do not change the modes, however quiet they are."""

FAST_GROWTH, FAST_BLOCKS, FAST_SIZE = 1.5, 4, 10.0
"""A swing grows fast if its energy rises by this factor over each of so many blocks, up to this
many times the usual. A fault raises it over one or two."""
LASTING_SIZE, LASTING_BLOCKS = 4.0, 12
"""A swing with this many times the usual energy, for so many blocks, must be on its way down."""
BASELINE_QUANTILE = 0.9
"""The usual energy is one that this share of the blocks stay under, so that ordinary peaks pass."""
_LEAST_WHOLE = 0.5
"""The share of a block's frames that must have come for it to tell a mean and an energy."""


class Watch:
    """Takes blocks of frames, and tells of `has_moved` and `grows` after each."""

    def __init__(self, signals: Signals, record: float) -> None:
        self._signals = signals
        self._energies: deque[Floats] = deque(maxlen=max(round(record / BLOCK), LASTING_BLOCKS))
        self._baseline: Floats | None = None
        self._blocks_since_baseline = 0
        self.forget_operating_point()

    def forget_operating_point(self) -> None:
        """Take the coming blocks as the operating point."""
        self._origin: Floats | None = None
        self._first: list[Floats] = []
        self._latest: deque[Floats] = deque(maxlen=MOVED_BLOCKS)

    def set_baseline(self, blocks: int | None = None) -> None:
        """Take the energy of the last blocks as the usual, unless the baseline is higher."""
        if self._energies:
            energies = list(self._energies)[-(blocks or len(self._energies)) :]
            baseline = np.quantile(energies, BASELINE_QUANTILE, axis=0)
            self._baseline = (
                baseline if self._baseline is None else np.maximum(baseline, self._baseline)
            )
        self._blocks_since_baseline = 0

    def take(self, frames: Floats) -> None:
        """Sum up a block. One that has lost most of its frames is passed over."""
        is_whole = np.isfinite(frames).all(axis=1)
        if is_whole.mean() < _LEAST_WHOLE:
            return
        is_phase = self._signals.is_phase
        signals = frames[is_whole] @ self._signals.matrix.T
        if self._origin is None:
            self._origin = signals[0].copy()
        signals -= self._origin
        signals[0, is_phase] = np.angle(np.exp(1j * signals[0, is_phase]))
        signals[:, is_phase] = np.unwrap(signals[:, is_phase], axis=0)
        means = np.where(self._signals.is_lone, 0, signals.mean(axis=0))
        (self._first if len(self._first) < LEVEL_BLOCKS else self._latest).append(means)

        trend = np.vander(np.flatnonzero(is_whole), 2)
        swings = signals - trend @ np.linalg.lstsq(trend, signals)[0]
        self._energies.append(swings.var(axis=0))
        self._blocks_since_baseline += 1

    @property
    def has_moved(self) -> bool:
        """Whether a signal has lastingly left its first level."""
        if len(self._latest) < MOVED_BLOCKS:
            return False
        least = np.maximum(MOVED * np.std(self._first, axis=0), LEAST_MOVE * self._signals.is_phase)
        moves = np.array(self._latest) - np.mean(self._first, axis=0)
        return bool(((moves > least).all(axis=0) | (moves < -least).all(axis=0)).any())

    @property
    def grows(self) -> bool:
        """Whether the swing is far above the usual, and not dying away."""
        if self._baseline is None or self._blocks_since_baseline < FAST_BLOCKS:
            return False
        energies = np.array(
            list(self._energies)[-min(self._blocks_since_baseline, LASTING_BLOCKS) :]
        )
        sizes = (energies / np.maximum(self._baseline, np.finfo(float).tiny)).max(axis=1)
        last = sizes[-FAST_BLOCKS:]
        if last[-1] > FAST_SIZE and (last[1:] > FAST_GROWTH * last[:-1]).all():
            return True
        if len(sizes) < LASTING_BLOCKS or sizes.min() < LASTING_SIZE:
            return False
        earlier, later = np.split(sizes, 2)
        return bool(np.median(later) > np.median(earlier) / FAST_GROWTH)
