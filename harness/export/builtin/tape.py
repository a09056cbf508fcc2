"""A CasADi expression as a plain list of operations."""

from dataclasses import dataclass

import casadi as ca

READ, NUMBER = ca.OP_INPUT, ca.OP_CONST


@dataclass(frozen=True)
class Tape:
    """Each node is an operation on earlier nodes, a read of one of the inputs, or a number."""

    operations: list[int]
    operands: list[tuple[int, ...]]
    leaves: dict[int, float]
    """For a read, the index of the input; for a number, its value."""
    results: list[int]


def record(inputs: ca.SX, results: ca.SX) -> Tape:
    """List the operations that lead from a vector of symbols to the non-zeros of a matrix."""
    function = ca.Function("tape", [inputs], [results])
    tape = Tape([], [], {}, [0] * results.nnz())
    node_in: dict[int, int] = {}  # CasADi reuses its registers
    for k in range(function.n_instructions()):
        operation = function.instruction_id(k)
        given, written = function.instruction_input(k), function.instruction_output(k)
        if operation == ca.OP_OUTPUT:
            tape.results[written[1]] = node_in[given[0]]
            continue
        node = len(tape.operations)
        if operation in (READ, NUMBER):
            tape.leaves[node] = given[1] if operation == READ else function.instruction_constant(k)
            given = []
        tape.operations.append(operation)
        tape.operands.append(tuple(node_in[register] for register in given))
        node_in[written[0]] = node
    return tape
