"""Equations and expressions that rumoca misreads, in equivalent forms that it reads or rejects."""

from collections.abc import Iterator
from dataclasses import replace

from harness.export.builtin.lookup import class_of, declared_class, member, members, settable_fields
from harness.export.builtin.outline import Class, Element, Modifier, statements
from harness.export.builtin.words import (
    Words,
    find,
    is_name,
    joined,
    outermost,
    outside_subset,
    parts,
    place_of,
    placed,
    split,
)

INDEX = "harness_index"
UNDECIDED = "0.424242"
"""Marks a range that rumoca cannot evaluate when it connects, and quotes in its error."""

_COMPUTES = {"+", "-", "*", "/", ".+", ".-", ".*", "./", ".^", ":", "linspace"}


def rewrite(owner: Class) -> None:
    """Rewrite the equations and the values of a class, in place."""
    is_model = bool({"model", "block", "class"}.intersection(owner.prefixes)) and not owner.short
    checks: list[Words] = []
    for k, item in enumerate(owner.items):
        if isinstance(item, list) and item[0] not in ("import", "annotation"):
            _refuse_outer_condition(item, owner)
            owner.items[k] = _statement(_expression(item), owner)
        elif isinstance(item, Element):
            _values(item.modifier)
            if is_model and (target := class_of(item, owner)):
                _by_field(item.modifier, target, owner)
                if item.sizes and "," not in item.sizes and ":" not in item.sizes:
                    checks += _spread(item.modifier, item.sizes) if any(members(target)) else []
    owner.items += [["equation"], *checks] if checks else []


def _refuse_outer_condition(words: Words, owner: Class) -> None:
    """Refuse what rumoca keeps or drops by an outer component's defaults, not by the inner's."""
    for k, word in enumerate(words if "assert" in words else ()):
        if word in ("if", "elseif") and words[k - 1 : k] != ["end"] and "assert" in words[k:]:
            for name in filter(is_name, words[k + 1 : find(words, k + 1, "then")]):
                found = member(owner, parts(name)[0])
                if isinstance(found, Element) and "outer" in found.prefixes:
                    raise outside_subset("assert under an if on an outer", place_of(name))


def _values(modifier: Modifier) -> None:
    value = modifier.value = _expression(modifier.value)
    outside = [value[k] for k in outermost(value)]
    if ":" in outside and "if" not in outside and any(map(is_name, value)):
        # rumoca takes a range with a parameter in it only as that of a loop.
        modifier.value = [value[0], "{", INDEX, "for", INDEX, "in", *value[1:], "}"]
    for inner in modifier.inner.values():
        _values(inner)


def _by_field(modifier: Modifier, target: Class, owner: Class) -> None:
    """Write ``r = s`` as ``r(a = s.a)``. rumoca copies the values, so `r` would not follow `s`."""
    if "record" in target.prefixes and len(modifier.value) == 2 and not modifier.inner:
        sign, name = modifier.value
        if is_name(name) and member(owner, parts(name)[0]):
            modifier.value = []
            for field in settable_fields(target):
                value = [sign, _as(name, f"{name}.{field}")]
                modifier.inner[_as(name, field)] = Modifier(value=value)
    for name, inner in modifier.inner.items():
        new = inner.redeclared
        element = replace(new, owner=owner) if new else member(target, name)
        if isinstance(element, Element) and (kind := declared_class(element)):
            _by_field(inner, kind, owner)


def _spread(modifier: Modifier, size: Words) -> Iterator[Words]:
    """Write ``a[2](k=2*p)`` element by element, which rumoca needs. Gives checks of the sizes."""
    for inner in modifier.inner.values():
        if not inner.each:
            value = inner.value[1:]
            if any(value[k] in _COMPUTES for k in outermost(value)):
                loop = f")[{INDEX}] for {INDEX} in 1:("
                inner.value = [inner.value[0], "{", "(", *value, loop, *size, ")", "}"]
                message = ', "the modifier and the array differ in size");'
                yield [_as(value[0], "assert(size("), *value, ", 1) == (", *size, ")", message]
            yield from _spread(inner, size)


def _expression(words: Words) -> Words:
    words = list(words)
    for k in reversed(range(len(words))):
        if words[k] in ("cross", "skew") and words[k + 1 : k + 2] == ["("]:
            # rumoca takes only Real vectors here.
            end = find(words, k + 2)
            real = [["1.0", "*", "(", *each, ")"] for each in split(words[k + 2 : end], ",")]
            words[k + 2 : end] = joined(real, ",")
        elif words[k] == "{" and words[(loop := find(words, k + 1, "for")) :][:1] == ["for"]:
            # {e for i in I, j in J} is {{e for i in I} for j in J}.
            end = find(words, loop)
            ranges = split(words[loop + 1 : end], ",")
            loops = [word for each in ranges for word in ("for", *each, "}")]
            words[k + 1 : end + 1] = [*"{" * (len(ranges) - 1), *words[k + 1 : loop], *loops]
    return words


