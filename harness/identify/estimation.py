"""From a recording to its modes, by any of the methods."""

import numbers
from typing import Literal

import numpy as np
from scipy import linalg

from harness import names
from harness.arrays import Complexes, Floats, check_number
from harness.errors import InputError
from harness.identify import ambient, ringdown
from harness.identify.preparation import Signals, full_turns, measured, prepare
from harness.identify.result import Estimate
from harness.identify.screening import screen
from harness.identify.series import Band, condense
from harness.identify.window import find_event
from harness.modal import Modes
from harness.modal.eigen import normalized
from harness.modal.modes import swinging
from harness.recording import Recording

METHODS = (*ringdown.METHODS, *ambient.METHODS)

_DEFAULTS = {"ringdown": "pem", "ambient": "subspace"}
_ONE_RINGDOWN = 0.8
"""A long record counts as a ringdown only if the fit explains this much of its window."""


def estimate(
    recording: Recording,
    method: str = "auto",
    *,
    channels: names.Patterns | None = None,
    start: float | None = None,
    end: float | None = None,
    band: Band = (0.1, 3.0),
    order: int | None = None,
) -> Estimate:
    """Estimate the modes in a recording, with standard errors.

    The data are mended first; `Estimate.notes` tells how. Poles that the data do not support are
    rejected, so the result may have no modes.

    Parameters
    ----------
    recording
        Measurements of any kind: speeds, frequencies, angles, powers, voltages.
    method
        One of `METHODS`; ``"ringdown"`` or ``"ambient"`` for the best of that kind, which are
        ``"pem"`` and ``"subspace"``; or ``"auto"``, which looks for an event to choose between
        those two.
    channels
        By default the rotors' angles and speeds or, where there are none, all but the inputs.
    start, end
        In seconds. Without `start`, a ringdown is taken from the end of its disturbance.
    band
        The lowest and the highest frequency of a mode, in Hz.
    order
        The number of states. By default the data decide.

    Raises
    ------
    InputError
        If there are too few data to tell anything.

    Examples
    --------
    >>> found = identify.estimate(Recording.load("pmu.csv"))  # doctest: +SKIP
    >>> found.modes.damping_ratio, found.modes.damping_std  # doctest: +SKIP
    """
    if method not in (known := ("auto", *_DEFAULTS, *METHODS)):
        raise names.unknown("method", method, known)
    check_number("The band's lowest frequency", band[0], above=0)
    check_number("The band's highest frequency", band[1], above=band[0])
    if order is not None and not (isinstance(order, numbers.Integral) and 2 <= order <= 400):
        raise InputError(f"The order must be a whole number from 2 to 400, not {order!r}.")
    notes = list(recording.provenance.get("reading", ()))
    if start is not None or end is not None:
        recording = recording.between(
            -np.inf if start is None else start, np.inf if end is None else end
        )
    signals = prepare(measured(recording, channels, notes), notes)
    if band[1] > (top := 0.45 / signals.dt):
        if top < 2.5 * band[0]:
            raise InputError(f"Too few samples: {1 / signals.dt:.3g} a second show no such swings.")
        notes.append(f"At this sampling rate, only modes up to {top:.3g} Hz can be seen.")
        band = band[0], top

    method = _DEFAULTS.get(method, method)
    if not signals.channels:
        return _nothing(signals, "ambient", "none", notes)
    if method in ambient.METHODS:
        return _analyse(signals, "ambient", method, band, order, notes)
    event = find_event(signals, band)
    may_be_ambient = method == "auto" and _seconds(signals) >= ambient.SHORTEST
    if may_be_ambient and not (event and event.dominant):
        notes.append("Found no event that outweighs the ambient swings.")
        return _analyse(signals, "ambient", _DEFAULTS["ambient"], band, order, notes)

    window = max(signals.stretches(), key=lambda rows: rows.stop - rows.start)
    own = list(notes)
    if event and (start is None or may_be_ambient):
        window = event.rows
        own.append(f"Found an event that ends at {signals.time[window.start]:.4g} s.")
    elif end is None:
        window = slice(window.start, min(window.stop, window.start + round(60 / signals.dt)))
    chosen = _DEFAULTS["ringdown"] if method == "auto" else method
    found = _analyse(signals.rows(window), "ringdown", chosen, band, order, own)
    if may_be_ambient and not (len(found.modes) and found.fit > _ONE_RINGDOWN):
        notes.append(f"The event at {found.window[0]:.4g} s is no clean ringdown.")
        return _analyse(signals, "ambient", _DEFAULTS["ambient"], band, order, notes)
    if method == "auto" and not len(found.modes):
        own.append(f"Too little data for ambient modes: they need {ambient.SHORTEST:g} s.")
    return found


