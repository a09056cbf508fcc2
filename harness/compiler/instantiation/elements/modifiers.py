"""Modifiers, and how they merge (specification, 7.2).

What applies to an element is a tuple of modifiers, the outermost first. They are never merged into
one: a value is that of the first modifier that has one. So each expression keeps the scope in which
it is written.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, NamedTuple

from harness.compiler.instantiation.errors import refusal
from harness.compiler.syntax import tree

if TYPE_CHECKING:
    from harness.compiler.instantiation.elements.classes import Scope


@dataclass(slots=True, eq=False)
class Written:
    """A modification with one entry an element, so that ``a.b=1, a(c=2)`` is ``a(b=1, c=2)``."""

    place: tree.Place
    value: tree.Expression | None = None
    elements: dict[str, Written] = field(default_factory=dict)
    redeclaration: tree.Component | tree.Class | None = None
    is_element: bool = False
    """The redeclaration is an element of a class, and not an argument of a modification."""
    each: bool = False
    final: bool = False
    description: str = ""


class Index(NamedTuple):
    """One element of an array of components."""

    position: tuple[int, ...]
    shape: tuple[int, ...]


@dataclass(slots=True, eq=False)
class Modifier:
    """A modification, with the scope of its names."""

    written: Written
    scope: Scope
    selectors: tuple[Index | str, ...] = ()
    """The elements and the fields that lead from the written value to this element's part of it."""
    may_misfit: bool = False
    """It was written for a class that has been replaced, so its names need not all exist."""

    @property
    def is_field(self) -> bool:
        """Whether it only stands for a field of the value of a whole record."""
        return any(isinstance(selector, str) for selector in self.selectors)


Modifiers = tuple[Modifier, ...]


def normalized(modification: tree.Modification) -> Written:
    """Gather the arguments of a modification by their elements."""
    written = Written(modification.place, modification.value)
    for argument in modification.arguments:
        if isinstance(argument, tree.Redeclaration):
            name = argument.element.name
            inner = Written(argument.place, redeclaration=argument.element)
        else:
            name, *below = argument.name
            inner = normalized(argument.modification or tree.Modification(argument.place))
            inner.final, inner.description = argument.final, argument.description
            for part in reversed(below):
                inner = Written(argument.place, elements={part: inner})
        inner.each = argument.each
        _add(written, name, inner)
    return written


def _add(written: Written, name: str, new: Written) -> None:
    old = written.elements.setdefault(name, new)
    if old is new:
        return
    if (old.value and new.value) or (old.redeclaration and new.redeclaration):
        raise refusal(new.place, f"{name} is modified twice")
    if old.each != new.each:
        # The each of `each a.b=1` must not reach `a.c={1, 2}` beside it.
        for inner in (old if old.each else new).elements.values():
            inner.each = True
        old.each = old.each if old.value else new.each and new.value is not None
    old.value = old.value or new.value
    old.redeclaration = old.redeclaration or new.redeclaration
    old.final |= new.final
    old.description = old.description or new.description
    for part, inner in new.elements.items():
        _add(old, part, inner)


def attribute_of(modifiers: Modifiers, name: str) -> Modifier | None:
    """Give the modifier that counts for an attribute of a variable, such as ``start``."""
    found = None
    for modifier in modifiers:
        inner = modifier.written.elements.get(name)
        if inner and inner.final and found:
            raise refusal(found.written.place, f"{name} is final, and cannot be modified")
        if inner and inner.value and not found:
            found = Modifier(inner, modifier.scope, () if inner.each else modifier.selectors)
    return found


def of_element(modifiers: Modifiers, name: str) -> Modifiers:
    """Give what the modifiers of a class or a component say of one of its elements."""
    found = []
    for modifier in modifiers:
        written = modifier.written
        if written.value is not None:
            whole = Written(written.place, written.value)
            found.append(Modifier(whole, modifier.scope, (*modifier.selectors, name)))
        if inner := written.elements.get(name):
            selectors = () if inner.each else modifier.selectors
            found.append(Modifier(inner, modifier.scope, selectors, modifier.may_misfit))
    return tuple(found)


def of_array_element(modifiers: Modifiers, index: Index) -> Modifiers:
    """Give what the modifiers of an array of components say of one of them (7.2.5)."""
    return tuple(replace(each, selectors=(*each.selectors, index)) for each in modifiers)


def binding_of(modifiers: Modifiers) -> Modifier | None:
    """Give the modifier whose value counts."""
    for modifier in modifiers:
        if modifier.written.value is not None:
            return modifier
    return None
