"""Dotted modifiers as nested ones: ``g(a.b=1, a.c=2)`` as ``g(a(b=1, c=2))``.

Modelica makes the two the same. rumoca 0.10 reads only the second rightly: it drops a dotted
modifier, or applies it to the wrong element, and says nothing.
"""

import re
from dataclasses import dataclass, field

from harness.errors import ModelError
from harness.export.source import IDENTIFIER

_TOKEN = re.compile(
    rf'\s+|//[^\n]*|/\*.*?\*/|"(?:[^"\\]|\\.)*"|\d[\w.]*|{IDENTIFIER}|[<>=:]=|.', re.DOTALL
)
_CLASS_KINDS = {"model", "block", "class", "package", "function", "record", "connector", "type"}


@dataclass
class _Modifier:
    each: bool = False
    final: bool = False
    inner: dict[str, "_Modifier | str"] = field(default_factory=dict)
    """By name. A redeclaration stays text."""
    value: str = ""

    def arguments(self) -> str:
        return ", ".join(
            each if isinstance(each, str) else each.text(name) for name, each in self.inner.items()
        )

    def text(self, name: str) -> str:
        inner = f"({self.arguments()})" if self.inner else ""
        return "each " * self.each + "final " * self.final + name + inner + self.value


def nested(text: str, file: str) -> str:
    """Rewrite the modifications that need it. What follows each stays on its line."""
    return _Rewriter(text, file).rewrite()


class _Rewriter:
    def __init__(self, text: str, file: str) -> None:
        self._text, self._file = text, file
        self._tokens = [
            token for token in _TOKEN.finditer(text) if not re.match(r"\s|//|/\*", token[0])
        ]
        self._words = [token[0] for token in self._tokens] + [""]
        self._closing: dict[int, int] = {}
        opened: list[int] = []
        for k, word in enumerate(self._words):
            if word in ("(", "[", "{"):
                opened.append(k)
            elif word in (")", "]", "}") and opened:
                self._closing[opened.pop()] = k
        self._needed = False

    def rewrite(self) -> str:
        parts, done = [], 0
        for first in self._modifications(0, len(self._tokens)):
            self._needed, modifier = False, _Modifier()
            self._merge(modifier, first)
            if self._needed:
                start, end = self._tokens[first].start(), self._tokens[self._closing[first]].end()
                lines = "\n" * (
                    self._text.count("\n", start, end) - modifier.arguments().count("\n")
                )
                parts += [self._text[done:start], f"({modifier.arguments()}){lines}"]
                done = end
        return "".join(parts) + self._text[done:]

    def _modifications(self, k: int, end: int) -> list[int]:
        """Give the opening brackets that modify a declaration, and do not call a function."""
        found = []
        in_equations = in_value = in_class_head = False
        while k < end:
            word, before = self._words[k], self._words[k - 1]
            if k in self._closing:
                declares = not (in_equations or in_value) and before not in (
                    "annotation",
                    "enumeration",
                )
                if word == "(" and declares:
                    found.append(k)
                k = self._closing[k]
            elif word in ("equation", "algorithm", "external"):
                in_equations = True
            elif word in ("public", "protected") or (
                before == "end" and word not in ("if", "for", "when", "while")
            ):
                in_equations = False
            elif word in (";", ",", "constrainedby"):
                in_value = in_class_head = False
            elif word in _CLASS_KINDS:
                in_class_head = self._words[k + 2 : k + 3] == ["="]
            elif word in ("=", ":=", "if"):
                in_value = not in_class_head
            k += 1
        return found

    def _merge(self, modifier: _Modifier, first: int) -> None:
        """Add the arguments inside a bracket to a modifier."""
        k = start = first + 1
        while k <= self._closing[first]:
            if k == self._closing[first] or self._words[k] == ",":
                if k > start:
                    self._add(modifier, start, k)
                start = k + 1
            k = self._closing.get(k, k) + 1

    def _add(self, modifier: _Modifier, start: int, end: int) -> None:
        k = start
        while self._words[k] in ("each", "final"):
            k += 1
        each, final = ("each" in self._words[start:k]), ("final" in self._words[start:k])
        if self._words[k] in ("redeclare", "replaceable"):
            self._redeclare(modifier, start, end)
            return
        while True:
            name, known = self._words[k], modifier.inner.get(self._words[k])
            inner = modifier.inner.setdefault(name, _Modifier(each))
            if isinstance(inner, str) or inner.each != each:
                raise self._conflict(k, name)
            modifier, each, k = inner, False, k + 1
            self._needed |= known is not None or self._words[k] == "."
            if self._words[k] != ".":
                break
            k += 1
        modifier.final |= final
        if self._words[k] == "(" and k in self._closing:
            self._merge(modifier, k)
            k = self._closing[k] + 1
        if k < end:
            if modifier.value:
                raise self._conflict(k, name)
            modifier.value = " " + self._span(k, end)

    def _redeclare(self, modifier: _Modifier, start: int, end: int) -> None:
        parts, done = [], start
        for first in self._modifications(start, end):
            self._merge(inner := _Modifier(), first)
            parts.append(f"{self._span(done, first)}({inner.arguments()})")
            done = self._closing[first] + 1
        head = re.split(r'[(\["=]|\bconstrainedby\b', " ".join(self._words[start:end]))[0]
        name = re.findall(IDENTIFIER, head)[-1]
        if name in modifier.inner:
            raise self._conflict(start, name)
        modifier.inner[name] = " ".join([*parts, self._span(done, end)])

    def _span(self, start: int, end: int) -> str:
        return (
            self._text[self._tokens[start].start() : self._tokens[end - 1].end()]
            if start < end
            else ""
        )

    def _conflict(self, k: int, name: str) -> ModelError:
        line = self._text.count("\n", 0, self._tokens[k].start()) + 1
        return ModelError(f"{self._file}:{line}: {name} is modified twice. Modify it in one place.")
