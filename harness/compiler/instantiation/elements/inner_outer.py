"""From an ``outer`` component to the ``inner`` one that it stands for (specification, 5.4)."""

from dataclasses import replace

from harness.compiler.instantiation.elements import lookup, subtypes
from harness.compiler.instantiation.elements.classes import Member, Scope
from harness.compiler.instantiation.elements.components import Component, component_of
from harness.compiler.instantiation.errors import refusal
from harness.compiler.syntax import tree


def referred_to(member: Member) -> Component:
    """Give the component that a member's name means."""
    component = component_of(member)
    if not component.declaration.prefixes.outer:
        return component
    if component.inner is None:
        component.inner = _inner_of(component)
    return component.inner


def _inner_of(outer: Component) -> Component:
    context, name = outer.owner.context, outer.name
    if outer.owner is context.root:
        context.warn(outer.place, f"{name} is outer at the top of the model, so it counts as inner")
        outer.declaration = replace(outer.declaration, prefixes=tree.Prefixes(inner=True))
        return outer
    member = lookup.find_inner(outer.member) or _added_inner(outer)
    if not member.is_component:
        raise refusal(outer.place, f"the outer component {name} finds an inner class")
    inner = component_of(member)
    if not inner.exists:
        raise refusal(outer.place, f"the inner {name} is switched off by its condition")
    if misfit := subtypes.misfit(inner.content, outer.content):
        raise refusal(outer.place, f"the inner {name} is no subtype of the outer one: {misfit}")
    if len(inner.dimensions) != len(outer.dimensions):
        raise refusal(outer.place, f"the inner {name} and the outer one differ in their dimensions")
    if not outer.is_flexible and inner.shape != outer.shape:
        context.warn(outer.place, f"the inner {name} and the outer one differ in size")
    if outer.declared.modifiers and not outer.declaration.prefixes.inner:
        place = outer.declared.modifiers[0].written.place
        context.warn(place, f"{name} is outer, so it may not be modified, and this has no effect")
    return inner


def _added_inner(outer: Component) -> Member:
    """Declare a missing inner component at the top of the model."""
    context, name = outer.owner.context, outer.name
    missing = f"{outer.owner.label} needs an inner {name}, and the model has none"
    if name in context.root.members or outer.content.partial or outer.dimensions:
        raise refusal(outer.place, missing)
    context.warn(outer.place, f"the model has no inner {name}, so one with its defaults is added")
    declaration = tree.Component(
        outer.place,
        name,
        outer.declaration.type,
        tree.Prefixes(inner=True),
        variability=outer.declaration.variability,
    )
    scope = Scope(context.root, outer.declared.scope.definition, outer.declared.scope)
    member = context.root.members[name] = Member(name, declaration, scope, (), protected=False)
    return member
