"""State-space models with their errors, from a long predictor that is linear in its unknowns.

The outputs y are regressed on the inputs u, and on the past p of both, filtered by a `Basis`:

    y(k) = theta p(k) + D u(k) + e(k).

This is consistent in a closed loop too, and the errors of theta are Gaussian with a known
covariance. The model is then reduced. A Hankel matrix maps the whitened past to its part in all
future predictions, and its leading right singular vectors are the states. Regressions on these give
A, B, C, D and K, as in `ssarx`.

Adding random errors to theta before the reduction gives another model that the data allow. Many
such draws show how uncertain the model is.

References
----------
Jansson (2003): the state as the part of the past that most affects the future predictions.
"""

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from harness.arrays import Floats
from harness.identify.subspace.basis import Basis

MAX_ORDER = 40
"""Of the search for the order: room for twenty modes."""
RANK_MARGIN = 2.0
"""By default a state counts if its singular value is this many times what errors alone give."""
CANCELLED, RINGING = 0.75, 0.25
"""A pole is all but cancelled if one of the predictor lies nearer than this share of its decay
rate. Surplus states give such poles. They matter if their damping ratio is under the second figure.
"""
MOST_SURPLUS = 5
"""At most so many states are dropped to be rid of such a pole."""
NOISE_FLOOR = 1e-3
"""White noise of this share of each channel's size is assumed, so that noise-free or repeated
channels leave the regression regular."""


@dataclass(frozen=True, eq=False)
class ProbedModel:
    """``x[k+1] = A x + B u + K e`` and ``y = C x + D u + e``. The states have unit variance."""

    A: Floats
    B: Floats
    C: Floats
    D: Floats
    K: Floats
    innovation: Floats
    """The covariance of e."""
    dt: float

    def has_cancelled_mode(self, below_hz: float) -> bool:
        """Tell whether a slow pole rings, but hardly shows in the response to the noise."""
        poles, zeros = (
            np.log(np.linalg.eigvals(each) + 1e-300j) / self.dt
            for each in (self.A, self.A - self.K @ self.C)
        )
        poles = poles[(poles.imag > 0) & (poles.imag < 2 * np.pi * below_hz)]
        poles = poles[-poles.real < RINGING * np.abs(poles)]
        return bool((np.abs(poles[:, None] - zeros).min(axis=1) < -CANCELLED * poles.real).any())


@dataclass(frozen=True, eq=False)
class Moments:
    """All that a fit needs of some records. Those of one grid can be added."""

    products: Floats
    """Summed over the samples, of the vector that stacks p, u and y."""
    samples: int
    inputs: int
    basis: Basis

    @classmethod
    def of(cls, regressors: Floats, inputs: int, basis: Basis) -> "Moments":
        """Sum the columns that `stacked` gives, about their mean."""
        count, mean = regressors.shape[1], regressors.mean(axis=1)
        return cls(regressors @ regressors.T - count * np.outer(mean, mean), count, inputs, basis)

    def __add__(self, other: "Moments") -> "Moments":
        products, samples = self.products + other.products, self.samples + other.samples
        return Moments(products, samples, self.inputs, self.basis)


def stacked(u: Floats, y: Floats, basis: Basis) -> Floats:
    """Give p, u and y as a column for each sample. The arguments have a row for each."""
    channels = np.hstack([u, y]).T
    return np.vstack([basis.filtered(channels), channels])


