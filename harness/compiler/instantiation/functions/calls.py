"""From a call to the function, the constructor or the built-in operator that it means."""

import functools
import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from harness.compiler.instantiation.connections.connection_operators import (
    OPERATORS as OF_CONNECTIONS,
)
from harness.compiler.instantiation.context import Environment
from harness.compiler.instantiation.elements import lookup, variables
from harness.compiler.instantiation.elements.classes import FUNCTIONS, RECORDS, Class, Member
from harness.compiler.instantiation.elements.inner_outer import referred_to
from harness.compiler.instantiation.errors import RuleError, unsupported
from harness.compiler.instantiation.expressions import (
    arrays,
    builtin,
    operators,
    references,
    strings,
)
from harness.compiler.instantiation.expressions.builtin import Site
from harness.compiler.instantiation.expressions.iterators import iterations
from harness.compiler.instantiation.expressions.operations import binary
from harness.compiler.instantiation.functions import inlining, overloading
from harness.compiler.instantiation.functions.signatures import signature_of
from harness.compiler.instantiation.sections import assertions
from harness.compiler.instantiation.values import (
    ENUMERATION,
    EXTERNAL_OBJECT,
    INTEGER,
    FunctionValue,
    Record,
    Results,
    Symbolic,
    Type,
    Value,
    all_values,
    described,
    is_number,
    mapped,
    shape_of,
    type_of,
    vector,
)
from harness.compiler.syntax import tree

_HUGE = 1.7976931348623157e308
_EMPTY = {"sum": 0, "product": 1, "min": _HUGE, "max": -_HUGE}
"""What each reduction gives for no values (10.3.4)."""


def call(node: tree.Call, env: Environment) -> Results:
    """Evaluate a call, and give all its outputs."""
    try:
        callee = _callee(node.function, env)
        if callee is None:
            result = _builtin(node, env)
            return () if result is None else (result,)
        if node.iterators:
            raise RuleError(f"{node.function.name} is no reduction, and takes no iterators")
        positional, named = _arguments(node, env)
        if isinstance(callee, FunctionValue):
            return inlining.call(callee, positional, named, env)
        return (_constructed(callee, positional, named, Site(env, node.place)),)
    except RuleError as error:
        raise error.at(node.place) from None


def _arguments(node: tree.Call, env: Environment) -> tuple[list[Value], dict[str, Value]]:
    named = {name: env.evaluate(each) for name, each in node.named}
    if len(named) < len(node.named):
        raise RuleError(f"an input of {node.function.name} is given twice")
    return [env.evaluate(each) for each in node.positional], named


def _callee(reference: tree.Reference, env: Environment) -> FunctionValue | Class | None:
    """Give a function, a class that has a constructor, or None for what is built in."""
    name, place = reference.name, reference.place
    member = lookup.first_of(env.scope, name)
    found: FunctionValue | Class | None = None
    if member and member.is_component:
        found = _through_components(member, reference, env)
    elif member:
        found = lookup.find_class(env.scope, name, place)
    if isinstance(found, Class):
        scalar = lookup.content_of(found).scalar
        if found.restriction in FUNCTIONS:
            return FunctionValue(found, {})
        is_enumeration = scalar and scalar.kind == ENUMERATION
        if not (found.restriction in RECORDS or scalar is EXTERNAL_OBJECT or is_enumeration):
            found = None
    # A component or a model that is named like a built-in function does not hide it.
    if found is None and not _is_builtin(".".join(name.parts)):
        if member is None:
            raise lookup.unknown(env.scope, name, place)
        raise RuleError(f"{name} is no function")
    return found


