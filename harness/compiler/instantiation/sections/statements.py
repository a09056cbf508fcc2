"""Carrying out statements on values that need not be known (specification, chapter 11).

An algorithm leaves expressions, and no control flow. Both branches of an ``if`` are followed, and
each variable then becomes a choice between its two values. A loop is unrolled. ``break`` and
``return`` put the assignments so far aside, and the end of the loop or the function chooses among
all that was put aside.
"""

import functools
from collections.abc import Sequence
from dataclasses import replace

from harness.compiler.instantiation.context import Environment
from harness.compiler.instantiation.elements import variables
from harness.compiler.instantiation.elements.classes import FUNCTIONS
from harness.compiler.instantiation.elements.components import Component
from harness.compiler.instantiation.errors import RuleError, UndefinedError, unsupported
from harness.compiler.instantiation.expressions import iterators, operators, references
from harness.compiler.instantiation.expressions.arrays import elementwise
from harness.compiler.instantiation.expressions.branching import branched, condition_of
from harness.compiler.instantiation.sections import events
from harness.compiler.instantiation.values import Results, Symbolic, Value
from harness.compiler.syntax import tree

MAX_ITERATIONS = 100_000
"""Of a while-loop whose condition is known each time."""
MAX_UNROLLED = 100
"""Of a while-loop whose end depends on the run. The FMU fails if it would need more."""

State = Environment | None
"""The assignments so far, or None where no run comes."""


def execute(body: tree.Body, env: Environment) -> dict[Component, Value]:
    """Carry out an algorithm, and give all that it assigns."""
    algorithm = _Algorithm()
    end = _joined(algorithm.run(body, env), algorithm.returns)
    return end.assigned if end else {}


def results_for(targets: tree.Outputs, call: tree.Expression, env: Environment) -> list[Value]:
    """Evaluate the right side of ``(a, b) = f(x)``."""
    if not isinstance(call, tree.Call):
        raise RuleError("a list of outputs needs a call of a function on its right")
    results: Results = env.context.call(call, env)
    if len(targets.targets) > len(results):
        count = f"{len(results)} here, not {len(targets.targets)}"
        raise RuleError(f"the number of outputs of {call.function.name} is {count}")
    return list(results[: len(targets.targets)])


