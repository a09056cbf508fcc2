"""Where to measure."""

from collections.abc import Sequence

import numpy as np
from scipy import linalg

from harness import names
from harness.arguments import check_kind
from harness.arrays import Complexes, Floats, check_number
from harness.damping.output.goal import BAND, check_band
from harness.damping.output.record import (
    Record,
    best_model,
    check_moving,
    lost_frames,
)
from harness.damping.output.signals import Signals
from harness.damping.output.survey import components, usable
from harness.damping.output.synthesis import weak_modes
from harness.errors import InputError
from harness.identify.preprocessing.cleaning import full_turns
from harness.identify.preprocessing.decimation import Band
from harness.identify.subspace.basis import Basis
from harness.identify.subspace.predictor import Predictor
from harness.recording import Recording
from harness.tables import Table

COMPONENTS = 8
"""Of all candidates together, from which the modes are found."""
FILTERS = (0.25,) * 6
"""The time constants, in seconds, of the filters through which a candidate tells of the modes."""
WEAK = 0.15
"""The modes with less damping than this are the ones to be seen."""
MAX_CANDIDATES = 500
"""The time and the memory grow with the square of their number."""
_RIDGE = 1e-9
"""Keeps the regression regular where two candidates are the same."""


def rank_sensors(
    recording: Recording,
    candidates: names.Patterns = "*.phase",
    drives: names.Patterns = (),
    *,
    count: int = 6,
    band: Band = BAND,
) -> Table:
    """Choose the few channels that together show the weak modes best.

    All candidates together tell how each weak mode swings from moment to moment. Channels are then
    added one by one, and exchanged, so that filters of them explain as much of those swings as
    possible. Phases count only against each other.

    Parameters
    ----------
    recording
        Of one operating point, under random load or a probe. It needs at least 100 s.
    candidates
        The channels to choose from.
    drives
        The inputs that were probed, if any.
    count
        How many channels to choose.
    band
        The lowest and the highest frequency of a mode, in Hz.

    Returns
    -------
    Table
        A row for each channel, the most useful first. Beside its name stands, for each mode, the
        share of that mode's variance which the channels down to this one explain.

    Examples
    --------
    Two channels see a mode at 0.5 Hz through the same noise, and one sees it ten times as large:

    >>> from scipy import signal
    >>> rng = np.random.default_rng(0)
    >>> mode = signal.lfilter([1], [1, -1.893, 0.99], rng.normal(size=2000))
    >>> values = np.outer(mode, [0.01, 0.1]) + rng.normal(size=(2000, 2))
    >>> record = Recording(np.arange(2000) / 10, values, ["far", "near"])
    >>> [row[0] for row in rank_sensors(record, "*", count=1).rows]
    ['near']
    """
    check_kind("recording", recording, Recording)
    check_band(band, recording.dt)
    check_number("count", count, least=1, most=20)
    offered, driven = usable(recording.select(candidates)), recording.select(drives)
    if not count <= len(offered.channels) <= MAX_CANDIDATES:
        raise InputError(
            f"There are {len(offered.channels)} candidates that move and are seldom lost."
            f" It takes {count} to {MAX_CANDIDATES}."
        )
    check_moving("drive", driven.channels, driven.values)
    hz, swings, usable_frames = _modal_swings(offered, driven.values, band)
    choice = _Choice(offered, swings, usable_frames)
    best = choice.ordered(choice.improved(choice.ordered(range(len(offered.channels)), int(count))))
    rows = [
        (offered.channels[channel], *(f"{share:.2f}" for share in choice.shares(best[: k + 1])))
        for k, channel in enumerate(best)
    ]
    return Table(("channel", *(f"{each:.3f} Hz" for each in hz)), rows)


def _modal_swings(
    offered: Recording, inputs: Floats, band: Band
) -> tuple[Floats, Complexes, np.ndarray]:
    """Give the weak modes' frequencies, their coordinates (rows), and which frames are usable."""
    lost = lost_frames(offered.values)
    record = Record(inputs, components(offered, band, COMPONENTS), lost, offered.dt)
    predictor = Predictor(record.moments)
    model = best_model(predictor, band, np.random.default_rng(0))
    poles, left = weak_modes(
        model.A,
        offered.dt,
        lambda hz, ratios: (hz > band[0]) & (hz < band[1]) & (ratios < WEAK),
    )
    if not len(poles):
        raise InputError(
            f"The candidates show no mode from {band[0]:g} to {band[1]:g} Hz with less than"
            f" {WEAK:.0%} of damping."
        )
    rising = np.argsort(np.angle(poles))
    hz = np.angle(poles[rising]) / (2 * np.pi * offered.dt)
    return hz, left[rising] @ predictor.states(len(model.A), record.regressors), record.usable


class _Choice:
    """How well any set of the candidates explains the modes' swings."""

    def __init__(self, offered: Recording, swings: Complexes, usable_frames: np.ndarray) -> None:
        signals, dt = Signals(offered.channels, offered.units), offered.dt
        self._is_phase = full_turns(list(offered.channels), list(offered.units)) > 0
        # Back to a column for each channel, in which phases count against their mean.
        columns = signals.of(offered.values, dt) @ linalg.pinv(signals.matrix).T
        columns -= columns.mean(axis=0)
        basis, kept = (
            Basis(dt, FILTERS),
            np.flatnonzero(usable_frames)[:: max(round(FILTERS[0] / dt), 1)],
        )
        filtered = np.vstack([basis.filtered(column[None])[:, kept] for column in columns.T])
        filtered -= filtered.mean(axis=1, keepdims=True)
        swings = swings[:, kept] - swings[:, kept].mean(axis=1, keepdims=True)
        self._gram = filtered @ filtered.T
        self._cross = filtered @ (swings / linalg.norm(swings, axis=1, keepdims=True)).T

    def shares(self, chosen: Sequence[int]) -> Floats:
        """Give the share of each mode's variance that some channels explain.

        That is the R^2 of the regression of the mode's coordinate on the filtered channels:
        ``c^H inv(G) c``, with G their Gram matrix and c their products with the unit coordinate.
        """
        is_phase = self._is_phase[list(chosen)]
        contrasts: Floats = np.eye(len(chosen))
        if is_phase.sum() > 1:
            contrasts = linalg.null_space(is_phase[None].astype(float)).T
        contrasts = np.kron(contrasts, np.eye(len(FILTERS)))
        rows = (np.array(chosen)[:, None] * len(FILTERS) + np.arange(len(FILTERS))).ravel()
        gram = contrasts @ self._gram[np.ix_(rows, rows)] @ contrasts.T
        cross = contrasts @ self._cross[rows]
        gram += np.diag(_RIDGE * gram.diagonal() + np.finfo(float).tiny)
        return np.asarray((cross.conj() * np.linalg.solve(gram, cross)).sum(axis=0).real)

    def ordered(self, among: Sequence[int], count: int | None = None) -> list[int]:
        """Take some channels one by one, each time the one that adds most."""
        chosen: list[int] = []
        for _ in range(count or len(among)):
            chosen.append(self._best_beside(chosen, among))
        return chosen

    def improved(self, chosen: list[int]) -> list[int]:
        """Exchange each channel in turn for the best one beside the others."""
        for _ in range(len(chosen)):
            chosen = [*chosen[1:], self._best_beside(chosen[1:], range(len(self._is_phase)))]
        return chosen

    def _best_beside(self, chosen: list[int], among: Sequence[int]) -> int:
        others = [channel for channel in among if channel not in chosen]
        return max(others, key=lambda channel: self.shares([*chosen, channel]).sum())
