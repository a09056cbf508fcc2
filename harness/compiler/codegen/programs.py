"""The functions that ``runtime/model.h`` asks for, each as loops over kernels."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

import casadi as ca
import numpy as np

from harness.compiler.analysis.reduction import ReducedModel
from harness.compiler.codegen.kernels import STEADY, Kernel, find_kernels
from harness.compiler.codegen.layout import Layout
from harness.compiler.flat import Check, Variable, column, symbols_in


@dataclass(frozen=True)
class Program:
    """A function of the array of values, with so many results."""

    size: int
    kernels: list[Kernel]
    pattern: np.ndarray | None = None
    """For a Jacobian: the row and the column of each result."""


@dataclass(frozen=True)
class Programs:
    """Everything that is generated for a model."""

    hot: dict[str, Program]
    """Those that run at every step."""
    cold: dict[str, Program]
    running_checks: list[Check]
    direct_inputs: set[Variable]
    """The inputs that change an algebraic unknown or an output at once."""
    uses_time: bool


def derive(model: ReducedModel, layout: Layout) -> Programs:
    """Write a model's functions and their Jacobians."""
    flat, sections = model.flat, layout.sections
    steady = symbols_in(_symbols(flat.having("parameter", "free")))
    running = [c for c in flat.checks if not c.initial and not symbols_in(c.holds) <= steady]
    rates, constraints, outputs, others, holds = model.dynamics.substitute(
        _symbols(model.derivatives),
        column(model.dynamics.residuals),
        _symbols(sections["outputs"]),
        _symbols(sections["locals"]),
        column(check.holds for check in running),
    )
    values = _array(model, layout, algebraics=_symbols(model.dynamics.torn))
    kinds = _kinds(layout, "time", "inputs", "states", "algebraics")

    def program(results: ca.SX, row_kinds: list[str] | None = None) -> Program:
        return Program(results.numel(), find_kernels(values, kinds, results, row_kinds))

    n, first = len(model.states), layout.first("states")
    residuals = program(ca.vertcat(rates, constraints), ["f"] * n + ["g"] * constraints.numel())
    measured = program(outputs)
    uses_time = bool(
        ca.depends_on(ca.vertcat(rates, constraints, outputs, others, holds), flat.time)
    )
    by_time = [_differentiated(kernel, ["time"]) for kernel in residuals.kernels]
    moving = ("inputs", "states", "algebraics")
    direct = symbols_in(ca.vertcat(constraints, outputs))
    return Programs(
        hot={
            "compute_residuals": residuals,
            "jacobian": _jacobian(residuals, moving[1:], (0, first), diagonal=n),
            "constraint_jacobian": _jacobian(residuals, ["algebraics"], (n, first + n), rows=["g"]),
            "time_derivative": Program(residuals.size * uses_time, [each for each, _ in by_time]),
            "compute_outputs": measured,
            "check_running": program(holds),
        },
        cold={
            "compute_switches": program(column(flat.switches)),
            "compute_locals": program(others),
            "residual_tangent": _jacobian(residuals, moving, (0, 0)),
            "output_tangent": _jacobian(measured, moving, (0, 0)),
            **_start(model, layout),
        },
        running_checks=running,
        direct_inputs={v for v in flat.having("input") if v.value.element_hash() in direct},
        uses_time=uses_time,
    )


def _start(model: ReducedModel, layout: Layout) -> dict[str, Program]:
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
    kinds = _kinds(layout, "start_unknowns")
    results = {
        "start_guess": guesses,
        "start_residual": residuals,
        "start": started,
        "check_start": holds,
    }
    programs = {
        name: Program(each.numel(), find_kernels(values, kinds, each))
        for name, each in results.items()
    }
    origin = (0, layout.first("start_unknowns"))
    programs["start_jacobian"] = _jacobian(programs["start_residual"], ["start_unknowns"], origin)
    return programs


def _differentiated(
    kernel: Kernel, by: Collection[str], rows: Collection[str] | None = None
) -> tuple[Kernel, np.ndarray]:
    """Give a kernel of derivatives, and for each of them the index of the value that it is by."""
    terms = [k for k, kind in enumerate(kernel.row_kinds) if rows is None or kind in rows]
    reads = [k for k, kind in enumerate(kernel.read_kinds) if kind in by]
    entries = ca.SX(len(terms), len(reads))
    if terms and reads:
        # Reverse mode would carry a NaN out of a branch that is not taken.
        options = {"allow_reverse": False}
        entries = ca.sparsify(ca.jacobian(kernel.terms[terms], kernel.read_symbols[reads], options))
    term_of, read_of = entries.sparsity().get_triplet()
    derivatives = replace(
        kernel, terms=ca.cse(column(entries.nonzeros())), rows=kernel.rows[:, terms][:, term_of]
    )
    return derivatives, kernel.reads[:, reads][:, read_of]


def _jacobian(
    program: Program,
    by: Collection[str],
    origin: tuple[int, int],
    rows: Collection[str] | None = None,
    diagonal: int = 0,
) -> Program:
    """Differentiate a program. The first results are the first `diagonal` diagonal entries."""
    parts = [_differentiated(kernel, by, rows) for kernel in program.kernels]
    place = {(k, k): k for k in range(diagonal)}
    kernels = []
    for kernel, columns in parts:
        entries = zip((kernel.rows - origin[0]).flat, (columns - origin[1]).flat, strict=True)
        targets = [place.setdefault(entry, len(place)) for entry in entries]
        kernels.append(replace(kernel, rows=np.reshape(targets, kernel.rows.shape)))
    return Program(len(place), kernels, np.array(list(place), int).reshape(-1, 2))


def _array(model: ReducedModel, layout: Layout, **given: ca.SX) -> ca.SX:
    """Give the array of values, with a fresh symbol for each value that a function cannot read."""
    given.setdefault("time", model.flat.time)
    for name in ("parameters", "inputs", "free", "states"):
        given.setdefault(name, _symbols(layout.sections[name]))
    sections = layout.sections.items()
    return column(given.get(name, ca.SX.sym(name, len(slots))) for name, slots in sections)


def _kinds(layout: Layout, *moving: str) -> list[str]:
    sections = layout.sections.items()
    return [name if name in moving else STEADY for name, slots in sections for _ in slots]


def _symbols(variables: Iterable[Variable | None]) -> ca.SX:
    return column(variable.value for variable in variables if variable)
