"""Approximate Gaussian elimination: a removed node joins its neighbours by a random tree instead of a clique.

The tree's expected Laplacian is the clique's. The approx-chol package does the same, but picks its own ground, and from
a light one the voltage drops in a heavy part are lost.

Reference: Gao, Kyng and Spielman, "Robust and practical solution of Laplacian equations by approximate elimination".
"""

import numpy as np

from ..arrays import Floats, Indices
from ..compiled import kernel
from .elimination import Elimination
from .frame import EdgeList
from .ordering import dequeue, enqueue


def eliminate_approximately(edges: EdgeList, grounds: Indices) -> Elimination:
    """A preconditioner for a Laplacian with positive weights. `grounds` names one node of each component."""
    rng = np.random.default_rng(0)
    return Elimination(
        *_eliminate(edges.n_nodes, edges.ends.flatten(), edges.weights.copy(), grounds, rng.random(4099))
    )


@kernel
def _eliminate(
    n: int, ends: Indices, weights: Floats, grounds: Indices, chances: Floats
) -> tuple[Indices, Indices, Indices, Floats, Floats, Indices]:
    """Nodes go by least degree. A slot is an end of an edge, and each node has a linked list of its slots."""
    first, following, degree = np.full(n, -1, np.int32), np.empty(len(ends), np.int32), np.zeros(n, np.int32)
    for slot in range(len(ends)):
        following[slot], first[ends[slot]] = first[ends[slot]], slot
        degree[ends[slot]] += 1
    head, after, before = np.full(n + 2, -1, np.int32), np.empty(n + 1, np.int32), np.empty(n + 1, np.int32)
    order, place, free = np.empty(n, np.int32), np.full(n, -1, np.int32), n - len(grounds)
    for index in range(len(grounds)):
        order[free + index], place[grounds[index]] = grounds[index], free + index
    for node in range(n):
        if place[node] < 0:
            enqueue(node, min(degree[node], n), head, after, before)
    starts, pivots, strongest = np.zeros(n + 1, np.int64), np.zeros(n), order.copy()
    rows, shares = np.empty(2 * len(ends) + n, np.int32), np.empty(2 * len(ends) + n)
    slots, slot_to, tail, lowest = np.empty(n, np.int32), np.full(n, -1, np.int32), np.empty(n + 1), 0

    for column in range(free):
        while head[lowest] < 0:
            lowest += 1
        node = head[lowest]
        dequeue(node, lowest, head, after, before)
        order[column], place[node] = node, column
        count, slot = 0, first[node]
        while slot >= 0:
            other = ends[slot ^ 1]
            if weights[slot >> 1] > 0 and slot_to[other] < 0:
                slots[count], slot_to[other], count = slot, slot, count + 1
                if place[other] < 0:
                    dequeue(other, min(degree[other], n), head, after, before)
            elif weights[slot >> 1] > 0:
                weights[slot_to[other] >> 1] += weights[slot >> 1]
                weights[slot >> 1] = 0
                degree[other] -= 1
            slot = following[slot]
        _sort_by_weight(slots[:count], weights)
        tail[count] = 0
        for index in range(count - 1, -1, -1):
            tail[index] = tail[index + 1] + weights[slots[index] >> 1]

        start = starts[column]
        if start + count > len(rows):
            rows, shares = np.concatenate((rows, rows)), np.concatenate((shares, shares))
        starts[column + 1], pivots[column] = start + count, tail[0]
        for index in range(count):
            slot = slots[index]
            other = rows[start + index] = strongest[column] = ends[slot ^ 1]
            shares[start + index] = weights[slot >> 1] / tail[0]
            # The edge swings from the node to a heavier neighbour, drawn by weight. The heaviest edge goes.
            weights[slot >> 1] *= tail[index + 1] / tail[0]
            if index + 1 < count:
                drawn = _last_above(tail, index + 1, count, chances[(start + index) % len(chances)] * tail[index + 1])
                partner = ends[slot] = ends[slots[drawn] ^ 1]
                following[slot], first[partner] = first[partner], slot
                degree[partner] += 1
            else:
                degree[other] -= 1
            slot_to[other] = -1
            if place[other] < 0:
                enqueue(other, min(degree[other], n), head, after, before)
                lowest = min(lowest, degree[other])

    for column in range(free, n):
        starts[column + 1] = starts[column]
    for column in range(n):
        strongest[column] = place[strongest[column]]
    for entry in range(starts[n]):
        rows[entry] = place[rows[entry]]
    return order, starts, rows[: starts[n]], shares[: starts[n]], pivots, strongest


@kernel
def _sort_by_weight(slots: Indices, weights: Floats) -> None:
    """Shell's sort: most lists are short, and it needs no memory."""
    gap = len(slots)
    while gap > 1:
        gap = gap // 3 + 1 if gap > 12 else 1
        for index in range(gap, len(slots)):
            slot, at = slots[index], index
            while at >= gap and weights[slots[at - gap] >> 1] > weights[slot >> 1]:
                slots[at] = slots[at - gap]
                at -= gap
            slots[at] = slot


@kernel
def _last_above(falling: Floats, low: int, high: int, value: float) -> int:
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if falling[middle] > value else (low, middle)
    return low
