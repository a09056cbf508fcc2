"""Modes from ambient data: an estimator on the lagged covariances, with a jackknife around it."""

import functools
import math
from collections.abc import Callable, Iterator

import numpy as np
from scipy import linalg

from harness.arrays import Complexes, Floats
from harness.errors import InputError
from harness.identify.findings import Findings, Model, Models, oscillating, scatter
from harness.identify.noise import ljung_box
from harness.identify.series import Series, windows
from harness.identify.subspace import canonical_order, stochastic_subspace
from harness.identify.yule_walker import autoregressive_order, yule_walker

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
_NOISE = 3e-4
"""White noise of this variance is assumed. An angle and its speed would else be one signal."""


def most_components(seconds: float) -> int:
    """Give the number of components that a record can support."""
    return min(int(seconds / 8), 32)


def analyse(series: Series, method: str, order: int | None) -> Findings:
    """Estimate, and repeat that with each block of the record left out, for the errors."""
    width, samples = series.width, sum(map(len, series.stretches)) // series.stride
    horizon = min(round(_HORIZON / series.period), _PAST // width, samples // (12 * width))
    horizon = max(horizon, 4, math.ceil((order or 0) / width) + 1)
    sums, counts = _block_sums(series, 2 * horizon)
    count = int(counts.sum()) // series.stride
    if count < 5 * horizon * width:
        raise InputError("Too little data between the gaps, for so many channels or such an order.")
    noise = (method != "state-matrix") * _NOISE * np.eye(2 * horizon * width) + 1e-12
    total = sums.sum(axis=0)
    moments = total / counts.sum() + noise

    if order is None:
        order = _order(method, moments, width, count)
    models = METHODS[method](moments, width)
    highest = (horizon - 1) * width

    def poles(model: Model) -> Complexes:
        eigenvalues = series.continuous(np.linalg.eigvals(model.A))
        return eigenvalues[oscillating(eigenvalues, series.period)]

    step = 2 if method == "subspace" else width
    below, above = range(order, 0, -step * math.ceil(order / (12 * step) + 1e-9)), range(1, 4)
    orders = {*below, *(min(order + k * max(step, order // 12), highest) for k in above)}
    model = models(max(order, 1))
    eigenvalues, amplitudes = _modal(model, series)
    if not order:
        eigenvalues, amplitudes = eigenvalues[:0], amplitudes[:, :0]
    replicas = (
        poles(METHODS[method]((total - part) / (counts.sum() - rows) + noise, width)(order))
        for part, rows in zip(sums, counts, strict=True)
    )
    spread = scatter(eigenvalues, replicas if len(eigenvalues) else [eigenvalues])

    errors = np.vstack(
        [
            (rows[:, -width:] - rows[:, :-width] @ model.predictor.T)[:: series.stride]
            for _, rows in _chunks(series, horizon + 1)
        ]
    )
    weights = series.loadings.T / series.scales
    return Findings(
        eigenvalues,
        amplitudes,
        (np.abs(amplitudes / series.scales[:, None]) ** 2).sum(axis=0),
        *(each * np.sqrt(len(counts) - 1) for each in spread),
        order,
        {n: poles(models(n)) for n in sorted(orders)},
        ljung_box(errors),
        1 - (errors @ weights).var(axis=0).sum() / np.trace(weights.T @ moments[:width, :width] @ weights),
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
    eigenvalues = series.continuous(poles)
    kept = oscillating(eigenvalues, series.period)
    variance = ((left @ model.covariance) * left.conj()).sum(axis=1).real
    shapes = model.C @ right * np.sqrt(2 * np.abs(variance))
    return eigenvalues[kept], series.unfiltered(shapes[:, kept], 1j * eigenvalues[kept].imag)


def _chunks(series: Series, length: int) -> Iterator[tuple[int, Floats]]:
    """Give the windows of the record in parts that fit in memory, each with its block's number."""
    reach = (length - 1) * series.stride
    block = math.ceil(sum(max(len(each) - reach, 0) for each in series.stretches) / _BLOCKS)
    done = 0
    for stretch in series.stretches:
        first = 0
        while first < len(stretch) - reach:
            rows = min(block - done % block, len(stretch) - reach - first, 5000 * series.stride)
            yield done // block, windows(stretch[first : first + rows + reach], length, series.stride)
            first, done = first + rows, done + rows


def _block_sums(series: Series, length: int) -> tuple[Floats, Floats]:
    """Give each block's sum of the products of its windows, and their number."""
    size = length * series.width
    sums, counts = np.zeros((_BLOCKS, size, size)), np.zeros(_BLOCKS)
    for block, rows in _chunks(series, length):
        sums[block] += rows.T @ rows
        counts[block] += len(rows)
    return sums[counts > 0], counts[counts > 0]
