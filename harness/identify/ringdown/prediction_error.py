"""Refining a ringdown's poles by the prediction-error method, and choosing their number.

Each channel is the free response of a system in modal form, plus a drift, plus coloured noise:

    y(k) = sum over i of Re(a_i exp(s_i k)) + drift(k) + v(k),    D(q) v(k) = e(k).

The exponents s_i are the logarithms of the discrete poles, and all channels share them. The
amplitudes a_i, the drift and the autoregression D, which makes e white, are each channel's own.
The fit minimizes the sum of the squared prediction errors e, by turns:

1. For given s and D, the amplitudes and the drift enter linearly, and least squares gives them.
2. That leaves a problem in s alone (variable projection), for Levenberg and Marquardt's method.
   Its Jacobian is that of the whitened response, less what the linear parameters can take up.
3. D is fitted to the residuals v.

References
----------
Shetty and Prabhu, section III.A, eq. 7 to 9: the criterion, where their h is 1/D. They
search over all entries of a state-space model, and here the search is over the poles alone.
Golub and Pereyra (1973): variable projection.
"""

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from harness.arrays import Complexes, Floats
from harness.identify.validation.misfit import Linearization, squared_envelopes
from harness.identify.validation.residuals import Colour

FAST_DECAYS = np.array([0.3, 1.0])
"""Decays that are always allowed for, in 1/sample. Exciters and dampers leave some that are too
faint to earn a pole, and yet would shift the modes by more than their errors."""

_EVIDENT = 5
"""A pair is real if it lowers the sum of squares by this many times (channels + log(samples)).
Noise gives about 2 for each channel's amplitude, and 2 log(samples) for the choice of frequency."""
_MOST_NOISE_LAGS, _SAMPLES_PER_LAG = 12, 10
"""Limits on the order of D. A longer one could describe a weak mode as noise."""
_PRUNING_TRIALS = 3
"""Of the least evident poles, so many are left out in turn. Each trial is a fit of its own."""
_FIRST_DAMPING, _DAMPING_FALL, _DAMPING_RISE = 1e-4, 10, 30
"""Marquardt's parameter, on normal equations with a unit diagonal, and the factors on it after a
step that gains and after one that does not."""
_CONVERGED = 0.01
"""The gain that a step predicts, over var(e). This is a step of a tenth of a standard error."""
_REAL_EXPONENTS = (-3, 0.3)
"""In 1/sample. A faster decay is gone after one sample, and a faster growth is no mode."""
_OFF_AXIS = 1e-4
"""In rad/sample. A pair stays so far from the real axis, where it would stop being a pair."""


@dataclass(frozen=True, eq=False)
class Fit:
    """The best amplitudes for some poles and some colours of noise."""

    exponents: Complexes
    """The logarithms of the poles; one for a conjugate pair."""
    colours: list[Colour]
    """D, for each channel."""
    amplitudes: Complexes
    """A row for each channel: it holds the real part of amplitude times exp(exponent k)."""
    residuals: Floats
    """v, (samples, channels)."""
    innovations: Floats
    """e: the residuals, whitened."""
    jacobian: Floats
    """Of the fitted innovations, by the real parts and then the imaginary parts of the pairs."""
    evidence: Floats
    """For each pole, how much the sum of squares would rise without it, were the others to stay."""

    def criterion(self) -> float:
        """Give minus twice the log-likelihood, plus a penalty for each pole and its amplitudes."""
        count, width = self.residuals.shape
        order = len(self.exponents) + int((self.exponents.imag > 0).sum())
        likelihood = sum(map(Colour.criterion, self.colours, self.residuals.T))
        return float(likelihood + 2 * order * (width + np.log(count)))

    def evident(self) -> np.ndarray:
        """Tell which pairs are more than noise could have made, at whatever frequency."""
        count, width = self.residuals.shape
        return np.asarray(
            self.evidence[self.exponents.imag > 0] > _EVIDENT * (width + np.log(count))
        )


def fit_amplitudes(
    values: Floats, exponents: Complexes, colours: list[Colour], envelopes: Floats | None = None
) -> Fit:
    """Solve the linear part, by generalized least squares.

    With `envelopes`, (samples, poles), the Jacobian is by a factor on each swing times its own.
    """
    count, n, pairs = len(values), len(exponents), exponents.imag > 0
    steps = np.arange(count, dtype=float)[:, None]
    origin = count * (exponents.real > 0)  # so that a growing one cannot overflow
    exponentials = np.exp((steps - origin) * exponents)
    # The columns are the cosines, the sines, an offset, a ramp and the fast decays.
    basis = np.hstack(
        [
            exponentials.real,
            -exponentials[:, pairs].imag,
            steps**0,
            steps / count,
            np.exp(-steps * FAST_DECAYS),
        ]
    )
    pole_of_column = np.r_[np.arange(n), np.flatnonzero(pairs)]
    amplitudes, residuals, innovations, jacobians, evidence = [], [], [], [], np.zeros(n)
    for x, colour in zip(values.T, colours, strict=True):
        white = colour.whiten(np.column_stack([basis, x]))
        U, S, Vt = np.linalg.svd(white[:, :-1], full_matrices=False)
        inverse = Vt.T * np.where(S > 1e-12 * S[0], 1 / np.maximum(S, 1e-300), 0)
        solution = inverse @ (U.T @ white[:, -1])
        amplitude = solution[:n].astype(complex)
        amplitude[pairs] += 1j * solution[n : len(pole_of_column)]
        derivatives = (
            (steps - origin if envelopes is None else envelopes) * exponentials * amplitude
        )
        derivatives = colour.whiten(np.hstack([derivatives.real, -derivatives[:, pairs].imag]))
        jacobians.append(derivatives - U @ (U.T @ derivatives))
        amplitudes.append(amplitude * np.exp(-origin * exponents))
        residuals.append(x - basis @ solution)
        innovations.append(white[:, -1] - white[:, :-1] @ solution)
        # A coefficient's square over its variance is what the sum of squares would rise without it.
        np.add.at(
            evidence,
            pole_of_column,
            (solution**2 / ((inverse**2).sum(axis=1) + 1e-300))[: len(pole_of_column)],
        )
    return Fit(
        exponents,
        colours,
        np.array(amplitudes),
        np.transpose(residuals),
        np.transpose(innovations),
        np.vstack(jacobians),
        evidence,
    )


