"""Signals that are added to inputs: noise and probes."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from harness.arrays import Floats, check_number
from harness.errors import InputError
from harness.names import Patterns

_SQUARENESS = 10
"""A square wave is tanh of this times a sine. An edge, from -76 % to 76 %, takes 3 % of a cycle."""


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
    """Gaussian noise on some inputs, as a source for `simulate`.

    The values are independent from input to input and from one hold to the next. Well below
    ``1 / hold`` Hz the one-sided power spectral density is flat, at ``2 sigma^2 hold``.

    Parameters
    ----------
    inputs
        Names or patterns of the inputs to which it is added.
    sigma
        The standard deviation, in the inputs' unit.
    hold
        Seconds for which each value holds.

    Examples
    --------
    >>> recording = simulate(Plant("kundur"), 5, sources=[Noise("G1_v_ref", sigma=0.01)])
    >>> round(float(recording["G1_v_ref"].std()), 2)
    0.01
    """

    inputs: Patterns
    sigma: float
    hold: float = 0.02

    def __post_init__(self) -> None:
        check_number("sigma", self.sigma, least=0)

    def values(self, times: Floats, width: int, rng: np.random.Generator) -> Floats:
        """Draw the next values.

        Parameters
        ----------
        times
            When each new value begins, in seconds, (k,).
        width
            The number of inputs.
        rng
            The generator to draw from.

        Returns
        -------
        ndarray
            The values, (k, width), in the inputs' unit.
        """
        return self.sigma * rng.standard_normal((len(times), width))


class LoadNoise(Noise):
    """Random changes of every load, which keep a grid's modes excited as in ambient data.

    It is `Noise` on all the inputs named ``*_noise``.

    Parameters
    ----------
    sigma
        The standard deviation, as a fraction of each load's power.

    Attributes
    ----------
    inputs
        Always ``"*_noise"``.
    hold
        Always 0.02 s, so that the noise has the same spectrum whatever the run's ``dt``.

    Examples
    --------
    >>> simulate(Plant("kundur"), 1, sources=[LoadNoise(0.01)]).inputs
    ('load7_noise', 'load9_noise')
    """

    def __init__(self, sigma: float) -> None:
        super().__init__("*_noise", sigma)


@dataclass(frozen=True)
class BinaryProbe:
    """A probe that is plus or minus one amplitude at random, as a source for `simulate`.

    The choice is independent from input to input. No signal of the same peak has more power. The
    spectrum has the shape ``sinc(f hold)^2``, so most of that power lies below ``0.44 / hold`` Hz.

    Parameters
    ----------
    inputs
        Names or patterns of the inputs to which it is added.
    amplitude
        Its peak, in the inputs' unit.
    hold
        Seconds between two choices.

    Examples
    --------
    >>> recording = simulate(Plant("kundur"), 4, sources=[BinaryProbe("G1_v_ref", 0.01)])
    >>> np.unique(recording["G1_v_ref"])
    array([-0.01,  0.01])
    """

    inputs: Patterns
    amplitude: float
    hold: float = 0.2

    def __post_init__(self) -> None:
        check_number("amplitude", self.amplitude, least=0)

    def values(self, times: Floats, width: int, rng: np.random.Generator) -> Floats:
        """Draw the next values.

        Parameters
        ----------
        times
            When each new value begins, in seconds, (k,).
        width
            The number of inputs.
        rng
            The generator to draw from.

        Returns
        -------
        ndarray
            Plus or minus `amplitude`, (k, width).
        """
        return np.where(rng.random((len(times), width)) < 0.5, -self.amplitude, self.amplitude)


@dataclass(frozen=True)
class Forcing:
    """A sine or a square wave such as a faulty control gives, as a source for `simulate`.

    From `start` to `end` it is ``amplitude * sin(2 pi frequency_hz (t - start))``.

    Parameters
    ----------
    inputs
        Names or patterns of the inputs to which it is added. ``G1_p_ref`` forces a governor,
        ``G1_v_ref`` an exciter, ``load7_noise`` a load, and ``vsc54_p_ref`` a converter.
    amplitude
        Its peak, in the inputs' unit.
    frequency_hz
        Its frequency, in Hz.
    start, end
        When it begins and ends, in seconds.
    square
        Whether to give a square wave with rounded edges, which has odd harmonics.
    hold
        Seconds for which each value holds. By default it takes a new one at each sample.

    Examples
    --------
    >>> forcing = Forcing("G1_p_ref", amplitude=0.01, frequency_hz=1)
    >>> simulate(Plant("kundur"), 0.75, dt=0.25, sources=[forcing])["G1_p_ref"].round(3)
    array([ 0.  ,  0.01,  0.  , -0.01])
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
        """Evaluate the wave.

        Parameters
        ----------
        times
            In seconds, (k,).
        width, rng
            Not used: all inputs get the same wave, and nothing in it is random.

        Returns
        -------
        ndarray
            The wave, (k, 1), in the inputs' unit.
        """
        wave = np.sin(2 * np.pi * self.frequency_hz * (times - self.start))
        # Edges that jumped from sample to sample would add frequencies that are no harmonics.
        wave = np.tanh(_SQUARENESS * wave) if self.square else wave
        return (self.amplitude * wave * ((times >= self.start) & (times < self.end)))[:, None]


@dataclass(frozen=True)
class Signal:
    """Any function of time on some inputs, as a source for `simulate`.

    Parameters
    ----------
    inputs
        Names or patterns of the inputs to which it is added.
    function
        It takes times in seconds, (k,), and gives values in the inputs' unit: (k,) for the same on
        all inputs, or a column for each. It is called for one stretch of the run at a time.
    hold
        Seconds for which each value holds. By default it takes a new one at each sample.

    Examples
    --------
    >>> ramp = Signal("G1_v_ref", lambda t: 0.01 * t)
    >>> simulate(Plant("kundur"), 1, dt=0.5, sources=[ramp])["G1_v_ref"]
    array([0.   , 0.005, 0.01 ])
    """

    inputs: Patterns
    function: Callable[[Floats], ArrayLike]
    hold: float | None = None

    def __post_init__(self) -> None:
        if not callable(self.function):
            raise InputError(
                f"A Signal takes a function of time, not a {type(self.function).__name__}. To play "
                "a recording r, give lambda t: np.interp(t, r.time, r[channel])."
            )

    def values(self, times: Floats, width: int, rng: np.random.Generator) -> Floats:
        """Evaluate the function.

        Parameters
        ----------
        times
            In seconds, (k,).
        width, rng
            Not used: the function gets the times alone.

        Returns
        -------
        ndarray
            Its values, (k, 1) or with a column for each input.
        """
        values = np.asarray(self.function(times), dtype=float)
        return values[:, None] if values.ndim == 1 else values
