"""The forest of fewest hops from the heaviest node of each component."""

import numpy as np

from ..arrays import Floats, Indices, Mask, descending
from ..compiled import kernel
from ..linalg.forest import group_by
from ..linalg.frame import EdgeList


def breadth_first_tree(edges: EdgeList) -> Mask:
    """Each node hangs from the level above by its heaviest edge to it."""
    return search(edges)[1]


def search(edges: EdgeList) -> tuple[Indices, Mask]:
    """Each node's hops from the heaviest node of its component, and the forest of those paths."""
    ends = edges.ends.ravel()
    return _search(*group_by(ends, edges.n_nodes), ends, edges.weights, descending(edges.degrees()))


@kernel
def _search(starts: Indices, slots: Indices, ends: Indices, weights: Floats, roots: Indices) -> tuple[Indices, Mask]:
    n = len(roots)
    level, link, queue = np.zeros(n, np.int32), np.empty(n, np.int32), np.empty(n, np.int32)
    taken = np.zeros(len(weights), np.bool_)
    read = write = 0
    for root in roots:
        if level[root]:
            continue
        level[root], queue[write] = 1, root
        write += 1
        while read < write:
            node = queue[read]
            read += 1
            if node != root:
                taken[link[node]] = True
            for index in range(starts[node], starts[node + 1]):
                edge, other = slots[index] >> 1, ends[slots[index] ^ 1]
                if level[other] == 0:
                    level[other], link[other], queue[write] = level[node] + 1, edge, other
                    write += 1
                elif level[other] > level[node] and weights[edge] > weights[link[other]]:
                    link[other] = edge
    for node in range(n):
        level[node] -= 1
    return level, taken
