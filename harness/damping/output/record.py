"""The part of a probed record that can be learnt from."""

from collections.abc import Sequence

import numpy as np

from harness import names
from harness.arrays import Floats
from harness.damping.output.signals import Signals, washed
from harness.errors import InputError
from harness.identify.preprocessing.cleaning import SHORT_GAP
from harness.identify.preprocessing.decimation import Band
from harness.identify.subspace.basis import MEMORY, Basis
from harness.identify.subspace.predictor import Moments, Predictor, ProbedModel, stacked

SHORTEST = 100.0
"""Seconds of usable data. Less holds too few cycles of a slow mode to tell its damping."""
MAX_SAMPLES = 400_000
"""Over two hours at 50 frames a second."""
MAX_CHANNELS = 24
"""Signals and actuators together. The regression's cost goes with their square."""
DRIFT = 30.0
"""Seconds. What is slower than this is the drift of the operating point, and is taken out."""
DISTURBED = 10.0
"""A second that is predicted this much worse than the median one is disturbed, or bad data."""
RANK_MARGIN = 1.3
"""With the predictor's own, the swing modes of our networks came out biased. The surplus states
that this one may let in are cleaned away."""


def best_model(predictor: Predictor, band: Band, rng: np.random.Generator) -> ProbedModel:
    """Give the estimate with as many states as the data show, and no spurious mode in the band."""
    return predictor.model(predictor.order(rng, RANK_MARGIN), clean_below=band[1])


class Record:
    """The regressors of a record, and which of them are usable.

    Parameters
    ----------
    inputs, signals
        A row for each frame.
    lost
        For each frame, whether a value in it is interpolated.
    dt
        Seconds between frames.

    Attributes
    ----------
    moments
        Of the usable frames.
    disturbances
        The seconds since its start at which a disturbance or bad data begin. Those are left out.
    """

    def __init__(self, inputs: Floats, signals: Floats, lost: np.ndarray, dt: float) -> None:
        check_size(len(signals), inputs.shape[1] + signals.shape[1])
        self._inputs, self._basis = inputs.shape[1], Basis(dt)
        self.usable = _usable_frames(lost | lost_frames(inputs), dt)
        inputs = np.nan_to_num(inputs, posinf=0, neginf=0)
        self.regressors = stacked(
            washed(inputs, DRIFT, dt), washed(signals, DRIFT, dt), self._basis
        )
        self.moments = self._moments()

        errors = Predictor(self.moments).surprises(self.regressors)
        left_out = _lasting(_disturbed(errors, self.usable, dt), dt)
        begins = np.flatnonzero(np.diff(left_out.astype(int), prepend=0) > 0)
        self.disturbances: list[float] = (begins * dt).tolist()
        if self.disturbances:
            self.usable &= ~left_out
            self.moments = self._moments()

    def _moments(self) -> Moments:
        if (seconds := self.usable.sum() * self._basis.dt) < SHORTEST:
            raise InputError(
                f"Too little data: {seconds:.0f} s are sound, and {SHORTEST:g} s are needed."
            )
        return Moments.of(self.regressors[:, self.usable], self._inputs, self._basis)


def record_of(
    inputs: Floats, frames: Floats, signals: Signals, drives: Sequence[str], dt: float
) -> Record:
    """Check the commands and the frames of a record, and prepare them for the fit."""
    check_moving("drive", drives, inputs)
    check_moving("measurement", signals.channels, frames)
    values = signals.of(frames, dt)
    if not moving(values).all():
        raise InputError("Two of the phases are one and the same. Leave one out.")
    return Record(inputs, values, lost_frames(frames), dt)


def lost_frames(values: Floats) -> np.ndarray:
    """Tell for each row whether it lacks a value."""
    return np.asarray(~np.isfinite(values).all(axis=1))


def moving(values: Floats) -> np.ndarray:
    """Tell for each column whether it has two different values."""
    known = np.where(np.isfinite(values), values, np.nan)
    return np.asarray(np.fmax.reduce(known) > np.fmin.reduce(known))


def check_moving(kind: str, channels: Sequence[str], values: Floats) -> None:
    """Refuse channels that are constant or wholly lost."""
    if still := [name for name, moves in zip(channels, moving(values), strict=True) if not moves]:
        raise InputError(f"Each {kind} must move in the record, unlike {names.listed(still)}.")


def check_size(samples: int, channels: int) -> None:
    """Refuse a record that is too large to be fitted."""
    if channels > MAX_CHANNELS:
        raise InputError(
            f"There are {channels} signals and actuators, and at most {MAX_CHANNELS} can be"
            " fitted. damping.rank_sensors chooses the best few measurements."
        )
    if samples > MAX_SAMPLES:
        raise InputError(
            f"The record has {samples:,} frames, and at most {MAX_SAMPLES:,} can be fitted."
            " Take a part of it, with its between()."
        )


def _usable_frames(lost: np.ndarray, dt: float) -> np.ndarray:
    """Tell which frames can be predicted.

    The frame after a lost one cannot, since the interpolation gives it away. Nor can those that
    still remember the start or a long gap.
    """
    length = round(SHORT_GAP / dt) + 1
    in_long_gap = np.convolve(lost, np.ones(length))[: len(lost)] >= length
    in_long_gap[0] = True
    return np.asarray(~(lost | np.roll(lost, 1) | _lasting(in_long_gap, dt)))


def _disturbed(errors: Floats, usable: np.ndarray, dt: float) -> np.ndarray:
    """Mark the frames of each second whose mean prediction error is far above the median one."""
    second = np.arange(len(usable)) // round(1 / dt)
    counts = np.bincount(second, usable)
    means = np.bincount(second, errors * usable) / np.maximum(counts, 1)
    return np.asarray((means > DISTURBED * np.median(means[counts > 0]))[second])


def _lasting(marked: np.ndarray, dt: float) -> np.ndarray:
    """Mark also the frames for which the filters remember a marked one."""
    index = np.arange(len(marked))
    latest = np.maximum.accumulate(np.where(marked, index, -np.inf))
    return np.asarray((index - latest) * dt <= MEMORY)
