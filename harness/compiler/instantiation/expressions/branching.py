"""Following both branches of an ``if`` whose condition is not known while compiling."""

from collections.abc import Callable
from typing import TypeVar

from harness.compiler.instantiation.context import Environment
from harness.compiler.instantiation.errors import RuleError, UndefinedError
from harness.compiler.instantiation.expressions import operators
from harness.compiler.instantiation.values import Symbolic, Value
from harness.compiler.syntax import tree
from harness.errors import ModelError

Result = TypeVar("Result")


def condition_of(expression: tree.Expression, env: Environment) -> Value:
    """Evaluate the condition of an ``if`` or a ``while``."""
    try:
        return operators.require_boolean("a condition", env.evaluate(expression))
    except RuleError as error:
        raise error.at(expression.place) from None


def branched(
    env: Environment,
    condition: Value,
    then: Callable[[Environment], Result],
    otherwise: Callable[[Environment], Result],
    merge: Callable[[Symbolic, Result, Result], Result],
) -> Result:
    """Follow both branches, and merge what they give.

    So a parameter in the condition can still be set. Only if that fails, as when the branches
    differ in size, is the parameter compiled in, and just its branch followed.
    """
    parameters = env.context.parameters
    if isinstance(condition, Symbolic):
        try:
            return _both_ways(env, condition, then, otherwise, merge)
        except (ModelError, RuleError):
            if not parameters.can_evaluate(condition):
                raise
        condition = parameters.evaluated(condition, "a condition")
    return then(env) if condition else otherwise(env)


def _both_ways(
    env: Environment,
    condition: Symbolic,
    then: Callable[[Environment], Result],
    otherwise: Callable[[Environment], Result],
    merge: Callable[[Symbolic, Result, Result], Result],
) -> Result:
    results: list[Result] = []
    for branch, taken in ((then, condition), (otherwise, operators.opposite(condition))):
        try:
            results.append(branch(env.under(taken)))
        except UndefinedError as error:
            if env.context.parameters.can_evaluate(condition) or (
                branch is otherwise and not results
            ):
                raise
            # It is an error only if a run comes here.
            env.require(operators.opposite(taken), error.cause, error.place)
    return merge(condition, results[0], results[1]) if len(results) == 2 else results[0]
