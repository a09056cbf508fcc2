"""The result of identifying modes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from scipy import linalg

from harness import names
from harness.arrays import Complexes, Floats
from harness.identify.episodes import EventKind
from harness.identify.evidence import Evidence
from harness.identify.validation.residuals import WHITE
from harness.identify.validation.screening import MAX_DAMPING, recurs
from harness.modal import Modes
from harness.tables import Table, Tabular, columns_of

if TYPE_CHECKING:
    import control
    from matplotlib.axes import Axes
    from matplotlib.figure import FigureBase

Kind = Literal["ringdown", "ambient"]
Verdict = Literal["modes", "growing", "nothing oscillates", "too little data", "not fitted"]

MOST_ANALYSED = 20
"""A list of events has the modes of so many, as each takes up to some seconds."""
LEADING = 0.1
"""A mode with less of the energy speaks neither for an event nor for the verdict."""


@dataclass(frozen=True, eq=False)
class Event:
    """Something that stands out of a record."""

    time: float
    """Of its onset, in seconds."""
    clock: str | None
    """The same in ISO 8601, if the file has clock times."""
    kind: EventKind
    """A ``"transient"`` returns to the old level, and a ``"step"`` does not. A ``"burst"`` keeps
    its size for a while, as under a probe or a forcing. A ``"growth"`` is exponential."""
    size: float
    """Its amplitude over the ambient one, in `channel`."""
    channel: str
    """Where it stands out most."""
    estimate: Callable[[], "Estimate"] = field(repr=False)
    """Call it for the modes of this event."""


@dataclass(frozen=True, repr=False, eq=False)
class Estimate(Tabular):
    """Modes with their standard errors, and how they were found. `estimate` gives it.

    Attributes
    ----------
    modes
        By rising frequency. Their participation is a proxy, from the inverse of their shapes.
    amplitudes
        Complex, (channels, modes), in each channel's unit. For a ringdown it is the phasor at the
        start of `window`, and for ambient data its size is the rms.
    shares
        Each mode's part of the energy of all, (modes,), with the channels scaled alike.
    kind
        ``"ringdown"`` or ``"ambient"``: what the data were fitted as.
    method
        One of `METHODS`; ``"envelope"`` for a growing swing that no sum of modes fits; or
        ``"none"`` if nothing was fitted.
    order
        The number of states of the fitted model.
    window
        The first and the last time that were used, in seconds.
    fit
        The share of the variance explained: by simulating a ringdown, or by predicting ambient
        data one step ahead. The latter is near 1 for any smooth signal, and proves little.
    whiteness
        Ljung and Box's p-value for the residuals. Under 0.01, the model leaves something out.
    notes
        What was done to the data, step by step.
    by_order
        The oscillating poles at each order that was tried, in 1/s.
    verdict
        ``"modes"``, or ``"growing"`` if one of them grows. With no modes it is ``"nothing
        oscillates"`` if the spectrum agrees, ``"not fitted"`` if something swings all the same, or
        ``"too little data"``.
    finding
        The verdict in words, with whatever else the spectrum shows.
    events
        All those in the record, in the order of time. Each has a ``time`` in seconds, a ``clock``
        time, a ``kind``, a ``size`` over the ambient amplitude, the ``channel`` where that is
        largest, and an ``estimate()`` that fits it.

    Examples
    --------
    >>> time = np.arange(1000) / 50
    >>> swing = np.exp(-0.2 * time) * np.cos(4 * time)
    >>> powers = np.random.default_rng(0).normal(np.outer(swing, [1, -0.5]), 0.002)
    >>> found = estimate(Recording(time, powers, ["east", "west"]), start=0)
    >>> found.verdict, found.method, len(found.modes)
    ('modes', 'pem', 1)
    >>> found.amplitudes.real.round(1).tolist()  # the two swing against each other
    [[1.0], [-0.5]]
    """

    modes: Modes
    amplitudes: Complexes
    shares: Floats
    kind: Kind
    method: str
    order: int
    window: tuple[float, float]
    fit: float
    whiteness: float
    notes: Sequence[str]
    by_order: Mapping[int, Complexes]
    verdict: Verdict = "modes"
    finding: str = ""
    events: Sequence[Event] = ()
    _evidence: Evidence | None = None

    def system(self) -> "control.StateSpace":
        """Give the modes as a system of `control`, with an input for each.

        An impulse on all inputs gives a ringdown's swings. Unit white noise on each gives ambient
        swings of the size that was measured.

        Returns
        -------
        control.StateSpace
            A continuous system with two states for each mode, and an output for each channel.
        """
        import control

        s, count = self.modes.eigenvalues, len(self.modes)
        size = np.sqrt(4 * np.abs(s.real)) if self.kind == "ambient" else 1
        A = linalg.block_diag(np.zeros((0, 0)), *([[z.real, -z.imag], [z.imag, z.real]] for z in s))
        C = (self.amplitudes * size).conj().copy().view(float)
        return control.ss(
            A,
            np.eye(2 * count)[:, ::2],
            C,
            np.zeros((len(C), count)),
            inputs=[f"mode{k + 1}" for k in range(count)],
            outputs=names.signal_labels(self.modes.channels),
        )

    def table(self) -> Table:
        """Give a row for each mode, and then the fit and the finding."""
        modes = self.modes.table()
        rows = [
            (*row[:-1], f"{100 * share:.3g}", row[-1])
            for row, share in zip(modes.rows, self.shares, strict=True)
        ]
        header = (*modes.header[:-1], "share %", "participation (proxy)")
        first, last = (round(each, 2) for each in self.window)
        fit = "Simulation" if self.kind == "ringdown" else "Prediction"
        note = (
            f"{self.kind.capitalize()} data from {first:g} s to {last:g} s, "
            f"by {self.method} of order {self.order}. "
        )
        if not rows:
            return Table((), [], note * (self.method != "none") + self.finding)
        note += f"{fit} fit {self.fit:.1%}; the residuals are "
        note += f"{'white' if self.whiteness >= WHITE else 'not white'} (p = {self.whiteness:.2g})."
        return Table(header, rows, f"{note}\n{self.finding}".rstrip())

    def _columns(self) -> dict[str, Any]:
        return columns_of(self.modes) | {"share": self.shares}

    def draw(self, figure: "FigureBase") -> None:
        """Draw the evidence: the measured signals, the fit over them, and their spectra.

        It shows the three channels that hold the most of the modes, as they were prepared for the
        fit.

        Parameters
        ----------
        figure
            An empty figure or subfigure of Matplotlib, of about 10 by 8 inches.
        """
        if self._evidence:
            self._evidence.draw(self, figure)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the stabilization diagram: the frequencies of the poles at each order.

        A mode is a column of poles that stay in place as the order rises.

        Parameters
        ----------
        ax
            Where to draw. By default a new figure is made.

        Returns
        -------
        matplotlib.axes.Axes
            The axes that were drawn on.
        """
        from harness.drawing import BLACK, BLUE, GREY, ORANGE, axes

        ax, before = axes(ax), np.zeros(0, complex)
        points: dict[bool, list[tuple[float, int]]] = {True: [], False: []}
        for order, poles in self.by_order.items():
            poles = poles[np.abs(poles.real) <= MAX_DAMPING * np.abs(poles)]
            for pole, stays in zip(poles, recurs(poles, before).tolist(), strict=True):
                points[stays].append((pole.imag / (2 * np.pi), order))
            before = poles
        for k, hz in enumerate(self.modes.frequency_hz):
            ax.axvline(hz, color=ORANGE, linewidth=1, label=None if k else "mode")
        ax.plot(*np.reshape(points[True], (-1, 2)).T, "o", color=BLUE, markersize=4, label="stays")
        ax.plot(*np.reshape(points[False], (-1, 2)).T, "x", color=GREY, markersize=4, label="new")
        ax.axhline(self.order, color=BLACK, linestyle=":", linewidth=1, label="order taken")
        ax.set(xlabel="frequency (Hz)", ylabel="order")
        ax.set_xlim(0, 1.3 * self.modes.frequency_hz.max(initial=0) or None)
        ax.legend(loc="lower right")
        return ax


