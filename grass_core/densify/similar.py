"""The similarity test: one edge fixes one eigenvalue, so a second edge for the same eigenvector is wasted.

An edge's direction is its voltage drop in each of the random vectors, scaled to length one. Edges that one
eigenvector heats point the same way. A few vectors cannot tell thousands of eigenvectors apart, so only edges near
each other in P are compared.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Indices, Mask
from ..compiled import kernel
from ..linalg.forest import group_by
from ..linalg.pencil import Pencil
from ..linalg.simd import WIDTH, dot, load, store

# The most candidates compared at one node for one edge. All of a hub's would take quadratic time.
MAX_AT_NODE = 2048


@dataclass(frozen=True)
class SimilarityTest:
    """An accepted edge is compared with every `stride`-th candidate at the `reach` nodes nearest to it.

    It blocks one if it explains more than the share `overlap` of that one's heat. With `deflate`, what it explains
    is taken out of the other's direction, so that several edges can block together, and what they leave of the
    heat must still reach the threshold.
    """

    reach: int
    stride: int
    overlap: float
    deflate: bool

    def loosened(self, factor: float) -> "SimilarityTest":
        """A test that blocks about `factor` times fewer edges: by a shorter reach, or at last a longer stride."""
        reach = self.reach / factor
        stride = self.stride * max(1.0, 2 / reach)
        return replace(self, reach=max(2, int(reach)), stride=round(min(stride, 1e9)))

    def accept(self, pencil: Pencil, ends: Indices, directions: Floats, coolness: Floats, order: Indices) -> Mask:
        """Go through the candidates in `order`, and accept each that no earlier one has blocked.

        `coolness` is the threshold divided by each candidate's heat. This overwrites `directions`.
        """
        frame, extra_ends = pencil.frame, pencil.extra.ends.ravel()
        sparsifier = (
            frame.parent,
            *group_by(frame.parent, frame.n_nodes),
            *group_by(extra_ends, frame.n_nodes),
            extra_ends,
        )
        candidates = group_by(ends.ravel(), frame.n_nodes)
        needed = np.maximum(1 - self.overlap, coolness * self.deflate)
        rows = directions.reshape(-1, WIDTH)
        return _accept(sparsifier, *candidates, ends, order, rows, needed, self.reach, self.stride, self.deflate)


@kernel
def _accept(
    sparsifier: tuple[Indices, ...], starts: Indices, slots: Indices, ends: Indices, order: Indices,
    directions: Floats, needed: Floats, reach: int, stride: int, deflate: bool,
) -> Mask:  # fmt: skip
    n_nodes, n_blocks = len(starts) - 1, len(directions) // max(len(ends), 1)
    accepted, settled = np.zeros(len(ends), np.bool_), np.zeros(len(ends), np.bool_)
    explained, visited, nearby = np.zeros(len(ends)), np.zeros(n_nodes, np.int32), np.empty(n_nodes, np.int32)
    for edge in order:
        if settled[edge]:
            continue
        accepted[edge] = settled[edge] = True
        own = edge * n_blocks
        for node in nearby[: _search(sparsifier, ends[edge, 0], ends[edge, 1], reach, visited, edge + 1, nearby)]:
            step = max(stride, (starts[node + 1] - starts[node]) // MAX_AT_NODE)
            slot = starts[node] + ((edge * 2654435761 >> 16) % step if step > 1 else 0)
            while slot < starts[node + 1]:
                other = slots[slot] >> 1
                slot += step
                if settled[other]:
                    continue
                overlap = 0.0
                for block in range(n_blocks):
                    overlap += dot(load(directions, own + block), load(directions, other * n_blocks + block))
                along = overlap / (1 - explained[edge])
                settled[other] = 1 - explained[other] - along * overlap < needed[other]
                if deflate and not settled[other]:
                    explained[other] += along * overlap
                    for block in range(n_blocks):
                        row = other * n_blocks + block
                        store(directions, row, load(directions, row) - load(directions, own + block) * along)
    return accepted


@kernel
def _search(
    sparsifier: tuple[Indices, ...], p: int, q: int, reach: int, visited: Indices, mark: int, found: Indices
) -> int:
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
