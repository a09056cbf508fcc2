"""What an estimate amounts to, in a word and in a few sentences, held against the spectrum."""

from collections.abc import Sequence

import numpy as np

from harness.identify.ambient.fitting import SHORTEST
from harness.identify.growth import Growth
from harness.identify.preprocessing.cleaning import Signals
from harness.identify.preprocessing.decimation import Band
from harness.identify.result import LEADING, Estimate, Event, Verdict
from harness.identify.spectrum import Peak, Spectrum, spectrum
from harness.identify.unstable import matching
from harness.identify.validation.residuals import WHITE
from harness.modal import Modes

_STRONG_SHARE, _STRONG_HEIGHT = 0.25, 10
"""A peak is strong with this share of its channel's power in the band, so far over its flanks."""
_BEYOND_DOUBT = 100
"""A peak so far over its flanks is worth a mode, even in too short a record for ambient modes."""
_AFTER_EVENT = 25.0
"""Seconds with an event from which on a flat spectrum means that nothing rings. Fewer make a single
segment, whose scatter can hide a swing."""
_FAINT = 0.01
"""If the least damped mode has less of the energy, the strongest is named too."""
_POOR_FIT = 0.5
"""A ringdown that explains less of its window gets a warning."""
_UNDAMPED = 0.005
"""A swing with less damping, and within two standard errors of none, keeps its size."""
_ALARMING = 0.03
"""A mode with less damping makes a sharp peak, if it is there."""
_PLAIN = 0.1
"""Of a channel's variance. A slow mode with so much is real, though too few cycles make no peak."""
_BESIDE = np.array([3, 4])
"""Bins of the spectrum from a peak at which the window's own width has ended."""
_SHARPER = 4.0
"""Chance moves one bin of a spectrum against four others by less than this factor."""
_OFF_PEAK, _OFF_BINS = 0.05, 1.5
"""A mode accounts for a peak within its half-width, plus 5 % of its frequency and 1.5 bins."""


def judge(
    found: Estimate,
    signals: Signals,
    spectra: Spectrum,
    band: Band,
    growth: Growth | None,
    excited: bool,
) -> tuple[Verdict, str]:
    """Give the verdict and the finding.

    `spectra` are those of `signals`, and `excited` says whether they hold an event.
    """
    inside = [peak for peak in spectra.peaks if band[0] <= peak.hz <= band[1]]
    if growth:
        verdict, sentences = _growing(found, growth)
    elif len(found.modes):
        verdict, sentences = _with_modes(found, signals, spectra)
        missed = [p for p in inside if _strong(p) and not _has(found.modes, p, spectra)]
        if missed:
            sentences.append(f"{_standing(missed[0], signals)}, and no mode accounts for it.")
    else:
        verdict, sentences = _without_modes(signals, inside, band, excited, bool(found.events))
    outside = [peak for peak in spectra.peaks if peak not in inside and _strong(peak)]
    if outside:
        sentences.append(
            f"Strong content lies outside the band of {band[0]:g} to {band[1]:.3g} Hz. "
            f"{_standing(outside[0], signals)}: widen the band to see it."
        )
    return verdict, " ".join(filter(None, sentences))


def has_strong_peak(found: Estimate, signals: Signals, band: Band) -> bool:
    """Tell whether the spectrum bears out the strongest mode beyond doubt."""
    if not len(found.modes):
        return False
    spectra, strongest = spectrum(signals, band), found.modes[[int(found.shares.argmax())]]
    return any(
        peak.clear and peak.height > _BEYOND_DOUBT and _has(strongest, peak, spectra)
        for peak in spectra.peaks
    )


def of_largest_event(events: Sequence[Event], fitted: Estimate) -> str:
    """Say what the largest event shows, for a verdict that rests on the ambient swings."""
    time = max(events, key=lambda each: each.size).time
    which = "Its one event" if len(events) == 1 else f"The largest of its {len(events)} events"
    if not len(fitted.modes):
        return f"{which}, at {time:.1f} s, gives no mode."
    return f"{which}, at {time:.1f} s, rings {_described(fitted, int(fitted.shares.argmax()))}."


