"""The algorithm sections of a model as equations, one for each scalar that they assign (11.1.2)."""

from dataclasses import replace

from harness.compiler import scalar
from harness.compiler.flat import Equation
from harness.compiler.instantiation import trees
from harness.compiler.instantiation.context import Environment, SpareEquation
from harness.compiler.instantiation.elements import variables
from harness.compiler.instantiation.elements.components import Component
from harness.compiler.instantiation.errors import refusal
from harness.compiler.instantiation.expressions import references
from harness.compiler.instantiation.expressions.arrays import elementwise
from harness.compiler.instantiation.sections import events, statements
from harness.compiler.instantiation.sections.equations import Equality
from harness.compiler.instantiation.values import (
    STRING,
    Symbolic,
    Value,
    Variability,
    expression_of,
    known,
    pairs,
    scalars,
)
from harness.compiler.syntax import tree


def of_algorithm(section: tree.Section, env: Environment) -> list[Equality]:
    """Give the equations of an algorithm. The attributes of its variables must be set."""
    # What it assigns begins at its start value or its previous one. A first run finds what that is.
    trial = replace(env, assigned={}, makes_events=False, is_trial=True)
    targets: dict[Value, None] = {}
    touched = statements.execute(section.body, trial)
    for component, value in touched.items():
        if not variables.has_scalars(component):
            raise refusal(section.place, f"{component.path} cannot be assigned")
        own = variables.value_of(component)
        targets |= {before: None for before, after in pairs(own, value) if after is not before}

    def beginning(own: Value) -> Value:
        return _beginning(own, section, env) if own in targets else own

    env = replace(env, assigned={c: elementwise(beginning, variables.value_of(c)) for c in touched})
    found = []
    for component, value in statements.execute(section.body, env).items():
        for own, result in pairs(variables.value_of(component), value):
            if own in targets:
                found.append(
                    Equality(own, result, section.place, None if env.is_initial else own.variable)
                )
    if not env.is_initial:
        _offer_defaults(section, targets, env)
    return found


def _beginning(own: Symbolic, section: tree.Section, env: Environment) -> Value:
    variable = own.variable
    assert variable is not None
    may_be_assigned = variable.role == "free" and env.is_initial
    if own.variability is Variability.PARAMETER and not may_be_assigned:
        raise refusal(section.place, f"the parameter {variable.name} cannot be assigned")
    if variable.is_discrete and not env.is_initial:
        return events.previous_of(variable, env.context)
    if variable.start.is_constant() and own.type is not STRING:
        return known(float(variable.start), own.type)
    return Symbolic(variable.start, own.type, Variability.PARAMETER)


def _offer_defaults(section: tree.Section, targets: dict[Value, None], env: Environment) -> None:
    """Let the rest of an array that is partly assigned keep its start, if nothing else gives it."""
    for component in _mentioned(section, env):
        for own in scalars(variables.value_of(component)):
            if own not in targets and own.variability > Variability.PARAMETER:
                residual = scalar.subtract(
                    own.expression, expression_of(_beginning(own, section, env))
                )
                equation = Equation(residual, section.place.__str__, own.variable)
                env.context.spare_equations.append(SpareEquation(own.variable, equation))


def _mentioned(section: tree.Section, env: Environment) -> list[Component]:
    """Give the model's own variables on the left of an assignment, be it carried out or not."""
    found: dict[Component, None] = {}
    for node in trees.nodes(section.body):
        if isinstance(node, tree.Assignment) and isinstance(node.target, tree.Reference):
            first = references.first_component(node.target, env)
            if first and first[0].exists and variables.has_scalars(first[0]):
                found[first[0]] = None
    return list(found)
