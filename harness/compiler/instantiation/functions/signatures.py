"""The inputs and outputs of a function, and which arguments fill them (specification, 12.4)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from harness.compiler.instantiation import trees
from harness.compiler.instantiation.elements import lookup
from harness.compiler.instantiation.elements.classes import RECORDS, Class
from harness.compiler.instantiation.elements.components import Component, components_of
from harness.compiler.instantiation.errors import RuleError, refusal
from harness.compiler.instantiation.values import (
    INTEGER,
    REAL,
    Record,
    Value,
    as_array,
    shape_of,
    type_of,
)
from harness.compiler.syntax import tree


@dataclass(frozen=True)
class Signature:
    """The components of a function's own instance. For a record, those of its constructor."""

    name: str
    inputs: dict[str, Component]
    outputs: list[Component]
    has_while: bool

    def filled(self, positional: Sequence[Value], named: Mapping[str, Value]) -> dict[str, Value]:
        """Give the argument for each input that has one. Named ones may be bound already."""
        for name in named:
            if name not in self.inputs:
                hint = lookup.suggestion(name, self.inputs)
                raise RuleError(f"{self.name} has no input {name}.{hint}".rstrip("."))
        if len(positional) > len(self.inputs):
            raise RuleError(
                f"{self.name} has {len(self.inputs)} inputs, but gets {len(positional)}"
            )
        arguments = dict(zip(self.inputs, positional, strict=False))
        if twice := arguments.keys() & named.keys():
            raise RuleError(f"the input {min(twice)} of {self.name} is given twice")
        arguments.update(named)
        for name, component in self.inputs.items():
            if name not in arguments and not _has_default(component):
                raise RuleError(f"the input {name} of {self.name} is not given, and has no default")
        return arguments

    def takes(self, positional: Sequence[Value], named: Mapping[str, Value]) -> bool:
        """Tell whether arguments match in number, type and dimensions, as overloading asks."""
        try:
            arguments = self.filled(positional, named)
        except RuleError:
            return False
        return all(_matches(self.inputs[name], value) for name, value in arguments.items())


def _has_default(component: Component) -> bool:
    # A record may get its default field by field.
    return component.is_bound or (component.is_record and component.owner.restriction in RECORDS)


def _matches(component: Component, value: Value) -> bool:
    if len(shape_of(value)) != len(component.dimensions):
        return False
    if 0 in shape_of(value):
        return True
    first = as_array(value).flat[0]
    if component.scalar:
        kind = type_of(first)
        return kind == component.scalar or (kind is INTEGER and component.scalar is REAL)
    if not isinstance(first, Record):
        return False
    # An operator record is the same type as those that are short definitions of it.
    return (
        lookup.content_of(first.of).scopes[0].definition is component.content.scopes[0].definition
    )


def signature_of(function: Class) -> Signature:
    """Give the signature of a function, or that of a record's constructor (12.6)."""
    content = lookup.content_of(function)
    signatures = content.context.signatures
    if function not in signatures:
        components = list(components_of(content))
        if function.restriction in RECORDS:
            inputs, outputs = [each for each in components if _is_modifiable(each)], []
        else:
            for each in components:
                _check(each, function)
            inputs = [each for each in components if each.causality == "input"]
            outputs = [each for each in components if each.causality == "output"]
        bodies = tuple(section.body for section, _ in content.sections())
        has_while = any(isinstance(node, tree.While) for node in trees.nodes(bodies))
        signatures[function] = Signature(
            function.name, {c.name: c for c in inputs}, outputs, has_while
        )
    return signatures[function]


def _is_modifiable(field: Component) -> bool:
    return not field.member.protected and not (field.declared.final and field.is_bound)


def _check(component: Component, function: Class) -> None:
    name, kind = component.name, component.of.restriction
    if component.member.protected and component.causality:
        raise refusal(component.place, f"the {component.causality} {name} may not be protected")
    if not component.member.protected and not component.causality:
        rule = f"{name} is public in the function {function.name}, so it must be an input or output"
        component.owner.context.warn(component.place, rule)
    is_data = component.scalar or kind in (*RECORDS, "class")
    if not is_data and not component.is_function:
        raise refusal(component.place, f"a function may not hold the {kind} {name}")