class Predictor:
    """The regression, and the models that it gives.

    Each channel is divided by its standard deviation, here and in the models.

    Attributes
    ----------
    input_scales, output_scales
        Those standard deviations.
    """

    def __init__(self, moments: Moments) -> None:
        self._basis, self._samples, self._inputs = moments.basis, moments.samples, moments.inputs
        filters = len(self._basis.poles)
        channels = len(moments.products) // (filters + 1)
        self._past, self._outputs = channels * filters, channels - moments.inputs
        scales = np.sqrt(moments.products.diagonal()[self._past :] / moments.samples)
        self.input_scales, self.output_scales = np.split(scales, [moments.inputs])
        self._scales = np.r_[np.repeat(scales, filters), scales]
        covariance = moments.products / moments.samples / np.outer(self._scales, self._scales)
        covariance += NOISE_FLOOR**2 * np.eye(len(covariance))

        # Each row of the factor is a regressor or an output, in terms of independent unit noises.
        self._factor = linalg.cholesky(covariance, lower=True)
        regressors = self._past + self._inputs
        self._whitening = linalg.inv(self._factor[:regressors, :regressors])
        self._innovation_factor = self._factor[regressors:, regressors:]
        # In these coordinates, the coefficients have independent errors of variance 1/samples.
        self._coefficients = linalg.solve(
            self._innovation_factor, self._factor[regressors:, :regressors]
        )
        transition, entry = self._basis.recursion()
        each = np.eye(channels)
        self._next_past = np.hstack([np.kron(each, transition), np.kron(each, entry[:, None])])
        self._shifts = self._basis.at(transition)

    def surprises(self, regressors: Floats) -> Floats:
        """Give the square of each column's prediction error, in units of its variance."""
        weights = np.hstack(
            [-self._coefficients @ self._whitening, linalg.inv(self._innovation_factor)]
        )
        errors = (weights / self._scales) @ regressors
        return np.asarray(((errors - np.median(errors, axis=1, keepdims=True)) ** 2).mean(axis=0))

    def order(self, rng: np.random.Generator, margin: float = RANK_MARGIN) -> int:
        """Count the states that stand out of the errors.

        Errors along the states that are already taken only change those, so they are left out.
        """
        left, values, right = linalg.svd(self._hankel(self._coefficients), full_matrices=False)
        errors = left.T @ self._hankel(self._errors(rng))
        remaining = errors @ errors.T
        for order in range(min(len(values), MAX_ORDER)):
            largest = np.linalg.eigvalsh(remaining[order:, order:])[-1]
            if order >= 2 and values[order] ** 2 < margin**2 * largest:
                break
            along = errors @ right[order]
            remaining -= np.outer(along, along)
        return order

    def model(self, order: int, clean_below: float = 0) -> ProbedModel:
        """Give the best estimate with so many states.

        It gets a few less, if that rids it of a cancelled mode under `clean_below` Hz.
        """
        return self._cleanest(self._coefficients, order, clean_below)

    def states(self, order: int, regressors: Floats) -> Floats:
        """Give the state of that best estimate, for each column."""
        past = self._past
        from_past = self._chosen(self._coefficients, order) @ self._whitening[:past, :past]
        return np.asarray(from_past / self._scales[:past] @ regressors[:past])

    def draw(self, order: int, rng: np.random.Generator, clean_below: float = 0) -> ProbedModel:
        """Give a model that the data allow, at random. The other arguments are as for `model`."""
        return self._cleanest(self._coefficients + self._errors(rng), order, clean_below)

    def _errors(self, rng: np.random.Generator) -> Floats:
        return np.asarray(rng.standard_normal(self._coefficients.shape) / np.sqrt(self._samples))

    def _hankel(self, coefficients: Floats) -> Floats:
        """Give the map from the whitened past to its part in all coming predictions."""
        past = self._past
        theta = (coefficients @ self._whitening)[:, :past]
        by_channel = theta.reshape(self._outputs, -1, len(self._shifts))
        shifted = by_channel[None] @ self._shifts[:, None]
        return np.asarray(shifted.reshape(-1, past) @ self._factor[:past, :past])

    def _chosen(self, coefficients: Floats, order: int) -> Floats:
        """Give the states as orthonormal combinations of the whitened past, the strongest last."""
        hankel = self._hankel(coefficients)
        squares, left = np.linalg.eigh(hankel @ hankel.T)
        return np.asarray(left[:, -order:].T @ hankel / np.sqrt(squares[-order:, None]))

    def _cleanest(self, coefficients: Floats, order: int, clean_below: float) -> ProbedModel:
        chosen = self._chosen(coefficients, order)
        for surplus in range(min(MOST_SURPLUS, len(chosen) - 2) + 1):
            model = self._reduced(coefficients, chosen[surplus:])
            if not model.has_cancelled_mode(clean_below):
                return model
        return self._reduced(coefficients, chosen)

    def _reduced(self, coefficients: Floats, chosen: Floats) -> ProbedModel:
        """Regress y and the next state on some states."""
        past, inputs, outputs = self._past, self._inputs, self._outputs
        order = len(chosen)

        factor = self._factor.copy()
        factor[-outputs:, :-outputs] = self._innovation_factor @ coefficients
        x, u, y = (
            np.pad(chosen, ((0, 0), (0, inputs + outputs))),
            *np.split(factor[past:], [inputs]),
        )
        next_x = chosen @ self._whitening[:past, :past] @ self._next_past @ factor
        C, D = np.hsplit(_regression(y, np.vstack([x, u])), [order])
        e = y - C @ x - D @ u
        A, B, K = np.hsplit(_regression(next_x, np.vstack([x, u, e])), [order, order + inputs])
        return ProbedModel(A, B, C, D, K, e @ e.T, self._basis.dt)


def _regression(explained: Floats, regressors: Floats) -> Floats:
    return np.asarray(np.linalg.solve(regressors @ regressors.T, regressors @ explained.T).T)
