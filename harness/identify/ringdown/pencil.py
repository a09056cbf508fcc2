"""The matrix pencil method, for several channels at once."""

import numpy as np
from scipy import linalg

from harness.arrays import Complexes, Floats, triangular_factor
from harness.identify.candidates import Poles
from harness.identify.preprocessing.components import trendless_windows

_ABOVE_NOISE = 2.5
"""Most singular values are those of the noise, so their median is its level. The largest of white
noise is about twice that."""
_ROUND_OFF = 1e-7
"""Of the largest singular value. Data without noise have only the errors of their solver there."""


def pencil(values: Floats) -> Poles:
    """Find a ringdown's poles as the eigenvalues of a matrix pencil.

    Each row of the Hankel matrix Y holds L successive samples of one channel, and so is a sum of
    the vectors (1, z_i, ..., z_i^(L-1)). With Y = U S V', the first n columns of V span those
    vectors. Let V1 be these columns without their last row, and V2 without their first. A shift by
    one row multiplies each vector by its z_i, so the pencil V2 - z V1 loses rank at the poles:

        z_i = eigenvalues of pinv(V1) V2.

    The pencil parameter L is a third of the samples.

    Parameters
    ----------
    values
        (samples, channels).

    Returns
    -------
    callable
        For an order n, it gives the discrete poles z_i.

    References
    ----------
    Hua and Sarkar (1990), known through Al Hasnain, section 2.3.3.
    """
    V = _decomposed(values)[1].T

    def poles(order: int) -> Complexes:
        V1, V2 = V[:-1, :order], V[1:, :order]
        return np.linalg.eigvals(linalg.lstsq(V1, V2)[0]).astype(complex)

    return poles


def rank(values: Floats) -> int:
    """Count the singular values that stand clear of the noise, and of round-off."""
    S = _decomposed(values)[0]
    return int((S > max(_ABOVE_NOISE * np.median(S), _ROUND_OFF * S[0])).sum())


def _decomposed(values: Floats) -> tuple[Floats, Floats]:
    """Give S and V' of Y. Its triangular factor has the same, and is far smaller."""
    rows = np.vstack([trendless_windows(each[:, None], len(values) // 3) for each in values.T])
    _, S, Vt = linalg.svd(triangular_factor(rows))
    return S, Vt
