"""The generalised eigenvalues of a graph against its tree and its sparsifier."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import scipy.sparse as sp
from scipy.linalg import eigh
from scipy.sparse.csgraph import breadth_first_order

from ..arrays import Floats, Indices, Mask
from ..densify.arguments import require_result
from ..densify.result import Sparsification
from ..graph import Graph
from ..linalg.davidson import davidson
from ..linalg.inertia import count_above
from ..linalg.lobpcg import lobpcg
from ..linalg.pcg import aligned_zeros
from ..linalg.simd import WIDTH
from ..linalg.solver import LaplacianSolver
from ..linalg.symmetric import SymmetricMatrix
from .remembered import remembered

DENSE_NODES = 1200
COUNTED_EDGES, COUNTS = 100_000, 20
TOLERANCE = 0.01
# On a large graph the highest eigenvalues crowd together, and a value is accurate long before its vector is.
ROUGH_RESIDUAL, NARROW_WEIGHTS = 0.04, 1e8
POWER_STEPS = 9


@dataclass(frozen=True, eq=False)
class Curve:
    """Falling eigenvalues by rank from 1. If not all are known, `counts` of those above `levels`."""

    values: Floats
    counts: Indices
    levels: Floats


@dataclass(frozen=True)
class Estimates:
    """The paper's estimates for P: by power iteration, and by the least ratio of degrees."""

    lambda_max: float
    lambda_min: float


@dataclass(frozen=True, eq=False)
class Spectrum:
    """The eigenvalues of L_G u = λ L_P u, `dimension` in all, with the tree as P and with the sparsifier."""

    tree: Curve
    sparsifier: Curve
    dimension: int
    total_stretch: float
    floor: int | None
    estimates: Estimates
    note: str


def generalized_spectrum(result: Sparsification) -> Spectrum:
    """All the eigenvalues of a small graph. For a large one the highest, and some exact counts.

    Parameters
    ----------
    result
        From `sparsify`.

    Returns
    -------
    Spectrum
        The falling eigenvalues of L_G u = λ L_P u for the `tree` and the `sparsifier`, and the `floor`.
    """
    require_result(result)
    graph = result.graph
    dimension, total = graph.n_nodes - graph.n_components, float(result.stretch.sum())
    floor, estimates = result.floor(), paper_estimates(result)
    if graph.n_nodes <= DENSE_NODES:
        curves = [Curve(values, np.empty(0, int), np.empty(0)) for values in _all_eigenvalues(result)]
        return Spectrum(
            curves[0],
            curves[1],
            dimension,
            total,
            floor,
            estimates,
            f"All {dimension:,} eigenvalues are shown.",
        )
    forest = graph.subgraph(result.tree)
    tree = _curve(graph, forest, LaplacianSolver(forest, np.ones(forest.n_edges, np.bool_)))
    sparsifier, accuracy = (
        _curve(graph, result.sparsifier, result.solver),
        "1%" if graph.n_edges <= COUNTED_EDGES else "3%",
    )
    counted = " Hollow points are exact counts of the eigenvalues above a level." * bool(len(tree.counts))
    note = (
        f"With {graph.n_nodes:,} nodes, only the ends of the spectrum are computed: "
        f"the highest eigenvalues, to about {accuracy}, and the lowest.{counted}"
    )
    return Spectrum(tree, sparsifier, dimension, total, floor, estimates, note)


def paper_estimates(result: Sparsification) -> Estimates:
    graph, kept = result.graph, result.kept
    incidence = _incidence(graph.edges, np.sqrt(graph.weights), graph.n_nodes)
    drops = np.random.default_rng(0).standard_normal(graph.n_edges) * kept
    reweighted = np.sqrt(result.sparsifier.weights / graph.weights[kept])
    for _ in range(POWER_STEPS + 1):  # The first solve only makes the random start.
        drops = incidence @ result.solver.solve(incidence.T @ drops)
        drops /= np.linalg.norm(drops[kept] * reweighted)
    whole, part = graph.degrees(), result.sparsifier.degrees()
    return Estimates(float(drops @ drops), float(np.min(whole[part > 0] / part[part > 0])))


def highest_eigenpairs(graph: Graph, sparsifier: Graph, solver: LaplacianSolver) -> tuple[Floats, Floats]:
    """The highest eigenvalues against a sparsifier whose `solver` is given, falling, and their vectors in columns.

    A large graph gets only the first vector. Both are kept with `sparsifier`, which must belong to this graph alone.
    """

    def find() -> tuple[Floats, Floats]:
        large = graph.n_edges > COUNTED_EDGES
        found = _by_voltages(graph, sparsifier, solver) if large else None
        return found or _by_currents(graph, sparsifier, solver, WIDTH if large else 16)

    return remembered(sparsifier, "highest", find)


