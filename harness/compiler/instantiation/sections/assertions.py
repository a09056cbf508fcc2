"""``assert``, ``terminate`` and ``reinit``, which give no value (specification, 8.3.6-8)."""

from dataclasses import replace

from harness.compiler.flat import Reinit
from harness.compiler.instantiation.elements.predefined import ASSERTION_LEVEL
from harness.compiler.instantiation.errors import RuleError
from harness.compiler.instantiation.expressions import operators
from harness.compiler.instantiation.expressions.builtin import Site
from harness.compiler.instantiation.values import (
    REAL,
    STRING,
    EnumerationValue,
    Symbolic,
    Value,
    Variability,
    described,
    expression_of,
    pairs,
    type_of,
)
from harness.compiler.syntax import tree

_WARNING = EnumerationValue(ASSERTION_LEVEL, 1)


def _message(value: Value) -> Value:
    if type_of(value) is not STRING:
        raise RuleError(f"a message must be a String, not {described(value)}")
    return value


def assert_(
    site: Site,
    condition: tree.Expression,
    message: tree.Expression,
    level: tree.Expression | None = None,
) -> None:
    """Add an assertion. It is checked after each step, so its relations need no events."""
    env = replace(site.env, makes_events=False)
    holds = operators.require_boolean("the condition of assert", env.evaluate(condition))
    if holds is True:
        return
    text = _message(env.under(operators.opposite(holds)).evaluate(message))
    warns = operators.relation("==", env.evaluate(level), _WARNING) if level else False
    env.require(operators.either(warns, holds), text, site.place)
    env.require(operators.either(operators.opposite(warns), holds), text, site.place, warns=True)


def terminate(site: Site, message: tree.Expression) -> None:
    """Have a run end where it comes here."""
    site.env.require(False, _message(site.env.evaluate(message)), site.place, terminates=True)


def reinit(site: Site, x: tree.Expression, expr: tree.Expression) -> None:
    """Give a state a new value while the enclosing when-clause is active."""
    env, where = site.env, site.env.where(site.place)
    if not env.in_when:
        raise RuleError("reinit may stand in a when-clause only")
    for state, value in pairs(env.evaluate(x), env.evaluate(expr)):
        is_variable = isinstance(state, Symbolic) and state.variable is not None
        if not is_variable or state.type is not REAL or state.variability < Variability.CONTINUOUS:
            raise RuleError("reinit needs a Real variable that is neither parameter nor constant")
        if env.guard is not False:
            item = Reinit(
                state.variable, expression_of(env.guard), expression_of(value), lambda: where
            )
            env.context.events.reinits.append(item)
