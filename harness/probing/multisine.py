"""Sums of sines, and phases that keep their peak low."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from harness.arrays import Floats, check_number
from harness.errors import InputError


@dataclass(frozen=True, eq=False)
class Multisine:
    """The sum of ``amplitude cos(2 pi frequency t + phase)``. It is a function for `Signal`."""

    frequencies_hz: Floats
    amplitudes: Floats
    phases: Floats

    def __post_init__(self) -> None:
        for name in ("frequencies_hz", "amplitudes", "phases"):
            object.__setattr__(self, name, values := np.asarray(getattr(self, name), dtype=float))
            if values.shape != (len(self.frequencies_hz),) or not np.isfinite(values).all():
                raise InputError(
                    "A multisine needs a frequency, amplitude and phase for each line."
                )

    @classmethod
    def flat(
        cls, amplitude: float, rng: np.random.Generator, *, lines: int = 30, spacing: float = 0.1
    ) -> "Multisine":
        """Give equal lines at the multiples of `spacing` in Hz, with random phases."""
        check_number("amplitude", amplitude, least=0)
        hz = spacing * np.arange(1, lines + 1)
        return cls(hz, np.full(lines, amplitude), rng.uniform(0, 2 * np.pi, lines))

    def __call__(self, times: ArrayLike) -> Floats:
        """Give the values at some times."""
        angles = 2 * np.pi * np.multiply.outer(times, self.frequencies_hz) + self.phases
        return np.asarray(np.cos(angles) @ self.amplitudes)

    def with_low_peak(self, duration: float, rng: np.random.Generator) -> "Multisine":
        """Choose the phases for a low crest factor over `duration` seconds.

        From random ones, it minimizes the 16-norm over the 2-norm (P. Guillaume and others, 1991).
        """
        if len(self.amplitudes) < 2:
            return self
        times = np.arange(0, duration, 1 / (6 * self.frequencies_hz.max()))
        times = times if len(times) <= 4000 else rng.uniform(0, duration, 4000)
        waves = np.exp(2j * np.pi * np.outer(times, self.frequencies_hz))
        waves *= self.amplitudes / np.linalg.norm(self.amplitudes)

        def crest(phases: Floats) -> tuple[float, Floats]:
            turned = np.exp(1j * phases)
            u = (waves @ turned).real
            high = (u * u) ** 7 * u
            slope = high / (high @ u) - u / (u @ u)
            return np.log(high @ u) / 16 - np.log(u @ u) / 2, -(slope @ waves * turned).imag

        start = rng.uniform(0, 2 * np.pi, len(self.amplitudes))
        best = optimize.minimize(crest, start, jac=True, method="L-BFGS-B", options={"maxiter": 30})
        return replace(self, phases=best.x % (2 * np.pi))
