"""What an expression evaluates to, and the types of such values (specification, 4.9 and 6).

A scalar whose value is known is Python's own: a bool, an int, a float or a str. Any other is
`Symbolic`. An array is a NumPy array of objects, and is never changed once it is made.
"""

from __future__ import annotations

import enum
import functools
import hashlib
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import casadi as ca
import numpy as np

from harness.compiler.flat import Variable
from harness.compiler.instantiation.errors import MAX_SCALARS, RuleError, unsupported

if TYPE_CHECKING:
    from harness.compiler.instantiation.elements.classes import Class

Value = Any
"""A known or `Symbolic` scalar, an `EnumerationValue`, a `Text`, a `Record`, a `FunctionValue`, an
external object, or an array of any of these."""

Results = tuple[Value, ...]
"""The outputs of a call."""

Shape = tuple[int, ...]


class Variability(enum.IntEnum):
    """When a value may change (3.8)."""

    CONSTANT = 0
    PARAMETER = 1
    DISCRETE = 2
    CONTINUOUS = 3


@dataclass(frozen=True, slots=True)
class Type:
    """A type of scalars. Two enumerations are the same type if they have the same literals."""

    kind: str
    literals: tuple[str, ...] = ()
    name: str = field(default="", compare=False)

    def __str__(self) -> str:
        return self.name or self.kind


REAL, INTEGER, BOOLEAN, STRING = map(Type, ("Real", "Integer", "Boolean", "String"))
RECORD, FUNCTION, EXTERNAL_OBJECT = map(Type, ("record", "function", "ExternalObject"))
ENUMERATION = "enumeration"
"""The kind of all enumeration types."""


@dataclass(slots=True, eq=False)
class Symbolic:
    """A scalar that depends on parameters or variables."""

    expression: ca.SX
    type: Type
    variability: Variability
    variable: Variable | None = None
    """Set if it is just this variable."""


@dataclass(frozen=True, slots=True)
class EnumerationValue:
    """A literal of an enumeration."""

    type: Type
    ordinal: int
    """From 1."""


@dataclass(frozen=True, slots=True, eq=False)
class Text:
    """A string with numbers in it that are not known yet, as in the message of an assertion."""

    pieces: tuple[str | tuple[Symbolic, Callable[[Value], str]], ...]
    """Each number comes with the function that writes it."""


@dataclass(frozen=True, slots=True, eq=False)
class Record:
    """The value of a record."""

    of: Class
    fields: dict[str, Value]


@dataclass(frozen=True, slots=True, eq=False)
class FunctionValue:
    """A function as an argument, with those of its inputs that are given already (12.4.2)."""

    of: Class
    bound: dict[str, Value]


_TYPES: dict[type, Type] = {
    float: REAL,
    int: INTEGER,
    bool: BOOLEAN,
    str: STRING,
    Text: STRING,
    Record: RECORD,
    FunctionValue: FUNCTION,
}


def type_of(scalar: Value) -> Type:
    """Give the type of a scalar."""
    if isinstance(scalar, Symbolic | EnumerationValue):
        return scalar.type
    return _TYPES.get(type(scalar), EXTERNAL_OBJECT)


def is_number(scalar: Value) -> bool:
    """Tell whether a scalar is Real or Integer."""
    kind = type_of(scalar)
    return kind is REAL or kind is INTEGER


def shape_of(value: Value) -> Shape:
    """Give the sizes of an array, or none for a scalar."""
    return value.shape if isinstance(value, np.ndarray) else ()


def variability_of(value: Value) -> Variability:
    """Give the highest variability of anything in a value."""
    if isinstance(value, Symbolic):
        return value.variability
    if isinstance(value, np.ndarray | Record):
        return max(map(variability_of, scalars(value)), default=Variability.CONSTANT)
    return Variability.CONSTANT


def described(value: Value) -> str:
    """Name a value's type for a message, as in ``Real[3]``."""
    if not isinstance(value, np.ndarray):
        return value.of.name if isinstance(value, Record) else str(type_of(value))
    return f"{described(value.flat[0]) if value.size else 'an array '}{list(value.shape)}"


def scalars(value: Value) -> Iterator[Value]:
    """Give the scalars in a value, row by row and field by field."""
    if isinstance(value, np.ndarray | Record):
        for part in value.fields.values() if isinstance(value, Record) else value.flat:
            yield from scalars(part)
    else:
        yield value


def filled(shape: Shape, scalar: Value = None) -> np.ndarray:
    """Make an array with the same scalar everywhere."""
    if math.prod(shape) > MAX_SCALARS or max(shape, default=0) > MAX_SCALARS:
        raise unsupported(f"an array of more than {MAX_SCALARS} elements")
    array = np.empty(shape, dtype=object)
    array.fill(scalar)
    return array


