"""Gaussian elimination that stays a graph: removing a node joins its neighbours by new edges.

Each pivot is the sum of the node's remaining weights. A general Cholesky routine gets it by subtracting from the
diagonal, which loses it when the weights span many decades. The last node of a component has no edges left, and is
its ground.
"""

from dataclasses import dataclass

import numpy as np
import scipy.sparse as sp

from ..arrays import Array, Floats, Indices
from ..compiled import kernel
from .frame import EdgeList
from .lanes import load, store
from .ordering import minimum_degree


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

    def solve(self, block: Array, rtol: float = 0.0) -> None:
        """Turn currents into voltages in place, exactly whatever `rtol`. Row j belongs to node `order[j]`."""
        _substitute(self.starts, self.rows, self.shares, self.pivots, self.strongest, block)


def eliminate(edges: EdgeList, work_limit: float = np.inf) -> Elimination | None:
    """Factorise the Laplacian of `edges`, whose weights may be negative; None if that exceeds the limit."""
    pattern = adjacency(edges)
    order, work = minimum_degree(pattern.indptr, pattern.indices, float(work_limit))
    if work == np.inf:
        return None
    place = np.empty_like(order)
    place[order] = np.arange(len(order), dtype=np.int32)
    permuted = pattern[order]
    neighbours = place[permuted.indices]
    starts, rows = _fill_pattern(permuted.indptr, neighbours)
    return Elimination(
        order, starts, rows, *_fill_values(permuted.indptr, neighbours, permuted.data, starts, rows)
    )


def adjacency(edges: EdgeList) -> sp.csr_array:
    """The symmetric weight matrix, with parallel edges added up."""
    ends = (edges.ends.ravel(), edges.ends[:, ::-1].ravel())
    return sp.csr_array((np.repeat(edges.weights, 2), ends), shape=(edges.n_nodes, edges.n_nodes))


@kernel
def _fill_pattern(offsets: Indices, neighbours: Indices) -> tuple[Indices, Indices]:
    """The sorted rows of each column. Row i holds the paths from i's earlier neighbours up the elimination tree."""
    n = len(offsets) - 1
    parent, visited = np.zeros(n, np.int32), np.zeros(n, np.int32)
    starts = np.zeros(n + 2, np.int64)
    rows = np.empty(0, np.int32)
    for writing in range(2):
        for row in range(n):
            visited[row] = row
            for slot in range(offsets[row], offsets[row + 1]):
                column = neighbours[slot]
                while column < row and visited[column] != row:
                    visited[column] = row
                    if parent[column] == 0:
                        parent[column] = row
                    if writing:
                        rows[starts[column + 1]] = row
                    starts[column + 2 - writing] += 1
                    column = parent[column]
        if not writing:
            for column in range(n):
                starts[column + 2] += starts[column + 1]
            rows = np.empty(starts[n + 1], np.int32)
    return starts[:-1], rows


@kernel
def _fill_values(
    offsets: Indices, neighbours: Indices, weights: Floats, starts: Indices, rows: Indices
) -> tuple[Floats, Floats, Indices]:
    """Left-looking elimination: each column collects the edges that earlier ones gave its node."""
    n = len(offsets) - 1
    shares, pivots, strongest = np.empty(len(rows)), np.zeros(n), np.empty(n, np.int32)
    column_weights = np.zeros(n)
    cursor, waiting, next_waiting = np.empty(n, np.int64), np.empty(n, np.int32), np.empty(n, np.int32)
    for node in range(n):
        waiting[node] = -1
    for node in range(n):
        for slot in range(offsets[node], offsets[node + 1]):
            column_weights[neighbours[slot]] = weights[slot]
        earlier = waiting[node]
        while earlier >= 0:
            following, low, high = next_waiting[earlier], cursor[earlier] + 1, starts[earlier + 1]
            if low < high:
                weight = shares[low - 1] * pivots[earlier]
                source, targets = shares[low:high], rows[low:high]
                if rows[high - 1] - rows[low] == high - 1 - low:  # Consecutive rows: this loop vectorises.
                    run = column_weights[rows[low] :]
                    for index in range(len(source)):
                        run[index] += weight * source[index]
                else:
                    for index in range(len(source)):
                        column_weights[np.uint32(targets[index])] += weight * source[index]
                cursor[earlier] = low
                next_waiting[earlier], waiting[rows[low]] = waiting[rows[low]], earlier
            earlier = following
        low, high, heaviest = starts[node], starts[node + 1], 0.0
        strongest[node] = node
        for slot in range(low, high):
            weight = column_weights[rows[slot]]
            pivots[node] += weight
            if weight > heaviest:
                heaviest, strongest[node] = weight, rows[slot]
        for slot in range(low, high):
            shares[slot] = column_weights[rows[slot]] / pivots[node]
            column_weights[rows[slot]] = 0.0
        if low < high:
            cursor[node] = low
            next_waiting[node], waiting[rows[low]] = waiting[rows[low]], node
    return shares, pivots, strongest


@kernel
def _substitute(
    starts: Indices, rows: Indices, shares: Floats, pivots: Floats, strongest: Indices, block: Array
) -> None:
    # Rounded shares do not add up to one. The strongest neighbour takes the rest, so that no current leaks.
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
