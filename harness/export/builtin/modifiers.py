"""Carrying out redeclarations, and checking modifiers, before rumoca sees a model.

rumoca 0.10 merges the plain nested modifiers of components rightly. It drops, and says nothing, a
redeclaration below the first level, the modifiers of ``constrainedby``, a misspelt name, and the
deeper modifiers of a base class where ``extends`` modifies the same component.

So a class in which something is redeclared gets a copy with the new type written in, and the
redeclaration becomes a plain modifier; and ``extends`` repeats the modifiers that it would
displace. Values stay in the instance where they were written, and so keep their meaning. What
rumoca gets wrong, and cannot be avoided in this way, is refused.
"""

from collections.abc import Hashable
from dataclasses import replace

from harness import names
from harness.errors import ModelError
from harness.export.builtin.lookup import (
    class_of,
    follow,
    member,
    members,
    not_found,
    settable_fields,
)
from harness.export.builtin.outline import Class, Element, Modifier
from harness.export.builtin.rewrites import rewrite
from harness.export.builtin.words import Words, is_name, outside_subset, parts, place_of, placed

VARIANT = "__variant"
"""Joins the name of a class to the number of its copy."""

_ATTRIBUTES = (
    *("start", "fixed", "nominal", "min", "max", "unit", "displayUnit", "quantity"),
    *("stateSelect", "unbounded"),
)


class Resolver:
    """Walks down from a model, and gives the classes on the way the copies that they need."""

    def __init__(self) -> None:
        self.reached: list[Class] = []
        self._known: dict[tuple[Class, Hashable], Class] = {}
        self._checked: set[Class] = set()

    def resolve(self, original: Class, outer: Modifier) -> Class:
        """Give a class as it is under a modifier: by its own name if that changes nothing in it."""
        key = (original, _shape(outer))
        if key not in self._known:
            self._check(original)
            self._known[key] = copy = self._copy(original, outer)
            self.reached.append(copy)
            body = copy.body()
            if body != original.body():
                if "record" in original.prefixes:
                    what = f"a redeclaration, or a value for a modified record, in {original.name}"
                    raise outside_subset(what, place_of(*outer.value, *outer.inner, original.name))
                twin = next((each for each in original.variants if each.body() == body), None)
                copy.name = twin.name if twin else _variant_name(original)
                original.variants += [] if twin else [copy]
        return self._known[key]

    def _copy(self, original: Class, outer: Modifier) -> Class:
        copy = replace(original, variants=[], items=[])
        copy.items = [
            _redeclared_class(item, outer, copy) if isinstance(item, Class) else item
            for item in original.items
        ]
        # Bases first, because a component's class may be one that is redeclared in a base.
        for component in (False, True):
            for k, item in enumerate(copy.items):
                if isinstance(item, Element) and bool(item.name) == component:
                    resolve = self._component if component else self._element
                    copy.items[k] = resolve(item, outer, copy)
        return copy

    def _component(self, element: Element, of_owner: Modifier, scope: Class) -> Element:
        name, outer = element.name, of_owner.inner.get(element.name, Modifier())
        if outer.redeclared:
            element = _redeclared(element, outer.redeclared, element.prefixes)
        if outer.value and "constant" in element.prefixes:
            _refuse_if_shared(name, scope, "modifying the constant", place_of(*outer.value))
        target = class_of(element, scope)
        if target and "record" in target.prefixes:
            own = element.merged
            if "record" in scope.prefixes and of_owner.value:
                outer = replace(outer, value=of_owner.value)
            if outer.value:  # rumoca would let the fields given here win over it
                inner = {key: replace(each, value=[]) for key, each in own.inner.items()}
                element = replace(element, modifier=replace(own, inner=inner), constraint=None)
            elif all(outer.inner.get(key, Modifier()).value for key in settable_fields(target)):
                element = replace(element, modifier=replace(own, value=[]), constraint=None)
            whole = outer.over(element.modifier)
            if whole.value and any(each.value for each in whole.inner.values()):
                what = f"a value both for the record {name} and for one of its fields"
                raise outside_subset(what, place_of(*outer.words(), name))
        return self._element(element, outer, scope)

    def _element(self, element: Element, outer: Modifier, scope: Class) -> Element:
        own = _bound(element.merged, scope)
        own = _surviving(own, outer)
        target = class_of(element, scope)
        copy = self.resolve(target, outer.over(own)) if target else None
        _check_names(outer.over(own) if element.name else own, copy, element.type)
        if copy and not element.name:
            own = replace(own, inner={n: _repeating(n, m, copy) for n, m in own.inner.items()})
        if target and copy and "inner" in element.prefixes and copy.name != target.name:
            what = f"a redeclaration inside the inner component {element.name}"
            raise outside_subset(what, place_of(element.name))
        kind = element.type
        if target and copy and (element.target or copy.name != target.name):
            local = target.parent and "package" not in target.parent.prefixes
            nearby = local and not element.target and parts(kind) == [target.name]
            kind = placed(copy.name if nearby else copy.full_name, place_of(kind))
        return replace(element, type=kind, modifier=_plain(own), constraint=None, target=copy)

    def _check(self, original: Class) -> None:
        """Look once at the text of a class, and at the functions and packages that it names."""
        if original in self._checked:
            return
        self._checked.add(original)
        for item in original.items:
            if not isinstance(item, list) and "redeclare" in item.prefixes:
                what = f"redeclaring {item.name} outside the brackets of extends"
                raise outside_subset(what, place_of(item.name))
        rewrite(original)
        for element in original.elements:
            modifier = element.merged
            if "package" in original.prefixes and not element.name and modifier.inner:
                raise outside_subset("modifying a package", place_of(element.type))
            for value in (*modifier.values(), element.sizes):
                self._check_references(value, original)
        for item in original.items:
            if isinstance(item, list) and item[0] not in ("import", "annotation"):
                self._check_references(item, original)
        if original.parent and _has_base(original.parent):
            self._check(original.parent)

    def _check_references(self, words: Words, scope: Class) -> None:
        for word, after in zip(words, [*words[1:], ""], strict=False):
            path = follow(word, scope) if is_name(word) else []
            if not path:
                continue
            for found in path:
                if isinstance(found, Class) and ("function" in found.prefixes or _has_base(found)):
                    self._check(found)
            last, beyond = path[-1], len(parts(word)) > len(path)
            if isinstance(last, Class):
                if beyond and "package" in last.prefixes:
                    raise not_found(word, path)
            elif beyond and last is not member(scope, last.name) and "constant" in last.prefixes:
                what = f"reading a field of a constant record ({word}; bind it to a parameter)"
                raise outside_subset(what, place_of(word))
            elif scope.short and after != "=" and "constant" not in last.prefixes:
                what = f"the use of {word} in the short class {scope.name} (modify its components)"
                if scope.parent and member(scope.parent, parts(word)[0]):
                    raise outside_subset(what, place_of(word))