def as_array(value: Value) -> np.ndarray:
    """Give an array as it is, and a scalar as an array with no dimensions."""
    return value if isinstance(value, np.ndarray) else filled((), value)


def gathered(values: Sequence[Value], shape: Shape) -> Value:
    """Arrange values, which may all be arrays of one size, along new first dimensions."""
    if not shape:
        return values[0]
    inner = shape_of(values[0]) if values else ()
    array = filled((len(values), *inner))
    for k, value in enumerate(values):
        if shape_of(value) != inner:
            sizes = f"{described(values[0])} and {described(value)}"
            raise RuleError(f"the elements of an array differ in size: {sizes}")
        array[k] = value
    return array.reshape(shape + inner)


def vector(values: Sequence[Value]) -> np.ndarray:
    """Arrange values along one new first dimension."""
    array: np.ndarray = gathered(values, (len(values),))
    return array


def mapped(function: Callable[[Value], Value], value: Value) -> Value:
    """Apply a function to a scalar, or to each element of an array."""
    if not isinstance(value, np.ndarray):
        return function(value)
    return gathered([function(each) for each in value.flat], value.shape)


def ordinal_of(known: Value) -> int:
    """Give the place, from 1, that an Integer, a Boolean or a literal has as a subscript."""
    if isinstance(known, EnumerationValue):
        return known.ordinal
    return int(known) + isinstance(known, bool)


def all_values(kind: Type) -> list[Value]:
    """List the values of Boolean or of an enumeration."""
    if kind is BOOLEAN:
        return [False, True]
    return [EnumerationValue(kind, k + 1) for k in range(len(kind.literals))]


def known(number: float, kind: Type) -> Value:
    """Give the value of a type that a number stands for."""
    if kind is REAL:
        return number
    if not math.isfinite(number):
        raise RuleError(f"a value of the type {kind} is {number}")
    if kind is BOOLEAN:
        return bool(number)
    return int(number) if kind is INTEGER else EnumerationValue(kind, int(number))


def default_of(kind: Type) -> Value:
    """Give the start value that a type has if none is written."""
    return "" if kind is STRING else known(1.0 if kind.kind == ENUMERATION else 0.0, kind)


_constant = functools.lru_cache(maxsize=4096)(ca.SX)


def expression_of(scalar: Value) -> ca.SX:
    """Give a scalar as CasADi's. A string becomes a hash, which serves to tell it from others."""
    if isinstance(scalar, Symbolic):
        return scalar.expression
    if isinstance(scalar, int | float):
        return _constant(float(scalar))
    if isinstance(scalar, EnumerationValue):
        return _constant(float(scalar.ordinal))
    if isinstance(scalar, str):
        digest = hashlib.blake2b(scalar.encode(errors="replace"), digest_size=6).digest()
        return _constant(float(int.from_bytes(digest)))
    if isinstance(scalar, Text):
        raise unsupported("a string that is made of varying numbers, outside a message")
    raise RuleError(f"a number is needed here, not {described(scalar)}")


def converted(scalar: Value, kind: Type) -> Value:
    """Give a scalar as one of a type. Only an Integer changes its type, to Real (10.6.13)."""
    given = type_of(scalar)
    if given is kind or given == kind:
        return scalar
    if given is not INTEGER or kind is not REAL:
        raise RuleError(f"the type must be {kind}, but is {described(scalar)}")
    if isinstance(scalar, Symbolic):
        return Symbolic(scalar.expression, REAL, scalar.variability)
    return float(scalar)


def common_type(a: Value, b: Value) -> Type:
    """Give the type that two scalars share, as the sides of an equation must."""
    first, second = type_of(a), type_of(b)
    if first is second or first == second:
        return first
    if is_number(a) and is_number(b):
        return REAL
    raise RuleError(f"the types {described(a)} and {described(b)} do not match")


def pairs(a: Value, b: Value) -> Iterator[tuple[Value, Value]]:
    """Give the corresponding scalars of two values that must have the same build."""
    if isinstance(a, np.ndarray) or isinstance(b, np.ndarray):
        if shape_of(a) != shape_of(b):
            raise RuleError(f"the sizes of {described(a)} and {described(b)} do not match")
        for both in zip(a.flat, b.flat, strict=True):
            yield from pairs(*both)
    elif isinstance(a, Record) and isinstance(b, Record):
        if a.fields.keys() != b.fields.keys():
            raise RuleError(f"the records {a.of.name} and {b.of.name} have different fields")
        for name, each in a.fields.items():
            yield from pairs(each, b.fields[name])
    else:
        common_type(a, b)
        yield a, b
