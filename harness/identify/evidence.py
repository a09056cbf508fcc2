"""What a verdict rests on, and its figure: the signal, the fit over it, and the spectrum."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from scipy import linalg

from harness.arrays import Complexes, Floats
from harness.identify.preprocessing.cleaning import Signals
from harness.identify.preprocessing.decimation import Band
from harness.identify.spectrum import Spectrum

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import FigureBase

    from harness.identify.result import Estimate

_CHANNELS = 3
"""So many rows of panels can be read on one page."""
_AMBIENT_SHOWN = 60.0
"""Seconds, in which single swings can still be told apart."""
_POINTS = 1500
"""About the pixels across the figure. A longer record is thinned to its extremes."""
_NUMBERED = 30
"""The numbers of more events would overlap."""


@dataclass(frozen=True, eq=False)
class Evidence:
    """The few channels that show the most, as they were fitted."""

    signals: Signals
    """The whole record."""
    hz: Floats
    densities: Floats
    band: Band

    @classmethod
    def of(cls, found: "Estimate", signals: Signals, spectrum: Spectrum, band: Band) -> "Evidence":
        """Take the channel that best shows each of the largest modes, and then each peak."""
        inside = (spectrum.hz >= band[0]) & (spectrum.hz <= band[1])
        power = np.maximum(spectrum.densities[inside].sum(axis=0), 1e-300)
        ranks = np.argsort(-(np.abs(found.amplitudes) ** 2) / power[:, None], axis=0)
        ranks = ranks[:, np.argsort(-found.shares)]
        peaks = [peak.channel for peak in spectrum.peaks if peak.clear]
        wanted = [*ranks[:1].ravel(), *peaks, *ranks[1:].ravel(), *range(len(power))]
        shown = list(dict.fromkeys(map(int, wanted)))[:_CHANNELS]
        return cls(signals.columns(shown), spectrum.hz, spectrum.densities[:, shown], band)

    def draw(self, found: "Estimate", figure: "FigureBase") -> None:
        """Draw the whole record, and under it each channel's fitted part and its spectrum."""
        from harness.drawing import axes, literal

        signals, count = self.signals, len(self.signals.channels)
        if not count:
            figure.text(0.5, 0.5, "No channel moves.", ha="center")
            return
        grid = figure.add_gridspec(count + 1, 2, width_ratios=(3, 2))
        self._overview(found, axes(figure.add_subplot(grid[0, :])))
        for k, name in enumerate(signals.channels):
            left, right = (axes(figure.add_subplot(grid[k + 1, side])) for side in (0, 1))
            amplitudes = found.amplitudes[list(found.modes.channels).index(name)]
            self._trace(found, k, amplitudes, left)
            self._spectrum(found, k, amplitudes, right)
            left.set_title(literal(name), loc="left", fontsize=10)
            if not k:
                for ax in (left, right):
                    ax.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=3, borderpad=0)
        left.set_xlabel("time (s)")
        right.set_xlabel("frequency (Hz)")

    def _unit(self, k: int) -> str:
        from harness.recording.figures import unit

        return unit([self.signals.units[k]])

    def _overview(self, found: "Estimate", ax: "Axes") -> None:
        from harness.drawing import BLACK, BLUE, ORANGE, literal

        ax.plot(*_thinned(self.signals.time, self.signals.values[:, 0]), color=BLUE, linewidth=0.6)
        if found.method != "none":
            ax.axvspan(*found.window, color=ORANGE, alpha=0.2, linewidth=0)
        for number, event in enumerate(found.events, 1):
            ax.axvline(event.time, color=BLACK, linestyle=":", linewidth=1)
            if len(found.events) <= _NUMBERED:
                ax.text(event.time, 1, f" {number}", transform=ax.get_xaxis_transform(), va="top")
        title = f"{literal(self.signals.channels[0])}: the whole record"
        title += ", the fitted part shaded" * (found.method != "none")
        ax.set_title(title + ", the events dotted" * bool(found.events), loc="left", fontsize=10)
        ax.set_ylabel(self._unit(0))
        ax.margins(x=0)

    def _trace(self, found: "Estimate", k: int, amplitudes: Complexes, ax: "Axes") -> None:
        from harness.drawing import BLACK, BLUE

        time, values = self.signals.time, self.signals.values[:, k]
        first, last = found.window
        if found.kind == "ambient" and last - first > _AMBIENT_SHOWN:
            middle = time[np.nanargmax(np.abs(np.diff(self.signals.values[:, 0])))]
            first = float(np.clip(middle - _AMBIENT_SHOWN / 2, first, last - _AMBIENT_SHOWN))
            last = first + _AMBIENT_SHOWN
        fitted = (time >= first) & (time <= last) & ~np.isnan(values)
        margin = 0.1 * (last - first) * (found.kind == "ringdown")
        shown = (time >= first - margin) & (time <= last + margin)
        ax.plot(time[shown], values[shown], "-", color=BLUE, linewidth=1, label="measured")
        if found.kind == "ringdown" and len(found.modes):
            fit = simulated(time[fitted], values[fitted], found.modes.eigenvalues, amplitudes)
            ax.plot(time[fitted], fit, "--", color=BLACK, linewidth=1, label="modes and drift")
            # A fault's own dip would dwarf the swings.
            low, high = min(fit.min(), values[fitted].min()), max(fit.max(), values[fitted].max())
            if high > low:
                ax.set_ylim(low - 0.25 * (high - low), high + 0.25 * (high - low))
        ax.ticklabel_format(axis="y", useOffset=False)
        ax.set_ylabel(self._unit(k))
        ax.margins(x=0)

    def _spectrum(self, found: "Estimate", k: int, amplitudes: Complexes, ax: "Axes") -> None:
        from harness.drawing import BLACK, BLUE, ORANGE

        shown = self.hz >= min(self.band[0] / 3, self.hz[-1])
        hz, density = self.hz[shown], np.maximum(self.densities[shown, k], 1e-300)
        ax.loglog(hz, density, "-", color=BLUE, linewidth=1, label="measured")
        for outside in ((hz[0], self.band[0]), (self.band[1], hz[-1])):
            if outside[1] > outside[0]:
                ax.axvspan(*outside, color=BLACK, alpha=0.06, linewidth=0)
        for place, mode in enumerate(found.modes.frequency_hz):
            label = None if place else "modes"
            ax.axvline(mode, color=ORANGE, linewidth=1, zorder=1, label=label)
        ax.set_ylim(max(density.min() / 2, 1e-9 * density.max()), 5 * density.max())
        if found.kind == "ambient" and len(found.modes):
            fit = _lorentzians(hz, found.modes.eigenvalues, amplitudes, self.hz[0])
            ax.plot(hz, fit, "--", color=BLACK, linewidth=1, label="fit")
        unit = self._unit(k) or "unit"
        ax.set_ylabel(f"{unit if unit.isalpha() else f'({unit})'}²/Hz")
        ax.xaxis.set_major_formatter("{x:g}")
        ax.margins(x=0)


