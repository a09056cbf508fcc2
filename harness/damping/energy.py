"""The energy of each rotor's swing, from measurements."""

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
    """Give each generator's energy against the centre of inertia, in per unit seconds.

    For generator i with the inertia constant H_i, in a grid of nominal frequency f,

        KE_i = H_i dw_i^2,    PE_i = dP_i dd_i / (4 pi f).

    Here dw_i is its speed in per unit and dd_i the change of its angle in radians, both against the
    centre of inertia. dP_i is the change of its electrical power, less its share H_i / sum(H) of
    the change of all. The changes count from the first frame.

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

    References
    ----------
    Al Hasnain, section 4.3.2. KE is eq. 4.17, corrected to M dw^2 / 2 with M = 2 H. PE takes
    the place of eq. 4.18 to 4.25, which need the mechanical power and the network's conductances.

    Examples
    --------
    Two equal machines that run 0.01 pu fast and slow each hold 5 s times 0.01^2:

    >>> channels = ["G1.speed", "G2.speed", "G1.angle", "G2.angle", "G1.p", "G2.p"]
    >>> frames = [[1, 1, 0, 0, 7, 7], [1.01, 0.99, 0, 0, 7, 7]]
    >>> energies(Recording([0, 0.02], frames, channels), {"G1": 5, "G2": 5})["G1.kinetic"].round(6)
    array([0.    , 0.0005])
    """
    check_kind("recording", recording, Recording)
    H = inertias(inertia)
    check_number("frequency", frequency, above=0)
    speed, angle, power = (
        _converted(recording.select([f"{name}.{part}" for name in inertia]), factors)
        for part, factors in (("speed", _PER_UNIT), ("angle", _RADIANS), ("p", _PER_UNIT))
    )
    whole = np.flatnonzero(np.isfinite(speed + angle + power).all(axis=1))
    if not len(whole):
        raise InputError("The recording has no whole frame.")
    check_nominal_frequency(recording, frequency)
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
