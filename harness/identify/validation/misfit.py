"""Widening a ringdown's error bars where its residuals show that the model does not hold.

The information matrix assumes a linear system and steady noise. A large swing breaks both in its
first seconds, which are the very ones that decide the poles. Two tests look there.

References
----------
White (1980): errors that hold under noise of unsteady size.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from harness.arrays import Complexes, Floats

_CHANCE = 0.003
"""With which either test widens the errors of a mode for which the model holds."""
_LEAST_DECAY = 1.0
"""A swing must fall by this many time constants to show how its pole depends on its size."""
_NOTICEABLE = 1.2
"""An error that grows by this factor is worth a note."""


@dataclass(frozen=True, eq=False)
class Linearization:
    """A ringdown's fit around its optimum, with all signals whitened to unit variance.

    The first parameters are the real and the imaginary part of each mode's exponent, in turn.
    """

    exponents: Complexes
    """The logarithms of the oscillating poles."""
    innovations: Floats
    """(samples, components)."""
    jacobian: Floats
    """Of the fitted response, (parameters, samples, components)."""
    distortions: Floats
    """The response's derivatives by a complex factor on each swing times its `squared_envelopes`,
    (2 modes, samples, components)."""
    covariance: Floats
    """Of the parameters, from all data."""
    step: Floats
    """What is left of the way to the optimum."""


def squared_envelopes(exponents: Complexes, count: int) -> Floats:
    """Give the square of each decaying swing's size, (modes, samples)."""
    return np.asarray(np.exp(2 * np.outer(exponents.real.clip(max=0), np.arange(count))))


def standard_errors(fit: Linearization) -> tuple[Floats, Floats, np.ndarray]:
    """Give the errors of each mode's angle a sample and damping ratio, and which were widened.

    - If the innovations are larger where a mode is decided than elsewhere, its errors grow by as
      much, as in White's sandwich estimate.
    - The first effect of a nonlinearity is a pole that moves with the square of the swing's size.
      If that term is evident, the errors are those of a fit that has it, and take in the distance
      to that fit's pole, which is the pole of small swings.
    """
    s, (count, _) = fit.exponents, fit.innovations.shape
    J = fit.jacobian.reshape(len(fit.jacobian), fit.innovations.size)
    innovations = fit.innovations.ravel()
    errors, widened = np.zeros((len(s), 2)), np.zeros(len(s), bool)
    for k, pole in enumerate(s):
        own = slice(2 * k, 2 * k + 2)
        # Of the angle and of the damping ratio, by the exponent's real and imaginary part.
        gradients = np.array(
            [[0, 1], pole.imag * np.array([-pole.imag, pole.real]) / abs(pole) ** 3]
        )
        plain = np.diag(gradients @ fit.covariance[own, own] @ gradients.T)
        influence = gradients @ fit.covariance[own] @ J
        variance = plain + _unsteady(influence, innovations)
        if -pole.real * count > _LEAST_DECAY:
            # Rao's score test for the term, with the fitted parameters projected out.
            distortion = fit.distortions[own].reshape(2, -1)
            absorbed = fit.covariance @ (J @ distortion.T)
            information = distortion @ distortion.T - distortion @ J.T @ absorbed
            term_covariance = np.linalg.pinv(information)
            score = distortion @ (innovations - fit.step @ J)
            if score @ term_covariance @ score > special.chdtri(2, _CHANCE):
                bias_by_term = gradients @ absorbed[own]
                variance += (bias_by_term @ term_covariance @ score) ** 2 + np.diag(
                    bias_by_term @ term_covariance @ bias_by_term.T
                )
        errors[k] = np.sqrt(np.where(variance > 0, variance, np.inf))
        widened[k] = (variance > _NOTICEABLE**2 * plain).any()
    return errors[:, 0], errors[:, 1], widened


def _unsteady(influence: Floats, innovations: Floats) -> Floats:
    """Give the variance that large innovations add to estimates, if it is beyond chance.

    An estimate's error is the sum of the innovations, each times its `influence`.
    """
    weights = influence**2
    expected, found = weights.sum(axis=1), weights @ innovations**2
    freedom = expected**2 / np.maximum((weights**2).sum(axis=1), 1e-300)
    evident = found * freedom > expected * special.chdtri(freedom, _CHANCE)
    return np.asarray(np.where(evident, found - expected, 0))
