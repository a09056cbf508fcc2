"""From prepared signals to screened modes, as a ringdown or as ambient data."""

import numpy as np

from harness.errors import InputError
from harness.identify.ambient import fitting as ambient
from harness.identify.candidates import Candidates
from harness.identify.participation import participation
from harness.identify.preprocessing.cleaning import Signals
from harness.identify.preprocessing.components import Series, condense
from harness.identify.preprocessing.decimation import Band
from harness.identify.result import Estimate, Kind
from harness.identify.ringdown import fitting as ringdown
from harness.identify.ringdown.surroundings import surroundings
from harness.identify.validation.screening import screen
from harness.modal import Modes
from harness.modal.eigen import normalized


def fit_ringdown(
    whole: Signals, window: slice, method: str, band: Band, order: int | None, notes: list[str]
) -> Estimate:
    """Fit a window as a response to an event. The rest may tell of the ambient swings."""
    signals = whole.rows(window)
    series = condense(signals, band, ringdown.most_components(signals.seconds()), notes)
    if not series.width:
        return no_modes(signals, "ringdown", notes)
    chosen = method if method in ringdown.METHODS else "pem"
    found = ringdown.analyse(series, chosen, order, surroundings(whole, window, series))
    notes.extend(found.notes)
    return screened(signals, series, found, "ringdown", chosen, band, notes)


def fit_ambient(
    signals: Signals, method: str, band: Band, order: int | None, notes: list[str]
) -> Estimate:
    """Fit all of the signals as the response to random load."""
    if (seconds := signals.seconds()) < ambient.SHORTEST:
        raise InputError(
            f"Too little data: ambient modes need {ambient.SHORTEST:g} s, not {seconds:.3g} s."
        )
    if method == "state-matrix":  # it needs the whole state, and a filter would add to that
        series = condense(signals, band, len(signals.channels), notes, filtered=False)
    else:
        series = condense(signals, band, ambient.most_components(seconds), notes)
    if not series.width:
        return no_modes(signals, "ambient", notes)
    found = ambient.analyse(series, method, order)
    return screened(signals, series, found, "ambient", method, band, notes)


def screened(
    signals: Signals,
    series: Series,
    found: Candidates,
    kind: Kind,
    method: str,
    band: Band,
    notes: list[str],
) -> Estimate:
    """Keep the poles that are modes, and note why the others are not."""
    kept = screen(found, series.scales, band, notes, ringdown=kind == "ringdown")
    amplitudes = found.amplitudes[:, kept]
    modes = Modes(
        found.eigenvalues[kept],
        signals.channels,
        normalized(amplitudes),
        *participation(signals, amplitudes),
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
        signals.span(),
        found.fit,
        found.whiteness,
        notes,
        found.by_order,
    )


def no_modes(signals: Signals, kind: Kind, notes: list[str]) -> Estimate:
    """Give the estimate of signals that were not fitted."""
    none, shapes = np.zeros(0), np.zeros((len(signals.channels), 0), complex)
    modes = Modes(none.astype(complex), signals.channels, shapes, (), np.zeros((0, 0)), none, none)
    return Estimate(modes, shapes, none, kind, "none", 0, signals.span(), np.nan, np.nan, notes, {})