def _seconds(signals: Signals) -> float:
    return signals.dt * sum(rows.stop - rows.start for rows in signals.stretches())


def _analyse(
    signals: Signals,
    kind: Literal["ringdown", "ambient"],
    method: str,
    band: Band,
    order: int | None,
    notes: list[str],
) -> Estimate:
    if kind == "ringdown":
        series = condense(signals, band, ringdown.COMPONENTS, notes)
    elif (seconds := _seconds(signals)) < ambient.SHORTEST:
        raise InputError(
            f"Too little data: ambient modes need {ambient.SHORTEST:g} s, not {seconds:.3g} s."
        )
    elif method == "state-matrix":  # it needs the whole state, and a filter would add to that
        series = condense(signals, band, len(signals.channels), notes, filtered=False)
    else:
        series = condense(signals, band, ambient.most_components(seconds), notes)
    if not series.width:
        return _nothing(signals, kind, method, notes)
    found = (ringdown if kind == "ringdown" else ambient).analyse(series, method, order)
    kept = screen(found, band, ringdown=kind == "ringdown", notes=notes)
    amplitudes = found.amplitudes[:, kept]
    modes = Modes(
        found.eigenvalues[kept],
        signals.channels,
        normalized(amplitudes),
        *_participation(signals, amplitudes),
        frequency_std=found.frequency_std[kept],
        damping_std=found.damping_std[kept],
    )
    return Estimate(
        modes,
        amplitudes,
        found.energy[kept] / (found.energy[kept].sum() or 1),
        kind,
        method,
        found.order,
        (float(signals.time[0]), float(signals.time[-1])),
        float(found.fit),
        found.whiteness,
        notes,
        found.by_order,
    )


def _nothing(
    signals: Signals, kind: Literal["ringdown", "ambient"], method: str, notes: list[str]
) -> Estimate:
    none, shapes = np.zeros(0), np.zeros((len(signals.channels), 0), complex)
    modes = Modes(none + 0j, signals.channels, shapes, (), np.zeros((0, 0)), none, none)
    window = float(signals.time[0]), float(signals.time[-1])
    return Estimate(modes, shapes, none, kind, method, 0, window, np.nan, np.nan, notes, {})


def _participation(signals: Signals, amplitudes: Complexes) -> tuple[tuple[str, ...], Floats]:
    """Take the pseudo-inverse of the shapes for the left eigenvectors, as Shetty and Prabhu do."""
    channels, units = list(signals.channels), np.array(signals.units)
    turns = full_turns(channels, units.tolist())
    rows = np.isin(channels, swinging(channels))
    in_step = not rows.all() or bool(names.matching("*.speed", channels)) or bool(turns.all())
    if not in_step and (units == "Hz").sum() > 1:
        rows, in_step = units == "Hz", True
    shapes = amplitudes[rows]
    if len(set(units[rows])) > 1:
        shapes = shapes / np.nanstd(np.diff(signals.values[:, rows], axis=0), axis=0)[:, None]
    shapes = normalized(shapes)
    # All speeds or angles can also move as one, and no swing takes part in that.
    together = np.ones((len(shapes), int(in_step and len(shapes) > 1)))
    left = linalg.pinv(np.hstack([shapes, together]))[: shapes.shape[1]] if shapes.size else shapes.T
    parts = np.abs(shapes * left.T)
    return tuple(np.array(channels)[rows].tolist()), parts / np.maximum(parts.sum(axis=0), 1e-300)
