"""Modulation of a STATCOM's reactive current by a synthesized Thevenin voltage."""

from typing import TYPE_CHECKING

import numpy as np
from scipy import linalg

from harness.arguments import check_system
from harness.arrays import Complexes, Floats, check_number
from harness.conventions import ELECTROMECHANICAL_BAND
from harness.damping.compensator import DRIFT, Compensator, closed_loop, continuous, sampled
from harness.errors import InputError, RunError

if TYPE_CHECKING:
    import control

_ABOVE_THE_SWINGS_HZ = 5
"""At this frequency the rotors no longer answer, so V over I is the grid's reactance."""
_RINGING = 0.3
"""A mode with a higher damping ratio is gone within two cycles, and is not one to move."""
_LEAST_RESIDUE = 0.05
"""Of the largest residue. A large swing's harmonic is fitted as an undamped mode with less."""
_FAULTED = 0.7
"""In per unit. Under this voltage the law is frozen, or it would wind up and deepen the swing."""
_NEIGHBOURING, _TOLERANCE = 0.2, 1e-3
"""Every pole within this share of the mode's frequency must have the real part that is wanted, to
this tolerance in 1/s. Else the law has placed a pole of its own there, and left the mode behind."""


def statcom_modulation(
    system: "control.StateSpace",
    bus: int | str,
    real: float,
    *,
    frequency_hz: float | None = None,
    lag: float | None = None,
    period: float = 0.02,
    limit: float = 1.0,
) -> Compensator:
    """Tune the modulation that moves a mode to a real part, at the frequency that it has.

    From the bus voltage V and the STATCOM's own current I, the law synthesizes the Thevenin voltage
    behind a reactance X, and commands a current in proportion to its rate of change:

        i_ref = -(K s / (1 + s T)) (V - X I).

    The loop has an eigenvalue s where its gain is one. With G_V and G_I the model's responses from
    i_ref to V and to I, that is where

        K (G_V(s) - X G_I(s)) + T = -1 / s.

    The real and imaginary parts are two linear equations, for two of K, T and X. By default X is
    the grid's own reactance, so that the STATCOM's current has no direct effect on its signal.

    Parameters
    ----------
    system
        With the input ``statcom3_i_ref`` and the outputs ``bus3.voltage`` and ``statcom3.current``,
        if the bus is 3.
    bus
        Where the STATCOM stands.
    real
        The real part that is wanted, in 1/s: a negative number.
    frequency_hz
        Near that of the mode to move. By default it is the least damped from 0.1 to 3 Hz, of those
        with a residue of some size at the STATCOM.
    lag
        Fix T and tune X, as the paper does with 0.01 s. The loop through the STATCOM's own voltage
        is then so fast that it needs a period of about 0.1 ms.
    period
        Seconds between the steps.
    limit
        Of the command, either way, in per unit of current.

    Returns
    -------
    Compensator
        A controller for `simulate` and `assess`. Its settings are K, T in seconds, and X in per
        unit, as ``gain``, ``lag`` and ``reactance``.

    Raises
    ------
    RunError
        If the law cannot move the mode there, or would leave the model unstable.

    References
    ----------
    Shetty and Prabhu, section IV.D, eq. 55, and the appendix. K, T and X are their K_r, T_C
    and X_1; their T_p is part of the model. They tune by sequential linear programming.

    Examples
    --------
    >>> linear = Plant("two_area").linearize("statcom3_i_ref", ["bus3.voltage", "statcom3.current"])
    >>> modes = assess(linear, statcom_modulation(linear, bus=3, real=-0.25)).modes
    >>> modes.eigenvalues[np.abs(modes.frequency_hz - 0.71).argmin()].round(2).item()
    (-0.25+4.44j)
    """
    import control

    check_system("system", system)
    check_number("real", real, most=0)
    drives, measures = [f"statcom{bus}_i_ref"], [f"bus{bus}.voltage", f"statcom{bus}.current"]
    A, B, C = sampled(system, drives, measures, period)

    def response(value: complex) -> Complexes:
        return np.asarray(C @ np.linalg.solve(np.exp(value * period) * np.eye(len(A)) - A, B[:, 0]))

    mode = _mode_to_move(A, B[:, 0], C[0], period, frequency_hz)
    if real >= mode.real:
        raise InputError(f"The mode's real part is {mode.real:.3g} already. Ask for a lower one.")
    wanted = complex(real, mode.imag)
    s = 2 / period * np.tanh(wanted * period / 2)  # as the law sees it, under Tustin's rule
    voltage, current = response(wanted)
    if lag is None:
        reactance = np.divide(*response(2j * np.pi * _ABOVE_THE_SWINGS_HZ)).real
        gain, lag = _real_solution(voltage - reactance * current, 1, -1 / s)
    else:
        check_number("lag", lag, above=0)
        gain, product = _real_solution(voltage, -current, -1 / s - lag)
        reactance = product / gain

    failure = f"The STATCOM cannot move the mode at {mode.imag / (2 * np.pi):.3f} Hz to {real:g}/s"
    if not lag > 0:
        raise RunError(f"{failure}: its law would have to be unstable itself.")
    thevenin = np.array([[1, -reactance]])
    law = control.ss(-1 / lag, thevenin / lag, gain / lag, -gain / lag * thevenin)
    law = law.sample(period, "tustin")
    closed = continuous(linalg.eigvals(closed_loop(A, B, C, law)), period)
    closed = closed[np.abs(closed) > DRIFT]
    if closed.real.max() > DRIFT:
        raise RunError(f"{failure}: the loop would be unstable.")
    if (closed.real[np.abs(closed.imag / mode.imag - 1) < _NEIGHBOURING] > real + _TOLERANCE).any():
        raise RunError(f"{failure}: a mode near it would stay behind.")
    settings = {"gain": float(gain), "lag": float(lag), "reactance": float(reactance)}
    floor = _FAULTED, -np.inf
    return Compensator(law, measures, drives, limit, {f"statcom{bus}": settings}, floor=floor)


def _mode_to_move(
    A: Floats, b: Floats, c: Floats, period: float, frequency_hz: float | None
) -> complex:
    z, right = linalg.eig(A)
    values = continuous(z, period)
    hz, ratios = values.imag / (2 * np.pi), -values.real / np.maximum(np.abs(values), DRIFT)
    low, high = ELECTROMECHANICAL_BAND
    swings = np.flatnonzero((hz >= low) & (hz <= high) & (ratios < _RINGING))
    if not len(swings):
        raise InputError(
            f"The model has no mode from {low:g} to {high:g} Hz with under {_RINGING:.0%} damping."
        )
    if frequency_hz is not None:
        check_number("frequency_hz", frequency_hz, above=0)
        return complex(values[swings[np.abs(hz[swings] - frequency_hz).argmin()]])
    residues = np.abs(c @ right * np.linalg.lstsq(right, b)[0])[swings]
    movable = swings[residues >= _LEAST_RESIDUE * residues.max()]
    return complex(values[movable[ratios[movable].argmin()]])


def _real_solution(a: complex, b: complex, c: complex) -> tuple[float, float]:
    """Give the real x and y for which a x + b y = c."""
    x, y = np.linalg.lstsq([[a.real, b.real], [a.imag, b.imag]], [c.real, c.imag])[0]
    return x, y
