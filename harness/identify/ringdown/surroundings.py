"""The ambient data before and after a ringdown, which tell of the same modes."""

import numpy as np
from scipy import linalg, ndimage, signal

from harness.arrays import Floats
from harness.identify.preprocessing.cleaning import Signals
from harness.identify.preprocessing.components import Series

_MOST_SAMPLES = 600
"""Decimated samples that are taken on either side, at most: a minute at the usual band."""
_FEWEST_SAMPLES = 100
"""Fewer than these tell little beyond their own initial state and drift."""
_DISTURBANCE = 50
"""So many before the ringdown are left out, as they hold what set it off."""
_EVENT_POWER = 20
"""Over the median of a component's power. Ambient swings of one mode reach about 15."""
_SMOOTHING = 20
"""The samples over which that power is averaged: 2 s, or a cycle of an inter-area mode."""


def surroundings(signals: Signals, window: slice, series: Series) -> list[Floats]:
    """Give the steady data on either side of some rows, as the components of their `series`."""
    factor = series.decimator.factor
    end = max(window.start - _DISTURBANCE * factor, 0)
    sides = (
        slice(max(end - _MOST_SAMPLES * factor, 0), end),
        slice(window.stop, window.stop + _MOST_SAMPLES * factor),
    )
    to_components = linalg.pinv(series.loadings / series.scales[:, None]) / series.scales
    stretches = []
    for side in map(signals.rows, sides):
        if not any(True for _ in side.stretches()):
            continue
        values = side.values[side.longest()]
        values = series.decimator((values - values[0]) @ to_components.T)
        if len(values) >= _FEWEST_SAMPLES and len(values := _steady(values)) >= _FEWEST_SAMPLES:
            stretches.append(signal.detrend(values, axis=0))
    return stretches


def _steady(values: Floats) -> Floats:
    """Give the longest part that holds no other event. Values that stand still have none."""
    changes = np.diff(values, axis=0)
    power = ndimage.uniform_filter1d((changes - np.median(changes, axis=0)) ** 2, _SMOOTHING, 0)
    quiet = (power < _EVENT_POWER * np.median(power, axis=0)).all(axis=1)
    edges = np.flatnonzero(np.diff(np.r_[0, quiet, 0])).reshape(-1, 2)
    first, last = max(edges, key=lambda run: run[1] - run[0], default=(0, 0))
    return values[first:last]
