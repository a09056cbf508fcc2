"""Signals that are added to inputs: noise and probes."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from harness.arrays import Floats, check_number
from harness.names import Patterns


class Source(Protocol):
    """A signal that takes a new value at multiples of `hold`, or at each sample if that is None."""

    @property
    def inputs(self) -> Patterns:
        """The inputs to which it is added."""

    @property
    def hold(self) -> float | None:
        """Seconds for which a value holds."""

    def values(self, times: Floats, width: int, rng: np.random.Generator) -> ArrayLike:
        """Give a row for each time and a column for each input, however the times are split up."""


@dataclass(frozen=True)
class Noise:
    """Gaussian noise of standard deviation `sigma`, independent from input to input."""

    inputs: Patterns
    sigma: float
    hold: float = 0.02

    def __post_init__(self) -> None:
        check_number("sigma", self.sigma, least=0)

    def values(self, times: Floats, width: int, rng: np.random.Generator) -> Floats:
        """Draw the next values."""
        return self.sigma * rng.standard_normal((len(times), width))


class LoadNoise(Noise):
    """Noise of `sigma` times each load's power, held for 20 ms whatever the step."""

    def __init__(self, sigma: float) -> None:
        super().__init__("*_noise", sigma)


@dataclass(frozen=True)
class BinaryProbe:
    """A random choice of plus or minus `amplitude`, independent from input to input.

    No signal of that peak has more power. Most of it lies below ``0.44/hold`` Hz.
    """

    inputs: Patterns
    amplitude: float
    hold: float = 0.2

    def __post_init__(self) -> None:
        check_number("amplitude", self.amplitude, least=0)

    def values(self, times: Floats, width: int, rng: np.random.Generator) -> Floats:
        """Draw the next values."""
        return np.where(rng.random((len(times), width)) < 0.5, -self.amplitude, self.amplitude)


@dataclass(frozen=True)
class Forcing:
    """A sine or a square wave from `start` to `end`, as a faulty control gives.

    ``G1_p_ref`` forces a governor, ``G1_v_ref`` an exciter, ``load7_noise`` a load, and
    ``vsc54_p_ref`` a converter.
    """

    inputs: Patterns
    amplitude: float
    frequency_hz: float
    start: float = 0
    end: float = math.inf
    square: bool = False
    hold: float | None = None

    def __post_init__(self) -> None:
        check_number("amplitude", self.amplitude)
        check_number("frequency_hz", self.frequency_hz, above=0)
        check_number("start", self.start, most=self.end)

    def values(self, times: Floats, width: int, rng: np.random.Generator) -> Floats:
        """Evaluate the wave."""
        wave = np.sin(2 * np.pi * self.frequency_hz * (times - self.start))
        # Edges that jumped from sample to sample would add lines that are no harmonics.
        wave = np.tanh(10 * wave) if self.square else wave
        return (self.amplitude * wave * ((times >= self.start) & (times < self.end)))[:, None]


@dataclass(frozen=True)
class Signal:
    """A function of time, which takes and gives arrays, as ``lambda t: 0.1*np.sin(4*t)`` does."""

    inputs: Patterns
    function: Callable[[Floats], ArrayLike]
    hold: float | None = None

    def values(self, times: Floats, width: int, rng: np.random.Generator) -> Floats:
        """Evaluate the function."""
        values = np.asarray(self.function(times), dtype=float)
        return values[:, None] if values.ndim == 1 else values
