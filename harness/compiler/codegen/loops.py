"""Kernels as C loops."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain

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
_REPEATING = {operation for operation, text in _C.items() if text.count("{0}") > 1}
# C gives these as an int, which must not meet another in a division.
_INTEGRAL = {ca.OP_LT, ca.OP_LE, ca.OP_EQ, ca.OP_NE, ca.OP_NOT, ca.OP_AND, ca.OP_OR, ca.OP_SIGN}
_LONG_EXPRESSION = 120  # characters; C99 promises only 63 levels of parentheses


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
    return _loop(kernel, column([]), nest=True)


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
        _loop(using, column([*symbols, *bare]), nest=False), constants=(first, width)
    )


def _loop(kernel: Kernel, constants: ca.SX, nest: bool) -> Loop:
    used = symbols_in(kernel.terms) - symbols_in(constants)
    reads, numbers = (
        [k for k, each in enumerate(symbols.nonzeros()) if each.element_hash() in used]
        for symbols in (kernel.read_symbols, kernel.number_symbols)
    )
    inputs = ca.vertcat(kernel.read_symbols[reads, 0], kernel.number_symbols[numbers, 0], constants)
    tables = {
        "reads": kernel.reads[:, reads],
        "numbers": kernel.numbers[:, numbers],
        "rows": kernel.rows,
    }
    # A loop over one piece needs no tables, and compiles much faster without.
    is_single = len(kernel.rows) == 1
    entries = {
        name: list(map(c_number if name == "numbers" else str, table[0].tolist()))
        if is_single
        else [f"{name}[i][{k}]" for k in range(table.shape[1])]
        for name, table in tables.items()
    }
    sources = [
        *(f"v[{index}]" for index in entries["reads"]),
        *entries["numbers"],
        *(f"c[{k}]" for k in range(constants.numel())),
    ]
    statements = list(_statements(inputs, sources, kernel.terms, entries["rows"], nest))
    needed = {name: table for name, table in tables.items() if table.size and not is_single}
    return Loop(len(kernel.rows), needed, statements)


def _statements(
    inputs: ca.SX, sources: Sequence[str], terms: ca.SX, rows: Sequence[str], nest: bool
) -> Iterator[str]:
    """Write the operations. With `nest`, one that is used once stands in the place of its use."""
    tape = record(inputs, terms)
    uses = Counter(chain(tape.results, *tape.operands))
    for operation, operands in zip(tape.operations, tape.operands, strict=True):
        if operation in _REPEATING:
            uses.update(operands)
    texts: list[str] = []
    for node, (operation, operands) in enumerate(zip(tape.operations, tape.operands, strict=True)):
        if operation == READ:
            value = sources[int(tape.leaves[node])]
        elif operation == NUMBER:
            value = c_number(tape.leaves[node])
        else:
            value = _C[operation].format(*(texts[each] for each in operands))
        if operation in _INTEGRAL or not nest or uses[node] > 1 or len(value) > _LONG_EXPRESSION:
            yield f"const double t{node} = {value};"
            texts.append(f"t{node}")
        else:
            texts.append(f"({value})")
    for row, node in zip(rows, tape.results, strict=True):
        yield f"result[{row}] += {texts[node]};"
