"""The Fiedler vector and those after it, three ways: directly, by preconditioned iteration, and from P alone."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..arrays import Floats
from ..densify.result import Sparsification
from ..densify.sparsify import sparsify
from ..graph import Graph
from ..linalg.direct import factorize
from ..linalg.eigen import (
    DENSE_NODES,
    LOOSE,
    TOLERANCE,
    Eigenpairs,
    clustered_preconditioner,
    lowest_eigenpairs,
    refine_eigenpairs,
    smooth_eigenpairs,
    suits_block,
)
from ..linalg.smoothing import Smoothed, gain_for
from ..linalg.solver import LaplacianSolver
from ..linalg.symmetric import SymmetricMatrix
from .cuts import bisect, cut_quality
from .remembered import component_of, remembered

PARTITION_METHODS = ("auto", "direct", "iterative", "sparsifier")
DEFAULT_SIGMA = 5.0
REPEATED = 1e-5  # Eigenvalues closer than this, relatively, count as equal.
MOST_SWEEPS = 1000


@dataclass(frozen=True, eq=False)
class Embedding:
    """Low non-zero eigenpairs, and how they were found."""

    values: Floats
    vectors: Floats
    method: str
    normalized: bool
    notes: tuple[str, ...]

    @property
    def eigenspace(self) -> Floats:
        """The vectors found for the lowest value."""
        if not len(self.values):
            return np.zeros((len(self.vectors), 1))
        return self.vectors[:, self.values <= self.values[0] * (1 + REPEATED)]

    def points(self, graph: Graph, k: int) -> Floats:
        """Each node's place in the first `k` eigenvectors, counting the constant on each component."""
        mass = np.bincount(graph.components, graph.degrees() if self.normalized else None)
        heights = 1 / np.sqrt(np.where(mass > 0, mass, mass.max()))
        points = np.hstack([np.diag(heights)[graph.components], self.vectors[:, : k - graph.n_components]])
        # Ng, Jordan and Weiss: on the sphere, a few outlying nodes no longer draw a centre to themselves.
        return points / np.linalg.norm(points, axis=1, keepdims=True) if self.normalized else points


def embed(
    graph: Graph,
    result: Sparsification | None,
    count: int,
    *,
    method: str,
    normalized: bool,
    sigma: float | None = None,
    sweeps: int = 0,
    seed: int = 0,
) -> Embedding:
    """The lowest `count` non-zero eigenpairs, and enough more to show whether the first is repeated."""
    spare = max(4 - count, 1)  # A cube has its lowest value three times.
    lowest = partial(lowest_eigenpairs, k=count, normalized=normalized, seed=seed, spare=spare)
    if method == "auto" and suits_block(graph, count + spare, TOLERANCE):
        pairs, method = lowest(graph), "iterative"
    elif method in ("auto", "direct") or graph.n_edges == 0:
        solver = LaplacianSolver(graph) if graph.n_nodes > DENSE_NODES and graph.n_edges else None
        if solver is None or solver.is_direct or method == "auto":
            pairs = lowest(graph, solver=solver)
        else:
            pairs = _by_cholesky(graph, count, spare, normalized, seed)
        method = "approximate-cholesky" if method == "auto" and solver and not solver.is_direct else "direct"
    elif method == "iterative" and result is None and sigma is None:
        pairs = lowest(graph, smoothed=clustered_preconditioner(graph))
    else:
        if result is None or sigma not in (None, result.settings.sigma):
            result = sparsify(graph, sigma or DEFAULT_SIGMA, seed=seed)
        if method == "iterative":
            smoothed = Smoothed(SymmetricMatrix.laplacian(graph), result.solver, gain_for(result.lambda_max))
            pairs = lowest(graph, smoothed=smoothed)
        else:
            pairs = lowest(result.sparsifier, solver=result.solver)
            pairs = smooth_eigenpairs(graph, pairs.vectors, sweeps, normalized=normalized) if sweeps else pairs
    unfinished = "The low eigenvalues are too close together, or too small, to resolve: the vectors are approximate."
    return Embedding(pairs.values, pairs.vectors, method, normalized, () if pairs.converged else (unfinished,))


def sparsifier_eigenpairs(
    result: Sparsification, component: int, count: int, *, normalized: bool, sweeps: int, tolerance: float = LOOSE
) -> Eigenpairs:
    """The lowest `count` pairs of one component of P and some spare ones, after so many sweeps on G."""
    whole, spare = result.sparsifier, max(4 - count, 2)
    sparsifier = component_of(whole, component)

    def find() -> Eigenpairs:
        solver = result.solver if sparsifier is whole else None
        return lowest_eigenpairs(
            sparsifier, count, normalized=normalized, tolerance=tolerance, solver=solver, spare=spare
        )

    pairs = remembered(sparsifier, ("rough", count, normalized, tolerance), find)
    if not sweeps:
        return pairs
    smooth = smooth_eigenpairs(component_of(result.graph, component), pairs.vectors, sweeps, normalized=normalized)
    return replace(smooth, converged=pairs.converged)


def _by_cholesky(graph: Graph, count: int, spare: int, normalized: bool, seed: int) -> Eigenpairs:
    """Factorise the graph however much the factor fills in, with one node of each component grounded."""
    free = np.delete(np.arange(graph.n_nodes), np.unique(graph.components, return_index=True)[1])
    factor = factorize(graph.laplacian()[free][:, free])

    def solve(b: Floats) -> Floats:
        x = np.zeros_like(b)
        x[free] = factor.solve(b[free])
        return x

    start = np.random.default_rng(seed).standard_normal((graph.n_nodes, min(count + spare, len(free))))
    return refine_eigenpairs(graph, count, start, solve, normalized=normalized)


def best_in_eigenspace(graph: Graph, basis: Floats, seed: int) -> Floats:
    """Of some vectors in the span of `basis`, the one whose sign cut has the least conductance."""
    if basis.shape[1] == 1:
        return basis[:, 0]
    directions = np.random.default_rng(seed).standard_normal((12, basis.shape[1]))
    if graph.coordinates is not None:  # On a regular mesh these give the straight cuts.
        directions = np.vstack([(graph.coordinates - graph.coordinates.mean(axis=0)).T @ basis, directions])

    def conductance(direction: Floats) -> float:
        return cut_quality(graph, bisect(graph, basis @ direction, "sign"))[1]

    return basis @ min(directions[directions.any(axis=1)], key=conductance)
