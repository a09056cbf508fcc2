"""Choosing a regular part of a Jacobian by its numbers, where its pattern allows many."""

import heapq
from collections import defaultdict
from collections.abc import Container, Mapping, Sequence

import casadi as ca
import numpy as np

from harness.compiler.analysis.estimate import estimate_at_start
from harness.compiler.flat import Equation, FlatModel, Variable, column

# A pivot below this share of its row's largest entry counts as zero while another can be had.
_SMALL_PIVOT = 1e-6
# What stands in for an entry that is zero or undefined, perhaps at the start only.
_TRACE = 1e-9

Matrix = dict[int, dict[int, float]]
"""The non-zeros of each row, by column."""


def slopes_of(equation: Equation, by: Mapping[int, Variable]) -> dict[int, ca.SX]:
    """Give one row of a Jacobian, with the keys of the variables that it is by."""
    symbols = column(variable.value for variable in by.values())
    # Reverse mode would carry a NaN out of a branch that is not taken.
    row = ca.jacobian(equation.residual, symbols, {"allow_reverse": False})
    return dict(zip(by, ca.densify(row).nonzeros(), strict=True))


def slopes_at_start(
    flat: FlatModel, equations: Sequence[Equation], slopes: Sequence[Mapping[int, ca.SX]]
) -> Matrix:
    """Evaluate the Jacobian of some equations, and scale each row to a largest entry of 1."""
    entries = column(slope for row in slopes for slope in row.values())
    estimate = estimate_at_start(flat, equations, entries)
    numbers = iter(np.where(np.isfinite(estimate), estimate, 0).tolist())
    # The traces differ so that they cannot cancel, and are seeded so that builds repeat.
    traces = np.random.default_rng(0)
    matrix = {}
    for row, held in enumerate(slopes):
        found = {k: next(numbers) for k in held}
        largest = max(map(abs, found.values()), default=0) or 1
        matrix[row] = {k: x / largest or _TRACE * traces.uniform(1, 2) for k, x in found.items()}
    return matrix


def regular_columns(
    matrix: Matrix, ranks: Mapping[int, tuple[float, ...]], required: Container[int] = ()
) -> set[int]:
    """Give as many independent columns as there are rows, by Gaussian elimination.

    Those of the lowest rank are tried first. Among equals the largest pivot wins, and then the
    column that causes the least fill. One that is `required` is not put off for a small pivot.
    """
    rows = {row: dict(entries) for row, entries in matrix.items()}
    holders: dict[int, set[int]] = defaultdict(set)
    for row, entries in rows.items():
        for k in entries:
            holders[k].add(row)

    def cost(k: int) -> tuple[bool, tuple[float, ...], float, int, int]:
        size = max((abs(rows[row][k]) for row in holders[k]), default=0)
        is_small = size < _SMALL_PIVOT and k not in required
        return is_small, () if is_small else ranks[k], -size, len(holders[k]), -k

    queue = sorted(map(cost, holders))
    chosen = set()
    while queue and rows:
        k = -(was := heapq.heappop(queue))[-1]
        if (now := cost(k)) > was:
            heapq.heappush(queue, now)
        elif holders[k]:
            chosen.add(k)
            top = max(holders[k], key=lambda row: (abs(rows[row][k]), -len(rows[row]), row))
            pivot_row = rows.pop(top)
            for each in pivot_row:
                holders[each].remove(top)
            pivot = pivot_row.pop(k) or _TRACE
            for row in holders.pop(k):
                factor = rows[row].pop(k) / pivot
                for each, x in pivot_row.items():
                    rows[row][each] = rows[row].get(each, 0) - factor * x
                    holders[each].add(row)
    return chosen
