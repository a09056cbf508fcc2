"""What a name stands for in a class (Modelica specification, chapter 5)."""

import difflib
from collections.abc import Iterator

from harness.errors import ModelError
from harness.export.builtin.outline import Class, Element
from harness.export.builtin.words import is_name, outside_subset, parts, place_of, placed
from harness.export.source import LIBRARY

BUILT_IN = {"Real", "Integer", "Boolean", "String", "StateSelect", "AssertionLevel"}
_NOT_TAKEN = {
    "Complex": "an operator record",
    "Clock": "a clock",
    "ExternalObject": "an external object",
}


def class_of(element: Element, scope: Class) -> Class | None:
    """Give the class of a component or a base, or None for a built-in type."""
    name = element.type
    if element.target or name.lstrip(".") in BUILT_IN:
        return element.target
    # The name of a base cannot itself be inherited.
    found = follow(name, scope, inherited=bool(element.name))
    if len(found) == len(parts(name)) and isinstance(found[-1], Class):
        return found[-1]
    raise not_found(name, found)


def declared_class(element: Element) -> Class | None:
    """Give the class of a component, looked up from where that is declared."""
    return class_of(element, element.owner) if element.owner else element.target


def not_found(name: str, found: list[Class | Element]) -> ModelError:
    """Make the error for a name of which only the first parts were found."""
    if name in _NOT_TAKEN:
        return outside_subset(_NOT_TAKEN[name], place_of(name))
    if found and isinstance(found[0], Class) and found[0].full_name.split(".")[1] == "Modelica":
        return outside_subset(f"the Modelica Standard Library ({name})", place_of(name))
    if found and isinstance(package := found[-1], Class) and len(found) < len(parts(name)):
        known = [each.name for each in members(package)]
        if package.full_name.split(".")[1] == LIBRARY.name:  # its files are read only when named
            known += [file.stem for file in LIBRARY.rglob("*.mo")]
        for near in difflib.get_close_matches(parts(name)[len(found)], known, 1):
            return ModelError(f"{place_of(name)}: unresolved name {name}. Did you mean {near}?")
    return ModelError(f"{place_of(name)}: unresolved name: there is no class {name}.")


def members(owner: Class, inherited: bool = True) -> Iterator[Class | Element]:
    """Give the classes and components of a class."""
    yield from (item for item in owner.items if not isinstance(item, list) and item.name)
    for element in owner.elements if inherited else []:
        if not element.name and (base := class_of(element, owner)):
            yield from members(base)


def member(owner: Class, name: str, inherited: bool = True) -> Class | Element | None:
    """Give one of them."""
    for item in owner.named(name):
        if not isinstance(item, list):
            return item
    for item in owner.named("") if inherited else []:
        base = class_of(item, owner) if isinstance(item, Element) else None
        if base and (found := member(base, name)):
            return found
    return None


def settable_fields(record: Class) -> list[str]:
    """Give the fields of a record that a modifier may set."""
    return [
        each.name
        for each in members(record)
        if isinstance(each, Element) and not {"final", "constant"}.intersection(each.prefixes)
    ]


def follow(name: str, scope: Class, inherited: bool = True) -> list[Class | Element]:
    """Give what each part of a dotted name is, up to a component or to a part that is unknown."""
    first, *rest = parts(name)
    found = _visible(first, _top(scope) if name[0] == "." else scope, inherited)
    path = []
    while found:
        path.append(found)
        found = member(found, rest.pop(0)) if rest and isinstance(found, Class) else None
    return path


def _top(scope: Class) -> Class:
    return _top(scope.parent) if scope.parent else scope


def _visible(name: str, scope: Class, inherited: bool) -> Class | Element | None:
    found = member(scope, name, inherited) or _imported(name, scope)
    if found or not scope.parent:
        return found
    return _visible(name, scope.parent, True)


def _imported(name: str, scope: Class) -> Class | Element | None:
    clauses = [item[1:] for item in scope.named("import") if isinstance(item, list)]
    for head, sign, *rest in sorted(clauses, key=lambda clause: clause[1] == ".*"):
        if sign == "=":
            full = rest[0] if head == name else ""
        elif sign in (".*", "."):
            full = f"{head}.{name}" if sign == ".*" or name in rest else ""
        else:
            full = head if parts(head)[-1:] == [name] else ""
        path = follow(full, _top(scope)) if is_name(full) else []
        if path and len(path) == len(parts(full)):
            return path[-1]
        if path and len(path) < len(parts(needed := head if sign == ".*" else full)):
            raise not_found(placed(needed, place_of(head)), path)
    return None
