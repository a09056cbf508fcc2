"""A position among the tokens of a text, which the parser's functions move forward."""

from collections.abc import Collection, Iterator

from harness.compiler.syntax.lexer import (
    END_OF_FILE,
    KEYWORDS,
    is_identifier,
    syntax_error,
    tokenize,
)
from harness.compiler.syntax.tree import Name, Place
from harness.errors import ModelError

MAX_NESTING = 200
"""Of expressions, modifications, clauses and classes together. A level takes up to 4 of the 1,000
frames that Python allows."""

_MAX_SHOWN = 30
"""How many characters of a token a message shows."""


class Cursor:
    """The tokens of a text, and how far they have been read."""

    __slots__ = ("_at", "_nesting", "_places", "_tokens", "subscripts", "token", "warnings")

    def __init__(self, text: str, start: Place) -> None:
        self._tokens, self._places = tokenize(text, start)
        self._at = 0
        self._nesting = 0
        self.token = self._tokens[0]
        """The next token."""
        self.subscripts = 0
        """How many subscripts enclose the next token."""
        self.warnings: list[str] = []

    @property
    def place(self) -> Place:
        """Where the next token is."""
        return self._places[self._at]

    @property
    def following(self) -> str:
        """The token after the next."""
        return self.token and self._tokens[self._at + 1]

    def take(self) -> str:
        """Take the next token, which is known not to be the end of the file."""
        token = self.token
        self._at += 1
        self.token = self._tokens[self._at]
        return token

    def accept(self, token: str) -> bool:
        """Take a token if it is next, and tell whether it was."""
        if self.token != token:
            return False
        self._at += 1
        self.token = self._tokens[self._at]
        return True

    def accept_one_of(self, tokens: Collection[str]) -> str:
        """Take and give the next token if it is among some. Else give an empty string."""
        return self.take() if self.token in tokens else ""

    def expect(self, token: str) -> None:
        """Take a token that must be next."""
        if not self.accept(token):
            raise self.unexpected(f"`{token}`")

    def identifier(self) -> str:
        """Take an identifier."""
        if not is_identifier(self.token):
            raise self.unexpected("a name")
        return self.take()

    def dotted(self) -> tuple[str, ...]:
        """Take ``a.b.c``."""
        parts = [self.identifier()]
        while self.accept("."):
            parts.append(self.identifier())
        return tuple(parts)

    def type_specifier(self) -> Name:
        """Take the name of a class, which may begin with a dot."""
        is_global = self.accept(".")
        return Name(self.dotted(), is_global)

    def items(self, closing: str) -> Iterator[None]:
        """Yield for each item of a list of one or more, and take its commas and closing bracket."""
        yield
        while self.accept(","):
            yield
        if not self.accept(closing):
            raise self.unexpected(f"`,` or `{closing}`")

    def descend(self) -> None:
        """Begin something that can hold its own kind."""
        self._nesting += 1
        if self._nesting > MAX_NESTING:
            raise self.too_deep()

    def ascend(self) -> None:
        """End what `descend` began."""
        self._nesting -= 1

    def tolerate(self, what: str) -> None:
        """Note a departure from the grammar whose meaning is clear."""
        self.warnings.append(f"{self.place.short}: {what} is not valid Modelica.")

    def too_deep(self) -> ModelError:
        """Make the error for too much nesting."""
        return ModelError(
            f"{self.place}: brackets, clauses or classes nest more than about {MAX_NESTING} deep."
        )

    def unexpected(self, expected: str) -> ModelError:
        """Make the error for the next token."""
        shown = self.token.strip().partition("\n")[0][:_MAX_SHOWN]
        found = f"`{shown}`" if shown == self.token else f"`{shown}...`"
        if self.token == END_OF_FILE:
            found = "the end of the file"
        elif self.token in KEYWORDS:
            found = f"the keyword {found}"
        return syntax_error(self.place, f"expected {expected}, found {found}")
