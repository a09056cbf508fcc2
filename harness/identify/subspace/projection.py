"""Subspace identification: the part of the future that the past predicts is the state.

For a horizon of h samples of m channels, the past p(k) stacks y(k-h) ... y(k-1), and the future
f(k) stacks y(k) ... y(k+h-1). Their covariances are S_pp, S_fp and S_ff, with the Cholesky factors
S_pp = L_p L_p' and S_ff = L_f L_f'. The projection of the future on the past is S_fp S_pp^-1 p, and
its rank is the order. Both methods here decompose it, with a weight W on the future:

    W S_fp L_p'^-1 = U S V',    W = I (MOESP)  or  W = L_f^-1 (CVA).

The states and the extended observability matrix O = (C; C A; ...; C A^(h-1)) are then

    x(k) = J p(k),    J = V' L_p^-1,    O = S_fp J',

cut to the n largest singular values. These states are uncorrelated, and have unit variance. With
the weight of canonical variate analysis (CVA), the singular values are the canonical correlations
of the past and the future.

References
----------
Van Overschee and De Moor (1996): the projection, and the weights as variants of one method.
Larimore (1990): canonical variate analysis.
Shetty and Prabhu, section III.B, eq. 19 to 28: the same with inputs, which are absent here.
Their Z_P is the past, Y_f the future, and Z_1 the weight W.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import linalg

from harness.arrays import Complexes, Floats
from harness.identify.candidates import Model, Models, Poles
from harness.identify.preprocessing.components import trendless_windows

Weights = Literal["moesp", "cva"]

_RIDGE = 1e-13
"""Of the trace. It keeps the covariance of data without noise positive definite."""


@dataclass(frozen=True, eq=False)
class _Projection:
    singular_values: Floats
    states: Floats
    """J, with a row for every order up to h m."""
    observability: Floats
    """O, with a column for each of those."""


def _project(moments: Floats, weights: Weights, *, precise: bool = False) -> _Projection:
    """Decompose the projection of the future on the past, given the covariance of the two."""
    half = len(moments) // 2
    L_p = linalg.cholesky(moments[:half, :half], lower=True, check_finite=False)
    weighted = projection = _left_divided(L_p, moments[:half, half:]).T
    if weights == "cva":
        L_f = linalg.cholesky(moments[half:, half:], lower=True, check_finite=False)
        weighted = _left_divided(L_f, projection)
    if weights == "cva" and not precise:  # three times as quick, at half the digits
        squares, V = np.linalg.eigh(weighted.T @ weighted)
        singular_values, Vt = np.sqrt(squares[::-1].clip(min=0)), V.T[::-1]
    else:
        _, singular_values, Vt = np.linalg.svd(weighted)
    states = linalg.solve_triangular(L_p, Vt.T, lower=True, trans="T", check_finite=False).T
    return _Projection(singular_values, states, projection @ Vt.T)


def _left_divided(lower: Floats, right: Floats) -> Floats:
    return np.asarray(linalg.solve_triangular(lower, right, lower=True, check_finite=False))


def n4sid(values: Floats, weights: Weights) -> Poles:
    """Find a ringdown's poles from the shift in its observability matrix.

    O without its first block row is O without its last block row, times A. Least squares gives A,
    and its eigenvalues are the poles. Shetty and Prabhu regress the next state on the state
    instead, in eq. 29 and 30.

    Parameters
    ----------
    values
        y, (samples, channels).
    weights
        ``"moesp"`` or ``"cva"``, for W.

    Returns
    -------
    callable
        For an order n, it gives the discrete poles.
    """
    width = values.shape[1]
    # This horizon leaves at least as many windows as each has numbers, 2 h m.
    horizon = max(len(values) // (2 * width + 6), 3)
    rows = trendless_windows(values, 2 * horizon)
    moments = rows.T @ rows
    moments += _RIDGE * np.trace(moments) * np.eye(len(moments))
    observability = _project(moments, weights, precise=True).observability

    def poles(order: int) -> Complexes:
        scaled = observability[:, :order] / linalg.norm(observability[:, :order], axis=0)
        A = linalg.lstsq(scaled[:-width], scaled[width:])[0]
        return np.linalg.eigvals(A).astype(complex)

    return poles


def stochastic_subspace(moments: Floats, width: int) -> Models:
    """Find state-space models of ambient data by canonical variate analysis.

    The state is x(k) = J p(k), where the rows of J are the combinations of the past that best
    predict the future. Since x has the covariance I, the regressions of x(k+1) and y(k) on it are

        A = J E[p(k+1) p(k)'] J',    C = E[y(k) p(k)'] J',

    and C is the first block row of O. The model of order n is the upper left corner of the whole.

    Parameters
    ----------
    moments
        The covariance of the stacked past and future, (2 h m, 2 h m), oldest sample first.
    width
        The number of channels, m.

    Returns
    -------
    callable
        For an order n, it gives the model.

    References
    ----------
    Larimore (1990), and Van Overschee and De Moor (1996), chapter 3.
    """
    projection, half = _project(moments, "cva"), len(moments) // 2
    J = projection.states
    A = J @ moments[width : half + width, :half] @ J.T
    C = projection.observability[:width]

    def model(order: int) -> Model:
        n = min(order, len(A))
        return Model(A[:n, :n], C[:, :n], np.eye(n), C[:, :n] @ J[:n])

    return model


def canonical_order(moments: Floats, count: int) -> int:
    """Give the order that Akaike's criterion prefers, from the canonical correlations c.

    For N = `count` windows, it is the n that maximizes

        -N (sum over i = 1 ... n of log(1 - c_i^2)) - 2 n (2 h m - n),

    where n (2 h m - n) counts the parameters of a projection of rank n.
    """
    correlations = np.minimum(_project(moments, "cva").singular_values, 1 - 1e-12)
    orders = np.arange(len(correlations) + 1)
    gain = -count * np.r_[0, np.cumsum(np.log1p(-(correlations**2)))]
    return int(np.argmax(gain - 2 * orders * (len(moments) - orders)))
