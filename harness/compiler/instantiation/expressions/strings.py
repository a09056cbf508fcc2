"""The operator ``String`` (specification, 3.7.1)."""

import re

from harness.compiler.instantiation.errors import RuleError
from harness.compiler.instantiation.values import (
    STRING,
    EnumerationValue,
    Symbolic,
    Text,
    Value,
    described,
    is_number,
    type_of,
)

_FORMAT = re.compile(r"[-+ #0]*\d{0,3}(\.\d{0,3})?[diouxXeEfFgG]")
_WIDEST = 1000


def string(
    value: Value,
    minimumLength: int = 0,
    leftJustified: bool = True,
    significantDigits: int = 6,
    format: str | None = None,
) -> Value:
    """Write a scalar. The options must be known, but the scalar need not be."""
    if not (is_number(value) or isinstance(value, bool | EnumerationValue | Symbolic)):
        raise RuleError(f"String is not defined for {described(value)}")
    if type_of(value) is STRING:
        raise RuleError("String is not defined for a String")
    if format is not None and not (isinstance(format, str) and _FORMAT.fullmatch(format)):
        raise RuleError(f"String has no format {format!r}")
    if not all(
        type(each) is int and 0 <= each <= _WIDEST for each in (minimumLength, significantDigits)
    ):
        raise RuleError(f"the length and the digits of a String must be from 0 to {_WIDEST}")

    def written(known: Value) -> str:
        if isinstance(known, EnumerationValue):
            text = known.type.literals[known.ordinal - 1]
        elif isinstance(known, bool):
            text = str(known).lower()
        elif format:
            return f"%{format}" % (int(known) if format[-1] in "diouxX" else known)
        else:
            text = str(known) if isinstance(known, int) else f"{known:.{significantDigits}g}"
        return text.ljust(minimumLength) if leftJustified else text.rjust(minimumLength)

    return Text(((value, written),)) if isinstance(value, Symbolic) else written(value)
