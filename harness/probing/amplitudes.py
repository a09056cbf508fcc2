"""The linear matrix inequality (LMI) that gives a multisine's amplitudes.

With x_r the squared amplitude of sinusoid r, the information matrix is affine in x:

    M(x) = M_0 + sum over r of  x_r M_r.

By the Schur complement, the variance ``g_i' inv(M) g_i`` is at most eta_i if and only if the matrix
below is positive semidefinite. So the amplitudes solve a semidefinite program:

    minimize    sum over r of  c_r x_r
    subject to  [[1, g_i' / sqrt(eta_i)], [g_i / sqrt(eta_i), M(x)]] >= 0  for each i,  x >= 0,

with a linear constraint for each limit. If that has no solution, the 1 becomes a variable, the
`excess`, which is minimized in its turn.

M has a row for each parameter of the model, but the inequality binds only along the few directions
``inv(M) g_i``. So it is solved in the span of those directions, which grows with each solution
until the bounds hold for the whole of M.

References
----------
Boersma and others (2021), section 3.1, eq. 16. M is their inv(P_rho), and c_r is
``c_1 + c_2 |G(w_r)|^2``, less a common factor.
"""

import contextlib
import math
import warnings
from typing import NamedTuple

import numpy as np
from scipy import linalg

from harness.arrays import Floats
from harness.probing.information import Information

_MOST_ROUNDS = 15
"""Of growing the subspace. It bounds the time; the waveform is scaled to the bound afterwards."""
_TOLERANCE = 1.005
"""The subspace is large enough once the true variances exceed its own by less than this factor."""


class Limits(NamedTuple):
    """On a probe's mean square, peak and each amplitude, and on the output's variance and peak."""

    power: float = math.inf
    peak: float = math.inf
    amplitude: float = math.inf
    output_power: float = math.inf
    swing: float = math.inf

    @property
    def squares(self) -> float:
        """The largest sum of squared amplitudes that may do."""
        return min(2 * self.power, self.peak**2)


def squared_amplitudes(
    information: Information,
    sinusoids: Floats,
    costs: Floats,
    bounds: Floats,
    limits: Limits,
    output_shares: Floats | None = None,
) -> Floats:
    """Solve the LMI. If the limits forbid the bounds, come as close to them as the limits allow.

    Parameters
    ----------
    information
        Gives M_0 and the gradients g_i.
    sinusoids
        The M_r: the information of each at an amplitude of 1, (sinusoids, parameters, parameters).
    costs
        The c_r, (sinusoids,).
    bounds
        The eta_i: the variances that are wanted, (modes,).
    limits
        On the probe.
    output_shares
        The part of the output's limit that each sinusoid takes at an amplitude of 1, (sinusoids,).

    Returns
    -------
    numpy.ndarray
        The squared amplitudes x, (sinusoids,).
    """
    gradients = information.gradients / np.sqrt(bounds)[:, None]

    def directions(squares: Floats) -> Floats:
        return np.asarray(
            linalg.solve(information.ambient + np.tensordot(squares, sinusoids, 1), gradients.T)
        )

    # The solver needs unknowns of about 1. So each x_r is counted in a unit that costs about as
    # much as the most efficient sinusoid would need, were it on its own.
    unprobed = directions(0 * costs)
    gains = np.einsum("im,rij,jm->rm", unprobed, sinusoids, unprobed) / costs[:, None]
    reference_cost = ((gradients.T * unprobed).sum(axis=0) ** 2 / gains.max(axis=0)).max()
    shares = np.zeros(len(costs)) if output_shares is None else output_shares
    unit = min(reference_cost, min(limits.amplitude**2, limits.squares) * costs.min()) / costs
    mix = information.ambient + np.tensordot(unit / len(unit), sinusoids, 1)
    scaling = linalg.cholesky(mix)
    found = [unprobed, directions(unit / len(unit))]
    squares = unit * np.isin(range(len(unit)), gains.argmax(axis=0))  # should the solver fail
    for _ in range(_MOST_ROUNDS):
        columns = scaling @ np.hstack(found)
        basis = linalg.solve_triangular(
            scaling, linalg.orth(columns / linalg.norm(columns, axis=0))
        )
        reduced = (
            basis.T @ information.ambient @ basis,
            basis.T @ sinusoids @ basis,
            gradients @ basis,
        )
        if (solved := _solve(*reduced, unit, limits, shares)) is None:
            break
        squares, excess = solved
        found.append(directions(squares))
        if (gradients.T * found[-1]).sum(axis=0).max() < _TOLERANCE * excess:
            break
    return np.asarray(squares)


def _solve(
    ambient: Floats,
    sinusoids: Floats,
    gradients: Floats,
    unit: Floats,
    limits: Limits,
    shares: Floats,
) -> tuple[Floats, float] | None:
    """Give the squared amplitudes in a subspace, and the largest variance over its bound."""
    import cvxpy as cp

    x, excess = cp.Variable(len(sinusoids), nonneg=True), cp.Variable((1, 1))
    added = (unit[:, None] * sinusoids.reshape(len(sinusoids), -1)).T @ x
    total = ambient + cp.reshape(added, ambient.shape, order="C")
    constraints = [cp.bmat([[excess, row[None]], [row[:, None], total]]) >> 0 for row in gradients]
    if math.isfinite(limits.squares):
        constraints.append(unit / limits.squares @ x <= 1)
    if math.isfinite(limits.amplitude):
        constraints.append(cp.multiply(unit / limits.amplitude**2, x) <= 1)
    if shares.any():
        constraints.append(unit * shares @ x <= 1)
    problems = [cp.Problem(cp.Minimize(cp.sum(x)), [*constraints, excess == 1])]
    if math.isfinite(min(limits)):
        problems.append(cp.Problem(cp.Minimize(excess[0, 0]), constraints))
    for problem in problems:
        with warnings.catch_warnings(), contextlib.suppress(cp.SolverError):
            warnings.simplefilter("ignore")  # the waveform is scaled exactly afterwards
            problem.solve(cp.CLARABEL)
        if problem.status in (cp.OPTIMAL, cp.OPTIMAL_INACCURATE):
            return unit * x.value.clip(min=0), float(excess.value[0, 0])
    return None
