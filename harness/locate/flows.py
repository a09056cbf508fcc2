"""Measures of the energy that an oscillation carries through each terminal.

Each deviation is a sinusoid ``Re(X exp(j omega t))``, and `Swing` holds the phasors X: P and Q of
the powers, theta (`phase`) of the voltage's phase, and ln V (`log_voltage`) of the logarithm of its
magnitude. The mean of the product of two such sinusoids is

    <a, b> = Re(a conj(b)) / 2,

and a rate of change has the phasor ``j omega X``. Each measure is such a mean, and is positive
where energy flows in the terminal's direction: out of a device, or from `bus` towards `to`.

References
----------
Chen, Min and Hu (2013), for the dissipating energy flow, known through Al Hasnain.
Al Hasnain, section 6.2, which is "the dissertation" below.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from harness.arrays import Complexes, Floats
from harness.locate.passive_response import PassiveResponse

_VOLTAGE_WEIGHT, _PHASE_WEIGHT = 2, 0.02
"""Of Q in phase with the voltage, and of P in phase with the phase, beside the dissipating energy.
The second is small because every machine has some of it, by its inertia."""
_IN_DOUBT = 0.25
"""From this share of its tolerance on, a load may be a source."""
_DAMPING = 2.65e-3
"""Per unit of power for each rad/s. It stands for the machines' unknown damping in any grid, and is
the dissertation's D = 1 on its own networks."""
TINY = 1e-300
"""Keeps a ratio finite where a terminal does not swing at all."""
_DISSERTATION_RATE = 30
"""Its samples a second. Eq. 6.25 has no time step, so the sum grows with the rate."""


class Swing(NamedTuple):
    """The phasors of each terminal's swings at one frequency."""

    P: Complexes
    Q: Complexes
    log_voltage: Complexes
    """Of the logarithm of the voltage."""
    phase: Complexes
    omega: float
    passive: PassiveResponse

    @property
    def speed(self) -> Complexes:
        """The rate of the phase."""
        return 1j * self.omega * self.phase

    @property
    def exchanged(self) -> Floats:
        """The dissipating energy that swings of these sizes would carry at the best of phases."""
        sizes = np.abs(self.P * self.phase) + np.abs(self.Q * self.log_voltage)
        return np.asarray(self.omega * sizes / 2)

    @property
    def unexplained(self) -> Complexes:
        """P and Q less their passive response, (terminals, 2)."""
        return np.asarray(np.column_stack([self.P, self.Q]) - self.passive.powers)

    @property
    def departure(self) -> Floats:
        """The unexplained P and Q, in tolerances, (terminals, 2)."""
        return np.asarray(np.abs(self.unexplained) / np.maximum(self.passive.tolerance, TINY))


def mean_product(a: Complexes, b: Complexes) -> Floats:
    """Give the mean of the product of two sinusoids."""
    return np.asarray((a * b.conj()).real / 2)


def dissipating_energy(x: Swing) -> Floats:
    """Give the mean slope of the dissipating energy, ``integral of dP d(theta) + dQ d(ln V)``.

    That integral is the dissertation's eq. 6.10, in deviations. Its slope is

        DE = <P, j omega theta> + <Q, j omega ln V>.
    """
    return mean_product(x.P, x.speed) + mean_product(x.Q, 1j * x.omega * x.log_voltage)


def corrected_energy(x: Swing) -> Floats:
    """Give the dissipating energy, corrected for what is known of devices. Branches keep theirs.

    This measure is the project's own. A device's departure is the distance of its P from its
    passive response, in tolerances. There are three corrections:

    1. A load's resistance makes it look like a source. So its P counts less its passive response,
       and if it keeps close to that response, its DE counts only where it is negative.
    2. A device with a departure over 1 is being driven. It counts with all the energy that it
       exchanges, ``omega (|P theta| + |Q ln V|) / 2``, since others may supply what is dissipated.
    3. A forced exciter often takes energy in, and makes its neighbours' regulators give it. But
       their Q opposes the voltage's swing, and its own is in phase with it. So each device gets

           omega (2 max(<Q, ln V>, 0) + 0.02 max(<P, theta>, 0))

       added, a load without the second term.
    """
    is_device, is_load = x.passive.is_device, x.passive.is_load
    departure = x.departure[:, 0] * is_device
    energy = dissipating_energy(x._replace(P=np.where(is_load, x.unexplained[:, 0], x.P)))
    energy = np.where(is_load & (departure < _IN_DOUBT), np.minimum(energy, 0), energy)
    in_phase = _VOLTAGE_WEIGHT * mean_product(x.Q, x.log_voltage).clip(min=0)
    in_phase += _PHASE_WEIGHT * mean_product(x.P, x.phase).clip(min=0) * ~is_load
    return np.asarray(np.where(departure > 1, x.exchanged, energy) + x.omega * in_phase * is_device)


def cross_spectrum(x: Swing) -> Floats:
    """Give the imaginary cross-spectrum of phase and P, or of V and Q, whichever has more to tell.

    A governor shows in the first and an exciter in the second.

    The two are ``<P, j theta>`` and ``<Q, j ln V>``: the terms of DE, over omega. The one with the
    largest magnitude at any terminal is taken for all terminals.
    """
    active, reactive = mean_product(x.P, 1j * x.phase), mean_product(x.Q, 1j * x.log_voltage)
    return active if np.abs(active).max() >= np.abs(reactive).max() else reactive


def energy_function(x: Swing) -> Floats:
    """Give what follows from the dissertation's eq. 6.11 to 6.13, with D = 1.

    What a turbine puts in is what leaves the terminal, plus what the damping takes:

        DE + D <j omega theta, j omega theta>.

    The rate of the terminal's phase stands for the rotor's speed.
    """
    return dissipating_energy(x) + _DAMPING * mean_product(x.speed, x.speed)


def energy_function_as_printed(x: Swing) -> Floats:
    """Give the slope of the dissertation's eq. 6.25 to 6.28, at its 30 samples a second.

    Eq. 6.28 sums three terms over the samples. Eq. 6.26 is a product of three sinusoids, whose mean
    is zero. Eq. 6.25 and 6.27 leave

        -30 <P, theta> - <j omega theta, j omega theta>.
    """
    return -_DISSERTATION_RATE * mean_product(x.P, x.phase) - mean_product(x.speed, x.speed)


METHODS: dict[str, Callable[[Swing], Floats]] = {
    "corrected-energy": corrected_energy,
    "dissipating-energy": dissipating_energy,
    "cross-spectrum": cross_spectrum,
    "energy-function": energy_function,
    "energy-function-as-printed": energy_function_as_printed,
}
