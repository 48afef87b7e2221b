"""The similarity test: one edge fixes one eigenvalue, so a second edge for the same eigenvector is wasted.

Two candidates are similar if they are near each other in P and their voltage drops, over the random vectors, point
the same way.
"""

import numpy as np

from ..arrays import Floats, Indices, Mask
from ..compiled import kernel
from ..linalg.forest import group_by
from ..linalg.pencil import Pencil

import os

MODE = int(os.environ.get("MODE", 0))


def keep_dissimilar(
    pencil: Pencil, ends: Indices, directions: Floats, reach: int, overlap: float, need=None
) -> Mask:
    """Accept candidates in order. Each blocks those within `reach` nodes whose squared cosine exceeds `overlap`."""
    frame = pencil.frame
    extra_ends = pencil.extra.ends.ravel()
    return _accept(
        frame.parent, *frame.children, *group_by(extra_ends, frame.n_nodes), extra_ends,
        *group_by(ends.ravel(), frame.n_nodes), ends, directions, reach, overlap, np.zeros(len(ends)) if need is None else need, MODE
    )  # fmt: skip


@kernel
def _accept(
    parent: Indices, child_starts: Indices, children: Indices,
    extra_starts: Indices, extra_slots: Indices, extra_ends: Indices,
    starts: Indices, slots: Indices, ends: Indices, directions: Floats, reach: int, overlap: float, need, mode
) -> Mask:  # fmt: skip
    accepted, settled = np.zeros(len(ends), np.bool_), np.zeros(len(ends), np.bool_)
    visited, queue = np.zeros(len(parent), np.int32), np.empty(len(parent) + 1, np.int32)
    left = np.ones(len(ends))
    for edge in range(len(ends)):
        if settled[edge]:
            continue
        accepted[edge] = settled[edge] = True
        queue[0], queue[1] = ends[edge, 0], ends[edge, 1]
        visited[queue[0]] = visited[queue[1]] = edge + 1
        read, write = 0, 2
        while read < write:
            node = queue[read]
            read += 1
            for slot in range(starts[node], starts[node + 1]):
                other = slots[slot] >> 1
                if not settled[other]:
                    cosine = np.float32(0)
                    for lane in range(directions.shape[1]):
                        cosine += directions[edge, lane] * directions[other, lane]
                    if mode == 0:
                        settled[other] = cosine * cosine > overlap
                    elif mode == 1:
                        settled[other] = cosine * cosine > overlap or 1 - cosine * cosine < need[other]
                    else:
                        left[other] -= cosine * cosine / left[edge]
                        for lane in range(directions.shape[1]):
                            directions[other, lane] -= cosine / left[edge] * directions[edge, lane]
                        settled[other] = left[other] < max(1 - overlap, need[other])
            n_children, n_extra = (
                child_starts[node + 1] - child_starts[node],
                extra_starts[node + 1] - extra_starts[node],
            )
            for index in range(-1, n_children + n_extra):
                if write >= reach:
                    break
                if index < 0:
                    neighbour = parent[node]
                elif index < n_children:
                    neighbour = children[child_starts[node] + index]
                else:
                    neighbour = extra_ends[extra_slots[extra_starts[node] + index - n_children] ^ 1]
                if visited[neighbour] != edge + 1:
                    visited[neighbour], queue[write] = edge + 1, neighbour
                    write += 1
    return accepted
