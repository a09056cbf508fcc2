"""Modelica's operators and built-in functions, on CasADi scalars and on arrays of them."""

import functools
import operator
from collections.abc import Callable, Sequence
from typing import Any

import casadi as ca
import numpy as np

Value = Any
"""A CasADi scalar, a NumPy array of values, a tuple of the fields of a record, or a string."""

MAX_SCALARS = 1_000_000


class UnsupportedError(Exception):
    """Names a construct outside the subset. The caller knows where it stands."""


def _operation(code: int, swapped: bool = False) -> Callable[..., Value]:
    """Give an operation on scalars that is seven times as fast as CasADi's overloaded one."""
    if swapped:
        return lambda a, b: ca.SX.binary(code, b, a)
    return lambda *operands: (ca.SX.binary if operands[1:] else ca.SX.unary)(code, *operands)


add, subtract, multiply, divide, negate, both, opposite = map(
    _operation, (ca.OP_ADD, ca.OP_SUB, ca.OP_MUL, ca.OP_DIV, ca.OP_NEG, ca.OP_AND, ca.OP_NOT)
)


def as_array(value: Value) -> Any:
    """Wrap a value in an object array, which NumPy would otherwise try to convert."""
    if isinstance(value, np.ndarray):
        return value
    array = np.empty((), dtype=object)
    array[()] = value
    return array


def stack(values: Sequence[Value]) -> Any:
    """Join values along a new first axis."""
    return np.stack([as_array(value) for value in values]) if values else np.empty(0, dtype=object)


def scalars(value: Value) -> list[Any]:
    """List the scalars in a value, in row-major order."""
    if isinstance(value, np.ndarray | tuple):
        parts = value if isinstance(value, tuple) else value.flat
        return [scalar for part in parts for scalar in scalars(part)]
    return [value]


def integer(value: Value) -> int:
    """Give a size or an index as a number."""
    if not value.is_constant():
        raise UnsupportedError("a size or a range that varies")
    if abs(float(value)) > MAX_SCALARS:
        raise UnsupportedError(f"a size above {MAX_SCALARS}")
    return int(float(value))


def elementwise(function: Callable[..., Value]) -> Callable[..., Value]:
    """Extend a function of scalars to arrays and records."""

    def apply(*values: Value) -> Value:
        if np.ndarray in map(type, values):
            return np.frompyfunc(apply, len(values), 1)(*map(as_array, values))
        if isinstance(values[0], tuple):
            return tuple(apply(*fields) for fields in zip(*values, strict=True))
        return function(*values)

    return apply


def choose(condition: Value, then: Value, otherwise: Value) -> Value:
    """Give one of two values, of any shape."""
    if isinstance(then, str):
        return then
    return elementwise(lambda a, b: ca.if_else(condition, a, b))(then, otherwise)


def _fill(value: Value, *sizes: Value) -> Value:
    shape = (*map(integer, sizes), *as_array(value).shape)
    if np.prod(shape, dtype=float) > MAX_SCALARS:
        raise UnsupportedError(f"an array of more than {MAX_SCALARS} elements")
    return np.broadcast_to(as_array(value), shape).copy()


def _fold(function: Callable[..., Value], empty: float) -> Callable[..., Value]:
    def apply(value: Value) -> Value:
        items = scalars(value)
        return functools.reduce(function, items) if items else ca.SX(empty)

    return apply


def _extreme(function: Callable[..., Value], empty: float) -> Callable[..., Value]:
    def apply(*values: Value) -> Value:
        return (elementwise(function) if len(values) == 2 else _fold(function, empty))(*values)

    return apply


def _multiply(a: Value, b: Value) -> Value:
    if isinstance(a, np.ndarray) and isinstance(b, np.ndarray):
        return elementwise(ca.SX)(np.dot(a, b))
    return OPERATORS["elementwise_multiply"](a, b)


def _power(base: Value, exponent: Value) -> Value:
    if isinstance(base, np.ndarray):
        identity = _diagonal(_fill(ca.SX(1), ca.SX(len(base))))
        return functools.reduce(_multiply, [base] * integer(exponent), identity)
    return ca.SX.binary(ca.OP_POW, base, exponent)