def _through_components(
    member: Member, reference: tree.Reference, env: Environment
) -> FunctionValue | Class | None:
    """Follow a name such as ``world.gravity``, whose first parts are components (5.3.2)."""
    name, place = reference.name, reference.place
    if len(name.parts) == 1:
        component = referred_to(member)
        return variables.value_of(component) if component.is_function else None
    for part in name.parts[1:]:
        if member.is_component:
            component = referred_to(member)
            references.check_present(component, place)
            if component.scalar or 0 in component.shape:
                return None
            if component.dimensions:
                if len(component.modifiers) > 0 or any(reference.subscripts):
                    raise RuleError(f"the function {name} is looked up in an array of components")
                env.context.warn(place, f"{name} may not be looked up in an array of components")
            if not component.owner.has_variables:
                env.context.warn(place, f"{name} may not be looked up in a component of a class")
            member = references.member_of(next(component.each_instance()), part, place)
        else:
            member = lookup.inside(lookup.class_of(member), (part,), place)
        if not member.is_component and lookup.class_of(member).restriction.startswith("operator"):
            env.context.warn(place, f"the operator {part} may not be looked up in a component")
    return None if member.is_component else lookup.class_of(member)


def _constructed(of: Class, positional: list[Value], named: dict[str, Value], site: Site) -> Value:
    """Make a record, an external object, or a literal from its ordinal."""
    content = lookup.content_of(of)
    if content.scalar is EXTERNAL_OBJECT:
        constructor = lookup.class_of(references.member_of(content, "constructor", site.place))
        return inlining.call(FunctionValue(constructor, {}), positional, named, site.env)[0]
    if content.scalar:
        if len(positional) != 1 or named or type_of(positional[0]) is not INTEGER:
            raise RuleError(f"the enumeration {of.name} is made from one Integer")
        return _literal(content.scalar, positional[0], site)
    is_inside = any(
        f.definition in site.env.context.calls for f in overloading.overloads(of, "constructor")
    )
    if not is_inside:
        result = overloading.applied("constructor", [of], positional, named, site.env)
        if result is not None:
            return result
    arrays_given = any(map(shape_of, positional))
    if (
        arrays_given
        and not named
        and not signature_of(of).takes(positional, named)
        and of.restriction == "operator record"
    ):
        return arrays.elementwise(lambda *one: _constructed(of, [*one], {}, site), *positional)
    return inlining.construct(of, positional, named, site.env)


def _literal(kind: Type, ordinal: Value, site: Site) -> Value:
    if not isinstance(ordinal, Symbolic):
        return arrays.subscripted(vector(all_values(kind)), [ordinal])
    inside = operators.both(
        operators.relation(">=", ordinal, 1), operators.relation("<=", ordinal, len(kind.literals))
    )
    site.env.require(inside, f"{kind} has no literal with this number", site.place)
    return Symbolic(ordinal.expression, kind, ordinal.variability)


def _is_builtin(name: str) -> bool:
    tables = (
        builtin.SCALAR,
        builtin.ARRAY,
        builtin.OF_MODELS,
        builtin.CLOCKED,
        _ON_EXPRESSIONS,
        _EMPTY,
    )
    return name in ("String", "spatialDistribution") or any(name in table for table in tables)


def _builtin(node: tree.Call, env: Environment) -> Value:
    name, site = ".".join(node.function.name.parts), Site(env, node.place)
    if name in builtin.CLOCKED:
        raise unsupported(f"clocks and state machines, as in {name}")
    if name == "spatialDistribution":
        raise unsupported(name)
    is_of_models = name in builtin.OF_MODELS or name in OF_CONNECTIONS or name == "reinit"
    if is_of_models and not env.scope.instance.has_variables:
        raise RuleError(f"{name} may be used in models and blocks only")
    if node.iterators:
        if name == "array":
            return env.evaluate(tree.Array(node.place, node.positional, node.iterators))
        inside = iterations(node.iterators[::-1], node.positional, env)
        return _reduced(name, [each.evaluate(node.positional[0]) for each in inside], site)
    if name in _ON_EXPRESSIONS:
        return _applied(name, _ON_EXPRESSIONS[name], site, node.positional, dict(node.named))
    if name in ("pre", "edge", "change"):
        env = replace(env, assigned={})  # they name the variable, whatever it has been assigned
    positional, named = _arguments(node, env)
    if name in _EMPTY:
        return _of_array(name, positional, named, site)
    if name == "String":
        return _string(positional, named, site)
    if name in builtin.SCALAR:
        values = _bound(name, builtin.SCALAR[name], site, positional, named).args[1:]
        return arrays.elementwise(functools.partial(builtin.SCALAR[name], site), *values)
    return _applied(
        name, builtin.ARRAY.get(name) or builtin.OF_MODELS[name], site, positional, named
    )


