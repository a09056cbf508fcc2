"""Fitting ``A(q) y = B(q) u + C(q) e`` by the prediction-error method.

The polynomials are in the delay q^-1. The parameters theta minimize the sum of the squares of

    e(k) = (A(q) y(k) - B(q) u(k) - d(k)) / C(q),

where d is an offset, a ramp, and a free value at each of the first samples, which stands for the
initial state. So theta holds the coefficients of A, of each B and of C, and then those of d.

The one-step prediction is y - e. Its gradient by theta is

    psi(k) = [-y(k-1) ... -y(k-na),  u(k-nk) ... u(k-nk-nb+1),  e(k-1) ... e(k-nc), ...] / C(q),

and the covariance of theta is P = var(e) (sum of psi psi')^-1. Two linear regressions give a first
theta, and Levenberg and Marquardt's method improves it.

References
----------
Ljung (1999), chapters 7, 9 and 10: the method, its covariance and its computation.
Boersma and others (2021), eq. 4: the same criterion, with G = B/A, H = C/A and epsilon = e.
Hannan and Rissanen (1982): the first theta.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import linalg, signal

from harness.arrays import Floats, triangular_factor
from harness.identify.validation.residuals import ljung_box

_MAX_ORDER = 24
"""Of the search: room for twelve modes."""
_PROBED_ORDERS = (2, 4, 6, 8, 12, 16, 20, _MAX_ORDER)
"""With a probe a fit has more coefficients and takes longer, so the search takes larger steps."""
_ALWAYS_TRIED = 16
"""With a probe, the search never stops under this order. A narrow probe's misfit is too narrow for
a test of whiteness, and the criterion can stall for several orders before it falls again."""
_MAX_ROOT_OF_C = 0.995
"""The roots of C stay inside it, so that the predictor is stable."""
_SAMPLES_PER_PARAMETER = 10
"""The search tries no order that leaves fewer: the covariance is only right for many samples."""
_WHITE_ENOUGH = 1e-3
"""The search goes on while Ljung and Box's p-value for the best fit is under this."""
_AKAIKE_PENALTY, _PENALTY_SAMPLES = 2, 165
"""For N samples a parameter costs log(N / 165), but at least Akaike's 2. The two meet at 1,200
samples, which are two minutes at the usual rate."""
_LONG_AUTOREGRESSION = 40
"""The lags from which the first innovations come: 4 s at the usual rate."""
_LEAST_DAMPING, _MOST_DAMPING = 1e-14, 100
"""The range of Marquardt's parameter, on normal equations with a unit diagonal. At the least a step
is that of Gauss and Newton, and at the most it is too short to matter."""
_DAMPING_FALL, _DAMPING_RISE = 25, 50
"""The factors on it after a step that gains, and after one that does not. They are large because
the curvatures of a high order span many decades."""
_CONVERGED = 0.05
"""A gain in the sum of squares, over var(e). A step of one standard error gains 1."""


class Orders(NamedTuple):
    """The numbers of coefficients in A, in each B and in C, and the delay of B in samples."""

    na: int
    nb: int
    nc: int
    nk: int = 0

    @property
    def memory(self) -> int:
        """The number of first samples that depend on the time before the record."""
        return max(self.na, self.nb + self.nk - 1, self.nc)

    def split(self, theta: Floats, inputs: int) -> tuple[Floats, Floats, Floats, Floats]:
        """Give A, a row of B for each input, C, and the coefficients of d."""
        a, b, c, rest = np.split(theta, np.cumsum([self.na, self.nb * inputs, self.nc]))
        delay = np.zeros((inputs, self.nk))
        return np.r_[1, a], np.hstack([delay, b.reshape(inputs, self.nb)]), np.r_[1, c], rest

    def regressors(self, y: Floats, u: Floats, e: Floats) -> Floats:
        """Give what the coefficients multiply in the prediction of y. All is zero before time 0."""
        inputs = (delayed(each, self.nk, self.nb) for each in u.T)
        return np.hstack([-delayed(y, 1, self.na), *inputs, delayed(e, 1, self.nc)])


