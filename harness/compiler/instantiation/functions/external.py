"""External functions (specification, 12.9).

No foreign code is linked. The built-in mathematics works, and so do those C functions of the
standard library that are written again here. They are carried out while compiling.
"""

from collections.abc import Callable

from harness.compiler.instantiation.context import Environment
from harness.compiler.instantiation.elements import variables
from harness.compiler.instantiation.elements.components import Component, components_of
from harness.compiler.instantiation.errors import unsupported
from harness.compiler.instantiation.expressions import operators, references
from harness.compiler.instantiation.functions import tables
from harness.compiler.instantiation.values import ENUMERATION, EnumerationValue, Value
from harness.compiler.syntax import tree

Implementation = Callable[..., Value]
"""Takes the environment of the call, its place, and the arguments of the C function."""

_WHITE_SPACE = " \f\n\r\t\v"


def _on_known(function: Callable[..., Value]) -> Implementation:
    def call(env: Environment, _place: tree.Place, *arguments: Value) -> Value:
        what = "an argument of a function on strings"
        return function(*(env.context.parameters.evaluated(each, what) for each in arguments))

    return call


def _compare(a: str, b: str, case_sensitive: bool) -> int:
    """Give the ordinal of ``Less``, ``Equal`` or ``Greater``."""
    if not case_sensitive:
        a, b = a.lower(), b.lower()
    return 2 + (a > b) - (a < b)


def _skip_white_space(text: str, start: int) -> int:
    return max(len(text) - len(text[start - 1 :].lstrip(_WHITE_SPACE)) + 1, start)


IMPLEMENTATIONS: dict[str, Implementation] = {
    "ModelicaStrings_length": _on_known(len),
    "ModelicaStrings_compare": _on_known(_compare),
    "ModelicaStrings_substring": _on_known(
        lambda text, first, last: text[max(first, 1) - 1 : last]
    ),
    "ModelicaStrings_skipWhiteSpace": _on_known(_skip_white_space),
    "ModelicaError": lambda env, place, message: env.require(False, message, place),
    **tables.IMPLEMENTATIONS,
}
"""By the name of the C function."""


def call(clause: tree.External, env: Environment) -> dict[Component, Value]:
    """Carry out the external clause of a function's instance, and give what it assigns."""
    instance = env.scope.instance
    assert instance.of is not None
    name = clause.function or instance.of.name
    implementation = _builtin(name) if clause.language == "builtin" else IMPLEMENTATIONS.get(name)
    if name == "ModelicaInternal_print":
        env.context.warn(clause.place, "an FMU prints nothing, so print is left out")
        return {}
    if implementation is None:
        modelica = ".".join(instance.of.full_name)
        raise unsupported(f"the external function {name} of {modelica}")

    components = list(components_of(instance))
    outputs = [each for each in components if each.causality == "output"]
    targets = outputs[:1]
    if clause.function:
        # An output among the arguments of a C function takes the implementation's result.
        named = {_component_named(each, env): each for each in clause.arguments}
        targets = [each for each in outputs if each in named]
        filled = [named[each] for each in targets]
        arguments = [env.evaluate(each) for each in clause.arguments if each not in filled]
    else:
        arguments = [variables.value_of(each) for each in components if each.causality == "input"]
    result = implementation(env, clause.place, *arguments)
    if clause.result:
        found = references.first_component(clause.result, env)
        targets = [found[0]] if found else []
    return {each: _from_c(each, result) for each in targets}


def _component_named(argument: tree.Expression, env: Environment) -> Component | None:
    found = isinstance(argument, tree.Reference) and references.first_component(argument, env)
    return found[0] if found else None


def _from_c(output: Component, value: Value) -> Value:
    """Give a result its Modelica type. C has an int for an enumeration."""
    if output.scalar and output.scalar.kind == ENUMERATION and isinstance(value, int):
        return EnumerationValue(output.scalar, value)
    return variables.fitted(output, value)


def _builtin(name: str) -> Implementation | None:
    if name in operators.ELEMENTARY:
        return lambda _env, _place, u: operators.elementary(name, u)
    if name == "atan2":
        return lambda _env, _place, y, x: operators.atan2(y, x)
    return None
