"""What an FMU says of itself, the same for both versions, with arrays as their elements."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, NamedTuple

import fmpy
import numpy as np

from harness.errors import InputError
from harness.garbage import without_collection

Kind = Literal["cosimulation", "exchange"]

MAX_VARIABLES = 2_000_000
OWN_TOOL = "grid-harness"


class Variable(NamedTuple):
    """One number."""

    name: str
    reference: int
    type: str
    """As the FMI functions name it: ``Real``, ``Int32`` and so on."""
    causality: str
    settable: bool
    """Before the start."""
    unit: str
    element: int = 0
    size: int = 1
    """Of the array that it is an element of."""

    @property
    def is_real(self) -> bool:
        """Whether it is continuous in value."""
        return self.type in ("Real", "Float64", "Float32")


@dataclass(frozen=True)
class Description:
    """The parts of ``modelDescription.xml`` that running needs."""

    version: int
    token: str
    tool: str
    identifiers: Mapping[Kind, str]
    differentiable: tuple[Kind, ...]
    """The kinds that give directional derivatives."""
    once_per_process: bool
    event_indicators: int
    variables: Mapping[str, Variable]
    states: Mapping[str, str]
    """The name of each state, and that of its derivative."""
    constants: frozenset[str]
    has_own_events: bool = False
    """It is from the built-in compiler, and its model has events."""

    def binary(self, kind: Kind) -> str:
        """Give the place of this platform's library in the FMU."""
        platform = fmpy.platform if self.version == 2 else fmpy.platform_tuple
        return f"binaries/{platform}/{self.identifiers[kind]}{fmpy.sharedLibraryExtension}"


@without_collection()
def read_description(folder: Path) -> tuple[Description, Any]:
    """Give the description, and fmpy's form of it."""
    try:
        model = fmpy.read_model_description(folder, validate=False)
        return _describe(model), model
    except InputError:
        raise
    except Exception as error:  # fmpy raises whatever its parser meets
        raise InputError(f"its modelDescription.xml cannot be read: {error}.") from error


def _describe(model: Any) -> Description:
    if model.fmiVersion[0] not in "23":
        raise InputError(f"it is of FMI {model.fmiVersion}; 2.0 and 3.0 are supported.")
    offered: dict[Kind, Any] = {"cosimulation": model.coSimulation, "exchange": model.modelExchange}
    offered = {kind: interface for kind, interface in offered.items() if interface}
    if not offered:
        raise InputError("it offers neither co-simulation nor model exchange.")
    for interface in offered.values():
        if not re.fullmatch(r"\w[\w.-]*", interface.modelIdentifier):
            raise InputError(f"its modelIdentifier {interface.modelIdentifier!r} is no file name.")
    if sum(math.prod(each.shape or ()) for each in model.modelVariables) > MAX_VARIABLES:
        raise InputError(f"it has more than the limit of {MAX_VARIABLES} variables.")
    version = int(model.fmiVersion[0])
    derivatives = [unknown.variable for unknown in model.derivatives]
    indicators = sum(math.prod(each.variable.shape or ()) for each in model.eventIndicators)
    return Description(
        version,
        model.guid,
        model.generationTool or "",
        {kind: interface.modelIdentifier for kind, interface in offered.items()},
        tuple(
            kind for kind, interface in offered.items() if interface.providesDirectionalDerivative
        ),
        any(interface.canBeInstantiatedOnlyOncePerProcess for interface in offered.values()),
        indicators or model.numberOfEventIndicators or 0,
        {v.name: v for each in model.modelVariables for v in _scalars(each, version)},
        {
            state: rate
            for each in derivatives
            for state, rate in zip(_names(each.derivative), _names(each), strict=True)
        },
        frozenset(each.name for each in model.modelVariables if each.variability == "constant"),
        model.generationTool == OWN_TOOL
        and any(category.name == "logEvents" for category in model.logCategories),
    )


def _names(variable: Any, name: str | None = None) -> list[str]:
    name = name or variable.name
    if not variable.shape:
        return [name]
    return [f"{name}[{','.join(str(k + 1) for k in at)}]" for at in np.ndindex(*variable.shape)]


def _scalars(variable: Any, version: int) -> Iterator[Variable]:
    kind = variable.type.replace("Enumeration", "Integer" if version == 2 else "Int64")
    if kind in ("String", "Binary", "Clock"):
        return
    settable = variable.causality in ("parameter", "input") or (
        variable.initial == "exact"
        and variable.variability != "constant"
        and variable.causality != "structuralParameter"
    )
    unit = variable.unit or getattr(variable.declaredType, "unit", None) or ""
    for alias in (None, *(each.name for each in variable.aliases)):
        names = _names(variable, alias)
        causality = "local" if alias else variable.causality
        for element, name in enumerate(names):
            yield Variable(
                name, variable.valueReference, kind, causality, settable, unit, element, len(names)
            )