class _Algorithm:
    """One run through an algorithm."""

    def __init__(self) -> None:
        self.returns: list[Environment] = []
        self._breaks: list[list[Environment]] = []
        """For each loop that is open."""
        self._exits = 0

    def run(self, body: tree.Body, env: Environment) -> State:
        """Carry out statements one after the other."""
        for statement in body:
            try:
                after = self._statement(statement, env)
            except RuleError as error:
                raise error.at(statement.place) from None
            if after is None:
                return None
            env = after
        return env

    def _statement(self, statement: tree.Clause, env: Environment) -> State:
        match statement:
            case tree.Assignment(target=tree.Reference() as target):
                references.assign(target, env.evaluate(statement.value), env)
            case tree.Assignment(target=tree.Outputs() as outputs):
                results = results_for(outputs, statement.value, env)
                for each, value in zip(outputs.targets, results, strict=True):
                    if isinstance(each, tree.Reference):
                        references.assign(each, value, env)
                    elif each is not None:
                        raise RuleError("only a variable can be assigned an output")
            case tree.Call():
                env.context.call(statement, env)
            case tree.If():
                return self._if(statement.branches, statement.otherwise, env)
            case tree.For():
                return self._for(statement.iterators, statement.body, env)
            case tree.While():
                return self._while(statement, env)
            case tree.When():
                return self._when(statement, env)
            case tree.Break():
                if not self._breaks:
                    raise RuleError("break may stand in a loop only")
                return self._leave(env, self._breaks[-1])
            case tree.Return():
                if env.scope.instance.restriction not in FUNCTIONS:
                    raise RuleError("return may stand in a function only")
                return self._leave(env, self.returns)
        return env

    def _leave(self, env: Environment, exits: list[Environment]) -> State:
        exits.append(env)
        self._exits += 1
        return None

    def _if(
        self,
        branches: Sequence[tuple[tree.Expression, tree.Body]],
        otherwise: tree.Body,
        env: Environment,
    ) -> State:
        if not branches:
            return self.run(otherwise, env)
        (condition, body), exits = branches[0], self._exits

        def merge(taken: Symbolic, a: State, b: State) -> State:
            if a is None or b is None:
                return a or b
            path = env.path if self._exits == exits else operators.either(a.path, b.path)
            return replace(env, assigned=_chosen(taken, a, b), path=path)

        return branched(
            env,
            condition_of(condition, env),
            functools.partial(self.run, body),
            functools.partial(self._if, branches[1:], otherwise),
            merge,
        )

    def _for(self, loop: Sequence[tree.Iterator], body: tree.Body, env: Environment) -> State:
        """Carry out a loop with any number of iterators, which a ``break`` ends together."""
        self._breaks.append([])
        returns, state = len(self.returns), env
        try:
            for each in iterators.iterations(loop, body, env):
                after = self.run(body, replace(state, iterators=each.iterators))
                if after is None:
                    return self._after_loop(env, None, returns)
                state = after
            return self._after_loop(env, state, returns)
        finally:
            self._breaks.pop()

    def _while(self, loop: tree.While, env: Environment) -> State:
        self._breaks.append([])
        returns = len(self.returns)
        try:
            return self._after_loop(env, self._unroll(loop, env), returns)
        finally:
            self._breaks.pop()

    def _unroll(self, loop: tree.While, entry: Environment) -> State:
        parameters, unrolled = entry.context.parameters, 0
        env = replace(entry, makes_events=False)
        for _ in range(MAX_ITERATIONS):
            entry.context.count_step()
            try:
                goes_on = condition_of(loop.condition, env)
                if isinstance(goes_on, Symbolic) and parameters.can_evaluate(goes_on):
                    goes_on = parameters.known_if_possible(goes_on)
                    # Go on with numbers, or each iteration would evaluate all earlier ones again.
                    for component, value in env.assigned.items():
                        env.assigned[component] = parameters.known_if_possible(value)
                if goes_on is False:
                    return env
                if unrolled == MAX_UNROLLED:
                    message = f"a while-loop needs more than {MAX_UNROLLED} iterations"
                    env.require(operators.opposite(goes_on), message, loop.place)
                    return env
                if goes_on is not True:
                    self._leave(env.under(operators.opposite(goes_on)), self._breaks[-1])
                    env = env.under(goes_on)
                after = self.run(loop.body, env)
            except UndefinedError as error:
                if env.path is entry.path:
                    raise
                env.require(False, error.cause, error.place)  # only if a run comes this far
                return None
            if after is None:
                return None
            env = after
            unrolled += env.path is not entry.path
        raise unsupported(f"a while-loop of more than {MAX_ITERATIONS} iterations")

    def _after_loop(self, entry: Environment, end: State, returns: int) -> State:
        joined = _joined(end, self._breaks[-1])
        if joined is None:
            return None
        path = entry.path if len(self.returns) == returns else joined.path
        return replace(entry, assigned=joined.assigned, path=path)

    def _when(self, clause: tree.When, env: Environment) -> State:
        check_when(env)
        conditions = [events.activation(condition, env) for condition, _ in clause.branches]
        taken, earlier = [], False
        for active, (_, body) in zip(conditions, clause.branches, strict=True):
            inside = env.under(operators.both(active, operators.opposite(earlier)))
            after = self.run(body, replace(inside, in_when=True, makes_events=False))
            if after is None:
                raise RuleError("break may not leave a when-statement")
            _make_discrete(env, after)
            taken.append((active, after))
            earlier = operators.either(earlier, active)
        for active, after in reversed(taken):
            env = replace(env, assigned=_chosen(active, after, env))
        return env


def check_when(env: Environment) -> None:
    """Check that a when-clause may stand here (8.3.5.2, 11.2.7.1)."""
    if env.in_when:
        raise RuleError("when-clauses may not be nested")
    if env.is_initial or not env.scope.instance.has_variables:
        raise RuleError("a when-clause may not stand in an initial section or a function")
    if isinstance(env.path, Symbolic) and not env.context.parameters.can_evaluate(env.path):
        raise RuleError("a when-clause may not stand under a condition that varies")


def _make_discrete(before: Environment, after: Environment) -> None:
    """Mark the variables that the body of a when-statement has assigned, and their values."""

    def marked(own: Value, old: Value, new: Value) -> Value:
        if new is old:
            return new
        events.mark_discrete(own)
        return events.at_events(new)

    for component, value in after.assigned.items():
        old = variables.current_value(component, before.assigned)
        after.assigned[component] = elementwise(marked, variables.value_of(component), old, value)


def _chosen(condition: Value, a: Environment, b: Environment) -> dict[Component, Value]:
    return {
        component: operators.choose(
            condition,
            variables.current_value(component, a.assigned),
            variables.current_value(component, b.assigned),
        )
        for component in a.assigned | b.assigned
    }


def _joined(end: State, exits: list[Environment]) -> State:
    """Merge the ways out of a loop or a function with the way through it."""
    for each in reversed(exits):
        if end is None:
            end = each
        else:
            path = operators.either(each.path, end.path)
            end = replace(end, assigned=_chosen(each.path, each, end), path=path)
    return end
