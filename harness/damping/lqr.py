"""The modal linear-quadratic regulator. `modal_lqr` states the method and its source."""

import math
import warnings

import numpy as np
from scipy import linalg, optimize

from harness.arguments import check_kind
from harness.arrays import Floats, check_number
from harness.conventions import ELECTROMECHANICAL_BAND
from harness.damping.coordinates import Coordinates
from harness.damping.diagnosis import ADVICE, flaw, likely_cause
from harness.damping.regulator import WASHOUT, Regulator
from harness.errors import InputError, RunError
from harness.identify import StateModel
from harness.modal import Modes
from harness.modal.modes import damping_ratio

INTER_AREA_HZ = 0.8
"""Slower modes are damped by default."""
INTER_AREA_BAND = ELECTROMECHANICAL_BAND[0], INTER_AREA_HZ
"""In Hz, where a promise for those modes is checked."""

_SHARE = 0.85
"""Of a decay rate that is wanted, the part that the weight on time provides."""
_GUARD = 0.02
"""What an estimated model's other modes are given, where the inputs reach them best."""
_WELL_REACHED = 0.15
"""Of the best reach of a mode. One record can put a mode's at half of what it is."""
_MOST_MARGIN = 0.12
_CLOSE = 0.005
_SHIFT = 0.15
"""The share by which feedback, or a poor model, may move a mode's frequency."""


def modal_lqr(
    model: StateModel,
    target: float = 0.10,
    *,
    modes: Modes | None = None,
    sigmas: float = 2.0,
    floor: float = 0,
    delay: float = 0,
    limits: tuple[float, float] = (-math.inf, math.inf),
    speeds_only: bool = False,
) -> Regulator:
    """Design a gain that gives chosen modes a damping ratio, and spares the others.

    For the model ``dx/dt = A x + B u``, the coordinate of mode i is ``z_i = l_i x``, where l_i is
    its left eigenvector. The law ``u = -G x`` minimizes

        J = integral of  exp(2 alpha t) (sum_i w_i |z_i|^2 + u' u) dt.

    The weight on time, alpha, and the modal weights w_i rise together until the least damped of the
    chosen modes has the target, with a margin for the model's errors. Those errors also leak the
    gain into the other swing modes, which get a little weight for that. What the design is sure
    of is its `promise`: a lower confidence bound on the least damping ratio of the chosen modes.

    J is the paper's eq. 26, with its L made of the l_i, its W_Q of the w_i and W_R = I; G is its
    Gamma. The paper takes Schur vectors for L, which do not decouple the modes. It has alpha = 0,
    with which two close modes that share their actuators trade damping, however large the weights.

    Parameters
    ----------
    model
        With the actuators as its inputs.
    target
        The damping ratio, as a fraction.
    modes
        Those of the model to damp; by default its electromechanical ones under 0.8 Hz.
    sigmas
        The margin: the least damping ratio, over the models that the data allow, has a mean that
        lies this many standard deviations above the target.
    floor
        A damping ratio to aim at for those other swing modes that are well controllable.
    delay, limits
        As for `Regulator`.
    speeds_only
        Drop the gain on the angles, as the paper's law does. There is then no promise.

    Returns
    -------
    Regulator
        A controller for `simulate` and `assess`, with its `gain` and its `promise`.

    Raises
    ------
    RunError
        If a mode is not controllable from the inputs, or no gain is sure to be stable.

    Warns
    -----
    UserWarning
        If no weights give the target with its margin. The design is then the best that was found.
        Also if the model does not explain its record: a second model of that record, which assumes
        nothing of the channels, finds the loop unstable or well short of the promise. The promise
        is then what the second model finds.

    References
    ----------
    Guo, Zenelis, Wang and Ooi (2021), section IV, eq. 26 to 28.
    Anderson and Moore (1990), on regulators with a prescribed degree of stability, for alpha.

    Examples
    --------
    Two machines swing against each other at 0.62 Hz with 1.3 % of damping:

    >>> A = np.array([[0, 0, 377, 0], [0, 0, 0, 377],
    ...               [-0.02, 0.02, -0.1, 0], [0.02, -0.02, 0, -0.1]])
    >>> B, states = np.c_[[0, 0, 0.01, 0]], ["G1.angle", "G2.angle", "G1.speed", "G2.speed"]
    >>> model = identify.StateModel(A, B, states, ["p"], states[:2], np.zeros(4), dt=0.02)
    >>> regulator = modal_lqr(model, target=0.10)
    >>> assess(model.system(), regulator).modes.electromechanical().damping_ratio.round(2)
    array([0.1])
    """
    check_kind("model", model, StateModel)
    if modes is not None:
        check_kind("modes", modes, Modes)
    options = {"sigmas": sigmas, "floor": floor, "delay": delay}
    regulator, doubts = checked_design(
        model, target, modes=modes, limits=limits, speeds_only=speeds_only, **options
    )
    if doubts:
        warnings.warn(doubts, stacklevel=2)
    return regulator


