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
    return _tape(_function(inputs, results))


def record_nodes(results: ca.SX) -> tuple[Tape, list[ca.SX]]:
    """List the operations that lead to a vector, and give the expression of each node too."""
    symbols = ca.symvar(results)
    function = _function(ca.vertcat(ca.SX(0, 1), *symbols), results)
    tape, expressions = _tape(function), function.instructions_sx().nonzeros()
    nodes = [e for k, e in enumerate(expressions) if function.instruction_id(k) != ca.OP_OUTPUT]
    for node, leaf in tape.leaves.items():
        if tape.operations[node] == READ:
            nodes[node] = symbols[int(leaf)]
    return tape, nodes


def _function(inputs: ca.SX, results: ca.SX) -> ca.Function:
    # With no register used twice, the number of a register is that of its node.
    return ca.Function("tape", [inputs], [results], {"live_variables": False})


def _tape(function: ca.Function) -> Tape:
    tape = Tape([], [], {}, [0] * function.nnz_out(0))
    for k, operation in enumerate(map(function.instruction_id, range(function.n_instructions()))):
        given = function.instruction_input(k)
        if operation == ca.OP_OUTPUT:
            tape.results[function.instruction_output(k)[1]] = given[0]
            continue
        if operation in (READ, NUMBER):
            leaf = given[1] if operation == READ else function.instruction_constant(k)
            tape.leaves[len(tape.operations)], given = leaf, ()
        tape.operations.append(operation)
        tape.operands.append(tuple(given))
    return tape
