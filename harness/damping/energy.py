"""The energy of each rotor's swing, from measurements.

After section 4.3 of F. A. Hasnain's dissertation on subspace identification and control.
"""

from collections.abc import Mapping

import numpy as np

from harness.arguments import check_kind
from harness.arrays import Floats, check_number
from harness.conventions import RADIANS_PER_UNIT
from harness.errors import InputError
from harness.recording import Recording
from harness.recording.nominal import check_nominal_frequency

_PER_UNIT = {"pu": 1.0, "1": 1.0, "": 1.0}
_RADIANS = {"rad": 1.0, **RADIANS_PER_UNIT, "": 1.0}


def inertias(inertia: Mapping[str, float]) -> Floats:
    """Check the inertia constants, and give them as an array."""
    if not isinstance(inertia, Mapping) or len(inertia) < 2:
        raise InputError('Give the inertia of two generators or more, as in {"G1": 58.5, ...}.')
    for name, value in inertia.items():
        check_number(f"The inertia of {name}", value, above=0)
    return np.array(list(inertia.values()), float)


def relative(values: Floats, H: Floats) -> Floats:
    """Give speeds or angles, a column for each rotor, against the centre of inertia."""
    return np.asarray(values - (values @ H)[..., None] / H.sum())


def energies(
    recording: Recording, inertia: Mapping[str, float], *, frequency: float = 60
) -> Recording:
    r"""Give each generator's energy against the centre of inertia, in per unit seconds.

    .. math:: KE = H \Delta\omega^2, \qquad PE = \Delta P \, \Delta\delta / (4 \pi f)

    The potential energy is the work against the electrical power, along a straight path from the
    first frame. That must be at rest; the turbines' power is taken as constant. While a fault
    lasts, or after a lasting change of the grid, only the kinetic energy has a meaning.

    Parameters
    ----------
    recording
        With ``G1.speed`` and ``G1.p`` in per unit, and ``G1.angle``, for each generator.
    inertia
        H in seconds by generator, on the base of the powers.
    frequency
        The grid's nominal frequency, in Hz.

    Returns
    -------
    Recording
        With ``G1.kinetic`` and ``G1.potential``. A change of the fields moves the power too, and
        can make the potential energy negative.
    """
    check_kind("recording", recording, Recording)
    H = inertias(inertia)
    check_number("frequency", frequency, above=0)
    check_nominal_frequency(recording, frequency)
    speed, angle, power = (
        _converted(recording.select([f"{name}.{part}" for name in inertia]), factors)
        for part, factors in (("speed", _PER_UNIT), ("angle", _RADIANS), ("p", _PER_UNIT))
    )
    whole = np.flatnonzero(np.isfinite(speed + angle + power).all(axis=1))
    if not len(whole):
        raise InputError("The recording has no whole frame.")
    angle[whole] = np.unwrap(angle[whole], axis=0)
    braking = H * relative((power - power[whole[0]]) / H, H)
    potential = braking * relative(angle - angle[whole[0]], H) / (4 * np.pi * frequency)
    channels = [f"{name}.{kind}" for kind in ("kinetic", "potential") for name in inertia]
    values = np.hstack([H * relative(speed, H) ** 2, potential])
    return Recording(recording.time, values, channels, units=["s"] * len(channels))


def _converted(recording: Recording, factors: Mapping[str, float]) -> Floats:
    for name, unit in zip(recording.channels, recording.units, strict=True):
        if unit not in factors:
            raise InputError(f"{name} is in {unit}. Convert it to {next(iter(factors))}.")
    return recording.values * [factors[unit] for unit in recording.units]
