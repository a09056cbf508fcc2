"""Regularized robust recursive least squares (R3LS), here for several channels.

The model is ARMAX. With m outputs y, inputs u, prediction errors e, and sums over the lags i from
1 to the order n,

    y(k) = sum A_i y(k-i) + B_0 u(k) + sum B_i u(k-i) + sum C_i e(k-i) + e(k)
         = Theta' phi(k) + e(k).

The regressor phi(k) holds the past errors, the inputs and the past outputs. The errors are not
measured, so those of the latest estimate stand in for them; that is extended least squares. At
sample K, the coefficients Theta minimize

    J = sum over k of  lambda^(K-k) w(k) |y(k) - Theta' phi(k)|^2  +  r^2 |Theta|^2,

and so solve the normal equations

    (S_pp + r^2 I) Theta = S_py,    S = sum over k of  lambda^(K-k) w(k) [phi; y] [phi; y]'.

The ridge r makes the fit regularized. The weight w(k), which is under 1 for an outlier, makes it
robust. The forgetting factor lambda makes it track, and S is updated recursively. `Memory` does the
last three, and keeps S as a triangular factor. The modes are the eigenvalues of the companion
matrix of the A_i.

| symbol | in `R3LS` |
| --- | --- |
| [phi(k); y(k)] | one of `rows` |
| S | `moments` |
| Theta | `_coefficients`, from `_solved` |
| r | `_RIDGE` |
| n | `_order`, which is at most `_lags` |

References
----------
Zhou, Trudnowski, Pierre and Mittelstadt (2008), known through Al Hasnain, section 2.3.5.
That section describes the method in words. The equations above are this project's form of it: the
normal equations are solved for each report, and the order is chosen from the data.
"""

import numpy as np
from numpy.typing import NDArray
from scipy import linalg

from harness.arrays import Floats
from harness.identify.preprocessing.components import windows
from harness.monitor.memory import Memory

_RIDGE = 0.01
"""The regularization: each coefficient is pulled to zero as by a row of this size."""
_MAX_RADIUS = 0.98
"""Of the predictor's poles, so that an error dies out in some 50 samples. The zeros of clean,
filtered data lie near the unit circle, and a tighter limit would distort them."""
_MOST_STATES = 24
"""The lags times the outputs, which is the most poles that a model has: twelve modes."""
_FEWEST_LAGS, _MOST_LAGS = 3, 12
"""Many channels still get one lag more than the two that a mode takes. A single channel gets no
more than about a cycle of a swing."""


class R3LS:
    """The estimator, for so many outputs and inputs.

    The errors have as many lags as the outputs, which is what noise on the measurements makes of
    an autoregression. With fewer, the A_i stand in for the missing C_i, and that biases the modes.
    The order n is chosen by Akaike's criterion, since a model with too many lags has poles and
    zeros that cancel, and wander among the modes.

    Attributes
    ----------
    samples_per_row
        The consecutive samples that make one row.
    size
        The length of a row.
    """

    def __init__(self, outputs: int, inputs: int) -> None:
        self._outputs, self._inputs = outputs, inputs
        self._order = self._lags = min(max(_MOST_STATES // outputs, _FEWEST_LAGS), _MOST_LAGS)
        self.samples_per_row = self._lags + 1
        self._errors = np.zeros(self._lags * outputs)
        self.size = len(self._errors) + self.samples_per_row * (outputs + inputs)
        self._coefficients: Floats = np.zeros((self.size - outputs, outputs))

    def rows(self, samples: Floats) -> Floats:
        """Give [phi; y] for each sample with enough before it. A sample has its inputs last."""
        m = self._outputs
        y, u = (windows(each, self.samples_per_row) for each in np.hsplit(samples, [m]))
        rows = np.hstack([np.zeros((len(y), len(self._errors))), u, y])
        if not self._coefficients.any():
            return rows
        for row in rows:
            row[: len(self._errors)] = self._errors
            error = np.nan_to_num(row[-m:] - row[:-m] @ self._coefficients)
            self._errors = np.concatenate([self._errors[m:], error])
        return rows

    def update(self, memory: Memory) -> None:
        """Choose the order, and take its coefficients for the errors to come."""
        moments, orders = memory.factor.T @ memory.factor, range(2, self._lags + 1)
        self._order = min(orders, key=lambda order: self._akaike(moments, order, memory.count))
        self._coefficients = self._solved(moments, self._order)
        # The predictor must be stable. Dividing each C_i by r^i divides all its poles by r.
        C = self._coefficients[: len(self._errors)]
        radius = np.abs(np.linalg.eigvals(self._companion(-C))).max()
        lags = np.repeat(np.arange(self._lags, 0, -1), self._outputs)
        C /= max(radius / _MAX_RADIUS, 1) ** lags[:, None]

    def model(self, factor: Floats) -> tuple[Floats, Floats]:
        """Give A and C of the autoregressive part."""
        A = self._companion(self._solved(factor.T @ factor, self._order))
        return A, np.eye(len(A))[-self._outputs :]

    def _companion(self, coefficients: Floats) -> Floats:
        """Give the state matrix of a recursion with these coefficients, the oldest lag first."""
        size = self._order * self._outputs
        return np.vstack([np.eye(size)[self._outputs :], coefficients[-size:].T])

    def _regressors(self, order: int) -> NDArray[np.intp]:
        """Give the places in a row of what a model of this order uses."""
        lags = np.arange(self._lags, 0, -1)
        of_outputs = np.repeat(lags, self._outputs)
        of_inputs = np.repeat(np.r_[lags, 0], self._inputs)
        return np.flatnonzero(np.r_[of_outputs, of_inputs, of_outputs] <= order)

    def _solved(self, moments: Floats, order: int) -> Floats:
        """Give the coefficients from the rows' second moments. Those past the order are zero."""
        used, coefficients = self._regressors(order), np.zeros_like(self._coefficients)
        normal = moments[np.ix_(used, used)] + _RIDGE**2 * np.eye(len(used))
        products = moments[used, -self._outputs :]
        coefficients[used] = linalg.cho_solve(linalg.cho_factor(normal), products)
        return coefficients

    def _akaike(self, moments: Floats, order: int, count: float) -> float:
        """Give Akaike's criterion of an order n, for N rows.

        With p(n) regressors for each of the m outputs, it is ``N ln det(sum e e') + 2 m p(n)``.
        """
        to_errors = np.vstack([-self._solved(moments, order), np.eye(self._outputs)])
        _, log_variance = np.linalg.slogdet(to_errors.T @ moments @ to_errors)
        return float(count * log_variance + 2 * self._outputs * len(self._regressors(order)))
