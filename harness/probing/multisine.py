"""Sums of sines, and phases that keep their peak low."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from harness.arrays import Floats, check_number
from harness.errors import InputError

DETUNING = 0.2
"""The most that `Multisine.detuned` moves a sinusoid, as a share of their spacing. It spreads the
products over several widths of a sharp resonance, and leaves the spectrum nearly even."""
_NORM = 16
"""The order of the norm that stands for the peak. A higher one is closer to it, but less smooth."""
_SAMPLES_PER_CYCLE, _MOST_TIMES = 6, 4000
"""The norm is taken over so many times in each cycle of the fastest sinusoid. If that makes too
many, it is taken over a random sample of times, which bounds the cost."""
_ITERATIONS = 30
"""Of the search for phases. It bounds the cost, and the peak need not be the very least."""


@dataclass(frozen=True, eq=False)
class Multisine:
    """A sum of sinusoids. It is a function of time, as `Signal` takes one.

        u(t) = sum over r of  A_r cos(2 pi f_r t + phi_r)

    Parameters
    ----------
    frequencies_hz
        The f_r, in Hz, (sinusoids,).
    amplitudes
        The A_r, in the unit of the input that is probed, (sinusoids,).
    phases
        The phi_r, in radians, (sinusoids,).

    References
    ----------
    Boersma and others (2021), eq. 13.

    Examples
    --------
    >>> probe = Multisine([0.5, 1.0], [2.0, 1.0], [0.0, 0.0])
    >>> probe([0.0, 1.0]).round(6)
    array([ 3., -1.])
    """

    frequencies_hz: Floats
    amplitudes: Floats
    phases: Floats

    def __post_init__(self) -> None:
        for name in ("frequencies_hz", "amplitudes", "phases"):
            object.__setattr__(self, name, values := np.asarray(getattr(self, name), dtype=float))
            if values.shape != (len(self.frequencies_hz),) or not np.isfinite(values).all():
                raise InputError(
                    "A multisine needs a frequency, amplitude and phase for each sinusoid."
                )

    @classmethod
    def flat(
        cls, amplitude: float, rng: np.random.Generator, *, lines: int = 30, spacing: float = 0.1
    ) -> "Multisine":
        """Give sinusoids of one amplitude at evenly spaced frequencies, with random phases.

        The defaults give the base probe of Boersma and others (2021), section 4.2.

        Parameters
        ----------
        amplitude
            Of each sinusoid, in the unit of the input that is probed.
        rng
            Draws the phases.
        lines
            The number of sinusoids.
        spacing
            The lowest frequency, and the step from each to the next, in Hz.

        Returns
        -------
        Multisine
            With a mean square of ``lines * amplitude**2 / 2``.
        """
        check_number("amplitude", amplitude, least=0)
        hz = spacing * np.arange(1, lines + 1)
        return cls(hz, np.full(lines, amplitude), rng.uniform(0, 2 * np.pi, lines))

    def __call__(self, times: ArrayLike) -> Floats:
        """Give the values at some times."""
        angles = 2 * np.pi * np.multiply.outer(times, self.frequencies_hz) + self.phases
        return np.asarray(np.cos(angles) @ self.amplitudes)

    def detuned(self, rng: np.random.Generator) -> "Multisine":
        """Move each frequency at random, by up to a fifth of the spacing.

        A grid is slightly nonlinear, so it also answers at the sums and differences of a probe's
        frequencies. If those are multiples of one spacing, these products fall on the probe's own
        frequencies. A fit then takes them for the linear response, and no length of record averages
        them out. Between the frequencies they count as noise, which the error bars allow for.

        Parameters
        ----------
        rng
            Draws the shifts.

        Returns
        -------
        Multisine
            With the same amplitudes and phases.

        Examples
        --------
        >>> rng = np.random.default_rng(0)
        >>> Multisine.flat(0.03, rng, lines=3).detuned(rng).frequencies_hz.round(2)
        array([0.08, 0.21, 0.32])
        """
        hz = self.frequencies_hz
        return replace(
            self, frequencies_hz=hz + self._spacing * rng.uniform(-DETUNING, DETUNING, len(hz))
        )

    @property
    def _spacing(self) -> float:
        return float(np.diff(np.unique(np.r_[0, self.frequencies_hz])).min(initial=np.inf))

    def with_low_peak(self, duration: float, rng: np.random.Generator) -> "Multisine":
        """Choose the phases for a low crest factor, which is the peak over the rms.

        From random phases, it minimizes the 16-norm of the waveform over its 2-norm. A high norm is
        a smooth stand-in for the peak.

        Parameters
        ----------
        duration
            The seconds, from time 0, over which the peak counts.
        rng
            Draws the phases to start from.

        Returns
        -------
        Multisine
            With the same frequencies and amplitudes.

        References
        ----------
        Guillaume and others (1991).
        """
        if len(self.amplitudes) < 2:
            return self
        times = np.arange(0, duration, 1 / (_SAMPLES_PER_CYCLE * self.frequencies_hz.max()))
        times = times if len(times) <= _MOST_TIMES else rng.uniform(0, duration, _MOST_TIMES)
        waves = np.exp(2j * np.pi * np.outer(times, self.frequencies_hz))
        waves *= self.amplitudes / np.linalg.norm(self.amplitudes)

        def crest(phases: Floats) -> tuple[float, Floats]:
            turned = np.exp(1j * phases)
            u = (waves @ turned).real
            high = (u * u) ** (_NORM // 2 - 1) * u  # u to the power of _NORM - 1
            slope = high / (high @ u) - u / (u @ u)
            return np.log(high @ u) / _NORM - np.log(u @ u) / 2, -(slope @ waves * turned).imag

        start = rng.uniform(0, 2 * np.pi, len(self.amplitudes))
        best = optimize.minimize(
            crest, start, jac=True, method="L-BFGS-B", options={"maxiter": _ITERATIONS}
        )
        return replace(self, phases=best.x % (2 * np.pi))
