"""Faults, trips and steps. The loop ends a step exactly at each one's time."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from harness import names
from harness.arrays import check_number
from harness.errors import InputError
from harness.recording import Change


@dataclass(frozen=True)
class Fault:
    """A three-phase fault at a bus, such as ``54``, from the time `at` for `length` seconds."""

    bus: int | str
    at: float
    length: float

    def __post_init__(self) -> None:
        check_number("A fault's length", self.length, above=0)

    def changes(self, inputs: Collection[str]) -> list[Change]:
        """Give what it does to the inputs."""
        buses = _owners(inputs, "_fault")
        for bus in (f"bus{self.bus}", str(self.bus)):
            if bus in buses:
                name = f"{bus}_fault"
                return [Change(self.at, name, 1), Change(self.at + self.length, name, -1)]
        known = [bus.removeprefix("bus") for bus in buses]
        raise names.unknown("bus with a *_fault input named", str(self.bus), known)


@dataclass(frozen=True)
class Trip:
    """Opens a line or a transformer: ``"60-61"``, circuit 2 as ``"7-8-2"``, or a name."""

    branch: str
    at: float

    def changes(self, inputs: Collection[str]) -> list[Change]:
        """Give what it does to the inputs."""
        branches = _owners(inputs, "_open")
        found = [self.branch] if self.branch in branches else []
        if ends := re.fullmatch(r"(\d+)[-_](\d+)(?:[-_](\w+))?", self.branch):
            circuit = f"_{ends[3]}" if ends[3] else r"(_\w+)?"
            pattern = rf"[a-z]+({ends[1]}_{ends[2]}|{ends[2]}_{ends[1]}){circuit}"
            found = [branch for branch in branches if re.fullmatch(pattern, branch)]
        if not found:
            short = [re.sub(r"^[a-z]+(?=\d)", "", branch).replace("_", "-") for branch in branches]
            raise names.unknown("branch", self.branch, short if ends else branches)
        if len(found) > 1:
            raise InputError(
                f"{self.branch} has several circuits. Name one: {names.listed(found)}."
            )
        return [Change(self.at, f"{found[0]}_open", 1)]


@dataclass(frozen=True)
class Step:
    """Adds `size` to the inputs that match, from the time `at` on."""

    inputs: names.Patterns
    at: float
    size: float

    def __post_init__(self) -> None:
        check_number("A step's size", self.size)

    def changes(self, inputs: Collection[str]) -> list[Change]:
        """Give what it does to the inputs."""
        return [
            Change(self.at, name, self.size) for name in names.select(self.inputs, inputs, "input")
        ]


Event = Fault | Trip | Step


def _owners(inputs: Collection[str], suffix: str) -> list[str]:
    return [name.removesuffix(suffix) for name in inputs if name.endswith(suffix)]
