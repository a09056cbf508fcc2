"""Prony's method, for several channels at once.

J. F. Hauer, C. J. Demeure and L. L. Scharf, "Initial results in Prony analysis of power system
response signals" (1990).
"""

import numpy as np
from scipy import linalg

from harness.arrays import Complexes, Floats
from harness.identify.findings import Poles
from harness.identify.series import trendless_windows


def prony(values: Floats) -> Poles:
    """Predict every channel with one long polynomial, and keep its strongest roots.

    The polynomial is much longer than the order, so that its surplus roots take up the noise.
    """
    length = min(len(values) // 3, 60)
    rows = np.vstack([trendless_windows(each[:, None], length + 1) for each in values.T])
    coefficients = linalg.lstsq(rows[:, :-1], -rows[:, -1], cond=1e-11)[0]
    roots = np.roots(np.r_[1, coefficients[::-1]]).astype(complex)

    steps = np.arange(len(values))[:, None]
    basis = roots ** np.where(np.abs(roots) > 1, steps - len(values), steps)
    basis /= linalg.norm(basis, axis=0)
    amplitudes = linalg.lstsq(np.hstack([basis, steps**0, steps]), values)[0][: len(roots)]
    strongest = roots[np.argsort(-linalg.norm(amplitudes, axis=1))]

    def poles(order: int) -> Complexes:
        upper = strongest[:order][strongest[:order].imag >= 0]
        return np.r_[upper, upper[upper.imag > 0].conj()]

    return poles
