"""One oscillation, and where its energy comes from."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from harness import names
from harness.arrays import Floats
from harness.locate.flows import METHODS, Swing
from harness.locate.terminals import Terminal
from harness.tables import Table, Tabular

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Kind = Literal["forced", "natural", "sustained"]
"""A sustained one wanders too much for a line, and has no damping that can be measured."""


class Source(NamedTuple):
    """A bus from which energy leaves."""

    bus: str
    score: float
    """The energy that leaves it, over that of the first."""
    std: float
    monitored: bool
    """If not, the source is that bus or lies beyond it."""
    through: str
    """The terminal that carries most of that energy."""


@dataclass(frozen=True, repr=False, eq=False)
class Oscillation(Tabular):
    """A forced line or a weakly damped mode."""

    frequency_hz: float
    kind: Kind
    window: tuple[float, float]
    harmonic_of: float | None
    method: str
    _terminals: Sequence[Terminal]
    _swings: Sequence[Swing]
    """That of the oscillation, and then the same with noise added, in several ways."""

    @property
    def sources(self) -> list[Source]:
        """The buses that give out energy, the likeliest first."""
        buses, incidence = self._network
        scores, monitored = self._flows @ incidence.T, {each.bus for each in self._terminals}
        return [
            Source(
                buses[k],
                float(scores[0, k]),
                float(scores[1:, k].std()),
                buses[k] in monitored,
                self._terminals[int((incidence[k] * self._flows[0]).argmax())].name,
            )
            for k in np.argsort(-scores[0])
            if scores[0, k] > 0
        ]

    @property
    def confidence(self) -> float:
        """How often the first source stays first when the record's noise is added again.

        It knows nothing of the method's own errors, as where resistance makes a load give energy.
        """
        first = (self._flows @ self._network[1].T).argmax(axis=1)
        return float((first[1:] == first[0]).mean())

    @property
    def flows(self) -> dict[Terminal, float]:
        """The energy through each terminal, on the scale of the scores."""
        return dict(zip(self._terminals, self._flows[0].tolist(), strict=True))

    def rescored(self, method: str) -> "Oscillation":
        """Give the same oscillation as another of `METHODS` sees it."""
        if method not in METHODS:
            raise names.unknown("method", method, METHODS)
        return replace(self, method=method)

    def table(self) -> Table:
        """Give the first sources, and a line on the verdict."""
        note = f"{self.kind.capitalize()} oscillation at {self.frequency_hz:.3f} Hz"
        note += f", a harmonic of {self.harmonic_of:.3f} Hz," if self.harmonic_of else ""
        note += f" from {self.window[0]:.4g} s to {self.window[1]:.4g} s.\n"
        if not (ranked := self.sources):
            return Table((), [], note + "All that is monitored takes energy in: look elsewhere.")
        if ranked[0].monitored:
            note += f"It comes from bus {ranked[0].bus}"
        else:
            note += f"Its source is not monitored: the energy comes in through {ranked[0].through}"
        rows = [
            (each.bus, f"{each.score:.2f}", f"{each.std:.2f}", each.through) for each in ranked[:5]
        ]
        return Table(
            ("bus", "score", "std", "through"), rows, f"{note} (confidence {self.confidence:.0%})."
        )

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the largest flows, each named in the direction in which it goes."""
        from harness.drawing import BLUE, ORANGE, axes

        ax, flows = axes(ax), self.flows
        largest = sorted(flows, key=lambda each: -abs(flows[each]))[:12]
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

    @functools.cached_property
    def _flows(self) -> Floats:
        flows = np.array(list(map(METHODS[self.method], self._swings)))
        largest = (self._network[1] @ flows[0]).max()
        return np.asarray(flows / (largest if largest > 0 else np.abs(flows[0]).max() or 1))

    @functools.cached_property
    def _network(self) -> tuple[list[str], Floats]:
        """The buses, and the matrix that takes the terminals' flows to what each bus gives out."""
        ends = dict.fromkeys(bus for each in self._terminals for bus in (each.bus, each.to) if bus)
        place = {bus: k for k, bus in enumerate(ends)}
        incidence = np.zeros((len(place), len(self._terminals)))
        injecting = {each.bus for each in self._terminals if not each.to}
        measured = {(each.bus, each.to) for each in self._terminals}
        for k, each in enumerate(self._terminals):
            # Where a bus's devices are measured, its lines carry the same energy a second time.
            if not each.to or each.bus not in injecting:
                incidence[place[each.bus], k] = 1
            if each.to and each.to not in injecting and (each.to, each.bus) not in measured:
                incidence[place[each.to], k] = -1
        return list(place), incidence
