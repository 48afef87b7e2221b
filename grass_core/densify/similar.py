"""The similarity test: one edge fixes one eigenvalue, so a second edge for the same eigenvector is wasted.

An edge's direction is its voltage drop in each of the random vectors, scaled to length one. Edges that one
eigenvector heats point the same way. A few vectors cannot tell thousands of eigenvectors apart, so only edges near
each other in P are compared. Nearness is judged between cells, which are short runs of the post-order.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Indices, Mask
from ..compiled import kernel
from ..linalg.forest import group_by
from ..linalg.pencil import Pencil
from ..linalg.simd import WIDTH, dot, load, store
from ..linalg.subdomains import alignment
from ..threads import run_all

# The most candidates compared in one cell for one edge. All of a hub's would take quadratic time.
MAX_IN_CELL = 2048
# A neighbourhood is made of at least this many cells. Fewer are quicker to search, but follow P less closely.
LEAST_CELLS = 48
# A search follows at most this many of a cell's edges for each cell that it is to find, however large a hub it meets.
LINKS_PER_CELL = 64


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
        frame, n_parts = pencil.frame, len(pencil.frame.subdomains)
        shift = min(max(self.reach // LEAST_CELLS, 1), alignment(frame.subdomains)).bit_length() - 1
        n_cells, cells = (frame.n_nodes - 1 >> shift) + 1, ends >> shift
        links = _links(frame.parent, pencil.extra.ends, shift)
        link_starts, link_slots = group_by(links, n_cells)
        sparsifier = (link_starts, links[link_slots ^ 1], np.zeros(n_cells, np.int32))
        starts, slots = group_by(cells.ravel(), n_cells)
        members = (starts, starts[1:].copy(), slots >> 1)
        # Of each direction's squared length: what is left, and what it needs to stay a candidate.
        lengths = np.column_stack([np.ones(len(ends)), np.maximum(1 - self.overlap, coolness * self.deflate)])
        accepted, rows = np.zeros(len(ends), dtype=bool), directions.reshape(-1, WIDTH)

        def go_through(some: Indices, begin: int, end: int) -> None:
            limits = (begin >> shift, (end - 1 >> shift) + 1, max(self.reach >> shift, 2), self.stride)
            _accept(some, *limits, self.deflate, sparsifier, members, cells, rows, lengths, accepted)

        # Edges between subdomains go first. Those within one then block only each other, so threads need not wait.
        turns, by_turn = group_by(_turns(ends, order, frame.subdomains[0].end), n_parts + 1)
        queues = np.split(order[by_turn], turns[1:-1])
        go_through(queues[0], 0, frame.n_nodes)
        run_all(
            lambda part: go_through(queues[part.number + 1], part.begin, part.end), frame.subdomains, pencil.threads
        )
        return accepted


@kernel
def _links(parent: Indices, extra_ends: Indices, shift: int) -> Indices:
    """The two cells of each edge of P that joins two, one pair after another."""
    links, count = np.empty(2 * (len(parent) + len(extra_ends)), np.int32), 0
    for node in range(len(parent)):
        links[count], links[count + 1] = node >> shift, parent[node] >> shift
        count += 2 * (node >> shift != parent[node] >> shift)
    for edge in range(len(extra_ends)):
        links[count], links[count + 1] = extra_ends[edge, 0] >> shift, extra_ends[edge, 1] >> shift
        count += 2 * (links[count] != links[count + 1])
    return links[:count]


@kernel
def _turns(ends: Indices, order: Indices, size: int) -> Indices:
    """For each edge in `order`, one more than its subdomain, or 0 if it joins two."""
    turns = np.empty(len(order), np.int32)
    for index, edge in enumerate(order):
        first, second = np.uint32(ends[edge, 0]) // np.uint32(size), np.uint32(ends[edge, 1]) // np.uint32(size)
        turns[index] = first + 1 if first == second else 0
    return turns


@kernel
def _accept(
    order: Indices, low: int, high: int, reach: int, stride: int, deflate: bool, sparsifier: tuple[Indices, ...],
    members: tuple[Indices, ...], cells: Indices, directions: Floats, lengths: Floats, accepted: Mask,
) -> None:  # fmt: skip
    """Work within the cells from `low` to before `high`. A candidate's length is zero once it is decided."""
    starts, stops, candidates = members
    n_blocks, nearby = len(directions) // max(len(cells), 1), np.empty(reach, np.uint32)
    for edge in order:
        if lengths[edge, 0] == 0:
            continue
        own, scale = edge * n_blocks, 1 / lengths[edge, 0]
        accepted[edge], lengths[edge, 0] = True, 0
        for cell in nearby[: _search(sparsifier, cells[edge, 0], cells[edge, 1], low, high, edge + 1, nearby)]:
            slot, stop, step = starts[cell], stops[cell], max(stride, (stops[cell] - starts[cell]) // MAX_IN_CELL)
            if step > 1:
                slot += (edge * 2654435761 >> 16) % step  # Knuth's hash, so that each edge sees other candidates.
            while slot < stop:
                other = np.uint32(candidates[np.uint32(slot)])
                if lengths[other, 0] == 0:
                    stop -= 1
                    candidates[np.uint32(slot)] = candidates[np.uint32(stop)]
                    continue
                slot += step
                overlap = 0.0
                for block in range(n_blocks):
                    overlap += dot(load(directions, own + block), load(directions, other * n_blocks + block))
                left = lengths[other, 0] - overlap * overlap * scale
                if left < lengths[other, 1]:
                    lengths[other, 0] = 0
                elif deflate:
                    lengths[other, 0] = left
                    for block in range(n_blocks):
                        row, along = other * n_blocks + block, overlap * scale
                        store(directions, row, load(directions, row) - load(directions, own + block) * along)
            stops[cell] = stop


@kernel
def _search(sparsifier: tuple[Indices, ...], p: int, q: int, low: int, high: int, mark: int, found: Indices) -> int:
    """Breadth first in P from the cells at both ends of an edge, until `found` is full. Returns how many it found."""
    starts, neighbours, visited = sparsifier
    found[0], found[1] = p, q
    visited[p] = visited[q] = mark
    read, count = 0, 1 + (p != q)
    while read < count < len(found):
        cell = found[read]
        read += 1
        last = min(starts[cell + 1], starts[cell] + LINKS_PER_CELL * len(found))
        for slot in range(np.uint32(starts[cell]), np.uint32(last)):
            neighbour = np.uint32(neighbours[slot])
            if low <= neighbour < high and visited[neighbour] != mark:
                visited[neighbour], found[count] = mark, neighbour
                count += 1
                if count == len(found):
                    break
    return count
