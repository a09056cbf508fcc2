"""Filling an instance with the elements of its class and its base classes (specification, 7.1)."""

from collections.abc import Collection
from dataclasses import replace

from harness.compiler.instantiation import trees
from harness.compiler.instantiation.elements import lookup, restrictions
from harness.compiler.instantiation.elements.classes import Class, Instance, Member, Scope
from harness.compiler.instantiation.elements.modifiers import (
    Modifier,
    Modifiers,
    Written,
    of_element,
)
from harness.compiler.instantiation.elements.predefined import TYPES
from harness.compiler.instantiation.errors import MAX_DEPTH, refusal, unsupported
from harness.compiler.instantiation.values import ENUMERATION, Type
from harness.compiler.syntax import tree
from harness.errors import ModelError


def expand(instance: Instance) -> None:
    """Give an instance its members. They are not looked into yet."""
    assert instance.of is not None
    names = _inherit(instance, instance.of, instance.modifiers, protected=False)
    _check_names(instance, instance.modifiers, names, instance.of)
    instance.partial = _is_partial(instance.of)
    if instance.context.is_first("contents", instance.of.definition):
        restrictions.check_contents(instance)


def _is_partial(of: Class) -> bool:
    while not of.definition.partial and isinstance(of.definition.body, tree.ShortClass):
        of = lookup.find_class(of.enclosing, of.definition.body.base, of.definition.place)
    return of.definition.partial


def _inherit(instance: Instance, base: Class, outer: Modifiers, protected: bool) -> set[str]:
    """Add the elements of a class to an instance, and give their names."""
    context, definition, body = instance.context, base.definition, base.definition.body
    modifiers = outer + base.modifiers
    if context.depth_of_inheritance > MAX_DEPTH:
        raise refusal(definition.place, f"{base.name} extends itself, or classes nest too deep")
    if context.is_first("definition", definition):
        restrictions.check_definition(definition, context)
    context.depth_of_inheritance += 1
    names: set[str] = set()
    try:
        if definition in TYPES:
            instance.scalar, instance.attributes = TYPES[definition], modifiers
        elif isinstance(body, tree.Enumeration):
            instance.scalar = Type(ENUMERATION, body.literals or (), base.name)
            instance.attributes = modifiers
        elif isinstance(body, tree.Composition):
            names = _compose(instance, base, body, modifiers, protected)
        else:
            names = _abbreviate(instance, base, body, modifiers, protected)
    finally:
        context.depth_of_inheritance -= 1
    _check_names(instance, base.modifiers, names, base)
    return names


def _abbreviate(
    instance: Instance,
    of: Class,
    body: tree.ShortClass | tree.PartialDerivative,
    modifiers: Modifiers,
    protected: bool,
) -> set[str]:
    """Follow a short class definition, which opens no scope of its own (4.6.1)."""
    name = body.base if isinstance(body, tree.ShortClass) else body.function
    base = lookup.find_class(of.enclosing, name, of.definition.place)
    restrictions.check_base(of, base, of.definition.place)
    if isinstance(body, tree.ShortClass):
        instance.dimensions += tuple((size, of.enclosing) for size in body.dimensions)
        instance.causality = instance.causality or body.causality
    return _inherit(instance, base, modifiers, protected)


