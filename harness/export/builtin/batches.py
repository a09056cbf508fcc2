"""Cutting a model of many components into batches, since rumoca's time is quadratic in its size.

Components that name each other, or that an equation names, stay together. Parameters, inputs and
inner components of parameters go along to each batch that needs them. A plain ``connect`` of two
physical connectors ties nothing together, because its equations are made when the batches are
joined.
"""

import functools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import TypeGuard

from scipy.cluster.hierarchy import DisjointSet

from harness.export.builtin.lookup import member, members
from harness.export.builtin.namesakes import unmarked
from harness.export.builtin.outline import Class, Element, Modifier
from harness.export.builtin.words import Words, is_name, parts, place_of, write

BATCH_SIZE = 500
"""About how many declarations, at any depth, rumoca is given at once."""

_HEADINGS = ("equation", "algorithm", "initial", "public", "protected", "import", "annotation")
_ABOUT_CONNECTIONS = {"cardinality", "Connections", "expandable", "stream"}


@dataclass(frozen=True)
class Junction:
    """One variable of connectors that are connected to each other."""

    names: list[str]
    is_flow: bool
    place: str


@dataclass(frozen=True)
class Batches:
    """The texts to flatten, each with the places of its lines, and what joins them."""

    texts: list[tuple[str, list[str]]]
    junctions: list[Junction]
    order: list[str]
    """The model's components."""


def cut(everything: Class, top: Class, reached: list[Class]) -> Batches | None:
    """Give the batches of a model, or nothing if it is small or must stay whole."""
    spine = list(_spine(top))
    components = {each.name: each for each in members(top) if isinstance(each, Element)}
    size = functools.cache(lambda owner: 1 + sum(size(e.target) for e in _elements(owner)))
    families = _families(spine, reached)
    if size(top) < 2 * BATCH_SIZE or not families:
        return None
    needs = _needs(spine, components)
    shared = _shared(components, needs)
    groups = DisjointSet(name for name in components if name not in shared)
    statements = [item for each in spine for item in each.items if _is_statement(item)]
    links = {id(each): link for each in statements if (link := _link(each, top))}
    named = {id(s): _named(s, components) for s in statements if id(s) not in links}
    for names in (*named.values(), *([name, *needs[name]] for name in groups)):
        own = [name for name in names if name not in shared]
        for name in own:
            groups.merge(own[0], name)

    batches: list[set[str]] = []
    batch_of: dict[str, int] = {}
    room = 0
    for name in groups:
        if name not in batch_of:
            if room <= 0:
                batches.append(set())
                room = BATCH_SIZE
            batches[-1] |= (group := groups.subset(name))
            batch_of |= dict.fromkeys(group, len(batches) - 1)
            room -= sum(size(components[each].target) for each in group)
    if len(batches) < 2:
        return None
    home = {
        key: max((batch_of.get(n, 0) for n in names), default=0) for key, names in named.items()
    }
    for key, names in named.items():
        batches[home[key]].update(names)
    always = {n for n in shared if {"inner", "constant"}.intersection(components[n].prefixes)}
    batches = [_closure(batch | always, needs) for batch in batches]
    batches[0] |= _closure(shared.difference(*batches), needs)

    texts = []
    whole = {each: each.items for each in families}
    try:
        for number, batch in enumerate(batches):
            kept = {key for key in home if home[key] == number}
            for each, items in whole.items():
                each.items = list(_items(items, batch, kept))
            texts.append(write(everything.body()))
    finally:
        for each, items in whole.items():
            each.items = items
    return Batches(texts, list(_junctions(list(links.values()))), list(map(unmarked, components)))


def _elements(owner: Class | None) -> list[Element]:
    return [each for each in members(owner) if isinstance(each, Element)] if owner else []


def _spine(owner: Class) -> Iterator[Class]:
    """Give a class and all its bases."""
    yield owner
    for each in owner.elements:
        if each.target and not each.name:
            yield from _spine(each.target)


def _families(spine: list[Class], reached: list[Class]) -> list[Class]:
    """Give every written form of those classes, or nothing if they cannot be cut."""
    families = [
        written
        for each in spine
        for original in (each.parent.classes if each.parent else [])
        if each.name in (other.name for other in (original, *original.variants))
        for written in (original, *original.variants)
    ]
    # Only a class that holds something is changed by cutting.
    names = {each.full_name for each in families if any(map(_is_cut, each.items))}
    for owner in reached:
        if owner in spine or owner.name == spine[0].name:
            if ["algorithm"] in owner.items or ["initial", "algorithm"] in owner.items:
                return []
        elif owner.full_name in names:
            return []
        if _ABOUT_CONNECTIONS.intersection(owner.words()):
            return []
    return families


