"""Many channels, condensed to the few combinations of them that swing most."""

import numpy as np
from scipy import linalg

from harness.arrays import Floats
from harness.damping.output.record import moving
from harness.damping.output.signals import Signals
from harness.identify.preprocessing.decimation import Band
from harness.identify.subspace.predictor import NOISE_FLOOR
from harness.recording import Recording

MOST_LOST = 0.1
"""A channel that lacks more than this share of its frames is left out."""
_SAMPLES_PER_CYCLE = 8
"""Of the band's highest frequency. More would add time to the covariances, and no information."""


def usable(recording: Recording) -> Recording:
    """Keep the channels that move, and that are seldom lost."""
    values = recording.values
    kept = moving(values) & (np.isfinite(values).mean(axis=0) >= 1 - MOST_LOST)
    return recording.select([n for n, keep in zip(recording.channels, kept, strict=True) if keep])


def components(recording: Recording, band: Band, count: int) -> Floats:
    """Give the combinations that swing most in a band, for their change from frame to frame.

    That change is mostly noise, and the loads' direct effect. So a faint but clean mode counts more
    than it would among principal components. The result is unfiltered, with a row for each frame.

    The combinations v maximize ``(v' S v) / (v' N v)``, where S is the covariance of the signals in
    the band, and N that of their changes. That is a generalized eigenvalue problem.
    """
    from scipy import signal

    signals = Signals(recording.channels, recording.units).of(recording.values, recording.dt)
    signals -= signals.mean(axis=0)
    band_pass = signal.butter(2, band, "bandpass", fs=1 / recording.dt, output="sos")
    every = max(int(1 / (_SAMPLES_PER_CYCLE * band[1] * recording.dt)), 1)
    swings = signal.sosfilt(band_pass, signals, axis=0)[::every]
    sizes = np.maximum(signals.std(axis=0), np.finfo(float).tiny)
    swings, changes = swings / sizes, np.diff(signals, axis=0)[::every] / sizes
    noise = changes.T @ changes / len(changes) + NOISE_FLOOR**2 * np.eye(len(sizes))
    _, directions = linalg.eigh(swings.T @ swings, noise)
    return np.asarray(signals @ (directions[:, -count:] / sizes[:, None]))
