"""Expandable connectors get the elements that are connected to them (specification, 9.1.3)."""

from collections.abc import Sequence
from dataclasses import replace

from harness.compiler.instantiation.connections.ports import (
    Port,
    SwitchedOffError,
    components_named,
    each_port,
)
from harness.compiler.instantiation.context import Environment
from harness.compiler.instantiation.elements.classes import Instance, Member
from harness.compiler.instantiation.elements.components import Component, component_of
from harness.compiler.instantiation.errors import RuleError, refusal, unsupported
from harness.compiler.instantiation.values import Shape, Value, Variability, scalars, shape_of
from harness.compiler.syntax import tree

KIND = "expandable connector"

Statement = tuple[tree.Connect, Environment]
Slot = tuple[Instance, str]
"""An expandable connector, and the name of an element that it has or is to get."""


def elaborate(connectors: Sequence[Instance], statements: Sequence[Statement]) -> None:
    """Give expandable connectors their elements, so that they connect like any others."""
    for connector in connectors:
        for member in connector.members.values():
            if member.is_component:
                component = component_of(member)
                if component.variability > Variability.PARAMETER:
                    component.exists = component.of.restriction == KIND
    wanted: dict[Slot, tuple[Component, Shape]] = {}
    links: list[tuple[Instance, Instance]] = []
    for clause, env in statements:
        try:
            _note(clause, env, wanted, links)
        except SwitchedOffError:
            continue
        except RuleError as error:
            raise error.at(clause.place) from None
    for (connector, name), (like, shape) in wanted.items():
        _make_present(connector, name, like, shape)
    while any([_share(a, b, links) | _share(b, a, links) for a, b in list(links)]):  # noqa: C419
        pass


def _note(
    clause: tree.Connect,
    env: Environment,
    wanted: dict[Slot, tuple[Component, Shape]],
    links: list[tuple[Instance, Instance]],
) -> None:
    """Note what one connection asks of expandable connectors."""
    left, right = _slots(clause.left, env), _slots(clause.right, env)
    if left and right:
        declared = [bus.members[name] for bus, name in left[0] + right[0] if name in bus.members]
        if not declared:
            raise RuleError("of two elements of expandable connectors, one must be declared")
        like = component_of(declared[0])
        wanted |= dict.fromkeys(left[0] + right[0], (like, like.shape))
        return
    if not left and not right:
        ends = (each_port(components_named(each, env)) for each in (clause.left, clause.right))
        pairs = zip(*ends, strict=False)
        links += [(a.content, b.content) for a, b in pairs if _expands(a) and _expands(b)]
        return
    reference, other = (clause.left, clause.right) if left else (clause.right, clause.left)
    slots, rank = left or right or ([], 0)
    ports = components_named(other, env)
    for port in each_port(ports)[:1]:
        for slot in slots:
            shape = _extent(reference.subscripts[-1], shape_of(ports)[rank:], env)
            if slot in wanted and len(wanted[slot][1]) == len(shape):
                shape = tuple(map(max, wanted[slot][1], shape))
            wanted[slot] = port.component, shape
            if _expands(port) and not shape_of(ports) and not shape:
                _make_present(*slot, port.component, ())
                links.append((component_of(slot[0].members[slot[1]]).instances(), port.content))


def _expands(port: Port) -> bool:
    return port.component.of.restriction == KIND


def _slots(reference: tree.Reference, env: Environment) -> tuple[list[Slot], int] | None:
    """Give the elements of expandable connectors that a reference passes through, if any.

    The number of dimensions of the array of those connectors comes with them.
    """
    parts = reference.name.parts
    for k in range(1, len(parts)):
        named = components_named(reference, env, parts=k)
        ports = each_port(named)
        if not any(map(_expands, ports)):
            continue
        member = ports[0].content.members.get(parts[k])
        if member and member.is_component and component_of(member).of.restriction == KIND:
            continue
        if member is None and k + 1 < len(parts):
            raise unsupported("adding an element inside another to an expandable connector")
        return [(each.content, parts[k]) for each in ports], len(shape_of(named))
    return None


def _extent(subscripts: Sequence[tree.Subscript], other: Shape, env: Environment) -> Shape:
    """Give the least size of an element that is connected with some subscripts."""
    sizes, rest = [], list(other)
    for subscript in subscripts:
        if isinstance(subscript, tree.Colon):
            sizes.append(rest.pop(0) if rest else 0)
            continue
        value: Value = env.context.parameters.evaluated(env.evaluate(subscript), "a subscript")
        rest = rest[len(shape_of(value)) :]
        sizes.append(max(scalars(value), default=0))
    return (*sizes, *rest)


def _make_present(connector: Instance, name: str, like: Component, shape: Shape) -> None:
    if member := connector.members.get(name):
        if not member.is_component:
            raise refusal(like.place, f"{name} is a class of {connector.label}")
        declared = component_of(member)
        declared.exists = True
        if not declared.is_flexible:
            return
        like = declared
    own = shape[: len(shape) - len(like.content.dimensions)]
    declaration = replace(
        like.declaration,
        name=name,
        prefixes=tree.Prefixes(),
        dimensions=tuple(tree.Literal(like.place, size) for size in own),
        modification=None,
        condition=None,
        constraint=None,
    )
    scope = replace(
        like.declared.scope, instance=connector, names=set(), enclosing=like.declared.scope
    )
    connector.members[name] = member = Member(name, declaration, scope, (), protected=False)
    component_of(member).causality = ""


def _share(source: Instance, target: Instance, links: list[tuple[Instance, Instance]]) -> bool:
    """Give one connector the elements that another has. Tell whether it lacked any."""
    grew = False
    for name, member in list(source.members.items()):
        if not member.is_component or not (component := component_of(member)).exists:
            continue
        if component.variability <= Variability.PARAMETER:
            continue  # it may give a size, and belongs to this connector alone
        if name not in target.members or not component_of(target.members[name]).exists:
            _make_present(target, name, component, component.shape)
            grew = True
        other = component_of(target.members[name])
        if component.of.restriction == other.of.restriction == KIND:
            for pair in zip(component.each_instance(), other.each_instance(), strict=False):
                if pair not in links and pair[::-1] not in links:
                    links.append(pair)
                    grew = True
    return grew