def _statement(words: Words, owner: Class) -> Words:
    if "connect" not in words:
        return words
    if words[0] == "connect":
        return _connect(words, owner)
    if words[0] not in ("for", "if"):
        return words
    start = find(words, 0, "loop", "then") + 1
    result, conditions = words[:start], [words[1 : start - 1]] if words[0] == "if" else []
    rest = words[start:-3]
    while rest:
        if rest[0] in ("else", "elseif"):
            done = 1 if rest[0] == "else" else find(rest, 0, "then") + 1
            conditions += [rest[1 : done - 1]] if rest[0] == "elseif" else []
            result += rest[:done]
        else:
            done = len(statements(rest)[0])
            result += _statement(rest[:done], owner)
        rest = rest[done:]
    # When rumoca cannot decide a condition it makes the connections of every branch. Give it one
    # more, that no value of the condition leads to, and that it stops at.
    first = words.index("connect")
    trap = [
        "for",
        INDEX,
        f"in 1:integer({UNDECIDED})",
        "loop",
        *words[first : find(words, first, ";")],
    ]
    for test in conditions:
        both = ["if", *test, "then", "elseif", "not", "(", *test, ")", "then", "else"]
        result = [*both, *trap, "; end for; end if;", *result]
    return [*result, *words[-3:]]


def _connect(words: Words, owner: Class) -> Words:
    """Make each subscript a loop of one turn.

    rumoca drops a connection whose subscript it cannot evaluate, but stops at such a range.
    """
    end, checks, sides = find(words, 2), [], []
    loops: list[Words] = []
    for side in split(words[2:end], ","):
        done: Words = []
        scope: Class | None = owner
        sizes: list[Words] = []
        for k in outermost(side):
            if side[k] != "[":
                done.append(side[k])
                scope, sizes = _sizes(side[k], scope, own=k == 0)
                continue
            subscripts = split(side[k + 1 : find(side, k + 1)], ",")
            for axis, subscript in enumerate(subscripts):
                size = sizes[axis] if axis < len(sizes) and sizes[axis] != [":"] else []
                ends = split(_with_end(subscript, size), ":")
                if len(ends) > 2:
                    raise outside_subset("a range with a step in connect", place_of(*words))
                for bound in filter(None, ends):
                    checks += _within(bound, size, ranged=len(ends) > 1)
                    index = f"{INDEX}{len(loops)}"
                    loops.append([index, "in", "(", *bound, ")", ":", "(", *bound, ")"])
                    bound[:] = [index]
                subscripts[axis] = joined(ends, ":")
            done += ["[", *joined(subscripts, ","), "]"]
        sides.append(done)
    connect = [*words[:2], *joined(sides, ","), *words[end:]]
    for loop in loops:
        connect = [_as(words[0], "for"), *loop, "loop", *connect, "end", "for", ";"]
    return [*(_as(words[0], word) for word in checks), *connect]


def _as(model: str, text: str) -> str:
    return placed(text, place_of(model))


def _sizes(name: str, scope: Class | None, own: bool) -> tuple[Class | None, list[Words]]:
    """Give a component's class, and its sizes if they can be written where the name is."""
    sizes: list[Words] = []
    for part in parts(name):
        found = member(scope, part) if scope else None
        if not isinstance(found, Element):
            return None, []
        sizes = split(found.sizes, ",") if own or all(map(_is_literal, found.sizes)) else []
        scope, own = declared_class(found), False
    return scope, sizes


def _is_literal(word: str) -> bool:
    return word.isdigit() or word == ","


def _with_end(subscript: Words, size: Words) -> Words:
    result = list(subscript)
    for k in reversed(list(outermost(subscript))):
        if subscript[k] == "end":
            if not size:
                raise outside_subset("this use of end in connect", place_of(subscript[k]))
            result[k : k + 1] = ["(", *size, ")"]
    return result


def _within(index: Words, size: Words, ranged: bool) -> Words:
    """Assert that a subscript is in range, or rumoca would drop the connection."""
    if ranged:  # an empty range may end anywhere
        return []
    upper = ["and (", *index, ") <= (", *size, ")"] if size else []
    return ["assert((", *index, ") >= 1", *upper, ', "a subscript in connect is out of range");']