def _has_base(package: Class) -> bool:
    return "package" in package.prefixes and any(not each.name for each in package.elements)


def _variant_name(original: Class) -> str:
    stem = original.name.rstrip("'")
    return f"{stem}{VARIANT}{len(original.variants)}{original.name[len(stem) :]}"


def _shape(modifier: Modifier) -> Hashable:
    """Give all of a modifier that can change a class, which the values themselves cannot."""
    inner = tuple((name, _shape(each)) for name, each in modifier.inner.items())
    new = modifier.redeclared
    if new and new.name:  # only the values in the redeclaration of a class move into the copy
        return inner, bool(modifier.value), new.type, new.target, *new.prefixes, *new.sizes
    return inner, bool(modifier.value), new


def _bound(modifier: Modifier, scope: Class) -> Modifier:
    """Look up the classes of redeclarations, in the place where those are written."""
    new = modifier.redeclared
    return replace(
        modifier,
        inner={name: _bound(each, scope) for name, each in modifier.inner.items()},
        redeclared=new and replace(new, target=class_of(replace(new, name="_"), scope)),
    )


def _surviving(own: Modifier, outer: Modifier) -> Modifier:
    """Drop a redeclaration, with its modifiers, where one from further out replaces it."""
    inner = {}
    for name, mine in own.inner.items():
        its = outer.inner.get(name, Modifier())
        if mine.final and (its.redeclared or its.value):
            place = place_of(*(key for key in outer.inner if key == name))
            raise ModelError(f"{place}: {name} is final, so it cannot be modified.")
        if not its.redeclared:
            inner[name] = _surviving(mine, its)
        elif not mine.redeclared:
            # Modelica tools disagree on whether those modifiers survive.
            what = f"redeclaring {name} after it is modified at {place_of(name)}"
            raise outside_subset(what, place_of(its.redeclared.type))
    return replace(own, inner=inner)


