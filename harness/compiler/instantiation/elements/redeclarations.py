"""What is left of an element once its redeclarations are carried out (specification, 7.3)."""

from dataclasses import dataclass, replace

from harness.compiler.instantiation.elements.classes import Class, Member, Scope
from harness.compiler.instantiation.elements.modifiers import Modifier, Modifiers
from harness.compiler.instantiation.errors import refusal
from harness.compiler.syntax import tree

Declaration = tree.Component | tree.Class


@dataclass(slots=True)
class Declared:
    """One of the declarations that an element has had."""

    declaration: Declaration
    scope: Scope
    modifiers: Modifiers
    """All that applies to it, its own modification included."""
    final: bool
    replaced: "Declared | None" = None
    dimensions_scope: Scope | None = None
    """Set where it takes the dimensions of the declaration that it replaces."""

    def as_class(self) -> Class:
        """Give the class that it declares."""
        definition = self.declaration
        assert isinstance(definition, tree.Class)
        body = definition.body
        extends = isinstance(body, tree.Composition) and body.class_extends is not None
        replaced = self.replaced.as_class() if extends and self.replaced else None
        return Class(definition, self.scope, self.modifiers, replaced)


def declared(member: Member) -> Declared:
    """Apply a member's modifiers, from the innermost to the outermost.

    A redeclaration drops the modification of the declaration that it replaces. It keeps those of
    the constraining class, which the first declaration is if it names none, and those that were
    made from outside.
    """
    first = member.declaration
    own, kept = _modifications(first, member.scope)
    current = Declared(first, member.scope, own + kept, first.prefixes.final)
    if not first.constraint:
        kept = own
    for modifier in reversed(member.modifiers):
        written = modifier.written
        if modifier.is_field and not _takes_field(current):
            continue
        if current.final and (written.value or written.elements or written.redeclaration):
            raise refusal(written.place, f"{member.name} is final, and cannot be modified")
        if new := written.redeclaration:
            _check(member, current.declaration, modifier)
            kept = tuple(replace(each, may_misfit=True) for each in kept)
            own, constraining = _modifications(new, modifier.scope, modifier)
            kept = constraining + kept
            current = _replacing(current, new, modifier.scope, own + kept)
        if written.value or written.elements or written.description:
            current.modifiers, kept = (modifier, *current.modifiers), (modifier, *kept)
        current.final |= written.final
    return current


def _takes_field(current: Declared) -> bool:
    """Tell whether the value of a whole record reaches this element of it."""
    element = current.declaration
    if not isinstance(element, tree.Component):
        return False
    is_bound = any(each.written.value for each in current.modifiers)
    return not (is_bound and (current.final or element.variability == "constant"))


def _modifications(
    element: Declaration, scope: Scope, within: Modifier | None = None
) -> tuple[Modifiers, Modifiers]:
    """Give the modification of a declaration, and that of its constraining class."""
    if isinstance(element, tree.Component):
        own = element.modification
    else:
        own = element.body.modification if isinstance(element.body, tree.ShortClass) else None
    context = scope.instance.context
    selectors = within.selectors if within and isinstance(element, tree.Component) else ()
    constraining = element.constraint.modification if element.constraint else None
    return (
        (Modifier(context.written(own), scope, selectors),) if own else (),
        (Modifier(context.written(constraining), scope, selectors),) if constraining else (),
    )


def _replacing(old: Declared, new: Declaration, scope: Scope, modifiers: Modifiers) -> Declared:
    """Give a new declaration the prefixes, the dimensions and the condition that it leaves out."""
    before, dimensions_scope = old.declaration, None
    if not (new.prefixes.inner or new.prefixes.outer):
        prefixes = replace(new.prefixes, inner=before.prefixes.inner, outer=before.prefixes.outer)
        new = new if prefixes == new.prefixes else replace(new, prefixes=prefixes)
    if isinstance(new, tree.Component) and isinstance(before, tree.Component):
        if before.dimensions and not new.dimensions:
            dimensions_scope = old.dimensions_scope or old.scope
        new = replace(
            new,
            connection=new.connection or before.connection,
            variability=new.variability or before.variability,
            causality=new.causality or before.causality,
            dimensions=new.dimensions or before.dimensions,
            condition=new.condition or before.condition,
            description=new.description or before.description,
        )
    return Declared(new, scope, modifiers, new.prefixes.final, old, dimensions_scope)


def _check(member: Member, old: Declaration, modifier: Modifier) -> None:
    new, context = modifier.written.redeclaration, member.scope.instance.context
    assert new is not None
    if type(new) is not type(old):
        raise refusal(new.place, f"{member.name} cannot change between a component and a class")
    if isinstance(old, tree.Component) and old.variability == "constant":
        context.warn(new.place, f"{member.name} is a constant, and may not be redeclared")
    if modifier.written.is_element and new.prefixes.protected != member.protected:
        context.warn(new.place, f"a redeclaration may not change whether {new.name} is protected")
    only_sizes = (
        isinstance(old, tree.Component)
        and isinstance(new, tree.Component)
        and old.type == new.type
        and any(isinstance(size, tree.Colon) for size in old.dimensions)
    )
    if old.prefixes.replaceable or only_sizes:
        return
    if not member.declaration.prefixes.replaceable:
        raise refusal(new.place, f"{member.name} is not replaceable")
    context.warn(new.place, f"{member.name} is not replaceable after its first redeclaration")
