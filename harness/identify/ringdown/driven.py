"""Modes from a ringdown amid ambient swings: the same modes carry both, and are fitted once."""

from collections.abc import Sequence

import numpy as np
from scipy import linalg

from harness.arrays import Floats
from harness.identify.candidates import Candidates, Models
from harness.identify.preprocessing.components import Series, trendless_windows
from harness.identify.ringdown import information, joint
from harness.identify.ringdown.likelihood import JointFit, Stretch
from harness.identify.ringdown.prediction_error import FAST_DECAYS
from harness.identify.ringdown.swings import swings
from harness.identify.validation import misfit
from harness.identify.validation.residuals import ljung_box

DRIVEN = "Random swings go on during the ringdown, so the two are fitted as one."
"""The note that marks a joint fit."""

_ROUND_OFF = 1e-6
"""Noise under this share of a ringdown is that of the arithmetic."""
_QUIET, _FADING = 1e-4, 5
"""What is under the first share, and differs by the second factor between the halves of a
ringdown, is no noise either: it is what a nonlinear swing leaves."""
_APERIODIC = 0.5
"""A decay over the frequency, which is a damping ratio of 45 %."""
_SLOW_DECAY = 0.05
"""In 1/sample. Governors move a grid's frequency with time constants of 2 s or more."""
_SAMPLES_PER_DECAY = 10
"""The drift of a short ringdown gets fewer decays, or it would take up the modes."""
_RECURSION = 24
"""The samples of the recursion that tells whether there is noise: enough for twelve modes."""
_HIGHER_ORDERS = 12
"""The stabilization diagram goes so many states past the order."""


def analyse(series: Series, around: Sequence[Floats], order: int | None) -> Candidates | None:
    """Fit a ringdown together with the ambient data `around` it.

    Gives None if no noise drives the modes, so that a free response is the whole model.
    """
    values = max(series.stretches, key=len)
    if _is_noise_free(values * series.weights):
        return None
    try:
        return _joint_fit(series, values, around, order)
    except np.linalg.LinAlgError:  # a mixture of the components has no noise beyond round-off
        return None


def _joint_fit(
    series: Series, values: Floats, around: Sequence[Floats], order: int | None
) -> Candidates | None:
    # Exponentials an octave apart make up any decay between them to a few parts in 10,000.
    decays = 2.0 ** -np.arange(min(int(np.log2(len(values))), len(values) // _SAMPLES_PER_DECAY))
    ringdown = Stretch.of(values, decays, series.decimator)
    ambient = [Stretch.of(each, np.zeros(0), series.decimator) for each in around]
    fit, models = _fitted([ringdown, *ambient], order)
    notes = [DRIVEN]
    if ambient and not joint.is_one_system(fit):
        notes.append("The data around the ringdown do not fit its model, and are left out.")
        fit, models = _fitted([ringdown], order)
    if not joint.is_driven(fit):
        return None
    fewer = np.r_[FAST_DECAYS, decays[decays < _SLOW_DECAY]]
    if len(fewer) < len(decays):
        fit = joint.thinnest_drift(fit, fewer)
    if seconds := series.period * sum(len(each.values) for each in fit.stretches[1:]):
        notes.append(f"The fit includes {seconds:.0f} s of ambient data around the ringdown.")
    return _candidates(series, fit, models, notes)


def _is_noise_free(values: Floats) -> bool:
    """Tell by how well the best linear recursion holds in each half of a ringdown."""
    sizes = []
    for half in np.array_split(values, 2):
        length = min(len(half) // 3, _RECURSION)
        rows = np.vstack([trendless_windows(each[:, None], length) for each in half.T])
        sizes.append(linalg.svdvals(rows)[[0, -1]])
    largest, (quieter, louder) = np.max(sizes), np.sort(np.array(sizes)[:, 1])
    fades = quieter < _QUIET * largest and louder > _FADING * quieter
    return bool(fades or quieter < _ROUND_OFF * largest)


def _fitted(stretches: Sequence[Stretch], order: int | None) -> tuple[JointFit, Models]:
    models, preferred = joint.subspace_models(stretches)
    first = models(order or max(preferred, 2))
    return joint.maximize(stretches, first, choose_order=order is None), models


def _candidates(series: Series, fit: JointFit, models: Models, notes: list[str]) -> Candidates:
    """Give the poles of a joint fit, with errors from the Fisher information."""
    ringdown, part, system = fit.stretches[0], fit.parts[0], fit.system
    innovations = ringdown.in_time(part.innovations)
    # The noise was fitted to residuals from which the response had taken its share. Its own
    # parameters count twice: they flatter the residuals, and they add errors to the weights.
    used = sum(each.linear_parameters for each in fit.parts) + len(part.jacobian)
    numbers = 2 * sum(each.innovations.size for each in fit.parts)
    inflation = np.sqrt(numbers / max(numbers - used - 2 * system.noise_parameters, numbers / 4))
    envelopes = misfit.squared_envelopes(system.exponents, len(innovations))
    angle_std, damping_std, widened = misfit.standard_errors(
        misfit.Linearization(
            system.exponents,
            innovations,
            ringdown.in_time(part.jacobian) / inflation,
            ringdown.in_time(part.modulated(envelopes)) / inflation,
            information.covariance(fit) * inflation**2,
            information.step(fit) * inflation,
        )
    )
    # What dies within a cycle stands for drift or coloured noise, and its amplitude means nothing.
    kept = np.abs(system.exponents.real) < _APERIODIC * system.exponents.imag
    eigenvalues = system.exponents[kept] / series.period
    phasors = system.shapes * part.states * np.exp(system.exponents * part.ages[:, 0])
    residuals = ringdown.in_time(part.residuals * ringdown.gain[:, None])
    order = 2 * len(system.exponents)
    others = map(models, range(2, order + _HIGHER_ORDERS + 1, 2))
    return Candidates(
        eigenvalues,
        *swings(series, phasors[:, kept], eigenvalues),
        angle_std[kept] / (2 * np.pi * series.period),
        damping_std[kept],
        order,
        {len(each.A): series.pairs(np.linalg.eigvals(each.A)) for each in others},
        ljung_box(innovations),
        series.explained(residuals),
        tuple(notes),
        widened=tuple(np.flatnonzero(widened[kept])),
        order_tested=True,
    )
