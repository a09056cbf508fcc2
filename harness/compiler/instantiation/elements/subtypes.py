"""Whether one class can stand for another (specification, 6.4 and 7.3.2)."""

from harness.compiler.instantiation.elements import lookup
from harness.compiler.instantiation.elements.classes import Instance, Member
from harness.compiler.instantiation.elements.components import component_of
from harness.compiler.instantiation.elements.redeclarations import Declared, declared
from harness.compiler.instantiation.values import ENUMERATION
from harness.compiler.syntax import tree


def misfit(given: Instance, wanted: Instance) -> str:
    """Say why one class is no subtype of another, or give nothing if it is one."""
    if given.of and wanted.of and given.of.definition is wanted.of.definition:
        return ""
    if wanted.scalar and wanted.scalar.kind == ENUMERATION and not wanted.scalar.literals:
        return "" if given.scalar and given.scalar.kind == ENUMERATION else "it is no enumeration"
    if given.scalar != wanted.scalar:
        return f"it is {given.scalar or given.label}, not {wanted.scalar or wanted.label}"
    for name, member in wanted.members.items():
        if member.protected:
            continue
        other = given.members.get(name)
        if other is None or other.protected or other.is_component != member.is_component:
            return f"{given.label} has no public {name}"
        if member.is_component:
            ours, theirs = component_of(other), component_of(member)
            if (ours.scalar and ours.scalar.kind) != (theirs.scalar and theirs.scalar.kind):
                return f"{name} has another type in {given.label}"
            if len(ours.dimensions) != len(theirs.dimensions):
                return f"{name} has other dimensions in {given.label}"
    return ""


def check_constraints(member: Member) -> None:
    """Warn where a declaration of an element does not fit the class that constrains it."""
    history: list[Declared] = []
    step: Declared | None = declared(member)
    while step:
        history.insert(0, step)
        step = step.replaced
    context = member.scope.instance.context
    if not context.is_first("constraints", *(each.declaration.place for each in history)):
        return

    def compare(given: Instance, wanted: Instance, place: tree.Place, added: int = 0) -> None:
        said = dict(context.warnings)
        cause = misfit(given, wanted)
        context.warnings = said  # the constraining class is no part of the model
        if not cause and len(given.dimensions) - added != len(wanted.dimensions):
            cause = "the numbers of dimensions differ"
        if cause:
            context.warn(place, f"{member.name} is no subtype of its constraining class: {cause}")

    constraining: Instance | None = None
    for step in history:
        element, given = step.declaration, _class_in(step)
        body = element.body if isinstance(element, tree.Class) else None
        added = len(body.dimensions) if isinstance(body, tree.ShortClass) else 0
        if clause := element.constraint:
            named = lookup.content_of(lookup.find_class(step.scope, clause.name, clause.place))
            compare(given, named, element.place, added)
            if constraining:
                compare(named, constraining, clause.place)
            constraining = named
        elif constraining:
            compare(given, constraining, element.place)
        else:
            constraining = given


def _class_in(step: Declared) -> Instance:
    element = step.declaration
    if isinstance(element, tree.Class):
        return lookup.content_of(step.as_class())
    return lookup.content_of(lookup.find_class(step.scope, element.type, element.place))
