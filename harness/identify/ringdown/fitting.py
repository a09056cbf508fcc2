"""Modes from a ringdown: an estimator of the poles, their amplitudes, and their errors.

If random loads go on driving the modes, `driven` fits the ringdown and the ambient swings as one
system. Otherwise the matrix pencil gives first poles, and `prediction_error` refines them. The
classical methods keep their own poles. Their errors come from a parametric bootstrap: the method is
repeated on the refined response plus fresh noise of the colour that was found.
"""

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
"""The estimator of the poles for each method. That of ``"pem"`` only starts its search."""
MAX_SAMPLES = 3000
"""After decimation. The decompositions take time as the cube of this."""

_MAX_ORDER = 30
"""Of a free response, unless the user gives one."""
_SAMPLES_PER_STATE = 4
"""The Hankel matrices span a third of the samples, and must be larger than the order."""
_SPARE_STATES = 2
"""The search starts with one pair more than the singular values show, and drops what is surplus."""
_HIGHER_ORDERS = 8
"""The stabilization diagram goes so many states past the first order."""
_REPLICAS = 24
"""Of the bootstrap. They give a standard error to within about 15 %."""
_SECONDS_PER_COMPONENT, _MOST_COMPONENTS = 3, 8
"""Each component brings amplitudes and a model of its noise, which the window must support."""
_QUIETEST = 1e-3
"""No mixture of the components counts as having less noise than this share of the noisiest."""
_SMALLEST_POLE = 0.05
"""A discrete pole under this size is gone after one sample."""


def most_components(seconds: float) -> int:
    """Give the number of components that a window can support."""
    return min(max(int(seconds / _SECONDS_PER_COMPONENT), 1), _MOST_COMPONENTS)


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
    highest = len(raw) // _SAMPLES_PER_STATE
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
    highest = len(raw) // _SAMPLES_PER_STATE
    # The components all have the same size, but the channels' weaker ones are mostly noise.
    weights = series.weights
    start = order or min(rank(raw * weights) + _SPARE_STATES, _MAX_ORDER, highest)
    white = [Colour.fit(np.ones(1), 0)] * series.width
    first = pem.fit_amplitudes(raw, _exponents(pencil(raw * weights)(start)), white)

    # Rotated and scaled like this, each component has noise of its own, and of unit size.
    _, sizes, rotation = linalg.svd(first.residuals * weights, full_matrices=False)
    mixing = weights[:, None] * rotation.T / np.maximum(sizes, _QUIETEST * sizes[0] + 1e-12)
    values = raw @ mixing * np.sqrt(len(raw))
    unmixing = linalg.inv(mixing).T / np.sqrt(len(raw))
    fit = pem.fit_noise(values, pem.fit_amplitudes(values, first.exponents, white))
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

    other_orders = range(2, min(start + _HIGHER_ORDERS, highest) + 1, 2)
    kept = fit.exponents.imag > 0
    eigenvalues = fit.exponents[kept] / series.period
    return Candidates(
        eigenvalues,
        *swings(series, unmixing @ fit.amplitudes[:, kept], eigenvalues),
        frequency_std,
        np.where(fit.evident(), damping_std, np.inf),
        used,
        {n: series.pairs(estimator(n)) for n in other_orders},
        ljung_box(fit.innovations),
        series.explained(fit.residuals @ unmixing.T),
        widened=tuple(np.flatnonzero(widened)),
    )


def _exponents(poles: Complexes) -> Complexes:
    """Give the logarithms of the poles, once for a pair.

    A negative pole alternates from sample to sample, and is left out, as is a tiny one.
    """
    kept = (np.abs(poles) > _SMALLEST_POLE) & (
        (poles.imag > 0) | ((poles.imag == 0) & (poles.real > 0))
    )
    return np.asarray(np.log(poles[kept]))
