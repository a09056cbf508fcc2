"""The inputs and states on which each output depends at one instant (FMI 2.0, section 2.2.8).

Each unknown is matched with an equation, and depends on all else in that equation. So the unknowns
of an algebraic loop depend on each other. An event passes a change on within the instant: from an
argument to its relation, from ``v`` to ``pre(v)``, and from a ``reinit`` to its state.
"""

import graphlib
from collections import defaultdict

import casadi as ca
import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from harness.compiler.analysis.reduction import ReducedModel
from harness.compiler.flat import Variable, column

LONGEST_LIST = 128
"""In a grid, each voltage depends on the states of every machine, so the lists together grow as the
square of its size. A list of this length is about as long in the description as four variables."""


def output_dependencies(model: ReducedModel) -> dict[Variable, list[Variable]]:
    """Give the inputs and states of each output that has no more than `LONGEST_LIST` of them."""
    flat = model.flat
    knowns = [*flat.having("input"), *model.states]
    unknowns = [each for each in flat.having("unknown") if not each.derivative] + model.derivatives
    outputs = {each: k for k, each in enumerate([*knowns, *unknowns]) if each.is_output}
    if not outputs:
        return {}
    found = _reached(_graph(model, knowns, unknowns), list(outputs.values()), len(knowns))
    return {
        output: [knowns[k] for k in reached]
        for output, reached in zip(outputs, found, strict=True)
        if len(reached) <= LONGEST_LIST
    }


def _graph(
    model: ReducedModel, knowns: list[Variable], unknowns: list[Variable]
) -> sparse.csr_array:
    """Give the edges from each symbol to its causes. Knowns come first, and unknowns next."""
    flat, events = model.flat, model.events
    held = [(each.symbol, each.argument) for each in events.crossings]
    held += [(each.previous.value, each.value) for each in events.remembered if each.previous]
    symbols = column([*(each.value for each in [*knowns, *unknowns]), *(each for each, _ in held)])
    reinits = [
        (knowns.index(each.state), part)
        for each in flat.events.reinits
        for part in (each.active, each.value)
    ]
    causes = [each.residual for each in flat.equations] + [cause for _, cause in [*held, *reinits]]
    # This follows every operand, even where the derivative by it is zero, as it is by a condition.
    pattern = ca.jacobian_sparsity(column(causes), symbols)
    rows, columns = (np.array(each, np.int32) for each in pattern.get_triplet())
    incidence = sparse.csr_array((np.ones(len(rows)), (rows, columns)), pattern.shape)

    first_held = len(knowns) + len(unknowns)
    equations = incidence[: len(flat.equations), len(knowns) : first_held]
    matched = csgraph.maximum_bipartite_matching(equations, perm_type="column")
    assert (matched >= 0).all(), "the analysis has solved these equations"
    effects = np.array(
        [*(len(knowns) + matched), *range(first_held, symbols.numel()), *(k for k, _ in reinits)],
        np.int32,
    )
    return sparse.csr_array((np.ones(len(rows)), (effects[rows], columns)), (symbols.numel(),) * 2)


def _reached(graph: sparse.csr_array, starts: list[int], known_count: int) -> list[set[int]]:
    """Give the knowns that each start leads to, or some of them that are already too many."""
    block_of = csgraph.connected_components(graph, connection="strong")[1]
    effects, causes = (block_of[each] for each in graph.nonzero())
    between = effects != causes
    needs: dict[int, set[int]] = defaultdict(set)
    for effect, cause in zip(effects[between].tolist(), causes[between].tolist(), strict=True):
        needs[effect].add(cause)

    reached: dict[int, set[int]] = defaultdict(set)
    for known, block in enumerate(block_of[:known_count].tolist()):
        reached[block].add(known)
    for block in graphlib.TopologicalSorter(needs).static_order():
        for cause in needs.get(block, ()):
            if len(reached[cause]) > LONGEST_LIST:
                reached[block] = reached[cause]
                break
            reached[block] |= reached[cause]
    return [reached[block] for block in block_of[starts].tolist()]
