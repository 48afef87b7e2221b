"""A low-stretch forest by repeated pairwise contraction.

Every cluster is a tree. Neighbouring clusters pair up by the edge that lies nearest to the edges that leave both,
until each component is one cluster.
"""

import numpy as np

from ..arrays import Floats, Indices, Mask
from ..compiled import kernel
from ..linalg.forest import group_by, root_forest
from ..linalg.frame import EdgeList

import os

DETOUR = float(os.environ.get("DETOUR", 2))
PW = float(os.environ.get("PW", 1))
PC = float(os.environ.get("PC", 1))
PS = float(os.environ.get("PS", 0))
ATT = float(os.environ.get("ATT", 0))


def low_stretch_tree(edges: EdgeList) -> Mask:
    taken = np.zeros(len(edges), dtype=bool)
    crossing, crossing_ids = edges, np.arange(len(edges), dtype=np.int32)
    forest_ends, forest_weights = np.empty((0, 2), np.int32), np.empty(0)
    cluster, n_clusters = np.arange(edges.n_nodes, dtype=np.int32), edges.n_nodes
    while len(crossing):
        n_nodes = len(cluster)
        order, parent, link = root_forest(n_nodes, forest_ends)
        remoteness, needed = _remoteness(order, parent, link, forest_weights, crossing.ends, crossing.weights)
        sides = cluster[crossing.ends.ravel()]
        joins, merged, n_clusters = _pair_up(
            *group_by(sides, n_clusters),
            sides,
            crossing.ends,
            crossing.weights,
            remoteness,
            DETOUR,
            PW,
            PC,
            PS,
            ATT,
        )
        taken[crossing_ids[joins]] = True
        number = np.cumsum(needed, dtype=np.int32) - 1
        inside = np.flatnonzero(needed[forest_ends[:, 0]] & needed[forest_ends[:, 1]])
        forest_ends = number[
            np.concatenate([forest_ends.take(inside, axis=0), crossing.ends.take(joins, axis=0)])
        ]
        forest_weights = np.concatenate([forest_weights[inside], crossing.weights[joins]])
        sides = merged[sides]
        between = np.flatnonzero(sides[0::2] != sides[1::2])
        crossing = EdgeList(n_nodes, number[crossing.ends.take(between, axis=0)], crossing.weights[between])
        crossing_ids, cluster = crossing_ids[between], merged[cluster[needed]]
    return taken


@kernel
def _remoteness(
    order: Indices, parent: Indices, link: Indices, forest_weights: Floats, ends: Indices, weights: Floats
) -> tuple[Floats, Mask]:
    """Each node's mean resistance to the edges that leave its cluster, and whether any such edge lies below it."""
    n = len(parent)
    below, remoteness, total = np.zeros(n), np.zeros(n), np.zeros(n)
    for edge in range(len(weights)):
        below[ends[edge, 0]] += weights[edge]
        below[ends[edge, 1]] += weights[edge]
    for node in order:
        below[parent[node]] += below[node]
        remoteness[parent[node]] += remoteness[node] + below[node] / forest_weights[link[node]]
    needed = np.empty(n, np.bool_)
    for node in range(n):
        needed[node] = below[node] > 0
        if parent[node] == node and needed[node]:
            total[node] = below[node]
            remoteness[node] /= below[node]
    for step in range(len(order) - 1, -1, -1):
        node = order[step]
        total[node] = total[parent[node]]
        if needed[node]:
            change = (1 - 2 * below[node] / total[node]) / forest_weights[link[node]]
            remoteness[node] = max(remoteness[parent[node]] + change, 0.0)
    return remoteness, needed


@kernel
def _pair_up(
    starts: Indices,
    slots: Indices,
    sides: Indices,
    ends: Indices,
    weights: Floats,
    remoteness: Floats,
    detour,
    pw,
    pc,
    ps,
    att,
) -> tuple[Indices, Indices, int]:
    """Returns the joining edges, the new cluster of each old one, and the number of new clusters."""
    n = len(starts) - 1
    merged, joins = np.empty(n, np.int32), np.empty(n, np.int32)
    for cluster in range(n):
        merged[cluster] = -1
    contact = np.zeros(n)
    lengths = np.empty(len(weights))
    for edge in range(len(weights)):
        lengths[edge] = remoteness[ends[edge, 0]] + 1 / weights[edge] + remoteness[ends[edge, 1]]
    n_joins = n_merged = 0
    for cluster in range(n):
        if merged[cluster] >= 0 or starts[cluster] == starts[cluster + 1]:
            continue
        shortest = np.inf
        for index in range(starts[cluster], starts[cluster + 1]):
            contact[sides[slots[index] ^ 1]] += weights[slots[index] >> 1]
            shortest = min(shortest, lengths[slots[index] >> 1])
        best, best_score, best_is_free = -1, -1.0, False
        for index in range(starts[cluster], starts[cluster + 1]):
            edge, other = slots[index] >> 1, sides[slots[index] ^ 1]
            if lengths[edge] <= detour * shortest:
                score, is_free = (
                    contact[other] ** pw
                    * (shortest / lengths[edge]) ** pc
                    / (starts[other + 1] - starts[other]) ** ps,
                    merged[other] < 0,
                )
                if not is_free:
                    score *= att + 1e-30
                if score > best_score:
                    best, best_score, best_is_free = slots[index], score, is_free
        for index in range(starts[cluster], starts[cluster + 1]):
            contact[sides[slots[index] ^ 1]] = 0.0
        partner = sides[best ^ 1]
        if best_is_free:
            merged[partner] = n_merged
            n_merged += 1
        merged[cluster] = merged[partner]
        joins[n_joins] = best >> 1
        n_joins += 1
    for cluster in range(n):
        merged[cluster] = max(merged[cluster], 0)  # A finished component: its nodes are dropped.
    return joins[:n_joins], merged, n_merged
