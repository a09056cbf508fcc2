"""Substituting away every variable that an equation gives explicitly.

Inside an algebraic loop a few variables are "torn": taken as known, so that the others follow.
They stay unknowns, and as many equations stay residuals. In a network they are the bus voltages.
"""

from collections import Counter, defaultdict, deque
from collections.abc import Sequence
from dataclasses import dataclass

import casadi as ca

from harness.export.builtin import structure
from harness.export.builtin.flat import Equation, Variable, column, symbols_in

_MAX_TERMS = 10_000

Path = tuple[ca.SX, int, "Path"] | None
"""From a symbol up to its residual: the parent, which operand of it, and the rest of the way."""


@dataclass(frozen=True)
class Solution:
    """A system with only its torn unknowns left."""

    torn: list[Variable]
    residuals: list[ca.SX]
    solved: list[Variable]
    expressions: list[ca.SX]

    def substitute(self, *vectors: ca.SX) -> list[ca.SX]:
        """Write vectors in terms of the torn unknowns and the known values."""
        if not self.solved:
            return list(vectors)
        symbols = column(variable.value for variable in self.solved)
        _, results = ca.substitute_inplace([symbols], [column(self.expressions)], vectors, False)
        return list(results)


class Tearer:
    """Tears systems that share equations, reading each equation once."""

    def __init__(self, derivatives: Sequence[Variable], parameters: Sequence[Variable]) -> None:
        self._derivatives = {variable.value.element_hash() for variable in derivatives}
        self._parameters = {variable.value.element_hash() for variable in parameters}
        self._paths: dict[Equation, dict[int, Path]] = {}

    def solve(
        self, equations: Sequence[Equation], unknowns: Sequence[Variable], what: str
    ) -> Solution:
        """Order a system, and solve as much of it as can be solved symbolically."""
        pattern = structure.incidence(equations, unknowns)
        unknown_of = structure.match(pattern, equations, unknowns, what)
        solution = Solution([], [], [], [])
        for rows in structure.blocks(pattern, unknown_of):
            inside = {unknown_of[row] for row in rows}
            holds = {
                equations[row]: [
                    unknowns[k]
                    for k in pattern.indices[pattern.indptr[row] : pattern.indptr[row + 1]].tolist()
                    if k in inside
                ]
                for row in rows
            }
            self._solve_block(holds, solution)
        return solution

    def _solve_block(self, holds: dict[Equation, list[Variable]], solution: Solution) -> None:
        held_by: dict[Variable, list[Equation]] = defaultdict(list)
        for equation, variables in holds.items():
            for variable in variables:
                held_by[variable].append(equation)
        waiting = {equation: set(variables) for equation, variables in holds.items()}
        ready = deque(equation for equation in holds if len(holds[equation]) == 1)
        needed, optional = self._to_tear(holds, held_by)

        def settle(variable: Variable) -> None:
            for equation in held_by.pop(variable):
                if equation in waiting:
                    waiting[equation].remove(variable)
                    if len(waiting[equation]) == 1:
                        # A bus's balance waits, so that each device defines its own terms.
                        is_balance = equation.residual.is_op(ca.OP_ADD)
                        (ready.append if is_balance else ready.appendleft)(equation)

        while held_by:
            if needed or not ready:
                if (variable := (needed or optional).popleft()) in held_by:
                    solution.torn.append(variable)
                    settle(variable)
            elif len(waiting[equation := ready.popleft()]) == 1:
                (variable,) = waiting[equation]
                if self._gives(equation, variable):
                    del waiting[equation]
                    solution.solved.append(variable)
                    path = self._paths[equation][variable.value.element_hash()]
                    solution.expressions.append(_invert(path))
                    settle(variable)
        solution.residuals.extend(equation.residual for equation in waiting)

    def _to_tear(
        self, holds: dict[Equation, list[Variable]], held_by: dict[Variable, list[Equation]]
    ) -> tuple[deque[Variable], deque[Variable]]:
        """Give what no equation gives; and all variables, in the order in which to fall back."""
        if len(holds) == 1:
            return deque(), deque(held_by)
        # Connected variables count as one: each gives the other, which gains nothing.
        links = {
            equation
            for equation, both in holds.items()
            if len(both) == 2 and all(self._gives(equation, each) for each in both)
        }
        needed: deque[Variable] = deque()
        rank: dict[Variable, tuple[bool, int]] = {}
        for first in held_by:
            if first in rank:
                continue
            group, queue = {first: None}, deque([first])
            while queue:
                for link in filter(links.__contains__, held_by[queue.popleft()]):
                    queue.extend(fresh := [each for each in holds[link] if each not in group])
                    group.update(dict.fromkeys(fresh))
            uses = [(e, each) for each in group for e in held_by[each] if e not in links]
            rank.update({each: (not each.has_start, -len(uses)) for each in group})
            if not any(self._gives(equation, each) for equation, each in uses):
                needed.append(min(group, key=rank.__getitem__))
        return needed, deque(sorted(held_by, key=rank.__getitem__))

    def _gives(self, equation: Equation, variable: Variable) -> bool:
        if equation not in self._paths:
            self._paths[equation] = self._explicit(equation.residual)
        return variable.value.element_hash() in self._paths[equation]

    def _explicit(self, residual: ca.SX) -> dict[int, Path]:
        """Find the symbols for which a residual can be solved with no risk of dividing by zero.

        Such a symbol stands once, under sums and numeric factors only. A derivative may also stand
        under a parameter, as in ``T*der(x)``.
        """
        has_derivative = not self._derivatives.isdisjoint(symbols_in(residual))
        paths: dict[int, Path] = {}
        count: Counter[int] = Counter()
        opaque = []
        stack: list[tuple[ca.SX, Path, bool]] = [(residual, None, False)]
        for _ in range(_MAX_TERMS):
            if not stack:
                break
            node, path, scaled = stack.pop()
            op = node.op()
            if op == ca.OP_PARAMETER:
                key = node.element_hash()
                count[key] += 1
                if not scaled or key in self._derivatives:
                    paths[key] = path
            elif op in (ca.OP_ADD, ca.OP_SUB, ca.OP_NEG, ca.OP_TWICE):
                stack += [(node.dep(k), (node, k, path), scaled) for k in range(node.n_dep())]
            elif op in (ca.OP_MUL, ca.OP_DIV):
                for k in (0, 1) if op == ca.OP_MUL else (0,):
                    factor = node.dep(1 - k)
                    if factor.is_constant() or (
                        has_derivative and symbols_in(factor) <= self._parameters
                    ):
                        stack.append(
                            (node.dep(k), (node, k, path), scaled or not factor.is_constant())
                        )
                        opaque.append(factor)
                        break
                else:
                    opaque.append(node)
            else:
                opaque.append(node)
        count.update(symbols_in(column(opaque + [node for node, _, _ in stack])))
        return {key: path for key, path in paths.items() if count[key] == 1}


def _invert(path: Path) -> ca.SX:
    """Solve for the symbol at the end of a path, by undoing each operation above it."""
    steps = []
    while path is not None:
        node, k, path = path
        steps.append((node, k))
    value = ca.SX(0)
    for node, k in reversed(steps):
        match node.op():
            case ca.OP_NEG:
                value = -value
            case ca.OP_TWICE:
                value = value / 2
            case ca.OP_ADD:
                value = value - node.dep(1 - k)
            case ca.OP_SUB:
                value = node.dep(0) - value if k else value + node.dep(1)
            case ca.OP_MUL:
                value = value / node.dep(1 - k)
            case _:
                value = value * node.dep(1)
    return value
