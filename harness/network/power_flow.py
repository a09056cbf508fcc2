"""The voltages and the powers in a network."""

import cmath
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from harness import names
from harness.network.topology import Network
from harness.tables import Table, Tabular, data_frame

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


_NOTES = {
    "buses": "Voltages are per unit, and phases in radians.",
    "branches": "Powers are per unit, and enter the branch at each end.",
    "devices": "Powers are per unit, and are delivered to the bus.",
}


class BusVoltage(NamedTuple):
    """A bus's voltage: the magnitude per unit, and the phase in radians."""

    name: str
    voltage: float
    phase: float


class BranchFlow(NamedTuple):
    """The power that enters a branch at each end, per unit. The sum of the two is its loss."""

    name: str
    from_bus: str
    to_bus: str
    p_from: float
    q_from: float
    p_to: float
    q_to: float


class Injection(NamedTuple):
    """The power that a device delivers to a bus, per unit. That of a load is negative."""

    name: str
    kind: str
    bus: str
    p: float
    q: float


@dataclass(frozen=True, repr=False)
class PowerFlow(Tabular):
    """The state of a network, as ``plant.power_flow()`` gives it.

    Powers are per unit on the system base. Each is v conj(i) of the model's own pin.

    Attributes
    ----------
    network
        What it is the state of.
    buses
        For each bus: ``name``, ``voltage`` per unit, and ``phase`` in radians.
    branches
        For each branch: ``name``, ``from_bus``, ``to_bus``, and the powers that enter it at the
        two ends, ``p_from``, ``q_from``, ``p_to`` and ``q_to``.
    devices
        For each device: ``name``, ``kind``, ``bus``, and the ``p`` and ``q`` that it delivers.
        One with several pins, such as an HVDC link, has a row for each. Meters have none.

    Examples
    --------
    >>> import harness
    >>> flow = harness.Plant("kundur").power_flow()
    >>> flow.buses[7].name, round(flow.buses[7].voltage, 3)
    ('bus8', 0.949)
    """

    network: Network
    buses: tuple[BusVoltage, ...]
    branches: tuple[BranchFlow, ...]
    devices: tuple[Injection, ...]

    @property
    def losses(self) -> float:
        """The active power that the branches lose, per unit."""
        return sum(each.p_from + each.p_to for each in self.branches)

    @property
    def mismatch(self) -> float:
        """The largest apparent power by which the rows at any one bus fail to balance, per unit."""
        surplus = dict.fromkeys((bus.name for bus in self.buses), 0j)
        for device in self.devices:
            surplus[device.bus] += complex(device.p, device.q)
        for branch in self.branches:
            surplus[branch.from_bus] -= complex(branch.p_from, branch.q_from)
            surplus[branch.to_bus] -= complex(branch.p_to, branch.q_to)
        return max(map(abs, surplus.values()), default=0.0)

    def table(self, of: str = "buses") -> Table:
        """Give one of the three tables, as text.

        Parameters
        ----------
        of
            ``"buses"``, ``"branches"`` or ``"devices"``.

        Returns
        -------
        Table
            A row for each of them, with four decimals.
        """
        header, rows = self._rows(of)
        note = _NOTES[of]
        if of == "devices":
            note += f" Losses: {self.losses:.4f}. Largest mismatch at a bus: {self.mismatch:.1e}."
        cells = [
            [each if isinstance(each, str) else f"{each:z.4f}" for each in row] for row in rows
        ]
        return Table(header, cells, note)

    def to_pandas(self, of: str = "buses") -> "pandas.DataFrame":
        """Give one of the three tables as a data frame, with all digits.

        Parameters
        ----------
        of
            ``"buses"``, ``"branches"`` or ``"devices"``.

        Returns
        -------
        pandas.DataFrame
            A row for each of them, and a column for each field of that attribute.
        """
        return data_frame(self._columns(of))

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the one-line diagram, with voltages as colours and active powers as arrows.

        Parameters
        ----------
        ax
            By default those of a new figure, of the size that the network needs.

        Returns
        -------
        Axes
            Those that were drawn on.

        Examples
        --------
        >>> ax = Plant("kundur").power_flow().plot()
        """
        from harness.network import figures

        return figures.power_flow(self, ax)

    def draw(self, figure: "Figure") -> None:
        """Give a figure the size that the network needs, and `plot` on it.

        Parameters
        ----------
        figure
            An empty figure of Matplotlib.
        """
        from harness.network.one_line import sized_axes

        self.plot(sized_axes(self.network, figure))

    def _rows(self, of: str) -> tuple[Sequence[str], Sequence[Sequence[str | float]]]:
        if of not in _NOTES:
            raise names.unknown("table", of, _NOTES)
        headers = BusVoltage._fields, BranchFlow._fields, Injection._fields
        return dict(zip(_NOTES, headers, strict=True))[of], getattr(self, of)

    def _columns(self, of: str = "buses") -> dict[str, Any]:
        header, rows = self._rows(of)
        return {title: [row[k] for row in rows] for k, title in enumerate(header)}

    def __repr__(self) -> str:
        return "\n\n".join(f"{of.title()}\n{self.table(of)!r}" for of in _NOTES)

    def _repr_html_(self) -> str:
        return "".join(f"<h4>{of.title()}</h4>{self.table(of)._repr_html_()}" for of in _NOTES)


def power_flow(
    network: Network, voltages: Mapping[str, complex], currents: Mapping[str, complex]
) -> PowerFlow:
    """Work out the tables from the voltage at each pin, and the current into each."""

    def entering(pin: str) -> complex:
        return voltages[pin] * currents[pin].conjugate()

    buses = [BusVoltage(bus.name, *cmath.polar(voltages[bus.pin])) for bus in network.buses]
    branches = []
    for branch in network.branches:
        near, far = map(entering, branch.pins)
        ends = branch.name, branch.from_bus, branch.to_bus
        branches.append(BranchFlow(*ends, near.real, near.imag, far.real, far.imag))
    shunted = [
        (device.name, device.kind, bus, pin)
        for device in network.devices
        if device.kind != "meter"
        for bus, pin in zip(device.buses, device.pins, strict=True)
    ]
    # A bus of the library draws a current of its own while it has a fault.
    shunted += [
        (bus.name, "fault", bus.name, bus.pin)
        for bus in network.buses
        if bus.pin == f"{bus.name}.pin" and currents[bus.pin]
    ]
    devices = [
        Injection(name, kind, bus, -entering(pin).real, -entering(pin).imag)
        for name, kind, bus, pin in shunted
    ]
    return PowerFlow(network, tuple(buses), tuple(branches), tuple(devices))
