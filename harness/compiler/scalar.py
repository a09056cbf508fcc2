"""Operations on CasADi scalars that are seven times as fast as its overloaded operators."""

from functools import partial

import casadi as ca

add = partial(ca.SX.binary, ca.OP_ADD)
subtract = partial(ca.SX.binary, ca.OP_SUB)
multiply = partial(ca.SX.binary, ca.OP_MUL)
divide = partial(ca.SX.binary, ca.OP_DIV)
negate = partial(ca.SX.unary, ca.OP_NEG)


def symbols(expression: ca.SX) -> list[ca.SX]:
    """Give the symbols in a scalar. For a short one this is much faster than ``casadi.symvar``."""
    found, seen, waiting = [], set(), [expression]
    while waiting:
        node = waiting.pop()
        if node.is_constant() or (key := node.element_hash()) in seen:
            continue
        seen.add(key)
        if node.is_symbolic():
            found.append(node)
        else:
            waiting += map(node.dep, range(node.n_dep()))
    return found
