"""What a device would do at a frequency if nothing drove it.

A forced device can take energy in while the grid's own regulators and losses keep the swing up.
Then the flow points elsewhere, and only its departure from its passive response gives it away.
"""

from typing import NamedTuple

import numpy as np

from harness.arrays import Complexes, Floats

SIDEBAND_HZ = 0.3
"""On either side of an oscillation, from which a passive response is learned."""
SIGMAS = 5
"""Standard errors in a tolerance."""

_FEWEST_BINS = 20
"""Frequencies that it takes to learn a response: four for each coefficient."""
_LOAD_CHANGE_PER_HZ = 0.1
"""The most that a load follows the frequency, as a share of its power. Motors stay under it."""
_LOAD_MARGIN = 1.5
"""On the largest swing that a load's voltage and frequency explain."""
_IMPEDANCE_EXPONENT = 2
"""A constant impedance draws power with the square of the voltage. No load is taken as steeper."""


class PassiveResponse(NamedTuple):
    """What the swing of each terminal's voltage explains. Each array has a row for a terminal."""

    is_device: np.ndarray
    draws_power: np.ndarray
    """Whether the mean power flows against the terminal's direction."""
    powers: Complexes
    """The swings of P and of Q, (terminals, 2)."""
    tolerance: Floats
    """A device whose P or Q is further from those is being driven. Infinite where not known."""

    @property
    def is_load(self) -> np.ndarray:
        """Whether each terminal is a device that draws power."""
        return np.asarray(self.is_device & self.draws_power)


def passive_response(
    own: Complexes,
    beside: Complexes,
    offsets: Floats,
    omega: float,
    is_device: np.ndarray,
    mean_power: Floats,
) -> PassiveResponse:
    """Give the passive responses, from rows of each terminal's phasors of P, Q, ln V and phase.

    `own` (terminals, 4) are the oscillation's, at `omega` rad/s. `beside` (bins, terminals, 4) are
    the ambient ones, `offsets` Hz from it.
    """
    powers, tolerance = np.zeros((len(own), 2), complex), np.full((len(own), 2), np.inf)
    response = PassiveResponse(is_device, mean_power < 0, powers, tolerance)
    for k, is_load in enumerate(response.is_load):
        if is_load and len(offsets):
            powers[k, 0], tolerance[k, 0] = _of_a_load(own[k], beside[:, k], omega, -mean_power[k])
        elif len(offsets) >= _FEWEST_BINS:
            for column in (0, 1):
                powers[k, column], tolerance[k, column] = _fitted(
                    own[k], beside[:, k], offsets / SIDEBAND_HZ, column
                )
    return response


def _of_a_load(
    own: Complexes, beside: Complexes, omega: float, drawn: float
) -> tuple[complex, float]:
    """Give a load's passive P and its tolerance, between constant power and constant impedance.

    For a load that draws P_0, the passive swing is ``slope ln V``, with a slope from -2 P_0 to 0.
    It cannot be learned from the sidebands, since the load's own noise is what moves its voltage.
    """
    P, _, log_voltage, phase = own
    slope = np.clip((P / log_voltage).real, -_IMPEDANCE_EXPONENT * drawn, 0) if log_voltage else 0
    swing_hz = omega * abs(phase) / (2 * np.pi)
    passive = drawn * (_IMPEDANCE_EXPONENT * abs(log_voltage) + _LOAD_CHANGE_PER_HZ * swing_hz)
    noise = np.median(np.abs(beside[:, 0] - slope * beside[:, 2]))
    return slope * log_voltage, _LOAD_MARGIN * passive + SIGMAS * noise


def _fitted(own: Complexes, beside: Complexes, x: Floats, column: int) -> tuple[complex, float]:
    """Give the passive P or Q and its tolerance, from a fit to the ambient swings beside it.

    With x the offset from the oscillation's frequency, the response is taken as

        P = ((a_0 + a_1 x) ln V + (b_0 + b_1 x) theta) / (1 - c x).

    Multiplied out, that is linear in its five complex coefficients, which least squares gives. At
    x = 0, the passive response is ``a_0 ln V + b_0 theta`` of the oscillation's own phasors.

    The tolerance is the fit's error, grown by as much as the oscillation exceeds ambient swings.
    Averaging does not shrink it, because noise in the voltage biases the fit by about so much.
    """
    power, log_voltage, phase = beside[:, [column, 2, 3]].T
    regressors = np.column_stack([log_voltage, phase, x * log_voltage, x * phase, x * power])
    inverse = np.linalg.pinv(regressors)
    weights = own[2:] @ inverse[:2]
    errors = power - regressors @ (inverse @ power)
    error = np.linalg.norm(errors) / np.sqrt(len(x) - len(inverse))
    return weights @ power, SIGMAS * error * np.sqrt(1 + len(x) * np.linalg.norm(weights) ** 2)
