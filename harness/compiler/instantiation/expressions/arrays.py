"""Operations on arrays (specification, chapter 10)."""

import functools
import itertools
import math
from collections.abc import Callable, Sequence

import numpy as np

from harness.compiler.instantiation.errors import DomainError, RuleError, unsupported
from harness.compiler.instantiation.expressions import operators
from harness.compiler.instantiation.values import (
    BOOLEAN,
    ENUMERATION,
    INTEGER,
    REAL,
    Symbolic,
    Value,
    all_values,
    as_array,
    common_type,
    converted,
    described,
    filled,
    gathered,
    mapped,
    ordinal_of,
    shape_of,
    type_of,
    vector,
)

Operator = Callable[[str, Value, Value], Value]
"""Applies a binary operator to two scalars, which may be operator records."""

_ROUND_OFF = 1e-10
"""Of a step. So ``0:0.1:0.3`` has four elements, though 0.3/0.1 is just under 3."""


def elementwise(function: Callable[..., Value], *values: Value) -> Value:
    """Apply a function of scalars to arrays of one size, among which scalars may stand."""
    arrays = [each for each in values if isinstance(each, np.ndarray)]
    if not arrays:
        return function(*values)
    _require_same_size(arrays)
    count = arrays[0].size
    columns = [v.flat if isinstance(v, np.ndarray) else itertools.repeat(v, count) for v in values]
    return gathered([function(*row) for row in zip(*columns, strict=True)], arrays[0].shape)


def _require_same_size(values: Sequence[Value]) -> None:
    for other in values[1:]:
        if shape_of(other) != shape_of(values[0]):
            sizes = f"{described(values[0])} and {described(other)}"
            raise RuleError(f"the sizes of {sizes} do not match")


def binary(sign: str, a: Value, b: Value, scalar: Operator) -> Value:
    """Apply an operator to two operands of which at least one is an array (10.6)."""
    if sign in ("+", "-", "and", "or"):
        _require_same_size([a, b])
    elif sign == "*" and shape_of(a) and shape_of(b):
        return matrix_product(a, b, scalar)
    elif sign == "^":
        return _matrix_power(a, b, scalar)
    elif sign in operators.RELATIONS or (sign == "/" and shape_of(b)):
        operands = f"{described(a)} and {described(b)}"
        raise RuleError(f"the operator {sign} is not defined for {operands}")
    return elementwise(functools.partial(scalar, sign.lstrip(".")), a, b)


def matrix_product(a: np.ndarray, b: np.ndarray, scalar: Operator = operators.arithmetic) -> Value:
    """Multiply vectors and matrices."""
    if a.ndim > 2 or b.ndim > 2 or a.shape[-1] != b.shape[0]:
        raise RuleError(f"the sizes of {described(a)} and {described(b)} do not match in a product")
    rows, columns = (a if a.ndim == 2 else [a]), (b.T if b.ndim == 2 else [b])
    add, multiply = functools.partial(scalar, "+"), functools.partial(scalar, "*")
    sums = [
        functools.reduce(add, map(multiply, row, column)) if len(row) else 0
        for row in rows
        for column in columns
    ]
    return gathered(sums, a.shape[:-1] + b.shape[1:])


def _matrix_power(base: Value, exponent: Value, scalar: Operator) -> Value:
    shape = shape_of(base)
    if len(shape) != 2 or shape[0] != shape[1] or type_of(exponent) is not INTEGER:
        operands = f"{described(base)} and {described(exponent)}"
        raise RuleError(f"the operator ^ needs a square matrix and an Integer, not {operands}")
    if isinstance(exponent, Symbolic):
        raise unsupported("a power of a matrix that varies")
    if exponent < 0:
        raise RuleError("the power of a matrix cannot be negative")
    result = identity(shape[0])
    for bit in f"{exponent:b}":
        result = matrix_product(result, result, scalar)
        if bit == "1":
            result = matrix_product(result, base, scalar)
    return result


def constructed(elements: Sequence[Value]) -> np.ndarray:
    """Give ``{elements}``."""
    return _of_one_type(vector(elements))


def _of_one_type(array: np.ndarray) -> np.ndarray:
    kinds = {type_of(each): each for each in array.flat}
    if len(kinds) <= 1:
        return array
    for a, b in itertools.pairwise(kinds.values()):
        common_type(a, b)
    promoted: np.ndarray = mapped(lambda each: converted(each, REAL), array)
    return promoted


def concatenated(dimension: int, values: Sequence[Value]) -> np.ndarray:
    """Give ``cat(dimension, values)``."""
    axis = dimension - 1
    others = {shape_of(each)[:axis] + shape_of(each)[dimension:] for each in values}
    if len(others) != 1 or not all(0 <= axis < len(shape_of(each)) for each in values):
        sizes = ", ".join(dict.fromkeys(map(described, values)))
        raise RuleError(f"the sizes of {sizes} cannot be joined along dimension {dimension}")
    filled((sum(each.size for each in values),))  # refuses what is too large
    return _of_one_type(np.concatenate(values, axis))