def _by_voltages(graph: Graph, sparsifier: Graph, solver: LaplacianSolver) -> tuple[Floats, Floats] | None:
    """The lowest of L_P u = (1 / λ) L_G u. Voltages lose the drops along heavy edges if the weights differ widely."""
    if graph.weights.max() / NARROW_WEIGHTS > graph.weights.min():
        return None
    start = np.random.default_rng(0).standard_normal(out=aligned_zeros((graph.n_nodes, WIDTH)))
    found = lobpcg(
        SymmetricMatrix.laplacian(sparsifier),
        np.ones(graph.n_nodes),
        graph.components,
        partial(solver.apply, scratch=aligned_zeros(start.shape), rtol=1.0),
        start,
        allowed=lambda values: np.full(WIDTH, ROUGH_RESIDUAL),
        max_steps=80,
        other=SymmetricMatrix.laplacian(graph),
    )
    return found and (1 / found[0], found[1][:, :1].copy())


def _by_currents(graph: Graph, sparsifier: Graph, solver: LaplacianSolver, count: int) -> tuple[Floats, Floats]:
    """With B the weighted incidence matrix of what P lacks, they are those of I + B L_P⁺ B', which is symmetric.

    If P outweighs G anywhere, there is no such B. They are then those of B L_P⁺ B' for the whole of G.
    """
    lacking = sp.triu(graph.adjacency() - sparsifier.adjacency(), format="coo")
    if not lacking.nnz:
        return np.ones(1), np.zeros((graph.n_nodes, 1))
    shift = float(lacking.data.min() > 0)
    ends, weights = (np.column_stack(lacking.coords), lacking.data) if shift else (graph.edges, graph.weights)
    incidence = _incidence(ends, np.sqrt(weights), graph.n_nodes)
    count = min(count, incidence.shape[0], graph.n_nodes - graph.n_components)
    values, currents, _ = davidson(
        lambda rows: -shift * rows - (incidence @ solver.solve(incidence.T @ rows.T)).T,
        np.random.default_rng(0).standard_normal((count, incidence.shape[0])),
        lambda rows: rows,
        tolerance=TOLERANCE,
        max_steps=80,
    )
    return -values, solver.solve(incidence.T @ currents[: 1 if graph.n_edges > COUNTED_EDGES else None].T)


def _curve(graph: Graph, sparsifier: Graph, solver: LaplacianSolver) -> Curve:
    values, counts, levels = highest_eigenpairs(graph, sparsifier, solver)[0], [], []
    if graph.n_edges <= COUNTED_EDGES and values[-1] > 1.05:
        for level in np.geomspace(values[-1], 1.02, COUNTS + 1)[1:]:
            above = count_above(graph, sparsifier, float(level))
            if above is None:
                break
            counts.append(above)
            levels.append(level)
    return Curve(values, np.array(counts, int), np.array(levels))


def _all_eigenvalues(result: Sparsification) -> tuple[Floats, Floats]:
    """Dense, in the basis of the tree's edges, where L_tree is the identity whatever the weights."""
    graph, tree = result.graph, result.tree
    scaled = _root_paths(graph, tree) @ sp.diags_array(1 / np.sqrt(graph.weights[tree]))

    def energy(each: Graph) -> Floats:
        paths = _incidence(each.edges, np.ones(each.n_edges), graph.n_nodes) @ scaled
        drops = sp.diags_array(np.sqrt(each.weights)) @ paths
        return (drops.T @ drops).toarray()

    whole = energy(graph)
    tree_values, values = (eigh(whole, other, eigvals_only=True)[::-1] for other in (None, energy(result.sparsifier)))
    return np.maximum(tree_values, 1), np.maximum(values, 1)


def _root_paths(graph: Graph, tree: Mask) -> sp.csr_array:
    """For each node, the tree edges between it and its component's first node."""
    n_nodes, ends = graph.n_nodes, graph.edges[tree]
    roots = np.unique(graph.components, return_index=True)[1]
    joined = np.vstack([ends, np.column_stack([roots, np.full(len(roots), n_nodes)])])
    order, parent = breadth_first_order(Graph(n_nodes + 1, joined).adjacency(), n_nodes)
    paths = np.zeros((n_nodes + 1, len(ends)))
    paths[np.where(parent[ends[:, 0]] == ends[:, 1], ends[:, 0], ends[:, 1]), np.arange(len(ends))] = 1
    for node in order[1:]:
        paths[node] += paths[parent[node]]
    return sp.csr_array(paths[:-1])


def _incidence(ends: Indices, values: Floats, n_nodes: int) -> sp.csr_array:
    entries = np.column_stack([values, -values]).ravel()
    return sp.csr_array((entries, ends.ravel(), 2 * np.arange(len(ends) + 1)), shape=(len(ends), n_nodes))