def _growing(found: Estimate, growth: Growth) -> tuple[Verdict, list[str]]:
    grows = f"grows to {growth.gain:.3g} times its size"
    if (k := matching(found, growth)) is None:
        return "not fitted", [
            f"A swing near {growth.hz:.3g} Hz {grows}, but this method could not fit it.",
            growth.sequel,
        ]
    first, last = found.window
    return "growing", [
        f"A swing {grows}, {_described(found, k)}",
        f"in its linear part from {first:.1f} s to {last:.1f} s.",
        growth.sequel,
    ]


def _with_modes(found: Estimate, signals: Signals, spectra: Spectrum) -> tuple[Verdict, list[str]]:
    modes = found.modes
    assert modes.damping_std is not None
    hz, damping, leading = modes.frequency_hz, modes.damping_ratio, found.shares > LEADING
    weakest = int(damping.argmin())
    remarks = []
    undamped = leading & (np.abs(damping) < _UNDAMPED)
    undamped &= np.abs(damping) < np.maximum(2 * modes.damping_std, _UNDAMPED / 10)
    if undamped.any():
        k = int(np.argmax(undamped))
        sinusoids = np.r_[
            hz[np.abs(damping) < 2 * _UNDAMPED], [p.hz for p in spectra.peaks if p.clear]
        ]
        slack = spectra.resolution + 0.01 * hz[k]
        harmonics = [
            n * hz[k] for n in (2, 3, 4, 5) if (np.abs(sinusoids - n * hz[k]) < slack).any()
        ]
        remarks.append(
            f"The swing at {hz[k]:.3f} Hz keeps its size: it may be forced, or a limit cycle."
        )
        if harmonics:
            listed = ", ".join(f"{each:.3g}" for each in harmonics)
            remarks.append(f"It has harmonics, which are no modes: at {listed} Hz.")
            is_harmonic = (np.abs(hz[:, None] - harmonics) < slack).any(axis=1)
            weakest = int(np.where(is_harmonic, np.inf, damping).argmin())
    which = "one mode" if len(modes) == 1 else f"{len(modes)} modes, the least damped"
    sentences = [f"The {found.kind} data show {which} {_described(found, weakest)}.", *remarks]
    if found.shares[weakest] < _FAINT:
        strongest = _described(found, int(found.shares.argmax()))
        sentences.append(f"That one is faint. The strongest is {strongest}.")
    if sharp_hz := _too_sharp(modes[~undamped], spectra):
        sentences.append(
            f"The peak at {', '.join(f'{each:.3g}' for each in sharp_hz)} Hz is far sharper than "
            "that damping allows: it holds a forced oscillation, which `harness monitor` takes "
            "apart."
        )
    is_alarming = damping[weakest] < _ALARMING and found.whiteness < WHITE
    if is_alarming and not _is_seen(found, weakest, signals, spectra):
        sentences.append(
            f"Doubt the one at {hz[weakest]:.3f} Hz: no spectrum has a peak there, and the "
            "residuals are not white."
        )
    if found.kind == "ringdown" and found.fit < _POOR_FIT:
        sentences.append(
            f"Take care: a ringdown explains only {max(found.fit, 0):.0%} of its window."
        )
    grows = leading & ~undamped & (damping < -2 * modes.damping_std)
    if grows.any():
        return "growing", [
            *sentences,
            f"The swing at {hz[np.argmax(grows * found.shares)]:.3f} Hz grows: it is unstable, or "
            "a forcing has begun.",
        ]
    return "modes", sentences


