"""A graph laid out along one of its spanning forests, as the kernels want it."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Indices, Mask, looked_up, round_to_bits
from ..compiled import kernel
from ..errors import GraphError
from ..graph import Graph
from ..threads import cached_property
from .forest import greedy_forest, heaviest_nodes, post_order, root_forest
from .subdomains import Subdomain, crossing_nodes, divide, subdomain_size

# Weights lie within this factor of their unit, which leaves room to square a voltage. Lighter ones are raised.
WEIGHT_RANGE = 1e200
# A raised weight is harmless beside a forest whose edges are all this much heavier.
NEGLIGIBLE = 1e25
# Rounding to this many bits moves an eigenvalue by 10⁻¹¹ of itself at most, far less than any margin.
WEIGHT_BITS = 36
# Double-double voltages keep eight digits of a drop at this imbalance.
MAX_DECADES = 48


def weight_unit(weights: Floats) -> float:
    """The heaviest weight, or as much less as keeps the lightest clear of the range's end."""
    if not len(weights):
        return 1.0
    heaviest, lightest = float(weights.max()), float(weights.min())
    return max(min(heaviest, lightest * (WEIGHT_RANGE / NEGLIGIBLE / 2)), heaviest / WEIGHT_RANGE)


@dataclass(frozen=True)
class EdgeList:
    """Edges with 32-bit ends, and weights in units of `unit`."""

    n_nodes: int
    ends: Indices
    weights: Floats
    unit: float = 1.0

    @classmethod
    def of(cls, graph: Graph, *, rounded: bool = True) -> "EdgeList":
        """Weights in their `weight_unit`. Rounding them makes ties the same in every unit."""
        unit = weight_unit(graph.weights)
        weights = graph.weights / unit
        np.maximum(weights, 1 / WEIGHT_RANGE, out=weights)
        if rounded:
            round_to_bits(weights, WEIGHT_BITS)
        return cls(graph.n_nodes, graph.edges.astype(np.int32, order="C"), weights, unit)

    def __len__(self) -> int:
        return len(self.weights)

    @cached_property
    def is_uniform(self) -> bool:
        return not len(self) or bool(self.weights.min() == self.weights.max())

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
    with `link` -1 and `parent_weight` 0. `chords` are the edges outside the forest, with p < q: first those within
    one of the `subdomains`, sorted by p, then the rest. `link` and `chord_ids` index the graph's edges.

    The roots are the ground of every solve, so `decades`, which is measured from them, tells the precision needed.
    If the weights differ, each is the heaviest node of its component, which keeps that least.
    """

    place: Indices
    parent: Indices
    link: Indices
    parent_weight: Floats
    chords: EdgeList
    chord_ids: Indices
    subdomains: list[Subdomain]

    @classmethod
    def of(cls, edges: EdgeList, tree: Mask) -> "Frame":
        return cls.of_forest(edges, tree).with_chords(edges, ~tree)

    @classmethod
    def of_forest(cls, edges: EdgeList, tree: Mask) -> "Frame":
        """The frame of the forest alone."""
        n_nodes, none = edges.n_nodes, np.empty(0, np.int32)
        order, parent, link = root_forest(n_nodes, edges.ends, tree)
        if not edges.is_uniform:
            order, parent, link = root_forest(n_nodes, edges.ends, tree, heaviest_nodes(order, parent, edges.degrees()))
        place = post_order(order, parent)
        chords = edges.take(none)
        return cls(place, *_placed(place, parent, link, edges.weights), chords, none, divide(n_nodes, chords.ends, 0))

    def with_chords(self, edges: EdgeList, chosen: Mask) -> "Frame":
        """The same forest, with the `chosen` ones of the graph's edges as its chords."""
        count = np.count_nonzero(chosen)
        ends, ids = np.empty((count, 2), np.int32), np.empty(count, np.int32)
        n_inner = _sort_chords(edges.ends, chosen, self.place, subdomain_size(self.n_nodes), ends, ids)
        chords = EdgeList(self.n_nodes, ends, looked_up(edges.weights, ids), edges.unit)
        return replace(self, chords=chords, chord_ids=ids, subdomains=divide(self.n_nodes, ends, n_inner))

    @property
    def n_nodes(self) -> int:
        return len(self.place)

    @cached_property
    def roots(self) -> Indices:
        return np.flatnonzero(self.link < 0).astype(np.int32)

    @property
    def n_components(self) -> int:
        return len(self.roots)

    @cached_property
    def crossing(self) -> EdgeList:
        """The forest's edges that join two subdomains, each from a node to its parent."""
        nodes = crossing_nodes(self.parent, self.subdomains[0].end)
        return EdgeList(self.n_nodes, np.column_stack([nodes, self.parent[nodes]]), self.parent_weight[nodes])

    @cached_property
    def parent_resistance(self) -> Floats:
        """Infinite at a root."""
        with np.errstate(divide="ignore"):
            return 1 / self.parent_weight

    @cached_property
    def degrees(self) -> Floats:
        """The forest's weight at each node."""
        return self.parent_weight + np.bincount(self.parent, self.parent_weight, self.n_nodes)

    @cached_property
    def has_node_without_chords(self) -> bool:
        """Whether the forest has all the edges of some node, which has any."""
        return _has_node_without(self.link, self.parent, self.chords.ends)

    @cached_property
    def weight_range(self) -> tuple[float, float]:
        """The lightest and the heaviest edge of the forest; 1 and 1 if it has none."""
        heaviest = float(self.parent_weight.max()) or 1.0
        return float(self.parent_weight.min(where=self.link >= 0, initial=heaviest)), heaviest

    @cached_property
    def decades(self) -> float:
        """How many digits of a squared voltage drop cancellation can cost: see `_imbalance`."""
        lightest, heaviest = self.weight_range
        if lightest == heaviest >= self.chords.weights.max(initial=0):
            return 0.0
        return float(np.log10(_imbalance(self.parent, self.parent_weight, self.chords.ends, self.chords.weights)))

    def require_resolvable(self) -> None:
        if self.decades > MAX_DECADES:
            raise GraphError(
                f"Parts of this graph hang on tree edges {self.decades:.0f} decades lighter than their own edges, and "
                f"at most {MAX_DECADES} can be resolved. Drop or raise the smallest weights, or use "
                "tree='maximum-weight'."
            )
        if self.weight_range[0] < NEGLIGIBLE / WEIGHT_RANGE:
            raise GraphError(
                f"The weights that hold this graph together span more than "
                f"{2 * np.log10(WEIGHT_RANGE) - np.log10(NEGLIGIBLE):.0f} decades. Drop or raise the smallest."
            )