def promoted(value: Value, rank: int) -> np.ndarray:
    """Add dimensions of size 1 at the end."""
    array = as_array(value)
    return array.reshape(array.shape + (1,) * (rank - array.ndim))


def matrix_of(rows: Sequence[Sequence[Value]]) -> np.ndarray:
    """Give ``[a, b; c, d]``."""
    rank = max(2, *(len(shape_of(each)) for row in rows for each in row))
    return concatenated(1, [concatenated(2, [promoted(v, rank) for v in row]) for row in rows])


def range_of(start: Value, step: Value, stop: Value) -> np.ndarray:
    """Give ``start:step:stop`` of known scalars. The step may be None."""
    kind = common_type(start, stop)
    if step is None and (kind is BOOLEAN or kind.kind == ENUMERATION):
        return vector(all_values(kind)[ordinal_of(start) - 1 : ordinal_of(stop)])
    step = 1 if step is None else step
    kind = operators.require_numbers("a range", start, step, stop)
    if step == 0 or not math.isfinite((stop - start) / step):
        raise RuleError("a range needs finite ends, and a step that is not zero")
    array = filled((max(math.floor((stop - start) / step + _ROUND_OFF) + 1, 0),))
    array[:] = [converted(start + k * step, kind) for k in range(len(array))]
    return array


def subscripted(array: Value, subscripts: Sequence[Value]) -> Value:
    """Give ``array[subscripts]``, in which None stands for a colon."""
    if not subscripts:
        return array
    if len(subscripts) > len(shape_of(array)):
        raise RuleError(f"there are too many subscripts for {described(array)}")
    # From the last to the first, so that a dimension that is dropped moves no other.
    for axis in reversed(range(len(subscripts))):
        array = _along(array, axis, subscripts[axis])
    return array


def _along(array: Value, axis: int, subscript: Value) -> Value:
    before = (slice(None),) * axis
    if subscript is None:
        return array
    if isinstance(subscript, np.ndarray):
        if not subscript.size:
            return array[(*before, slice(0))]
        return np.stack([as_array(_along(array, axis, each)) for each in subscript], axis)
    if not isinstance(subscript, Symbolic):
        return array[(*before, _index(subscript, array.shape[axis]))]
    if not array.shape[axis]:
        raise DomainError("an empty array has no element")
    result = array[(*before, 0)]
    for k in range(1, array.shape[axis]):
        result = operators.choose(_is_at(subscript, k), array[(*before, k)], result)
    return result


def replaced(array: Value, subscripts: Sequence[Value], change: Callable[[Value], Value]) -> Value:
    """Give a copy of an array in which the part that subscripts select is changed."""
    part = change(subscripted(array, subscripts))
    return _with_part(array, subscripts, part)


def _with_part(array: Value, subscripts: Sequence[Value], part: Value) -> Value:
    if not subscripts:
        return part
    first, *rest = subscripts
    copy = array.copy()
    if first is None or isinstance(first, np.ndarray):
        for subscript, each in zip(
            range(1, len(array) + 1) if first is None else first, part, strict=True
        ):
            copy = _with_part(copy, [subscript, *rest], each)
    elif isinstance(first, Symbolic):
        for k, old in enumerate(array):
            copy[k] = operators.choose(_is_at(first, k), _with_part(old, rest, part), old)
    else:
        k = _index(first, len(array))
        copy[k] = _with_part(array[k], rest, part)
    return copy


def _index(subscript: Value, size: int) -> int:
    ordinal = ordinal_of(subscript)
    if not 1 <= ordinal <= size:
        raise DomainError(f"the subscript {ordinal} is out of range, as the size is {size}")
    return ordinal - 1


def _is_at(subscript: Symbolic, index: int) -> Value:
    kind = subscript.type
    if kind is not INTEGER and index >= len(all_values(kind)):
        return False
    return operators.relation(
        "==", subscript, index + 1 if kind is INTEGER else all_values(kind)[index]
    )


def identity(size: int) -> Value:
    """Give the identity matrix."""
    return diagonal(filled((size,), 1))


def diagonal(entries: np.ndarray) -> np.ndarray:
    """Give the matrix with a vector on its diagonal."""
    matrix = filled((len(entries), len(entries)), 0)
    matrix[np.diag_indices(len(entries))] = entries
    return _of_one_type(matrix)


def skew(x: np.ndarray) -> np.ndarray:
    """Give the matrix S for which ``S*y = cross(x, y)``."""
    minus = mapped(operators.negated, x)
    return matrix_of([[0, minus[2], x[1]], [x[2], 0, minus[0]], [minus[1], x[0], 0]])
