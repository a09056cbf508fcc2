"""Equation sections as scalar equations (specification, chapter 8)."""

import functools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from harness.compiler import scalar
from harness.compiler.flat import Equation, Variable
from harness.compiler.instantiation import trees
from harness.compiler.instantiation.context import Environment
from harness.compiler.instantiation.errors import RuleError
from harness.compiler.instantiation.expressions import iterators, operators
from harness.compiler.instantiation.expressions.branching import branched, condition_of
from harness.compiler.instantiation.sections import events, statements
from harness.compiler.instantiation.values import (
    REAL,
    Symbolic,
    Value,
    Variability,
    common_type,
    converted,
    expression_of,
    pairs,
)
from harness.compiler.syntax import tree


@dataclass(slots=True)
class Equality:
    """``left = right`` of two scalars."""

    left: Value
    right: Value
    place: tree.Place
    assigns: Variable | None = None


def add(equalities: Iterable[Equality], env: Environment) -> None:
    """Add equations to the model, or to its initial equations."""
    context = env.context
    equations = context.initial_equations if env.is_initial else context.equations
    for each in equalities:
        left, right = each.left, each.right
        if common_type(left, right) is not REAL:
            left, right = (events.as_discrete(side, env, each.place) for side in (left, right))
        residual = scalar.subtract(expression_of(left), expression_of(right))
        equations.append(Equation(residual, each.place.__str__, each.assigns))


def equated(left: Value, right: Value, place: tree.Place) -> list[Equality]:
    """Equate two values scalar by scalar. The constants of two records are left out."""
    return [
        Equality(a, b, place)
        for a, b in pairs(left, right)
        if isinstance(a, Symbolic) or isinstance(b, Symbolic) or a != b
    ]


def of_body(body: tree.Body, env: Environment) -> list[Equality]:
    """Give the scalar equations of some equations. Assertions and the like go to the context."""
    found: list[Equality] = []
    for clause in body:
        try:
            found += _of_clause(clause, env)
        except RuleError as error:
            raise error.at(clause.place) from None
    return found


def _of_clause(clause: tree.Clause, env: Environment) -> list[Equality]:
    match clause:
        case tree.Equality(left=tree.Outputs() as outputs):
            results = statements.results_for(outputs, clause.right, env)
            given = [(t, value) for t, value in zip(outputs.targets, results, strict=True) if t]
            return [e for t, value in given for e in equated(env.evaluate(t), value, clause.place)]
        case tree.Equality():
            return equated(env.evaluate(clause.left), env.evaluate(clause.right), clause.place)
        case tree.If():
            return _of_if(clause.branches, clause.otherwise, env)
        case tree.For():
            inside = iterators.iterations(clause.iterators, clause.body, env, are_known=True)
            return [equality for each in inside for equality in of_body(clause.body, each)]
        case tree.When():
            return _of_when(clause, env)
        case tree.Call():
            env.context.call(clause, env)
    return []


def _of_if(
    branches: Sequence[tuple[tree.Expression, tree.Body]], otherwise: tree.Body, env: Environment
) -> list[Equality]:
    if not branches:
        return of_body(otherwise, env)
    parameters, condition = env.context.parameters, condition_of(branches[0][0], env)
    # A parameter here may decide which variables are states, and what each equation is solved for.
    only_values = env.is_initial and _have_same_left_sides([*(b for _, b in branches), otherwise])
    if not only_values and parameters.can_evaluate(condition):
        condition = parameters.evaluated(condition, "a condition")
    return branched(
        env,
        condition,
        functools.partial(of_body, branches[0][1]),
        functools.partial(_of_if, branches[1:], otherwise),
        functools.partial(_merged, must_be_alike=env.in_when),
    )


def _have_same_left_sides(bodies: Sequence[tree.Body]) -> bool:
    lefts = [tuple(c.left if isinstance(c, tree.Equality) else c for c in body) for body in bodies]
    return all(trees.same(lefts[0], each) for each in lefts[1:])


def _merged(
    condition: Symbolic, then: list[Equality], otherwise: list[Equality], must_be_alike: bool
) -> list[Equality]:
    """Join the equations of two branches. Those with the same left side stay explicit in it."""
    if len(then) != len(otherwise):
        counts = f"{len(then)} and {len(otherwise)}"
        raise RuleError(
            f"the condition varies, so the branches need as many equations, not {counts}"
        )
    unpaired = dict(enumerate(otherwise))
    by_left = {each.left: k for k, each in unpaired.items() if isinstance(each.left, Symbolic)}
    merged, others = [], []
    for each in then:
        k = by_left.pop(each.left, None) if isinstance(each.left, Symbolic) else None
        if k is None:
            others.append(each)
        else:
            right = operators.choose(condition, each.right, unpaired.pop(k).right)
            merged.append(replace(each, right=right))
    if others and must_be_alike:
        raise RuleError("all branches in a when-clause must assign the same variables")
    for a, b in zip(others, unpaired.values(), strict=True):
        merged.append(
            Equality(operators.choose(condition, _residual(a), _residual(b)), 0.0, a.place)
        )
    return merged


def _residual(equality: Equality) -> Symbolic:
    difference = scalar.subtract(expression_of(equality.left), expression_of(equality.right))
    return Symbolic(difference, REAL, Variability.CONTINUOUS)


def _of_when(clause: tree.When, env: Environment) -> list[Equality]:
    """Give ``v = if active then value else pre(v)`` for each variable (8.3.5.1)."""
    statements.check_when(env)
    branches: list[tuple[Value, dict[Variable, Equality]]] = []
    earlier: Value = False
    for condition, body in clause.branches:
        active = events.activation(condition, env)
        inside = env.under(operators.both(active, operators.opposite(earlier)))
        equalities = of_body(body, replace(inside, in_when=True, makes_events=False))
        assigned = {events.mark_discrete(each.left): each for each in equalities}
        if len(assigned) < len(equalities):
            raise RuleError("a when-clause assigns a variable twice")
        if branches and assigned.keys() != branches[0][1].keys():
            raise RuleError("all branches of a when-clause must assign the same variables")
        branches.append((active, assigned))
        earlier = operators.either(earlier, active)
    found = []
    for variable, first in branches[0][1].items():
        value: Value = events.previous_of(variable, env.context)
        for active, assigned in reversed(branches):
            right = converted(assigned[variable].right, first.left.type)
            value = operators.choose(active, right, value)
        found.append(Equality(first.left, events.at_events(value), first.place, variable))
    return found
