"""From a flat model to the two systems that the runtime solves: the start and the dynamics."""

from dataclasses import dataclass, replace

from harness.compiler.analysis.events import (
    EventSystem,
    sort_events,
    with_delay_equations,
    without_needless_events,
)
from harness.compiler.analysis.initialization import initialize
from harness.compiler.analysis.tearing import Solution, Tearer
from harness.compiler.flat import FlatModel, Variable


@dataclass(frozen=True)
class ReducedModel:
    """A flat model with both of its systems solved as far as symbols allow."""

    flat: FlatModel
    states: list[Variable]
    derivatives: list[Variable]
    dynamics: Solution
    """Given the states, each ``pre(v)`` and the values of the relations. Its torn unknowns are the
    algebraic unknowns of the integrator. A discrete variable is solved for like any other: between
    events its equation gives ``pre(v)``."""
    start: Solution
    set_states: list[Variable]
    """The states that begin at a number, which the user may change."""
    events: EventSystem


def reduce(flat: FlatModel) -> ReducedModel:
    """Check that a model is well posed, and substitute away what is explicit."""
    flat, histories = with_delay_equations(without_needless_events(flat))
    variables = flat.having("unknown")
    states = [variable for variable in variables if variable.derivative]
    derivatives = [state.derivative for state in states if state.derivative]
    algebraic = [variable for variable in variables if not variable.derivative] + derivatives
    tearer = Tearer(derivatives, flat.having("parameter", "free"))
    dynamics = tearer.solve(flat.equations, algebraic, f"{flat.name}: the model is")
    events = sort_events(flat, dynamics, histories)
    start = initialize(flat, events, algebraic, tearer)
    flat = replace(flat, checks=start.checks + flat.checks, warnings=flat.warnings + start.warnings)
    return ReducedModel(
        flat, states, derivatives, dynamics, start.solution, start.set_states, events
    )
