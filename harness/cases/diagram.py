"""Where a network's components stand in its diagram."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from harness.arrays import Floats

_PIVOTS = 60


def arrange(count: int, edges: Sequence[tuple[int, int]]) -> Floats:
    """Place the nodes of a graph so that their distances are about the hops between them.

    This is stress majorization, from a start by pivot scaling (Brandes and Pich, 2006). A node is
    held only to its near neighbours and to a few pivots, so the cost is linear in the size.
    """
    if count < 2:
        return np.zeros((count, 2))
    ends = np.array(edges, int).reshape(-1, 2).T
    graph = sparse.csr_array((np.ones(len(edges)), ends), shape=(count, count))
    graph = graph + graph.T
    pivots = np.unique(np.linspace(0, count - 1, _PIVOTS).astype(int))
    hops = csgraph.shortest_path(graph, unweighted=True, indices=pivots)
    hops[np.isinf(hops)] = hops[np.isfinite(hops)].max() + 2
    squares = hops**2 - (hops**2).mean(axis=0)
    places = np.linalg.svd(squares - squares.mean(axis=1, keepdims=True), full_matrices=False)[2][
        :2
    ].T
    places *= hops.max() / np.ptp(places, axis=0).max()
    places += np.random.default_rng(0).normal(0, 0.05, places.shape)  # twins must not coincide

    reach = near = (graph + sparse.eye_array(count)).astype(bool)
    within = reach.astype(float)
    for _ in range(3):
        reach = reach @ near
        within = within + reach.astype(float)
    within = within.tocoo()
    rows = np.r_[within.row, np.tile(np.arange(count), len(pivots))]
    columns = np.r_[within.col, pivots.repeat(count)]
    wanted = np.r_[5 - within.data, hops.ravel()]
    rows, columns, wanted = (each[rows != columns] for each in (rows, columns, wanted))
    weights = sparse.csr_array(
        (wanted**-2.0, (rows, np.arange(len(rows)))), shape=(count, len(rows))
    )
    for _ in range(200):
        apart = places[rows] - places[columns]
        targets = places[columns] + apart * (wanted / (np.hypot(*apart.T) + 1e-9))[:, None]
        places = (places + weights @ targets / weights.sum(axis=1)[:, None]) / 2
    arranged: Floats = places - places.mean(axis=0)
    return arranged
