"""Any symmetric diagonally dominant (SDD) matrix as the Laplacian of a graph.

Surplus on the diagonal becomes an edge to a ground node. A positive entry becomes an edge between a node and
the mirror image of another, whose voltage is the opposite (Gremban's cover).
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components

from ..arrays import Floats, Indices, Mask
from ..errors import GraphError
from ..graph import Graph

FILE_ROUNDING = 2e-5  # Numbers written with six digits, on both sides of a comparison.
EPSILON = float(np.finfo(np.float64).eps)


@dataclass(frozen=True, eq=False)
class SddSystem:
    """A matrix, and the graph whose Laplacian solves it."""

    matrix: sp.csr_array
    graph: Graph
    components: Indices
    floating: Mask  # For each component: whether the matrix is singular there.
    signs: Floats | None = None  # Turn a row's voltage into its node's, where that is not the same.
    mirrored: Indices | None = None  # The rows with a mirror image, whose nodes follow the matrix's own.
    grounded: bool = False  # Whether the last node is the ground.
    notes: tuple[str, ...] = ()

    def to_currents(self, b: Floats) -> Floats:
        """The currents into the graph's nodes for the right-hand sides in the columns of `b`."""
        parts = [b if self.signs is None else b * self.signs[:, None]]
        if self.mirrored is not None:
            parts.append(-b[self.mirrored])
        if self.grounded:
            parts.append(-np.sum([np.einsum("ij->j", part) for part in parts], axis=0, keepdims=True))
        return np.vstack(parts) if len(parts) > 1 else parts[0]

    def from_voltages(self, voltages: Floats) -> Floats:
        n_rows = self.matrix.shape[0]
        x = voltages[:n_rows]
        if self.grounded and self.floating.any():
            x = x - voltages[-1] * ~self.floating[self.components, None]
        elif self.grounded:
            x = x - voltages[-1]
        if self.mirrored is not None:
            x = x.copy()
            x[self.mirrored] = (voltages[self.mirrored] - voltages[n_rows : n_rows + len(self.mirrored)]) / 2
        return x if self.signs is None else x * self.signs[:, None]

    def solvable_part(self, b: Floats) -> Floats:
        """`b` without the rounding that no x can match. More than rounding is refused."""
        if not self.floating.any():
            return b
        n_rows = len(b)
        null = self.floating[self.components] * (1.0 if self.signs is None else self.signs)
        sums = sp.csc_array((null, self.components, np.arange(n_rows + 1)), shape=(len(self.floating), n_rows))
        totals, sizes = sums @ b, np.bincount(self.components)
        wrong = np.abs(totals) > FILE_ROUNDING * (abs(sums) @ np.abs(b)) + 1e3 * EPSILON * np.abs(b).max(axis=0)
        if wrong.any():
            component, column = np.argwhere(wrong)[0]
            rows = np.flatnonzero(self.components == component)
            name = "b" if b.shape[1] == 1 else f"column {column} of b"
            signed = "" if (null[rows] > 0).all() else ", with the signs of the null vector,"
            raise GraphError(
                f"There is no solution: the matrix is singular on the component of row {rows[0]} "
                f"(counting from 0; {len(rows):,} of {n_rows:,} rows), where {name}"
                f"{signed} must sum to zero but sums to {totals[component, column]:.6g}. "
                "Subtract the mean of b on each component, or ground a node by adding to its diagonal entry."
            )
        return b - sums.T @ (totals / sizes[:, None])


def laplacian_system(graph: Graph) -> SddSystem:
    return SddSystem(graph.laplacian(), graph, graph.components, np.ones(graph.n_components, np.bool_))


def sdd_system(source: Any) -> SddSystem:
    """Check a matrix, and find its graph."""
    matrix = _real_square(source)
    n_rows, diagonal = matrix.shape[0], matrix.diagonal()
    first, second, entries = _upper_entries(matrix, diagonal)
    weights = np.abs(entries)
    surplus = diagonal - np.bincount(first, weights, n_rows) - np.bincount(second, weights, n_rows)
    _require_dominance(diagonal, surplus)
    surplus[np.abs(surplus) <= EPSILON * (np.diff(matrix.indptr) + 2) * diagonal] = 0
    graph = Graph(n_rows, np.column_stack([first, second]), weights)
    components, notes = graph.components, []
    if short := np.count_nonzero(surplus < 0):
        worst = np.max(-surplus[surplus < 0] / diagonal[surplus < 0])
        notes.append(f"{short:,} row(s) fall short of dominance by at most {worst:.1e}, taken to be rounding.")

    # Rounding errs both ways. Surplus is real where it is large, or where it outweighs the shortfalls.
    gained, lost = (np.bincount(components, np.maximum(sign * surplus, 0)) for sign in (1, -1))
    anchored = (gained > 10 * lost) | (np.bincount(components, surplus > FILE_ROUNDING * diagonal) > 0)
    leaks = np.flatnonzero((surplus > 0) & anchored[components])
    edges, to_ground, n_nodes = graph.edges, surplus[leaks], n_rows
    signs, mirrored = None, None
    if (entries > 0).any():
        signs, mirrored, edges, weights = _cover(graph, entries > 0)
        n_nodes += len(mirrored)
        anchored[components[mirrored]] = True
        images = np.flatnonzero(np.isin(mirrored, leaks))
        leaks, to_ground = np.append(leaks, n_rows + images), np.append(to_ground, surplus[mirrored[images]])
    if len(leaks):
        edges = np.vstack([edges, np.column_stack([leaks, np.full(len(leaks), n_nodes)])])
        weights, n_nodes = np.append(weights, to_ground), n_nodes + 1
    if n_nodes > n_rows:
        graph = Graph(n_nodes, edges, weights)
    return SddSystem(matrix, graph, components, ~anchored, signs, mirrored, len(leaks) > 0, tuple(notes))


