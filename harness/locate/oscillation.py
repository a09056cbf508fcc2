"""One oscillation, and where its energy comes from."""

import functools
import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from harness import names
from harness.arrays import Floats
from harness.locate import probability
from harness.locate.buses import Buses
from harness.locate.flows import METHODS, Swing, corrected_energy
from harness.locate.terminals import Terminal
from harness.tables import Table, Tabular

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Kind = Literal["forced", "natural", "sustained"]
"""A sustained one wanders too much to be forced, and has no damping that can be measured."""
Control = Literal["governor", "exciter", "unclear"]

_SUSPECT = 0.2
"""A device with this probability comes first. If none has it, the source is elsewhere."""
_SUSPECT_ON_A_BRANCH = 0.05
"""The same for the bus whose branches carry most energy away, since the source is at or behind it.
Any other bus that is measured on branches must be likely."""
_LIKELY = 0.5
"""The probability above which something is likelier than not."""
_CLEAR_CONTROL = 0.8
"""The probability that it takes to name the governor or the exciter."""
_SHOWN_SOURCES, _DRAWN_FLOWS = 5, 12
"""Rows of the table, and bars of the plot."""


class Source(NamedTuple):
    """A bus from which energy leaves, or a place that is not monitored.

    Attributes
    ----------
    bus
        Its name. ``"near 5"`` stands for a place that no terminal leads to, where bus 5 is the
        monitored one that swings most.
    score
        The energy that leaves it, over the most that leaves any bus. For a place near a bus, what
        the monitored devices take in beyond what they give, on the same scale.
    std
        The standard error of the score.
    monitored
        If not, the source is at that bus or lies beyond it, where no PMU is.
    through
        The name of the terminal that carries most of that energy.

    Examples
    --------
    >>> drive = [LoadNoise(0.002), Forcing("G3_v_ref", 0.005, 0.7, start=10)]
    >>> first = sources(simulate(Plant("kundur"), 70, sources=drive))[0].sources[0]
    >>> first.bus, first.through, first.monitored
    ('3', 'G3', True)
    """

    bus: str
    score: float
    std: float
    monitored: bool
    through: str


