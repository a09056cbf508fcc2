"""Finding what a name stands for (specification, 5.3, 5.4 and 13.2)."""

import difflib
from collections.abc import Collection

from harness.compiler.instantiation.elements.classes import Class, Instance, Member, Scope
from harness.compiler.instantiation.elements.redeclarations import declared
from harness.compiler.instantiation.errors import UnknownNameError, refusal, unsupported
from harness.compiler.syntax import tree


def find(scope: Scope, name: str) -> Member | None:
    """Look a simple name up in a class, its imports, and the classes that enclose it."""
    current: Scope | None = scope
    while current:
        if name in current.names:
            return current.instance.members[name]
        body = current.definition.body
        if isinstance(body, tree.Composition) and body.imports:
            member = _imported(current, body.imports, name)
            if member:
                return member
        top = current.instance.context.top
        current = top.enclosing if current.definition.encapsulated else current.enclosing
    return None


def first_of(scope: Scope, name: tree.Name) -> Member | None:
    """Look the first part of a name up."""
    return find(scope.instance.context.top if name.is_global else scope, name.parts[0])


def _imported(scope: Scope, imports: tuple[tree.Import, ...], name: str) -> Member | None:
    found = [_target(scope, each) for each in imports if each.alias == name]
    if not found:
        for each in imports:
            if each.alias is None:
                package = content_of(_as_class(_target(scope, each), each.place))
                _require_package(package, each.place)
                member = package.members.get(name)
                found += [member] if member and not member.protected else []
    if len({id(member) for member in found}) > 1:
        raise refusal(imports[-1].place, f"{name} is imported from more than one place")
    return found[0] if found else None


def _target(scope: Scope, clause: tree.Import) -> Member:
    context = scope.instance.context
    if clause not in context.imported:
        member = find_member(scope, clause.name._replace(is_global=True), clause.place)
        if clause.alias and (member.is_component or class_of(member).restriction != "package"):
            _require_package(member.scope.instance, clause.place)
        context.imported[clause] = member
    return context.imported[clause]


def _require_package(instance: Instance, place: tree.Place) -> None:
    if instance.restriction != "package":
        instance.context.warn(place, f"only a package may be imported from, not {instance.label}")


def find_member(scope: Scope, name: tree.Name, place: tree.Place) -> Member:
    """Look up a name of which all parts but the last are classes."""
    member = first_of(scope, name)
    if member is None:
        if name.parts == ("Clock",):
            raise unsupported("clocks").at(place)
        raise unknown(scope, name, place)
    for k in range(1, len(name.parts)):
        member = inside(_as_class(member, place), name.parts[k:], place)
    return member


def find_class(scope: Scope, name: tree.Name, place: tree.Place) -> Class:
    """Look the name of a class up."""
    return _as_class(find_member(scope, name, place), place)


def _as_class(member: Member, place: tree.Place) -> Class:
    if member.is_component:
        raise refusal(place, f"{member.name} is a component, but a class is needed here")
    return class_of(member)


def inside(outer: Class, parts: tuple[str, ...], place: tree.Place) -> Member:
    """Look the first of some parts of a name up in a class, from outside."""
    content, name = content_of(outer), parts[0]
    member = content.members.get(name)
    if member is None:
        hint = suggestion(name, content.members)
        error = UnknownNameError(f"{place}: {'.'.join(outer.full_name)} has no {name}.{hint}")
        error.parts = outer.full_name + parts
        raise error
    warn = content.context.warn
    if member.protected:
        warn(place, f"{name} is protected in {outer.name}")
    if content.partial and (member.is_component or class_of(member).restriction != "package"):
        warn(place, f"{name} may not be looked up in {outer.name}, which is partial")
    if outer.restriction != "package" and not _is_like_package(content):
        element = member.declaration
        if not (isinstance(element, tree.Class) and element.encapsulated):
            warn(place, f"{outer.name} is no package, and its {name} is not encapsulated")
    return member


def _is_like_package(instance: Instance) -> bool:
    elements = (each.source for each in instance.members.values())
    return not any(instance.sections()) and all(
        each.variability == "constant" for each in elements if isinstance(each, tree.Component)
    )


def class_of(member: Member) -> Class:
    """Give the class that a member is, after its redeclarations."""
    if member.resolved is None:
        found = declared(member).as_class()
        prefixes = found.definition.prefixes
        inner = find_inner(member) if prefixes.outer and not prefixes.inner else None
        member.resolved = _as_class(inner, found.definition.place) if inner else found
    assert isinstance(member.resolved, Class)
    return member.resolved


def content_of(outer: Class) -> Instance:
    """Give a class's own instance."""
    if outer.content is None:
        parent = outer.enclosing.instance
        outer.content = Instance(parent.context, outer, parent)
        try:
            parent.context.expand(outer.content)
        except BaseException:
            outer.content = None
            raise
    return outer.content


def find_inner(outer: Member) -> Member | None:
    """Find the nearest ``inner`` element of the same name in the instances above."""
    instance = outer.scope.instance.parent
    while instance:
        member = instance.members.get(outer.name)
        if member and declared(member).declaration.prefixes.inner:
            return member
        instance = instance.parent
    return None


def unknown(scope: Scope, name: tree.Name, place: tree.Place) -> UnknownNameError:
    """Make the error for a name whose first part is nowhere."""
    first, visible = name.parts[0], set[str]()
    current: Scope | None = scope
    while current:
        visible |= current.names
        current = current.enclosing
    hint = suggestion(first, visible - {first})
    if first in visible and not name.is_global:
        hint = " The lookup stops at an encapsulated class."
    error = UnknownNameError(f"{place}: there is no class or component {first}.{hint}")
    error.parts = name.parts
    return error


def suggestion(name: str, known: Collection[str]) -> str:
    """Give a sentence on the name that may have been meant, or nothing."""
    near = difflib.get_close_matches(name, sorted(known), n=1)
    return f" Did you mean {near[0]}?" if near else ""
