"""Any symmetric diagonally dominant (SDD) matrix as the Laplacian of a graph.

Surplus on the diagonal becomes an edge to a ground node. A positive entry becomes an edge between a node and
the mirror image of another, whose voltage is the opposite (Gremban's cover).
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components

from ..arrays import Array, Floats, Indices, Mask
from ..compiled import kernel
from ..errors import GraphError
from ..graph import Graph
from ..linalg.simd import load, store
from ..linalg.solver import LaplacianSolver
from ..linalg.symmetric import SymmetricMatrix
from ..threads import cached_property

FILE_ROUNDING = 2e-5  # Numbers written with six digits, on both sides of a comparison.
EPSILON = float(np.finfo(np.float64).eps)


@dataclass(frozen=True, eq=False)
class SddSystem:
    """A matrix, and the network of resistors that solves it.

    `matrix` is `given` without what is taken for rounding. The positive row sums of `network` lead to the ground.
    """

    given: sp.csr_array | None
    matrix: SymmetricMatrix
    network: SymmetricMatrix
    components: Indices
    floating: Mask  # For each component: whether the matrix is singular there.
    signs: Floats | None = None  # Turn a row's voltage into its node's, where that is not the same.
    mirrored: Indices | None = None  # The rows with a mirror image, whose nodes follow the matrix's own.
    notes: tuple[str, ...] = ()

    def graph(self) -> Graph:
        """The network, with any ground as its last node."""
        network = self.network
        leaks = np.flatnonzero(network.row_sums > 0)
        edges = np.vstack([network.ends(), np.column_stack([leaks, np.full(len(leaks), network.n_rows)])])
        return Graph(network.n_rows + bool(len(leaks)), edges, np.append(network.weights, network.row_sums[leaks]))

    def without_null(self, block: Floats) -> Floats:
        """Take the null vectors out of the columns of `block`, in place."""
        if not self.floating.any():
            return block
        if len(self.floating) == 1 and self.signs is None:
            block -= np.einsum("ij->j", block) / len(block)
        else:
            block -= self._null.T @ (self._null @ block / np.bincount(self.components)[:, None])
        return block

    def require_solvable(self, b: Floats) -> None:
        """Refuse a `b` that has more than rounding along the null vectors."""
        if not self.floating.any():
            return
        for column, values in enumerate(b.T):
            totals, sizes = self._null @ values, np.abs(values)
            allowed = FILE_ROUNDING * np.bincount(self.components, sizes) + 1e3 * EPSILON * sizes.max()
            for component in np.flatnonzero(np.abs(totals) > allowed)[:1]:
                rows = np.flatnonzero(self.components == component)
                name = "b" if b.shape[1] == 1 else f"column {column} of b"
                plain = self.signs is None or (self.signs[rows] > 0).all()
                raise GraphError(
                    f"There is no solution: the matrix is singular on the component of row {rows[0]} "
                    f"(counting from 0; {len(rows):,} of {len(b):,} rows), where {name}"
                    f"{'' if plain else ', with the signs of the null vector,'} "
                    f"must sum to zero but sums to {totals[component]:.6g}. "
                    "Subtract the mean of b on each component, or ground a node by adding to its diagonal entry."
                )

    @cached_property
    def _null(self) -> sp.csc_array:
        n_rows = self.matrix.n_rows
        entries = self.floating[self.components] * (1.0 if self.signs is None else self.signs)
        starts = np.arange(n_rows + 1, dtype=np.int32)
        return sp.csc_array((entries, self.components, starts), shape=(len(self.floating), n_rows))


class NetworkStep:
    """The solver of a sparsifier of the system's network, as a `CoarseStep` on the rows of its matrix."""

    def __init__(self, system: SddSystem, solver: LaplacianSolver) -> None:
        n_rows, none = system.matrix.n_rows, np.empty(0, np.intp)
        self._solver, self.size, self.place = solver, solver.size, solver.place[:n_rows]
        self._flipped = self.place[none if system.signs is None else system.signs < 0]
        self._mirrored = self.place[none if system.mirrored is None else system.mirrored]
        self._images = solver.place[n_rows : system.network.n_rows]
        self._ground = int(solver.place[-1])
        self._grounded = solver.component_rows(-1) if solver.size > system.network.n_rows else None

    def solve_placed(self, block: Array) -> float:
        block[self._flipped] *= -1
        block[self._images] = -block[self._mirrored]
        if self._grounded:
            _return_through(self._ground - self._grounded.start, block[self._grounded])
        scale = self._solver.solve_placed(block)
        if self._grounded:
            _measure_from(self._ground - self._grounded.start, block[self._grounded])
        block[self._mirrored] = (block[self._mirrored] - block[self._images]) / 2
        block[self._flipped] *= -1
        return scale


def laplacian_system(graph: Graph) -> SddSystem:
    matrix = SymmetricMatrix.laplacian(graph)
    components = matrix.components()
    return SddSystem(None, matrix, matrix, components, np.ones(components.max() + 1, np.bool_))