@dataclass(frozen=True, repr=False, eq=False)
class Oscillation(Tabular):
    """A forced oscillation or a weakly damped mode, and where it comes from. See `sources`.

    Attributes
    ----------
    frequency_hz
        Its frequency, in Hz.
    kind
        ``"forced"``, ``"natural"``, or ``"sustained"`` where the data cannot tell which.
    window
        The first and the last second of the recording that were used.
    harmonic_of
        The frequency in Hz of a forced oscillation that it is a multiple of, if any.
    method
        Which of `METHODS` gives the flows and the scores.

    Examples
    --------
    >>> drive = [LoadNoise(0.002), Forcing("G3_v_ref", 0.005, 0.7, start=10)]
    >>> found = sources(simulate(Plant("kundur"), 70, sources=drive))[0]
    >>> found.kind, round(found.frequency_hz, 1), found.named
    ('forced', 0.7, ['3'])
    """

    frequency_hz: float
    kind: Kind
    window: tuple[float, float]
    harmonic_of: float | None
    method: str
    _terminals: Sequence[Terminal]
    _swings: Sequence[Swing]
    """That of the oscillation, and then the same with noise added, in several ways."""
    _coverage: float | None = None

    @property
    def sources(self) -> list[Source]:
        """The places that the oscillation may come from, the likeliest first.

        The default method puts the monitored buses that are suspect first or, if there is none, a
        place that is not monitored. The rest follow by their scores, as all do with other methods.
        """
        scores = self._scores[0]
        giving = [int(k) for k in np.argsort(-scores) if scores[k] > 0]
        if METHODS[self.method] is not corrected_energy:
            return [self._source(k) for k in giving]
        first = [self._source(k) for k in self._suspects] or [self._elsewhere(giving)]
        listed = {each.bus for each in first}
        return first + [self._source(k) for k in giving if self._buses.names[k] not in listed]

    @property
    def probabilities(self) -> dict[str, float]:
        """For each monitored bus, the probability that it is a source. Several may be."""
        pairs = zip(self._buses.names, self._probabilities.tolist(), strict=True)
        return dict(itertools.compress(pairs, self._buses.monitored))

    @property
    def confidence(self) -> float:
        """The probability that the first of `sources` is right.

        For a monitored bus, that it is a source. Otherwise, that no monitored bus is one.
        """
        ranked = self.sources
        if ranked and ranked[0].monitored:
            return self.probabilities[ranked[0].bus]
        return float(np.prod(1 - self._probabilities))

    @property
    def named(self) -> list[str]:
        """The monitored buses that are likelier than not to be sources, the likeliest first."""
        chances = self.probabilities
        likely = [bus for bus, chance in chances.items() if chance > _LIKELY]
        return sorted(likely, key=lambda bus: -chances[bus])

    @property
    def controls(self) -> dict[str, Control]:
        """For each suspect bus that delivers power: which control is forced, if a unit is there.

        ``"governor"`` stands for any control of active power, a converter's too. It is
        ``"unclear"`` where the data cannot tell, and for a natural mode, which nothing forces.
        """
        swing, found = self._swings[0], dict[str, Control]()
        exciter = probability.of_exciters(self._swings)
        main = self._buses.main_terminals(corrected_energy(swing))
        for suspect in self._suspects:
            bus, k = self._buses.names[suspect], main[suspect]
            if swing.passive.draws_power[k]:
                continue
            if self.kind == "natural" or max(exciter[k], 1 - exciter[k]) < _CLEAR_CONTROL:
                found[bus] = "unclear"
            else:
                found[bus] = "exciter" if exciter[k] > _LIKELY else "governor"
        return found

    @property
    def flows(self) -> dict[Terminal, float]:
        """The energy through each terminal, in its direction, on the scale of the scores."""
        return dict(zip(self._terminals, self._flows[0].tolist(), strict=True))

    def rescored(self, method: str) -> "Oscillation":
        """Give the same oscillation as another of `METHODS` sees it.

        Parameters
        ----------
        method
            The name of a measure of energy flow; `sources` lists them.

        Returns
        -------
        Oscillation
            With that method's `flows` and `sources`. The `probabilities` stay as they are.
        """
        if method not in METHODS:
            raise names.unknown("method", method, METHODS)
        return replace(self, method=method)

    def table(self) -> Table:
        """Give the first sources, and a note with the verdict."""
        note = f"{self.kind.capitalize()} oscillation at {self.frequency_hz:.3f} Hz"
        note += f", a harmonic of {self.harmonic_of:.3f} Hz," if self.harmonic_of else ""
        note += f" from {self.window[0]:.4g} s to {self.window[1]:.4g} s.\n"
        if not (ranked := self.sources):
            return Table((), [], note + "All that is monitored takes energy in: look elsewhere.")
        chances = self.probabilities
        rows = [
            (
                each.bus,
                _percent(chances[each.bus]) if each.monitored else "-",
                f"{each.score:.2f}",
                f"{each.std:.2f}",
                each.through,
            )
            for each in ranked[:_SHOWN_SOURCES]
        ]
        header = "bus", "probability", "score", "std", "through"
        return Table(header, rows, note + self._verdict(ranked[0]))

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the largest flows, each named in the direction in which it goes.

        Parameters
        ----------
        ax
            Where to draw. By default a new figure is made.

        Returns
        -------
        matplotlib.axes.Axes
            With a bar for each of the twelve largest flows, on the scale of the scores.
        """
        from harness.drawing import BLUE, ORANGE, axes

        ax, flows = axes(ax), self.flows
        largest = sorted(flows, key=lambda each: -abs(flows[each]))[:_DRAWN_FLOWS]
        labels, first = [], [each.through for each in self.sources[:1]]
        for each in largest:
            ends = [each.bus, each.to] if each.to else [each.name, f"bus {each.bus}"]
            labels.append(" \N{RIGHTWARDS ARROW} ".join(ends[:: 1 if flows[each] > 0 else -1]))
        colours = [ORANGE if each.name in first else BLUE for each in largest]
        ax.barh(range(len(largest)), np.abs([flows[each] for each in largest]), color=colours)
        ax.set_yticks(range(len(largest)), labels, parse_math=False)
        ax.invert_yaxis()
        ax.set(title=f"Energy flow at {self.frequency_hz:.3f} Hz", xlabel="share of the source's")
        return ax

    def _verdict(self, first: Source) -> str:
        confidence, chances = f"(confidence {_percent(self.confidence)})", self.probabilities
        if not first.monitored:
            if first.bus in self._buses.names:
                where = f"the energy comes in through {first.through}"
            else:
                where = f"of the devices with a PMU, {first.through} swings most"
            if self._coverage == 1 or self.kind == "natural":
                return (
                    f"No monitored bus stands out {confidence}: {where}. "
                    "The source may be elsewhere, or there may be no single one."
                )
            if self.confidence > _LIKELY:
                return f"Its source is not monitored {confidence}: {where}."
            return f"The data cannot tell whether its source is monitored {confidence}: {where}."
        if first.bus not in self.named:
            if self._buses.has_device[self._buses.names.index(first.bus)]:
                return f"Its source may be bus {first.bus} {confidence}, or may not be monitored."
            return (
                f"The energy leaves bus {first.bus} through {first.through}. Its source is at that "
                f"bus {confidence}, or behind it where nothing is monitored."
            )
        if len(self.named) == 1:
            lines = [f"It comes from bus {first.bus} {confidence}."]
        else:
            listed = " and ".join(f"bus {bus} ({_percent(chances[bus])})" for bus in self.named)
            lines = [f"It has several sources: {listed}."]
        for bus, control in self.controls.items():
            if bus not in self.named or self.kind == "natural":
                continue
            if control == "unclear":
                lines.append(f"At bus {bus}, the data cannot tell governor from exciter.")
            else:
                lines.append(f"If a unit at bus {bus} is forced, it is through its {control}.")
        return "\n".join(lines)

    def _source(self, k: int) -> Source:
        buses, scores = self._buses, self._scores[:, k]
        carried = np.where(buses.incidence[k], buses.incidence[k] * self._flows[0], -np.inf)
        through = self._terminals[int(carried.argmax())].name
        monitored = bool(buses.monitored[k])
        return Source(buses.names[k], float(scores[0]), float(scores[1:].std()), monitored, through)

    def _elsewhere(self, giving: Sequence[int]) -> Source:
        """Point to a source that is not monitored: along a branch, or else to an area."""
        for k in giving:
            if not self._buses.has_device[k]:
                return self._source(k)._replace(monitored=False)
        swing = self._swings[0]
        nearest = self._terminals[
            int(np.hypot(np.abs(swing.log_voltage), np.abs(swing.phase)).argmax())
        ]
        missing = -self._scores.sum(axis=1)
        score, std = max(float(missing[0]), 0.0), float(missing[1:].std())
        return Source(f"near {nearest.bus}", score, std, False, nearest.name)

    @functools.cached_property
    def _suspects(self) -> list[int]:
        """The monitored buses that come first, the likeliest before the others."""
        chances, has_device = self._probabilities, self._buses.has_device
        least = np.where(has_device, _SUSPECT, _LIKELY)
        leading = (self._buses.incidence @ corrected_energy(self._swings[0])).argmax()
        if not has_device[leading]:
            least[leading] = _SUSPECT_ON_A_BRANCH
        return [int(k) for k in np.argsort(-chances) if chances[k] >= least[k]]

    @functools.cached_property
    def _buses(self) -> Buses:
        return Buses(self._terminals)

    @functools.cached_property
    def _flows(self) -> Floats:
        flows = np.array(list(map(METHODS[self.method], self._swings)))
        largest = (self._buses.incidence @ flows[0]).max()
        return np.asarray(flows / (largest if largest > 0 else np.abs(flows[0]).max() or 1))

    @functools.cached_property
    def _scores(self) -> Floats:
        return np.asarray(self._flows @ self._buses.incidence.T)

    @functools.cached_property
    def _probabilities(self) -> Floats:
        forced = self.kind == "forced"
        return probability.of_sources(self._swings, self._buses, self._coverage, forced)


def _percent(chance: float) -> str:
    """Never print certainty, which no fitted probability can give."""
    return f"{min(chance, 0.99):.0%}"
