"""Modes from a ringdown: an estimator of the poles, their amplitudes, and their errors."""

import functools
from collections.abc import Callable

import numpy as np
from scipy import linalg

from harness.arrays import Complexes, Floats
from harness.errors import InputError
from harness.identify import prediction_error as pem
from harness.identify.era import era
from harness.identify.findings import Findings, Poles, oscillating, scatter
from harness.identify.noise import Colour, ljung_box
from harness.identify.pencil import pencil, rank
from harness.identify.prony import prony
from harness.identify.series import Series
from harness.identify.subspace import n4sid

METHODS: dict[str, Callable[[Floats], Poles]] = {
    "pem": pencil,
    "prony": prony,
    "era": era,
    "pencil": pencil,
    "n4sid-moesp": functools.partial(n4sid, weights="moesp"),
    "n4sid-cva": functools.partial(n4sid, weights="cva"),
}
COMPONENTS = 8
MAX_SAMPLES = 3000

_MAX_ORDER = 30
_REPLICAS = 24


def analyse(series: Series, method: str, order: int | None) -> Findings:
    """Fit the longest stretch. Every method takes its noise from the refined fit."""
    raw = max(series.stretches, key=len)
    highest = len(raw) // 4
    if len(raw) > MAX_SAMPLES:
        raise InputError(
            f"A ringdown may last {MAX_SAMPLES * series.period:.0f} s at most. Choose its window."
        )
    if order is not None and order > highest:
        raise InputError(f"Too little data for order {order}: this window allows {highest}.")
    # The components all have the same size, but the channels' weaker ones are mostly noise.
    weights = linalg.norm(series.loadings / series.scales[:, None], axis=0)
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

    def pairs(poles: Complexes) -> Complexes:
        eigenvalues = series.continuous(poles)
        return eigenvalues[oscillating(eigenvalues, series.period)]

    estimator = METHODS[method](values)
    if method == "pem":
        used = len(fit.exponents) + int((fit.exponents.imag > 0).sum())
        angle_std, damping_std = fit.errors() if used else (np.zeros(0), np.zeros(0))
        frequency_std = angle_std / (2 * np.pi * series.period)
    else:
        used = start
        fit = pem.fit_amplitudes(values, _exponents(estimator(used)), refined.colours)
        rng = np.random.default_rng(0)  # the same data must give the same errors
        noises = (
            np.transpose([colour.draw(len(raw), rng) for colour in refined.colours])
            for _ in range(_REPLICAS)
        )
        frequency_std, damping_std = scatter(
            fit.exponents[fit.exponents.imag > 0] / series.period,
            (pairs(METHODS[method](values - refined.residuals + each)(used)) for each in noises),
        )

    kept = fit.exponents.imag > 0
    eigenvalues = fit.exponents[kept] / series.period
    amplitudes = unmixing @ fit.amplitudes[:, kept]
    lasting = np.exp(np.outer(np.arange(len(raw)), 2 * fit.exponents[kept].real.clip(max=0.1)))
    return Findings(
        eigenvalues,
        series.unfiltered(amplitudes, eigenvalues),
        linalg.norm(weights[:, None] * amplitudes, axis=0) ** 2 * lasting.sum(axis=0),
        frequency_std,
        damping_std,
        used,
        {n: pairs(estimator(n)) for n in range(2, min(start + 8, highest) + 1, 2)},
        ljung_box(fit.innovations),
        1 - (fit.residuals @ unmixing.T * weights).var(axis=0).sum() / (raw * weights).var(axis=0).sum(),
    )


def _exponents(poles: Complexes) -> Complexes:
    """Give the logarithms of the poles, once for a pair, and none for those that only flicker."""
    kept = (np.abs(poles) > 0.05) & ((poles.imag > 0) | ((poles.imag == 0) & (poles.real > 0)))
    return np.log(poles[kept])