def sdd_system(source: Any, copy: bool) -> SddSystem:
    """Check a matrix, and find its network."""
    given = _real_square(source, copy)
    starts, columns, weights, diagonal, surplus, symmetric = _upper_triangle(given.indptr, given.indices, given.data)
    if not symmetric:
        given = sp.csr_array(given.T) if getattr(source, "format", None) == "csc" else given
        mean = _symmetrised(given)
        starts, columns, weights, diagonal, surplus, symmetric = _upper_triangle(mean.indptr, mean.indices, mean.data)
    matrix = SymmetricMatrix.of(starts, columns, weights, surplus)
    components, notes = matrix.components(), []
    uneven = np.flatnonzero(surplus)
    gaps, sizes, owners, n_components = surplus[uneven], diagonal[uneven], components[uneven], components.max() + 1
    if short := np.count_nonzero(gaps < 0):
        _require_dominance(diagonal, surplus)
        worst = np.max(-gaps[gaps < 0] / sizes[gaps < 0])
        notes.append(f"{short:,} row(s) fall short of dominance by at most {worst:.1e}, taken to be rounding.")

    # Rounding errs both ways. Surplus is real where it is large, or where it outweighs the shortfalls.
    gained, lost = (np.bincount(owners, np.maximum(sign * gaps, 0), n_components) for sign in (1, -1))
    anchored = (gained > 10 * lost) | (np.bincount(owners, gaps > FILE_ROUNDING * sizes, n_components) > 0)
    if not anchored[owners].all():
        matrix = matrix.with_row_sums(surplus * anchored[components])
    system = SddSystem(given, matrix, matrix, components, ~anchored, notes=tuple(notes))
    return _covered(system) if matrix.weights.min(initial=0) < 0 else system


def _covered(system: SddSystem) -> SddSystem:
    """The system with its positive entries accounted for: until here, its row sums are only the surplus."""
    matrix, floating = system.matrix, system.floating.copy()
    graph, positive = Graph(matrix.n_rows, matrix.ends(), np.abs(matrix.weights)), matrix.weights < 0
    signs, mirrored, edges, weights = _cover(graph, positive)
    floating[system.components[mirrored]] = False
    network = SymmetricMatrix.laplacian(Graph(graph.n_nodes + len(mirrored), edges, weights))
    network = network.with_row_sums(np.append(matrix.row_sums, matrix.row_sums[mirrored]))
    matrix = matrix.with_row_sums(matrix.row_sums + 2 * graph.subgraph(positive).degrees())
    return replace(system, matrix=matrix, network=network, floating=floating, signs=signs, mirrored=mirrored)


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


def _real_square(source: Any, copy: bool) -> sp.csr_array:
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
    # The columns of a symmetric matrix are its rows, which spares a conversion.
    matrix = sp.csr_array(given.T if sp.issparse(given) and given.format == "csc" else given, dtype=float, copy=copy)
    if not matrix.has_canonical_format:
        matrix = matrix.copy()
        matrix.sum_duplicates()
    if not np.isfinite(matrix.data).all():
        matrix = sp.csr_array(given, dtype=float, copy=True)
        matrix.sum_duplicates()
        row, column = _position(matrix, int(np.argmin(np.isfinite(matrix.data))))
        raise GraphError(f"Entry ({row}, {column}) is {matrix[row, column]}: the matrix must be finite.")
    return matrix


def _position(matrix: sp.csr_array, index: int) -> tuple[int, int]:
    return int(np.searchsorted(matrix.indptr, index, side="right")) - 1, int(matrix.indices[index])


def _symmetrised(matrix: sp.csr_array) -> sp.csr_array:
    """The mean of a matrix and its transpose, which may differ only by rounding."""
    diagonal = matrix.diagonal()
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
    mean = sp.csr_array(matrix / 2 + matrix.T / 2)
    mean.eliminate_zeros()
    mean.sort_indices()
    return mean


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


@kernel
def _upper_triangle(
    offsets: Indices, indices: Indices, entries: Floats
) -> tuple[Indices, Indices, Floats, Floats, Floats, bool]:
    """The fields of a `SymmetricMatrix`, the diagonal, its surplus, and whether the rows mirror each other exactly.

    If they do, each entry left of the diagonal is the first of its column's row that has not been met yet.
    """
    n = len(offsets) - 1
    starts, unmet = np.zeros(n + 1, np.uint32), np.empty(n, np.uint32)
    columns, weights = np.empty(len(indices) // 2, np.uint32), np.empty(len(indices) // 2)
    diagonal, surplus, used = np.zeros(n), np.empty(n), 0
    for row in range(n):
        total, unmet[row] = 0.0, used
        for slot in range(np.uint64(offsets[row]), np.uint64(offsets[row + 1])):
            column, entry = np.uint32(indices[slot]), entries[slot]
            if column == row:
                diagonal[row] = entry
            elif entry != 0:
                total += abs(entry)
                if column > row and used < len(columns):
                    columns[used], weights[used] = column, -entry
                    used += 1
                    continue
                if column > row or unmet[column] == starts[column + 1]:
                    return starts, columns, weights, diagonal, surplus, False
                mirror = unmet[column]
                if columns[mirror] != row or weights[mirror] != -entry:
                    return starts, columns, weights, diagonal, surplus, False
                unmet[column] += 1
        starts[row + 1], gap = used, diagonal[row] - total
        surplus[row] = gap if abs(gap) > EPSILON * (offsets[row + 1] - offsets[row] + 2) * diagonal[row] else 0.0
    symmetric = True
    for row in range(n):
        symmetric &= unmet[row] == starts[row + 1]
    return starts, columns[:used], weights[:used], diagonal, surplus, symmetric


@kernel
def _return_through(ground: int, currents: Array) -> None:
    first = load(currents, 1 if ground == 0 else 0)
    total = first - first
    store(currents, ground, total)
    for row in range(len(currents)):
        total = total - load(currents, row)
    store(currents, ground, total)


@kernel
def _measure_from(ground: int, voltages: Array) -> None:
    zero = load(voltages, ground)
    for row in range(len(voltages)):
        store(voltages, row, load(voltages, row) - zero)
