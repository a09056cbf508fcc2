"""The declarations in Modelica text: classes, components and modifiers, read and written again.

Expressions and equations stay words. They, and the checking of the syntax, are left to rumoca.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from harness.errors import ModelError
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
)

_KINDS = {"model", "block", "class", "package", "function", "record", "connector", "type"}
_PREFIXES = _KINDS | {
    *("redeclare", "replaceable", "final", "each", "inner", "outer", "flow", "stream"),
    *("discrete", "parameter", "constant", "input", "output"),
    *("encapsulated", "partial", "operator", "expandable", "pure", "impure"),
}
_BLOCKS = ("if", "for", "when", "while")


@dataclass
class Modifier:
    """``(inner) = value``. Dotted and repeated names are nested, the one form rumoca reads well."""

    inner: dict[str, "Modifier"] = field(default_factory=dict)
    value: Words = field(default_factory=list)
    """With its equals sign."""
    each: bool = False
    final: bool = False
    redeclared: "Element | None" = None
    """What takes the element's place. Its own modifiers are `inner` and `value`."""

    def over(self, other: "Modifier") -> "Modifier":
        """Merge with a modifier from further in, which gives way."""
        inner = {
            name: mine.over(other.inner[name]) if name in other.inner else mine
            for name, mine in self.inner.items()
        }
        return replace(
            self,
            inner=inner | {name: its for name, its in other.inner.items() if name not in inner},
            value=self.value or other.value,
            redeclared=self.redeclared or other.redeclared,
        )

    def values(self) -> Iterator[Words]:
        """Give the values at every depth."""
        yield self.value
        for modifier in self.inner.values():
            yield from modifier.values()

    def words(self) -> Words:
        """Write it. rumoca is never shown a redeclaration."""
        arguments = [
            [*["each"] * modifier.each, *["final"] * modifier.final, name, *words]
            for name, modifier in self.inner.items()
            if not modifier.redeclared and (words := modifier.words())
        ]
        return ["(", *joined(arguments, ","), ")", *self.value] if arguments else self.value


@dataclass(eq=False)
class Element:
    """A component or, with no name, a base class."""

    prefixes: Words
    type: str
    name: str = ""
    sizes: Words = field(default_factory=list)
    """Without the brackets."""
    modifier: Modifier = field(default_factory=Modifier)
    constraint: Modifier | None = None
    """The modifier of its ``constrainedby`` clause."""
    tail: Words = field(default_factory=list)
    """Condition, description and annotation."""
    target: "Class | None" = None
    """The class that `type` names, once that is known."""
    owner: "Class | None" = None

    @property
    def merged(self) -> Modifier:
        """Its modifier, with that of its constraint."""
        return self.modifier.over(self.constraint) if self.constraint else self.modifier

    def words(self) -> Words:
        """Write it, without the semicolon."""
        sizes = ["[", *self.sizes, "]"] if self.sizes else []
        return [*self.prefixes, self.type, self.name, *sizes, *self.merged.words(), *self.tail]


