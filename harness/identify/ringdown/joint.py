"""Finding the system of the greatest likelihood, for a ringdown and the ambient data around it.

The stochastic subspace method gives the first poles, since an event is to it only a large sample of
the noise. Fisher scoring refines them. Then modes are dropped, and added where the residuals have
a peak, for as long as an information criterion gains by it.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import linalg, special

from harness.arrays import Complexes, Floats
from harness.identify.candidates import Model, Models
from harness.identify.preprocessing.components import trendless_windows
from harness.identify.ringdown import information
from harness.identify.ringdown.likelihood import (
    JointFit,
    Stretch,
    System,
    adjoint,
    solve,
)
from harness.identify.ringdown.pencil import pencil, rank
from harness.identify.subspace.projection import canonical_order, stochastic_subspace

MOST_MODES = 12
"""The information matrix takes time as the fourth power of their number."""

_HORIZON = 30
"""Samples of the past for the subspace method, at most: 3 s at the usual rate."""
_PAST = 64
"""And so many numbers, which keeps it quick."""
_FEW_COMPONENTS = 2
"""So few cannot tell close modes apart by their shapes, and the subspace method may merge them.
The search then starts a second time, from the poles of the matrix pencil."""
_SETTLED = 0.4
"""A fit has converged when a round gains less deviance than this for each component, and one more.
One standard error is a deviance of 1, and the last gains are those of the noise's many entries."""
_ROUNDS, _TRIAL_ROUNDS = 15, 5
"""The most iterations of a final fit, and of one that only tests a change of the model."""
_DOUBTFUL = 10
"""If a mode gains less than so many times its penalty, the others may make up for it."""
_SHARP = 0.03
"""A mode with less damping has twice the penalty. With a free state in each stretch it can empty
one frequency of its noise and give S a notch there, which gains as much as a weak mode does."""
_STEEPEST = 1.0
"""The largest decay of a mode over its frequency, which is a damping ratio of 71 %."""
_SLOW = 0.1
"""Exponents under this size, in 1/sample, may be steeper still."""
_FASTEST_GROWTH = 0.3
"""In 1/sample."""
_GROWTH_EVIDENCE = 10.0
"""The deviance by which growth must beat the same rate of decay: about three standard errors."""
_SAME_SYSTEM = 1e-3
"""The chance with which ambient data of the ringdown's own system are taken for another's."""
_STEADY = 2.0
"""The factor by which the innovations' power in a stretch may differ from what is expected."""
_SIGNIFICANCE = 0.05
"""Of the likelihood-ratio tests for noise that drives the modes, and for more drift."""
_SAMPLES_PER_PAST = 8
"""The subspace method gets at least so many samples for each number in its past."""
_PARAMETER_PENALTY, _SEARCH_PENALTY = 1.5, 3
"""The deviance charged for each of a mode's parameters, and for each unit of the logarithm of the
number of frequencies. Noise gains about 1 and 2, so both have a margin of a half."""
_MARQUARDT = (1e-4, 0.03, 0.5, 5)
"""The dampings of a step that are tried in turn, on an information with a unit diagonal."""
_LONG_NOISE_STEP, _SHORT_NOISE_STEP = 1.6, 0.6
"""Powers for `JointFit.rescaled_noise`. The right one for a variance is 1, and for a rotation of
its axes 2. The short one is tried if the long one overshoots."""
_TRIAL_FREQUENCIES, _TRIAL_DAMPING = 120, 0.04
"""The resonances that are tried on the residuals. At this damping, neighbours overlap."""


