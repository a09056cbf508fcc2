"""A model as scalar variables and equations."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Literal

import casadi as ca

Role = Literal["constant", "parameter", "computed", "free", "input", "unknown"]
"""A parameter can be set; a computed one follows from those; a free one is found at the start."""


@dataclass(eq=False)
class Variable:
    """One scalar."""

    name: str
    role: Role
    value: ca.SX
    """Its symbol or, for a constant or a computed parameter, its expression."""
    type: str = "real"
    start: ca.SX = field(default_factory=lambda: ca.SX(0))
    has_start: bool = False
    fixed: bool = False
    nominal: float = 1.0
    unit: str | None = None
    description: str | None = None
    is_output: bool = False
    derivative: "Variable | None" = None
    """Set on states."""


@dataclass(eq=False)
class Equation:
    """``residual = 0``."""

    residual: ca.SX
    place: Callable[[], str]


@dataclass(frozen=True)
class Check:
    """An assertion."""

    holds: ca.SX
    message: str
    initial: bool = False
    warns: bool = False
    """It does not stop the start. Such assertions are checked at the start only."""


@dataclass(frozen=True)
class FlatModel:
    """What is left of a Modelica class when its hierarchy, arrays and functions are gone."""

    name: str
    time: ca.SX
    variables: list[Variable]
    equations: list[Equation]
    initial_equations: list[Equation]
    checks: list[Check]
    switches: list[ca.SX]
    """Times at which a comparison with `time` changes."""

    def having(self, *roles: Role) -> list[Variable]:
        """Give the variables of some roles."""
        return [variable for variable in self.variables if variable.role in roles]


def column(expressions: Iterable[ca.SX]) -> ca.SX:
    """Join scalars to a dense vector, which may be empty."""
    return ca.densify(ca.vertcat(ca.SX(0, 1), *expressions))


def symbols_in(expression: ca.SX) -> set[int]:
    """Give the identities of the symbols on which an expression depends."""
    return {symbol.element_hash() for symbol in ca.symvar(expression)}
