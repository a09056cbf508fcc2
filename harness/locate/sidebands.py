"""The swings at an oscillation's frequency, and what the frequencies beside it add."""

import numpy as np

from harness.arrays import Complexes, Floats
from harness.locate.flows import Swing
from harness.locate.passive_response import SIDEBAND_HZ, passive_response

_MAIN_LOBE, _LEAKAGE = 1, 3
"""Bins on either side that a Hann window fills with the oscillation, and that it still reaches."""
_NEAR = 9
"""Bins on either side that hold noise of the size that the oscillation's own bin has."""


def sideband_bins(hz: float, seconds: float, dt: float) -> np.ndarray:
    """Give the bins to read of a Fourier transform of so many seconds, counted from `hz`."""
    most = max(int(SIDEBAND_HZ * seconds), _NEAR)
    bins = np.arange(-most, most + 1)
    return np.asarray(
        bins[(hz + bins / seconds > hz / 3) & (hz + bins / seconds < 1 / dt - hz / 3)]
    )


def noisy_swings(
    spectrum: Complexes,
    bins: np.ndarray,
    hz: float,
    seconds: float,
    is_device: np.ndarray,
    mean_power: Floats,
) -> list[Swing]:
    """Give the oscillation's swing, and then the same with the noise of each near bin added.

    `spectrum` has the phasors of P, Q, ln V and phase, (bins, terminals, 4).

    Each bin's noise is added in four phases, a quarter of a turn apart. The scatter of a result
    over those swings is its standard error.
    """
    (own,), clear, omega = spectrum[bins == 0], np.abs(bins) > _LEAKAGE, 2 * np.pi * hz
    offsets = bins[clear] / seconds
    passive = passive_response(own, spectrum[clear], offsets, omega, is_device, mean_power)
    noises = spectrum[(np.abs(bins) > _MAIN_LOBE) & (np.abs(bins) <= _NEAR)]
    phasors = [own, *(own + turn * noise for noise in noises for turn in (1, 1j, -1, -1j))]
    return [
        Swing(P, Q, log_voltage, phase, omega, passive)
        for P, Q, log_voltage, phase in map(np.transpose, phasors)
    ]
