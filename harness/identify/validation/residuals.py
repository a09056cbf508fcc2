"""Autoregressive models of residuals, and the test of their whiteness."""

from dataclasses import dataclass

import numpy as np
from scipy import signal, special

from harness.arrays import Floats

WHITE = 0.01
"""The p-value of Ljung and Box's test under which residuals count as not white."""

_FLOOR = 1e-3
"""White noise of this share is assumed, so that a smooth residual does not look predictable."""


@dataclass(frozen=True, eq=False)
class Colour:
    """Stationary noise x, for which ``polynomial(q) x`` is white with unit variance."""

    polynomial: Floats
    opening: Floats
    """Whitens the first samples, which have too short a past for the polynomial."""

    @classmethod
    def fit(cls, x: Floats, most: int) -> "Colour":
        """Fit by Burg's method, at the order that the Bayesian information criterion prefers."""
        floor = _FLOOR * (x @ x) + 1e-300
        forward, backward = x[1:], x[:-1]
        polynomials, variances = [np.ones(1)], [(x @ x + floor) / len(x)]
        for _ in range(most):
            reflection = (
                -2 * (forward @ backward) / (forward @ forward + backward @ backward + floor)
            )
            forward, backward = forward + reflection * backward, backward + reflection * forward
            forward, backward = forward[1:], backward[:-1]
            polynomials.append((last := np.r_[polynomials[-1], 0]) + reflection * last[::-1])
            variances.append(variances[-1] * (1 - reflection**2))
        order = int(np.argmin(len(x) * np.log(variances) + np.log(len(x)) * np.arange(most + 1)))
        opening = np.zeros((order, order))
        for k in range(order):
            opening[k, : k + 1] = polynomials[k][::-1] / np.sqrt(variances[k])
        return cls(polynomials[order] / np.sqrt(variances[order]), opening)

    def whiten(self, x: Floats) -> Floats:
        """Whiten along the first axis."""
        order = len(self.opening)
        white: Floats = signal.lfilter(self.polynomial, [1.0, 0.0], x, axis=0)
        white[:order] = self.opening @ x[:order]
        return white

    def draw(self, count: int, rng: np.random.Generator) -> Floats:
        """Draw noise of this colour."""
        return np.asarray(signal.lfilter([1], self.polynomial, rng.normal(size=2 * count))[count:])

    def criterion(self, x: Floats) -> float:
        """Give minus twice the log-likelihood of x, plus a penalty for the model's parameters."""
        order, white = len(self.opening), self.whiten(x)
        logarithms = np.log(self.opening.diagonal()).sum()
        logarithms += (len(x) - order) * np.log(self.polynomial[0])
        return float(
            len(x) * np.log(white @ white + 1e-300) - 2 * logarithms + order * np.log(len(x))
        )


def ljung_box(residuals: Floats, lags: int = 20) -> float:
    """Give the chance that white noise is as correlated as the worst column.

    For n samples with the autocorrelations r_i, the statistic

        Q = n (n + 2) * sum over i = 1 ... lags of r_i^2 / (n - i)

    follows a chi-squared law with `lags` degrees of freedom. The m columns count as independent
    tries, so the least of their p-values, p, becomes 1 - (1 - p)^m.

    References
    ----------
    Ljung and Box (1978), known through Shetty and Prabhu, eq. 43 and 44. Their eq. 43
    divides by n - lags, where n - i is meant.
    """
    x = residuals - residuals.mean(axis=0)
    n, lags = len(x), min(lags, len(x) // 4)
    energy = np.maximum((x**2).sum(axis=0), 1e-300)
    terms = [((x[i:] * x[:-i]).sum(axis=0) / energy) ** 2 / (n - i) for i in range(1, lags + 1)]
    least = special.chdtrc(lags, n * (n + 2) * np.sum(terms, axis=0)).min()
    return float(-special.expm1(x.shape[1] * special.log1p(-min(least, 1 - 1e-16))))
