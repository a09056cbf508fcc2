"""Modes from ambient data: an estimator on the lagged covariances, with a jackknife around it."""

import functools
import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
from scipy import linalg

from harness.arrays import Complexes, Floats
from harness.errors import InputError
from harness.identify.ambient.yule_walker import autoregressive_order, yule_walker
from harness.identify.candidates import Candidates, Model, Models, scatter
from harness.identify.preprocessing.components import Series, windows
from harness.identify.subspace.projection import canonical_order, stochastic_subspace
from harness.identify.validation.residuals import ljung_box

METHODS: dict[str, Callable[[Floats, int], Models]] = {
    "subspace": stochastic_subspace,
    "yule-walker": yule_walker,
    "modified-yule-walker": functools.partial(yule_walker, variant="modified"),
    "least-squares-yule-walker": functools.partial(yule_walker, variant="least squares"),
    "state-matrix": yule_walker,
}
SHORTEST = 60.0
"""Seconds of ambient data below which nothing is estimated."""

_HORIZON = 3.0
_PAST = 192
"""The past is at most so many seconds, and so many numbers."""
_BLOCKS = 24
_OTHER_ORDERS = [(k / 10, 0) for k in range(1, 11)] + [(1.2, 2), (1.4, 4), (1.6, 6)]
_DITHER = 0.01
"""Noise of this size is added to the components. Without any, a simulated angle and its speed are
one signal, and no order fits them. A ridge would do as much, but hide its cost from the errors."""


def most_components(seconds: float) -> int:
    """Give the number of components that a record can support."""
    return min(int(seconds / 8), 32)


def analyse(series: Series, method: str, order: int | None) -> Candidates:
    """Estimate, and repeat that with each block of the record left out, for the errors."""
    width, samples = series.width, sum(map(len, series.stretches)) // series.stride
    horizon = min(round(_HORIZON / series.period), _PAST // width, samples // (12 * width))
    if order:
        horizon = min(horizon, max(3 * order // width, 10))
    horizon = max(horizon, 4, math.ceil((order or 0) / width) + 1)
    rng, size = np.random.default_rng(0), _DITHER * (method != "state-matrix")
    series = replace(series, stretches=[rng.normal(each, size) for each in series.stretches])
    sums, counts = _block_sums(series, 2 * horizon)
    count = int(counts.sum()) // series.stride
    if count < 4 * horizon * width:
        raise InputError("Too little data between the gaps, for so many channels or such an order.")
    total = sums.sum(axis=0)
    total += 1e-14 * np.trace(total) * np.eye(len(total))
    moments = total / counts.sum()

    def poles(model: Model) -> Complexes:
        return series.pairs(np.linalg.eigvals(model.A))

    models = METHODS[method](moments, width)
    order = _order(method, moments, width, count) if order is None else order
    model = models(max(order, 1))
    eigenvalues, amplitudes = _modal(model, series)
    replicas = (
        poles(METHODS[method]((total - part) / (counts.sum() - rows), width)(order))
        for part, rows in zip(sums, counts, strict=True)
    )
    # An autoregression spends most of its poles on the shape of the noise.
    states = canonical_order(moments, count) if "yule" in method else order
    energy = (np.abs(amplitudes / series.scales[:, None]) ** 2).sum(axis=0)
    kept = np.argsort(-energy)[: states // 2]
    eigenvalues, amplitudes = eigenvalues[kept], amplitudes[:, kept]
    frequency_std, damping_std = scatter(
        eigenvalues, replicas if amplitudes.size else [eigenvalues]
    )

    lags = model.predictor.shape[1] // width
    errors = np.vstack(
        [
            (rows[:, -width:] - rows[:, :-width] @ model.predictor.T)[:: series.stride]
            for _, rows in _chunks(series, lags + 1)
        ]
    )
    others = (models(max(round(share * order), 1) + extra) for share, extra in _OTHER_ORDERS)
    return Candidates(
        eigenvalues,
        amplitudes,
        energy[kept],
        frequency_std * np.sqrt(len(counts) - 1),
        damping_std * np.sqrt(len(counts) - 1),
        order,
        {len(each.A): poles(each) for each in others},
        ljung_box(errors),
        series.explained(errors),
    )


def _order(method: str, moments: Floats, width: int, count: int) -> int:
    if method == "state-matrix":
        return width
    if method == "yule-walker":
        return autoregressive_order(moments, width, count)
    order = canonical_order(moments, count)
    return order if method == "subspace" else math.ceil(order / width) * width


def _modal(model: Model, series: Series) -> tuple[Complexes, Complexes]:
    """Give the oscillating eigenvalues, and their shapes scaled to the rms that they cause."""
    poles, right = np.linalg.eig(model.A)
    left = linalg.pinv(right)
    eigenvalues = series.pairs(poles)
    variance = ((left @ model.covariance) * left.conj()).sum(axis=1).real
    shapes = model.C @ right * np.sqrt(2 * np.abs(variance))
    return eigenvalues, series.unfiltered(shapes[:, poles.imag > 0], 1j * eigenvalues.imag)


def _chunks(series: Series, length: int) -> Iterator[tuple[int, Floats]]:
    """Give the windows of the record in parts that fit in memory, each with its block's number."""
    reach = (length - 1) * series.stride
    block = math.ceil(sum(max(len(each) - reach, 0) for each in series.stretches) / _BLOCKS)
    done = 0
    for stretch in series.stretches:
        first = 0
        while first < len(stretch) - reach:
            rows = min(block - done % block, len(stretch) - reach - first, 5000 * series.stride)
            yield (
                done // block,
                windows(stretch[first : first + rows + reach], length, series.stride),
            )
            first, done = first + rows, done + rows


def _block_sums(series: Series, length: int) -> tuple[Floats, Floats]:
    """Give each block's sum of the products of its windows, and their number."""
    size = length * series.width
    sums, counts = np.zeros((_BLOCKS, size, size)), np.zeros(_BLOCKS)
    for block, rows in _chunks(series, length):
        sums[block] += rows.T @ rows
        counts[block] += len(rows)
    return sums[counts > 0], counts[counts > 0]
