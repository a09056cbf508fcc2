"""Operations on CasADi scalars that are seven times as fast as its overloaded operators."""

from collections.abc import Iterator
from functools import partial

import casadi as ca

add = partial(ca.SX.binary, ca.OP_ADD)
subtract = partial(ca.SX.binary, ca.OP_SUB)
multiply = partial(ca.SX.binary, ca.OP_MUL)
divide = partial(ca.SX.binary, ca.OP_DIV)
negate = partial(ca.SX.unary, ca.OP_NEG)


def nodes(expression: ca.SX) -> Iterator[ca.SX]:
    """Give each operation and each symbol in a scalar once."""
    seen, waiting = set(), [expression]
    while waiting:
        node = waiting.pop()
        if not node.is_constant() and (key := node.element_hash()) not in seen:
            seen.add(key)
            yield node
            if not node.is_symbolic():
                waiting += map(node.dep, range(node.n_dep()))


def symbols(expression: ca.SX) -> list[ca.SX]:
    """Give the symbols in a scalar. For a short one this is much faster than ``casadi.symvar``."""
    return [node for node in nodes(expression) if node.is_symbolic()]
