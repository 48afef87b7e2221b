"""Work on a large graph in two halves that touch no common node, and a seam between them.

The parts and the order of every sum are the same with one thread and with two, so the results are too.
"""

from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from ..arrays import Indices, Mask
from ..compiled import kernel
from ..threads import run_all

Part = TypeVar("Part")
Outcome = TypeVar("Outcome")

# Below this, a second thread saves less than it costs to start, and everything is left in the seam.
MIN_NODES = 200_000


def across(
    work: Callable[[Part], Outcome], parts: Sequence[Part], threads: int, *, seam_first: bool = False
) -> list[Outcome]:
    """Do `work` on each part. The last is the seam, which never runs beside another."""
    if seam_first:
        return [work(parts[-1]), *run_all(work, parts[:-1], threads)]
    return [*run_all(work, parts[:-1], threads), work(parts[-1])]


def split_nodes(parent: Indices) -> list[Indices]:
    """The rising nodes of each part of a forest in post-order. A half is made of whole subtrees."""
    nodes = np.arange(len(parent), dtype=np.uint32)
    if len(parent) < MIN_NODES:
        return [nodes]
    middle = len(parent) // 2
    seam = _ancestors(parent, middle)
    seam |= seam[parent]
    return [nodes[:middle][~seam[:middle]], nodes[middle:][~seam[middle:]], nodes[seam]]


def edge_keys(n_nodes: int, ends: Indices) -> tuple[Indices, list[int]]:
    """Keys that sort edges, with p < q, by part and then by p; and where each part after the first then starts."""
    keys = ends[:, 0].copy()
    if n_nodes < MIN_NODES:
        return keys, []
    below = ends < n_nodes // 2
    crossing = below[:, 0] != below[:, 1]
    keys[crossing] = n_nodes
    return keys, [int(np.count_nonzero(below[:, 1])), len(ends) - int(np.count_nonzero(crossing))]


@kernel
def _ancestors(parent: Indices, node: int) -> Mask:
    marked = np.zeros(len(parent), np.bool_)
    while not marked[node]:
        marked[node] = True
        node = parent[node]
    return marked
