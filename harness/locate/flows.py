"""Measures of the energy that an oscillation carries through each terminal."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from harness.arrays import Complexes, Floats

_GRID = 2 * np.pi * 60
"""The speed that makes a damping coefficient of 1 per unit."""


class Swing(NamedTuple):
    """The phasors of each terminal's swings at one frequency."""

    P: Complexes
    Q: Complexes
    level: Complexes
    """Of the logarithm of the voltage."""
    phase: Complexes
    omega: float
    load: Floats
    """The mean of P where the terminal is a load's, which is negative; zero elsewhere."""

    @property
    def speed(self) -> Complexes:
        """The rate of the phase."""
        return 1j * self.omega * self.phase


def _mean(a: Complexes, b: Complexes) -> Floats:
    """Give the mean of the product of two sinusoids."""
    return np.asarray((a * b.conj()).real / 2)


def dissipating_energy(x: Swing) -> Floats:
    r"""Give the slope of :math:`\int \Delta P \, d\theta + \Delta Q \, d\ln V`."""
    return _mean(x.P, x.speed) + _mean(x.Q, 1j * x.omega * x.level)


def corrected_energy(x: Swing) -> Floats:
    """Give the dissipating energy, mended for what is known of loads.

    What a load's P owes to following its voltage makes a large one look like a source, and is taken
    out. A load that swings far more than voltage and frequency could make it is being driven. It
    counts with all the energy that it exchanges, since others may supply what is dissipated.
    """
    slope = _mean(x.P, x.level) / np.maximum(_mean(x.level, x.level), 1e-300)
    own = x.P - slope.clip(2 * x.load, 0) * x.level
    passive = -x.load * (2 * np.abs(x.level) + 5 * np.abs(x.speed) / _GRID)
    driven = (x.load < 0) & (np.abs(own) > 3 * passive)
    return np.where(driven, np.abs(own * x.speed) / 2, dissipating_energy(x._replace(P=own)))


def cross_spectrum(x: Swing) -> Floats:
    """Give the imaginary cross-spectrum of phase and P, or of V and Q, whichever has more to tell.

    A governor shows in the first and an exciter in the second.
    """
    active, reactive = _mean(x.P, 1j * x.phase), _mean(x.Q, 1j * x.level)
    return active if np.abs(active).max() >= np.abs(reactive).max() else reactive


def energy_function(x: Swing) -> Floats:
    """Give what follows from the dissertation's eq. 6.11 to 6.13, with D = 1.

    What a turbine puts in is what leaves the terminal, plus what the damping takes.
    """
    return dissipating_energy(x) + _mean(x.speed, x.speed) / _GRID


def energy_function_as_printed(x: Swing) -> Floats:
    """Give the slope of the dissertation's eq. 6.25 to 6.28, at its 30 samples a second.

    Eq. 6.26 is a product of three sinusoids, whose mean is zero.
    """
    return -30 * _mean(x.P, x.phase) - _mean(x.speed, x.speed)


METHODS: dict[str, Callable[[Swing], Floats]] = {
    "corrected-energy": corrected_energy,
    "dissipating-energy": dissipating_energy,
    "cross-spectrum": cross_spectrum,
    "energy-function": energy_function,
    "energy-function-as-printed": energy_function_as_printed,
}
