"""The modal linear-quadratic regulator. `modal_lqr` states the method and its source."""

import math
import warnings

import numpy as np
from scipy import linalg, optimize

from harness.arguments import check_kind
from harness.arrays import Complexes, Floats, check_number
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

TIME_WEIGHT = 0.85
"""Of the decay rate that is asked of a mode, the share that the weight on time, alpha, provides.
The modal weights provide the rest."""
_GUARD_DAMPING = 0.02
"""The damping ratio that is added to the most controllable of an estimated model's other modes,
and in proportion to the rest. It makes up for gain that the model's errors leak into them."""
_WELL_CONTROLLABLE = 0.15
"""A mode's controllability over the highest, from which `floor` applies to it. It is low because
one record can put a mode's controllability at half of what it is."""
_MOST_MARGIN = 0.12
"""The most damping ratio that is asked beyond the target. A model that needs more margin than this
is too poor to be pushed harder."""
_TOLERANCE = 0.005
"""A promise that is no further above the target than this damping ratio is not tuned down."""
_FREQUENCY_SHIFT = 0.15
"""The share by which feedback, or a poor model, may move a mode's frequency."""
_SIGNIFICANT = 2
"""Standard errors by which a mode's controllability must exceed zero to be relied on."""
_MOST_TRIALS, _OVERSHOOT = 12, 0.001
"""The search for a margin makes at most so many designs. The n-th step asks n times this damping
ratio more than is lacking, so that it does not creep up to the target from below."""
_LEAST_WEIGHT = 1e-9
"""Keeps the Riccati equation regular where a mode needs no damping added."""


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
    Guo, Zenelis, Wang and Ooi, section IV, eq. 26 to 28.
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
    band = INTER_AREA_BAND if modes is None else _band_around(modes)
    modes = swings[swings.frequency_hz < INTER_AREA_HZ] if modes is None else modes
    chosen = Coordinates.of(model, modes.eigenvalues)
    if len(uncontrollable := modes.frequency_hz[~chosen.controllable()]):
        raise RunError(f"The inputs cannot reach the mode at {uncontrollable[0]:.3f} Hz.")
    spared = swings[~np.isclose(swings.eigenvalues[:, None], modes.eigenvalues).any(axis=1)]
    others = spared.eigenvalues
    others = (
        others[Coordinates.of(model, others).controllable(_SIGNIFICANT)] if len(others) else others
    )
    z = Coordinates.of(model, np.r_[modes.eigenvalues, others])

    controllability = linalg.norm(z.controllability(), axis=1)[len(modes) :]
    controllability /= controllability.max(initial=0)
    guarded = damping_ratio(others) + _GUARD_DAMPING * controllability * (model.errors is not None)
    guarded = np.maximum(guarded, floor * (controllability > _WELL_CONTROLLABLE))
    hz = ", ".join(f"{each:.3f}" for each in modes.frequency_hz)
    try:
        promise, gain = _tune(z, guarded, target, sigmas)
    except (ValueError, linalg.LinAlgError) as error:
        raise RunError(f"The inputs cannot bring the modes at {hz} Hz to {target:.0%}.") from error
    doubts = "".join(
        f" The inputs may not reach the mode at {each:.3f} Hz."
        for each in modes.frequency_hz[~chosen.controllable(_SIGNIFICANT)]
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

    # At a mode s, the washout is 1 / (1 + 1 / (T s)) and the hold is exp(-s dt / 2). Undo both.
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


def _band_around(modes: Modes) -> tuple[float, float]:
    """Give the frequencies, in Hz, at which some modes are looked for with the loop closed."""
    hz = modes.frequency_hz
    return (1 - _FREQUENCY_SHIFT) * hz.min(initial=math.inf), (1 + _FREQUENCY_SHIFT) * hz.max(
        initial=0
    )


def check_design(target: float, *, sigmas: float, floor: float) -> None:
    """Refuse what no design can be asked."""
    check_number("target", target, above=0, most=0.6)
    check_number("sigmas", sigmas, least=0)
    check_number("floor", floor, least=0, most=0.6)


def decay_rates(ratios: Floats | float, eigenvalues: Complexes) -> Floats:
    """Give the decay rates, in 1/s, that modes of these frequencies have at some damping ratios."""
    return np.asarray(ratios / np.sqrt(1 - ratios**2) * eigenvalues.imag)


def modal_weights(eigenvalues: Complexes, decay: Floats, alpha: Floats | float) -> Floats:
    """Give the weights w that would give each mode its decay rate, were it on its own.

    Take a lightly damped mode with the real part sigma, and an input vector of norm 1. Over a
    cycle, half of the input's power acts on its amplitude, so the regulator gives it the decay rate

        decay = alpha + sqrt((sigma + alpha)^2 + w / 2).
    """
    needed = (decay - alpha) ** 2 - (eigenvalues.real + alpha) ** 2
    return np.asarray(2 * np.maximum(needed, _LEAST_WEIGHT))


def _tune(z: Coordinates, others: Floats, target: float, sigmas: float) -> tuple[float, Floats]:
    """Ask of the chosen modes just so much damping that the promise meets the target.

    The chosen modes come first in z, and `others` holds the damping ratios for the rest. Over the
    models that the data allow, the promise is the mean of the chosen modes' least damping ratio,
    less `sigmas` standard deviations. Gives that promise, and the gain on z.
    """
    count = len(z.values) - len(others)

    def design(asked: float) -> tuple[float, Floats]:
        gain = _riccati_gain(z, np.r_[np.full(count, asked), others], count)
        least = z.damping_ratios(gain)[:, :count].min(axis=1)
        return float(least.mean() - sigmas * least.std()), gain

    asked, tried = target, [design(target)]
    if tried[0][0] > target + _TOLERANCE:  # modes that share an actuator may help each other
        if (idle := design(0))[0] >= target:
            return idle
        aim = target + _TOLERANCE / 5
        return design(
            optimize.brentq(lambda x: design(x)[0] - aim, 0, target, xtol=_TOLERANCE / 20)
        )
    while tried[-1][0] < target and asked < target + _MOST_MARGIN and len(tried) < _MOST_TRIALS:
        asked = min(asked + target - tried[-1][0] + _OVERSHOOT * len(tried), target + _MOST_MARGIN)
        tried.append(design(asked))
    return max(tried, key=lambda each: each[0])


def _riccati_gain(z: Coordinates, ratios: Floats, count: int) -> Floats:
    """Give the gain on z that asks a damping ratio of each mode. The first `count` are the chosen.

    The weight on time shifts A by alpha, so the gain is B' P, where

        (A + alpha)' P + P (A + alpha) - P B B' P + diag(w) = 0.
    """
    decay = decay_rates(ratios, z.values)
    alpha = TIME_WEIGHT * np.minimum(decay, decay[:count].min())
    weights = modal_weights(z.values, decay, alpha)
    A, Q = z.A + np.diag(np.tile(alpha, 2)), np.diag(np.tile(weights, 2))
    return np.asarray(z.B.T @ linalg.solve_continuous_are(A, z.B, Q, np.eye(z.B.shape[1])))
