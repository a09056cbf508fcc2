"""Finding the oscillations in a record of phasors, and ranking the buses for each."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import fft, ndimage, signal

from harness import names
from harness.arguments import check_kind, check_list, check_pair
from harness.arrays import Complexes, Floats, check_number
from harness.conventions import ELECTROMECHANICAL_BAND
from harness.errors import InputError
from harness.identify import forced_detection
from harness.identify.preprocessing.cleaning import (
    Signals,
    fill_gaps,
    remove_outliers,
    resampled,
    unwrap,
)
from harness.identify.preprocessing.decimation import Band
from harness.locate.detection import forced_sinusoids, weak_modes
from harness.locate.flows import METHODS
from harness.locate.oscillation import Kind, Oscillation
from harness.locate.sidebands import noisy_swings, sideband_bins
from harness.locate.terminals import Terminal, recognized
from harness.recording import Recording

_LONGEST = 1800.0
"""Seconds. An oscillation is located as one steady phasor, and this bounds the time and memory."""
_HIGHEST = 0.45
"""Cycles a frame at which the band ends at the latest: a little under the Nyquist frequency."""
_SAME_AS_FORCED, _SAME_AS_ASKED = 0.05, 0.03
"""In Hz. A mode this near to a forced oscillation is that oscillation, and an oscillation this near
to the frequency that was asked for is the one that is meant."""
_STRONGEST = 8
"""The powers in which an oscillation is largest tell its envelope and its frequency."""
_SMOOTHING_CYCLES, _SMOOTHING_SECONDS = 3, 3
"""The envelope is smoothed over the longer of these: twice the deviation of a Gaussian."""
_DEVELOPED = 0.5
"""An oscillation is well developed while its envelope is above this share of its median."""
_BUILD_UP_PARTS = 10
"""The first of so many parts of that stretch is left out, since the response still builds up."""
_SHORTEST_WINDOW = 10
"""Seconds. If the stretch is no longer, the one in which the oscillation was found is taken."""
_PADDED_SECONDS, _REFINED_HZ = 2000, 0.02
"""The frequency is refined within the second figure, on a spectrum that is padded to the first: to
a step of 0.0005 Hz."""
_LEAST_PRESENT = 0.2
"""A channel's phasor is scaled up for its lost frames, but as if at least this share had come."""
_HARMONIC_HZ = 0.003
"""The error of a fundamental's frequency. Its n-th harmonic may be off by n times as much."""


class _Phasors(NamedTuple):
    terminals: Sequence[Terminal]
    time: Floats
    changes: Floats
    """From sample to sample, of each terminal's P, Q, ln V and phase."""
    dt: float
    mean_power: Floats