def _compose(
    instance: Instance, of: Class, body: tree.Composition, modifiers: Modifiers, protected: bool
) -> set[str]:
    """Add a long class definition."""
    for earlier in instance.scopes:
        if earlier.definition is of.definition and earlier.enclosing is of.enclosing:
            _check_inherited_again(instance, earlier, modifiers)
            return earlier.names
    scope = Scope(instance, of.definition, of.enclosing, instance.scopes_begun)
    instance.scopes_begun += 1
    redeclared = _redeclared_elements(body)

    def add(name: str, source: tree.Component | tree.Class) -> None:
        if name not in redeclared.elements:
            hidden = protected or source.prefixes.protected
            _add(Member(name, source, scope, of_element(modifiers, name), hidden))

    # The names of base classes are looked up before anything is inherited.
    for name in of.definition.stored:
        _add(Member(name, of.definition.stored, scope, of_element(modifiers, name), protected))
    for element in body.elements:
        if isinstance(element, tree.Class):
            add(element.name, element)
    bases = {
        element: _base_class(of, scope, element)
        for element in body.elements
        if isinstance(element, tree.Extends)
    }

    for_bases = modifiers + ((Modifier(redeclared, scope),) if redeclared.elements else ())

    def extend(base: Class, modification: tree.Modification | None, hidden: bool) -> None:
        own = (Modifier(instance.context.written(modification), scope),) if modification else ()
        names = _inherit(instance, base, for_bases + own, protected or hidden)
        _check_names(instance, own, names, base)
        scope.names |= names

    if body.class_extends is not None:
        if of.replaced is None:
            raise refusal(of.definition.place, f"there is no inherited class {of.name} to extend")
        extend(of.replaced, body.class_extends, hidden=False)
    for element in body.elements:
        if isinstance(element, tree.Component):
            add(element.name, element)
        elif isinstance(element, tree.Extends):
            extend(bases[element], element.modification, element.protected)
    for name, written in redeclared.elements.items():
        if name not in scope.names:
            raise refusal(written.place, f"there is no inherited element {name} to redeclare")
    instance.scopes.append(scope)
    return scope.names


def _redeclared_elements(body: tree.Composition) -> Written:
    """Give the elements that replace inherited ones, as a modification of the base classes."""
    written = Written(tree.Place("", 0))
    for element in body.elements:
        if isinstance(element, tree.Extends):
            continue
        inner = element.body if isinstance(element, tree.Class) else None
        extends = isinstance(inner, tree.Composition) and inner.class_extends is not None
        if element.prefixes.redeclare or extends:
            entry = Written(element.place, redeclaration=element, is_element=True)
            written.elements[element.name] = entry
    return written


def _base_class(of: Class, scope: Scope, clause: tree.Extends) -> Class:
    if clause.removed:
        raise unsupported("break in an extends-clause").at(clause.place)
    base = lookup.find_class(scope, clause.name, clause.place)
    restrictions.check_base(of, base, clause.place)
    if base.definition.prefixes.replaceable and len(clause.name.parts) == 1:
        scope.instance.context.warn(clause.place, f"the base class {base.name} is replaceable")
    return base


def _add(member: Member) -> None:
    member.scope.names.add(member.name)
    earlier = member.scope.instance.members.setdefault(member.name, member)
    if earlier is member:
        return
    old, new = earlier.declaration, member.declaration
    if earlier.scope is member.scope:
        raise refusal(new.place, f"{member.name} is declared twice")
    if trees.same(old, new):
        _check_same_modifiers(earlier, member.modifiers)
        return
    differs = f"{member.name} is declared differently at {old.place.short}"
    if isinstance(old, tree.Component) and isinstance(new, tree.Component):
        # Libraries do this with two names for one physical type.
        if not trees.same(replace(old, type=new.type), new) or _scalar(old, earlier) != _scalar(
            new, member
        ):
            raise refusal(new.place, differs)
        _check_same_modifiers(earlier, member.modifiers)
    elif earlier.is_component or member.is_component:
        raise refusal(new.place, differs)
    member.scope.instance.context.warn(new.place, f"{differs}, which counts")


def _scalar(component: tree.Component, member: Member) -> Type | Class:
    """Give the simple type of a component, or else its class."""
    of = lookup.find_class(member.scope, component.type, component.place)
    return lookup.content_of(of).scalar or of


def _check_inherited_again(instance: Instance, scope: Scope, modifiers: Modifiers) -> None:
    for name in scope.names:
        _check_same_modifiers(instance.members[name], of_element(modifiers, name))


def _check_same_modifiers(member: Member, again: Modifiers) -> None:
    """Refuse an element that comes by two ways, if the second would give it other values."""
    for modifier in again:
        if not any(trees.same(modifier.written, each.written) for each in member.modifiers):
            cause = f"{member.name} is inherited twice, with different modifications"
            raise refusal(modifier.written.place, cause)


def _check_names(
    instance: Instance, modifiers: Modifiers, names: Collection[str], of: Class
) -> None:
    if instance.scalar:
        return  # the attributes are checked with the variable
    for modifier in modifiers:
        for name, written in modifier.written.elements.items():
            if name not in names and not modifier.may_misfit:
                hint = lookup.suggestion(name, names)
                raise ModelError(f"{written.place}: {of.name} has no {name} to modify.{hint}")
