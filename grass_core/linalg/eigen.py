"""The lowest non-zero eigenpairs of a graph's Laplacian."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import scipy.sparse as sp
from scipy.linalg import eigh

from ..arrays import Floats
from ..graph import Graph
from ..threads import cached_property
from .clustered import clustered_solver
from .davidson import davidson, tolerances
from .lobpcg import lobpcg
from .pcg import aligned_zeros
from .simd import WIDTH
from .smoothing import Smoothed
from .solver import LaplacianSolver
from .symmetric import SymmetricMatrix

DENSE_NODES = 300
TOLERANCE = 1e-6
# Above so many edges, or at so loose a tolerance, LOBPCG is the quicker way to a few pairs.
LARGE_EDGES, LOOSE = 100_000, 1e-4
# It finds the vectors to this relative error in energy at best, which gives the values to its square.
BLOCK_TOLERANCE = 1e-4
BLOCK_SOLVES = 4  # What a run of it is worth to `clustered_solver`.
NOISE = 4e-15  # Of a product with the scaled Laplacian.
RESOLVED = 1e-7  # In one pass, eigenvalues this many times smaller than the largest keep half their digits.


@dataclass(frozen=True, eq=False)
class Eigenpairs:
    """Rising `values`, and `vectors` in columns. Unless `converged`, they are approximate."""

    values: Floats
    vectors: Floats
    converged: bool = True


def lowest_eigenpairs(
    graph: Graph,
    k: int,
    *,
    normalized: bool = False,
    tolerance: float = TOLERANCE,
    seed: int = 0,
    solver: LaplacianSolver | None = None,
    smoothed: Smoothed | None = None,
    spare: int = 0,
) -> Eigenpairs:
    """The `k` lowest pairs of L u = λ u, or L u = λ D u, leaving out the constant on each component.

    A graph with fewer gives all it has. The vectors are orthonormal, in the inner product of D if
    `normalized`. Up to `spare` more pairs follow, just accurate enough to show whether the last eigenvalue
    repeats. `solver` is the graph's own, if one is at hand. With `smoothed` instead, the graph is not factorised.
    """
    problem = _Problem(graph, normalized, tolerance, k)
    k = min(k + spare, graph.n_nodes - graph.n_components)
    if k == 0:
        return Eigenpairs(np.empty(0), np.empty((graph.n_nodes, 0)))
    if graph.n_nodes <= max(DENSE_NODES, 5 * k):
        first = graph.n_components
        values, vectors = eigh(problem.matrix().toarray())
        if values[first] > RESOLVED * values[-1]:
            return problem.pairs(values[first : first + k], vectors[:, first : first + k].T, True)
    if suits_block(graph, k, tolerance):
        pairs = problem.by_block(solver or smoothed or clustered_preconditioner(graph), k, seed)
        if pairs is not None:
            return pairs
    start = np.random.default_rng(seed).standard_normal((k, graph.n_nodes))
    if smoothed is not None:
        return problem.by_preconditioner(smoothed, start)
    solver = solver or LaplacianSolver(graph)
    if solver.is_direct:
        return problem.by_inverse(solver.solve, start)
    return problem.by_preconditioner(solver.approximate, start)


def suits_block(graph: Graph, count: int, tolerance: float) -> bool:
    """Whether `lowest_eigenpairs` tries LOBPCG for so many pairs, spare ones included."""
    room = graph.n_nodes - graph.n_components > DENSE_NODES
    return count < WIDTH and room and (graph.n_edges > LARGE_EDGES or tolerance >= LOOSE)


def clustered_preconditioner(graph: Graph) -> Smoothed:
    laplacian = SymmetricMatrix.laplacian(graph)
    return Smoothed(laplacian, clustered_solver(laplacian, BLOCK_SOLVES))


def smooth_eigenpairs(graph: Graph, vectors: Floats, sweeps: int, *, normalized: bool = False) -> Eigenpairs:
    """Repair rough eigenvectors, such as a sparsifier's, by Gauss-Seidel sweeps there and back on L u = λ u.

    Each is followed by taking the best combinations of the vectors, which also sorts out any that were mixed or
    swapped. No step can raise a value, and none is below the graph's own.
    """
    problem = _Problem(graph, normalized, 0, vectors.shape[1])
    laplacian, mass = SymmetricMatrix.laplacian(graph), problem.mass
    rows = np.array(vectors.T, order="C")
    images, correction = np.empty_like(rows), np.empty(graph.n_nodes)
    for left in range(sweeps, -1, -1):
        for row, image in zip(rows, images, strict=True):
            problem.centre(row)
            laplacian.multiply(row, image)
        values, rotation = eigh(rows @ images.T, rows @ (rows * mass if normalized else rows).T)
        rows, images = rotation.T @ rows, rotation.T @ images
        for row, image, value in zip(rows, images, values, strict=True) if left else ():
            image -= value * mass * row
            laplacian.sweep_both_ways(image, correction)
            row -= correction
    return problem.pairs(np.abs(values) / problem.unit, rows * problem.root, True)


def refine_eigenpairs(
    graph: Graph,
    k: int,
    start: Floats,
    approximate_solve: Callable[[Floats], Floats],
    *,
    normalized: bool = False,
    tolerance: float = TOLERANCE,
) -> Eigenpairs:
    """Inverse iteration from the columns of `start`, with solves that need only be rough.

    Columns beyond the first `k` are spare, as in `lowest_eigenpairs`.
    """
    problem = _Problem(graph, normalized, tolerance, k)
    return problem.by_preconditioner(approximate_solve, start.T * problem.root)


def align(vectors: Floats, reference: Floats) -> Floats:
    """Rotate and reflect the columns of `vectors` to lie closest to those of `reference` (Procrustes)."""
    left, _, right = np.linalg.svd(vectors.T @ reference, full_matrices=False)
    return vectors @ (left @ right)


class _Problem:
    """The symmetric form M^-1/2 L M^-1/2, with M the identity or the degrees, scaled to a norm near 1."""

    def __init__(self, graph: Graph, normalized: bool, tolerance: float, k: int) -> None:
        degrees = graph.degrees()
        self.graph, self.tolerance, self.k = graph, tolerance, k
        self.unit = 1.0 if normalized else float(degrees.max()) or 1.0
        mass = np.where(degrees > 0, degrees, 1.0) if normalized else np.ones(graph.n_nodes)
        self.root = np.sqrt(mass)
        self.scaling = self.root * np.sqrt(self.unit)
        self.mass = mass
        self.constants = self.root / np.sqrt(np.bincount(graph.components, mass))[graph.components]
        self.dense_null = self.constants[None] if graph.n_components == 1 else None

    @cached_property
    def null(self) -> sp.csr_array:
        return sp.csr_array((self.constants, (self.graph.components, np.arange(self.graph.n_nodes))))

    def matrix(self) -> sp.csr_array:
        inverse = sp.diags_array(1 / self.scaling)
        return sp.csr_array(inverse @ self.graph.laplacian() @ inverse)

    def project(self, rows: Floats) -> Floats:
        if self.dense_null is not None:
            return rows - (rows @ self.dense_null.T) * self.dense_null
        return rows - (rows @ self.null.T) @ self.null

    def centre(self, vector: Floats) -> None:
        """Subtract the mean by mass on each component, in place."""
        if self.dense_null is None:
            vector[:] = self.project(vector * self.root) / self.root
        else:
            vector -= self.mass @ vector / self.mass.sum()

    def invert(self, solve: Callable[[Floats], Floats], rows: Floats) -> Floats:
        return np.multiply(solve(np.ascontiguousarray((rows * self.scaling).T)).T, self.scaling, order="C")

    def max_steps(self, k: int) -> int:
        return int(np.clip(2e9 / (k * (self.graph.n_nodes + self.graph.n_edges)), 100, 1500))

    def by_block(self, inverse: LaplacianSolver | Smoothed, count: int, seed: int) -> Eigenpairs | None:
        start = np.random.default_rng(seed).random(out=aligned_zeros((self.graph.n_nodes, WIDTH)))
        start -= 0.5
        if isinstance(inverse, Smoothed):
            laplacian, scratch = inverse.matrix, inverse.scratch_for(start)
            apply = partial(inverse.apply, scratch=scratch)
        else:
            laplacian = SymmetricMatrix.laplacian(self.graph)
            apply = partial(inverse.apply, scratch=aligned_zeros(start.shape), rtol=1.0)

        def allowed(values: Floats) -> Floats:
            wanted = tolerances(values[:count], max(self.tolerance, BLOCK_TOLERANCE), count - self.k)
            return np.append(wanted, np.full(WIDTH - count, np.inf))

        found = lobpcg(
            laplacian, self.mass, self.graph.components, apply, start, allowed=allowed, max_steps=self.max_steps(2)
        )
        if found is None:
            return None
        values, vectors, converged = found
        return self.pairs(values[:count] / self.unit, np.multiply(vectors.T[:count], self.root, order="C"), converged)

    def by_inverse(self, solve: Callable[[Floats], Floats], start: Floats) -> Eigenpairs:
        """Lanczos on the inverse, which resolves eigenvalues far below the rounding of L itself."""
        values, found, converged = np.empty(0), start[:0], True

        def project(rows: Floats) -> Floats:
            rows = self.project(rows)
            return rows - (rows @ found.T) @ found if len(found) else rows

        while len(found) < len(start):
            inverses, rows, done = davidson(
                lambda rows: -self.invert(solve, rows),
                start[len(found) :],
                project,
                tolerance=self.tolerance,
                spare=len(start) - self.k,
                max_steps=self.max_steps(len(start)),
            )
            # A nearly disconnected part drowns the other eigenvalues: set its vector aside and look again.
            clear = np.abs(inverses) >= RESOLVED * np.abs(inverses).max()
            values = np.append(values, 1 / np.maximum(np.abs(inverses[clear]), 0.5))
            # One more solve damps the rough part of the error, which L itself would magnify.
            rows = np.linalg.qr(project(self.invert(solve, rows[clear])).T)[0].T
            found, converged = np.vstack([found, rows]), converged and done
        return self.pairs(values, found, converged)

    def by_preconditioner(self, solve: Callable[[Floats], Floats], start: Floats) -> Eigenpairs:
        matrix = self.matrix()
        _, rows, converged = davidson(
            lambda rows: (matrix @ rows.T).T,
            start,
            self.project,
            precondition=lambda rows: self.invert(solve, rows),
            noise=NOISE,
            tolerance=self.tolerance,
            spare=len(start) - self.k,
            max_steps=self.max_steps(len(start)),
        )
        # Summed over edges, a Rayleigh quotient stays positive and keeps its digits however small it is.
        first, second = self.graph.edges.T
        values = [self.graph.weights @ (u[first] - u[second]) ** 2 for u in rows / self.scaling]
        return self.pairs(np.array(values), rows, converged and min(values) > 100 * NOISE)

    def pairs(self, values: Floats, rows: Floats, converged: bool) -> Eigenpairs:
        order = np.argsort(values, kind="stable")
        rows = np.ascontiguousarray(self.project(rows[order]))
        rows /= self.root
        # The first large entry is positive, so that the sign depends on neither the method nor the seed.
        for row in rows:
            sizes = np.abs(row)
            row *= np.sign(row[(sizes > 0.3 * sizes.max()).argmax()])
        return Eigenpairs(values[order] * self.unit, rows.T, converged)