def sources(
    recording: Recording,
    *,
    terminals: Sequence[Terminal] | None = None,
    method: str = "corrected-energy",
    frequency_hz: float | None = None,
    band: Band = ELECTROMECHANICAL_BAND,
    coverage: float | None = None,
) -> list[Oscillation]:
    """Find the forced oscillations and the strong modes with under 3 % damping, and locate each.

    A source gives energy to an oscillation, and the rest of the grid dissipates it. The energy that
    has passed a terminal, its dissipating energy flow, is

        W = integral of  dP d(theta) + dQ d(ln V),

    where dP and dQ are the deviations of its powers, and V and theta the magnitude and the phase of
    its voltage. With the phasors of those deviations at the oscillation's frequency omega, W grows
    at the mean rate

        dW/dt = omega (Im(P conj(theta)) + Im(Q conj(ln V))) / 2.

    A bus's score is the sum of the flows that leave it. The methods differ in the flow:

    - ``"dissipating-energy"`` is that rate.
    - ``"corrected-energy"`` corrects it for resistive loads and for forced exciters, which mislead
      it, by comparing each device with its passive response.
    - ``"cross-spectrum"`` takes only the term of P or that of Q, whichever is larger.
    - ``"energy-function"`` adds what the machines' damping takes, and
      ``"energy-function-as-printed"`` follows the dissertation's final equations to the letter.

    Parameters
    ----------
    recording
        With the phasors of voltages and of currents, or with powers; half an hour at most.
    terminals
        Which channels belong together. By default their names must tell.
    method
        One of `METHODS`.
    frequency_hz
        Locate the oscillation near this frequency, whether or not one stands out.
    band
        Where oscillations are sought, in Hz.
    coverage
        The share of the grid's units, loads and converters that have a terminal, above 0 and up to
        1. It counts in the confidence. If it is not given, the number of terminals stands for it.

    Returns
    -------
    list of Oscillation
        The strongest first.

    References
    ----------
    Chen, Min and Hu (2013), for the dissipating energy flow, known through Al Hasnain.
    Al Hasnain, section 6.2: W is eq. 6.10 in deviations, and the energy function is eq. 6.11
    to 6.13 and 6.25 to 6.28.

    Examples
    --------
    >>> import harness
    >>> drive = [harness.LoadNoise(0.002), harness.Forcing("G3_v_ref", 0.005, 0.7, start=10)]
    >>> run = harness.simulate(harness.Plant("kundur"), 70, sources=drive)
    >>> found = sources(run)[0]
    >>> found.named, found.controls
    (['3'], {'3': 'exciter'})
    """
    check_kind("recording", recording, Recording)
    check_kind("method", method, str)
    check_pair("band", band)
    if terminals is not None:
        check_list("terminals", terminals, of=Terminal)
    if method not in METHODS:
        raise names.unknown("method", method, METHODS)
    check_number("The band's lowest frequency", band[0], above=0)
    check_number("The band's highest frequency", band[1], above=band[0])
    if coverage is not None:
        check_number("coverage", coverage, above=0, most=1)
    seconds = np.ptp(recording.time) if len(recording) else 0
    if not forced_detection.SHORTEST <= seconds <= _LONGEST:
        raise InputError(
            f"Locating takes {forced_detection.SHORTEST:g} s to {_LONGEST:g} s of data, "
            f"not {seconds:.4g} s. Choose a window (--start and --end)."
        )
    terminals = recognized(recording) if terminals is None else terminals
    phasors = _measure(recording, terminals)
    time, changes, dt = phasors.time, phasors.changes, phasors.dt
    band, powers = (band[0], min(band[1], _HIGHEST / dt)), _powers(time, changes, dt)
    wanted: list[tuple[float, Kind, slice]] = [
        (hz, "forced", rows) for hz, rows in forced_sinusoids(powers, band)
    ]
    wanted += [
        (hz, kind, slice(0, len(time)))
        for hz, kind in weak_modes(powers, band)
        if all(abs(hz - forced_hz) > _SAME_AS_FORCED for forced_hz, _, _ in wanted)
    ]
    if frequency_hz is not None:
        check_number("frequency_hz", frequency_hz, least=band[0], most=band[1])
        near = [each for each in wanted if abs(each[0] - frequency_hz) < _SAME_AS_ASKED]
        wanted = near[:1] or [(frequency_hz, "natural", slice(0, len(time)))]

    found = [_locate(phasors, *each, method, coverage) for each in wanted]
    ranked = [oscillation for _, oscillation in sorted(found, key=lambda each: -each[0])]
    return [replace(each, harmonic_of=_fundamental(each, ranked)) for each in ranked]


def _measure(recording: Recording, terminals: Sequence[Terminal]) -> _Phasors:
    if not terminals:
        raise InputError("There is no terminal to locate from.")
    values = np.hstack([each.quantities(recording) for each in terminals])
    values[~np.isfinite(values)] = np.nan
    unwrap(values, np.tile([0, 0, 0, 2 * np.pi], len(terminals)))
    time, values, dt = resampled(recording, values, [])
    if np.abs(np.diff(time) - dt).max() > 0.5 * dt:  # a phase must carry over a gap
        grid = np.arange(time[0], time[-1], dt)
        nearest = np.searchsorted(time, grid - dt / 2).clip(max=len(time) - 1)
        values = np.where(np.abs(time[nearest] - grid)[:, None] <= dt / 2, values[nearest], np.nan)
        time = grid
    remove_outliers(values)
    fill_gaps(values, dt)
    changes = np.diff(values, axis=0)
    there = ~np.isnan(changes)
    changes -= np.nansum(changes, axis=0) / np.maximum(there.sum(axis=0), 1)
    mean = np.nansum(values[:, ::4], axis=0) / np.maximum(there[:, ::4].sum(axis=0), 1)
    return _Phasors(terminals, time[1:], changes, dt, mean)


