"""Forced oscillations: sinusoids that the grid's own dynamics do not explain.

A natural mode is driven by noise, so its amplitude and phase wander. A forced oscillation keeps its
phase. Two tests look for that, on a vector autoregression of m channels with a trend:

    y(k) = A_1 y(k-1) + ... + A_p y(k-p) + a + b k + e(k).

Let the columns of X be an orthonormal basis of the regressors, and those of E one of the errors e.
For a complex sinusoid c of unit norm at the frequency f,

    unpredicted(f) = 1 - |X'c|^2                  the share of c that the regressors cannot make,
    coherence(f)   = |E'c|^2 / unpredicted(f)     the share of that which lies in the errors.

1. Where the measurements are noisy, the sinusoid improves the autoregression. The likelihood ratio
   of adding it is a function of the coherence, which without a sinusoid follows a beta law with the
   parameters m and (samples - regressors - 2 m) / 2.
2. Where they are clean, the past predicts the sinusoid, and the errors hold none of it. But then
   some mixture of the past is that sinusoid, and `unpredicted` is smaller than any natural mode
   would leave it.

Each test is scaled to an evidence of 1 at its threshold, and the larger counts. A sinusoid that is
found joins the regressors, and the search is repeated. The tests are this project's own.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import fft, linalg, optimize, signal, stats

from harness.arrays import Complexes, Floats
from harness.identify.preprocessing.components import windows
from harness.identify.preprocessing.decimation import Band

SHORTEST = 20.0
"""Seconds that a sinusoid must last."""

_FALSE_ALARM = 1e-8
"""The chance that noise passes the first test at one frequency. An hour has some 1e5 tries."""
_SUSPECT = 0.5
"""From this evidence on, a sinusoid is reported as possible."""
_MOST_SINUSOIDS = 8
"""In one stretch: enough for two sources and their first harmonics."""
_APART = 0.03
"""Sinusoids closer than this, in Hz, are one."""
_PAST, _FEWEST_LAGS, _MOST_LAGS = 48, 5, 16
"""The past holds about 48 numbers, which is room for the modes of a large grid. Many channels still
get 5 lags, for the noise of each, and few get no more than 16."""
_SAMPLES_PER_REGRESSOR, _FEWEST_PER_REGRESSOR = 6, 3
"""A short stretch gets fewer lags, to keep the first ratio. Under the second, as where many frames
are lost, it is not tested."""
_LEAST_FREEDOM = 20
"""The second parameter of the beta law, under which the errors are too few for a test."""
_PADDING = 4
"""The frequencies that are tried lie so many times closer than the resolution, 1 / duration."""
_DIPS, _DEEP_DIP = 3, 0.3
"""So many of the lowest minima of `unpredicted` are located exactly, if they are under 0.3."""
_WANDER, _WANDER_SECONDS, _MOST_WANDER = 4e-4, 200, 0.15
"""The second test's threshold: its rise in 1/s, its time scale in s, and its limit. See
`_least_unpredicted`."""
_SUSPECT_WANDER, _MOST_SUSPECT_WANDER = 4e-3, 0.2
"""The same rise and limit, for a sinusoid that is only possible."""
_SHOCK, _SHOCK_SPREAD = 1.5, 2.5
"""A prediction error over (1.5 + 2.5 / sqrt(m)) times the median is a shock. The size of normal
errors scatters the less, the more channels m there are, and seldom comes so far."""
_DECAYING = 0.7
"""A swing that falls to this share from each third of a stretch to the next is a ringdown."""


class Sinusoid(NamedTuple):
    """A sinusoid in some rows of a record."""

    hz: float
    rows: slice
    evidence: float
    """Above 1 it is a forced oscillation, and from 0.5 on it may be one."""


def find_sinusoids(
    values: Floats, period: float, band: Band, gates: Sequence[slice], inputs: Floats | None = None
) -> list[Sinusoid]:
    """Find the sinusoids, each in the stretch of rows that shows it best.

    Parameters
    ----------
    values
        y, (samples, channels). Rows with NaN are skipped.
    period
        Seconds between the samples.
    band
        Where to search, in Hz.
    gates
        The stretches of rows to test.
    inputs
        Known probes, (samples, inputs). What they explain or hold is not reported.

    Returns
    -------
    list of Sinusoid
        The most evident first.
    """
    both = values if inputs is None else np.hstack([inputs, values])
    found = [
        Sinusoid(hz, gate, evidence)
        for gate in gates
        for hz, evidence in _search(both[gate], values.shape[1], period, band)
    ]
    if inputs is not None and inputs.size:
        probed = [each.hz for each in find_sinusoids(inputs, period, band, gates)]
        found = [each for each in found if all(abs(each.hz - hz) > _APART for hz in probed)]
    kept: list[Sinusoid] = []
    for sinusoid in sorted(found, key=lambda each: -each.evidence):
        is_new = all(abs(sinusoid.hz - each.hz) > _APART for each in kept)
        if is_new and _lasts(values, period, sinusoid):
            kept.append(sinusoid)
    return kept


def _search(values: Floats, width: int, period: float, band: Band) -> Iterator[tuple[float, float]]:
    """Give the frequency and the evidence of one sinusoid after another.

    The last `width` columns are the outputs, and any before them are inputs.
    """
    supported = len(values) // (_SAMPLES_PER_REGRESSOR * values.shape[1])
    lags = min(max(_PAST // width, _FEWEST_LAGS), _MOST_LAGS, supported)
    if lags < 2:  # too few for one oscillation
        return
    rows = windows(values, lags + 1)
    usable = np.asarray(np.isfinite(rows).all(axis=1))
    if usable.sum() < _FEWEST_PER_REGRESSOR * rows.shape[1]:
        return
    times = period * np.arange(len(rows))
    rows = np.column_stack([times**0, times, np.nan_to_num(rows)]) * usable[:, None]
    weights = _weights(rows, width)
    rows *= weights[:, None]
    hz = fft.rfftfreq(size := fft.next_fast_len(_PADDING * len(rows), real=True), period)
    untried = (hz >= band[0]) & (hz <= band[1])
    for _ in range(_MOST_SINUSOIDS):
        freedom = (usable.sum() - rows.shape[1] - width) / 2
        if freedom < _LEAST_FREEDOM or not untried.any():
            return
        basis = _orthonormal(rows).T * weights
        spectra = fft.rfft(basis, size)[:, untried]
        candidates, unpredicted, coherence = _candidates(
            basis, width, float(weights @ weights), times, hz[untried], spectra
        ).T
        evidence = _evidence(unpredicted, coherence, width, freedom, times[-1])
        if not evidence.max() >= _SUSPECT:
            return
        yield (best := float(candidates[evidence.argmax()])), float(evidence.max())
        angle = 2 * np.pi * best * times
        rows = np.column_stack([weights * np.cos(angle), weights * np.sin(angle), rows])
        untried &= np.abs(hz - best) > max(_APART, 2 / times[-1])


def _evidence(
    unpredicted: Floats, coherence: Floats, width: int, freedom: float, seconds: float
) -> Floats:
    """Give the larger result of the two tests, each scaled to 1 at its threshold."""
    # The two limits keep the evidence finite where the errors are a pure sinusoid.
    log_chance = stats.beta.logsf(coherence.clip(max=0.999), width, freedom)
    by_errors = (log_chance / np.log(_FALSE_ALARM)).clip(max=1e3)
    by_past = (_least_unpredicted(seconds) / unpredicted) ** 2
    is_suspect = unpredicted < min(_SUSPECT_WANDER * seconds, _MOST_SUSPECT_WANDER)
    return np.asarray(np.maximum(np.maximum(by_errors, by_past), _SUSPECT * is_suspect))


def _least_unpredicted(seconds: float) -> float:
    """Give the least share of a natural swing that is no sinusoid, over some time.

    Its amplitude and phase wander, so over a short time that share grows with the time. Over a long
    time T, a mode that decays at 0.1/s gets under a share x with a chance of about x^(0.07 T). For
    a chance of 1e-6, that gives x = exp(-200 / T).
    """
    return float(min(max(_WANDER * seconds, np.exp(-_WANDER_SECONDS / seconds)), _MOST_WANDER))


def _orthonormal(rows: Floats) -> Floats:
    """Give X and then E: each column is made orthogonal to those before it."""
    gram = rows.T @ rows
    factor = linalg.cholesky(gram + np.diag(1e-12 * gram.diagonal() + 1e-300), lower=True)
    return np.asarray(linalg.solve_triangular(factor, rows.T, lower=True, check_finite=False).T)


def _weights(rows: Floats, width: int) -> Floats:
    """Play down the samples that come as a shock, as at a fault, which has all frequencies."""
    usable = rows[:, 0] > 0
    size = np.linalg.norm(_orthonormal(rows)[:, -width:], axis=1)
    usual = np.median(size[usable]) * (_SHOCK + _SHOCK_SPREAD / np.sqrt(width))
    return np.asarray(usable * np.minimum(usual / np.maximum(size, 1e-300), 1))


def _candidates(
    basis: Floats, width: int, energy: float, times: Floats, hz: Floats, spectra: Complexes
) -> Floats:
    """Give a row for each likely frequency: that in Hz, `unpredicted` and `coherence`.

    `basis` has X' on top of E', and `spectra` its transform at `hz`. `energy` is the squared norm
    of a weighted complex sinusoid.
    """

    def shares(spectra: Complexes) -> tuple[Floats, Floats]:
        power = np.abs(spectra) ** 2 / energy
        unpredicted = np.maximum(1 - power[:-width].sum(axis=0), 1e-9)
        return unpredicted, power[-width:].sum(axis=0) / unpredicted

    def at(hz: float) -> tuple[Floats, Floats]:
        angle = 2 * np.pi * hz * times
        return shares((basis @ np.column_stack([np.cos(angle), np.sin(angle)])) @ [1, 1j])

    unpredicted, coherence = shares(spectra)
    candidates, step = [hz[coherence.argmax()]], 1 / _PADDING / times[-1]
    # The past all but predicts a strong sinusoid, and then only its very frequency gains anything.
    dips = signal.argrelmin(unpredicted)[0]
    for k in dips[np.argsort(unpredicted[dips])[:_DIPS]]:
        if unpredicted[k] < _DEEP_DIP:
            bounds, options = (hz[k] - step, hz[k] + step), {"xatol": 1e-4 * step}
            candidates.append(
                optimize.minimize_scalar(lambda f: at(f)[0], bounds=bounds, options=options).x
            )
    return np.array([(each, *at(each)) for each in candidates])


def _lasts(values: Floats, period: float, sinusoid: Sinusoid) -> bool:
    """Tell a sinusoid from a ringdown, which a large swing can make look like one."""
    changes = np.nan_to_num(np.diff(values[sinusoid.rows], axis=0))
    carrier = np.exp(-2j * np.pi * sinusoid.hz * period * np.arange(len(changes)))
    thirds = np.array_split(changes * carrier[:, None], 3)
    early, middle, late = (np.linalg.norm(np.hanning(len(part)) @ part) for part in thirds)
    return not (middle < _DECAYING * early and late < _DECAYING * middle)
