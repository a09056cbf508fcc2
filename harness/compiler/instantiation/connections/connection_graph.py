"""Which connections of overdetermined types to break (specification, 9.4)."""

from collections import defaultdict, deque
from dataclasses import dataclass, field

from harness.compiler.instantiation.connections.sets import Sets
from harness.compiler.instantiation.elements.components import Component
from harness.compiler.instantiation.errors import refusal
from harness.compiler.syntax.tree import Place

Node = Component
"""A component whose type has an ``equalityConstraint``."""

Edge = tuple[Node, Node, Place]


@dataclass
class ConnectionGraph:
    """Its edges are the branches of components, which stay, and connections, which may break."""

    branches: list[Edge] = field(default_factory=list)
    connections: list[Edge] = field(default_factory=list)
    potential_roots: dict[Node, int] = field(default_factory=dict)
    """With their priorities, of which the lowest wins."""
    roots: list[Node] = field(default_factory=list)
    depths: dict[Node, int] = field(default_factory=dict)
    """The distance of each node from its root, once the graph is cut."""

    def cut(self) -> tuple[list[Edge], list[Edge]]:
        """Choose the roots, and give the connections that are kept and those that are broken."""
        trees, joined = Sets[Node](), Sets[Node]()
        for root in self.roots[1:]:
            trees.join(self.roots[0], root)  # so that no path joins two of them
        for a, b, place in self.branches:
            if not trees.join(a, b):
                raise refusal(place, "the branches of the connection graph form a loop")
        kept: list[Edge] = []
        broken: list[Edge] = []
        for a, b, place in self.connections:
            if joined.join(a, b):  # else other connections say the same already
                (kept if trees.join(a, b) else broken).append((a, b, place))
        rooted = {trees.find(root) for root in self.roots}
        for node in sorted(self.potential_roots, key=self.potential_roots.__getitem__):
            if trees.find(node) not in rooted:
                rooted.add(trees.find(node))
                self.roots.append(node)
        for a, _, place in self.branches:
            if trees.find(a) not in rooted:
                raise refusal(place, f"the connection graph has no root for {a.path}")
        self._measure([*self.branches, *kept])
        return kept, broken

    def _measure(self, edges: list[Edge]) -> None:
        neighbours = defaultdict(list)
        for a, b, _ in edges:
            neighbours[a].append(b)
            neighbours[b].append(a)
        self.depths = dict.fromkeys(self.roots, 0)
        waiting = deque(self.roots)
        while waiting:
            node = waiting.popleft()
            for other in neighbours[node]:
                if other not in self.depths:
                    self.depths[other] = self.depths[node] + 1
                    waiting.append(other)

    def is_rooted(self, node: Node) -> bool | None:
        """Tell whether a node is nearer the root than the far end of its branch, if it has one."""
        ends = (self.depths[node] < self.depths[b] for a, b, _ in self.branches if a is node)
        return next(ends, None)
