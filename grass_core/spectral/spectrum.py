"""The generalised eigenvalues of a graph against its tree and its sparsifier."""

from dataclasses import dataclass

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
from ..linalg.solver import LaplacianSolver

DENSE_NODES = 1200
COUNTED_EDGES, COUNTS = 100_000, 20
TOLERANCE = 0.01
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
    """All the eigenvalues of a small graph. For a large one the highest, and some exact counts."""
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
    count = 16 if graph.n_edges <= COUNTED_EDGES else 8
    solvers = (LaplacianSolver(graph.subgraph(result.tree)), result.solver)
    tree, sparsifier = (
        _with_counts(graph, kept, highest_eigenpairs(graph, kept, solver, count)[0])
        for kept, solver in zip((result.tree, result.kept), solvers, strict=True)
    )
    counted = " Hollow points are exact counts of the eigenvalues above a level." * bool(len(tree.counts))
    note = (
        f"With {graph.n_nodes:,} nodes, only the ends of the spectrum are computed: "
        "the highest eigenvalues by "
        f"block Lanczos, to about {TOLERANCE:.0%}, and the lowest.{counted}"
    )
    return Spectrum(tree, sparsifier, dimension, total, floor, estimates, note)


def paper_estimates(result: Sparsification) -> Estimates:
    graph, kept = result.graph, result.kept
    incidence = _incidence(graph.edges, np.sqrt(graph.weights), graph.n_nodes)
    drops = np.random.default_rng(0).standard_normal(graph.n_edges) * kept
    for _ in range(POWER_STEPS + 1):  # The first solve only makes the random start.
        drops = incidence @ result.solver.solve(incidence.T @ drops)
        drops /= np.linalg.norm(drops[kept])
    whole, part = graph.degrees(), result.sparsifier.degrees()
    return Estimates(float(drops @ drops), float(np.min(whole[part > 0] / part[part > 0])))


def highest_eigenpairs(graph: Graph, kept: Mask, solver: LaplacianSolver, count: int) -> tuple[Floats, Floats]:
    """Up to `count` falling eigenvalues against the subgraph `kept`, and their vectors in columns.

    With B the weighted incidence matrix of the dropped edges, they are those of I + B L_P⁺ B', which is
    symmetric.
    """
    if kept.all():
        return np.ones(1), np.zeros((graph.n_nodes, 1))
    incidence = _incidence(graph.edges[~kept], np.sqrt(graph.weights[~kept]), graph.n_nodes)
    count = min(count, incidence.shape[0], graph.n_nodes - graph.n_components)
    values, currents, _ = davidson(
        lambda rows: -rows - (incidence @ solver.solve(incidence.T @ rows.T)).T,
        np.random.default_rng(0).standard_normal((count, incidence.shape[0])),
        lambda rows: rows,
        tolerance=TOLERANCE,
        max_steps=80,
    )
    return -values, solver.solve(incidence.T @ currents.T)


def _with_counts(graph: Graph, kept: Mask, values: Floats) -> Curve:
    counts, levels = [], []
    if graph.n_edges <= COUNTED_EDGES and values[-1] > 1.05:
        for level in np.geomspace(values[-1], 1.02, COUNTS + 1)[1:]:
            above = count_above(graph, kept, float(level))
            if above is None:
                break
            counts.append(above)
            levels.append(level)
    return Curve(values, np.array(counts, int), np.array(levels))


def _all_eigenvalues(result: Sparsification) -> tuple[Floats, Floats]:
    """Dense, in the basis of the tree's edges, where L_tree is the identity whatever the weights."""
    graph, tree = result.graph, result.tree
    paths = _incidence(graph.edges, np.ones(graph.n_edges), graph.n_nodes) @ _root_paths(graph, tree)
    drops = sp.csr_array(
        sp.diags_array(np.sqrt(graph.weights)) @ paths @ sp.diags_array(1 / np.sqrt(graph.weights[tree]))
    )
    whole, part = ((rows.T @ rows).toarray() for rows in (drops, drops[result.kept]))
    tree_values, values = (eigh(whole, other, eigvals_only=True)[::-1] for other in (None, part))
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
