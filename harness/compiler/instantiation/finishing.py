"""From what the walk has gathered to the flat model."""

import dataclasses
from collections.abc import Callable
from typing import Any

import casadi as ca

from harness.compiler.flat import Equation, FlatModel, Variable, column, symbols_in
from harness.compiler.instantiation.context import Context
from harness.errors import ModelError


def finish(context: Context, name: str, listed: list[Variable]) -> FlatModel:
    """Replace the parameters that cannot be set, and drop what that leaves unused."""
    replacements = context.parameters.settle()
    for check in context.final_checks:
        check()
    variables = listed + context.hidden
    _add_spare_equations(context, variables)
    _add_varying_starts(context)
    for variable in variables:
        if variable.is_discrete and variable.derivative and variable not in context.differentiated:
            replacements.append((variable.derivative.value, ca.SX(0)))

    # One substitution for all, since the expressions share their parts.
    parts = [
        context.equations,
        context.initial_equations,
        context.checks,
        context.events,
        variables,
    ]
    expressions: list[ca.SX] = []

    def note(expression: ca.SX) -> ca.SX:
        expressions.append(expression)
        return expression

    _changed(parts, note)
    symbols, formulas = (column(each[k] for each in replacements) for k in (0, 1))
    everything = ca.densify(ca.substitute(column(expressions), symbols, formulas))
    replacing = iter(everything.nonzeros())
    equations, initial_equations, checks, events, _ = _changed(parts, lambda _: next(replacing))

    _settle_derivatives(name, variables, symbols_in(everything))
    return FlatModel(
        name,
        context.time,
        variables,
        [each for each in equations if not each.residual.is_zero()],
        [each for each in initial_equations if not each.residual.is_zero()],
        [each for each in checks if not each.holds.is_one()],
        events=events,
        table_numbers=context.table_numbers,
        files=context.files,
        warnings=[*context.warnings, *context.parameters.warnings],
    )


def _changed(part: Any, change: Callable[[ca.SX], ca.SX]) -> Any:
    """Apply a function to each expression in a part of a flat model, in a fixed order."""
    if isinstance(part, ca.SX):
        return change(part)
    if isinstance(part, list | tuple):
        return type(part)(_changed(each, change) for each in part)
    if isinstance(part, Variable):
        if part.has_start and not part.start.is_constant():
            part.start = change(part.start)
    elif isinstance(part, Equation):
        part.residual = change(part.residual)
    elif dataclasses.is_dataclass(part) and not isinstance(part, type):
        fields = {name: v for name, v in vars(part).items() if not isinstance(v, Variable)}
        return dataclasses.replace(
            part, **{name: _changed(v, change) for name, v in fields.items()}
        )
    return part


def _add_spare_equations(context: Context, variables: list[Variable]) -> None:
    """Give defaults to the variables that may lack an equation, if just those are lacking."""
    if not context.spare_equations:
        return
    unknowns = sum(variable.role == "unknown" for variable in variables)
    missing = unknowns - sum(not each.residual.is_zero() for each in context.equations)
    assigned = {each.assigns for each in context.equations}
    spare = {each.variable: each for each in context.spare_equations}
    lacking = [each for variable, each in spare.items() if variable not in assigned]
    for choice in ([each for each in lacking if not each.warning], lacking):
        if missing == len(choice):
            context.equations += [each.equation for each in choice]
            context.warnings |= dict.fromkeys(each.warning for each in choice if each.warning)
            return


def _add_varying_starts(context: Context) -> None:
    if not context.varying_starts:
        return
    given = symbols_in(column(each.residual for each in context.initial_equations))
    for variable, equation in context.varying_starts.items():
        if variable.fixed or (variable.derivative and variable.value.element_hash() not in given):
            context.initial_equations.append(equation)
            variable.fixed = False


def _settle_derivatives(name: str, variables: list[Variable], used: set[int]) -> None:
    """Leave a derivative only to those variables of which one is still used."""
    for variable in variables:
        if variable.derivative is None:
            continue
        if variable.derivative.value.element_hash() not in used:
            variable.derivative = None
        elif variable.role == "input":
            what = f"the derivative of the input {variable.name}"
            raise ModelError(f"{name}: the built-in compiler does not support {what}.")
        elif variable.is_discrete:
            cause = f"a when-clause assigns {variable.name}, so it has no derivative"
            raise ModelError(f"{name}: {cause}. Use reinit.")
