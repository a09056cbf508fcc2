"""Faults, trips and steps. The loop ends a step exactly at each one's time."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from harness import names
from harness.arrays import check_number
from harness.errors import InputError
from harness.recording import Change

_LOADS = ("load", "netted")
"""How the names of an imported case's loads begin."""


@dataclass(frozen=True)
class Fault:
    """A three-phase fault at a bus, as an event for `simulate`.

    It sets the model's input ``bus*_fault`` to 1, and back to 0 when the fault is cleared.

    Parameters
    ----------
    bus
        The bus's number, such as ``54``, or its name.
    at
        When the fault begins, in seconds.
    length
        How long it lasts, in seconds.

    Examples
    --------
    >>> recording = simulate(Plant("kundur"), 1, events=[Fault(8, at=0.5, length=0.1)])
    >>> bool(recording["bus8.voltage"].min() < 0.1)
    True
    """

    bus: int | str
    at: float
    length: float

    def __post_init__(self) -> None:
        check_number("A fault's length", self.length, above=0)

    def changes(self, inputs: Collection[str]) -> list[Change]:
        """Give what the fault does to a plant's inputs.

        Parameters
        ----------
        inputs
            The names of the plant's inputs.

        Returns
        -------
        list of Change
            Two changes of the bus's fault input, each with its ``time``, ``input`` and ``size``.
        """
        buses = _owners(inputs, "_fault")
        for bus in (f"bus{self.bus}", str(self.bus)):
            if bus in buses:
                name = f"{bus}_fault"
                return [Change(self.at, name, 1), Change(self.at + self.length, name, -1)]
        known = [bus.removeprefix("bus") for bus in buses]
        raise names.unknown("bus with a *_fault input named", str(self.bus), known)


@dataclass(frozen=True)
class Trip:
    """The opening of the breaker of a branch, a unit or a load, as an event for `simulate`.

    A converter that is left with no path to a source of voltage trips at the same time.

    Parameters
    ----------
    branch
        A name, such as ``"G3"``, ``"load7"`` or ``"line5_6"``. A line or a transformer may also be
        given by its buses, as ``"60-61"``, and its circuit 2 as ``"7-8-2"``.
    at
        When the breaker opens, in seconds. It stays open.

    Examples
    --------
    >>> Trip("7-8-2", at=1).changes(Plant("kundur").inputs)
    [Change(time=1, input='line7_8_2_open', size=1)]
    """

    branch: str
    at: float

    def changes(self, inputs: Collection[str]) -> list[Change]:
        """Give what the trip does to a plant's inputs.

        Parameters
        ----------
        inputs
            The names of the plant's inputs.

        Returns
        -------
        list of Change
            One change of the breaker's input, with its ``time``, ``input`` and ``size``.
        """
        owners, units = _owners(inputs, "_open"), _units(inputs)
        if ends := re.fullmatch(r"(\d+)[-_](\d+)(?:[-_](\w+))?", self.branch):
            # Load 8 of bus 7 is load7_8, and so is named as a branch would be.
            branches = [x for x in owners if x not in units and not x.startswith(_LOADS)]
            return [Change(self.at, f"{self._between(ends, branches)}_open", 1)]
        if self.branch in owners:
            return [Change(self.at, f"{self.branch}_open", 1)]
        if self.branch in units:
            raise InputError(without_breaker([self.branch]))
        raise names.unknown("branch, unit or load", self.branch, owners)

    def _between(self, ends: re.Match[str], branches: list[str]) -> str:
        """Give the one branch between two buses."""
        circuit = f"_{ends[3]}" if ends[3] else r"(_\w+)?"
        pattern = rf"[a-z]+({ends[1]}_{ends[2]}|{ends[2]}_{ends[1]}){circuit}"
        found = [branch for branch in branches if re.fullmatch(pattern, branch)]
        if not found:
            short = [re.sub(r"^[a-z]+(?=\d)", "", branch).replace("_", "-") for branch in branches]
            raise names.unknown("branch", self.branch, short)
        if len(found) > 1:
            raise InputError(
                f"{self.branch} has several circuits. Name one: {names.listed(found)}."
            )
        return found[0]


@dataclass(frozen=True)
class Step:
    """A lasting change of some inputs, as an event for `simulate`.

    For a pulse, give a second step of the opposite size.

    Parameters
    ----------
    inputs
        Names or patterns of the inputs, such as ``"G1_v_ref"`` or ``"G*_p_ref"``.
    at
        When the step comes, in seconds.
    size
        What is added to each of them, in the input's unit.

    Examples
    --------
    >>> step = Step("G1_v_ref", at=0.2, size=0.01)
    >>> simulate(Plant("kundur"), 0.4, dt=0.1, events=[step])["G1_v_ref"]
    array([0.  , 0.  , 0.01, 0.01, 0.01])
    """

    inputs: names.Patterns
    at: float
    size: float

    def __post_init__(self) -> None:
        check_number("A step's size", self.size)

    def changes(self, inputs: Collection[str]) -> list[Change]:
        """Give what the step does to a plant's inputs.

        Parameters
        ----------
        inputs
            The names of the plant's inputs.

        Returns
        -------
        list of Change
            One for each input that matches, with its ``time``, ``input`` and ``size``.
        """
        return [
            Change(self.at, name, self.size) for name in names.select(self.inputs, inputs, "input")
        ]


Event = Fault | Trip | Step


def without_breaker(units: Sequence[str]) -> str:
    """Say that some units cannot be tripped, and how to mend that."""
    first = units[0]
    return (
        f"The model has no breaker input for {names.listed(units)}. Import the case again, or "
        f"build the FMU again, with this release. In a model of your own, declare "
        f"'input Real {first}_open' and give {first} 'open={first}_open'."
    )


def _units(inputs: Collection[str]) -> set[str]:
    """Give the units and loads that have a set-point or noise."""
    suffixes = ("_v_ref", "_p_ref", "_q_ref", "_i_ref", "_noise")
    return {owner for suffix in suffixes for owner in _owners(inputs, suffix)}


def _owners(inputs: Collection[str], suffix: str) -> list[str]:
    return [name.removesuffix(suffix) for name in inputs if name.endswith(suffix)]
