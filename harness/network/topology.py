"""How the buses, branches and devices of a grid are joined."""

import itertools
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, runtime_checkable

import numpy as np
from numpy.typing import NDArray

from harness import names
from harness.arguments import check_kind, wrong_kind
from harness.modal import Modes
from harness.tables import Table, Tabular

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Position = tuple[float, float]

MAX_LABELLED = 300
"""The most buses whose names can be read in a diagram."""


@runtime_checkable
class EnergyFlows(Protocol):
    """What a diagram needs of a `locate.Oscillation`."""

    @property
    def frequency_hz(self) -> float:
        """Its frequency."""

    @property
    def flows(self) -> Mapping[Any, float]:
        """The energy through each terminal, which has a ``name``, a ``bus`` and a ``to``."""


class Bus(NamedTuple):
    """A node of a `Network`.

    Attributes
    ----------
    name
        Buses that are joined with no impedance are one, such as ``bus1+bus2``. A node without a
        bus component has the name of a pin on it, such as ``line1.to``.
    pin
        The connector whose variables ``vr`` and ``vi`` are its voltage.
    position
        In the model's diagram, if it has one.
    """

    name: str
    pin: str
    position: Position | None = None


class Branch(NamedTuple):
    """A series element of a `Network`.

    Attributes
    ----------
    name, from_bus, to_bus
        Its name, and those of the buses at its ends.
    breaker
        The input that opens it, or None.
    kind
        ``line``, ``transformer``, or ``other`` for an unknown class with two pins.
    pins
        Its connectors, at the from end and at the to end.
    """

    name: str
    from_bus: str
    to_bus: str
    breaker: str | None = None
    kind: str = "line"
    pins: tuple[str, ...] = ()


class Device(NamedTuple):
    """Whatever in a `Network` is neither a bus nor a branch.

    Attributes
    ----------
    name, buses
        Its name, and that of the bus at each of its pins.
    breaker
        The input that opens it, or None.
    kind
        ``generator``, ``converter``, ``load``, ``shunt``, ``link`` (HVDC), ``meter``, ``fault``,
        ``transformer`` (of three windings) or ``other``.
    pins
        Its connectors.
    """

    name: str
    buses: tuple[str, ...]
    breaker: str | None = None
    kind: str = "other"
    pins: tuple[str, ...] = ()


@dataclass(frozen=True, repr=False)
class Network(Tabular):
    """The buses, branches and devices of a plant, as ``plant.network`` gives them.

    Attributes
    ----------
    buses, branches, devices
        Each in the order of the model.

    Examples
    --------
    >>> import harness
    >>> network = harness.Plant("kundur").network
    >>> network.branches[0][:4]
    ('line5_6', 'bus5', 'bus6', 'line5_6_open')
    """

    buses: tuple[Bus, ...]
    branches: tuple[Branch, ...]
    devices: tuple[Device, ...]

    def islands(self, opened: names.Patterns = ()) -> list[list[str]]:
        """Give the groups of buses that stay in synchronism when some branches are open.

        An HVDC link joins no buses. Every branch that is not named counts as closed.

        Parameters
        ----------
        opened
            Names or patterns of branches.

        Returns
        -------
        list of list of str
            The buses of each island, the largest island first.

        Examples
        --------
        >>> import harness
        >>> harness.Plant("kundur").network.islands("line5_6")[1]
        ['bus1', 'bus5']
        """
        gone = set(names.select(opened, {each.name: each for each in self.branches}, "branch"))
        joined: list[Sequence[str]] = [
            (each.from_bus, each.to_bus) for each in self.branches if each.name not in gone
        ]
        joined += [each.buses for each in self.devices if each.kind != "link"]
        islands: dict[int, list[str]] = {}
        for bus, label in zip(self.buses, self._labels(joined).tolist(), strict=True):
            islands.setdefault(label, []).append(bus.name)
        return sorted(islands.values(), key=len, reverse=True)

    def table(self) -> Table:
        """Give a row for each branch and device, with its buses and its breaker."""
        rows = [(b.name, b.kind, f"{b.from_bus}, {b.to_bus}", b.breaker) for b in self.branches]
        rows += [(d.name, d.kind, ", ".join(d.buses), d.breaker) for d in self.devices]
        return Table(
            ("name", "kind", "buses", "breaker"),
            [(*row, breaker or "") for *row, breaker in rows],
            f"{len(self.buses)} buses, {len(self.branches)} branches, {len(self.devices)} devices",
        )

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the one-line diagram.

        Buses stand where the model's diagram has them. Without one, they are laid out.

        Parameters
        ----------
        ax
            By default those of a new figure, of the size that the network needs.

        Returns
        -------
        Axes
            Those that were drawn on.
        """
        from harness.network import figures

        return figures.plain(self, ax)

    def plot_shape(self, modes: Modes, mode: int = 0, ax: "Axes | None" = None) -> "Axes":
        """Draw a mode's shape on the one-line diagram: of speeds, else of angles, else of all.

        A disc's area is the size of a swing. Its hand is the phase against the largest swing.
        Where several units share a symbol, it shows the one that swings most.

        Parameters
        ----------
        modes, mode
            Linearized or estimated modes, and the place of one among them.
        ax
            As for `plot`.

        Returns
        -------
        Axes
            Those that were drawn on.

        Examples
        --------
        >>> plant = Plant("kundur")
        >>> ax = plant.network.plot_shape(plant.modes().electromechanical(), 0)
        """
        from harness.network import figures

        check_kind("modes", modes, Modes)
        return figures.mode_shape(self, modes, mode, ax)

    def plot_energy(self, oscillation: EnergyFlows, ax: "Axes | None" = None) -> "Axes":
        """Draw the flow of an oscillation's energy on the one-line diagram.

        Parameters
        ----------
        oscillation
            One of those that `locate.sources` gives, such as ``locate.sources(recording)[0]``. A
            terminal is found by its name, or else by its buses. One that is not in this network is
            left out.
        ax
            As for `plot`.

        Returns
        -------
        Axes
            Those that were drawn on.
        """
        from harness.network import figures

        if not isinstance(oscillation, EnergyFlows):
            raise wrong_kind("oscillation", oscillation, "Oscillation")
        return figures.energy_flow(self, oscillation, ax)

    def _labels(self, joined: Iterable[Sequence[str]]) -> NDArray[np.int32]:
        number = {bus.name: k for k, bus in enumerate(self.buses)}
        return connected(len(number), ([number[bus] for bus in group] for group in joined))


def connected(size: int, joined: Iterable[Sequence[int]]) -> NDArray[np.int32]:
    """Label `size` nodes, alike where the groups in `joined` make a path between them."""
    from scipy.sparse import coo_array, csgraph

    pairs = [pair for group in joined for pair in itertools.pairwise(group)]
    ends = np.array(pairs, dtype=np.int32).reshape(-1, 2).T
    graph = coo_array((np.ones(len(pairs)), (ends[0], ends[1])), shape=(size, size))
    return np.asarray(csgraph.connected_components(graph, directed=False)[1])
