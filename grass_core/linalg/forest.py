"""Spanning forests as arrays: growing one greedily, rooting it, and numbering its nodes."""

import numpy as np

from ..arrays import Indices, Mask
from ..compiled import kernel


@kernel
def greedy_forest(n_nodes: int, ends: Indices, order: Indices) -> Mask:
    """Kruskal's rule: go through the edges in `order` and take each one that closes no cycle."""
    leader = np.empty(n_nodes, np.int32)
    for node in range(n_nodes):
        leader[node] = node
    taken = np.zeros(len(ends), np.bool_)
    for edge in order:
        p, q = ends[edge, 0], ends[edge, 1]
        # Rem's union: splice the two paths together on the way up.
        while leader[p] != leader[q]:
            if leader[p] < leader[q]:
                p, q = q, p
            above = leader[p]
            leader[p] = leader[q]
            if above == p:
                taken[edge] = True
                break
            p = above
    return taken


@kernel
def root_forest(n_nodes: int, ends: Indices) -> tuple[Indices, Indices, Indices]:
    """Strip leaves until only roots remain. Returns (order, parent, link), with children before parents.

    `link` is each node's edge to its parent. A root is its own parent, with link -1, and is not in `order`.
    """
    # A leaf's only neighbour is the XOR of all that it still has, so no adjacency lists are needed.
    degree = np.zeros(n_nodes, np.int32)
    parent = np.zeros(n_nodes, np.int32)
    link = np.zeros(n_nodes, np.int32)
    for edge in range(len(ends)):
        for side in range(2):
            node = ends[edge, side]
            degree[node] += 1
            parent[node] ^= ends[edge, 1 - side]
            link[node] ^= edge
    order = np.empty(len(ends), np.int32)
    count = 0
    for start in range(n_nodes):
        node = start
        while node <= start and degree[node] == 1:
            order[count] = node
            count += 1
            above = parent[node]
            degree[node] = -1
            degree[above] -= 1
            parent[above] ^= node
            link[above] ^= link[node]
            node = above
    for node in range(n_nodes):
        if degree[node] == 0:
            parent[node], link[node] = node, -1
    return order[:count], parent, link


@kernel
def post_order(order: Indices, parent: Indices) -> Indices:
    """Each node's place in a depth-first post-order, where a subtree is a run that ends at its top."""
    n_nodes = len(parent)
    size = np.zeros(n_nodes, np.int32)
    for node in order:
        size[parent[node]] += size[node] + 1
    place = np.empty(n_nodes, np.int32)
    free = np.empty(n_nodes, np.int32)
    used = 0
    for node in range(n_nodes):
        if parent[node] == node:
            free[node], place[node] = used, used + size[node]
            used += size[node] + 1
    for step in range(len(order) - 1, -1, -1):
        node = order[step]
        free[node] = free[parent[node]]
        place[node] = free[node] + size[node]
        free[parent[node]] = place[node] + 1
    return place


@kernel
def group_by(keys: Indices, n_groups: int) -> tuple[Indices, Indices]:
    """A stable counting sort: the items with key k are `items[starts[k]:starts[k + 1]]`."""
    starts = np.zeros(n_groups + 2, np.int32)
    for key in keys:
        starts[key + 2] += 1
    for key in range(n_groups):
        starts[key + 2] += starts[key + 1]
    items = np.empty(len(keys), np.int32)
    for item in range(len(keys)):
        items[starts[keys[item] + 1]] = item
        starts[keys[item] + 1] += 1
    return starts[:-1], items