@dataclass(eq=False)
class Class:
    """A class. A short one, ``model A = B(k=1)``, has its base as its one item."""

    prefixes: Words
    name: str
    parent: "Class | None" = None
    items: "list[Element | Class | Words]" = field(default_factory=list)
    short: bool = False
    variants: "list[Class]" = field(default_factory=list)
    """Copies of it, to be written beside it."""
    _index: tuple[object, int, dict[str, list[int]]] = (None, 0, {})

    def named(self, name: str) -> "list[Element | Class | Words]":
        """Give the items of a name or a first word. Bases have the empty name."""
        # An item that is replaced in the list keeps its name.
        if self._index[0] is not self.items or self._index[1] != len(self.items):
            self._index = self.items, len(self.items), {}
            for k, item in enumerate(self.items):
                key = item[0] if isinstance(item, list) else item.name
                self._index[2].setdefault(key, []).append(k)
        return [self.items[k] for k in self._index[2].get(name, [])]

    def expressions(self) -> Iterator[Words]:
        """Give its equations, and the values, sizes and conditions of its elements."""
        for item in self.items:
            if isinstance(item, Element):
                yield from (*item.merged.values(), item.sizes)
                if item.tail[:1] == ["if"]:
                    yield item.tail[: find(item.tail, 0, "annotation")]
            elif isinstance(item, list) and item[0] not in ("import", "annotation"):
                yield item

    @property
    def elements(self) -> list[Element]:
        """Its components and bases."""
        return [item for item in self.items if isinstance(item, Element)]

    @property
    def classes(self) -> "list[Class]":
        """The classes declared in it."""
        return [item for item in self.items if isinstance(item, Class)]

    @property
    def full_name(self) -> str:
        """Its name from the top, with a leading dot."""
        return f"{self.parent.full_name}.{self.name}" if self.parent else ""

    def body(self) -> Words:
        """Write its items. The annotation must come last, whatever has been added."""
        words: Words = []
        for item in sorted(self.items, key=lambda i: isinstance(i, list) and "annotation" in i[:1]):
            if isinstance(item, Class):
                words += [word for each in (item, *item.variants) for word in each.words()]
            else:
                words += item if isinstance(item, list) else [*item.words(), ";"]
        return words

    def words(self) -> Words:
        """Write it."""
        body = ["=", *self.body()] if self.short else [*self.body(), "end", str(self.name), ";"]
        return [*self.prefixes, self.name, *body]


def statements(section: Words) -> list[Words]:
    """Split equations. An if or a for stays whole."""
    found, start, depth, first = [], 0, 0, True
    for k in outermost(section):
        word = section[k]
        if first and word in _BLOCKS:
            depth += 1
            header = find(section, k, "then", "loop")
        elif first and word in ("elseif", "elsewhen"):
            header = find(section, k, "then")
        elif first:
            depth -= word == "end"
            header = k if word == "else" else -1
        first = word == ";" or k == header
        if word == ";" and depth == 0:
            found.append(section[start : k + 1])
            start = k + 1
    return [*found, section[start:]] if section[start:] else found


