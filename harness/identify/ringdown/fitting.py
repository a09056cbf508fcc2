"""Modes from a ringdown: an estimator of the poles, their amplitudes, and their errors."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from scipy import linalg
from scipy.optimize import linear_sum_assignment

from harness.arrays import Complexes, Floats
from harness.errors import InputError
from harness.identify.candidates import Candidates, Poles, scatter
from harness.identify.preprocessing.components import Series
from harness.identify.ringdown import driven
from harness.identify.ringdown import prediction_error as pem
from harness.identify.ringdown.era import era
from harness.identify.ringdown.pencil import pencil, rank
from harness.identify.ringdown.prony import prony
from harness.identify.ringdown.swings import swings
from harness.identify.subspace.projection import n4sid
from harness.identify.validation import misfit
from harness.identify.validation.residuals import Colour, ljung_box

METHODS: dict[str, Callable[[Floats], Poles]] = {
    "pem": pencil,
    "prony": prony,
    "era": era,
    "pencil": pencil,
    "n4sid-moesp": functools.partial(n4sid, weights="moesp"),
    "n4sid-cva": functools.partial(n4sid, weights="cva"),
}
MAX_SAMPLES = 3000

_MAX_ORDER = 30
_REPLICAS = 24


def most_components(seconds: float) -> int:
    """Give the number of components that a window can support."""
    return min(max(int(seconds / 3), 1), 8)


def analyse(
    series: Series, method: str, order: int | None, around: Sequence[Floats] = ()
) -> Candidates:
    """Fit the longest stretch of a series as a ringdown.

    Parameters
    ----------
    method
        ``"pem"`` fits the ringdown and the ambient swings as one system or, if there are none, a
        free response. The others give their own poles.
    order
        The number of states. By default the data decide.
    around
        Ambient data from before and after, as `surroundings` gives them.
    """
    raw = max(series.stretches, key=len)
    highest = len(raw) // 4
    if len(raw) > MAX_SAMPLES:
        raise InputError(
            f"A ringdown may last {MAX_SAMPLES * series.period:.0f} s at most. Choose its window."
        )
    if order is not None and order > highest:
        raise InputError(f"Too little data for order {order}: this window allows {highest}.")
    joint = driven.analyse(series, around, order if method == "pem" else None)
    if joint is None:
        return _free_response(series, method, order)
    if method == "pem":
        return joint
    return _held_against(_free_response(series, method, order), joint)


def _held_against(found: Candidates, joint: Candidates) -> Candidates:
    """Widen the errors of a method that takes no ambient swings into account.

    A pole can be no surer than the joint fit's, and is off by as much as it differs from that one.
    A pole that the joint fit has no use for stands for ambient swings, and gets no error bars.
    """
    # The root keeps a close pair together, even if that leaves another pole far from any.
    distances = np.abs(found.eigenvalues[:, None] - joint.eigenvalues) ** 0.5
    rows, columns = linear_sum_assignment(distances)
    own, other = found.eigenvalues[rows], joint.eigenvalues[columns]
    frequency_std, damping_std = np.full((2, len(found.eigenvalues)), np.inf)
    frequency_std[rows] = np.hypot(joint.frequency_std[columns], (own - other).imag / (2 * np.pi))
    damping_std[rows] = np.hypot(
        joint.damping_std[columns], own.real / np.abs(own) - other.real / np.abs(other)
    )
    note = "Random swings go on during the ringdown, so the error bars rest on a fit of both."
    return replace(
        found,
        frequency_std=np.maximum(found.frequency_std, frequency_std),
        damping_std=np.maximum(found.damping_std, damping_std),
        notes=(note,),
    )


def _free_response(series: Series, method: str, order: int | None) -> Candidates:
    """Fit modes that nothing drives. Every method takes its noise from the refined fit."""
    raw = max(series.stretches, key=len)
    highest = len(raw) // 4
    # The components all have the same size, but the channels' weaker ones are mostly noise.
    weights = series.weights
    start = order or min(rank(raw * weights) + 2, _MAX_ORDER, highest)
    plain = [Colour.fit(np.ones(1), 0)] * series.width
    first = pem.fit_amplitudes(raw, _exponents(pencil(raw * weights)(start)), plain)

    # Turned and scaled like this, each component has noise of its own, and of unit size.
    _, sizes, turn = linalg.svd(first.residuals * weights, full_matrices=False)
    mixing = weights[:, None] * turn.T / np.maximum(sizes, 1e-3 * sizes[0] + 1e-12)
    values = raw @ mixing * np.sqrt(len(raw))
    unmixing = linalg.inv(mixing).T / np.sqrt(len(raw))
    fit = pem.fit_noise(values, pem.fit_amplitudes(values, first.exponents, plain))
    fit = pem.refine(values, fit, rounds=2)
    refined = fit = pem.refine(values, fit if order else pem.prune(values, fit))

    estimator = METHODS[method](values)
    if method == "pem":
        used = len(fit.exponents) + int((fit.exponents.imag > 0).sum())
        angle_std, damping_std, widened = misfit.standard_errors(pem.linearized(values, fit))
        frequency_std = angle_std / (2 * np.pi * series.period)
    else:
        used, widened = start, np.zeros(0, bool)
        fit = pem.fit_amplitudes(values, _exponents(estimator(used)), refined.colours)
        rng = np.random.default_rng(0)  # the same data must give the same errors
        noises = (
            np.transpose([colour.draw(len(raw), rng) for colour in refined.colours])
            for _ in range(_REPLICAS)
        )
        frequency_std, damping_std = scatter(
            fit.exponents[fit.exponents.imag > 0] / series.period,
            (
                series.pairs(METHODS[method](values - refined.residuals + each)(used))
                for each in noises
            ),
        )

    kept = fit.exponents.imag > 0
    eigenvalues = fit.exponents[kept] / series.period
    return Candidates(
        eigenvalues,
        *swings(series, unmixing @ fit.amplitudes[:, kept], eigenvalues),
        frequency_std,
        np.where(fit.evident(), damping_std, np.inf),
        used,
        {n: series.pairs(estimator(n)) for n in range(2, min(start + 8, highest) + 1, 2)},
        ljung_box(fit.innovations),
        series.explained(fit.residuals @ unmixing.T),
        widened=tuple(np.flatnonzero(widened)),
    )


def _exponents(poles: Complexes) -> Complexes:
    """Give the logarithms of the poles, once for a pair, and none for those that only flicker."""
    kept = (np.abs(poles) > 0.05) & ((poles.imag > 0) | ((poles.imag == 0) & (poles.real > 0)))
    return np.asarray(np.log(poles[kept]))
