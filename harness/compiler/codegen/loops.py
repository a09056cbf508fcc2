"""Kernels as C loops."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import casadi as ca
import numpy as np

from harness.compiler.codegen.kernels import STEADY, Kernel
from harness.compiler.flat import ELEMENT, column, symbols_in
from harness.compiler.tape import NUMBER, READ, record

_CALLS = "exp log sqrt sin cos tan asin acos atan sinh cosh tanh floor ceil fabs"
_C = {
    **{getattr(ca, f"OP_{name.upper()}"): name + "({0})" for name in _CALLS.split()},
    ELEMENT: "model_tables[(int)({0} + {1})]",
    ca.OP_ASSIGN: "{0}",
    ca.OP_ADD: "{0} + {1}",
    ca.OP_SUB: "{0} - {1}",
    ca.OP_MUL: "{0} * {1}",
    ca.OP_DIV: "{0} / {1}",
    ca.OP_NEG: "-{0}",
    ca.OP_SQ: "{0} * {0}",
    ca.OP_TWICE: "2 * {0}",
    ca.OP_INV: "1 / {0}",
    ca.OP_POW: "pow({0}, {1})",
    ca.OP_CONSTPOW: "pow({0}, {1})",
    ca.OP_ATAN2: "atan2({0}, {1})",
    ca.OP_LT: "{0} < {1}",
    ca.OP_LE: "{0} <= {1}",
    ca.OP_EQ: "{0} == {1}",
    ca.OP_NE: "{0} != {1}",
    ca.OP_NOT: "{0} == 0",
    ca.OP_AND: "({0} != 0) & ({1} != 0)",
    ca.OP_OR: "({0} != 0) | ({1} != 0)",
    ca.OP_SIGN: "({0} > 0) - ({0} < 0)",
    ca.OP_IF_ELSE_ZERO: "{0} != 0 ? {1} : 0",
    ca.OP_FMIN: "{1} < {0} ? {1} : {0}",
    ca.OP_FMAX: "{1} > {0} ? {1} : {0}",
}


@dataclass(frozen=True)
class Loop:
    """One loop, as the template needs it."""

    count: int
    tables: dict[str, np.ndarray]
    statements: list[str]
    constants: tuple[int, int] | None = None
    """Where the first piece's constants are in the array of values, and how many a piece has."""


def c_number(value: float) -> str:
    """Write a double."""
    if math.isfinite(value):
        return repr(float(value))
    return repr(float(value)).replace("inf", "infinity").upper()


def plain_loop(kernel: Kernel) -> Loop:
    """Give a loop that works everything out each time."""
    return _loop(kernel, column([]))


def hoisted_loops(kernel: Kernel, first: int) -> tuple[Loop, Loop]:
    """Give a loop that stores from index `first` on what is steady, and one that uses that."""
    fixed = [k for k, kind in enumerate(kernel.read_kinds) if kind == STEADY]
    steady = ca.vertcat(kernel.read_symbols[fixed, 0], kernel.number_symbols)
    terms, symbols, formulas = kernel.terms, [], []
    if steady.numel():
        (terms,), symbols, formulas = ca.extract_parametric([terms], [steady], {})
    used = symbols_in(terms)
    bare = [each for each in steady.nonzeros() if each.element_hash() in used]
    count, width = len(kernel.rows), len(symbols) + len(bare)
    places = first + np.arange(count * width).reshape(count, width)
    storing = replace(kernel, terms=column([*formulas, *bare]), rows=places)
    using = replace(kernel, terms=terms, number_symbols=column([]))
    return plain_loop(storing), replace(
        _loop(using, column([*symbols, *bare])), constants=(first, width)
    )


def _loop(kernel: Kernel, constants: ca.SX) -> Loop:
    used = symbols_in(kernel.terms) - symbols_in(constants)
    reads, numbers = (
        [k for k, each in enumerate(symbols.nonzeros()) if each.element_hash() in used]
        for symbols in (kernel.read_symbols, kernel.number_symbols)
    )
    inputs = ca.vertcat(kernel.read_symbols[reads, 0], kernel.number_symbols[numbers, 0], constants)
    sources = [
        *(f"v[reads[i][{k}]]" for k in range(len(reads))),
        *(f"numbers[i][{k}]" for k in range(len(numbers))),
        *(f"c[{k}]" for k in range(constants.numel())),
    ]
    tables = {
        "reads": kernel.reads[:, reads],
        "numbers": kernel.numbers[:, numbers],
        "rows": kernel.rows,
    }
    statements = list(_statements(inputs, sources, kernel.terms))
    return Loop(len(kernel.rows), {name: t for name, t in tables.items() if t.size}, statements)


def _statements(inputs: ca.SX, sources: Sequence[str], terms: ca.SX) -> Iterator[str]:
    tape = record(inputs, terms)
    for node, (operation, operands) in enumerate(zip(tape.operations, tape.operands, strict=True)):
        if operation == READ:
            value = sources[int(tape.leaves[node])]
        elif operation == NUMBER:
            value = c_number(tape.leaves[node])
        else:
            value = _C[operation].format(*(f"t{each}" for each in operands))
        yield f"const double t{node} = {value};"
    for k, node in enumerate(tape.results):
        yield f"result[rows[i][{k}]] += t{node};"
