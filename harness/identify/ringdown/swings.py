"""How large each mode is in a ringdown."""

import numpy as np
from scipy import linalg

from harness.arrays import Complexes, Floats
from harness.identify.preprocessing.components import Series

_MOST_CANCELLED = 30
"""A pole keeps at least one part in so many of its own energy, however its neighbours cancel it."""


def swings(series: Series, amplitudes: Complexes, s: Complexes) -> tuple[Complexes, Floats]:
    """Give the amplitudes in the channels, and the energies, of the poles s in 1/s.

    `amplitudes` are those in the components, (components, poles).
    """
    values = max(series.stretches, key=len)
    waves = np.exp(np.outer(series.period * np.arange(len(values)), s))
    weighted = series.weights[:, None] * amplitudes
    own = linalg.norm(weighted, axis=0) ** 2 * linalg.norm(waves, axis=0) ** 2 / 2
    # Close poles can have large amplitudes that cancel. What counts is what the data hold of each.
    held = (weighted * ((values * series.weights).T @ waves)).real.sum(axis=0)
    return series.unfiltered(amplitudes, s), np.abs(held).clip(own / _MOST_CANCELLED, own)
