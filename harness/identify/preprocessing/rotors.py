"""Rotor angles and speeds from the phasors at the machines' terminals."""

from collections.abc import Mapping

import numpy as np

from harness.arguments import check_kind, check_mapping
from harness.arrays import Floats, check_number
from harness.conventions import RADIANS_PER_UNIT
from harness.errors import InputError
from harness.recording import Recording
from harness.recording.nominal import check_nominal_frequency


def rotor_states(
    recording: Recording, machines: Mapping[str, tuple[str, float]], *, frequency: float = 60
) -> Recording:
    """Estimate rotor angles and speeds from the phasors at the machines' terminals.

    A machine with the terminal voltage V and the current I has the internal voltage E, behind its
    reactance X. Its speed, in per unit of the nominal frequency f, is the rate of that angle:

        E = V + j X I,    angle = arg E,    speed(k) = 1 + (angle(k) - angle(k-1)) / (2 pi f dt).

    Parameters
    ----------
    recording
        For a machine ``G1`` at the terminal ``bus1``, it has ``bus1.voltage`` and ``bus1.phase``,
        and either ``G1.p`` and ``G1.q`` or ``bus1.current`` and ``bus1.current_phase``. These are
        per unit, as the machine delivers them. Phases are in radians unless their unit is ``deg``.
    machines
        The terminal and the per-unit reactance of each, as in ``{"G1": ("bus1", 0.031)}``. X'd
        gives the angle of the classical model. Xq gives that of the rotor itself.
    frequency
        The grid's nominal frequency, in Hz. There is a warning if a channel shows another.

    Returns
    -------
    Recording
        With ``G1.angle`` in radians and ``G1.speed`` in per unit, and the inputs. The first speed
        is NaN.

    Examples
    --------
    A machine that delivers 1 pu through 0.5 pu leads its terminal by atan(0.5):

    >>> channels = ["bus1.voltage", "bus1.phase", "G1.p", "G1.q"]
    >>> record = Recording(np.arange(5) / 50, np.tile([1.0, 0, 1, 0], (5, 1)), channels)
    >>> rotors = rotor_states(record, {"G1": ("bus1", 0.5)}, frequency=50)
    >>> rotors.values[-1].round(3).tolist()
    [0.464, 1.0]
    """
    check_kind("recording", recording, Recording)
    check_mapping("machines", machines)
    check_number("frequency", frequency, above=0)
    check_nominal_frequency(recording, frequency)
    if not machines:
        raise InputError("Name at least one machine.")
    units = dict(zip(recording.channels, recording.units, strict=True))

    def per_unit(name: str) -> Floats:
        if units.get(name, "") not in ("", "1", "pu"):
            raise InputError(f"{name} is in {units[name]}, but must be per unit.")
        return recording[name]

    def direction(name: str) -> np.ndarray:
        return np.exp(1j * recording[name] * RADIANS_PER_UNIT.get(units[name], 1))

    angles = []
    for machine, (terminal, reactance) in machines.items():
        check_number(f"The reactance of {machine}", reactance, least=0)
        voltage = per_unit(f"{terminal}.voltage") * direction(f"{terminal}.phase")
        if f"{terminal}.current" in recording:
            current = per_unit(f"{terminal}.current") * direction(f"{terminal}.current_phase")
        else:
            power = per_unit(f"{machine}.p") + 1j * per_unit(f"{machine}.q")
            with np.errstate(invalid="ignore"):  # a lost frame is NaN
                current = np.conj(power / voltage)
        angle = np.angle(voltage + 1j * reactance * current)
        there = np.isfinite(angle)
        angle[there] = np.unwrap(angle[there])
        angles.append(angle)
    # A difference that looked ahead would tell a regression what it is meant to predict.
    speeds = 1 + np.diff(angles, prepend=np.nan) / (2 * np.pi * frequency * recording.dt)
    return Recording(
        recording.time,
        np.column_stack([*angles, *speeds, *(recording[name] for name in recording.inputs)]),
        [*(f"{n}.{state}" for state in ("angle", "speed") for n in machines), *recording.inputs],
        units=["rad"] * len(angles) + ["1"] * len(angles) + [units[n] for n in recording.inputs],
        inputs=recording.inputs,
        events=recording.events,
        provenance=recording.provenance,
    )
