"""The iterators of loops, reductions and array constructors (specification, 11.2.2 and 10.4.1)."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from harness.compiler.instantiation import trees
from harness.compiler.instantiation.context import Environment
from harness.compiler.instantiation.elements.components import enumerable_type
from harness.compiler.instantiation.errors import RuleError
from harness.compiler.instantiation.expressions import references
from harness.compiler.instantiation.values import INTEGER, Value, all_values, described, shape_of
from harness.compiler.syntax import tree


def values_of(iterator: tree.Iterator, body: object, env: Environment) -> list[Value]:
    """List the values that an iterator takes."""
    if iterator.range is None:
        return _implicit_range(iterator.name, body, env)
    if kind := enumerable_type(iterator.range, env.scope):
        return all_values(kind)
    values = env.evaluate(iterator.range)
    if len(shape_of(values)) != 1:
        rule = f"the range of {iterator.name} must be a vector, not {described(values)}"
        if shape_of(values):
            raise RuleError(rule)
        env.context.warn(iterator.range.place, rule)
        return [values]
    return list(values)


def iterations(
    iterators: Sequence[tree.Iterator], body: object, env: Environment, are_known: bool = False
) -> Iterator[Environment]:
    """Give an environment for each combination of values. The first iterator is the outermost."""
    if not iterators:
        yield env
        return
    for value in values_of(iterators[0], body, env):
        name = iterators[0].name
        if are_known:
            value = env.context.parameters.evaluated(value, f"the range of {name}")
        env.context.count_step()
        inner = replace(env, iterators={**env.iterators, name: value})
        yield from iterations(iterators[1:], body, inner, are_known)


def _implicit_range(name: str, body: object, env: Environment) -> list[Value]:
    """Take a range from the dimensions of which the iterator is a subscript."""
    ranges = []
    for node in trees.nodes(body):
        if not isinstance(node, tree.Reference):
            continue
        for k, subscripts in enumerate(node.subscripts):
            for axis, subscript in enumerate(subscripts):
                if isinstance(subscript, tree.Reference) and subscript.name == tree.Name((name,)):
                    ranges.append(_dimension(node, k, axis, env))
    if not ranges:
        raise RuleError(f"{name} has no range, and is no subscript from which one could follow")
    if any(each != ranges[0] for each in ranges):
        raise RuleError(f"{name} has no range, and is a subscript of arrays of different sizes")
    return ranges[0]


def _dimension(reference: tree.Reference, k: int, axis: int, env: Environment) -> list[Value]:
    component = references.declaration_of(reference, k, env)
    if component is None or axis >= len(component.dimensions):
        raise RuleError(f"no range follows from the subscripts of {reference.name}")
    if component in env.assigned and component.is_flexible:
        return list(range(1, env.assigned[component].shape[axis] + 1))
    size, kind = component.dimension(axis)
    return list(range(1, size + 1)) if kind is INTEGER else all_values(kind)