def subspace_models(stretches: Sequence[Stretch]) -> tuple[Models, int]:
    """Give the subspace method's models of all stretches, and the order that it prefers."""
    width, samples = stretches[0].values.shape[1], sum(len(each.values) for each in stretches)
    horizon = max(min(_HORIZON, _PAST // width, samples // (_SAMPLES_PER_PAST * width)), 3)
    rows = np.vstack(
        [
            trendless_windows(each.values, 2 * horizon)
            for each in stretches
            if len(each.values) > 2 * horizon
        ]
    )
    moments = rows.T @ rows / len(rows)
    moments += 1e-13 * np.trace(moments) * np.eye(len(moments))
    return stochastic_subspace(moments, width), canonical_order(moments, len(rows))


def maximize(stretches: Sequence[Stretch], first: Model, *, choose_order: bool) -> JointFit:
    """Fit the stretches, of which the first is the ringdown, starting from some model's modes."""
    poles, vectors = np.linalg.eig(first.A)
    fit = _started(stretches, poles, first.C @ vectors)
    if choose_order:
        fit = _of_best_order(fit)
    if choose_order and len(first.C) <= _FEW_COMPONENTS:
        other = _of_best_order(_started(stretches, *_by_pencil(stretches[0].values)))
        fit = min(fit, other, key=_criterion)
    return _doubting_growth(_refined(fit, _ROUNDS))


def is_driven(fit: JointFit) -> bool:
    """Tell whether noise evidently drives the modes, or they might as well ring freely."""
    if not len(fit.system.exponents):
        return False
    free = JointFit(fit.stretches, replace(fit.system, forcing=0 * fit.system.forcing))
    for _ in range(4):
        free = _better(free, free.rescaled_noise(1)) or free
    threshold = special.chdtri(fit.system.forcing_parameters, _SIGNIFICANCE)
    return bool(free.deviance - fit.deviance > threshold)


def is_one_system(fit: JointFit) -> bool:
    """Tell whether all stretches have the same poles, and noise of about the same size.

    A trip may change the modes. Then the stretches pull the poles different ways. Rao's score test
    finds that: a stretch's score is larger than its information allows.
    """
    powers = np.array([np.mean(np.abs(part.innovations) ** 2) for part in fit.parts])
    if (np.abs(np.log(powers)) > np.log(_STEADY)).any():
        return False
    poles = 2 * len(fit.system.exponents)
    if not poles:
        return True
    informations = information.informations(fit)
    scores = [information.score(part) for part in fit.parts]
    total, total_score = np.sum(informations, axis=0), np.sum(scores, axis=0)
    chances = []
    for own, score in zip(informations, scores, strict=True):
        shared = solve(total, own[:, :poles], 1e-9)
        variance = own[:poles, :poles] - own[:poles] @ shared
        pull = score[:poles] - shared.T @ total_score
        chances.append(special.chdtrc(poles, pull @ solve(variance, pull, 1e-6)))
    return bool(min(chances) > _SAME_SYSTEM)


def _penalties(fit: JointFit, exponents: Complexes) -> Floats:
    """Give the deviance by which each of some modes must improve the fit to be kept."""
    width, frequencies = len(fit.system.shapes), sum(len(each.bins) for each in fit.stretches)
    parameters = 2 * width + 2 * len(fit.stretches) + 3 + min(fit.system.C.shape)
    sharp = -exponents.real < _SHARP * np.abs(exponents)
    penalty = _PARAMETER_PENALTY * parameters + _SEARCH_PENALTY * np.log(frequencies)
    return np.asarray(penalty * np.where(sharp, 2, 1))


def _criterion(fit: JointFit) -> float:
    return float(fit.deviance + _penalties(fit, fit.system.exponents).sum())


def _by_pencil(values: Floats) -> tuple[Complexes, Complexes]:
    """Give the poles of the matrix pencil, and their shapes."""
    order = min(rank(values) + 2, 2 * MOST_MODES, len(values) // 4)
    poles = pencil(values)(order)
    waves = np.vander(poles / np.maximum(np.abs(poles), 1), len(values), increasing=True)
    return poles, linalg.lstsq(waves.T, values)[0].T


def _of_best_order(fit: JointFit) -> JointFit:
    fit = _pruned(_refined(_pruned(_refined(fit, 2), trials=0), _TRIAL_ROUNDS))
    for _ in range(MOST_MODES - len(fit.system.exponents)):
        more = _with_another_mode(fit)
        if more is None or _criterion(more := _pruned(more)) > _criterion(fit):
            break
        fit, grown = more, len(more.system.exponents) > len(fit.system.exponents)
        if not grown:
            break
    return fit


def _started(stretches: Sequence[Stretch], poles: Complexes, shapes: Complexes) -> JointFit:
    """Take the oscillating ones of some poles, and give them noise of about the right size."""
    exponents, shapes = np.log(poles + 1e-300 + 0j), shapes + 0j
    swinging = np.flatnonzero(np.abs(exponents.real) < _STEEPEST * exponents.imag)
    swinging = swinging[exponents[swinging].imag < stretches[0].angles[-1]]
    kept = swinging[np.argsort(np.abs(exponents[swinging].real))][:MOST_MODES]
    # The loads that drive the modes also move the grid's frequency. A slow pair stands for that.
    slow = np.flatnonzero((exponents.imag >= 0) & (np.abs(exponents) < _SLOW))
    kept = np.r_[kept, np.setdiff1d(slow, kept)[:1]]
    exponents, shapes = exponents[kept], shapes[:, kept]
    shapes /= linalg.norm(shapes, axis=0)

    white = np.multiply.outer([1.0, 1, 0, 0], np.eye(len(shapes)))
    system = _bounded(System(exponents, shapes, np.zeros((2 * len(kept),) * 2), white), stretches)
    residuals = np.vstack([part.residuals for part in JointFit(stretches, system).parts])
    angles = np.concatenate([each.angles for each in stretches])
    # Each source of noise starts with a share of the power at the frequencies where it is strong.
    peaks = 1 / np.abs(np.exp(1j * angles)[:, None] - np.exp(system.exponents)) ** 2
    along = np.abs(residuals @ shapes.conj()) ** 2
    forcing = np.diag(np.repeat((peaks * along).sum(axis=0) / (peaks**2).sum(axis=0), 2))
    spectra = np.hstack([each.backgrounds for each in stretches])
    low, high = angles <= np.quantile(angles, 0.05), angles >= np.median(angles)
    # The slow ones start far too small, since a covariance grows in fewer steps than it shrinks.
    shares = (high, 0.5), (high, 0.5), (low, 1e-3), (low, 1e-6)
    backgrounds = [
        share * (residuals[rows].T @ residuals[rows].conj()).real / spectrum[rows].sum()
        for spectrum, (rows, share) in zip(spectra, shares, strict=True)
    ]
    backgrounds = [each + 0.01 * np.diag(each.diagonal()) for each in backgrounds]
    fit = JointFit(stretches, replace(system, forcing=forcing, backgrounds=np.array(backgrounds)))
    for _ in range(3):
        fit = _better(fit, fit.rescaled_noise(1)) or fit
    return fit


def _bounded(system: System, stretches: Sequence[Stretch]) -> System:
    """Keep the poles to those of swings: at least half a cycle in the ringdown."""
    slowest = np.pi / len(stretches[0].values)
    angles = system.exponents.imag.clip(slowest, np.pi - slowest)
    growth = system.exponents.real.clip(-np.maximum(_STEEPEST * angles, _SLOW), _FASTEST_GROWTH)
    return replace(system, exponents=growth + 1j * angles)


def _better(fit: JointFit, system: System) -> JointFit | None:
    """Give the fit of another system, if it is the more likely."""
    try:
        trial = JointFit(fit.stretches, system)
    except np.linalg.LinAlgError:  # a step so wild that S is singular to working precision
        return None
    return trial if trial.deviance < fit.deviance else None


def _with_better_noise(fit: JointFit) -> JointFit:
    """Take a step in Q and R, if one gains."""
    long = _better(fit, fit.rescaled_noise(_LONG_NOISE_STEP))
    return long or _better(fit, fit.rescaled_noise(_SHORT_NOISE_STEP)) or fit


def _with_better_modes(fit: JointFit) -> JointFit:
    """Take a step of Fisher scoring, damped as Levenberg and Marquardt's until it gains."""
    if not len(fit.system.exponents):
        return fit
    score = np.sum([information.score(part) for part in fit.parts], axis=0)
    total = np.sum(information.informations(fit), axis=0)
    for damping in _MARQUARDT:
        step = solve(total, score, damping)
        if better := _better(fit, _bounded(fit.system.moved(step), fit.stretches)):
            return better
        if step @ score < _SETTLED:
            break
    return fit


def _refined(fit: JointFit, rounds: int, goal: float | None = None) -> JointFit:
    """Take turns at the modes and the noise. A trial ends once its `goal` is decided."""
    for left in reversed(range(rounds)):
        before, fit = fit.deviance, _with_better_noise(_with_better_modes(fit))
        if before - fit.deviance < _SETTLED * (len(fit.system.shapes) + 1):
            break
        if goal is not None and not 0 < fit.deviance - goal < left * (before - fit.deviance):
            break
    return fit


def _pruned(fit: JointFit, trials: int = 2) -> JointFit:
    """Drop modes for as long as one gains less than its penalty, trying the weakest first.

    So many `trials` a turn let the other modes move before they are judged.
    """
    while count := len(fit.system.exponents):
        s = fit.system.exponents
        penalties = _penalties(fit, s)
        fewer = [
            JointFit(fit.stretches, fit.system.keeping(np.arange(count) != k)) for k in range(count)
        ]
        losses = np.array([each.deviance for each in fewer]) - fit.deviance
        if (losses < penalties).any():
            fit = fewer[np.argmin(losses / penalties)]
            continue
        # Two poles can share one mode. Then each seems needed, until the other has moved.
        resolution = 2 * np.pi / len(fit.stretches[0].values)
        widths = np.maximum(2 * np.minimum.outer(np.abs(s.real), np.abs(s.real)), resolution)
        overlap = (np.abs(s.imag - s.imag[:, None]) < widths) & (losses[:, None] < losses)
        doubtful = np.flatnonzero(overlap.any(axis=1) | (losses < _DOUBTFUL * penalties))
        for k in doubtful[np.argsort((losses / penalties)[doubtful])][:trials]:
            goal = fit.deviance + penalties[k]
            trial = _refined(_with_better_noise(fewer[k]), _TRIAL_ROUNDS, goal)
            if trial.deviance < goal:
                fit = _refined(trial, 1)
                break
        else:
            break
    return fit


def _with_another_mode(fit: JointFit) -> JointFit | None:
    """Try a mode at the highest peak of the residuals, and keep it if it outweighs its penalty."""
    gain, exponent, shape = max(
        (_highest_peak(fit, count) for count in {1, len(fit.parts)}), key=lambda peak: peak[0]
    )
    penalty = _penalties(fit, np.array([exponent]))[0]
    if gain < penalty / 2:
        return None
    system = System(
        np.r_[fit.system.exponents, exponent],
        np.c_[fit.system.shapes, shape / linalg.norm(shape)],
        linalg.block_diag(fit.system.forcing, linalg.norm(shape) ** 2 * np.eye(2)),
        fit.system.backgrounds,
    )
    goal = fit.deviance - penalty
    trial = _refined(JointFit(fit.stretches, system), _TRIAL_ROUNDS, goal)
    return _refined(trial, _TRIAL_ROUNDS) if trial.deviance < goal else None


def _highest_peak(fit: JointFit, stretches: int) -> tuple[float, complex, Complexes]:
    """Search the first stretches for the resonance whose power most exceeds what is expected.

    Gives the deviance that it is expected to gain, its exponent, and its shape for unit forcing.
    """
    parts = fit.parts[:stretches]
    angles = np.concatenate([part.stretch.angles for part in parts])
    weighted = np.vstack([part.weighted for part in parts])
    centres = np.geomspace(2 * parts[0].stretch.angles[0], angles.max(), _TRIAL_FREQUENCIES)
    exponents = centres * (1j - _TRIAL_DAMPING)
    peaks = 1 / np.abs(np.exp(1j * angles) - np.exp(exponents)[:, None]) ** 4
    peaks /= peaks.sum(axis=1, keepdims=True)
    found = np.tensordot(peaks, weighted[:, :, None] * weighted[:, None].conj(), 1)
    expected = np.tensordot(peaks, np.vstack([part.weights for part in parts]), 1)
    inverse = np.linalg.inv(np.linalg.cholesky(expected))
    ratios, axes = np.linalg.eigh(inverse @ found @ adjoint(inverse))
    ratio = np.maximum(ratios[:, -1], 1)
    gains = 2 * (ratio - 1 - np.log(ratio)) / (peaks**2).sum(axis=1)
    k = int(gains.argmax())
    size = 2 * abs(exponents[k].real) * np.sqrt(ratio[k] - 1)
    return float(gains[k]), exponents[k], size * adjoint(inverse[k]) @ axes[k, :, -1]


def _doubting_growth(fit: JointFit) -> JointFit:
    """Let a mode grow only if the data say so: ambient swings fit growth as well as decay."""
    for k in np.flatnonzero(fit.system.exponents.real > 0):
        exponents = fit.system.exponents.copy()
        exponents[k] = -exponents[k].conjugate()
        goal = fit.deviance + _GROWTH_EVIDENCE
        mirrored = JointFit(fit.stretches, replace(fit.system, exponents=exponents))
        mirrored = _refined(mirrored, _TRIAL_ROUNDS, goal)
        if mirrored.deviance < goal:
            fit = _refined(mirrored, _ROUNDS)
    return fit


def thinnest_drift(fit: JointFit, decays: Floats) -> JointFit:
    """Give the ringdown only these decays for its drift, unless the others are significant."""
    ringdown, *others = fit.stretches
    trial = JointFit([replace(ringdown, decays=decays), *others], fit.system)
    saved = fit.parts[0].linear_parameters - trial.parts[0].linear_parameters
    goal = fit.deviance + special.chdtri(saved, _SIGNIFICANCE)
    trial = _refined(trial, _TRIAL_ROUNDS, goal)
    return _refined(trial, _TRIAL_ROUNDS) if trial.deviance < goal else fit