def fit_noise(values: Floats, fit: Fit) -> Fit:
    """Fit the colours to the residuals, and the amplitudes again."""
    most = min(len(values) // _SAMPLES_PER_LAG, _MOST_NOISE_LAGS)
    return fit_amplitudes(values, fit.exponents, [Colour.fit(x, most) for x in fit.residuals.T])


def refine(values: Floats, fit: Fit, rounds: int = 3, steps: int = 15) -> Fit:
    """Take turns at improving the poles and the colours."""
    for _ in range(rounds):
        fit = fit_noise(values, _levenberg_marquardt(values, fit, steps))
    return fit


def prune(values: Floats, fit: Fit) -> Fit:
    """Drop poles for as long as the criterion gains by it, trying the least evident first."""
    while True:
        for weakest in np.argsort(fit.evidence)[:_PRUNING_TRIALS]:
            fewer = fit_amplitudes(values, np.delete(fit.exponents, weakest), fit.colours)
            fewer = refine(values, fit_noise(values, fewer), rounds=1, steps=6)
            if fewer.criterion() < fit.criterion():
                fit = fewer
                break
        else:
            return fit


def linearized(values: Floats, fit: Fit) -> Linearization:
    """Give the fit around its optimum, where the exponents have the covariance var(e) (J'J)^-1."""
    (count, width), n = values.shape, len(fit.exponents)
    pairs = np.flatnonzero(fit.exponents.imag > 0)
    columns = np.c_[pairs, n + np.arange(len(pairs))].ravel()
    jacobian = fit.jacobian[:, np.r_[columns, np.setdiff1d(np.arange(n), pairs)]]
    envelopes = squared_envelopes(fit.exponents, count).T
    distortions = fit_amplitudes(values, fit.exponents, fit.colours, envelopes).jacobian[:, columns]
    used = (n + len(pairs) + 2 + len(FAST_DECAYS)) * width + n + len(pairs)
    used += sum(len(colour.opening) for colour in fit.colours)
    size = linalg.norm(fit.innovations) / np.sqrt(max(fit.innovations.size - used, 1))
    scale = np.maximum(np.linalg.norm(jacobian, axis=0), 1e-300)
    _, S, Vt = np.linalg.svd(jacobian / scale, full_matrices=False)
    root = size * Vt.T / np.maximum(S, 1e-15) / scale[:, None]
    return Linearization(
        fit.exponents[pairs],
        fit.innovations / size,
        jacobian.reshape(width, count, -1).T / size,
        distortions.reshape(width, count, -1).T / size,
        root @ root.T,
        root @ (root.T @ (jacobian.T @ fit.innovations.T.ravel())) / size**2,
    )


def _levenberg_marquardt(values: Floats, fit: Fit, steps: int) -> Fit:
    """Improve the exponents by steps (J'J + damping I)^-1 J'e, with J's columns scaled alike."""
    n, pairs, damping = len(fit.exponents), fit.exponents.imag > 0, _FIRST_DAMPING
    for _ in range(steps if n else 0):
        scale = np.maximum(linalg.norm(fit.jacobian, axis=0), 1e-300)
        J, errors = fit.jacobian / scale, fit.innovations.T.ravel()
        gradient = J.T @ errors
        step = np.linalg.solve(J.T @ J + damping * np.eye(len(scale)), gradient)
        if step @ gradient < _CONVERGED * errors.var():
            break
        step /= scale
        exponents = np.clip(fit.exponents.real + step[:n], *_REAL_EXPONENTS).astype(complex)
        angles = fit.exponents[pairs].imag + step[n:]
        exponents[pairs] += 1j * np.clip(angles, _OFF_AXIS, np.pi - _OFF_AXIS)
        trial = fit_amplitudes(values, exponents, fit.colours)
        if linalg.norm(trial.innovations) < linalg.norm(errors):
            fit, damping = trial, damping / _DAMPING_FALL
        else:
            damping = max(_DAMPING_RISE * damping, _FIRST_DAMPING)
    return fit