def simulated(
    time: Floats, values: Floats, eigenvalues: Complexes, amplitudes: Complexes
) -> Floats:
    """Give a channel's modes, plus the drift that best explains what they leave of it."""
    swings = (np.exp(np.outer(time - time[0], eigenvalues)) @ amplitudes).real
    drift = drifts(time)
    return np.asarray(swings + drift @ linalg.lstsq(drift, values - swings)[0])


def drifts(time: Floats, settling: Sequence[float] = (0.5, 2.0)) -> Floats:
    """Give columns that span what is slow in a ringdown: a cubic, and decays of some seconds."""
    since = (time - time[0])[:, None]
    return np.hstack([(since / since[-1]) ** np.arange(4), np.exp(-since / np.array(settling))])


def _lorentzians(hz: Floats, eigenvalues: Complexes, rms: Complexes, resolution: float) -> Floats:
    """Give the power spectral density of ambient modes, none narrower than the resolution."""
    decay = np.hypot(eigenvalues.real, np.pi * resolution)
    peaks = 2 * decay / (decay**2 + (2 * np.pi * hz[:, None] - eigenvalues.imag) ** 2)
    return np.asarray(peaks @ np.abs(rms) ** 2)


def _thinned(time: Floats, values: Floats) -> tuple[Floats, Floats]:
    """Keep the extremes of each stretch of samples, which is all that a figure can show."""
    if len(time) <= 4 * _POINTS:
        return time, values
    starts = np.linspace(0, len(time), _POINTS, endpoint=False).astype(int)
    extremes = [f.reduceat(values, starts) for f in (np.fmin, np.fmax)]
    return np.repeat(time[starts], 2), np.column_stack(extremes).ravel()
