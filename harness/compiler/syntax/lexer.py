"""Modelica text as tokens, by the specification's chapter 2 and appendix A.1."""

import re
import string

from harness.compiler.syntax.tree import Place
from harness.errors import ModelError

KEYWORDS = frozenset(
    {
        *("algorithm", "and", "annotation", "block", "break", "class", "connect", "connector"),
        *("constant", "constrainedby", "der", "discrete", "each", "else", "elseif", "elsewhen"),
        *("encapsulated", "end", "enumeration", "equation", "expandable", "extends", "external"),
        *("false", "final", "flow", "for", "function", "if", "import", "impure", "in", "initial"),
        *("inner", "input", "loop", "model", "not", "operator", "or", "outer", "output"),
        *("package", "parameter", "partial", "protected", "public", "pure", "record"),
        *("redeclare", "replaceable", "return", "stream", "then", "true", "type", "when"),
        *("while", "within"),
    }
)

END_OF_FILE = ""
"""The last token."""

# The patterns of tokens. No repetition gives back what it has taken, which keeps the time linear.
COMMENT = r"//[^\n]*+|/\*(?s:.*?)\*/"
BLANK = rf"(?:[ \t\n\r\f\v\ufeff]++|{COMMENT})*+"
QUOTED_IDENTIFIER = r"""'(?:[ -&(-\[\]-~]|\\['"?\\abfnrtv])*+'"""
IDENTIFIER = rf"(?:[A-Za-z_][A-Za-z0-9_]*+|{QUOTED_IDENTIFIER})"
STRING = r'"[^"\\]*+(?:\\(?s:.)[^"\\]*+)*+"'
_NUMBER = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?"
_SYMBOL = r"[<>=:]=|<>|\.[-+*/^]|/(?!\*)|[-+*^<>=:.,;()\[\]{}]"

_SKIPPED_DEPTH = 12
"""How deep the round brackets of an annotation may be for it to be skipped. A drawing's are 5."""

_FIRST_OF_IDENTIFIER = frozenset(string.ascii_letters + "_'")
_ESCAPES = dict(zip("'\"?\\abfnrtv", "'\"?\\\a\b\f\n\r\t\v", strict=True))


def _brackets(depth: int) -> str:
    """Give a pattern for round brackets and all that is in them, to a given depth."""
    inner = f"|{_brackets(depth - 1)}" if depth > 1 else ""
    return rf"""\((?:[^()"'/]++|{STRING}{inner}|{COMMENT}|/(?!\*)|{QUOTED_IDENTIFIER})*+\)"""


_TOKEN = re.compile(
    rf"((?<=\bannotation)\s*+{_brackets(_SKIPPED_DEPTH)})"
    rf"|({BLANK})(?:({IDENTIFIER}|{_NUMBER}|{_SYMBOL}|{STRING}|\Z)|((?s:.+)))"
)


def syntax_error(place: Place, cause: str) -> ModelError:
    """Make the error for text that is not Modelica."""
    return ModelError(f"{place}: syntax error: {cause}.")


def tokenize(text: str, start: Place) -> tuple[list[str], list[Place]]:
    """Split a text into tokens, and give the place of each.

    A token is its own text. Most of a library is annotations that nothing reads, so the brackets
    after ``annotation`` are one token, with the white space before them. Where they do not match
    or are too deep, they are split like any other text.
    """
    tokens, places = [], []
    place, (file, line) = start, start
    for skipped, blank, token, unreadable in _TOKEN.findall(text):
        if "\n" in blank:
            line += blank.count("\n")
        if line != place.line:
            place = Place(file, line)
        if unreadable:
            raise syntax_error(place, _why_unreadable(unreadable))
        token = token or skipped
        if "\n" in token:
            line += token.count("\n")
        elif token[:1] == "'":
            token = _without_redundant_escapes(token)
        tokens.append(token)
        places.append(place)
    return tokens, places


def is_identifier(token: str) -> bool:
    """Tell an identifier from the other tokens."""
    return token[:1] in _FIRST_OF_IDENTIFIER and token not in KEYWORDS


def string_value(token: str, place: Place) -> str:
    """Give the text that a string token stands for."""

    def resolved(escape: re.Match[str]) -> str:
        if escape[1] not in _ESCAPES:
            here = Place(place.file, place.line + token.count("\n", 0, escape.start()))
            found = escape[0].strip()
            raise syntax_error(here, f"`{found}` is no escape. Write a backslash as `\\\\`")
        return _ESCAPES[escape[1]]

    return re.sub(r"(?s)\\(.)", resolved, token)[1:-1] if "\\" in token else token[1:-1]


def _without_redundant_escapes(identifier: str) -> str:
    return re.sub(r"\\(.)", lambda found: found[1] if found[1] in '?"' else found[0], identifier)


def _why_unreadable(rest: str) -> str:
    if rest.startswith("/*"):
        return "expected `*/` to close this comment, found the end of the file"
    if rest.startswith('"'):
        return 'expected `"` to close this string, found the end of the file'
    if rest.startswith("'"):
        return "expected a quoted name to hold only printable ASCII characters, and to end with `'`"
    shown = f"`{rest[0]}`" if rest[0].isprintable() else f"U+{ord(rest[0]):04X}"
    return f"expected a name, a number or an operator, found the character {shown}"