def _diagonal(vector: Value) -> Value:
    matrix = _fill(ca.SX(0), ca.SX(len(vector)), ca.SX(len(vector)))
    matrix[np.diag_indices(len(vector))] = vector
    return matrix


def _skew(v: Value) -> Value:
    zero = ca.SX(0)
    rows = [[zero, -v[2], v[1]], [v[2], zero, -v[0]], [-v[1], v[0], zero]]
    return stack([stack(row) for row in rows])


def _concatenate(axis: int, *values: Value) -> Value:
    arrays = [as_array(value) for value in values]
    return np.concatenate([a.reshape(a.shape + (1,) * (2 - a.ndim)) for a in arrays], axis)


def _size(array: Value, axis: Value = None) -> Value:
    sizes = [ca.SX(size) for size in array.shape]
    return stack(sizes) if axis is None else sizes[integer(axis) - 1]


def _div(a: Value, b: Value) -> Value:
    return ca.sign(a / b) * ca.floor(ca.fabs(a / b))


COMPARISONS = {
    "less": operator.lt,
    "less_equal": operator.le,
    "greater": operator.gt,
    "greater_equal": operator.ge,
    "equal": operator.eq,
    "not_equal": operator.ne,
}

_SAME_NAME = "sign sqrt floor ceil sin cos tan asin acos atan atan2 sinh cosh tanh exp log"
_SCALAR: dict[str, Callable[..., Value]] = {
    **{name: _operation(getattr(ca, f"OP_{name.upper()}")) for name in _SAME_NAME.split()},
    "log10": ca.log10,
    "less": _operation(ca.OP_LT),
    "less_equal": _operation(ca.OP_LE),
    "greater": _operation(ca.OP_LT, swapped=True),
    "greater_equal": _operation(ca.OP_LE, swapped=True),
    "equal": _operation(ca.OP_EQ),
    "not_equal": _operation(ca.OP_NE),
    "plus": lambda a: a,
    "negate": negate,
    "not": opposite,
    "and": both,
    "or": _operation(ca.OP_OR),
    "add": add,
    "subtract": subtract,
    "divide": divide,
    "elementwise_add": add,
    "elementwise_subtract": subtract,
    "elementwise_multiply": multiply,
    "elementwise_divide": divide,
    "elementwise_power": operator.pow,
    "abs": _operation(ca.OP_FABS),
    "integer": ca.floor,
    "div": _div,
    "mod": lambda a, b: a - ca.floor(a / b) * b,
    "rem": lambda a, b: a - _div(a, b) * b,
    "semi_linear": lambda x, right, left: x * ca.if_else(x >= 0, right, left),
}

OPERATORS: dict[str, Callable[..., Value]] = {
    **{name: elementwise(function) for name, function in _SCALAR.items()},
    "multiply": _multiply,
    "power": _power,
    "no_event": lambda value: value,
    "smooth": lambda _order, value: value,
    "homotopy": lambda actual, _simplified: actual,
    "min": _extreme(_operation(ca.OP_FMIN), np.inf),
    "max": _extreme(_operation(ca.OP_FMAX), -np.inf),
    "sum": _fold(add, 0),
    "product": _fold(multiply, 1),
    "size": _size,
    "fill": _fill,
    "zeros": lambda *sizes: _fill(ca.SX(0), *sizes),
    "ones": lambda *sizes: _fill(ca.SX(1), *sizes),
    "identity": lambda size: _diagonal(_fill(ca.SX(1), size)),
    "linspace": lambda a, b, n: stack([a + (b - a) * k / (n - 1) for k in range(integer(n))]),
    "diagonal": _diagonal,
    "transpose": lambda array: array.swapaxes(0, 1),
    "vector": lambda value: stack(scalars(value)),
    "scalar": lambda value: scalars(value)[0],
    "outer_product": lambda a, b: np.dot(a[:, None], b[None, :]),
    "skew": _skew,
    "cross": lambda a, b: np.dot(_skew(a), b),
    "promoted_cat1": functools.partial(_concatenate, 0),
    "promoted_cat2": functools.partial(_concatenate, 1),
    "cat": lambda axis, *arrays: np.concatenate(arrays, integer(axis) - 1),
}
