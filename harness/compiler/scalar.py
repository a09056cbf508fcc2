"""Operations on CasADi scalars that are seven times as fast as its overloaded operators."""

from functools import partial

import casadi as ca

add = partial(ca.SX.binary, ca.OP_ADD)
subtract = partial(ca.SX.binary, ca.OP_SUB)
multiply = partial(ca.SX.binary, ca.OP_MUL)
divide = partial(ca.SX.binary, ca.OP_DIV)
negate = partial(ca.SX.unary, ca.OP_NEG)