@dataclass(frozen=True, eq=False)
class Fit:
    """Parameters, and their prediction errors on some data."""

    orders: Orders
    theta: Floats
    y: Floats
    """The output, (samples,)."""
    u: Floats
    """The inputs, (samples, inputs)."""
    errors: Floats
    """e, (samples,)."""

    @classmethod
    def at(cls, orders: Orders, theta: Floats, y: Floats, u: Floats) -> "Fit":
        """Work out the prediction errors, after making the predictor stable."""
        A, B, C, rest = orders.split(theta, u.shape[1])
        roots = np.roots(C)
        if (np.abs(roots) > _MAX_ROOT_OF_C).any():
            # Mirroring a root in the unit circle keeps the shape of the noise's spectrum.
            size = np.abs(roots).clip(min=1e-300)
            C = np.poly(roots / size * np.minimum(np.minimum(size, 1 / size), _MAX_ROOT_OF_C)).real
            theta = np.r_[theta[: -len(rest) - orders.nc], C[1:], rest]
        driven = sum(np.convolve(b, each)[: len(y)] for b, each in zip(B, u.T, strict=True))
        left = np.convolve(A, y)[: len(y)] - driven - _trend(len(y)) @ rest[:2]
        left[: orders.memory] -= rest[2:]
        return cls(orders, theta, y, u, signal.lfilter([1.0], C, left))

    @property
    def variance(self) -> float:
        """The variance of the innovations e."""
        return float(self.errors @ self.errors / (len(self.y) - len(self.theta)))

    def nearest(self, eigenvalue: complex, period: float) -> complex:
        """Give the pole that is nearest to an eigenvalue, both in 1/s."""
        poles = np.log(np.roots(np.r_[1, self.theta[: self.orders.na]]) + 1e-300j) / period
        return complex(poles[np.abs(poles - eigenvalue).argmin()])

    def gradient(self) -> Floats:
        """Give psi: the derivative of each prediction (row) by each parameter (column)."""
        C = self.orders.split(self.theta, self.u.shape[1])[2]
        count, starts = len(self.y), self.orders.memory
        # Filtering and delaying commute, so each signal is filtered once.
        signals = [self.y, self.errors, *_trend(count).T, np.eye(1, count)[0], *self.u.T]
        y, e, offset, ramp, impulse, *u = signal.lfilter([1.0], C, signals)
        na, nb, nc, nk = self.orders
        groups = [(-y, 1, na), *((each, nk, nb) for each in u), (e, 1, nc)]
        groups += [(offset, 0, 1), (ramp, 0, 1), (impulse, 0, starts)]
        return np.vstack([delayed(*group).T for group in groups]).T  # by rows, copying is quick

    def information_root(self) -> Floats:
        """Give R, upper triangular, for which R'R is the information on A, B and C."""
        count = len(self.theta) - 2 - self.orders.memory
        gradient = np.roll(self.gradient(), -count, axis=1)  # d is projected out first
        root = triangular_factor(gradient)[-count:, -count:]
        return np.asarray(root / np.sqrt(self.variance))

    def criterion(self) -> float:
        """Give the information criterion N log(sum of e^2) + penalty * parameters.

        The penalty is Akaike's, and rises slowly for long records. The Bayesian one, log(N), picks
        orders so low that they bias the damping.
        """
        penalty = max(_AKAIKE_PENALTY, np.log(len(self.y) / _PENALTY_SAMPLES))
        return float(
            len(self.y) * np.log(self.errors @ self.errors + 1e-300) + penalty * len(self.theta)
        )


def delayed(x: Floats, first: int, count: int) -> Floats:
    """Give columns with x delayed by `first` samples, by one more, and so on."""
    padded = np.r_[np.zeros(first + count), x]
    return sliding_window_view(padded, count)[1 : len(x) + 1, ::-1]


def fit(y: Floats, u: Floats, orders: Orders) -> Fit:
    """Fit at given orders."""
    return _levenberg_marquardt(_hannan_rissanen(y, u, orders, _innovations(y, u)))


