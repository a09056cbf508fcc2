"""The eigensystem realization algorithm (ERA)."""

import numpy as np
from scipy import linalg

from harness.arrays import Complexes, Floats
from harness.identify.candidates import Poles
from harness.identify.preprocessing.components import trendless_windows

_ROUND_OFF = 1e-13
"""A singular value under this share of the largest is that of the arithmetic."""


def era(values: Floats) -> Poles:
    """Take the ringdown as an impulse response, and realize it from two Hankel matrices.

    The samples y(k) = C A^k x(0) play the part of the Markov parameters. Block (i, j) of the Hankel
    matrix H(k) is y(k + i + j), so H(0) is the observability matrix times the controllability
    matrix, and H(1) has A between the two. With H(0) = U S V', cut to the order n,

        A = S^(-1/2) U' H(1) V S^(-1/2),

    and the poles are the eigenvalues of A. The A of a lower order is the upper left corner of that
    of a higher one, so one decomposition serves all orders. The block rows span a third of the
    samples.

    Parameters
    ----------
    values
        y, (samples, channels).

    Returns
    -------
    callable
        For an order n, it gives the discrete poles.

    References
    ----------
    Juang and Pappa (1985), known through Al Hasnain, section 2.3.2 and eq. 2.4.
    """
    channels = values.shape[1]
    hankel = trendless_windows(values, len(values) // 3).T
    H0, H1 = hankel[:-channels], hankel[channels:]
    U, S, Vt = linalg.svd(H0, full_matrices=False)
    rank = int((S > _ROUND_OFF * S[0]).sum())
    A = (U.T @ H1 @ Vt.T)[:rank, :rank] / np.sqrt(np.outer(S[:rank], S[:rank]))

    def poles(order: int) -> Complexes:
        return np.linalg.eigvals(A[:order, :order]).astype(complex)

    return poles
