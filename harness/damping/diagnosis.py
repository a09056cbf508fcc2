"""Why a model of the rotors does not explain its record, as far as the record tells."""

import math
from collections.abc import Sequence

import numpy as np

from harness.arrays import Floats
from harness.identify.regression.state_model import Evidence

FEEDTHROUGH = 0.05
"""The share of an angle's steps that the inputs' steps explain. Rotors gave under 0.03 on our
networks, and angles estimated beside a converter over 0.08."""
NOISY = 0.05
"""The rms of the speeds' white noise over that of their swing. Noise of 1e-6 per unit gave under
0.03 on our networks, and 1 mHz gave 0.08, which is already too much for most designs."""
NO_ROTOR = 0.7
"""The same ratio, from which there is hardly a swing to be seen. Bus phases gave over 1."""

ADVICE = "damping.output_feedback designs from any few signals, and needs no rotor states."


def flaw(record: Evidence, channels: Sequence[str]) -> str:
    """Give a sentence on what in these channels is unlike a rotor, or nothing."""
    angles, speeds = (
        _against_mean(record.measured[:, [name.endswith(suffix) for name in channels]])
        for suffix in (".angle", ".speed")
    )
    if _feedthrough_share(angles, record.inputs) > FEEDTHROUGH:
        return "The actuators move these angles at once, as they can a bus's phase but no rotor."
    noise = _noise_ratio(speeds)
    if noise > NO_ROTOR:
        return (
            "These speeds jump from frame to frame as no rotor does: they are likely the rates of "
            "bus phases, or mostly noise."
        )
    if noise > NOISY:
        return f"The speeds are noisy: their noise is {noise:.0%} of their swing."
    return ""


def likely_cause(record: Evidence, channels: Sequence[str]) -> str:
    """Give a sentence on why a model of these channels misleads.

    A missing machine leaves no mark of its own on the others, so it is named if no flaw shows.
    """
    return flaw(record, channels) or (
        "Machines are likely missing, or the actuators act through a lag that the model lacks, as "
        "exciters do."
    )


def _against_mean(values: Floats) -> Floats:
    return values - values.mean(axis=1, keepdims=True) if values.shape[1] > 1 else values


def _feedthrough_share(angles: Floats, inputs: Floats) -> float:
    """Give the largest share of an angle's steps that the inputs' last two steps explain."""
    steps, causes = np.diff(angles, axis=0)[1:], np.diff(inputs, axis=0)
    causes = np.hstack([causes[1:], causes[:-1]])
    known = np.isfinite(steps.sum(axis=1) + causes.sum(axis=1))
    steps, causes = steps[known], causes[known]
    if not steps.any():
        return 0
    explained = causes @ np.linalg.lstsq(causes, steps)[0]
    return float((explained.var(axis=0) / np.maximum(steps.var(axis=0), 1e-300)).max())


def _noise_ratio(speeds: Floats) -> float:
    """Give the rms of the white part of the speeds over that of the whole.

    White noise of variance w gives a third difference the covariance -w with that three frames on,
    and a fourth difference the variance C(8, 4) w. The first is blind to the random walk that loads
    cause, and the second to a swing at few frames a second, so the smaller counts.
    """
    third = np.diff(speeds, 3, axis=0)
    products, squares = -third[3:] * third[:-3], np.diff(third, axis=0)[2:] ** 2
    known = np.isfinite(products.sum(axis=1))
    if not squares[known].any():
        return 0
    white = min(products[known].sum(), squares[known].sum() / math.comb(8, 4)) / known.sum()
    return math.sqrt(max(white, 0) / np.nanvar(speeds, axis=0).sum())