def fits(y: Floats, u: Floats) -> Iterator[Fit]:
    """Fit at rising orders, until higher ones gain nothing on a fit whose errors are white."""
    probed = u.shape[1] > 0
    polynomials = 3 + u.shape[1]  # A, C, the initial state, and a B for each input
    most = len(y) // (_SAMPLES_PER_PARAMETER * polynomials)
    innovations, best, no_gains = _innovations(y, u), None, 0
    for n in _PROBED_ORDERS if probed else range(2, _MAX_ORDER + 1, 2):
        if n > most:
            return
        found = _levenberg_marquardt(
            _hannan_rissanen(y, u, orders := Orders(n, n + 1, n), innovations)
        )
        if best and linalg.norm(found.errors) > linalg.norm(best.errors):
            # This order contains the smaller model, so the fit stopped at a local minimum.
            found = _levenberg_marquardt(_padded(best, orders))
        yield found
        if best and best.criterion() < found.criterion():
            no_gains += 1
        else:
            best, no_gains = found, 0
        enough = (no_gains >= 1 and n >= _ALWAYS_TRIED) if probed else no_gains >= 2
        if enough and ljung_box(best.errors[:, None]) > _WHITE_ENOUGH:
            return


def _trend(count: int) -> Floats:
    """Give the regressors of an offset and a ramp."""
    return np.column_stack([np.ones(count), np.linspace(-1, 1, count)])


def _solve(regressors: Floats, target: Floats) -> Floats:
    return np.asarray(linalg.lstsq(regressors, target, cond=1e-13, lapack_driver="gelsy")[0])


def _innovations(y: Floats, u: Floats) -> Floats:
    """Estimate the innovations by a long autoregression."""
    n = min(_LONG_AUTOREGRESSION, len(y) // (4 * (2 + u.shape[1])))
    long = Orders(n, n + 1, 0)
    regressors = np.hstack([long.regressors(y, u, y), _trend(len(y))])[n:]
    return np.concatenate([np.zeros(n), y[n:] - regressors @ _solve(regressors, y[n:])])


def _hannan_rissanen(y: Floats, u: Floats, orders: Orders, innovations: Floats) -> Fit:
    """Give a first fit: with estimates of the innovations, the model is a linear regression."""
    regressors, n = np.hstack([orders.regressors(y, u, innovations), _trend(len(y))]), orders.memory
    target = y - innovations
    theta = _solve(regressors[n:], target[n:])
    return Fit.at(orders, np.r_[theta, target[:n] - regressors[:n] @ theta], y, u)


def _padded(small: Fit, orders: Orders) -> Fit:
    """Give the same model at higher orders, with zeros for the new coefficients."""
    A, B, C, rest = small.orders.split(small.theta, small.u.shape[1])
    parts = [A[1:], *B, C[1:], rest]
    theta = np.concatenate([np.r_[part, np.zeros(orders.na - small.orders.na)] for part in parts])
    return Fit.at(orders, theta, small.y, small.u)


def _levenberg_marquardt(found: Fit, steps: int = 25) -> Fit:
    """Take steps (psi' psi + damping I)^-1 psi' e, with the columns of psi scaled alike."""
    damping = _LEAST_DAMPING
    for _ in range(steps):
        gradient = found.gradient()
        normal = gradient.T @ gradient
        scale = np.sqrt(normal.diagonal()).clip(min=1e-150)
        curvature, V = np.linalg.eigh(normal / np.outer(scale, scale))
        cost, along = found.errors @ found.errors, V.T @ (gradient.T @ found.errors / scale)
        while damping < _MOST_DAMPING:
            step = V @ (along / (curvature.clip(min=0) + damping)) / scale
            trial = Fit.at(found.orders, found.theta + step, found.y, found.u)
            if trial.errors @ trial.errors < cost:
                found, damping = trial, max(damping / _DAMPING_FALL, _LEAST_DAMPING)
                break
            damping = max(damping * _DAMPING_RISE, curvature[0])
        if cost - found.errors @ found.errors < _CONVERGED * found.variance:
            break
    return found
