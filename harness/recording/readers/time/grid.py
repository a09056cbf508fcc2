"""The even grid behind rounded times."""

from typing import NamedTuple

import numpy as np

from harness.arrays import Floats, Indices

JITTER = 0.05
"""The part of a step by which a time may be off, beyond its rounding."""
REPORTING_RATES = (10, 12, 15, 20, 25, 30, 50, 60, 100, 120, 200, 240)
TELLING_ROWS = 20
"""Fewer coarse times may fit one of those rates by chance."""


class Grid(NamedTuple):
    """Row k was taken at ``start + frames[k] / rate``."""

    start: float
    rate: float
    frames: Indices


def resolution(time: Floats) -> float:
    """Give the last decimal place that the times use, or 0 if it is beyond the microsecond."""
    for place in 10.0 ** -np.arange(6):
        if np.abs(time / place - np.round(time / place)).max() < min(0.01, 2e-5 / place):
            return float(place)
    return 0.0


def fit(time: Floats, gaps: bool) -> Grid | None:
    """Find the grid of rising times, if they have one."""
    steps, since = np.diff(time), time - time[0]
    usual = np.quantile(steps, 0.5, method="lower")
    single = np.abs(steps / usual - 1) < 0.4
    if (~single).sum() > (max(2, len(steps) // 3) if gaps else 0) or since[-1] > 1e15 * usual:
        return None
    step = steps[single].mean()
    slack = JITTER * step + (place / 2 if (place := resolution(time)) < 0.4 * step else 0)
    # Over a long gap only the true rate counts the frames right, so a whole one is tried first.
    for guess in (max(1, round(1 / step)), 1 / step):
        frames = np.append(0, np.cumsum(np.round(steps * guess))).astype(np.intp)
        if (np.diff(frames) < 1).any() or (np.diff(frames)[single] > 1).any():
            continue
        centred = frames - frames.mean()
        fitted = float(centred @ centred / (centred @ since))
        if (spread := np.ptp(since - frames / fitted)) > 2 * slack:
            continue
        allowed = 3 * spread + 1e-6 * step
        simple = (round(fitted), 1 / float(f"{1 / fitted:.3g}"), fitted)
        rate = next(r for r in simple if r and np.ptp(since - frames / r) <= allowed)
        return Grid(_aligned(time[0], rate, min(allowed, place / 2)), rate, frames)
    return None


def _aligned(start: float, rate: float, rounding: float) -> float:
    """Give a whole number of steps, if the start may be that but for its rounding."""
    aligned = round(start * rate) / rate
    return aligned if abs(aligned - start) <= rounding else start


def fit_reporting_rate(time: Floats, tick: float) -> Grid | None:
    """Try the rates of PMUs, for times too coarse or too gappy to show their step."""
    # With a fixed number of digits, the latest times are the coarsest.
    tick = tick or resolution(time[-TELLING_ROWS:])
    if len(time) < TELLING_ROWS:
        return None
    for rate in REPORTING_RATES:
        since = (time - time[0]) * rate
        if rate * tick > 0.7 or since[-1] > 1e15:
            break
        phase = np.angle(np.exp(2j * np.pi * since).mean()) / (2 * np.pi)
        frames = np.round(since - phase).astype(np.intp)
        steps = np.diff(frames)
        dense = steps.min() == 1 and np.mean(steps == 1) > 0.3
        if dense and np.ptp(since - frames) <= rate * tick + 0.01:
            return Grid(_aligned(time[0], rate, tick / 2), rate, frames - frames[0])
    return None


def without_events(time: Floats) -> Indices | None:
    """Give the rows of a whole even grid, if the others merely stand between them."""
    steps = np.diff(time)
    usual = np.abs(steps / np.median(steps) - 1) < 0.01
    if usual.sum() < max(3, len(steps) / 2):
        return None
    step = steps[usual].mean()
    if (count := int((time[-1] - time[0]) / step + 0.02) + 1) >= len(time):
        return None
    wanted = time[0] + step * np.arange(count)
    rows = np.searchsorted((time[1:] + time[:-1]) / 2, wanted)
    return rows if np.abs(time[rows] - wanted).max() < 0.02 * step else None
