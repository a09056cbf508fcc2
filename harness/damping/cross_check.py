"""A second opinion on a design, from a model of another kind.

The errors of an estimate cover its scatter. They say nothing of a model that cannot explain its
record, as one of some of the rotors cannot. So the law is tried on a model that assumes nothing of
what the channels are: a long predictor of all that the law reads, from the past of those signals
and of the actuators. The largest swings of the speeds are further outputs, so that it also holds
the modes that the law overlooks.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from harness.arrays import Complexes, Floats
from harness.damping.output.record import DRIFT
from harness.damping.output.signals import washed
from harness.damping.poles import continuous_poles, growing
from harness.errors import InputError
from harness.identify.regression.state_model import Evidence
from harness.identify.subspace.basis import MEMORY, TIME_CONSTANTS, Basis
from harness.identify.subspace.predictor import Moments, Predictor, ProbedModel, stacked
from harness.modal.modes import damping_ratio

TOLERANCE = 0.015
"""The damping ratio by which the second model may fall short of a promise. It errs by about 0.01
on 300 s of our networks, and a shortfall of 0.02 must not pass."""
SWINGS = 10
"""How many principal components of the speeds are predicted. With six, the weakest inter-area mode
of 16 machines was at times left out."""
LONGEST_BRIDGE = 0.25
"""Seconds. A longer gap cuts a record in two, and a shorter one is interpolated."""
RINGING, HARMONIC = 0.02, 0.025
"""A mode with less damping than the first swings widely enough to show its second harmonic. That
passes for a mode which no law moves, within the second as a share of its frequency."""

_SWING_LAG = 0.1
"""Seconds over which a swing stays correlated with itself, and the noise of a PMU does not."""
_FRAMES_PER_UNKNOWN = 5
"""The fewest frames for each coefficient of the regression, so that it does not fit the noise."""
_SECONDS_PER_FILTER = 11
"""A short record gets a short past, since a long one would drown its weaker states in scatter."""
_FEWEST_FILTERS = 4
"""Filters that describe each signal's past. A record too short for so many is refused."""
_LONGEST_PIECE = 50_000
"""Frames that are filtered at once, which bounds the memory."""
_DEPENDENT = 1e-9
"""A combination of unit signals with a smaller mean square is zero but for round-off."""


class Law(NamedTuple):
    """``w[k+1] = A w + B y`` and ``u = C w + D y``, from the measurements to the commands."""

    A: Floats
    B: Floats
    C: Floats
    D: Floats


@dataclass(frozen=True)
class Finding:
    """The weakest mode of a closed loop. It prints as the end of a sentence."""

    damping_ratio: float
    frequency_hz: float

    @property
    def unstable(self) -> bool:
        """Whether the mode grows."""
        return self.damping_ratio < 0

    def contradicts(self, promise: float) -> bool:
        """Tell whether it is unstable, or further under a promise than chance would put it."""
        return self.unstable or self.damping_ratio < promise - TOLERANCE

    def __str__(self) -> str:
        what = "a growing mode" if self.unstable else f"{self.damping_ratio:.1%}"
        return f"{what} at {self.frequency_hz:.2f} Hz"


def cross_check(
    law: Law,
    records: Sequence[Evidence],
    is_speed: np.ndarray,
    *,
    period: float,
    lag: int,
    band: tuple[float, float],
) -> Finding:
    """Close a loop on an input-output model of some records, and find its weakest mode.

    Parameters
    ----------
    law
        From the records' measurements to their inputs.
    records
        Of one operating point, with probed inputs.
    is_speed
        For each measurement, whether it is one in which to look for swings.
    period
        Seconds between frames.
    lag
        Frames by which the law's measurements are late, beyond what the records show.
    band
        The frequencies in Hz of the modes that count. A growing mode counts wherever it is.

    Raises
    ------
    InputError
        If the records are too short.
    """
    # Under feedback, a command follows the frame of its time, and would pass for its cause.
    shift = int(any(record.closed_loop for record in records))
    pieces = [piece for record in records for piece in _pieces(record, shift, period)]
    if not pieces:
        raise InputError(f"No stretch of the record lasts {2 * MEMORY:g} s without a gap.")
    measured = np.vstack([piece.measured for piece in pieces])
    read_by_law, swings = np.vstack([law.B, law.D]), _swing_components(measured, is_speed, period)
    to_signals = _independent(np.vstack([read_by_law, swings]), measured)
    from_signals = measured.T @ (measured @ to_signals.T) / len(measured)

    predictor = _fit(pieces, to_signals, period)
    # The generator only gauges the level of the errors. Its fixed seed makes a design repeatable.
    model = predictor.model(predictor.order(np.random.default_rng(0)))
    from_signals *= predictor.output_scales
    per_input = 1 / predictor.input_scales[:, None]
    scaled = Law(law.A, law.B @ from_signals, per_input * law.C, per_input * law.D @ from_signals)
    closed = continuous_poles(_closed_loop(model, scaled, lag + shift), period)
    return _least_damped(_without_harmonics(closed, continuous_poles(model.A, period)), band)


