"""Showing that a cell of the complex plane holds no eigenvalue.

An iterative method can pass over an eigenvalue without a sign, and as a rule finds a repeated one
only once. So a search ends with this test, which assumes nothing of how well anything converges.

Arnoldi's method on an operator T, from a unit vector b, gives after m steps the unit vector

    p(T) b,    p(μ) = (μ - θ_1) ... (μ - θ_m) / (h_21 h_32 ... h_m+1,m)

where θ are the eigenvalues of its Hessenberg matrix h, the Ritz values. If T has an eigenvalue μ
with the unit left eigenvector w, then ``w p(T) b = p(μ) w b``, and so ``|w b| <= 1 / |p(μ)|``.
For a b that is drawn evenly from the sphere in n complex dimensions, ``|w b|² <= t`` has a chance
of at most n t. So if ``|p|² >= n / RISK`` all over the cell, an eigenvalue there would have shown
but for a chance of `RISK`. T need not be normal, and its eigenvalues need not be simple.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import linalg

from harness.arrays import Complexes
from harness.modal.cells import Cell

RISK = 1e-12
"""The chance that one test passes a cell that holds an eigenvalue."""

_MOST_STEPS = 60
"""Beyond these, two cells of half the size are cheaper."""
_STEPS_BETWEEN_LOOKS = 6
"""The bound takes the Ritz values, a dense eigenproblem, so it is not tried at every step."""


class Survey(NamedTuple):
    """What a test has seen."""

    is_empty: bool
    """The cell is shown to hold no eigenvalue."""
    estimates: Complexes
    """The Ritz values, as eigenvalues of the state matrix."""


def survey(operator: Callable[[Complexes], Complexes], cell: Cell, start: Complexes) -> Survey:
    """Try to show that a cell holds no eigenvalue.

    Parameters
    ----------
    operator
        The inverse of the state matrix less the cell's centre, with the eigenvalues that are known
        taken out.
    cell
        Where to look.
    start
        A fresh vector of independent complex Gaussian numbers, (n,).
    """
    n = len(start)
    basis = np.zeros((n, _MOST_STEPS + 1), complex, order="F")
    hessenberg = np.zeros((_MOST_STEPS + 1, _MOST_STEPS), complex)
    basis[:, 0] = start / linalg.norm(start)
    for m in range(1, _MOST_STEPS + 1):
        vector = operator(basis[:, m - 1])
        for _ in range(2):  # the second pass removes what round-off has left
            parts = coordinates(basis[:, :m], vector)
            vector = vector - basis[:, :m] @ parts
            hessenberg[:m, m - 1] += parts
        hessenberg[m, m - 1] = length = max(np.linalg.norm(vector), np.finfo(float).tiny)
        basis[:, m] = vector / length
        # If even the second pass took most of the vector, there is no new direction to go on in.
        is_exhausted = length <= np.linalg.norm(parts)
        if is_exhausted or m % _STEPS_BETWEEN_LOOKS == 0:
            ritz = linalg.eigvals(hessenberg[:m, :m])
            estimates = cell.centre + 1 / ritz[ritz != 0]
            growth = _least_log_product(ritz, cell) - np.log(hessenberg.diagonal(-1)[:m].real).sum()
            # 1 / p has no pole in a cell without a Ritz value, so it is largest on the edge.
            if 2 * growth >= np.log(n / RISK) and not cell.holds(estimates).any():
                return Survey(True, estimates)
        if is_exhausted:
            break
    return Survey(False, estimates)


def coordinates(basis: Complexes, vectors: Complexes) -> Complexes:
    """Give ``basis* vectors``, without a conjugate copy of the basis."""
    return (basis.T @ vectors.conj()).conj()


def _least_log_product(ritz: Complexes, cell: Cell) -> float:
    """Bound ``log |(μ - θ_1) ... (μ - θ_m)|`` from below, all along the edge of a cell.

    With ``μ = 1 / s`` and s the offset from the centre, each factor is ``|1 - θ s| / |s|``.
    """
    middles, slack = cell.edge()
    offsets = middles - cell.centre
    numerators = np.abs(1 - np.outer(ritz, offsets)) - np.outer(np.abs(ritz), slack)
    if numerators.min() <= 0:
        return -np.inf
    return float(np.log(numerators / (np.abs(offsets) + slack)).sum(axis=0).min())
