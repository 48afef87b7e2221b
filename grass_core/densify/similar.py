"""The similarity test: one edge fixes one eigenvalue, so a second edge for the same eigenvector is wasted.

An edge's direction is its voltage drop in each of the random vectors, scaled to length one. Edges that one
eigenvector heats point the same way. A few vectors cannot tell thousands of eigenvectors apart, so only edges near
each other in P are compared.
"""

import numpy as np

from ..arrays import Floats, Indices, Mask
from ..compiled import kernel
from ..linalg.forest import group_by
from ..linalg.lanes import WIDTH, dot, load, store
from ..linalg.pencil import Pencil


def keep_dissimilar(pencil: Pencil, ends: Indices, directions: Floats, needed: Floats, reach: int, deflate: bool) -> Mask:
    """Go through the candidates in order, and accept each that no earlier one has blocked.

    An accepted edge is compared with the candidates that touch the `reach` nodes nearest to it. It blocks one if
    less than the share `needed` of that one's heat points another way. With `deflate`, what it explains is taken
    out of the other's direction, so that several accepted edges can block together. This overwrites `directions`.
    """
    if reach < 2:
        return np.ones(len(ends), dtype=bool)
    frame, extra_ends = pencil.frame, pencil.extra.ends.ravel()
    candidates = group_by(ends.ravel(), frame.n_nodes)
    sparsifier = (frame.parent, *frame.children, *group_by(extra_ends, frame.n_nodes), extra_ends)
    return _accept(sparsifier, *candidates, ends, directions.reshape(-1, WIDTH), needed, reach, deflate)


@kernel
def _accept(
    sparsifier: tuple[Indices, ...], starts: Indices, slots: Indices, ends: Indices,
    directions: Floats, needed: Floats, reach: int, deflate: bool,
) -> Mask:  # fmt: skip
    n_nodes, n_blocks = len(starts) - 1, len(directions) // max(len(ends), 1)
    accepted, settled, explained = np.zeros(len(ends), np.bool_), np.zeros(len(ends), np.bool_), np.zeros(len(ends))
    visited, nearby = np.zeros(n_nodes, np.int32), np.empty(n_nodes, np.int32)
    for edge in range(len(ends)):
        if settled[edge]:
            continue
        accepted[edge] = settled[edge] = True
        for node in nearby[: _search(sparsifier, ends[edge, 0], ends[edge, 1], reach, visited, edge + 1, nearby)]:
            for slot in range(starts[node], starts[node + 1]):
                other = slots[slot] >> 1
                if settled[other]:
                    continue
                overlap = 0.0
                for block in range(n_blocks):
                    overlap += dot(load(directions, edge * n_blocks + block), load(directions, other * n_blocks + block))
                along = overlap / (1 - explained[edge])
                settled[other] = 1 - explained[other] - along * overlap < needed[other]
                if deflate and not settled[other]:
                    explained[other] += along * overlap
                    for block in range(n_blocks):
                        row = other * n_blocks + block
                        store(directions, row, load(directions, row) - load(directions, edge * n_blocks + block) * along)
    return accepted


@kernel
def _search(sparsifier: tuple[Indices, ...], p: int, q: int, reach: int, visited: Indices, mark: int, found: Indices) -> int:
    """Breadth first in P from both ends of an edge, over at most `reach` nodes. Returns how many it found."""
    parent, child_starts, children, extra_starts, extra_slots, extra_ends = sparsifier
    found[0], found[1] = p, q
    visited[p] = visited[q] = mark
    read, count = 0, 2
    while read < count < reach:
        node = found[read]
        read += 1
        n_children = child_starts[node + 1] - child_starts[node]
        n_extra = extra_starts[node + 1] - extra_starts[node]
        for index in range(-1, n_children + n_extra):
            if index < 0:
                neighbour = parent[node]
            elif index < n_children:
                neighbour = children[child_starts[node] + index]
            else:
                neighbour = extra_ends[extra_slots[extra_starts[node] + index - n_children] ^ 1]
            if visited[neighbour] != mark:
                visited[neighbour], found[count] = mark, neighbour
                count += 1
                if count == reach:
                    break
    return count
