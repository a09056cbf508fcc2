"""Initial equations that say more than is needed. They are left out, and checked at the start.

The specification (8.6) lets a tool remove initial equations if it says so.
"""

from collections.abc import Sequence
from pathlib import PurePath

import casadi as ca
from scipy import sparse

from harness.compiler.analysis import structure
from harness.compiler.analysis.pivoting import regular_columns, slopes_at_start, slopes_of
from harness.compiler.flat import VALUE_MARK, Check, Equation, FlatModel, Variable
from harness.names import listed

# Relative to the sides of an equation. Values that are typed in agree to six or seven digits.
_TOLERANCE = 1e-6


def redundant(
    flat: FlatModel,
    equations: Sequence[Equation],
    unknowns: Sequence[Variable],
    pattern: sparse.csr_array,
) -> list[int]:
    """Give the rows without which no part of the start is overdetermined. The last go first.

    The pattern alone cannot tell: of an equation that is written twice it may keep both, and drop
    a third. So the rows that stay are those that are independent by their numbers.
    """
    rows = structure.overdetermined(pattern)
    if not rows:
        return []
    crowded = [equations[row] for row in rows]
    slopes = [
        slopes_of(equations[row], {k: unknowns[k] for k in structure.columns_in(pattern, row)})
        for row in rows
    ]
    transposed: dict[int, dict[int, float]] = {}
    for row, entries in zip(rows, slopes_at_start(flat, crowded, slopes).values(), strict=True):
        for k, slope in entries.items():
            transposed.setdefault(k, {})[row] = slope
    ranks = {row: (max(row, len(flat.equations) - 1),) for row in rows}
    return sorted(set(rows) - regular_columns(transposed, ranks, range(len(flat.equations))))


def warning(spare: Sequence[Equation]) -> str:
    """Say which equations were left out."""
    places = listed(dict.fromkeys(map(_place, spare)), most=4)
    return f"{places}: there are more initial equations than unknowns."


def _place(equation: Equation) -> str:
    """Drop the folders, so that an FMU does not depend on where its source lay."""
    return PurePath(equation.place()).name


def as_check(equation: Equation) -> Check:
    """Give the check that an equation holds at the start, though it was not solved."""
    residual = equation.residual
    size = ca.fmax(ca.fabs(residual.dep(0)), 1) if residual.is_op(ca.OP_SUB) else 1
    message = (
        f"{_place(equation)}: the initial equations are too many, and contradict each other: "
        f"this one is off by {VALUE_MARK}"
    )
    return Check(ca.fabs(residual) <= _TOLERANCE * size, message, initial=True, values=(residual,))
