"""A graph laid out along one of its spanning forests, as the kernels want it."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Indices, Mask, round_to_bits
from ..compiled import kernel
from ..errors import GraphError
from ..graph import Graph
from ..threads import cached_property
from .forest import greedy_forest, group_by, post_order, root_forest
from .subdomains import edge_keys, split_nodes


@dataclass(frozen=True)
class EdgeList:
    """Edges with 32-bit ends, and weights in units of `unit`."""

    n_nodes: int
    ends: Indices
    weights: Floats
    unit: float = 1.0

    @classmethod
    def of(cls, graph: Graph, *, rounded: bool = True) -> "EdgeList":
        """Weights relative to the heaviest. Rounding them to 36 bits makes ties the same in every unit."""
        unit = float(graph.weights.max()) if graph.n_edges else 1.0
        weights = np.maximum(graph.weights / unit, 1e-290)
        if rounded:
            round_to_bits(weights, 36)
        return cls(graph.n_nodes, graph.edges.astype(np.int32), weights, unit)

    def __len__(self) -> int:
        return len(self.weights)

    def take(self, picks: Indices) -> "EdgeList":
        return EdgeList(self.n_nodes, self.ends.take(picks, axis=0), self.weights[picks], self.unit)

    def renumbered(self, place: Indices) -> "EdgeList":
        return EdgeList(self.n_nodes, place[self.ends], self.weights, self.unit)

    def degrees(self) -> Floats:
        return _degrees(self.n_nodes, self.ends, self.weights)

    def heaviest_forest(self) -> Mask:
        order = np.argsort(-self.weights, kind="stable").astype(np.int32)
        return greedy_forest(self.n_nodes, self.ends, order)


@dataclass(frozen=True)
class Frame:
    """Nodes renumbered in the forest's post-order, so that sweeps along it run through memory in order.

    `place` maps the graph's nodes to the new numbers, which every other field uses. A root is its own `parent`,
    with `link` -1 and `parent_weight` 0. `chords` are the edges outside the forest, with p < q, sorted by p within
    each of the parts that `chord_cuts` divides them into. `link` and `chord_ids` index the graph's edges.
    """

    place: Indices
    parent: Indices
    link: Indices
    parent_weight: Floats
    chords: EdgeList
    chord_ids: Indices
    chord_cuts: list[int]

    @classmethod
    def of(cls, edges: EdgeList, tree: Mask) -> "Frame":
        n_nodes = edges.n_nodes
        tree_ids = np.flatnonzero(tree).astype(np.int32)
        order, parent, link = root_forest(n_nodes, edges.ends.take(tree_ids, axis=0))
        place = post_order(order, parent)
        nodes = np.empty(n_nodes, np.int32)
        nodes[place] = np.arange(n_nodes, dtype=np.int32)
        link = np.append(tree_ids, np.int32(-1))[link[nodes]]
        chord_ids = np.flatnonzero(~tree).astype(np.int32)
        ends = _renumbered(edges.ends, chord_ids, place)
        keys, cuts = edge_keys(n_nodes, ends)
        by_first_end = group_by(keys, n_nodes + 1)[1]
        chord_ids = chord_ids[by_first_end]
        chords = EdgeList(n_nodes, ends.take(by_first_end, axis=0), edges.weights[chord_ids], edges.unit)
        return cls(place, place[parent[nodes]], link, np.append(edges.weights, 0.0)[link], chords, chord_ids, cuts)

    @property
    def n_nodes(self) -> int:
        return len(self.place)

    @cached_property
    def n_components(self) -> int:
        return int(np.count_nonzero(self.link < 0))

    @cached_property
    def parts(self) -> list[Indices]:
        return split_nodes(self.parent)

    @cached_property
    def degrees(self) -> Floats:
        """The forest's weight at each node."""
        return self.parent_weight + np.bincount(self.parent, self.parent_weight, self.n_nodes)

    @cached_property
    def children(self) -> tuple[Indices, Indices]:
        """(starts, nodes) of each node's children. A root is among its own."""
        return group_by(self.parent, self.n_nodes)

    @cached_property
    def decades(self) -> float:
        """How many digits of a squared voltage drop cancellation can cost: see `_imbalance`."""
        return float(np.log10(_imbalance(self.parent, self.parent_weight, self.chords.ends, self.chords.weights)))

    def require_resolvable(self) -> None:
        if self.decades > 48:
            raise GraphError(
                f"Parts of this graph hang on tree edges {self.decades:.0f} decades lighter than their own edges, "
                "and at most 48 can be resolved. Drop or raise the smallest weights, or use tree='maximum-weight'."
            )


@kernel
def _degrees(n_nodes: int, ends: Indices, weights: Floats) -> Floats:
    degrees = np.zeros(n_nodes)
    for edge in range(len(weights)):
        degrees[ends[edge, 0]] += weights[edge]
        degrees[ends[edge, 1]] += weights[edge]
    return degrees


@kernel
def _renumbered(ends: Indices, picks: Indices, place: Indices) -> Indices:
    result = np.empty((len(picks), 2), np.int32)
    for row, edge in enumerate(picks):
        p, q = place[ends[edge, 0]], place[ends[edge, 1]]
        result[row, 0], result[row, 1] = min(p, q), max(p, q)
    return result


@kernel
def _imbalance(parent: Indices, parent_weight: Floats, ends: Indices, weights: Floats) -> float:
    """The largest ratio of an edge's weight to that of a tree edge between it and the root."""
    weakest = np.empty(len(parent))
    worst = 1.0
    for node in range(len(parent) - 1, -1, -1):
        weakest[node] = np.inf if parent[node] == node else min(weakest[parent[node]], parent_weight[node])
        worst = max(worst, parent_weight[node] / weakest[node])
    for edge in range(len(weights)):
        worst = max(worst, weights[edge] / min(weakest[ends[edge, 0]], weakest[ends[edge, 1]]))
    return worst