def largest(events: Sequence[Event]) -> list[Event]:
    """Give the events that a list analyses."""
    return sorted(events, key=lambda event: -event.size)[:MOST_ANALYSED]


def events_table(events: Sequence[Event]) -> Table:
    """Give a row for each event, with the least damped of its leading modes."""
    clocked = any(event.clock for event in events)
    analysed = largest(events)
    rows = []
    for number, event in enumerate(events, 1):
        row = [str(number), f"{event.time:.1f}", *[event.clock or "-"] * clocked, event.kind]
        row += [f"{event.size:.0f}", event.channel]
        rows.append(row + (_summary(event.estimate()) if event in analysed else ["-"] * 5))
    header = ["event", "time (s)", *["clock"] * clocked, "kind", "times ambient", "largest in"]
    header += ["verdict", "modes", "Hz", "damping %", "std"]
    note = "Each row has the least damped mode with a tenth of the energy."
    if len(events) > MOST_ANALYSED:
        note += f" Only the {MOST_ANALYSED} largest events were analysed."
    return Table(header, rows, note)


def _summary(found: Estimate) -> list[str]:
    if not len(found.modes):
        return [found.verdict, "0", "-", "-", "-"]
    modes = found.modes[found.shares >= min(LEADING, found.shares.max())]
    assert modes.damping_std is not None
    k = modes.damping_ratio.argmin()
    percent = (f"{100 * each[k]:.2f}" for each in (modes.damping_ratio, modes.damping_std))
    return [found.verdict, str(len(found.modes)), f"{modes.frequency_hz[k]:.3f}", *percent]
