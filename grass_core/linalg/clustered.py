"""A sparsifier in a few passes over the edges, for use between two smoothing sweeps.

Clusters grow by joining in pairs along heavy edges, and the joining edges are P's forest. The edges between the same
two clusters are similar, in that they carry the same smooth currents, so P recovers one of them. Every kept edge
then takes on the weight of those that it stands for. Nothing is measured or proved: what this misjudges lies within
a cluster, where a sweep removes it.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Indices, descending
from ..compiled import kernel
from .elimination import adjacency
from .factor import TooMuchFill
from .forest import greedy_forest, root_forest
from .frame import WEIGHT_RANGE, EdgeList, Frame, weight_unit
from .ordering import minimum_degree
from .solver import LaplacianSolver
from .symmetric import SymmetricMatrix, ends_of

# A cluster takes a free partner unless its strongest tie is this many times heavier.
PREFERENCE = 2.0
# A path through a cluster has several edges in series, where G has a direct one. So the forest is stiffened, by
# this share of the root of a cluster's size. Too much would hide the weak links within a cluster.
STIFFENING, LEAST_STIFFENING, MOST_STIFFENING = 0.6, 2.0, 30.0
# With fewer independent cycles than this for each edge, a graph is nearly a tree, and P is G if that is affordable.
NEARLY_A_TREE, WHOLE_WORK_PER_EDGE = 0.25, 400.0
# For one solve: the cycles that P may keep, and the multiply-adds that factorising may take, for each edge of G.
CYCLES_PER_EDGE, WORK_PER_EDGE = 0.04, 15.0
# Beyond so many solves a denser P would save little time, and cost memory.
MOST_SOLVES = 10


@dataclass(frozen=True, eq=False)
class _Level:
    """The graph of the clusters, as one triangle. Edge i is a bundle, for which G's edge `chosen[i]` stands."""

    starts: Indices
    columns: Indices
    weights: Floats
    chosen: Indices

    @property
    def n_clusters(self) -> int:
        return len(self.starts) - 1

    @property
    def cycles(self) -> int:
        """Short by one for each component that still has edges."""
        return len(self.weights) - int(np.count_nonzero(_has_edges(self.starts, self.columns)))

    def is_affordable(self, work: float) -> bool:
        pattern = adjacency(EdgeList(self.n_clusters, ends_of(self.starts, self.columns), self.weights))
        return minimum_degree(pattern.indptr, pattern.indices, work)[1] < np.inf


def is_nearly_a_tree(network: SymmetricMatrix) -> bool:
    return len(network.weights) - network.n_rows <= NEARLY_A_TREE * len(network.weights)


def clustered_solver(network: SymmetricMatrix, solves: float = 1) -> LaplacianSolver:
    """The factor of a sparsifier of `network`, which is denser if it is to serve more `solves` to three digits.

    Positive row sums are edges to a ground, which is then one more node, the last.
    """
    n_edges, effort = len(network.weights), min(solves, MOST_SOLVES) ** 0.35
    if is_nearly_a_tree(network):
        try:
            return _factorised(_framed(*_whole(network)), WHOLE_WORK_PER_EDGE * effort**2 * (n_edges + 1000))
        except TooMuchFill:
            pass
    frame = _framed(*clustered_sparsifier(network, CYCLES_PER_EDGE * effort, WORK_PER_EDGE * effort**2))
    return _factorised(frame, np.inf)