def _repeating(name: str, modifier: Modifier, base: Class) -> Modifier:
    """Add to the modifier of an inherited component what the base says about the same parts."""
    for element in base.elements:
        if element.name == name:
            return _merged(name, modifier, _portable(element.modifier, base))
        if not element.name and element.target and member(element.target, name):
            further = element.modifier.inner.get(name)
            if further:
                modifier = _merged(name, modifier, _portable(further, base))
            return _repeating(name, modifier, element.target)
    return modifier


def _merged(name: str, mine: Modifier, its: Modifier, top: bool = True) -> Modifier:
    kept = set(its.inner) - set(mine.inner) or (its.value and not mine.value)
    if kept and mine.each != its.each:
        raise outside_subset(f"modifying {name} both with and without each", place_of(name))
    inner = {
        key: _merged(key, each, its.inner[key], top=False) if key in its.inner else each
        for key, each in mine.inner.items()
    }
    # rumoca does merge the first level, where repeating a final modifier would be an error.
    return replace(mine, inner=inner) if top else replace(mine.over(its), inner=its.inner | inner)


def _portable(modifier: Modifier, base: Class) -> Modifier:
    """Give the names in a base's modifier a form that means the same in a class that extends it."""
    value = list(modifier.value)
    for k, word in enumerate(value):
        if is_name(word) and word[0] != "." and value[k + 1 : k + 2] != ["="]:
            first = parts(word)[0]
            found = next(iter(follow(first, base)), None)
            if isinstance(found, Class) and found is not member(base, first):
                value[k] = placed(found.full_name + word[len(first) :], place_of(word))
            elif isinstance(found, Element) and found.owner and not member(base, first):
                full = f"{found.owner.full_name}.{found.name}{word[len(first) :]}"
                value[k] = placed(full, place_of(word))
    inner = {name: _portable(each, base) for name, each in modifier.inner.items()}
    return replace(modifier, inner=inner, value=value)


def _plain(modifier: Modifier) -> Modifier:
    """Keep only the values. Those of a redeclared class have moved into that class."""
    inner = {
        name: _plain(each)
        for name, each in modifier.inner.items()
        if not each.redeclared or each.redeclared.name
    }
    return replace(modifier, inner=inner, redeclared=None)


def _redeclared(old: Element, new: Element, prefixes: Words) -> Element:
    """Give an element its new type. It keeps the modifiers of its constraint, or else its own."""
    place = place_of(new.type)
    if "replaceable" not in prefixes or "final" in prefixes:
        raise ModelError(f"{place}: {old.name or 'that class'} is not replaceable.")
    added = set(new.prefixes) - {"redeclare", "replaceable", "each", "final", *old.prefixes}
    if added or new.sizes not in ([], old.sizes):
        raise outside_subset("a redeclaration that changes a prefix or a size", place)
    kept = old.constraint or old.modifier
    return replace(old, type=new.type, target=new.target, modifier=kept, constraint=None)


def _redeclared_class(old: Class, of_owner: Modifier, owner: Class) -> Class:
    outer = of_owner.inner.get(old.name)
    if outer is None:
        return old
    place = place_of(*(name for name in of_owner.inner if name == old.name))
    if not (outer.redeclared and outer.redeclared.target and old.short and old.elements):
        raise outside_subset(f"this change to the class {old.name}", place)
    _refuse_if_shared(old.name, owner, "redeclaring", place)
    # The values move into another class, where a name would mean something else.
    for word in (word for value in outer.values() for word in value):
        if is_name(word) and word not in ("true", "false"):
            raise outside_subset(f"the use of {word} in the redeclaration of a class", place)
    base = _redeclared(old.elements[0], outer.redeclared, old.prefixes)
    base.type = placed(outer.redeclared.target.full_name, place)
    base.modifier = replace(outer, redeclared=None).over(base.modifier)
    return replace(old, parent=owner, items=[base], variants=[])


def _refuse_if_shared(name: str, owner: Class, action: str, place: str) -> None:
    """Refuse to change what a nested class uses, as that class would not see the change."""
    for nested in owner.classes:
        if nested.name != name and any(parts(word)[:1] == [name] for word in nested.body()):
            raise outside_subset(f"{action} {name}, which the class {nested.name} uses,", place)


def _check_names(modifier: Modifier, target: Class | None, kind: str) -> None:
    known = [each.name for each in members(target)] if target else []
    for name in modifier.inner:
        if name not in (known or _ATTRIBUTES):
            error = names.unknown(f"element of {kind} named", name, known or _ATTRIBUTES)
            raise ModelError(f"{place_of(name)}: {error}")
