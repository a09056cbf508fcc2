"""ARMAX as a method for many channels: it is fitted to their strongest component."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import linalg, signal

from harness import names
from harness.errors import InputError
from harness.identify.candidates import Candidates
from harness.identify.polynomial.model import fit_armax
from harness.identify.preprocessing.cleaning import Signals
from harness.identify.preprocessing.components import Series, condense
from harness.identify.preprocessing.decimation import Band


def analyse(
    signals: Signals, probes: Sequence[str], band: Band, order: int | None, notes: list[str]
) -> tuple[Series, Candidates]:
    """Fit the longest stretch, and find the mode shapes.

    ARMAX has one output, and so no shapes. They come from a regression of all components on each
    mode's part of the strongest one.
    """
    signals = signals.rows(signals.longest())
    if still := [name for name in probes if name not in signals.channels]:
        raise InputError(f"{names.listed(still)} does not move, or is mostly missing.")
    outputs = signals.without(probes)
    if (
        not outputs.channels
        or not (series := condense(outputs, band, len(outputs.channels), notes)).width
    ):
        raise InputError("No output moves.")
    (values,) = series.stretches
    u = series.decimator(signals.values[:, [signals.channels.index(name) for name in probes]])
    orders = (order, order + 1, order, 0) if order else None
    model = fit_armax(values[:, 0], u, orders, ("", probes, band, notes), series.decimator)
    found, (s, responses) = model._candidates(), model._modal_responses()
    if found.narrow_probe_hz:
        notes.append(
            "The probe is close to one sinusoid, which alone says little of the damping. Fit this "
            "recording together with one that has a broadband probe."
        )
    basis = (
        signal.detrend(np.hstack([responses.real, -responses.imag]), axis=0)
        if len(s)
        else responses.real
    )
    real, imag = np.split(linalg.lstsq(basis, values)[0], 2)
    amplitudes = series.unfiltered((real + 1j * imag).T * responses.real.std(axis=0), 1j * s.imag)
    return series, replace(found, amplitudes=amplitudes)
