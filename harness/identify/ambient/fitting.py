"""Modes from ambient data: an estimator on the lagged covariances, with a jackknife around it.

Every estimator takes the covariance of 2 h successive samples, for a horizon h. The record is cut
into g blocks, and the estimate is repeated with each block left out. If those estimates have the
standard deviation d, the standard error is d sqrt(g - 1).

References
----------
Künsch (1989): the jackknife over blocks of a time series.
"""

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
"""The longest past, in seconds: about one cycle of a slow inter-area mode."""
_PAST = 192
"""The most numbers in the past. Each replica takes time as the cube of this."""
_SAMPLES_PER_PAST, _FEWEST_PER_PAST = 12, 4
"""The samples for each number in the past that the horizon aims at, and the least for a fit."""
_SHORTEST_HORIZON = 4
"""In samples, however many components there are."""
_SPARE_PAST, _AMPLE_HORIZON = 3, 10
"""For a given order, the past is cut to 3 numbers a state, but not to under 10 samples."""
_SECONDS_PER_COMPONENT, _MOST_COMPONENTS = 8, 32
"""At ten samples a second, 8 s a component leave room for a horizon of 6 samples."""
_BLOCKS = 24
"""Of the jackknife. They give a standard error to within about 15 %."""
_OTHER_ORDERS = [(k / 10, 0) for k in range(1, 11)] + [(1.2, 2), (1.4, 4), (1.6, 6)]
"""Those of the stabilization diagram, as a share of the chosen order and states on top of that."""
_ROWS = 5000
"""So many windows are copied at a time, which bounds the memory."""
_RIDGE = 1e-14
"""Of the trace. It keeps the covariance positive definite against round-off."""
_DITHER = 0.01
"""Noise of this size is added to the components. Without any, a simulated angle and its speed are
one signal, and no order fits them. A ridge would do as much, but hide its cost from the errors."""


def most_components(seconds: float) -> int:
    """Give the number of components that a record can support."""
    return min(int(seconds / _SECONDS_PER_COMPONENT), _MOST_COMPONENTS)


def analyse(series: Series, method: str, order: int | None) -> Candidates:
    """Estimate, and repeat that with each block of the record left out, for the errors."""
    width, horizon = series.width, _horizon(series, order)
    # The seed is fixed, so that the same data give the same modes.
    rng, size = np.random.default_rng(0), _DITHER * (method != "state-matrix")
    series = replace(series, stretches=[rng.normal(each, size) for each in series.stretches])
    sums, counts = _block_sums(series, 2 * horizon)
    count = int(counts.sum()) // series.stride
    if count < _FEWEST_PER_PAST * horizon * width:
        raise InputError("Too little data between the gaps, for so many channels or such an order.")
    total = sums.sum(axis=0)
    total += _RIDGE * np.trace(total) * np.eye(len(total))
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


def _horizon(series: Series, order: int | None) -> int:
    """Give the number of samples in the past, which is also that in the future."""
    width, samples = series.width, sum(map(len, series.stretches)) // series.stride
    supported = samples // (_SAMPLES_PER_PAST * width)
    horizon = min(round(_HORIZON / series.period), _PAST // width, supported)
    if order:
        horizon = min(horizon, max(_SPARE_PAST * order // width, _AMPLE_HORIZON))
    return max(horizon, _SHORTEST_HORIZON, math.ceil((order or 0) / width) + 1)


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
    span = (length - 1) * series.stride
    block = math.ceil(sum(max(len(each) - span, 0) for each in series.stretches) / _BLOCKS)
    done = 0
    for stretch in series.stretches:
        first = 0
        while first < len(stretch) - span:
            rows = min(block - done % block, len(stretch) - span - first, _ROWS * series.stride)
            yield (
                done // block,
                windows(stretch[first : first + rows + span], length, series.stride),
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
