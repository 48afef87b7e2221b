"""Gaussian elimination that stays a graph: removing a node joins its neighbours by new edges.

Each pivot is the sum of the node's remaining weights. A general Cholesky routine gets it by subtracting from the
diagonal, which loses it when the weights span many decades. The last node of a component has no edges left, and is
its ground.
"""

from dataclasses import dataclass

import numpy as np
import scipy.sparse as sp

from ..arrays import Array, Floats, Indices, Mask
from ..compiled import kernel
from .forest import group_by, post_order
from .frame import EdgeList
from .ordering import fill_reducing_order
from .simd import WIDTH, aligned_rows, load, store


@dataclass(frozen=True)
class Elimination:
    """L D L' of a Laplacian. Node `order[j]` passes `shares` of its current on to the `rows` of column j."""

    order: Indices
    starts: Indices
    rows: Indices
    shares: Floats
    pivots: Floats
    strongest: Indices

    @property
    def nnz(self) -> int:
        return len(self.rows) + len(self.order)

    def with_weights(self, edges: EdgeList) -> "Elimination":
        """The factor of the same edges with other weights, which needs no new order or pattern."""
        place = np.argsort(self.order).astype(np.int32)
        permuted = _permuted(self.order, place, *_adjacency(edges.n_nodes, edges.ends, edges.weights))
        return _factorised(self.order, self.starts, self.rows, *permuted)

    def solve(self, block: Array, rtol: float = 0.0) -> None:
        """Turn currents into voltages in place, exactly whatever `rtol`. Row j belongs to node `order[j]`."""
        if block.dtype == np.complex128:
            _substitute_precisely(self.starts, self.rows, self.shares, self.pivots, self.strongest, block)
        else:
            _substitute(self.starts, self.rows, self.shares, self.pivots, block)


def eliminate(edges: EdgeList, work_limit: float = np.inf, grounds: Indices | None = None) -> Elimination | None:
    """Factorise the Laplacian of `edges`, whose weights may be negative; None if that exceeds the limit.

    `grounds` names at most one node of each component, which then goes last.
    """
    offsets, neighbours, weights = _adjacency(edges.n_nodes, edges.ends, edges.weights)
    order = fill_reducing_order(offsets, neighbours, float(work_limit))
    if order is None:
        return None
    if grounds is not None:
        is_ground = np.zeros(edges.n_nodes, dtype=bool)
        is_ground[grounds] = True
        order = np.concatenate([order[~is_ground[order]], grounds], dtype=np.int32)
    # Any order with the same elimination tree has the same fill. Its post-order keeps each subtree in the cache.
    parent = _elimination_tree(order, offsets, neighbours)
    place = post_order(order[parent[order] != order], parent)
    order[place] = np.arange(len(order), dtype=np.int32)
    offsets, neighbours, weights = _permuted(order, place, offsets, neighbours, weights)
    parent, starts = place[parent[order]], np.zeros(len(order) + 2, np.int64)
    _fill_pattern(offsets, neighbours, parent, starts[2:], np.empty(0, np.int32))
    rows = np.empty(np.cumsum(starts, out=starts)[-1], np.int32)
    _fill_pattern(offsets, neighbours, parent, starts[1:], rows)
    return _factorised(order, starts[:-1], rows, offsets, neighbours, weights)


def _factorised(
    order: Indices, starts: Indices, rows: Indices, offsets: Indices, neighbours: Indices, weights: Floats
) -> Elimination:
    # NumPy, unlike numba, asks for huge pages, which are much quicker to touch for the first time.
    shares = np.empty(len(rows))
    return Elimination(order, starts, rows, shares, *_fill_values(offsets, neighbours, weights, starts, rows, shares))


def adjacency(edges: EdgeList) -> sp.csr_array:
    """The symmetric weight matrix, with parallel edges added up."""
    ends = (edges.ends.ravel(), edges.ends[:, ::-1].ravel())
    return sp.csr_array((np.repeat(edges.weights, 2), ends), shape=(edges.n_nodes, edges.n_nodes))


@kernel
def _adjacency(n_nodes: int, ends: Indices, edge_weights: Floats) -> tuple[Indices, Indices, Floats]:
    """The arrays of `adjacency`, with unsorted rows. On a small core SciPy's checks take longer than factorising."""
    flat = ends.reshape(-1)
    offsets, slots = group_by(flat, n_nodes)
    neighbours, weights = np.empty(len(flat), np.int32), np.empty(len(flat))
    last_at, used = np.zeros(n_nodes, np.int32), 0
    for node in range(n_nodes):
        own, offsets[node] = slots[offsets[node] : offsets[node + 1]], used
        for slot in own:
            other = flat[slot ^ 1]
            if last_at[other] > offsets[node]:
                weights[last_at[other] - 1] += edge_weights[slot >> 1]
            else:
                neighbours[used], weights[used] = other, edge_weights[slot >> 1]
                last_at[other] = used = used + 1
    offsets[n_nodes] = used
    return offsets, neighbours[:used], weights[:used]


