"""The connectors that the arguments of ``connect`` name (specification, 9.1)."""

from dataclasses import dataclass

import numpy as np

from harness.compiler.instantiation.context import Environment
from harness.compiler.instantiation.elements import variables
from harness.compiler.instantiation.elements.classes import Instance
from harness.compiler.instantiation.elements.components import Component
from harness.compiler.instantiation.errors import RuleError
from harness.compiler.instantiation.expressions import arrays, references
from harness.compiler.instantiation.values import Value, mapped
from harness.compiler.syntax import tree


class SwitchedOffError(Exception):
    """A connector belongs to a conditional component that is not there."""


@dataclass(frozen=True, slots=True, eq=False)
class Port:
    """One connector, or one of the things in it: an instance, or a scalar."""

    component: Component
    content: Value
    is_inside: bool
    """It belongs to a component of the class that connects it, and not to that class itself."""

    @property
    def name(self) -> str:
        """Its full name."""
        if isinstance(self.content, Instance):
            return self.content.label
        variable = getattr(self.content, "variable", None)
        return variable.name if variable else self.component.path


def ports_of(component: Component, is_inside: bool) -> Value:
    """Give a component as a port, or as an array of them."""
    contents = variables.value_of(component) if component.scalar else component.instances()
    return mapped(lambda each: Port(component, each, is_inside), contents)


def components_named(
    reference: tree.Expression, env: Environment, parts: int | None = None
) -> Value:
    """Give the ports that a reference, or its first few parts, name."""
    found = (
        references.first_component(reference, env)
        if isinstance(reference, tree.Reference)
        else None
    )
    if not isinstance(reference, tree.Reference) or found is None or found[1] > 0:
        env.evaluate(reference)  # which says so if the name is unknown
        raise RuleError("a connector is needed here")
    first = found[0]
    is_inside = not first.is_connector or first.owner is not env.scope.instance
    return _follow(first, reference, 0, parts or len(reference.name.parts), is_inside, env)


def _follow(
    component: Component,
    reference: tree.Reference,
    k: int,
    parts: int,
    is_inside: bool,
    env: Environment,
) -> Value:
    if not component.exists:
        raise SwitchedOffError
    if not component.owner.has_variables:
        raise RuleError(f"{reference.name} is no connector of the model")
    contents = variables.value_of(component) if component.scalar else component.instances()
    subscripts = references.subscripts_for(contents, reference.subscripts[k], env, component)
    parameters = env.context.parameters
    known = [parameters.evaluated(each, "the subscript of a connector") for each in subscripts]
    contents = arrays.subscripted(contents, known)
    if k + 1 == parts:
        return mapped(lambda each: Port(component, each, is_inside), contents)
    if component.scalar:
        raise RuleError(f"{component.name} is {component.scalar}, and has no elements")

    def further(instance: Instance) -> Value:
        child = references.child_of(instance, reference.name.parts[k + 1], reference.place)
        if k > 0 and child.is_connector and not in_connector(component):
            rule = f"{reference.name} is no connector of this class or of one of its components"
            env.context.warn(reference.place, rule)
        return _follow(child, reference, k + 1, parts, is_inside, env)

    return mapped(further, contents)


def in_connector(component: Component | None) -> bool:
    """Tell whether a component is a connector, or a part of one."""
    while component:
        if component.is_connector:
            return True
        component = component.owner.component
    return False


def each_port(ports: Value) -> list[Port]:
    """List an array of ports, or one."""
    return list(ports.flat) if isinstance(ports, np.ndarray) else [ports]