def clustered_sparsifier(
    network: SymmetricMatrix, cycles_per_edge: float, work_per_edge: float
) -> tuple[EdgeList, EdgeList, Indices]:
    """The clusters' forest, the edges that leave them, and the cluster of each node. Any ground is one of its own."""
    n_edges, n_nodes = len(network.weights), network.n_rows
    level = _Level(network.starts, network.columns, network.weights, np.arange(n_edges, dtype=np.int32))
    joins, contacts = [level.chosen[:0]], [level.weights[:0]]
    merges: list[Indices] = []
    while level.cycles > cycles_per_edge * n_edges or not level.is_affordable(work_per_edge * (n_edges + 1000)):
        merged, n_merged, joining = _pair_up(level.starts, level.columns, level.weights)
        joins.append(level.chosen[joining])
        contacts.append(level.weights[joining])
        # On a regular mesh, ties that fall to either end in turn leave the chosen edge near its bundle's middle.
        parts = _contract(level.starts, level.columns, level.weights, level.chosen, merged, n_merged, len(merges) & 2)
        parts[2].flags.writeable = False
        level = _Level(*parts)
        merges.append(merged)
    cluster: Indices = np.arange(level.n_clusters, dtype=np.int32)
    for merged in reversed(merges):
        cluster = cluster.take(merged)

    ends = network.ends()
    forest = ends.take(np.concatenate(joins), axis=0)
    leaving = _leaving(network.starts, network.columns, network.weights, network.row_sums, cluster)
    stiffening = np.clip(STIFFENING * (n_nodes / level.n_clusters) ** 0.5, LEAST_STIFFENING, MOST_STIFFENING)
    weights = stiffening * (np.concatenate(contacts) + _through(*root_forest(n_nodes, forest), leaving))
    between = EdgeList(n_nodes, ends.take(level.chosen, axis=0), level.weights)
    between, cluster = _with_ground(between, network.row_sums, cluster)
    return EdgeList(between.n_nodes, forest, weights), between, cluster


def _whole(network: SymmetricMatrix) -> tuple[EdgeList, EdgeList, Indices]:
    """Every node a cluster of its own, so that P is G."""
    ends = network.ends()
    edges, nodes = EdgeList(network.n_rows, ends, network.weights), np.arange(network.n_rows, dtype=np.int32)
    between, cluster = _with_ground(edges, network.row_sums, nodes)
    return EdgeList(between.n_nodes, ends[:0], np.empty(0)), between, cluster


def _with_ground(between: EdgeList, leaks: Floats, cluster: Indices) -> tuple[EdgeList, Indices]:
    """Each cluster's edges to the ground are one more bundle."""
    nodes = np.flatnonzero(leaks > 0)
    if not len(nodes):
        return between, cluster
    totals = np.bincount(cluster[nodes], leaks[nodes])
    leakiest, rising = np.empty(len(totals), np.int32), nodes[descending(leaks[nodes])[::-1]]
    leakiest[cluster[rising]] = rising
    ends = np.column_stack([leakiest, np.full_like(leakiest, len(cluster))])[totals > 0]
    edges = EdgeList(len(cluster) + 1, np.vstack([between.ends, ends]), np.append(between.weights, totals[totals > 0]))
    return edges, np.append(cluster, cluster.max() + np.int32(1))


def _factorised(frame: Frame, work_limit: float) -> LaplacianSolver:
    return LaplacianSolver.of_frame(frame, frame.chords, work_limit)


def _framed(forest: EdgeList, between: EdgeList, cluster: Indices) -> Frame:
    """P along a spanning tree: the clusters' forest, and the heaviest edges that connect it."""
    spanning = greedy_forest(int(cluster.max()) + 1, cluster[between.ends], descending(between.weights))
    weights = np.append(forest.weights, between.weights)
    unit = weight_unit(weights)
    edges = EdgeList(
        forest.n_nodes, np.vstack([forest.ends, between.ends]), np.maximum(weights / unit, 1 / WEIGHT_RANGE), unit
    )
    return Frame.of(edges, np.append(np.ones(len(forest), np.bool_), spanning))


@kernel
def _pair_up(starts: Indices, columns: Indices, weights: Floats) -> tuple[Indices, int, Indices]:
    """Returns the new cluster of each old one, the number of new ones, and the edges that join them.

    All earlier neighbours are taken when a cluster's turn comes, so its row holds every free one.
    """
    n = len(starts) - 1
    strongest, neighbour, tie = np.zeros(n), np.empty(n, np.int32), np.empty(n, np.int32)
    merged, joins = np.empty(n, np.int32), np.empty(n, np.int32)
    for cluster in range(n):
        merged[cluster] = -1
    n_merged = n_joins = 0
    for cluster in range(n):
        free, free_weight = 0, 0.0
        for slot in range(np.int64(starts[cluster]), np.int64(starts[cluster + 1])):
            other, weight = columns[slot], weights[slot]
            if weight > strongest[other]:
                strongest[other], neighbour[other], tie[other] = weight, cluster, slot
            if weight > strongest[cluster]:
                strongest[cluster], neighbour[cluster], tie[cluster] = weight, other, slot
            if weight > free_weight and merged[other] < 0:
                free, free_weight = slot, weight
        if merged[cluster] >= 0:
            continue
        partner = cluster
        if strongest[cluster] > 0:
            if PREFERENCE * free_weight >= strongest[cluster]:
                neighbour[cluster], tie[cluster] = columns[free], free
            partner, joins[n_joins] = neighbour[cluster], tie[cluster]
            n_joins += 1
        if merged[partner] < 0:
            merged[partner] = n_merged
            n_merged += 1
        merged[cluster] = merged[partner]
    return merged, n_merged, joins[:n_joins]