@kernel
def _elimination_tree(order: Indices, offsets: Indices, neighbours: Indices) -> Indices:
    """Liu's algorithm. A node's parent is its first neighbour still left when it is eliminated, or itself."""
    parent, ancestor = np.empty(len(order), np.int32), np.empty(len(order), np.int32)
    for node in range(len(order)):
        ancestor[node] = -1
    for node in order:
        parent[node] = ancestor[node] = node
        for below in neighbours[offsets[node] : offsets[node + 1]]:
            while ancestor[below] >= 0 and ancestor[below] != node:
                above, ancestor[below] = ancestor[below], node
                if above == below:
                    parent[below] = node
                below = above
    return parent


@kernel
def _permuted(
    order: Indices, place: Indices, offsets: Indices, neighbours: Indices, weights: Floats
) -> tuple[Indices, Indices, Floats]:
    new_offsets, new_neighbours, new_weights = np.zeros_like(offsets), np.empty_like(neighbours), np.empty_like(weights)
    used = 0
    for row, node in enumerate(order):
        for slot in range(offsets[node], offsets[node + 1]):
            new_neighbours[used], new_weights[used] = place[neighbours[slot]], weights[slot]
            used += 1
        new_offsets[row + 1] = used
    return new_offsets, new_neighbours, new_weights


@kernel
def _fill_pattern(offsets: Indices, neighbours: Indices, parent: Indices, cursors: Indices, rows: Indices) -> None:
    """Move each column's cursor past its rows, and write them there if `rows` has room.

    Row i holds the paths from i's earlier neighbours up the elimination tree.
    """
    visited = np.zeros(len(parent), np.int32)
    for row in range(len(parent)):
        visited[row] = row
        for slot in range(offsets[row], offsets[row + 1]):
            column = np.uint32(neighbours[slot])
            while column < row and visited[column] != row:
                visited[column] = row
                if len(rows):
                    rows[np.uint64(cursors[column])] = row
                cursors[column] += 1
                column = np.uint32(parent[column])


