"""Modelica text as words that remember where they stood, so that it can be rearranged."""

import re
from collections.abc import Iterable, Iterator

from harness.errors import ModelError
from harness.export.source import IDENTIFIER

_WORD = re.compile(
    r'(?P<blank>\s+|//[^\n]*|/\*.*?\*/)|"(?:[^"\\]|\\.)*"|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?'
    rf"|\.?{IDENTIFIER}(?:\.{IDENTIFIER})*|[<>=:]=|<>|\.[-+*/^]|.",
    re.DOTALL,
)
_NAME = re.compile(rf"\.?{IDENTIFIER}")
_PART = re.compile(IDENTIFIER)
_DEPTH = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}

Words = list[str]


class Word(str):
    """A number, a string, an operator, a keyword or a dotted name from a file."""

    place: str
    """``file:line``."""


def outside_subset(what: str, place: str) -> ModelError:
    """Make the error for valid Modelica that this compiler does not take."""
    return ModelError(f"{place}: {what} is outside the subset of the built-in compiler.")


def placed(text: str, place: str) -> Word:
    """Make a word."""
    word = Word(text)
    word.place = place
    return word


def place_of(*words: str) -> str:
    """Give the place of the first word that has one."""
    return next((word.place for word in words if isinstance(word, Word)), "the model")


def read(text: str, file: str) -> Words:
    """Split a text, dropping its comments."""
    words: Words = []
    line = 1
    for found in _WORD.finditer(text):
        if not found["blank"]:
            words.append(placed(found[0], f"{file}:{line}"))
        line += found[0].count("\n")
    return words


def write(words: Iterable[str]) -> tuple[str, list[str]]:
    """Give a text, and for each of its lines the place that it came from."""
    text, places = [], ["the model"]
    for word in words:
        if isinstance(word, Word) and word.place != places[-1]:
            text.append("\n")
            places.append(word.place)
        text += [word, " "]
        places += places[-1:] * word.count("\n")
    return "".join(text), places


def is_name(word: str) -> bool:
    """Tell a name or a keyword from the other words."""
    return bool(_NAME.match(word))


def parts(name: str) -> list[str]:
    """Split a name at those dots that are not in quotes."""
    return _PART.findall(name)


def outermost(words: Words, start: int = 0) -> Iterator[int]:
    """Give the positions outside brackets from `start` on, and last the bracket that ends them."""
    depth = 0
    for k in range(start, len(words)):
        if depth == 0:
            yield k
        depth += _DEPTH.get(words[k], 0)
        if depth < 0:
            return


def find(words: Words, start: int, *wanted: str) -> int:
    """Give the position of the next wanted word outside brackets, or of the end."""
    ends = (*wanted, ")", "]", "}")
    return next((k for k in outermost(words, start) if words[k] in ends), len(words))


def split(words: Words, separator: str) -> list[Words]:
    """Split at a word, where it is outside brackets."""
    cuts = [-1, *(k for k in outermost(words) if words[k] == separator), len(words)]
    return [words[cuts[k] + 1 : cuts[k + 1]] for k in range(len(cuts) - 1)]


def joined(groups: Iterable[Words], separator: str) -> Words:
    """Undo `split`."""
    return [word for group in groups for word in (separator, *group)][1:]
