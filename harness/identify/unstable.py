"""The estimate of a growing swing: a ringdown's fit where that agrees, or else the envelope's."""

from dataclasses import replace

import numpy as np
from scipy import linalg

from harness.identify.evidence import drifts
from harness.identify.growth import Growth
from harness.identify.participation import participation
from harness.identify.preprocessing.cleaning import Signals
from harness.identify.preprocessing.decimation import Band, Decimator
from harness.identify.result import Estimate
from harness.identify.validation.residuals import WHITE, ljung_box
from harness.modal import Modes
from harness.modal.eigen import normalized

_NEAR = 0.1
"""A pole within this share of the swing's frequency from a multiple of it is the swing's doing."""
_MINOR = 0.05
"""Of the energy. A second unstable mode with less may be the first one's distortion."""
_FAINT = 0.01
"""So may any mode with less than this, unless the residuals show that the swing is linear."""
_AGREEMENT = 0.1
"""A pole agrees with the envelope within two standard errors, plus this share of the growth."""


def matching(found: Estimate, growth: Growth) -> int | None:
    """Give the place of the mode that is the growing swing, if one agrees with its envelope."""
    s = found.modes.eigenvalues
    slack = 2 * growth.error + _AGREEMENT * growth.eigenvalue.real
    agrees = (np.abs(s - growth.eigenvalue) < slack) & (s.real > 0)
    return int(np.argmax(np.where(agrees, found.shares, -1))) if agrees.any() else None


def without_distortion(found: Estimate, growth: Growth, place: int, signals: Signals) -> Estimate:
    """Drop the poles that the growing mode at a place has caused, and widen its errors.

    A fit's errors are those of noise. The envelope's also cover the drift of a swelling mode.
    """
    modes = found.modes
    assert modes.frequency_std is not None
    assert modes.damping_std is not None
    least = growth.error * (np.arange(len(modes)) == place)
    modes = replace(
        modes,
        frequency_std=np.maximum(modes.frequency_std, least / (2 * np.pi)),
        damping_std=np.maximum(modes.damping_std, least / abs(growth.eigenvalue)),
    )
    multiple = modes.frequency_hz / modes.frequency_hz[place]
    grows = modes.eigenvalues.real > 0
    beside = np.abs(multiple - 1) < _NEAR
    harmonic = grows & (np.abs(multiple - np.round(multiple)) < _NEAR)
    caused = harmonic | ((grows | beside) & (found.shares < _MINOR))
    if not found.whiteness >= WHITE:
        caused |= found.shares < _FAINT
    caused[place] = False
    if not caused.any():
        return replace(found, modes=modes)
    listed = ", ".join(f"{hz:.3g}" for hz in modes.frequency_hz[caused])
    amplitudes = found.amplitudes[:, ~caused]
    states, parts = participation(signals, amplitudes)
    return replace(
        found,
        modes=replace(modes[~caused], states=states, participation=parts),
        amplitudes=amplitudes,
        shares=found.shares[~caused] / found.shares[~caused].sum(),
        notes=[*found.notes, f"Rejected as possible distortions of the growth: {listed} Hz."],
    )


def from_envelope(signals: Signals, growth: Growth, band: Band, notes: list[str]) -> Estimate:
    """Give the one mode of a growth, with its amplitudes by least squares on the linear part."""
    linear, s = signals.rows(growth.rows), growth.eigenvalue
    since = linear.time - linear.time[0]
    wave, slow = np.exp(s * (since - since[-1])), linalg.orth(drifts(linear.time))
    basis = np.c_[wave.real, -wave.imag]
    basis, swings = (each - slow @ (slow.T @ each) for each in (basis, linear.values))
    solution = linalg.lstsq(basis, swings)[0]
    amplitudes = (solution.T @ [1, 1j] * np.exp(-s * since[-1]))[:, None]
    residuals = swings - basis @ solution
    moves = swings.var(axis=0) > 0
    modes = Modes(
        np.array([s]),
        signals.channels,
        normalized(amplitudes),
        *participation(signals, amplitudes),
        frequency_std=np.array([growth.error / (2 * np.pi)]),
        damping_std=np.array([growth.error / abs(s)]),
    )
    fit = 1 - np.mean(residuals.var(axis=0)[moves] / swings.var(axis=0)[moves])
    whiteness = ljung_box(residuals[:: Decimator.factor_for(signals.dt, band)])
    return Estimate(
        modes,
        amplitudes,
        np.ones(1),
        "ringdown",
        "envelope",
        2,
        linear.span(),
        float(fit),
        whiteness,
        notes,
        {},
    )
