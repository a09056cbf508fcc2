"""The operators of operator records, such as ``Complex`` (specification, chapter 14)."""

from collections.abc import Mapping, Sequence

import numpy as np

from harness.compiler.instantiation.context import Environment
from harness.compiler.instantiation.elements import lookup
from harness.compiler.instantiation.elements.classes import FUNCTIONS, Class
from harness.compiler.instantiation.errors import RuleError, refusal
from harness.compiler.instantiation.functions import inlining
from harness.compiler.instantiation.functions.signatures import signature_of
from harness.compiler.instantiation.values import (
    STRING,
    FunctionValue,
    Record,
    Value,
    described,
)


def record_in(value: Value) -> Class | None:
    """Give the class of a record, or of an array of records."""
    if isinstance(value, np.ndarray) and value.size:
        value = value.flat[0]
    return value.of if isinstance(value, Record) else None


def overloads(record: Class, operator: str) -> list[Class]:
    """Give the functions that a record has for an operator, such as ``+`` or ``constructor``."""
    member = lookup.content_of(record).members.get(f"'{operator}'")
    if member is None or member.is_component:
        return []
    found = lookup.class_of(member)
    if found.restriction in FUNCTIONS:
        candidates = [found]
    else:
        inside = lookup.content_of(found).members.values()
        classes = [lookup.class_of(each) for each in inside if not each.is_component]
        candidates = [each for each in classes if each.restriction in FUNCTIONS]
    if record.enclosing.instance.context.is_first("overloads", found.definition):
        for function in candidates:
            _check(function, operator, record)
    return candidates


def _check(function: Class, operator: str, record: Class) -> None:
    signature, place = signature_of(function), function.definition.place
    if len(signature.outputs) != 1:
        raise refusal(place, f"the operator '{operator}' of {record.name} must have one output")
    output = signature.outputs[0]
    if operator == "String" and output.scalar is not STRING:
        raise refusal(place, f"the operator 'String' of {record.name} must give a String")
    if operator == "constructor" and not output.is_record:
        raise refusal(place, f"the 'constructor' of {record.name} must give such a record")
    if operator not in ("constructor", "0", "String", "-", "not") and len(signature.inputs) < 2:
        raise refusal(place, f"the operator '{operator}' of {record.name} must have two inputs")


def applied(
    operator: str,
    records: Sequence[Class | None],
    positional: Sequence[Value],
    named: Mapping[str, Value],
    env: Environment,
) -> Value:
    """Call the one overload of some records that takes the arguments. Give None if none does."""
    candidates = {f.definition: f for each in records if each for f in overloads(each, operator)}
    matching = [f for f in candidates.values() if signature_of(f).takes(positional, named)]
    if len(matching) > 1:
        names = " and ".join(each.name for each in matching)
        raise RuleError(f"the operator '{operator}' is ambiguous here: {names} both match")
    if not matching:
        return None
    return inlining.call(FunctionValue(matching[0], {}), positional, named, env)[0]


def binary(sign: str, a: Value, b: Value, env: Environment) -> Value:
    """Apply a binary operator to a record and anything (14.5). Give None for two plain arrays."""
    records = [record_in(a), record_in(b)]
    result = applied(sign, records, (a, b), {}, env)
    if result is not None or isinstance(a, np.ndarray) or isinstance(b, np.ndarray):
        return result
    # Else a constructor may make a record of the other operand, as of the 2 in `2*z`.
    if (second := applied("constructor", records[:1], (b,), {}, env)) is not None:
        result = applied(sign, records, (a, second), {}, env)
    if result is None and (first := applied("constructor", records[1:], (a,), {}, env)) is not None:
        result = applied(sign, records, (first, b), {}, env)
    if result is None:
        raise RuleError(f"the operator {sign} is not defined for {described(a)} and {described(b)}")
    return result


def unary(sign: str, record: Record, env: Environment) -> Value:
    """Apply ``-``, ``not`` or ``String`` to a record (14.6)."""
    result = applied(sign, [record.of], (record,), {}, env)
    if result is None:
        raise RuleError(f"the operator {sign} is not defined for {record.of.name}")
    return result