def checked_design(
    model: StateModel,
    target: float,
    *,
    sigmas: float,
    floor: float,
    delay: float,
    limits: tuple[float, float],
    modes: Modes | None = None,
    speeds_only: bool = False,
) -> tuple[Regulator, str]:
    """Give the design of `modal_lqr`, and the text of its warning, which may be empty."""
    check_design(target, sigmas=sigmas, floor=floor)
    if not model.inputs:
        raise InputError("The model has no inputs. Identify it from a probed record, with inputs=.")
    swings = model.modes().electromechanical()
    band = INTER_AREA_BAND if modes is None else _around(modes)
    modes = swings[swings.frequency_hz < INTER_AREA_HZ] if modes is None else modes
    chosen = Coordinates.of(model, modes.eigenvalues)
    if len(lost := modes.frequency_hz[~chosen.reached()]):
        raise RunError(f"The inputs cannot reach the mode at {lost[0]:.3f} Hz.")
    spared = swings[~np.isclose(swings.eigenvalues[:, None], modes.eigenvalues).any(axis=1)]
    others = spared.eigenvalues
    others = others[Coordinates.of(model, others).reached(2)] if len(others) else others
    z = Coordinates.of(model, np.r_[modes.eigenvalues, others])

    reach = linalg.norm(z.controllability(), axis=1)[len(modes) :]
    reach /= reach.max(initial=0)
    guarded = damping_ratio(others) + _GUARD * reach * (model.errors is not None)
    guarded = np.maximum(guarded, floor * (reach > _WELL_REACHED))
    hz = ", ".join(f"{each:.3f}" for each in modes.frequency_hz)
    try:
        promise, gain = _tune(z, guarded, target, sigmas)
    except (ValueError, linalg.LinAlgError) as error:
        raise RunError(f"The inputs cannot bring the modes at {hz} Hz to {target:.0%}.") from error
    doubts = "".join(
        f" The inputs may not reach the mode at {each:.3f} Hz."
        for each in modes.frequency_hz[~chosen.reached(2)]
    )
    if promise < target and model.evidence and (cause := flaw(model.evidence[-1], model.states)):
        doubts += f" {cause} {ADVICE}"
    if promise <= 0:
        raise RunError(f"The model is too uncertain to keep the modes at {hz} Hz stable.{doubts}")
    shortfall = ""
    if promise < target:
        shortfall = (
            f"The design can promise only {promise:.1%}, not {target:.1%}, on this model.{doubts}"
        )

    # The washout leads each mode a little, and the hold lags it.
    gain = gain @ z.projection((1 + 1 / (WASHOUT * z.values)) * np.exp(z.values * model.dt / 2))
    if speeds_only:
        gain[:, np.isin(model.states, model.angles)], promise = 0, math.nan
    regulator = Regulator(model, gain, delay, limits, promise)
    objection = _cross_check(regulator, band, spared) if model.evidence else ""
    return regulator, objection or shortfall


def _cross_check(regulator: Regulator, band: tuple[float, float], spared: Modes) -> str:
    """Try a design on a second model. If it fails, lower its promise and say why."""
    model, promise = regulator.model, regulator.promise
    try:
        found = regulator.tried_on(model.evidence, band)
    except (InputError, linalg.LinAlgError) as error:
        return f"The design could not be checked against the record. {error}"
    # Nothing is promised of a mode that lies in the band and was not chosen.
    spared = spared[(spared.frequency_hz > band[0]) & (spared.frequency_hz < band[1])]
    if not found.contradicts(spared.damping_ratio.min(initial=promise)):
        return ""
    claim = ""
    if not math.isnan(promise):
        claim, regulator.promise = f" It promises {promise:.1%}.", found.damping_ratio
    cause = likely_cause(model.evidence[-1], model.states)
    return (
        f"The model does not explain its record.{claim} With this gain, an input-output model of "
        f"the same record has {found}. {cause} {ADVICE}"
    )


def _around(modes: Modes) -> tuple[float, float]:
    """Give the frequencies, in Hz, at which some modes are looked for with the loop closed."""
    hz = modes.frequency_hz
    return (1 - _SHIFT) * hz.min(initial=math.inf), (1 + _SHIFT) * hz.max(initial=0)


def check_design(target: float, *, sigmas: float, floor: float) -> None:
    """Refuse what no design can be asked."""
    check_number("target", target, above=0, most=0.6)
    check_number("sigmas", sigmas, least=0)
    check_number("floor", floor, least=0, most=0.6)


def _tune(z: Coordinates, others: Floats, target: float, sigmas: float) -> tuple[float, Floats]:
    """Ask of the first modes just so much that they are sure of the target. Gives what is sure."""
    count = len(z.values) - len(others)

    def design(asked: float) -> tuple[float, Floats]:
        gain = _regulate(z, np.r_[np.full(count, asked), others], count)
        least = z.damping_ratios(gain)[:, :count].min(axis=1)
        return float(least.mean() - sigmas * least.std()), gain

    asked, tried = target, [design(target)]
    if tried[0][0] > target + _CLOSE:  # modes that share an actuator may help each other
        if (idle := design(0))[0] >= target:
            return idle
        aim = target + _CLOSE / 5
        return design(optimize.brentq(lambda x: design(x)[0] - aim, 0, target, xtol=_CLOSE / 20))
    while tried[-1][0] < target and asked < target + _MOST_MARGIN and len(tried) < 12:
        asked = min(asked + target - tried[-1][0] + 0.001 * len(tried), target + _MOST_MARGIN)
        tried.append(design(asked))
    return max(tried, key=lambda each: each[0])


def _regulate(z: Coordinates, ratios: Floats, count: int) -> Floats:
    """Solve with the weights that would give each mode its ratio, were it on its own."""
    decay = ratios / np.sqrt(1 - ratios**2) * z.values.imag
    alpha = _SHARE * np.minimum(decay, decay[:count].min())
    weights = 2 * np.maximum((decay - alpha) ** 2 - (z.values.real + alpha) ** 2, 1e-9)
    A, Q = z.A + np.diag(np.tile(alpha, 2)), np.diag(np.tile(weights, 2))
    return np.asarray(z.B.T @ linalg.solve_continuous_are(A, z.B, Q, np.eye(z.B.shape[1])))
