"""Wavelet denoising, as Shetty and Prabhu apply it before they identify."""

import warnings
from typing import Literal

import numpy as np

from harness import names
from harness.arguments import check_kind
from harness.errors import InputError
from harness.identify.preprocessing.cleaning import full_turns
from harness.recording import Recording

_MEDIAN_OF_NORMAL = 0.6745
"""The median absolute value of normal noise, over its standard deviation."""


def denoise(
    recording: Recording,
    wavelet: str = "db10",
    *,
    level: int = 8,
    threshold: Literal["soft", "hard"] = "soft",
    limit_level: bool = True,
) -> Recording:
    """Remove noise from each channel by thresholding its wavelet details.

    The N_j details of level j have the threshold

        lambda_j = sigma sqrt(2 log N_j),    sigma = median(|finest details|) / 0.6745,

    where sigma estimates the noise. The defaults are the paper's choice, among ``sym8``, ``db10``
    and ``coif5``.

    Thresholding also shrinks weak swings, which raises their damping, and standard errors that are
    taken after it are too small. `estimate` does better without.

    Parameters
    ----------
    recording
        Its inputs and its lost frames stay as they are.
    wavelet
        A name that PyWavelets knows.
    level
        The depth of the decomposition; less if the record is too short for it.
    threshold
        Shrink the details by the threshold, or only zero those below it.
    limit_level
        If false, go to `level` even where the wavelet is longer than the record, as the paper does.
        All details of such a level depend on how the record is continued past its ends.

    Returns
    -------
    Recording
        With the same times, channels and units.

    References
    ----------
    Shetty and Prabhu, section III.F, eq. 46 to 49.

    Examples
    --------
    >>> time = np.arange(2000) / 100
    >>> swing = np.sin(np.pi * time)[:, None]
    >>> noisy = Recording(time, np.random.default_rng(0).normal(swing, 0.1), ["power"])
    >>> bool(np.std(denoise(noisy, level=4).values - swing) < 0.05)
    True
    """
    import pywt

    check_kind("recording", recording, Recording)
    check_kind("wavelet", wavelet, str)
    if wavelet not in (known := pywt.wavelist(kind="discrete")):
        raise names.unknown("wavelet", wavelet, known)
    if threshold not in ("soft", "hard") or level < 1:
        raise InputError("The threshold must be soft or hard, and the level 1 or more.")
    if not limit_level and 2**level > len(recording):
        raise InputError(f"Level {level} needs 2^{level} samples, and there are {len(recording)}.")
    values = recording.values.copy()
    turns = full_turns(list(recording.channels), list(recording.units))
    for name, column, turn in zip(recording.channels, values.T, turns, strict=True):
        there = np.isfinite(column)
        deepest = pywt.dwt_max_level(int(there.sum()), wavelet)
        if name in recording.inputs or deepest < 1:
            continue
        depth = min(level, deepest) if limit_level else level
        known_values = np.unwrap(column[there], period=turn) if turn else column[there]
        whole = np.interp(recording.time, recording.time[there], known_values)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Level value of")  # the caller asked for that level
            coarse, *details = pywt.wavedec(whole, wavelet, mode="antireflect", level=depth)
        if sigma := np.median(np.abs(details[-1])) / _MEDIAN_OF_NORMAL:
            details = [
                pywt.threshold(each, sigma * np.sqrt(2 * np.log(len(each))), threshold)
                for each in details
            ]
        denoised = pywt.waverec([coarse, *details], wavelet, "antireflect")[: len(whole)]
        column[there] = denoised[there]
    return recording.with_values(values)
