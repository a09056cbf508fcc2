"""An FMU with all that is chosen about it: its names, its values, and how it is run."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

from harness import names
from harness.arrays import Floats
from harness.errors import InputError
from harness.fmi import Description, Fmu, Instance, Kind, Variable


@dataclass(frozen=True)
class Setup:
    """What a `Plant` is made of."""

    fmu: Fmu
    variables: Mapping[str, Variable]
    """By the names that the user sees."""
    states: Mapping[str, Variable]
    """Each state's name, and its derivative."""
    values: Mapping[Variable, float]
    kind: Kind
    isolated: bool
    checked_steps: set[float] = field(default_factory=set)
    point: tuple[Floats, Mapping[Variable, float]] | None = None
    """States and inputs to stand at in place of the start. Only model exchange can."""

    @property
    def angles(self) -> list[str]:
        """The states that may turn together."""
        return [x for x in self.states if self.variables[x].unit == "rad" or x.endswith(".angle")]

    @property
    def rotors(self) -> list[str]:
        """The angles of the machines. A phase-locked loop has an angle too, but no speed."""
        turning = {name.removesuffix("speed") + "angle" for name in self.states if ".speed" in name}
        return [name for name in self.states if name in turning]

    @contextmanager
    def started(self, kind: Kind | None = None) -> Iterator[Instance]:
        """Lend a started instance, by default of the kind that runs."""
        with self.fmu.started(kind or self.kind, self.values, self.isolated) as instance:
            if self.point:
                instance.evaluate(0, *self.point, [])
            yield instance

    def named(self, chosen: Iterable[str]) -> list[Variable]:
        """Give the variables of some names."""
        return [self.variables[name] for name in chosen]

    def having(self, causality: str) -> tuple[str, ...]:
        """Give the names of the inputs, or of the outputs."""
        return tuple(name for name, each in self.variables.items() if each.causality == causality)


def renamed(
    description: Description, channel_map: Mapping[str, str]
) -> tuple[dict[str, Variable], dict[str, Variable]]:
    """Give the variables and the states under new names. A renamed local is an output."""
    new_name: dict[str, str] = {}
    for pattern, template in channel_map.items():
        if template.count("*") != pattern.count("*"):
            raise InputError(f"The channel map needs as many * in '{template}' as in '{pattern}'.")
        regex = re.escape(pattern).replace(r"\*", "(.*)").replace(r"\?", ".")
        for name in names.select(pattern, description.variables, "variable"):
            parts = iter(found.groups() if (found := re.fullmatch(regex, name)) else ())
            new_name[name] = "".join(
                next(parts) if letter == "*" else letter for letter in template
            )
    variables: dict[str, Variable] = {}
    for name, variable in description.variables.items():
        if name in new_name:
            causality = "output" if variable.causality == "local" else variable.causality
            name, variable = (
                new_name[name],
                variable._replace(name=new_name[name], causality=causality),
            )
        if variables.setdefault(name, variable) is not variable:
            raise InputError(f"The channel map gives two variables the name {name}.")
    states = {
        new_name.get(x, x): description.variables[rate] for x, rate in description.states.items()
    }
    return variables, states
