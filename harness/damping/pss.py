"""Conventional power system stabilizers, tuned together on a linear model."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from scipy import linalg, optimize

from harness import names
from harness.arguments import check_system
from harness.arrays import Floats, check_number
from harness.damping.compensator import DRIFT, Compensator, closed_loop, continuous, sampled
from harness.errors import InputError

if TYPE_CHECKING:
    import control

WASHOUT = 10.0
"""In seconds. It is long enough to pass the slowest swing with little shift of phase."""
LAG = 0.05
"""In seconds, of each of the two lead-lag stages. Its corner, at 3 Hz, lies above the swings."""
MAX_GAIN = 50.0
"""In per unit of voltage for one of speed. It keeps the tuning to the gains that are usual."""
MAX_LEAD = 0.3
"""In seconds. The two stages then amplify noise by at most 36."""

_GAIN_PENALTY = 1e-5
"""The cost of a stabilizer at its highest gain, against the square of a missing damping ratio. It
equals a deficit of 0.003, so it mostly chooses among settings that meet the target."""
_NEARLY_MET = 0.95
"""That penalty leaves modes just short of the target. This share of it counts as met."""
_START = 0.05, 0.4
"""The shares of `MAX_GAIN` and `MAX_LEAD` from which the search starts: close to the open loop."""
_MOST_EVALUATIONS, _TOLERANCE = 60, 1e-4
"""The search ends after so many eigenvalue analyses, or once its cost falls by a smaller share."""


def tuned_pss(
    system: "control.StateSpace",
    target: float = 0.10,
    *,
    generators: Sequence[str] | None = None,
    period: float = 0.02,
    limit: float = 0.1,
) -> Compensator:
    """Tune a speed stabilizer for each generator, to bring every mode to a damping ratio.

    Each stabilizer is a gain K, a washout, and two lead-lag stages with the lead T:

        v_ref = K (10 s / (1 + 10 s)) ((1 + T s) / (1 + 0.05 s))^2 speed.

    The gains, up to 50, and the leads, up to 0.3 s, minimize

        sum_i max(d_i, 0)^2 + 1e-5 sum_j (K_j / 50)^2,
        d_i = (sigma_i + omega_i zeta / sqrt(1 - zeta^2)) / max(omega_i, 1),

    over the eigenvalues ``sigma_i + j omega_i`` of the sampled loop. Here zeta is the target, so
    d_i is about the damping ratio that mode i lacks. The gradient comes from the modes' residues.

    Parameters
    ----------
    system
        From ``G1_v_ref`` to ``G1.speed`` and so on, as ``plant.linearize("G*_v_ref", "G*.speed")``
        gives it. Stabilizers that are part of it stay, and these add to them.
    target
        The damping ratio that each mode is to have, as a fraction.
    generators
        Those to equip, such as ``["G1", "G3"]``; by default all whose voltage set-point acts.
    period
        Seconds between the steps.
    limit
        Of each command, either way, in per unit of voltage.

    Returns
    -------
    Compensator
        A controller for `simulate`, `assess` and ``plant.modes``. It prints its settings, and names
        the modes that such stabilizers cannot bring to the target.

    References
    ----------
    Kundur (1994), section 12.5, for the structure of a stabilizer.

    Examples
    --------
    >>> linear = Plant("kundur").linearize("G*_v_ref", "G*.speed")
    >>> pss = tuned_pss(linear, target=0.15)
    >>> bool(assess(linear, pss).modes.electromechanical().damping_ratio.min() > 0.14)
    True
    """
    check_system("system", system)
    check_number("target", target, above=0, most=0.6)
    if generators is None:
        acting = np.array(system.input_labels)[system.B.any(axis=0)].tolist()
        generators = [name.removesuffix("_v_ref") for name in acting if name.endswith("_v_ref")]
    if isinstance(generators, str) or not generators or len(set(generators)) < len(generators):
        raise InputError("Stabilizers need a list of different generators, with inputs *_v_ref.")
    drives, measures = ([f"{name}{end}" for name in generators] for end in ("_v_ref", ".speed"))
    A, B, C = sampled(system, drives, measures, period)
    n, slope = len(A), target / np.sqrt(1 - target**2)

    def cost(settings: Floats) -> tuple[float, Floats]:
        share, lead = settings.reshape(2, -1) * [[1], [MAX_LEAD]]
        law = _law(MAX_GAIN * share, lead, period)
        z, left, right = linalg.eig(closed_loop(A, B, C, law), left=True)
        value = continuous(z, period)
        weak = (value.real + slope * value.imag > 0) & (z.imag >= 0) & (np.abs(value) > DRIFT)
        z, value, left, right = z[weak], value[weak], left[:, weak].conj().T, right[:, weak]
        left /= (left * right.T).sum(axis=1, keepdims=True)
        scale = np.maximum(value.imag, 1)
        deficit = (value.real + slope * value.imag) / scale

        # An eigenvalue moves by its residue times the change of the law's response there.
        s = (2 / period * (z - 1) / (z + 1))[:, None]  # Tustin's rule
        residues = (left[:, :n] @ B) * (C @ right[:n]).T / (z * period)[:, None]
        common = residues * MAX_GAIN * WASHOUT * s / (1 + WASHOUT * s) / (1 + LAG * s) ** 2
        lead_term = 1 + lead * s
        sensitivities = np.hstack(
            [common * lead_term**2, common * share * 2 * s * lead_term * MAX_LEAD]
        )
        by_imag = slope - deficit * (value.imag > 1)
        gradient = (
            2 * (deficit / scale) @ (sensitivities.real + by_imag[:, None] * sensitivities.imag)
        )
        gradient[: len(share)] += 2 * _GAIN_PENALTY * share
        return float(deficit @ deficit / _GAIN_PENALTY + share @ share), gradient / _GAIN_PENALTY

    start = np.repeat(_START, len(generators))
    bounds = [(0, 1)] * len(start)
    options = {"maxfun": _MOST_EVALUATIONS, "ftol": _TOLERANCE}
    best = optimize.minimize(cost, start, jac=True, bounds=bounds, options=options).x
    gains, leads = best.reshape(2, -1) * [[MAX_GAIN], [MAX_LEAD]]
    settings = {
        name: {"gain": float(gain), "lead": float(lead)}
        for name, gain, lead in zip(generators, gains, leads, strict=True)
    }
    law = _law(gains, leads, period)
    values = continuous(linalg.eigvals(closed_loop(A, B, C, law)), period)
    values = values[(values.imag >= 0) & (np.abs(values) > DRIFT)]
    short = np.sort(values[-values.real < _NEARLY_MET * target * np.abs(values)].imag) / (2 * np.pi)
    note = f"The target is out of reach at {names.listed(f'{hz:.3f} Hz' for hz in short)}."
    return Compensator(law, measures, drives, limit, settings, note=note if len(short) else "")


def _law(gains: Floats, leads: Floats, period: float) -> "control.StateSpace":
    """Give the stabilizers side by side, sampled by Tustin's rule."""
    import control

    blocks = []
    for gain, lead in zip(gains, leads, strict=True):
        # The states are what the washout takes away, and the outputs of the two lags.
        through = lead / LAG
        washed = np.array([-1.0, 0, 0, 1])
        first = through * washed + [0, 1 - through, 0, 0]
        second = through * first + [0, 0, 1 - through, 0]
        rates = [washed / WASHOUT, (washed - [0, 1, 0, 0]) / LAG, (first - [0, 0, 1, 0]) / LAG]
        blocks.append(np.vstack([*rates, gain * second]))
    parts = np.s_[:3, :3], np.s_[:3, 3:], np.s_[3:, :3], np.s_[3:, 3:]
    matrices = (linalg.block_diag(*(block[part] for block in blocks)) for part in parts)
    return control.ss(*matrices).sample(period, "tustin")
