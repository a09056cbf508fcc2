"""Stand-ins for the states that are not measured, and their removal from a fitted model.

Fields and regulators put a slow, random torque on each rotor. A regression on angles and speeds
alone takes it for stiffness and damping, and misplaces the modes that the loads excite least. The
recent past of the speeds tells that torque. States here are all angles, then all speeds.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy import linalg

from harness import names
from harness.arrays import Floats
from harness.errors import InputError

_MEMORY = 0.15
"""Seconds over which the speeds are smoothed."""
_CROSSOVER = 2.0
"""Seconds. What is faster in an angle is taken from its speed."""
_LONGEST_GAP = 4
"""The filters run through so many lost frames. After more, they start anew."""
_SETTLING = 8
"""The time constants of `_MEMORY` after which a filter's start is forgotten, to 3 in 10,000."""
_RATE_INTERVAL = 0.5
"""Seconds over which angles are compared with the integral of the speeds, to find the factor
between them. So no nominal frequency is assumed."""
_ILL_CONDITIONED = 1e10
"""Eigenvectors with a larger condition number do not span the rotors' states."""


def rotor_order(channels: Sequence[str]) -> list[str]:
    """Give the angles and then the speeds, if the channels are those of two or more machines."""
    machines = [name.removesuffix(".angle") for name in channels if name.endswith(".angle")]
    ordered = [f"{machine}.{state}" for state in ("angle", "speed") for machine in machines]
    if (odd := sorted(set(channels) ^ set(ordered))) or len(machines) < 2:
        which = f", but see {names.listed(odd)}" if odd else ""
        raise InputError(
            f"The states must be the .angle and .speed of two or more machines{which}."
        )
    return ordered


def extended(x: Floats, dt: float) -> Iterator[tuple[slice, Floats]]:
    """Give each stretch between long gaps, with less noise in the angles and with the stand-ins."""
    whole = np.flatnonzero(np.isfinite(x[:, 0]))
    for known in np.split(whole, np.flatnonzero(np.diff(whole) > _LONGEST_GAP + 1) + 1):
        if len(known) * dt < 2 * _CROSSOVER:
            continue
        part, at = x[known[0] : known[-1] + 1].T.copy(), known - known[0]
        lost = np.flatnonzero(np.isnan(part[0]))
        if len(lost):
            for channel in part:
                channel[lost] = np.interp(lost, at, channel[at])
        angles, speeds = np.split(part, 2)
        speeds = speeds - speeds.mean()
        states = np.vstack([_steadied(angles, speeds, dt), speeds, _lag(speeds, _MEMORY / dt)]).T
        states[lost] = states[: round(_SETTLING * _MEMORY / dt)] = np.nan
        yield slice(known[0], known[-1] + 1), states


def _lag(x: Floats, periods: float) -> Floats:
    """Apply a first-order lag whose time constant is so many sampling periods."""
    from scipy import signal

    pole = np.exp(-1 / periods)
    return np.asarray(signal.lfilter([(1 - pole) / 2] * 2, [1, -pole], x))


def _steadied(angles: Floats, speeds: Floats, dt: float) -> Floats:
    """Give angles with less noise, by a complementary filter on the angles and the speeds."""
    integral = np.cumsum(speeds, axis=1) - speeds / 2
    stride = max(round(_RATE_INTERVAL / dt), 1)
    moved, turned = (np.diff(each[:, ::stride]) for each in (integral, angles))
    moved -= moved.mean()
    integral *= (moved * turned).sum() / max((moved**2).sum(), 1e-300)
    rest = angles - integral
    start = rest[:, : round(_CROSSOVER / dt)].mean(axis=1, keepdims=True)
    return np.asarray(integral + start + _lag(rest - start, _CROSSOVER / dt))


def truncation(transition: Floats) -> tuple[Floats, Floats]:
    """Give P and Q such that ``P transition Q`` has the rotors' modes, on the rotors' states.

    Those of m machines are the m - 1 least damped oscillations, the angle reference, and the
    common speed.
    """
    machines = len(transition) // 3
    n = 2 * machines
    values, right = linalg.eig(transition)
    upper = np.flatnonzero(values.imag > 0)
    rates = np.log(values[upper])
    swings = upper[np.argsort(np.abs(rates.real / rates.imag))][: machines - 1]
    kept = [*swings, *(swings + 1), np.abs(values - 1).argmin()]
    basis = np.column_stack([right[:, kept], np.repeat([0, 1, 1], machines)])
    if len(kept) != n - 1 or np.linalg.cond(basis[:n]) > _ILL_CONDITIONED:
        raise InputError(
            f"The record does not show the {machines - 1} swings of {machines} machines. "
            "Take a longer one, or do not refine."
        )
    inverse, modal = linalg.inv(basis[:n]), right[:n, kept] @ linalg.inv(right)[kept]
    down = modal + np.outer(basis[:n, -1], inverse[-1]) @ (np.eye(n, len(transition)) - modal)
    return down.real, (basis @ inverse).real
