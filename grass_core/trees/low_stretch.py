"""A low-stretch forest by repeated contraction.

Every cluster is a tree. Neighbouring clusters join, mostly in pairs, by the edge that lies nearest to the edges that
leave both, until each component is one cluster.
"""

import numpy as np

from ..arrays import Floats, Indices, Mask
from ..compiled import kernel
from ..linalg.forest import group_by, root_forest
from ..linalg.frame import EdgeList

# A cluster passes over edges this much longer than its shortest, which keeps negligible weights out of the tree.
DETOUR = 2.0
# A partner that has already joined another counts a little less. At 1 a uniform mesh would grow into a comb.
TAKEN_DISCOUNT = 0.9


def low_stretch_tree(edges: EdgeList) -> Mask:
    taken = np.zeros(len(edges), dtype=bool)
    # The edges between clusters, and the part of the forest that connects their ends. Unsigned
    # numbers spare the kernels a test for a negative index at each access.
    ends, weights, ids = edges.ends.astype(np.uint32), edges.weights.copy(), np.arange(len(edges), dtype=np.int32)
    forest_ends, resistances, inner = np.empty((edges.n_nodes, 2), np.int32), np.empty(edges.n_nodes), 0
    cluster, n_clusters, sides = np.arange(edges.n_nodes, dtype=np.uint32), edges.n_nodes, ends.flatten()
    while len(ids):
        if inner:
            order, parent, link = root_forest(len(cluster), forest_ends[:inner])
            remoteness, needed = _remoteness(_unsigned(order), _unsigned(parent), link, resistances, ends, weights)
        else:
            remoteness, needed = np.zeros(len(cluster)), _touched(len(cluster), ends)
        starts, slots = group_by(sides.view(np.int32), n_clusters)
        joins, merged, n_clusters = _join(_unsigned(starts), _unsigned(slots), sides, ends, weights, remoteness)
        inner = _extend(joins, ends, weights, ids, taken, forest_ends, resistances, inner)
        nodes, inner, outer = _shrink(
            needed, merged, cluster, forest_ends, resistances[:inner], ends, weights, ids, sides
        )
        cluster, ends, weights, ids, sides = (
            cluster[:nodes],
            ends[:outer],
            weights[:outer],
            ids[:outer],
            sides[: 2 * outer],
        )
    return taken


def _unsigned(indices: Indices) -> Indices:
    return indices.view(np.uint32)


@kernel
def _touched(n_nodes: int, ends: Indices) -> Mask:
    touched = np.zeros(n_nodes, np.bool_)
    for end in ends.reshape(-1):
        touched[end] = True
    return touched


@kernel
def _extend(
    joins: Indices, ends: Indices, weights: Floats, ids: Indices,
    taken: Mask, forest_ends: Indices, resistances: Floats, count: int,
) -> int:  # fmt: skip
    """Add the joining edges to the `count` that the forest has, and return the new count."""
    for edge in joins:
        taken[ids[edge]], resistances[count] = True, 1 / weights[edge]
        forest_ends[count, 0], forest_ends[count, 1] = ends[edge, 0], ends[edge, 1]
        count += 1
    return count


@kernel
def _remoteness(
    order: Indices, parent: Indices, link: Indices, resistances: Floats, ends: Indices, weights: Floats
) -> tuple[Floats, Mask]:
    """Each node's mean resistance to the edges that leave its cluster, and whether any such edge lies below it."""
    n = len(parent)
    below, remoteness = np.zeros(n), np.zeros(n)
    for edge in range(len(weights)):
        below[ends[edge, 0]] += weights[edge]
        below[ends[edge, 1]] += weights[edge]
    for node in order:
        below[parent[node]] += below[node]
        remoteness[parent[node]] += remoteness[node] + below[node] * resistances[np.uint32(link[node])]
    needed = np.empty(n, np.bool_)
    # From the roots down, the weight below a node gives way to that of its whole cluster.
    for node in range(n):
        needed[node] = below[node] > 0
        remoteness[node] /= below[node] if needed[node] else 1.0
    for step in range(len(order)):
        node = order[np.uint64(len(order) - 1 - step)]
        total = below[parent[node]]
        change = (1 - 2 * below[node] / total) * resistances[np.uint32(link[node])]
        remoteness[node], below[node] = max(remoteness[parent[node]] + change, 0.0), total
    return remoteness, needed


@kernel
def _join(
    starts: Indices, slots: Indices, sides: Indices, ends: Indices, weights: Floats, remoteness: Floats
) -> tuple[Indices, Indices, int]:
    """Returns the joining edges, the new cluster of each old one, and the number of new clusters.

    A cluster prefers a short edge, to a partner that it has much weight in common with and that has many edges.
    """
    n = len(starts) - 1
    merged, joins, contact = np.empty(n, np.int32), np.empty(n, np.uint32), np.zeros(n)
    for cluster in range(n):
        merged[cluster] = -1
    lengths = np.empty(len(weights))
    for edge in range(len(weights)):
        lengths[edge] = remoteness[ends[edge, 0]] + 1 / weights[edge] + remoteness[ends[edge, 1]]
    n_joins = n_merged = 0
    for cluster in range(n):
        own = slots[starts[cluster] : starts[cluster + 1]]
        if merged[cluster] >= 0 or len(own) == 0:
            continue
        shortest, best, best_score = np.inf, own[0], -1.0
        for slot in own:
            contact[sides[slot ^ 1]] += weights[slot >> 1]
            shortest = min(shortest, lengths[slot >> 1])
        for slot in own:
            other, length = sides[slot ^ 1], lengths[slot >> 1]
            if length <= DETOUR * shortest:
                score = contact[other] * (shortest / length) * np.sqrt(starts[other + 1] - starts[other])
                score *= TAKEN_DISCOUNT if merged[other] >= 0 else 1.0
                if score > best_score:
                    best, best_score = slot, score
        for slot in own:
            contact[sides[slot ^ 1]] = 0.0
        partner = sides[best ^ 1]
        if merged[partner] < 0:
            merged[partner] = n_merged
            n_merged += 1
        merged[cluster], joins[n_joins] = merged[partner], best >> 1
        n_joins += 1
    return joins[:n_joins], merged, n_merged


@kernel
def _shrink(
    needed: Mask, merged: Indices, cluster: Indices, forest_ends: Indices, resistances: Floats,
    ends: Indices, weights: Floats, ids: Indices, sides: Indices,
) -> tuple[int, int, int]:  # fmt: skip
    """Move what the next level needs to the front of each array. Returns the numbers of nodes and of both edges."""
    number = np.empty(len(needed), np.uint32)
    nodes = inner = outer = 0
    for node in range(len(needed)):
        number[node], cluster[nodes] = nodes, merged[cluster[node]]
        nodes += needed[node]
    for edge in range(len(resistances)):
        p, q = np.uint32(forest_ends[edge, 0]), np.uint32(forest_ends[edge, 1])
        forest_ends[inner, 0], forest_ends[inner, 1], resistances[inner] = number[p], number[q], resistances[edge]
        inner += needed[p] & needed[q]
    for edge in range(len(weights)):
        left, right = merged[sides[2 * edge]], merged[sides[2 * edge + 1]]
        ends[outer, 0], ends[outer, 1] = number[ends[edge, 0]], number[ends[edge, 1]]
        weights[outer], ids[outer] = weights[edge], ids[edge]
        sides[2 * outer], sides[2 * outer + 1] = left, right
        outer += left != right
    return nodes, inner, outer
