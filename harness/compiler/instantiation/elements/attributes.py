"""The attributes of variables, such as ``start`` and ``unit`` (specification, 4.9)."""

from collections.abc import Iterable

from harness.compiler import scalar
from harness.compiler.flat import Check, Equation, Variable
from harness.compiler.instantiation.elements import lookup
from harness.compiler.instantiation.elements.components import Component
from harness.compiler.instantiation.elements.modifiers import attribute_of
from harness.compiler.instantiation.elements.predefined import ATTRIBUTES, STATE_SELECT
from harness.compiler.instantiation.elements.variables import attribute, attribute_value
from harness.compiler.instantiation.errors import refusal
from harness.compiler.instantiation.expressions import operators
from harness.compiler.instantiation.values import (
    BOOLEAN,
    ENUMERATION,
    REAL,
    STRING,
    Symbolic,
    Type,
    Value,
    Variability,
    default_of,
    expression_of,
    scalars,
    variability_of,
)
from harness.errors import ModelError


def written_attributes(component: Component) -> set[str]:
    """Give the names of the attributes that a component of a simple type has values for."""
    assert component.scalar is not None
    allowed, names = ATTRIBUTES[component.scalar.kind], set()
    for modifier in component.modifiers:
        for name, written in modifier.written.elements.items():
            if name not in allowed:
                cause = f"{component.scalar} has no attribute {name}"
                raise ModelError(f"{written.place}: {cause}.{lookup.suggestion(name, allowed)}")
            if written.elements or written.redeclaration:
                raise refusal(written.place, f"the attribute {name} can only be given a value")
            names.add(name)
    return names


def set_attributes(component: Component, variables: list[Variable], values: list[Value]) -> None:
    """Give the scalars of a component what its modifiers say of them."""
    kind, written = component.scalar, written_attributes(component)
    parameters = component.owner.context.parameters
    assert kind is not None

    def given(name: str, kind: Type) -> Iterable[tuple[Variable, Value]]:
        value = attribute(component, name, kind) if name in written else None
        return () if value is None else zip(variables, scalars(value), strict=True)

    descriptions = (each.written.description for each in component.modifiers)
    description = next(filter(None, descriptions), component.declaration.description)
    for variable in variables:
        variable.description = description or None
        if variable.role != "constant" and (kind is STRING or kind.kind == ENUMERATION):
            variable.start = expression_of(default_of(kind))
    for variable, unit in given("unit", STRING):
        variable.unit = parameters.evaluated(unit, "a unit") or None
    for variable, fixed in given("fixed", BOOLEAN):
        variable.fixed = parameters.evaluated(fixed, "fixed")
    for variable, choice in given("stateSelect", STATE_SELECT):
        # The literal `default` is the third.
        variable.state_select = parameters.evaluated(choice, "stateSelect").ordinal - 3
    for variable, nominal in given("nominal", REAL):
        variable.nominal = abs(parameters.guess(nominal) or 1.0)
    if "start" in written and component.variability is not Variability.CONSTANT:
        _set_starts(component, variables)
    if component.variability <= Variability.PARAMETER:
        for name, sign in (("min", ">="), ("max", "<=")):
            for (variable, bound), value in zip(given(name, kind), values, strict=False):
                _check_bound(
                    component, variable, operators.relation(sign, value, bound), name, bound
                )


def _set_starts(component: Component, variables: list[Variable]) -> None:
    modifier = attribute_of(component.modifiers, "start")
    if modifier is None:
        return
    starts = attribute_value(component, "start", modifier, component.scalar)
    if variability_of(starts) > Variability.PARAMETER:
        place, context = modifier.written.place, component.owner.context
        context.warn(place, f"the start value of {component.name} must be a parameter expression")
        for variable, start in zip(variables, scalars(starts), strict=True):
            residual = scalar.subtract(variable.value, expression_of(start))
            context.varying_starts[variable] = Equation(residual, place.__str__)
        return
    is_of_type = not modifier.scope.instance.has_variables
    for variable, start in zip(variables, scalars(starts), strict=True):
        variable.start, variable.has_start = expression_of(start), True
        variable.start_depth = (
            component.owner.depth + 1 if is_of_type else modifier.scope.instance.depth
        )


def _check_bound(
    component: Component, variable: Variable, holds: Value, name: str, bound: Value
) -> None:
    if holds is True or variable.role == "free":
        return
    limit = "" if isinstance(bound, Symbolic) or component.scalar is not REAL else f" of {bound:g}"
    message = f"{variable.name} is beyond its {name}{limit}"
    component.owner.context.checks.append(Check(expression_of(holds), message, initial=True))