@kernel
def _contract(
    starts: Indices, columns: Indices, weights: Floats, chosen: Indices, merged: Indices, n: int, ties_to_last: int
) -> tuple[Indices, Indices, Floats, Indices]:
    """The next level: sort the edges by their lower cluster, then add up each bundle and keep its heaviest's edge."""
    cursor = np.zeros(n + 2, np.uint32)
    for row in range(len(merged)):
        for slot in range(starts[row], starts[row + 1]):
            own, other = merged[row], merged[columns[slot]]
            cursor[min(own, other) + 2] += own != other
    for cluster in range(n):
        cursor[cluster + 2] += cursor[cluster + 1]
    total = cursor[n + 1]
    new_columns, new_weights, new_chosen = np.empty(total, np.uint32), np.empty(total), np.empty(total, np.int32)
    for row in range(len(merged)):
        for slot in range(starts[row], starts[row + 1]):
            own, other = merged[row], merged[columns[slot]]
            if own != other:
                to = cursor[min(own, other) + 1]
                cursor[min(own, other) + 1] += 1
                new_columns[to], new_weights[to], new_chosen[to] = max(own, other), weights[slot], chosen[slot]
    new_starts, after, heaviest, used = np.zeros(n + 1, np.uint32), np.zeros(n, np.uint32), np.empty(n), 0
    for cluster in range(n):
        for slot in range(cursor[cluster], cursor[cluster + 1]):
            other, weight = new_columns[slot], new_weights[slot]
            if after[other] <= new_starts[cluster]:
                new_columns[used], new_weights[used], new_chosen[used] = other, weight, new_chosen[slot]
                used += 1
                after[other], heaviest[other] = used, weight
            else:
                new_weights[after[other] - 1] += weight
                if weight > heaviest[other] or (ties_to_last and weight == heaviest[other]):
                    heaviest[other], new_chosen[after[other] - 1] = weight, new_chosen[slot]
        new_starts[cluster + 1] = used
    return new_starts, new_columns[:used], new_weights[:used], new_chosen[:used]


@kernel
def _has_edges(starts: Indices, columns: Indices) -> Indices:
    marked = np.zeros(len(starts) - 1, np.uint8)
    for row in range(len(marked)):
        marked[row] |= starts[row + 1] > starts[row]
    for column in columns:
        marked[column] = 1
    return marked


@kernel
def _leaving(starts: Indices, columns: Indices, weights: Floats, leaks: Floats, cluster: Indices) -> Floats:
    """The weight that leaves each node for the ground or another cluster."""
    leaving = np.zeros(len(cluster))
    for row in range(len(cluster)):
        total = max(leaks[row], 0.0)
        for slot in range(starts[row], starts[row + 1]):
            weight = weights[slot] * (cluster[row] != cluster[columns[slot]])
            total += weight
            leaving[columns[slot]] += weight
        leaving[row] += total
    return leaving


@kernel
def _through(order: Indices, parent: Indices, link: Indices, below: Floats) -> Floats:
    """For each edge of the forest, the weight that leaves its cluster on its lighter side. Overwrites `below`."""
    for node in order:
        below[parent[node]] += below[node]
    through = np.empty(len(order))
    for node in order[::-1]:
        total = below[parent[node]]
        through[link[node]] = min(below[node], max(total - below[node], 0.0))
        below[node] = total
    return through
