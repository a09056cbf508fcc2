"""Two recordings of one event, channel by channel.

For a channel a of one recording and b of the reference, at the times that both cover:

    error = a - b,    swing = max |b - b(first time)|,    relative error = max |error| / swing
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from harness import names
from harness.arrays import Floats
from harness.recording.recording import Recording
from harness.tables import Table, Tabular

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_AT_REST = 1e-9
"""Of a channel's size. A smaller swing is round-off, and no measure for an error."""
_MOST_PANELS = 4


@dataclass(frozen=True, repr=False, eq=False)
class ResponseComparison(Tabular):
    """The errors of a recording against a reference, as `compare_responses` gives them.

    Each array has an entry for each of `channels`.

    Attributes
    ----------
    recording, reference
        The two as they are compared: with the reference's names, units and clock, at the same
        times, with angles unwrapped, and with NaN wherever either has no value.

    Examples
    --------
    >>> model = Recording([0, 1, 2], [[1.0], [1.5], [1.1]], ["p"])
    >>> field = Recording([0, 1, 2], [[1.0], [1.4], [1.1]], ["p"])
    >>> found = compare_responses(model, field)
    >>> found.max_error, found.swing, found.relative_error
    (array([0.1]), array([0.4]), array([0.25]))
    """

    recording: Recording
    reference: Recording

    @property
    def channels(self) -> tuple[str, ...]:
        """The reference's names for what is compared."""
        return self.reference.channels

    @property
    def max_error(self) -> Floats:
        """The largest absolute difference, in the channel's unit."""
        return np.asarray(np.fmax.reduce(np.abs(self._errors)))

    @property
    def rms_error(self) -> Floats:
        """The root mean square of the difference, in the channel's unit."""
        samples = np.where(self.samples > 0, self.samples, np.nan)
        return np.asarray(np.sqrt(np.nansum(self._errors**2, axis=0) / samples))

    @property
    def swing(self) -> Floats:
        """The reference's largest change from its first value, in the channel's unit."""
        values = self.reference.values
        return np.asarray(np.fmax.reduce(np.abs(values - first_known(values))))

    @property
    def relative_error(self) -> Floats:
        """`max_error` as a fraction of `swing`, and NaN where the reference does not move."""
        least = _AT_REST * np.fmax(np.abs(first_known(self.reference.values)), 1)
        return self.max_error / np.where(self.swing > least, self.swing, np.nan)

    @property
    def samples(self) -> np.ndarray:
        """The number of times at which both have a value."""
        return np.asarray(np.isfinite(self._errors).sum(axis=0))

    def table(self) -> Table:
        """Give a row for each channel, the largest relative error first."""
        figures = zip(self.max_error, self.rms_error, self.swing, strict=True)
        rows = [
            (name, unit, *(f"{each:.3g}" for each in own), f"{100 * relative:.3g}")
            for name, unit, own, relative in zip(
                self.channels, self.reference.units, figures, self.relative_error, strict=True
            )
        ]
        time = self.reference.time
        note = f"{len(time)} times from {time[0]:g} s to {time[-1]:g} s."
        if empty := [name for name, n in zip(self.channels, self.samples, strict=True) if not n]:
            note += f" The two never both have a value of {names.listed(empty)}."
        header = ("channel", "unit", "max error", "rms error", "swing", "error %")
        return Table(header, [rows[k] for k in self._worst_first], note)

    def plot(
        self,
        channels: names.Patterns | None = None,
        ax: "Axes | None" = None,
        *,
        labels: tuple[str, str] | None = None,
    ) -> "Axes":
        """Overlay some channels of the recording and of the reference.

        Parameters
        ----------
        channels
            Names or patterns; by default the one with the largest relative error.
        ax
            The axes to draw on, or None for a new figure.
        labels
            For the recording and the reference in the legend; by default their models' names.

        Returns
        -------
        Axes
            Those that were drawn on.
        """
        from harness.drawing import BLUE, ORANGE

        shown = self.channels[self._worst_first[0]] if channels is None else channels
        own, other = labels or self._labels
        ax = self.reference.plot(shown, ax, label=other, color=BLUE, linestyle="-")
        return self.recording.plot(shown, ax, label=own, color=ORANGE, linestyle="--")

    def draw(self, figure: "Figure") -> None:
        """Overlay the four channels with the largest relative errors, each in a panel.

        Parameters
        ----------
        figure
            An empty figure of Matplotlib. It gets the size that the panels need.
        """
        worst = self._worst_first[:_MOST_PANELS]
        figure.set_size_inches(6, 1 + 1.6 * len(worst))
        panels = figure.subplots(len(worst), sharex=True, squeeze=False)[:, 0]
        for k, ax in zip(worst, panels, strict=True):
            self.plot(self.channels[k], ax).label_outer()
            if ax is not panels[0] and (legend := ax.get_legend()):
                legend.remove()

    def _columns(self) -> dict[str, Any]:
        figures = ("max_error", "rms_error", "swing", "relative_error", "samples")
        named = {"channel": list(self.channels), "unit": list(self.reference.units)}
        return named | {name: getattr(self, name).tolist() for name in figures}

    @property
    def _errors(self) -> Floats:
        return self.recording.values - self.reference.values

    @property
    def _worst_first(self) -> list[int]:
        return list(np.argsort(-self.relative_error, kind="stable"))

    @property
    def _labels(self) -> tuple[str, str]:
        own = str(self.recording.provenance.get("model", "recording"))
        other = str(self.reference.provenance.get("model", "reference"))
        return (own, other) if own != other else ("recording", "reference")


def first_known(values: Floats) -> Floats:
    """Give the first value of each column that is no NaN."""
    return np.asarray(values[np.isfinite(values).argmax(axis=0), np.arange(values.shape[1])])
