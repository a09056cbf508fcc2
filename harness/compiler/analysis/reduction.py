"""From a flat model to the two systems that the runtime solves: the start and the dynamics."""

from dataclasses import dataclass

from harness.compiler.analysis import structure
from harness.compiler.analysis.tearing import Solution, Tearer
from harness.compiler.flat import Equation, FlatModel, Variable


@dataclass(frozen=True)
class ReducedModel:
    """A flat model with both of its systems solved as far as symbols allow."""

    flat: FlatModel
    states: list[Variable]
    derivatives: list[Variable]
    dynamics: Solution
    """Given the states. Its torn unknowns are the algebraic unknowns of the integrator."""
    start: Solution
    set_states: list[Variable]
    """The states that begin at a number, which the user may change."""


def reduce(flat: FlatModel) -> ReducedModel:
    """Check that a model is well posed, and substitute away what is explicit."""
    variables, free = flat.having("unknown"), flat.having("free")
    states = [variable for variable in variables if variable.derivative]
    derivatives = [state.derivative for state in states if state.derivative]
    algebraic = [variable for variable in variables if not variable.derivative] + derivatives
    tearer = Tearer(derivatives, flat.having("parameter", "free"))
    dynamics = tearer.solve(flat.equations, algebraic, f"{flat.name}: the model is")

    equations = flat.equations + flat.initial_equations
    equations += [_at_start(v) for v in algebraic if v.fixed and v.type == "real"]
    held = [state for state in states if state.fixed]
    unknowns = algebraic + free + [state for state in states if not state.fixed]
    if len(equations) < len(unknowns):
        held += structure.undetermined_states(tearer.incidence(equations, unknowns), unknowns)
    set_states = [state for state in held if state.start.is_constant()]
    equations += [_at_start(state) for state in held if not state.start.is_constant()]
    known = set(set_states)
    unknowns = algebraic + free + [state for state in states if state not in known]
    start = tearer.solve(equations, unknowns, f"{flat.name}: the initial equations are")
    return ReducedModel(flat, states, derivatives, dynamics, start, set_states)


def _at_start(variable: Variable) -> Equation:
    return Equation(variable.value - variable.start, lambda: f"the start of {variable.name}")
