"""Drawing a recording. `Recording` has a method for each figure."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from harness.arrays import Floats
from harness.drawing import literal
from harness.errors import InputError

_MOST_NAMES = 10
_SEGMENT = 100.0  # seconds, which part frequencies 0.01 Hz apart


def curves(ax: Axes, x: Floats, y: Floats, names: Sequence[str], style: dict[str, Any]) -> None:
    """Draw a line for each column: each with its name or, given a label, all alike under that."""
    style = {"linewidth": 1} | style
    if label := style.pop("label", None):
        (first,) = ax.plot(x, y[:, 0], label=literal(label), **style)
        style |= {"color": first.get_color(), "linestyle": first.get_linestyle()}
        ax.plot(x, y[:, 1:], **style)
    elif len(names) <= _MOST_NAMES:
        for name, column in zip(names, y.T, strict=True):
            ax.plot(x, column, label=literal(name), **style)
    else:
        style = {"linestyle": "-"} | style
        ax.plot(x, y, **style)
    if (entries := len(ax.get_legend_handles_labels()[0])) > 3:
        ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    elif entries:
        ax.legend(loc="upper right")
    ax.margins(x=0)


def unit(units: Sequence[str]) -> str:
    """Name the units of an axis."""
    return literal(", ".join(sorted({"pu" if each == "1" else each for each in units if each})))


def spectra(time: Floats, values: Floats, band: tuple[float, float]) -> tuple[Floats, Floats]:
    """Give Welch's power spectral densities, with lost frames and uneven steps interpolated."""
    from scipy import signal

    if len(time) < 32:
        raise InputError(f"A spectrum needs 32 samples, and the recording has {len(time)}.")
    # A long gap must not make the even clock far longer than the recording.
    count = min(round(np.ptp(time) / np.median(np.diff(time))) + 1, 4 * len(time))
    even, step = np.linspace(time[0], time[-1], count, retstep=True)
    length = int(np.clip(_SEGMENT / step, 8, count // 4))
    hz = np.fft.rfftfreq(length, step)
    inside = (hz > band[0]) & (hz <= band[1])
    if not inside.any():
        raise InputError(
            f"The spectrum runs from {hz[1]:.3g} to {hz[-1]:.3g} Hz. Give a band within that."
        )
    densities = np.full((inside.sum(), values.shape[1]), np.nan)
    for k, column in enumerate(values.T):
        known = np.isfinite(column)
        if known.any() and np.ptp(column[known]):
            mended = np.interp(even, time[known], column[known])
            _, density = signal.welch(mended, 1 / step, nperseg=length, detrend="linear")
            densities[:, k] = density[inside]
    return hz[inside], densities