@kernel
def _fill_values(
    offsets: Indices, neighbours: Indices, weights: Floats, starts: Indices, rows: Indices, shares: Floats
) -> tuple[Floats, Indices]:
    """Left-looking elimination, WIDTH columns at a time: a panel collects the edges that earlier columns gave it.

    Until the end `shares` holds weights over the root of the pivot, since a true share can be too small for a float.
    """
    n = len(offsets) - 1
    pivots, strongest = np.zeros(n), np.empty(n, np.int32)
    panel, links = aligned_rows(n), aligned_rows(WIDTH)
    # Each finished column waits in the list of the next panel that it has a row in. A supernode's last waits for all.
    cursor, next_waiting, waiting = starts.copy(), np.empty(n, np.int32), np.empty(n // WIDTH + 1, np.int32)
    for index in range(len(waiting)):
        waiting[index] = -1
    supernodes = _supernodes(starts, rows)
    for first in range(0, n, WIDTH):
        end = min(first + WIDTH, n)
        for node in range(first, end):
            for slot in range(offsets[node], offsets[node + 1]):
                panel[neighbours[slot], node - first] = weights[slot]
        earlier, node = waiting[first // WIDTH], first
        while earlier >= 0 or node < end:
            if earlier >= 0:
                column, earlier = earlier, next_waiting[earlier]
            else:
                column, node = node, node + 1
                _finish_column(column, panel[:, column - first], starts, rows, shares, pivots, strongest)
            low, beyond, high = cursor[column], cursor[column], starts[column + 1]
            while beyond < high and rows[beyond] < end:
                beyond += 1
            is_supernode = supernodes[column // WIDTH]
            if is_supernode and column < first:
                _update_by_supernode(column, low, beyond, first, starts, rows, shares, pivots, links, panel)
            elif beyond > low:
                for slot in range(low, beyond):
                    links[0, rows[slot] - first] = shares[slot] if pivots[column] > 0 else -shares[slot]
                link = load(links, 0)
                store(links, 0, link - link)
                for slot in range(np.uint64(low + 1), np.uint64(high)):
                    store(panel, rows[slot], load(panel, rows[slot]) + link * shares[slot])
            if beyond < high and (not is_supernode or column % WIDTH == WIDTH - 1):
                cursor[column], later = beyond, rows[beyond] // WIDTH
                next_waiting[column], waiting[later] = waiting[later], column
    for column in range(n):
        scale = np.sqrt(abs(pivots[column])) / pivots[column]
        for slot in range(np.uint64(starts[column]), np.uint64(starts[column + 1])):
            shares[slot] *= scale
    return pivots, strongest


@kernel
def _supernodes(starts: Indices, rows: Indices) -> Mask:
    """The panels whose columns all have the same rows below the panel: each column is the next, and one row more."""
    n = len(starts) - 1
    alike = np.zeros(n // WIDTH + 1, np.bool_)
    for first in range(0, n - WIDTH, WIDTH):
        column, size = first, starts[first + 1] - starts[first]
        while size > 0 and rows[starts[column]] == column + 1 and starts[column + 2] - starts[column + 1] == size - 1:
            column, size = column + 1, size - 1
            if column == first + WIDTH - 1:
                alike[first // WIDTH] = True
                break
    return alike


@kernel
def _update_by_supernode(
    last: int, low: int, beyond: int, first: int,
    starts: Indices, rows: Indices, shares: Floats, pivots: Floats, links: Floats, panel: Floats,
) -> None:  # fmt: skip
    """What the WIDTH columns up to `last` give to the panel at `first`, with one load and store of each row."""
    high = starts[last + 1]
    for lane in range(WIDTH):
        back = high - starts[last + 1 - lane]
        for slot in range(low, beyond):
            links[lane, rows[slot] - first] = shares[slot - back] if pivots[last - lane] > 0 else -shares[slot - back]
    # Spelt out, so that the links and the columns' offsets stay in registers.
    a, b, c, d = load(links, 0), load(links, 1), load(links, 2), load(links, 3)
    e, f, g, h = load(links, 4), load(links, 5), load(links, 6), load(links, 7)
    count = high - low - 1
    at_a, at_b = np.uint64(starts[last + 1] - count), np.uint64(starts[last] - count)
    at_c, at_d = np.uint64(starts[last - 1] - count), np.uint64(starts[last - 2] - count)
    at_e, at_f = np.uint64(starts[last - 3] - count), np.uint64(starts[last - 4] - count)
    at_g, at_h = np.uint64(starts[last - 5] - count), np.uint64(starts[last - 6] - count)
    for index in range(np.uint64(count)):
        total = (
            a * shares[at_a + index] + b * shares[at_b + index] + c * shares[at_c + index] + d * shares[at_d + index]
        )
        more = e * shares[at_e + index] + f * shares[at_f + index] + g * shares[at_g + index] + h * shares[at_h + index]
        row = rows[at_a + index]
        store(panel, row, load(panel, row) + (total + more))
    links[:] = 0


@kernel
def _finish_column(
    node: int,
    weights: Floats,
    starts: Indices,
    rows: Indices,
    shares: Floats,
    pivots: Floats,
    strongest: Indices,
) -> None:
    pivot, heaviest, strongest[node] = 0.0, 0.0, node
    for slot in range(np.uint64(starts[node]), np.uint64(starts[node + 1])):
        row = np.uint32(rows[slot])
        weight = shares[slot] = weights[row]
        weights[row], pivot = 0.0, pivot + weight
        if weight > heaviest:
            heaviest, strongest[node] = weight, row
    pivots[node], scale = pivot, 1 / np.sqrt(abs(pivot))
    for slot in range(np.uint64(starts[node]), np.uint64(starts[node + 1])):
        shares[slot] *= scale


@kernel
def _substitute(starts: Indices, rows: Indices, shares: Floats, pivots: Floats, block: Array) -> None:
    for node in range(len(pivots)):
        current = load(block, node)
        for slot in range(np.uint64(starts[node]), np.uint64(starts[node + 1])):
            store(block, rows[slot], load(block, rows[slot]) + current * shares[slot])
        store(block, node, current * (1 / pivots[node] if pivots[node] else 0.0))
    for step in range(len(pivots)):
        # The nearest rows were written last, so they are read last.
        column = np.uint64(len(pivots) - 1 - step)
        voltage, end = load(block, column), starts[column + np.uint64(1)]
        for back in range(end - starts[column]):
            entry = np.uint64(end - 1 - back)
            voltage = voltage + load(block, rows[entry]) * shares[entry]
        store(block, column, voltage)


@kernel
def _substitute_precisely(
    starts: Indices, rows: Indices, shares: Floats, pivots: Floats, strongest: Indices, block: Array
) -> None:
    # Shares add up to one only to 16 digits. The strongest neighbour takes the rest, so that no current leaks.
    for node in range(len(pivots)):
        current = rest = load(block, node)
        for slot in range(np.uint64(starts[node]), np.uint64(starts[node + 1])):
            part = current * shares[slot]
            store(block, rows[slot], load(block, rows[slot]) + part)
            rest = rest - part
        store(block, strongest[node], load(block, strongest[node]) + rest)
    for node in range(len(pivots) - 1, -1, -1):
        base = load(block, strongest[node])
        if starts[node] == starts[node + 1]:
            store(block, node, base - base)
            continue
        rise = load(block, node) * (1 / pivots[node])
        for slot in range(np.uint64(starts[node]), np.uint64(starts[node + 1])):
            rise = rise + (load(block, rows[slot]) - base) * shares[slot]
        store(block, node, base + rise)
