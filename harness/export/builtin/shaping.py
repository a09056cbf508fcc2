"""The parameters that shape a model, and so cannot change once it is compiled.

rumoca marks only some of them. It leaves others tunable though it has already used their values,
in conditional components, connections, ranges and the sizes that are passed to functions.
"""

from collections.abc import Iterable, Iterator

from harness.export.builtin.lookup import declared_class, member
from harness.export.builtin.outline import Class, Element, Modifier
from harness.export.builtin.words import Words, find, is_name, parts, place_of

_NOT_CALLS = {"if", "elseif", "then", "else", "and", "or", "not"}


def shaping(classes: Iterable[Class]) -> dict[str, set[str]]:
    """Give their names, each with the places where it is declared."""
    found: list[Element] = []
    for owner in classes:
        for words in _deciding(owner):
            found += _components(words, owner)
        for words in owner.expressions():
            for k, word in enumerate(words):
                if word in ("for", "integer") and words[k - 1] != "end":
                    found += _components(words[k : find(words, k, "loop", ";", ",")], owner)
            maybe_sizes = words if ":" in words else list(_arguments(words))
            found += filter(_is_integer, _components(maybe_sizes, owner))
    places: dict[str, set[str]] = {}
    for each in found:
        places.setdefault(each.name, set()).update(map(place_of, (each.type, each.name)))
    return places


def _arguments(words: Words) -> Iterator[str]:
    """Give the words that are inside the brackets of a call."""
    end = 0
    for k, word in enumerate(words):
        if k >= end and word == "(" and is_name(words[k - 1]) and words[k - 1] not in _NOT_CALLS:
            end = find(words, k + 1)
            yield from words[k:end]


def _deciding(owner: Class) -> Iterator[Words]:
    """Give the sizes and the conditions that rumoca evaluates once and for all."""
    for item in owner.items:
        if isinstance(item, Element):
            yield item.sizes
            yield from _fixed(item.modifier)
            if item.tail[:1] == ["if"]:
                yield item.tail[: find(item.tail, 0, "annotation")]
        elif isinstance(item, list) and "connect" in item:
            for k, word in enumerate(item):
                if word in ("if", "elseif") and item[k - 1] != "end":
                    yield item[k : find(item, k, "then", ";")]


def _fixed(modifier: Modifier) -> Iterator[Words]:
    for name, inner in modifier.inner.items():
        yield from [inner.value] if name == "fixed" else _fixed(inner)


def _components(words: Words, owner: Class) -> Iterator[Element]:
    """Give the declarations of the components that some words name."""
    for k, word in enumerate(words):
        if not is_name(word) or word[0] == ".":
            continue
        path, after = parts(word), k + 1
        while words[after : after + 1] == ["["]:
            after = find(words, after + 1) + 1
            if after < len(words) and words[after][0] == ".":
                path, after = path + parts(words[after]), after + 1
        found = member(owner, path[0])
        for part in path[1:]:
            inside = declared_class(found) if isinstance(found, Element) else None
            found = inside and member(inside, part)
        if isinstance(found, Element):
            yield found


def _is_integer(element: Element) -> bool:
    kind = declared_class(element)
    if kind is None:
        return element.type == "Integer"
    return kind.short and any(map(_is_integer, kind.elements))