def _cover(graph: Graph, positive: Mask) -> tuple[Floats, Indices, Indices, Floats]:
    """Signs, mirrored rows, edges and weights. Only what flipping signs cannot mend is doubled."""
    n_rows, (first, second) = graph.n_nodes, graph.edges.T
    halves = [[first, second + n_rows * positive], [first + n_rows, second + n_rows * ~positive]]
    edges = np.vstack([np.column_stack(half) for half in halves])
    pattern = sp.csr_array((np.ones(len(edges)), edges.T), shape=(2 * n_rows, 2 * n_rows))
    own, image = connected_components(pattern, directed=False)[1].reshape(2, n_rows)
    doubled = own == image
    number = np.append(np.arange(n_rows), n_rows + np.cumsum(doubled) - 1)
    twice = np.tile(doubled[first], 2)
    edges = np.vstack([graph.edges[~doubled[first]], number[edges[twice]]])
    weights = np.append(graph.weights[~doubled[first]], np.tile(graph.weights, 2)[twice])
    return np.where(own <= image, 1.0, -1.0), np.flatnonzero(doubled), edges, weights


def _real_square(source: Any) -> sp.csr_array:
    given = source
    if not sp.issparse(source):
        try:
            given = np.asarray(source)
        except ValueError as error:
            raise GraphError("The rows of the matrix differ in length.") from error
    if given.dtype.kind not in "biuf":
        found = "complex" if given.dtype.kind == "c" else f"a {type(source).__name__} of {given.dtype}"
        raise GraphError(f"The matrix must be a real SciPy or NumPy matrix, or a graph, not {found}.")
    if given.ndim != 2 or given.shape[0] != given.shape[1] or given.shape[0] == 0:
        raise GraphError(f"The matrix must be square and not empty, but its shape is {given.shape}.")
    matrix = sp.csr_array(given.astype(np.float64), copy=sp.issparse(given))
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    if not np.isfinite(matrix.data).all():
        row, column = _position(matrix, int(np.argmin(np.isfinite(matrix.data))))
        raise GraphError(f"Entry ({row}, {column}) is {matrix[row, column]}: the matrix must be finite.")
    return matrix


def _position(matrix: sp.csr_array, index: int) -> tuple[int, int]:
    return int(np.searchsorted(matrix.indptr, index, side="right")) - 1, int(matrix.indices[index])


def _upper_entries(matrix: sp.csr_array, diagonal: Floats) -> tuple[Indices, Indices, Floats]:
    """The rows, columns and values above the diagonal, of a matrix that is symmetric but for rounding."""
    difference = matrix - matrix.T
    if difference.nnz:
        rows, columns = difference.tocoo().coords
        noise = 1e3 * EPSILON * np.minimum(np.abs(diagonal[rows]), np.abs(diagonal[columns]))
        wrong = np.abs(difference.data) > FILE_ROUNDING * np.abs(matrix[rows, columns]) + noise
        if wrong.any():
            row, column = _position(difference, int(wrong.argmax()))
            raise GraphError(
                f"The matrix is not symmetric: entry ({row}, {column}) is {matrix[row, column]:.8g}, "
                f"but entry ({column}, {row}) is {matrix[column, row]:.8g} (counting from 0). "
                "If only one triangle is stored, add the other."
            )
        matrix = sp.csr_array(matrix - difference / 2)
        matrix.eliminate_zeros()
        matrix.sort_indices()
    rows = np.repeat(np.arange(matrix.shape[0], dtype=matrix.indices.dtype), np.diff(matrix.indptr))
    above = rows < matrix.indices
    return rows[above], matrix.indices[above], matrix.data[above]


def _require_dominance(diagonal: Floats, surplus: Floats) -> None:
    short = surplus < -FILE_ROUNDING * diagonal
    if not short.any():
        return
    row = int(short.argmax())
    if not diagonal.any():
        advice = "If this is an adjacency matrix, pass as_graph(matrix) to solve with its Laplacian."
    elif diagonal.max() <= 0:
        advice = "The diagonal is negative: change the signs of the matrix and of b."
    else:
        advice = (
            "Use a Cholesky factorisation or multigrid for a general positive definite matrix. "
            "To solve with the Laplacian of its graph, pass as_graph(matrix), or --laplacian to the command."
        )
    raise GraphError(
        f"The matrix is not diagonally dominant in {np.count_nonzero(short):,} of its {len(short):,} rows. "
        f"The first is row {row} (counting from 0): its diagonal entry is {diagonal[row]:.8g}, but the "
        f"magnitudes of its other entries add up to {diagonal[row] - surplus[row]:.8g}. {advice}"
    )