class _Piece(NamedTuple):
    """A stretch with no long gap and no drift, and the frames in it that can be predicted."""

    inputs: Floats
    measured: Floats
    usable: np.ndarray


def _pieces(record: Evidence, shift: int, period: float) -> list[_Piece]:
    frames = np.hstack([record.inputs[: len(record.inputs) - shift], record.measured[shift:]])
    whole = np.flatnonzero(np.isfinite(frames).all(axis=1))
    cuts = (np.diff(whole) - 1) * period > LONGEST_BRIDGE
    cuts |= np.diff(whole // _LONGEST_PIECE) > 0
    pieces = []
    for known in np.split(whole, np.flatnonzero(cuts) + 1):
        if len(known) * period < 2 * MEMORY:
            continue
        every = np.arange(known[0], known[-1] + 1)
        values = frames[every]
        for channel in values.T:  # each on its own, since the inputs of a lost frame are known
            lost = ~np.isfinite(channel)
            channel[lost] = np.interp(every[lost], every[~lost], channel[~lost])
        values = washed(values, DRIFT, period)
        # An interpolated frame gives the next one away, and at first the filters hold no past.
        usable = np.isin(every, known) & np.isin(every - 1, known)
        usable[: round(MEMORY / period)] = False
        if usable.any():
            inputs, measured = np.hsplit(values, [record.inputs.shape[1]])
            pieces.append(_Piece(inputs, measured, usable))
    return pieces


def _swing_components(measured: Floats, is_speed: np.ndarray, period: float) -> Floats:
    """Give the combinations of the measurements (rows) in which the speeds swing the most."""
    speeds, steps = measured[:, is_speed], max(round(_SWING_LAG / period), 1)
    correlation = speeds[steps:].T @ speeds[:-steps]
    directions = np.linalg.eigh(correlation + correlation.T).eigenvectors[:, -SWINGS:]
    return np.asarray(directions.T @ np.eye(len(is_speed))[is_speed])


def _independent(combinations: Floats, measured: Floats) -> Floats:
    """Give uncorrelated combinations, of unit mean square, that tell all that these do."""
    signals = measured @ combinations.T
    products = signals.T @ signals / len(signals)
    moves = products.diagonal() > 0
    sizes = np.sqrt(products.diagonal()[moves])
    squares, directions = np.linalg.eigh(products[np.ix_(moves, moves)] / np.outer(sizes, sizes))
    kept = squares > _DEPENDENT
    return np.asarray(
        (directions[:, kept] / np.sqrt(squares[kept])).T / sizes @ combinations[moves]
    )


def _fit(pieces: Sequence[_Piece], to_signals: Floats, period: float) -> Predictor:
    """Regress the signals on as long a past as the number of frames allows."""
    inputs = pieces[0].inputs.shape[1]
    frames = sum(int(piece.usable.sum()) for piece in pieces)
    per_filter = _FRAMES_PER_UNKNOWN * (inputs + len(to_signals))
    if frames < _FEWEST_FILTERS * per_filter:
        raise InputError(
            f"The record has {frames} sound frames, and {_FEWEST_FILTERS * per_filter} are needed."
        )
    filters = min(frames // per_filter, round(frames * period / _SECONDS_PER_FILTER))
    basis = Basis(period, TIME_CONSTANTS[: max(filters, _FEWEST_FILTERS)])
    first, *others = (
        Moments.of(stacked(u, measured @ to_signals.T, basis)[:, usable], inputs, basis)
        for u, measured, usable in pieces
    )
    return Predictor(sum(others, first))


def _closed_loop(model: ProbedModel, law: Law, lag: int) -> Floats:
    """Give the closed loop's transition matrix. The delay is put on the law's few commands."""
    order, inputs = model.B.shape
    sizes = [order, len(law.A), inputs * max(lag, 1)]
    x, controller, sent = np.split(np.eye(sum(sizes)), np.cumsum(sizes[:-1]))
    signals = model.C @ x + model.D @ sent[-inputs:]
    command = law.C @ controller + law.D @ signals
    return np.vstack(
        [
            model.A @ x + model.B @ (sent[-inputs:] if lag else command),
            law.A @ controller + law.B @ signals,
            command,
            sent[:-inputs],
        ]
    )


def _without_harmonics(closed: Complexes, open_loop: Complexes) -> Complexes:
    """Leave out what lies at twice the frequency of a ringing mode, unless it clearly grows."""
    ringing = open_loop[(open_loop.imag > 0) & (damping_ratio(open_loop) < RINGING)]
    doubled = np.abs(closed.imag[:, None] / (2 * ringing.imag) - 1) < HARMONIC
    grows_faster = damping_ratio(closed)[:, None] < damping_ratio(ringing) - RINGING
    return np.asarray(closed[~(doubled & ~grows_faster).any(axis=1)])


def _least_damped(rates: Complexes, band: tuple[float, float]) -> Finding:
    hz = rates.imag / (2 * np.pi)
    counts = growing(rates) | ((hz > band[0]) & (hz < band[1]))
    if not counts.any():
        return Finding(1, 0)
    ratios = damping_ratio(rates[counts])
    return Finding(float(ratios.min()), float(hz[counts][ratios.argmin()]))
