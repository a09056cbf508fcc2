"""What the declaration of a component of the model may say (specification, 4.4.2 and 9.3.1)."""

import math

from harness.compiler.instantiation.connections import streams
from harness.compiler.instantiation.connections.connection_sets import is_overdetermined
from harness.compiler.instantiation.elements import lookup, subtypes
from harness.compiler.instantiation.elements.classes import CONNECTORS, FUNCTIONS, RECORDS, Instance
from harness.compiler.instantiation.elements.components import Component, components_of
from harness.compiler.instantiation.elements.variables import REQUEST
from harness.compiler.instantiation.errors import refusal
from harness.compiler.instantiation.functions.signatures import signature_of
from harness.compiler.instantiation.values import REAL, Variability
from harness.compiler.syntax import tree


def check_instance(instance: Instance) -> None:
    """Check the replaceable elements of an instance, and what its modifiers reach."""
    context = instance.context
    for member in instance.members.values():
        element = member.source
        is_constrained = isinstance(element, tree.Component | tree.Class) and element.constraint
        if is_constrained or any(each.written.redeclaration for each in member.modifiers):
            subtypes.check_constraints(member)
    for modifier in instance.modifiers if instance.component else ():
        for name, written in modifier.written.elements.items():
            modified = instance.members.get(name)
            if modified and modified.protected and written.place.file != REQUEST:
                assert instance.of is not None
                context.warn(
                    written.place,
                    f"{name} is protected in {instance.of.name}, so it may not be modified",
                )


def check_component(component: Component) -> None:
    """Check a component of the model, once for each class that its declaration stands for."""
    context, declaration = component.owner.context, component.declaration
    name, kind, place = component.name, component.of.restriction, component.place
    if not context.is_first(
        "component", declaration, component.of.definition, component.connection
    ):
        return
    if kind in ("package", "operator", *FUNCTIONS):
        raise refusal(place, f"{name} cannot be a component of the {kind} {component.of.name}")
    if component.content.partial:
        raise refusal(place, f"the class {component.of.name} of {name} is partial")
    if not component.scalar and kind not in (*RECORDS, *CONNECTORS):
        if declaration.connection or declaration.variability == "discrete":
            prefix = declaration.connection or declaration.variability
            raise refusal(place, f"{name} is a {kind}, and cannot be {prefix}")
        for prefix in filter(None, (declaration.variability, declaration.causality)):
            context.warn(place, f"{name} is a {kind}, and may not be {prefix}")
    if component.scalar and component.connection and component.scalar is not REAL:
        raise refusal(place, f"the {component.connection} variable {name} must be Real")
    if component.scalar and component.connection == "stream":
        streams.flow_of(component)
    _check_prefixes(component)
    if component.is_connector:
        _check_connector(component)


def _check_prefixes(component: Component) -> None:
    """Check that a prefix of a structured component meets none of an element."""
    whole, declaration = component.owner.component, component.declaration
    if whole is None:
        return
    if declaration.connection and whole.connection:
        prefix = declaration.connection
        rule = f"{whole.name} is {whole.connection}, so its {component.name} may not be {prefix}"
        if whole.connection == "flow":
            raise refusal(whole.place, rule)
        component.owner.context.warn(whole.place, rule)
    own = declaration.causality or component.content.causality
    if own and whole.causality and whole.is_record:
        rule = f"{whole.name} is {whole.causality}, so its {component.name} may not be {own}"
        raise refusal(whole.place, rule)


def _check_connector(connector: Component) -> None:
    warn, name = connector.owner.context.warn, connector.name
    if connector.declaration.variability in ("parameter", "constant"):
        warn(
            connector.place, f"the connector {name} may not be {connector.declaration.variability}"
        )
    if (
        connector.of.restriction == "expandable connector"
        or connector.owner.restriction in CONNECTORS
    ):
        return
    if connector.connection or connector.causality or 0 in connector.shape:
        return
    potentials, flows = _counts(connector)
    if potentials != flows:
        counts = f"{potentials} potential and {flows} flow variables"
        warn(connector.place, f"the connector {name} is not balanced: it has {counts}")
    if potentials and connector.owner.restriction == "block" and not connector.member.protected:
        warn(
            connector.place,
            f"the variables of {name} must be inputs or outputs, as it is in a block",
        )


def _counts(component: Component) -> tuple[int, int]:
    """Count the scalar potentials and flows in a part of a connector."""
    if component.variability <= Variability.PARAMETER or component.connection == "stream":
        return 0, 0
    if is_overdetermined(component):
        constraint = lookup.class_of(component.content.members["equalityConstraint"])
        return sum(math.prod(each.shape) for each in signature_of(constraint).outputs), 0
    if component.scalar:
        size = math.prod(component.shape)
        return (0, size) if component.connection else (0 if component.causality else size, 0)
    inside = [
        _counts(each) for instance in component.each_instance() for each in components_of(instance)
    ]
    return sum(each[0] for each in inside), sum(each[1] for each in inside)
