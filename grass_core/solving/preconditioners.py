"""One Laplacian system, solved with each of the usual preconditioners."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..densify.arguments import require_result
from ..densify.result import Sparsification
from ..graph import Graph
from ..linalg.incomplete import IncompleteCholesky
from ..linalg.pcg import Operator, pcg
from ..linalg.solver import LaplacianSolver
from .solver import require_rtol

DROP_TOLERANCES = (0.01, 0.001)
INCOMPLETE_MAX_EDGES = 1_000_000


@dataclass(frozen=True, eq=False)
class Run:
    """PCG's relative residuals with one preconditioner, whose factor has `nnz` entries."""

    name: str
    nnz: int
    residuals: Floats
    converged: bool

    @property
    def iterations(self) -> int:
        return len(self.residuals) - 1


@dataclass(frozen=True, eq=False)
class Race:
    """The runs, with the sparsifier's last, and sentences on any that are missing."""

    runs: tuple[Run, ...]
    rtol: float
    notes: tuple[str, ...]


def random_currents(graph: Graph, columns: int = 1, seed: int = 0) -> Floats:
    """Right-hand sides of normal entries that sum to zero on each component."""
    b = np.random.default_rng(seed).standard_normal((columns, graph.n_nodes))
    sizes = np.bincount(graph.components)
    return np.column_stack([row - (np.bincount(graph.components, row) / sizes)[graph.components] for row in b])


def compare_preconditioners(
    result: Sparsification, *, rtol: float = 1e-6, progress: Callable[[str], object] | None = None
) -> Race:
    """Solve L x = b for a random b with no preconditioner, Jacobi, incomplete Cholesky, the tree and P."""
    require_result(result)
    graph, rtol, runs, notes = result.graph, require_rtol(rtol), [], list[str]()
    laplacian, b = graph.laplacian(), random_currents(graph)
    limit = int(np.clip(1e9 / laplacian.nnz, 200, 2000))
    for name, nnz, precondition in _preconditioners(result, notes):
        if progress is not None:
            progress(f"preconditioner: {name}")
        residuals = pcg(laplacian.dot, b, precondition, rtol=rtol, max_iterations=limit)[1]
        runs.append(Run(name, nnz, residuals, bool(residuals[-1] <= rtol)))
    return Race(tuple(runs), rtol, tuple(notes))


def _preconditioners(result: Sparsification, notes: list[str]) -> Iterator[tuple[str, int, Operator]]:
    graph = result.graph
    degrees = graph.degrees()
    divisors = np.where(degrees > 0, degrees, 1)[:, None]
    yield "None", 0, np.copy
    yield "Jacobi", graph.n_nodes, lambda residual: residual / divisors
    if graph.n_edges > INCOMPLETE_MAX_EDGES:
        notes.append(f"Incomplete Cholesky is left out above {INCOMPLETE_MAX_EDGES:,} edges.")
    for tolerance in DROP_TOLERANCES if graph.n_edges <= INCOMPLETE_MAX_EDGES else ():
        try:
            factor = IncompleteCholesky(graph, tolerance)
        except np.linalg.LinAlgError:
            notes.append(f"Incomplete Cholesky broke down at the drop tolerance {tolerance:g}.")
        else:
            yield f"Incomplete Cholesky {tolerance:g}", factor.nnz, factor.solve
    tree = LaplacianSolver(graph.subgraph(result.tree))
    yield "Tree", tree.nnz, tree.solve
    yield "Sparsifier", result.solver.nnz, result.solver.solve
