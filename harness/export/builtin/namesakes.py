"""Giving a component another name where something inside its class has the same one.

When rumoca has no value at hand for ``d.a.T``, as a whole number or at all, it silently takes that
of ``d.T``, and picks branches and ranges by it. With ``d.T`` renamed it finds nothing there. The
marks are taken out of its answer again.
"""

import functools
import re
from collections.abc import Iterator
from dataclasses import replace

from harness.errors import ModelError
from harness.export.builtin.lookup import class_of, follow, member, members
from harness.export.builtin.outline import Class, Element, Modifier
from harness.export.builtin.words import Words, find, outside_subset, parts, place_of, placed
from harness.export.source import IDENTIFIER

_MARK = "__namesake"

_DOTTED = re.compile(rf"\.?{IDENTIFIER}(?:\.{IDENTIFIER})*")


def rename(everything: Class, reached: list[Class]) -> None:
    """Rename the namesakes in the classes that a model uses, and every use of them, in place."""
    renamer = _Renamer(_namesakes(reached))
    classes = dict.fromkeys([*_within(everything), *reached]) if renamer.new_names else {}
    for owner, items in [(each, renamer.items(each)) for each in classes]:
        owner.items = items


def unmarked(text: str) -> str:
    """Give a text with the names as the user wrote them."""
    return re.sub(rf"{_MARK}\d+", "", text)


def _within(owner: Class) -> Iterator[Class]:
    for original in owner.classes:
        for each in (original, *original.variants):
            yield from (each, *_within(each))


def _namesakes(reached: list[Class]) -> dict[tuple[Class | None, str], str]:
    """Give the new names, by the class that declares a component and its old name."""

    @functools.cache
    def inside(owner: Class) -> frozenset[Class]:
        """Give a class, with those of its bases and components at any depth."""
        return frozenset([owner]).union(*(inside(e.target) for e in owner.elements if e.target))

    @functools.cache
    def read_by(owner: Class) -> set[str]:
        return {word.partition(".")[0] for words in owner.expressions() for word in words}

    found: dict[tuple[Class | None, str], str] = {}
    for owner in reached:
        if {"record", "connector"}.intersection(owner.prefixes):
            continue  # their fields are matched by name
        components = [each for each in members(owner) if isinstance(each, Element)]
        below = set[Class]().union(*map(inside, {e.target for e in components if e.target}))
        read = set[str]().union(*map(read_by, below))
        for each in components:
            if each.name in read and not {"inner", "outer"}.intersection(each.prefixes):
                stem = each.name.rstrip("'")
                new = f"{stem}{_MARK}{len(found)}{each.name[len(stem) :]}"
                found.setdefault((each.owner, each.name), new)
                _refuse_if_inherited_twice(each, below)
    return found


def _refuse_if_inherited_twice(element: Element, below: set[Class]) -> None:
    """Refuse where both namesakes are one declaration, and rumoca may lack the inner value."""
    known = {"parameter", "constant"}.intersection(element.prefixes)
    if known and element.type in ("Integer", "Boolean", "String"):
        return
    for owner in below:
        twin = member(owner, element.name)
        if not isinstance(twin, Element) or twin.owner is not element.owner:
            continue
        for item in (item for item in owner.items if isinstance(item, list)):
            for k, word in enumerate(item):
                if word in ("if", "elseif") and item[0] in ("if", "for") and item[k - 1] != "end":
                    names = {each.partition(".")[0] for each in item[k : find(item, k, "then")]}
                    if element.name in names and (known or "der" in item):
                        what = f"an if on {element.name}, which an enclosing model inherits too,"
                        raise outside_subset(what, place_of(word))


class _Renamer:
    def __init__(self, new_names: dict[tuple[Class | None, str], str]) -> None:
        self.new_names = new_names
        old = {name for _, name in new_names}
        self._may_change = functools.cache(lambda word: not old.isdisjoint(parts(word)))
        self._made: dict[tuple[int, *tuple[str, ...]], Words] = {}

    def items(self, owner: Class) -> list[Element | Class | Words]:
        return [self._item(item, owner) for item in owner.items]

    def _item(self, item: Element | Class | Words, owner: Class) -> Element | Class | Words:
        if isinstance(item, Element):
            return replace(
                item,
                name=self._name(item, item.name),
                sizes=self._words(item.sizes, owner),
                modifier=self._modifier(item.merged, item, owner, owner),
                constraint=None,
                tail=self._words(item.tail, owner),
            )
        return self._words(item, owner) if isinstance(item, list) and item[0] != "import" else item

    def _name(self, found: Element | Class | None, old: str) -> str:
        new = isinstance(found, Element) and self.new_names.get((found.owner, old))
        return placed(new, place_of(old)) if new else old

    def _modifier(
        self, modifier: Modifier, of: Element | Class | None, owner: Class | None, scope: Class
    ) -> Modifier:
        inner = {}
        for name, each in modifier.inner.items():
            matters = each.inner or self._may_change(name)
            found, target = _step(of, owner, name) if matters else (None, None)
            inner[self._name(found, name)] = self._modifier(each, found, target, scope)
        value = self._words(modifier.value, scope)
        return Modifier(inner, value, modifier.each, modifier.final, modifier.redeclared)

    def _words(self, words: Words, scope: Class) -> Words:
        if not any(map(self._may_change, words)):
            return words
        result = list(words)
        subscripted: dict[int, tuple[Element | Class | None, Class | None]] = {}
        for k, word in enumerate(words):
            after = words[k + 1 : k + 2]
            is_keyword_argument = k and words[k - 1] in ("(", ",") and after == ["="]
            if is_keyword_argument or not _DOTTED.fullmatch(word):
                continue
            found, owner = subscripted.get(k, (None, None))
            new: Words = []
            for part in parts(word):
                if new or k in subscripted:
                    found, owner = _step(found, owner, part)
                else:
                    found, owner = _first("." * (word[0] == ".") + part, scope), scope
                new.append(self._name(found, part))
            if new != parts(word):
                result[k] = placed("." * (word[0] == ".") + ".".join(new), place_of(word))
            if after == ["["] and (end := find(words, k + 2) + 1) < len(words):
                subscripted |= {end: (found, owner)} if words[end][0] == "." else {}
        # A class and its copies go on sharing their words, which the search for errors needs.
        return self._made.setdefault((id(words), *result), result)


def _first(name: str, scope: Class) -> Element | Class | None:
    try:
        return next(iter(follow(name, scope)), None)
    except ModelError:  # in a class that the model does not use
        return None


def _step(
    found: Element | Class | None, owner: Class | None, name: str
) -> tuple[Element | Class | None, Class | None]:
    """Give a member of a component or of a class, and the class that it is in."""
    try:
        if isinstance(found, Element):
            scope = found.owner or owner
            found = scope and class_of(found, scope)
        return found and member(found, name), found
    except ModelError:
        return None, None
