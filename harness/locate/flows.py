"""Measures of the energy that an oscillation carries through each terminal.

Each takes the phasors, at the oscillation's frequency, of the changes of P, Q, ln V and the phase.
A product of two such sinusoids has the mean Re(a conj(b)) / 2.
"""

from collections.abc import Callable

import numpy as np

from harness.arrays import Complexes, Floats

_GRID = 2 * np.pi * 60
"""The speed that makes a damping coefficient of 1 per unit."""


def _mean(a: Complexes, b: Complexes) -> Floats:
    return np.asarray((a * b.conj()).real / 2)


def dissipating_energy(
    P: Complexes, Q: Complexes, level: Complexes, phase: Complexes, omega: float
) -> Floats:
    r"""Give the slope of :math:`\int \Delta P \, d\theta + \Delta Q \, d\ln V`."""
    return _mean(P, 1j * omega * phase) + _mean(Q, 1j * omega * level)


def cross_spectrum(
    P: Complexes, Q: Complexes, level: Complexes, phase: Complexes, omega: float
) -> Floats:
    """Give the imaginary cross-spectrum of phase and P, or of V and Q, whichever has more to tell.

    A governor shows in the first and an exciter in the second.
    """
    active, reactive = _mean(P, 1j * omega * phase), _mean(Q, 1j * omega * level)
    return active if np.abs(active).max() >= np.abs(reactive).max() else reactive


def energy_function(
    P: Complexes, Q: Complexes, level: Complexes, phase: Complexes, omega: float
) -> Floats:
    """Give the dissertation's eq. 6.11 to 6.13 as they follow from its derivation, with D = 1.

    What the turbine puts in is what leaves the terminal, plus what the damping takes.
    """
    speed = 1j * omega * phase
    return dissipating_energy(P, Q, level, phase, omega) + _mean(speed, speed) / _GRID


def energy_function_as_printed(
    P: Complexes, Q: Complexes, level: Complexes, phase: Complexes, omega: float
) -> Floats:
    """Give the slope of the dissertation's eq. 6.25 to 6.28, at its 30 samples a second.

    Eq. 6.26 is a product of three sinusoids, whose mean is zero.
    """
    speed = 1j * omega * phase
    return -30 * _mean(P, phase) - _mean(speed, speed)


METHODS: dict[str, Callable[..., Floats]] = {
    "dissipating-energy": dissipating_energy,
    "cross-spectrum": cross_spectrum,
    "energy-function": energy_function,
    "energy-function-as-printed": energy_function_as_printed,
}
