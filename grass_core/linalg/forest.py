"""Spanning forests as arrays: growing one greedily, rooting it, and numbering its nodes."""

import numpy as np

from ..arrays import Floats, Indices, Mask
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


def root_forest(
    n_nodes: int, ends: Indices, tree: Mask | None = None, roots: Indices | None = None
) -> tuple[Indices, Indices, Indices]:
    """Root the forest that `tree` picks from the edges, or all of them. Returns (order, parent, link).

    `roots` names at most one node of each tree. `order` has children before parents, and `link` is each node's edge
    to its parent. A root is its own parent, with link -1, and is not in `order`.
    """
    tree = np.ones(len(ends), dtype=bool) if tree is None else np.require(tree, requirements=["C", "W"])
    return _strip_leaves(n_nodes, ends, tree, np.empty(0, np.int32) if roots is None else roots)


@kernel
def _strip_leaves(n_nodes: int, ends: Indices, tree: Mask, roots: Indices) -> tuple[Indices, Indices, Indices]:
    # A leaf's only neighbour is the XOR of all that it still has, so no adjacency lists are needed.
    degree = np.zeros(n_nodes, np.int32)
    parent = np.zeros(n_nodes, np.int32)
    link = np.zeros(n_nodes, np.int32)
    order, count = np.empty(n_nodes, np.int32), 0
    for edge in range(len(ends)):
        order[count] = edge
        count += tree[edge]
    for edge in order[:count]:
        for side in range(2):
            node = np.uint32(ends[edge, side])
            degree[node] += 1
            parent[node] ^= ends[edge, 1 - side]
            link[node] ^= edge
    for root in roots:
        degree[root] += 2
    count = 0
    for start in range(n_nodes):
        node = np.uint32(start)
        while node <= start and degree[node] == 1:
            order[count] = node
            count += 1
            above = np.uint32(parent[node])
            degree[node] = -1
            degree[above] -= 1
            parent[above] ^= node
            link[above] ^= link[node]
            node = above
    for root in range(n_nodes):
        if degree[root] >= 0:
            parent[root], link[root] = root, -1
    return order[:count], parent, link


@kernel
def heaviest_nodes(order: Indices, parent: Indices, degrees: Floats) -> Indices:
    """The node of the largest degree in each tree of a rooted forest."""
    best = np.empty(len(parent), np.int32)
    for node in range(len(parent)):
        best[node] = node
    for node in order:
        if degrees[best[node]] > degrees[best[parent[node]]]:
            best[parent[node]] = best[node]
    count = 0
    for node in range(len(parent)):
        best[count] = best[node]
        count += parent[node] == node
    return best[:count]


@kernel
def post_order(order: Indices, parent: Indices) -> Indices:
    """Each node's place in a depth-first post-order, where a subtree is a run that ends at its top.

    The largest child comes first. Then any cut through the order passes the children of only log n nodes.
    """
    n_nodes = len(parent)
    size, largest = np.zeros(n_nodes, np.int32), np.zeros(n_nodes, np.int32)
    for step in range(len(order)):
        node = np.uint32(order[step])
        above = np.uint32(parent[node])
        size[above] += size[node] + 1
        largest[above] = max(largest[above], size[node] + 1)
    place, used = np.empty(n_nodes, np.int32), 0
    for root in range(n_nodes):
        if parent[root] == root:
            place[root] = used + size[root]
            used += size[root] + 1
    # The other children fill their parent's run from the back.
    free = place.copy()
    for step in range(len(order)):
        node = np.uint32(order[np.uint64(len(order) - 1 - step)])
        above, own = np.uint32(parent[node]), size[node] + 1
        first = own == largest[above]
        place[node] = free[node] = place[above] - size[above] + size[node] if first else free[above] - 1
        largest[above] = 0 if first else largest[above]
        free[above] -= 0 if first else own
    return place


@kernel
def group_by(keys: Indices, n_groups: int) -> tuple[Indices, Indices]:
    """A stable counting sort: the items with key k are `items[starts[k]:starts[k + 1]]`."""
    starts = np.zeros(n_groups + 2, np.int32)
    for key in keys:
        starts[np.uint32(key + 2)] += 1
    for key in range(n_groups):
        starts[key + 2] += starts[key + 1]
    items = np.empty(len(keys), np.int32)
    for item in range(len(keys)):
        after = np.uint32(keys[item] + 1)
        items[np.uint32(starts[after])] = item
        starts[after] += 1
    return starts[:-1], items
