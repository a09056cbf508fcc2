"""The likelihood of modes that ring after an event while random loads keep driving them.

Each mode is a complex state, whose real and imaginary parts are two rows of x:

    x(k+1) = A x(k) + w(k),    y(k) = C x(k) + drift(k) + v(k).

The initial state of each stretch of data is free, and so is its drift. At the frequencies of a
stretch's Fourier transform, the data are then independent and normal (Whittle's approximation).
Their mean m is the transform of the free response and the drift. With ^H for the conjugate
transpose, their covariance is

    S = H Q H^H + sum over j of b_j R_j,    H = C (zI - A)^-1,

where Q is the covariance of w, and the background v is a sum of fixed spectra b with covariances R.
The deviance, which is minus twice the log-likelihood, is the sum over the frequencies of

    2 log det S + 2 (Y - m)^H S^-1 (Y - m),

for the transform Y of the data. The poles are thus in the mean and in the covariance at once, and
nothing requires them to be stable. Initial states and drifts enter linearly, and are solved for at
each evaluation.

In the code, the eigenvalues of A are ``exp(exponents)``, C holds the ``shapes``, Q is ``forcing``,
H is ``response``, and b and R are the ``backgrounds`` of a `Stretch` and of a `System`.

References
----------
Whittle (1953): the likelihood over the frequencies. The model is this project's own.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from harness.arrays import Complexes, Floats
from harness.identify.preprocessing.decimation import Decimator

_UNALIASED = 1 / 3
"""Of decimated data, frequencies up to this share of the rate count. That holds the whole band."""
_SLOW_POLE = 0.98
"""Of the slow backgrounds. At ten samples a second their corner is at 0.03 Hz, under any mode."""
_FLOOR = 1e-10
"""The least noise of a component, whose changes have unit variance. It keeps S invertible."""
_RIDGE = 1e-11
"""Added to the unit diagonal of normal equations, where parameters can stand in for each other."""
_RINGING = 10.0
"""The whitened energy of a mode's free response, where ambient swings give it about 2."""
_LARGEST_RESCALING = 50.0
"""Of a variance, in one step."""


