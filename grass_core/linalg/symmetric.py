"""A symmetric matrix held as one triangle, and the passes over it: a product and two Gauss-Seidel sweeps.

Each pass reads a row's entries once and uses them for the row and for the column. Blocks are those of `simd`.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Floats, Indices
from ..compiled import kernel
from ..graph import Graph
from .simd import load, store


@dataclass(frozen=True, eq=False)
class SymmetricMatrix:
    """Row i has the entries `-weights` in the `columns` after i, and adds up to `row_sums[i]`.

    For a Laplacian the weights are the graph's and the sums are zero. `inverse_diagonal` is 0 in an empty row.
    """

    starts: Indices
    columns: Indices
    weights: Floats
    row_sums: Floats
    inverse_diagonal: Floats

    @classmethod
    def of(cls, starts: Indices, columns: Indices, weights: Floats, row_sums: Floats) -> "SymmetricMatrix":
        """Indices are unsigned, which spares the kernels a test for negative ones."""
        starts, columns = starts.astype(np.uint32, copy=False), columns.astype(np.uint32, copy=False)
        weights = weights.view()
        weights.flags.writeable = False  # As a graph's are: numba would compile each kernel again for the other kind.
        return cls(starts, columns, weights, row_sums, _inverse_diagonal(starts, columns, weights, row_sums))

    @classmethod
    def laplacian(cls, graph: Graph) -> "SymmetricMatrix":
        return cls.of(*_upper_pattern(graph.n_nodes, graph.edges), graph.weights, np.zeros(graph.n_nodes))

    @property
    def n_rows(self) -> int:
        return len(self.row_sums)

    def with_row_sums(self, row_sums: Floats) -> "SymmetricMatrix":
        return self.of(self.starts, self.columns, self.weights, row_sums)

    def ends(self) -> Indices:
        """The row and the column of each weight."""
        return ends_of(self.starts, self.columns)

    def components(self) -> Indices:
        """The number of each row's connected component, in order of first appearance."""
        return _components(self.starts, self.columns)

    def multiply(self, block: Array, out: Array) -> Array:
        _multiply(self.starts, self.columns, self.weights, self.row_sums, block, out)
        return out

    def sweep_down(self, b: Array, x: Array, place: Indices, residual: Array) -> None:
        """Gauss-Seidel from x = 0, last row first. Row i of b - A x goes to row `place[i]` of `residual`."""
        _sweep_down(self.starts, self.columns, self.weights, self.inverse_diagonal, b, x, place, residual)

    def sweep_up(self, x: Array, place: Indices, correction: Array, gain: float) -> None:
        """After `sweep_down`: add `gain` times a correction, laid out as its residual was, and sweep back."""
        _sweep_up(self.starts, self.columns, self.weights, self.inverse_diagonal, x, place, correction, gain)

    def sweep_both_ways(self, b: Array, x: Array) -> None:
        """The two sweeps with no correction between them."""
        _sweep_both_ways(self.starts, self.columns, self.weights, self.inverse_diagonal, b, x)


@kernel
def _upper_pattern(n_nodes: int, edges: Indices) -> tuple[Indices, Indices]:
    starts, columns = np.zeros(n_nodes + 1, np.uint32), np.empty(len(edges), np.uint32)
    for edge in range(len(edges)):
        starts[edges[edge, 0] + 1], columns[edge] = edge + 1, edges[edge, 1]
    for node in range(n_nodes):
        starts[node + 1] = max(starts[node + 1], starts[node])
    return starts, columns


@kernel
def ends_of(starts: Indices, columns: Indices) -> Indices:
    ends = np.empty((len(columns), 2), np.int32)
    for row in range(len(starts) - 1):
        for slot in range(starts[row], starts[row + 1]):
            ends[slot, 0], ends[slot, 1] = row, columns[slot]
    return ends


@kernel
def _components(starts: Indices, columns: Indices) -> Indices:
    """By Rem's union, as in `greedy_forest`. SciPy would first transpose the matrix, at ten times the cost."""
    leader = np.empty(len(starts) - 1, np.uint32)
    for row in range(len(leader)):
        leader[row] = row
    for row in range(len(leader)):
        for slot in range(starts[row], starts[row + 1]):
            p, q = np.uint32(row), columns[slot]
            while leader[p] != leader[q]:
                if leader[p] < leader[q]:
                    p, q = q, p
                above, leader[p] = leader[p], leader[q]
                p = above
    number, count = np.empty(len(leader), np.int32), 0
    for row in range(len(leader)):
        number[row] = count if leader[row] == row else number[leader[row]]
        count += leader[row] == row
    return number


@kernel
def _inverse_diagonal(starts: Indices, columns: Indices, weights: Floats, row_sums: Floats) -> Floats:
    diagonal = row_sums.copy()
    for row in range(len(row_sums)):
        total = diagonal[row]
        for slot in range(starts[row], starts[row + 1]):
            total += weights[slot]
            diagonal[columns[slot]] += weights[slot]
        diagonal[row] = 1 / total if total > 1e-305 else 0.0
    return diagonal


@kernel
def _multiply(starts: Indices, columns: Indices, weights: Floats, row_sums: Floats, x: Array, out: Array) -> None:
    # Summed from differences, the product keeps its digits on a vector that is nearly constant.
    for row in range(len(row_sums) - 1, -1, -1):
        own = load(x, row)
        total = own * row_sums[row]
        for slot in range(starts[row], starts[row + 1]):
            column = columns[slot]
            current = (own - load(x, column)) * weights[slot]
            total = total + current
            store(out, column, load(out, column) - current)
        store(out, row, total)


@kernel
def _sweep_down(
    starts: Indices, columns: Indices, weights: Floats, inverse: Floats,
    b: Array, x: Array, place: Indices, residual: Array,
) -> None:  # fmt: skip
    # A row's equation holds when it is passed, so its residual is only what the rows after it add.
    for row in range(len(inverse) - 1, -1, -1):
        total = load(b, row)
        store(residual, place[row], total - total)
        for slot in range(starts[row], starts[row + 1]):
            total = total + load(x, columns[slot]) * weights[slot]
        value = total * inverse[row]
        store(x, row, value)
        for slot in range(starts[row], starts[row + 1]):
            target = place[columns[slot]]
            store(residual, target, load(residual, target) + value * weights[slot])


@kernel
def _sweep_up(
    starts: Indices, columns: Indices, weights: Floats, inverse: Floats,
    x: Array, place: Indices, correction: Array, gain: float,
) -> None:  # fmt: skip
    for row in range(len(inverse)):
        value = load(x, row)
        total = value - value
        for slot in range(starts[row], starts[row + 1]):
            total = total + load(correction, place[columns[slot]]) * weights[slot]
        value = value + total * gain * inverse[row]
        store(x, row, value)
        for slot in range(starts[row], starts[row + 1]):
            column = columns[slot]
            store(x, column, load(x, column) + value * (weights[slot] * inverse[column]))


@kernel
def _sweep_both_ways(starts: Indices, columns: Indices, weights: Floats, inverse: Floats, b: Array, x: Array) -> None:
    for row in range(len(inverse) - 1, -1, -1):
        total = load(b, row)
        for slot in range(starts[row], starts[row + 1]):
            total = total + load(x, columns[slot]) * weights[slot]
        store(x, row, total * inverse[row])
    for row in range(len(inverse)):
        value = load(x, row)
        for slot in range(starts[row], starts[row + 1]):
            column = columns[slot]
            store(x, column, load(x, column) + value * (weights[slot] * inverse[column]))
