"""The functions that ``runtime/model.h`` asks for, as CasADi functions of the array of values."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import casadi as ca

from harness.export.builtin.flat import Check, Variable, column, symbols_in
from harness.export.builtin.layout import Layout
from harness.export.builtin.reduction import ReducedModel

# Reverse mode would carry a NaN out of a branch that is not taken.
_FORWARD = {"allow_reverse": False}


@dataclass(frozen=True)
class Functions:
    """Everything that is generated for a model."""

    hot: list[ca.Function]
    """Those that run at every step."""
    cold: list[ca.Function]
    start_checks: list[Check]
    running_checks: list[Check]
    direct_inputs: set[Variable]
    """The inputs that change an algebraic unknown or an output at once."""
    uses_time: bool


def derive(model: ReducedModel, layout: Layout) -> Functions:
    """Differentiate a model, and take out of each step what depends on parameters alone."""
    flat, sections = model.flat, layout.sections
    steady = _symbols(flat.having("parameter", "free"))
    fixed = symbols_in(steady)
    running = [c for c in flat.checks if not c.initial and not symbols_in(c.holds) <= fixed]

    rates, constraints, outputs, others, holds = model.dynamics.substitute(
        _symbols(model.derivatives),
        column(model.dynamics.residuals),
        _symbols(sections["outputs"]),
        _symbols(sections["locals"]),
        column(check.holds for check in running),
    )
    lifted, names, constants = ca.extract_parametric(
        ca.cse([ca.vertcat(rates, constraints), outputs, holds]), steady, {}
    )
    residuals, outputs, holds = lifted
    constraints = residuals[len(model.states) :, 0]
    sections["constants"] = [None] * len(names)

    x, z = _symbols(model.states), _symbols(model.dynamics.torn)
    values = _array(model, layout, algebraics=z, constants=column(names))
    diagonal = ca.diagcat(ca.SX(ca.Sparsity.diag(x.numel()), 0), ca.SX(z.numel(), z.numel()))
    jacobian = ca.jacobian(residuals, ca.vertcat(x, z), _FORWARD)
    jacobian = ca.project(jacobian, jacobian.sparsity() + diagonal.sparsity())
    uses_time = bool(ca.depends_on(ca.vertcat(residuals, outputs, others, holds), flat.time))
    hot = {
        "compute_residuals": residuals,
        "jacobian": jacobian,
        "constraint_jacobian": ca.jacobian(constraints, z, _FORWARD),
        "time_derivative": ca.densify(ca.jacobian(residuals, flat.time, _FORWARD))
        if uses_time
        else column([]),
        "compute_outputs": outputs,
        "check_running": holds,
    }
    cold = {
        "compute_constants": column(constants),
        "compute_switches": column(flat.switches),
        "compute_locals": others,
    }
    direct = symbols_in(ca.vertcat(constraints, outputs))
    return Functions(
        hot=[_function(name, values, ca.cse(result)) for name, result in hot.items()],
        cold=[
            *(_function(name, values, result) for name, result in cold.items()),
            _tangent(model, layout, values, ca.vertcat(residuals, outputs)),
            *_start(model, layout),
        ],
        start_checks=flat.checks,
        running_checks=running,
        direct_inputs={v for v in flat.having("input") if v.value.element_hash() in direct},
        uses_time=uses_time,
    )


def _tangent(model: ReducedModel, layout: Layout, values: ca.SX, results: ca.SX) -> ca.Function:
    seeds = ca.SX.sym("seed", values.numel())
    moving = [
        layout.first(name) + k
        for name in ("inputs", "states", "algebraics")
        for k in range(len(layout.sections[name]))
    ]
    change = (
        ca.jtimes(results, values[moving], seeds[moving])
        if moving and results.numel()
        else 0 * results
    )
    return _function("tangent", ca.vertcat(values, seeds), ca.densify(change))


def _start(model: ReducedModel, layout: Layout) -> list[ca.Function]:
    flat, torn = model.flat, model.start.torn
    free = flat.having("free")
    residuals, started, holds = model.start.substitute(
        column(model.start.residuals),
        _symbols([*free, *model.states, *model.dynamics.torn]),
        column(check.holds for check in flat.checks),
    )
    # A guess may rest on a free parameter, whose own guess then stands in for it.
    guesses = column(variable.start for variable in torn)
    for _ in free:
        if not ca.depends_on(guesses, _symbols(free)):
            break
        guesses = ca.substitute(guesses, _symbols(free), column(each.start for each in free))
    known = set(model.set_states)
    values = _array(
        model,
        layout,
        free=ca.SX.sym("free", len(free)),
        states=column(x.value if x in known else ca.SX.sym("x") for x in model.states),
        start_unknowns=_symbols(torn),
    )
    residuals = ca.cse(residuals)
    results = {
        "start_guess": guesses,
        "start_residual": residuals,
        "start_jacobian": ca.jacobian(residuals, _symbols(torn), _FORWARD),
        "start": started,
        "check_start": holds,
    }
    return [_function(name, values, result) for name, result in results.items()]


def _array(model: ReducedModel, layout: Layout, **given: ca.SX) -> ca.SX:
    """Give the array of values, with a fresh symbol for each value that a function cannot read."""
    given.setdefault("time", model.flat.time)
    for name in ("parameters", "inputs", "free", "states"):
        given.setdefault(name, _symbols(layout.sections[name]))
    sections = layout.sections.items()
    return column(given.get(name, ca.SX.sym(name, len(slots))) for name, slots in sections)


def _symbols(variables: Iterable[Variable | None]) -> ca.SX:
    return column(variable.value for variable in variables if variable)


def _function(name: str, values: ca.SX, result: ca.SX) -> ca.Function:
    return ca.Function(f"model_{name}", [values], [result])