_signature = functools.cache(inspect.signature)


def _bound(
    name: str,
    function: builtin.Builtin,
    first: object,
    positional: Sequence[Value],
    named: Mapping[str, Value],
) -> inspect.BoundArguments:
    try:
        return _signature(function).bind(first, *positional, **named)
    except TypeError as error:
        raise RuleError(f"the arguments of {name} are wrong: {error}") from None


def _applied(
    name: str,
    function: builtin.Builtin,
    first: object,
    positional: Sequence[Value],
    named: Mapping[str, Value],
) -> Value:
    arguments = _bound(name, function, first, positional, named)
    return function(*arguments.args, **arguments.kwargs)


def _of_array(name: str, positional: list[Value], named: dict[str, Value], site: Site) -> Value:
    """Give ``sum(array)``, ``min(a, b)`` and the like."""
    if not named and len(positional) == 2 and name in ("min", "max"):
        return arrays.elementwise(functools.partial(operators.extreme, name), *positional)
    if not named and len(positional) == 1 and is_number(positional[0]):
        site.env.context.warn(site.place, f"{name} needs an array, not a scalar")
        return positional[0]
    if named or len(positional) != 1 or not shape_of(positional[0]):
        given = ", ".join(map(described, [*positional, *named.values()]))
        raise RuleError(f"{name} is not defined for ({given})")
    return _reduced(name, list(positional[0].flat), site)


def _reduced(name: str, values: list[Value], site: Site) -> Value:
    if name not in _EMPTY:
        raise RuleError(f"{name} is no reduction, and takes no iterators")
    if not values:
        return _EMPTY[name]
    if name in ("min", "max"):
        return functools.reduce(functools.partial(operators.extreme, name), values)
    sign = "+" if name == "sum" else "*"
    return functools.reduce(lambda a, b: binary(sign, a, b, *site), values)


def _string(positional: list[Value], named: dict[str, Value], site: Site) -> Value:
    if not positional:
        raise RuleError("String needs a value")
    if isinstance(positional[0], Record):
        result = overloading.applied("String", [positional[0].of], positional, named, site.env)
        if result is not None:
            return result
    parameters = site.env.context.parameters
    options = {name: parameters.evaluated(value, name) for name, value in named.items()}
    more = [parameters.evaluated(value, "an option of String") for value in positional[1:]]
    return mapped(
        lambda each: _applied("String", strings.string, each, more, options), positional[0]
    )


# These take their arguments as expressions.


def _no_event(site: Site, expr: tree.Expression) -> Value:
    return replace(site.env, makes_events=False).evaluate(expr)


def _smooth(site: Site, p: tree.Expression, expr: tree.Expression) -> Value:
    if type_of(site.env.evaluate(p)) is not INTEGER:
        raise RuleError("the order of smooth must be an Integer")
    return _no_event(site, expr)


def _size(site: Site, A: tree.Expression, i: tree.Expression | None = None) -> Value:
    env = site.env
    axis = site.size(env.evaluate(i), "the dimension") - 1 if i else None
    # A declaration may name its own sizes, as in `A[:, size(A, 1)]`, so its value cannot be used.
    if axis is not None and isinstance(A, tree.Reference) and A.subscripts == ((),):
        component = references.declaration_of(A, 0, env)
        if component and component not in env.assigned and 0 <= axis < len(component.dimensions):
            return component.dimension(axis)[0]
    shape = shape_of(env.evaluate(A))
    if axis is None:
        return vector(shape)
    if not 0 <= axis < len(shape):
        raise RuleError(f"an array of {len(shape)} dimensions has no size in dimension {axis + 1}")
    return shape[axis]


_ON_EXPRESSIONS: dict[str, Callable[..., Value]] = {
    "noEvent": _no_event,
    "smooth": _smooth,
    "size": _size,
    "assert": assertions.assert_,
    "terminate": assertions.terminate,
    "reinit": assertions.reinit,
    **OF_CONNECTIONS,
}
