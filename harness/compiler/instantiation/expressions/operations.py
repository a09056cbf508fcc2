"""Unary and binary operators on any values: scalars, arrays and operator records."""

import functools

import numpy as np

from harness.compiler.instantiation.context import Environment
from harness.compiler.instantiation.expressions import arrays, operators
from harness.compiler.instantiation.functions import overloading
from harness.compiler.instantiation.sections import events
from harness.compiler.instantiation.values import (
    ENUMERATION,
    INTEGER,
    Record,
    Value,
    is_number,
    mapped,
    type_of,
)
from harness.compiler.syntax.tree import Place

_STRUCTURED = (np.ndarray, Record)


def binary(sign: str, a: Value, b: Value, env: Environment, place: Place) -> Value:
    """Apply a binary operator, as it is written."""
    if isinstance(a, _STRUCTURED) or isinstance(b, _STRUCTURED):
        is_scalar = not isinstance(a, np.ndarray) and not isinstance(b, np.ndarray)
        if (is_scalar or sign[0] != ".") and (overloading.record_in(a) or overloading.record_in(b)):
            result = overloading.binary(sign.lstrip("."), a, b, env)
            if result is not None:
                return result
        if sign == "^" and isinstance(a, np.ndarray) and type_of(b) is INTEGER:
            b = env.context.parameters.evaluated(b, "the power of a matrix")
        return arrays.binary(sign, a, b, functools.partial(binary, env=env, place=place))
    if sign in operators.RELATIONS:
        if type_of(a).kind == ENUMERATION and is_number(b):
            env.context.warn(place, "an enumeration may not be compared with a number")
            a = operators.ordinal(a)
        return events.relation(sign, a, b, env, place)
    if sign in ("and", "or"):
        for operand in (a, b):
            operators.require_boolean(f"an operand of {sign}", operand)
        return operators.both(a, b) if sign == "and" else operators.either(a, b)
    return operators.arithmetic(sign.lstrip("."), a, b)


def unary(sign: str, a: Value, env: Environment) -> Value:
    """Apply a unary operator, as it is written."""
    sign = sign.lstrip(".")
    if isinstance(a, np.ndarray):
        return mapped(lambda each: unary(sign, each, env), a)
    if isinstance(a, Record):
        return a if sign == "+" else overloading.unary(sign, a, env)
    if sign == "+":
        operators.require_numbers("the operator +", a)
        return a
    return operators.opposite(a) if sign == "not" else operators.negated(a)