def _powers(time: Floats, changes: Floats, dt: float) -> Signals:
    """Give the P and Q that move and have the fewest gaps, with those closed up."""
    powers = changes[:, np.arange(changes.shape[1]) % 4 < 2]
    powers = powers[:, np.nansum(np.abs(powers), axis=0) > 0]
    if not powers.size:
        raise InputError("No terminal has a power that moves.")
    missing = np.isnan(powers).sum(axis=0)
    values = np.nancumsum(powers[:, missing <= np.median(missing)], axis=0)
    count = values.shape[1]
    return Signals(time, values, tuple(map(str, range(count))), ("",) * count, dt)


def _window(changes: Floats, dt: float, hz: float, hint: slice) -> tuple[slice, float]:
    """Give the rows in which the oscillation is well developed, and its frequency there."""
    turning = np.exp(-2j * np.pi * hz * dt * np.arange(len(changes)))[:, None]
    size = np.abs(turning[hint, 0] @ changes[hint])
    strongest = changes[:, np.argsort(-size)[:_STRONGEST]]
    smoothing = max(_SMOOTHING_CYCLES / hz, _SMOOTHING_SECONDS)
    smoothed = ndimage.gaussian_filter1d(strongest * turning, smoothing / dt / 2, axis=0)
    envelope = np.linalg.norm(smoothed, axis=1)
    usual = np.median(envelope[hint])
    labels = ndimage.label(envelope > _DEVELOPED * usual)[0]
    rows = np.flatnonzero(
        labels == np.bincount(labels[hint][labels[hint] > 0], minlength=2).argmax()
    )
    window = hint
    if len(rows) * dt > _SHORTEST_WINDOW:
        window = slice(int(rows[0] + len(rows) // _BUILD_UP_PARTS), int(rows[-1]) + 1)

    part = strongest[window] * signal.get_window("hann", window.stop - window.start)[:, None]
    count = fft.next_fast_len(max(len(part), round(_PADDED_SECONDS / dt)), real=True)
    grid, power = fft.rfftfreq(count, dt), (np.abs(fft.rfft(part.T, count)) ** 2).sum(axis=0)
    return window, float(grid[np.where(np.abs(grid - hz) < _REFINED_HZ, power, 0).argmax()])


def _spectrum(changes: Floats, dt: float, hz: float, bins: np.ndarray) -> Complexes:
    """Give the terminals' phasors, at some bins of a Fourier transform that is centred on `hz`.

    With w a Hann window, the phasor at f is ``2 sum w(k) dx(k) exp(-j 2 pi f k dt) / sum w(k)``.
    It is taken of the changes dx, which have no drift, and then divided by the gain of that
    difference, ``1 - exp(-j 2 pi f dt)``. The result is (bins, terminals, 4).
    """
    count = len(changes)
    taper = signal.get_window("hann", count)
    turning = taper * np.exp(-2j * np.pi * hz * dt * np.arange(count))
    sums = np.array([fft.fft(turning * each)[bins] for each in np.nan_to_num(changes.T)]).T
    weights = np.maximum(taper @ ~np.isnan(changes), _LEAST_PRESENT * taper.sum())
    gains = 1 - np.exp(-2j * np.pi * (hz * dt + bins / count))
    return np.asarray(2 * sums / weights / gains[:, None]).reshape(len(bins), -1, 4)


def _locate(
    measured: _Phasors, hz: float, kind: Kind, hint: slice, method: str, coverage: float | None
) -> tuple[float, Oscillation]:
    """Give an oscillation's strength, and its sources."""
    terminals, time, changes, dt, mean_power = measured
    is_power = np.arange(changes.shape[1]) % 4 < 2
    window, hz = _window(np.nan_to_num(changes[:, is_power]), dt, hz, hint)
    seconds = (window.stop - window.start) * dt
    bins = sideband_bins(hz, seconds, dt)
    spectrum = _spectrum(changes[window], dt, hz, bins)
    is_device = np.array([not each.to for each in terminals])
    swings = noisy_swings(spectrum, bins, hz, seconds, is_device, mean_power)
    span = float(time[window.start]), float(time[window.stop - 1])
    found = Oscillation(hz, kind, span, None, method, terminals, swings, coverage)
    return float(np.linalg.norm([swings[0].P, swings[0].Q])), found


def _fundamental(oscillation: Oscillation, others: Sequence[Oscillation]) -> float | None:
    for hz in sorted(each.frequency_hz for each in others if each.kind == "forced"):
        multiple = round(oscillation.frequency_hz / hz)
        if multiple > 1 and abs(oscillation.frequency_hz - multiple * hz) < _HARMONIC_HZ * multiple:
            return hz
    return None