@kernel
def _degrees(n_nodes: int, ends: Indices, weights: Floats) -> Floats:
    degrees = np.zeros(n_nodes)
    for edge in range(len(weights)):
        degrees[ends[edge, 0]] += weights[edge]
        degrees[ends[edge, 1]] += weights[edge]
    return degrees


@kernel
def _has_node_without(link: Indices, parent: Indices, ends: Indices) -> bool:
    touched = np.zeros(len(parent), np.bool_)
    for end in ends.reshape(-1):
        touched[np.uint32(end)] = True
    for node in range(len(parent)):  # noqa: SIM110 (numba has no generator expressions)
        if link[node] >= 0 and not (touched[node] and touched[parent[node]]):
            return True
    return False


@kernel
def _placed(place: Indices, parent: Indices, link: Indices, weights: Floats) -> tuple[Indices, Indices, Floats]:
    """The parents, the links and their weights, in the new numbering."""
    n = len(place)
    new_parent, new_link, link_weight = np.empty(n, np.int32), np.empty(n, np.int32), np.empty(n)
    for node in range(n):
        new_parent[place[node]], new_link[place[node]] = place[parent[node]], link[node]
        link_weight[place[node]] = weights[link[node]] if link[node] >= 0 else 0.0
    return new_parent, new_link, link_weight


@kernel
def _sort_chords(ends: Indices, chosen: Mask, place: Indices, size: int, sorted_ends: Indices, ids: Indices) -> int:
    """A counting sort by the lower end, with the chords between subdomains last. Returns how many come before those."""
    n, count = len(place), len(ids)
    chords, found = np.empty((count + 1, 4), np.int32), 0
    for edge in range(len(chosen)):
        chords[found, 0] = edge
        found += chosen[edge]
    starts = np.zeros(n + 2, np.int32)
    for chord in range(count):
        p, q = place[ends[chords[chord, 0], 0]], place[ends[chords[chord, 0], 1]]
        p, q = min(p, q), max(p, q)
        key = p if np.uint32(q) // np.uint32(size) * size <= p else n
        chords[chord, 1], chords[chord, 2], chords[chord, 3] = p, q, key
        starts[key + 1] += 1
    for key in range(n):
        starts[key + 1] += starts[key]
    n_inner = starts[n]
    for chord in range(count):
        slot = starts[chords[chord, 3]]
        starts[chords[chord, 3]] += 1
        ids[slot], sorted_ends[slot, 0], sorted_ends[slot, 1] = chords[chord, 0], chords[chord, 1], chords[chord, 2]
    return n_inner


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
