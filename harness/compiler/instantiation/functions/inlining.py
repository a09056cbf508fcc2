"""Calls of functions and of record constructors (specification, chapter 12).

Each call gets an instance of the function, and its algorithm is carried out on the arguments. So
all functions are inlined, and are differentiated with the equations around them.
"""

from collections.abc import Mapping, Sequence

import casadi as ca
import numpy as np

from harness.compiler.instantiation.context import Environment
from harness.compiler.instantiation.elements import lookup, variables
from harness.compiler.instantiation.elements.classes import Class, Instance
from harness.compiler.instantiation.elements.components import Component, component_of
from harness.compiler.instantiation.errors import MAX_DEPTH, RuleError, unsupported
from harness.compiler.instantiation.functions import external
from harness.compiler.instantiation.functions.signatures import Signature, signature_of
from harness.compiler.instantiation.sections import statements
from harness.compiler.instantiation.values import (
    REAL,
    FunctionValue,
    Record,
    Results,
    Shape,
    Symbolic,
    Value,
    Variability,
    expression_of,
    gathered,
    shape_of,
    variability_of,
)
from harness.compiler.syntax import tree
from harness.errors import ModelError


def call(
    function: FunctionValue,
    positional: Sequence[Value],
    named: Mapping[str, Value],
    env: Environment,
) -> Results:
    """Call a function, once for each element where arrays stand for scalars (12.4.6)."""
    signature = signature_of(function.of)
    if lookup.content_of(function.of).partial:
        raise RuleError(f"the function {function.of.name} is partial, and cannot be called")
    if function.bound:
        free = [name for name in signature.inputs if name not in function.bound]
        if len(positional) > len(free):
            raise RuleError(f"{signature.name} has {len(free)} free inputs, not {len(positional)}")
        named, positional = (
            {**function.bound, **dict(zip(free, positional, strict=False)), **named},
            (),
        )
    arguments = signature.filled(positional, named)
    spread = _spread(signature, arguments)
    if not spread:
        return _call_once(function.of, arguments, env)
    shape = next(iter(spread.values()))
    if any(each != shape for each in spread.values()):
        raise RuleError(f"the arrays over which {signature.name} is applied differ in size")
    calls = [
        _call_once(function.of, arguments | {name: arguments[name][at] for name in spread}, env)
        for at in np.ndindex(shape)
    ]
    return tuple(gathered([each[0] for each in calls], shape) for _ in signature.outputs[:1])


def _spread(signature: Signature, arguments: Mapping[str, Value]) -> dict[str, Shape]:
    """Give the sizes that arguments have beyond those of their inputs."""
    spread = {}
    for name, value in arguments.items():
        extra = len(shape_of(value)) - len(signature.inputs[name].dimensions)
        if extra > 0:
            spread[name] = value.shape[:extra]
    return spread


def _call_once(function: Class, arguments: dict[str, Value], env: Environment) -> Results:
    """Keep parameters among the arguments free if that works, and else compile them in."""
    parameters = env.context.parameters

    def compiled_in() -> dict[str, Value]:
        return {name: parameters.known_if_possible(value) for name, value in arguments.items()}

    if function.definition in env.context.calls or signature_of(function).has_while:
        return _run(function, compiled_in(), env)  # its end depends on their values
    try:
        return _run(function, arguments, env)
    except (ModelError, RuleError):
        free = (v for v in arguments.values() if variability_of(v) is Variability.PARAMETER)
        if not any(map(parameters.can_evaluate, free)):
            raise
    return _run(function, compiled_in(), env)


def _instance(of: Class, arguments: dict[str, Value], env: Environment) -> Instance:
    context = env.context
    context.count_step()
    instance = Instance(context, of, of.enclosing.instance, arguments=arguments, guard=env.guard)
    instance.is_initial = env.is_initial or env.scope.instance.is_initial
    instance.caller = env.scope.instance
    context.expand(instance)
    return instance


def _run(function: Class, arguments: dict[str, Value], env: Environment) -> Results:
    calls, body = env.context.calls, function.definition.body
    if isinstance(body, tree.PartialDerivative):
        return _partial_derivative(function, body, arguments, env)
    if len(calls) >= MAX_DEPTH:
        raise unsupported(f"calls that nest more than {MAX_DEPTH} deep, as of {function.name}")
    instance = _instance(function, arguments, env)
    for name, value in arguments.items():
        component = component_of(instance.members[name])
        if not component.is_function:
            component.value = variables.fitted(component, value)
    calls.append(function.definition)
    try:
        assigned = _assigned_by(instance)
        outputs = [component_of(instance.members[c.name]) for c in signature_of(function).outputs]
        return tuple(_result(each, assigned) for each in outputs)
    finally:
        calls.pop()


def _result(output: Component, assigned: dict[Component, Value]) -> Value:
    value = variables.current_value(output, assigned)
    if value is not variables.UNSET:
        return value
    rule = f"{output.owner.label} returns without assigning {output.name}, so that is 0"
    output.owner.context.warn(output.place, rule)
    return 0.0


def _assigned_by(instance: Instance) -> dict[Component, Value]:
    for section, scope in instance.sections():
        return statements.execute(section.body, Environment(scope))
    for scope in instance.scopes:
        body = scope.definition.body
        if isinstance(body, tree.Composition) and body.external:
            return external.call(body.external, Environment(scope))
    return {}


def _partial_derivative(
    function: Class, body: tree.PartialDerivative, arguments: dict[str, Value], env: Environment
) -> Results:
    """Give ``der(function, inputs)`` (12.7.2)."""
    base = lookup.find_class(function.enclosing, body.function, function.definition.place)
    if not arguments.keys() >= set(body.inputs) or any(shape_of(arguments[n]) for n in body.inputs):
        raise unsupported("a partial derivative by anything but a scalar input that is given")
    symbols = {n: Symbolic(ca.SX.sym(n), REAL, Variability.CONTINUOUS) for n in body.inputs}
    result = expression_of(_run(base, arguments | symbols, env)[0])
    for name in body.inputs:
        result = ca.densify(ca.jacobian(result, symbols[name].expression))
    for name, symbol in symbols.items():
        result = ca.substitute(result, symbol.expression, expression_of(arguments[name]))
    variability = max(Variability.PARAMETER, *map(variability_of, arguments.values()))
    return (Symbolic(result, REAL, variability),)


def construct(
    record: Class, positional: Sequence[Value], named: Mapping[str, Value], env: Environment
) -> Record:
    """Call the constructor that every record has (12.6)."""
    if lookup.content_of(record).partial:
        raise RuleError(f"the record {record.name} is partial, and has no constructor")
    arguments = signature_of(record).filled(positional, named)
    return variables.record_of(_instance(record, arguments, env), {})
