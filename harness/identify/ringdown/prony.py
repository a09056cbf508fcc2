"""Prony's method, for several channels at once."""

import numpy as np
from scipy import linalg

from harness.arrays import Complexes, Floats
from harness.identify.candidates import Poles
from harness.identify.preprocessing.components import trendless_windows

_LONGEST_POLYNOMIAL = 120
"""In samples, which is 12 s at the usual rate. Finding the roots takes time as its cube."""
_ROUND_OFF = 1e-13
"""A singular value under this share of the largest is that of the arithmetic."""


def prony(values: Floats) -> Poles:
    """Find a ringdown's poles as roots of the polynomial that predicts it.

    A sum of n exponentials z_i^k satisfies the backward recursion

        y(k) + b_1 y(k+1) + ... + b_L y(k+L) = 0

    for any length L of n or more. Each k of each channel gives one equation, and together they are
    Y b = -h, with the y(k) in h. With Y = U S V', the solution of least norm at rank n is

        b = -sum over i = 1 ... n of v_i (u_i' h) / s_i.

    Among the roots of z^L + b_1 z^(L-1) + ... + b_L are the 1/z_i, which for decaying modes lie
    outside the unit circle. The other L - n lie inside, so the n outermost are kept. L is a third
    of the samples, far more than n, so that the surplus roots take up the noise.

    Parameters
    ----------
    values
        y, (samples, channels).

    Returns
    -------
    callable
        For an order n, it gives the discrete poles z_i.

    References
    ----------
    Hauer, Demeure and Scharf (1990): Prony's method on power systems, known through Al Hasnain,
    section 2.3.1.
    Kumaresan and Tufts (1982): the backward prediction, and the truncated decomposition.
    """
    L = min(len(values) // 3, _LONGEST_POLYNOMIAL)
    rows = np.vstack([trendless_windows(each[:, None], L + 1) for each in values.T])
    h, Y = rows[:, 0], rows[:, 1:]
    U, S, Vt = linalg.svd(Y, full_matrices=False)
    weights = -(U.T @ h) / np.maximum(S, _ROUND_OFF * S[0])

    def poles(order: int) -> Complexes:
        b = weights[:order] @ Vt[:order]
        roots = np.roots(np.r_[1, b]).astype(complex)
        radius = np.sort(np.abs(roots))[-min(order, len(roots))]
        outermost = np.abs(roots) >= radius * (1 - 1e-12)  # a conjugate pair stays together
        return np.asarray(1 / roots[outermost])

    return poles