def _is_seen(found: Estimate, k: int, signals: Signals, spectra: Spectrum) -> bool:
    """Tell whether a mode makes a peak in a spectrum, or is plain in a channel's swing."""
    if any(_has(found.modes[[k]], peak, spectra) for peak in spectra.peaks):
        return True
    variances = np.nanvar(signals.values, axis=0)
    return bool((np.abs(found.amplitudes[:, k]) ** 2 / 2 > _PLAIN * variances).any())


def _too_sharp(modes: Modes, spectra: Spectrum) -> list[float]:
    """Give the frequencies of the modes whose peak falls off far faster than their resonance."""
    assert modes.damping_std is not None
    half_widths = modes.frequency_hz * (modes.damping_ratio - 2 * modes.damping_std)
    sinusoids = []
    for k, half_width in enumerate(half_widths):
        peaks = [p for p in spectra.peaks if p.clear and _has(modes[[k]], p, spectra)]
        if half_width <= 0 or not peaks:
            continue
        density = spectra.densities[:, peaks[0].channel]
        top = int(np.searchsorted(spectra.hz, peaks[0].hz))
        beside = density[np.clip(top + np.r_[-_BESIDE, _BESIDE], 0, len(density) - 1)].mean()
        resonance = 1 + (_BESIDE.max() * spectra.resolution / half_width) ** 2
        if density[top] > _SHARPER * resonance * beside:
            sinusoids.append(float(modes.frequency_hz[k]))
    return sinusoids


def _without_modes(
    signals: Signals, peaks: list[Peak], band: Band, excited: bool, has_events: bool
) -> tuple[Verdict, list[str]]:
    if not signals.channels:
        return "nothing oscillates", ["No oscillation was found: no channel moves."]
    seconds, needed = signals.seconds(), _AFTER_EVENT if excited else SHORTEST
    if seconds >= needed and not any(peak.clear for peak in peaks):
        hidden = spectrum(signals, band, levelled=True).peaks
        peaks = [p for p in hidden if p.clear and band[0] <= p.hz <= band[1]] + peaks
    clear = [peak for peak in peaks if peak.clear]
    if clear and (excited or has_events or seconds >= needed):
        return "not fitted", [
            "Something swings that could not be fitted.",
            f"{_standing(clear[0], signals)}, but no pole passed the tests.",
        ]
    if seconds < needed:
        need = "ruling out a swing needs" if excited else "ambient modes need"
        return "too little data", [
            f"Too little data to tell: {seconds:.3g} s, where {need} {needed:g} s.",
            f"{_standing(clear[0], signals)}." if clear else "",
        ]
    if peaks:
        return "too little data", [
            f"Too little data to tell. {_standing(peaks[0], signals)}, which may be noise."
        ]
    return "nothing oscillates", [
        f"No oscillation was found, and the spectrum has no peak from {band[0]:g} to "
        f"{band[1]:.3g} Hz."
    ]


def _described(found: Estimate, k: int) -> str:
    modes = found.modes
    assert modes.damping_std is not None
    return (
        f"at {modes.frequency_hz[k]:.3f} Hz, with {100 * modes.damping_ratio[k]:.2f} % damping "
        f"(standard error {100 * modes.damping_std[k]:.2g} points)"
    )


def _standing(peak: Peak, signals: Signals) -> str:
    return (
        f"The spectrum of {signals.channels[peak.channel]} has a peak at {peak.hz:.3g} Hz, "
        f"{10 * np.log10(peak.height):.0f} dB high"
    )


def _strong(peak: Peak) -> bool:
    return peak.clear and peak.height > _STRONG_HEIGHT and peak.share > _STRONG_SHARE


def _has(modes: Modes, peak: Peak, spectra: Spectrum) -> bool:
    """Tell whether a peak lies within the width of a mode."""
    width = modes.frequency_hz * (np.abs(modes.damping_ratio) + _OFF_PEAK)
    width += _OFF_BINS * spectra.resolution
    return bool((np.abs(modes.frequency_hz - peak.hz) < width).any())