@dataclass(frozen=True, eq=False)
class Stretch:
    """Samples without a gap, at the frequencies of their Fourier transform."""

    values: Floats
    """(samples, components)."""
    decays: Floats
    """Its drift is a straight line plus exponentials with these rates, in 1/sample."""
    bins: np.ndarray
    """Which frequencies of the transform count."""
    gain: Floats
    """Of the anti-alias filter, at these."""
    factor: int
    """Of the decimation. The noise has driven the modes at the rate before it."""

    @classmethod
    def of(cls, values: Floats, decays: Floats, decimator: Decimator) -> "Stretch":
        """Take values that have come through `decimator`."""
        bins = np.arange(1, (len(values) + 1) // 2)
        if decimator.factor > 1:
            bins = bins[bins <= _UNALIASED * len(values)]
        gain = np.abs(decimator.gain(2j * np.pi * bins / (len(values) * decimator.period)))
        return cls(values, decays, bins, gain, decimator.factor)

    @cached_property
    def angles(self) -> Floats:
        """The frequencies, in radians a sample."""
        return np.asarray(2 * np.pi * self.bins / len(self.values))

    @cached_property
    def spectrum(self) -> Complexes:
        """The transform of the values, (components, frequencies)."""
        return self.transform(self.values.T)

    @cached_property
    def drifts(self) -> Complexes:
        """The transform of a basis of the drift. An offset has none at these frequencies."""
        steps = np.arange(len(self.values))
        curves = np.column_stack([steps**0, steps, np.exp(-np.outer(steps, self.decays))])
        return self.transform(np.linalg.qr(curves)[0].T[1:])

    @cached_property
    def backgrounds(self) -> Floats:
        """The spectra b, (4, frequencies).

        The first two add up to white noise, and tilt it either way. The others fall as the square
        and the fourth power of the frequency, as a grid's wandering frequency and its angles do.
        """
        slow = 1 / np.abs(np.exp(1j * self.angles) - _SLOW_POLE) ** 2
        return np.array([np.cos(self.angles / 2) ** 2, np.sin(self.angles / 2) ** 2, slow, slow**2])

    def transform(self, signals: Floats) -> Complexes:
        """Transform along the last axis, and undo the filter's gain."""
        return np.asarray(np.fft.rfft(signals, norm="ortho")[..., self.bins] / self.gain)

    def in_time(self, spectra: Complexes) -> Floats:
        """Transform (..., frequencies, components) back to (..., samples, components)."""
        count = len(self.values)
        whole = np.zeros((*spectra.shape[:-2], count // 2 + 1, spectra.shape[-1]), complex)
        whole[..., self.bins, :] = spectra
        return np.fft.irfft(whole, count, axis=-2, norm="ortho")

    def resolvent(self, exponents: Complexes) -> tuple[Complexes, Complexes]:
        """Give the inverse of z - A, as the a and b of each mode's block [[a, -b], [b, a]]."""
        z, poles = np.exp(1j * self.angles / self.factor)[:, None], np.exp(exponents / self.factor)
        upper, lower = 1 / (z - poles), 1 / (z - poles.conj())
        return (upper + lower) / (2 * self.factor), (upper - lower) / (2j * self.factor)

    def ages(self, exponents: Complexes) -> Floats:
        """Give each mode the samples since its largest swing, so that none can overflow."""
        count = len(self.values)
        return np.asarray(np.arange(count, dtype=float) - count * (exponents.real > 0)[:, None])


@dataclass(frozen=True, eq=False)
class System:
    """The parameters that all stretches share."""

    exponents: Complexes
    """The logarithms of the poles; one for a conjugate pair."""
    shapes: Complexes
    """(components, modes): a mode adds the real part of its shape times its state."""
    forcing: Floats
    """Q, (2 modes, 2 modes)."""
    backgrounds: Floats
    """R, (spectra, components, components)."""

    @property
    def C(self) -> Floats:
        """The output matrix."""
        return np.ascontiguousarray(self.shapes.conj()).view(float)

    @property
    def forcing_parameters(self) -> int:
        """How many of the entries of Q the outputs can show."""
        width, states = self.C.shape
        return int(states * min(states + 1, 2 * width) // 2)

    @property
    def noise_parameters(self) -> int:
        """The same for Q and all R."""
        spectra, width, _ = self.backgrounds.shape
        return int(self.forcing_parameters + spectra * width * (width + 1) // 2)

    def moved(self, step: Floats) -> "System":
        """Add a step: to the exponents' real and imaginary parts in turn, and then to C by rows."""
        change = np.ascontiguousarray(step).view(complex)
        modes = len(self.exponents)
        shapes = self.shapes + change[modes:].conj().reshape(self.shapes.shape)
        return replace(self, exponents=self.exponents + change[:modes], shapes=shapes)

    def keeping(self, modes: np.ndarray) -> "System":
        """Keep the modes that a mask marks."""
        states = np.repeat(modes, 2)
        forcing = self.forcing[states][:, states]
        return System(self.exponents[modes], self.shapes[:, modes], forcing, self.backgrounds)


class StretchFit:
    """One stretch under a system, with the best initial state and drift.

    Attributes
    ----------
    response
        H, (frequencies, components, states).
    whitener
        The inverse of the Cholesky factor of S, (frequencies, components, components).
    states
        Each mode's complex state at its largest swing.
    innovations
        The whitened residuals, (frequencies, components).
    rings
        Whether the free response is larger than ambient swings would leave it.
    deviance
        Minus twice the log-likelihood, but for a constant.
    """

    def __init__(self, stretch: Stretch, system: System) -> None:
        self.stretch, self.system = stretch, system
        width, modes = system.shapes.shape
        self._resolvent = stretch.resolvent(system.exponents)
        self.response = _times_blocks(system.C, *self._resolvent)
        self._forced = _times(self.response, system.forcing)
        S = self._forced @ adjoint(self.response) + _FLOOR * np.eye(width)
        factor = np.linalg.cholesky(S + np.tensordot(stretch.backgrounds.T, system.backgrounds, 1))
        self.whitener = _lower_inverse(factor)

        self.ages = stretch.ages(system.exponents)
        self._waves = np.exp(system.exponents[:, None] * self.ages)
        self._outputs = _times(self.whitener, system.C).transpose(2, 0, 1)
        self._basis = np.vstack(
            [self._whitened_outputs(self._waves), self._in_each(stretch.drifts)]
        )
        self._normal = _rows(self._basis) @ _rows(self._basis).T
        white = np.einsum("kab,bk->ka", self.whitener, stretch.spectrum)
        solution = solve(self._normal, _rows(self._basis) @ white.ravel().view(float))
        self.states = solution[: 2 * modes].view(complex)
        self.innovations = white - (solution @ _rows(self._basis)).view(complex).reshape(-1, width)
        free = solution[: 2 * modes]
        self.rings = bool(free @ self._normal[: 2 * modes, : 2 * modes] @ free > _RINGING * modes)
        determinants = 2 * np.log(np.einsum("kaa->ka", factor).real).sum()
        self.deviance = float(2 * (determinants + (np.abs(self.innovations) ** 2).sum()))

    @property
    def linear_parameters(self) -> int:
        """How many numbers the initial state and the drift have."""
        return len(self._basis)

    @property
    def residuals(self) -> Complexes:
        """What the free response and the drift leave, (frequencies, components)."""
        return np.asarray(np.linalg.solve(self.whitener, self.innovations[..., None])[..., 0])

    @cached_property
    def weights(self) -> Complexes:
        """The inverse of S."""
        return np.asarray(adjoint(self.whitener) @ self.whitener)

    @cached_property
    def weighted(self) -> Complexes:
        """The inverse of S times the residuals."""
        return np.asarray(np.einsum("kab,ka->kb", self.whitener.conj(), self.innovations))

    @cached_property
    def white_response(self) -> Complexes:
        """H, whitened."""
        return np.asarray(self.whitener @ self.response)

    @cached_property
    def white_cross_spectrum(self) -> Complexes:
        """P, the cross-spectrum of the outputs and the states, whitened."""
        direct, crossed = self._resolvent
        return self.whitener @ _times_blocks(self._forced, direct.conj(), -crossed.conj())

    @cached_property
    def jacobian(self) -> Complexes:
        """The whitened mean's derivatives by the parameters of `System.moved`, a row for each."""
        swings = self.states[:, None] * self._waves
        by_shapes = self._in_each(self._parts(swings))
        return self._projected(np.vstack([self._whitened_outputs(self.ages * swings), by_shapes]))

    def mean_score(self) -> Floats:
        """Give twice the product of the `jacobian` and the innovations, without forming it."""
        swings, C = self.states[:, None] * self._waves, self.system.C
        by_exponents = self._parts(self.ages * swings) @ (self.weighted.conj() @ C)
        own, partner = np.arange(len(C.T)), np.arange(len(C.T)) ^ 1
        by_real = by_exponents[own, own].real.reshape(-1, 2) @ [1, 1]
        by_imag = by_exponents[own, partner].real.reshape(-1, 2) @ [1, -1]
        by_shapes = (self._parts(swings) @ self.weighted.conj()).real.T
        return np.asarray(2 * np.r_[np.c_[by_real, by_imag].ravel(), by_shapes.ravel()])

    def modulated(self, envelopes: Floats) -> Complexes:
        """Give the whitened mean's derivatives by a factor on each swing times an envelope."""
        return self._projected(
            self._whitened_outputs(envelopes * self.states[:, None] * self._waves)
        )

    def _parts(self, swings: Complexes) -> Complexes:
        """Transform the real and the imaginary part of each swing."""
        parts = np.stack([swings.real, swings.imag], axis=1)
        return self.stretch.transform(parts.reshape(-1, len(self.stretch.values)))

    def _whitened_outputs(self, swings: Complexes) -> Complexes:
        """Give the whitened outputs of each mode's swing, and of i times it."""
        parts, outputs = self._parts(swings)[..., None], self._outputs
        seen = np.empty(outputs.shape, complex)
        seen[::2] = outputs[::2] * parts[::2] + outputs[1::2] * parts[1::2]
        seen[1::2] = outputs[1::2] * parts[::2] - outputs[::2] * parts[1::2]
        return seen

    def _in_each(self, spectra: Complexes) -> Complexes:
        """Give each of some signals in each component alone, whitened."""
        columns = np.ascontiguousarray(self.whitener.transpose(2, 0, 1))
        return np.asarray(columns[:, None] * spectra[:, :, None]).reshape(-1, *columns.shape[1:])

    def _projected(self, derivatives: Complexes) -> Complexes:
        """Take out what the initial state and the drift can make up for."""
        basis, rows = _rows(self._basis), _rows(derivatives)
        left = rows - solve(self._normal, basis @ rows.T).T @ basis
        return np.asarray(left.view(complex).reshape(derivatives.shape))


class JointFit:
    """A system on all stretches, of which the first is the ringdown."""

    def __init__(self, stretches: Sequence[Stretch], system: System) -> None:
        self.stretches, self.system = stretches, system
        self.parts = [StretchFit(each, system) for each in stretches]
        self.deviance = sum(part.deviance for part in self.parts)

    def rescaled_noise(self, power: float) -> System:
        """Step towards the covariances Q and R of the greatest likelihood.

        The derivative of the log-likelihood by a covariance is D - G, where D is the power that the
        residuals have in its directions and G the power that the model expects there. A covariance
        is rescaled by the ratio of the two, to some `power`, which keeps it positive.
        """
        found, expected = [], []
        found_background, expected_background = [], []
        for part in self.parts:
            response = part.white_response
            driven = np.einsum("kai,ka->ki", response.conj(), part.innovations)
            stacked = response.reshape(part.innovations.size, -1)
            found.append(driven.conj().T @ driven)
            expected.append(stacked.conj().T @ stacked)
            found_background.append(
                (part.stretch.backgrounds[:, None] * part.weighted.T) @ part.weighted.conj()
            )
            expected_background.append(np.tensordot(part.stretch.backgrounds, part.weights, 1))
        forcing = _rescaled(self.system.forcing, np.sum(found, 0), np.sum(expected, 0), power)
        backgrounds = _rescaled(
            self.system.backgrounds,
            np.sum(found_background, 0),
            np.sum(expected_background, 0),
            power,
        )
        return replace(self.system, forcing=forcing, backgrounds=backgrounds)


def solve(normal: Floats, right: Floats, ridge: float = _RIDGE) -> Floats:
    """Solve normal equations whose unknowns differ in scale, and may be redundant."""
    scale = 1 / np.sqrt(np.maximum(normal.diagonal(), 1e-200))
    scaled = normal * scale * scale[:, None] + ridge * np.eye(len(scale))
    return np.asarray((scale * np.linalg.solve(scaled, (scale * right.T).T).T).T)


def adjoint(matrices: np.ndarray) -> np.ndarray:
    """Give the conjugate transpose of each matrix in a stack."""
    return np.asarray(matrices.conj().swapaxes(-1, -2))


def _times(matrices: Complexes, right: Floats) -> Complexes:
    """Multiply a stack by one matrix in one product, where @ would make one for each."""
    count, rows, columns = matrices.shape
    return (matrices.reshape(count * rows, columns) @ right).reshape(count, rows, right.shape[1])


def _times_blocks(left: np.ndarray, a: Complexes, b: Complexes) -> Complexes:
    """Multiply by a diagonal of blocks [[a, -b], [b, a]] at each frequency."""
    real, imag, a, b = left[..., ::2], left[..., 1::2], a[:, None], b[:, None]
    product = np.empty((len(a), *left.shape[-2:]), complex)
    product[..., ::2], product[..., 1::2] = real * a + imag * b, imag * a - real * b
    return product


def _rows(spectra: Complexes) -> Floats:
    """Give each (frequencies, components) of a stack as one row of real numbers."""
    size = spectra.shape[1] * spectra.shape[2]
    return np.ascontiguousarray(spectra).reshape(len(spectra), size).view(float)


def _lower_inverse(factors: Complexes) -> Complexes:
    """Invert a stack of small triangles by substitution, at a fraction of the cost of `inv`."""
    inverse = np.zeros_like(factors)
    for row in range(factors.shape[1]):
        inverse[:, row] = -np.einsum("kj,kjb->kb", factors[:, row, :row], inverse[:, :row])
        inverse[:, row, row] = 1
        inverse[:, row] /= factors[:, row, row, None].real
    return inverse


def _rescaled(covariance: Floats, found: Complexes, expected: Complexes, power: float) -> Floats:
    """Give M covariance M', where M is the inverse of `expected` times `found`, to `power` / 2."""
    if not covariance.size:
        return covariance
    ridge = 1e-9 * expected.real * np.eye(expected.shape[-1])
    root = np.linalg.cholesky(expected.real + ridge)
    inverse = np.linalg.inv(root)
    ratios, axes = np.linalg.eigh(inverse @ (found.real + ridge) @ inverse.mT)
    ratios = ratios.clip(1 / _LARGEST_RESCALING, _LARGEST_RESCALING)[..., None, :] ** (power / 2)
    M = inverse.mT @ (axes * ratios) @ axes.mT @ root.mT
    rescaled = M @ covariance @ M.mT
    return np.asarray((rescaled + rescaled.mT) / 2)