def _is_statement(item: Element | Class | Words) -> TypeGuard[Words]:
    return isinstance(item, list) and item[0] not in _HEADINGS and item[-1][-1] == ";"


def _is_cut(item: Element | Class | Words) -> bool:
    return isinstance(item, Element) or _is_statement(item)


def _named(words: Iterable[str], components: dict[str, Element]) -> list[str]:
    return [name for word in words if is_name(word) and (name := parts(word)[0]) in components]


def _needs(spine: list[Class], components: dict[str, Element]) -> dict[str, list[str]]:
    """Give the other components that each one's declaration and modifiers name."""
    words: dict[str, Words] = {name: [] for name in components}
    for element in (element for each in spine for element in each.elements):
        if element.name:
            condition = element.tail if element.tail[:1] == ["if"] else []
            words[element.name] += [*element.sizes, *condition]
        modifiers = {element.name: element.modifier} if element.name else element.modifier.inner
        for name, modifier in modifiers.items():
            words.get(name, []).extend(word for value in modifier.values() for word in value)
    return {name: _named(each, components) for name, each in words.items()}


def _shared(components: dict[str, Element], needs: dict[str, list[str]]) -> set[str]:
    """Give the components that bring no equation, and so may be in several batches."""

    def is_known(element: Element) -> bool:
        if {"parameter", "constant"}.intersection(element.prefixes):
            return "fixed" not in element.modifier.words()
        if "inner" not in element.prefixes or not element.target:
            return "input" in element.prefixes and not element.modifier.value
        items = [item for each in _spine(element.target) for item in each.items]
        return all(map(is_known, _elements(element.target))) and not any(map(_is_statement, items))

    shared = {name for name, each in components.items() if is_known(each)}
    while tied := {name for name in shared if not shared.issuperset(needs[name])}:
        shared -= tied
    return shared


def _closure(names: set[str], needs: dict[str, list[str]]) -> set[str]:
    while more := {other for name in names for other in needs[name]} - names:
        names = names | more
    return names


def _items(
    items: list[Element | Class | Words], batch: set[str], statements: set[int]
) -> Iterator[Element | Class | Words]:
    for item in items:
        if isinstance(item, Element) and not item.name:
            inner = {name: each for name, each in item.merged.inner.items() if name in batch}
            yield replace(item, modifier=Modifier(inner), constraint=None)
        elif isinstance(item, Element):
            yield from [item] if item.name in batch else []
        elif not _is_statement(item) or id(item) in statements:
            yield item


Link = tuple[str, str, tuple[tuple[str, bool], ...]]
"""Two connectors, and each of their variables with whether it is a flow."""


def _link(statement: Words, top: Class) -> Link | None:
    """Read ``connect(a.p, b.p)``, if the connectors are always there and hold only scalars."""
    if statement[0] != "connect" or statement[3:6:2] != [",", ")"]:
        return None
    kinds = []
    for side in statement[2:5:2]:
        owner: Class | None = top
        for part in parts(side):
            found = owner and "connector" not in owner.prefixes and member(owner, part)
            if not isinstance(found, Element) or not _is_plain(found, "replaceable", "final"):
                return None
            owner = found.target
        fields = _elements(owner)
        scalar = all(_is_plain(each, "flow") and _is_real(each) for each in fields)
        if len(parts(side)) != 2 or not scalar or not any(each.prefixes for each in fields):
            return None
        kinds.append(tuple((each.name, bool(each.prefixes)) for each in fields))
    return (statement[2], statement[4], kinds[0]) if kinds[0] == kinds[1] else None


def _is_plain(element: Element, *allowed: str) -> bool:
    return not element.sizes and element.tail[:1] != ["if"] and set(element.prefixes) <= {*allowed}


def _is_real(element: Element) -> bool:
    if not element.target:
        return element.type == "Real"
    bases = element.target.elements if element.target.short else []
    return any(_is_plain(each) and _is_real(each) for each in bases)


def _junctions(links: list[Link]) -> Iterator[Junction]:
    sets = DisjointSet(side for link in links for side in link[:2])
    for one, other, _ in links:
        sets.merge(one, other)
    joined: dict[str, tuple[Link, dict[str, None]]] = {}
    for link in links:
        joined.setdefault(sets[link[0]], (link, {}))[1].update(dict.fromkeys(link[:2]))
    for (first, _, fields), connectors in joined.values():
        for name, is_flow in fields:
            names = [unmarked(f"{each}.{name}") for each in connectors]
            yield Junction(names, is_flow, place_of(first))
