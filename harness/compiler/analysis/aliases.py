"""Variables that are one quantity under several names, as ``a = b`` or ``a = -b`` makes them.

A start value may be written on any of them, and holds for all (specification 8.6.2). The equations
stay as they are, so every variable keeps its name; tearing substitutes them away later.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import casadi as ca
import numpy as np
from scipy import sparse

from harness.compiler import scalar
from harness.compiler.flat import Equation, Variable

AliasSet = dict[Variable, int]
"""Each member, with its sign relative to the first."""

_SIGNS = {ca.OP_ADD: (1, 1), ca.OP_SUB: (1, -1), ca.OP_NEG: (-1,)}


def share_attributes(
    equations: Sequence[Equation], unknowns: Sequence[Variable], pattern: sparse.csr_array
) -> None:
    """Give all members of each alias set its best start value and its nominal value.

    Parameters
    ----------
    pattern
        Non-zero where an equation (row) holds an unknown (column).
    """
    for members in _alias_sets(equations, unknowns, pattern):
        _share_start(members)
        if nominals := [member.nominal for member in members if member.nominal != 1]:
            for member in members:
                if member.nominal == 1:
                    member.nominal = min(nominals)


def _alias_sets(
    equations: Sequence[Equation], unknowns: Sequence[Variable], pattern: sparse.csr_array
) -> Iterator[AliasSet]:
    """Give the alias sets in which some member has an attribute to share."""
    rows = np.flatnonzero(np.diff(pattern.indptr) == 2)
    firsts = pattern.indices[pattern.indptr[rows]].tolist()
    seconds = pattern.indices[pattern.indptr[rows] + 1].tolist()
    pairs: dict[Variable, list[tuple[Variable, Equation]]] = defaultdict(list)
    for row, first, second in zip(rows.tolist(), firsts, seconds, strict=True):
        a, b = unknowns[first], unknowns[second]
        # The start of a discrete variable is that of its pre value, which an alias does not share.
        if a.type == b.type == "real" and not (a.is_discrete or b.is_discrete):
            pairs[a].append((b, equations[row]))
            pairs[b].append((a, equations[row]))

    seen: set[Variable] = set()
    for variable in pairs:
        if variable in seen or not (variable.has_start or variable.fixed or variable.nominal != 1):
            continue
        members, queue = {variable: 1}, [variable]
        for member in queue:
            for other, equation in pairs[member]:
                if other not in members and (sign := _relative_sign(equation.residual)):
                    members[other] = sign * members[member]
                    queue.append(other)
        seen.update(members)
        yield members


def _relative_sign(residual: ca.SX) -> int:
    """For a residual in two unknowns, give 1 if it says ``a = b``, -1 if ``a = -b``, else 0."""
    signs: list[int] = []
    stack = [(1, residual)]
    while stack and len(signs) <= 2:
        sign, node = stack.pop()
        if (operation := node.op()) == ca.OP_PARAMETER:
            signs.append(sign)
        elif operation in _SIGNS:
            stack += [(sign * each, node.dep(k)) for k, each in enumerate(_SIGNS[operation])]
        else:
            return 0
    return -signs[0] * signs[1] if len(signs) == 2 else 0


def _share_start(members: AliasSet) -> None:
    best = min(members, key=_doubt)
    if not (best.has_start or best.fixed):
        return
    starts = {members[best]: best.start, -members[best]: scalar.negate(best.start)}
    was_fixed, depth = best.fixed, best.start_depth
    for member, sign in members.items():
        # A second fixed value that may differ stays an initial equation, and so gets checked.
        if not member.fixed or ca.is_equal(member.start, starts[sign], 2):
            member.start, member.has_start, member.fixed = starts[sign], True, False
            # A borrowed value ranks below its source, which so stays the one that messages name.
            member.start_depth = depth + (member is not best)
    if was_fixed:
        states = [member for member in members if member.derivative and not member.fixed]
        (states[0] if states and not best.derivative else best).fixed = True


def _doubt(variable: Variable) -> tuple[bool, bool, int, bool, bool, str]:
    """Order start values from the most trusted, in a way that no order of declarations changes.

    Where the specification's rule of depth leaves a tie, a state's own value comes first, then one
    worked out from parameters, which is more likely meant for this instance than a bare number.
    """
    return (
        not variable.fixed,
        not variable.has_start,
        variable.start_depth,
        variable.derivative is None,
        variable.start.is_constant(),
        variable.name,
    )
