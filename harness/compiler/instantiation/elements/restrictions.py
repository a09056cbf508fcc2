"""What each kind of class may hold and extend (specification, 4.7 and 7.1.3).

Most of these rules do not bear on a model's meaning, so breaking them gives a warning.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from harness.compiler.instantiation.elements.classes import (
    CONNECTORS,
    FUNCTIONS,
    RECORDS,
    Class,
    Instance,
)
from harness.compiler.instantiation.elements.predefined import ATTRIBUTES, RESERVED, TYPES
from harness.compiler.instantiation.errors import refusal
from harness.compiler.instantiation.values import ENUMERATION
from harness.compiler.syntax import tree

if TYPE_CHECKING:
    from harness.compiler.instantiation.context import Context

_BASES = {
    "package": ("package",),
    "operator": ("operator",),
    "function": ("function",),
    "operator function": FUNCTIONS,
    "type": ("type",),
    "record": ("record",),
    "operator record": ("operator record",),
    "expandable connector": ("expandable connector",),
    "connector": ("connector", "type", *RECORDS),
    "block": ("block", "record"),
    "model": ("model", "block", "record"),
}
"""Besides, anything may extend a ``class``, and a ``class`` anything but a function."""

_DATA_OR_MODEL = {"model", "block", "connector", "class", *RECORDS}


def check_base(derived: Class, base: Class, place: tree.Place) -> None:
    """Check that one kind of class may extend another."""
    kind, other = derived.restriction, base.restriction
    context = derived.enclosing.instance.context
    rule = f"the {kind} {derived.name} may not extend the {other} {base.name}"
    body = base.definition.body
    is_icon = isinstance(body, tree.Composition) and not (body.elements or body.sections)
    if kind == "class":
        if other in FUNCTIONS:
            raise refusal(place, rule)
    elif other != "class" and other not in _BASES[kind]:
        if not {kind, other} <= _DATA_OR_MODEL and (base.definition in TYPES or not is_icon):
            raise refusal(place, rule)
        context.warn(place, rule)
    if isinstance(derived.definition.body, tree.Composition) and isinstance(body, tree.Composition):
        if other == "operator record":
            context.warn(place, f"only a short class definition may extend the {other} {base.name}")
        if any(_is_class(each, "operator record") for each in body.elements):
            context.warn(place, f"{base.name} holds an operator record, and may not be extended")


def _is_class(element: object, *kinds: str) -> bool:
    return isinstance(element, tree.Class) and element.restriction in kinds


def check_definition(definition: tree.Class, context: Context) -> None:
    """Check the text of one class."""
    body, name = definition.body, definition.name
    if name in RESERVED and definition not in TYPES:
        raise refusal(definition.place, f"the name {name} is reserved")
    if isinstance(body, tree.Enumeration):
        literals = body.literals or ()
        if len(set(literals)) < len(literals):
            context.warn(definition.place, f"the enumeration {name} has a literal twice")
        for literal in sorted(set(literals) & set(ATTRIBUTES[ENUMERATION])):
            context.warn(definition.place, f"{literal} is an attribute, and may not be a literal")
    if isinstance(body, tree.Composition):
        for element in body.elements:
            if isinstance(element, tree.Component):
                _check_component(definition, element, context)
            if definition.restriction == "operator" and not _is_class(element, *FUNCTIONS):
                context.warn(element.place, f"the operator {name} may hold only functions")


def _check_component(owner: tree.Class, element: tree.Component, context: Context) -> None:
    kind, prefixes = owner.restriction, element.prefixes
    if element.name in RESERVED:
        context.warn(element.place, f"the name {element.name} is reserved")
    if kind == "package" and element.variability != "constant":
        context.warn(
            element.place, f"a package may hold only constants, and {element.name} is none"
        )
    forbidden = []
    if kind in (*RECORDS, *CONNECTORS, *FUNCTIONS):
        forbidden += ["inner"] * prefixes.inner + ["outer"] * prefixes.outer
    if kind in (*RECORDS, *CONNECTORS):
        forbidden += ["protected"] * prefixes.protected
    if kind in RECORDS:
        forbidden += [element.causality, element.connection]
    if kind == "expandable connector" and element.connection == "flow":
        forbidden.append("flow")
    for prefix in filter(None, forbidden):
        rule = f"{element.name} may not be {prefix} in the {kind} {owner.name}"
        if kind in FUNCTIONS or kind == "expandable connector":
            raise refusal(element.place, rule)
        context.warn(element.place, rule)


def check_contents(instance: Instance) -> None:
    """Check a class with all that it inherits."""
    assert instance.of is not None
    kind, name, place = instance.restriction, instance.of.name, instance.of.definition.place
    sections = [section for section, _ in instance.sections()]
    if kind in FUNCTIONS:
        for section in sections:
            if section.is_initial or not section.is_algorithm:
                rule = f"the function {name} may have no equations and no initial algorithm"
                raise refusal(section.place, rule)
        if len(sections) > 1:
            raise refusal(sections[1].place, f"the function {name} has more than one algorithm")
    elif kind not in ("model", "block", "class") and sections:
        raise refusal(sections[0].place, f"the {kind} {name} may have no equations or algorithms")

    has_components = any(each.is_component for each in instance.members.values())
    if instance.scalar and has_components:
        raise refusal(place, f"{name} extends {instance.scalar}, so it may have no components")
    body = instance.of.definition.body
    if (instance.dimensions or instance.causality) and isinstance(body, tree.Composition):
        others = [each for each in body.elements if not isinstance(each, tree.Class)]
        if len(others) > 1:
            rule = f"{name} extends a class with a size or a prefix, and may have nothing else"
            if instance.dimensions:
                raise refusal(place, rule)
            instance.context.warn(place, rule)