class Reader:
    """Reads the classes of one file."""

    def __init__(self, words: Words) -> None:
        self._words, self._at = words, 0

    def within(self) -> list[str]:
        """Give the package that the file says it is in."""
        if not self._skip("within"):
            return []
        return parts("".join(self._through(";")))

    def classes(self, parent: Class) -> Iterator[Class]:
        """Give the classes that follow."""
        while self._peek():
            yield self._class(self._prefixes(), parent)
            self._take(";")

    def _peek(self, ahead: int = 0) -> str:
        return self._words[self._at + ahead] if self._at + ahead < len(self._words) else ""

    def _take(self, wanted: str = "") -> str:
        """Take a given word, or else a name."""
        word = self._peek()
        if not (word == wanted if wanted else is_name(word)):
            raise ModelError(f"{place_of(word or self._words[-1])}: syntax error near here.")
        self._at += 1
        return word

    def _skip(self, word: str) -> bool:
        return self._peek() == word and bool(self._take(word))

    def _until(self, *stops: str) -> Words:
        start, self._at = self._at, find(self._words, self._at, *stops)
        return self._words[start : self._at]

    def _through(self, last: str) -> Words:
        return [*self._until(last), self._take(last)]

    def _prefixes(self) -> Words:
        prefixes = []
        while self._peek() in _PREFIXES:
            prefixes.append(self._take())
        return prefixes

    def _sizes(self) -> Words:
        return self._through("]")[:-1] if self._skip("[") else []

    def _class(self, prefixes: Words, parent: Class) -> Class:
        if self._peek() == "extends":
            raise outside_subset("a class that extends its namesake", place_of(self._peek()))
        made = Class(prefixes, self._take(), parent)
        if self._skip("="):
            made.short = True
            if self._peek() in ("enumeration", "der"):
                made.items.append([*self._until(";"), ";"])
            else:
                made.items.append(self._element(self._prefixes(), self._take()))
            return made
        while self._peek()[:1] in ('"', "+"):
            made.items.append([self._take(self._peek())])
        while not self._skip("end"):
            made.items += self._items(made)
        for element in made.elements:
            element.owner = made
        self._take(made.name)
        self._until(";")
        return made

    def _items(self, owner: Class) -> list[Element | Class | Words]:
        word = self._peek()
        if word in ("public", "protected", "initial", "equation", "algorithm"):
            heading = [self._take() for _ in range(1 + (word == "initial"))]
            return [heading] if word in ("public", "protected") else [heading, *self._section()]
        if word in ("import", "annotation", "external"):
            return [self._through(";")]
        prefixes = [self._take()] if word == "extends" else self._prefixes()
        items: list[Element | Class | Words]
        if word == "extends":
            items = [self._element(prefixes, self._take())]
        elif _KINDS.intersection(prefixes) or "operator" in prefixes:
            items = [self._class(prefixes, owner)]
        else:
            kind, sizes = self._take(), self._sizes()
            items = [self._element(prefixes, kind, self._take(), sizes)]
            while self._skip(","):
                items.append(self._element(prefixes, kind, self._take(), sizes))
        self._take(";")
        return items

    def _section(self) -> list[Words]:
        start = self._at
        while True:
            self._until("public", "protected", "initial", "equation", "algorithm", "end")
            if (self._peek(), self._peek(1)) not in (
                ("initial", "("),
                *(("end", block) for block in _BLOCKS),
            ):
                return statements(self._words[start : self._at])
            self._at += 1

    def _element(
        self, prefixes: Words, kind: str, name: str = "", type_sizes: Words | None = None
    ) -> Element:
        sizes = joined(filter(None, [self._sizes(), type_sizes]), ",")
        element = Element(prefixes, kind, name, sizes)
        self._modifier(element.modifier, name)
        element.tail = self._until(",", ";", "constrainedby")
        if self._skip("constrainedby"):
            element.constraint = Modifier()
            self._modifier(element.constraint, self._take())
            description = self._until(",", ";")
            element.tail = element.tail or description
        return element

    def _modifier(self, modifier: Modifier, name: str) -> None:
        if self._skip("("):
            while not self._skip(")"):
                self._argument(modifier)
                if self._peek() != ")":
                    self._take(",")
        if self._peek() in ("=", ":="):
            if modifier.value:
                raise _twice(name)
            value = self._until(",", ";", "constrainedby", "annotation")
            end = next((k for k in outermost(value) if _ends_value(value, k)), len(value))
            modifier.value = value[:end]
            self._at -= len(value) - end

    def _argument(self, modifier: Modifier) -> None:
        prefixes = self._prefixes()
        each, final = "each" in prefixes, "final" in prefixes
        if "redeclare" in prefixes or "replaceable" in prefixes:
            if _KINDS.intersection(prefixes):
                name, _ = self._take(), self._take("=")
                new = self._element(self._prefixes(), self._take())
            else:
                kind, sizes = self._take(), self._sizes()
                new = self._element(prefixes, kind, name := self._take(), sizes)
            if name in modifier.inner:
                raise _twice(name)
            modifier.inner[name] = replace(new.merged, each=each, final=final, redeclared=new)
            return
        dotted = self._take()
        if self._peek() == "[":
            raise ModelError(
                f"{place_of(dotted)}: one element of {dotted} cannot be modified. Modify them all."
            )
        for part in parts(dotted):
            name = placed(part, place_of(dotted))
            modifier = modifier.inner.setdefault(name, Modifier(each=each))
            if modifier.redeclared or modifier.each != each:
                raise _twice(name)
            each = False
        modifier.final |= final
        self._modifier(modifier, name)
        self._until(",")


def _ends_value(value: Words, k: int) -> bool:
    """Tell a description or a component's condition from a string or an if in the expression."""
    before = value[k - 1]
    complete = before not in ("then", "else") and (before[-1].isalnum() or before[-1] in "_.'\")]}")
    return k > 1 and complete and (value[k] == "if" or value[k][0] == '"')


def _twice(name: str) -> ModelError:
    return ModelError(f"{place_of(name)}: {name} is modified twice. Modify it in one place.")
