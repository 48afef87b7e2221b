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
from ..linalg.smoothing import Smoothed, gain_for
from ..linalg.solver import LaplacianSolver
from ..linalg.symmetric import SymmetricMatrix
from .solver import require_rtol

DROP_TOLERANCES = (0.001, 0.01)
INCOMPLETE_MAX_EDGES = 1_000_000
# A run is stopped once its steps times the size of the graph reach WORK, within these limits.
WORK, FAIR_STEPS, MOST_STEPS = 1e8, 400, 2000
WEAK = ("None", "Jacobi", "Tree")


@dataclass(frozen=True, eq=False)
class Run:
    """PCG's relative residuals with one preconditioner, whose factor has `nnz` entries if it tells."""

    name: str
    nnz: int | None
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
    result: Sparsification,
    *,
    rtol: float = 1e-6,
    smoothed: bool = False,
    progress: Callable[[str], object] | None = None,
) -> Race:
    """Solve L x = b for a random b with no preconditioner, Jacobi, incomplete Cholesky, the tree and P.

    Parameters
    ----------
    result
        From `sparsify`.
    rtol
        The relative residual to reach. A run that is far from it after many steps is stopped.
    smoothed
        Add P between two Gauss-Seidel sweeps, and its rival, approximate Cholesky by the package approx-chol.
    progress
        Told which preconditioner comes next.

    Returns
    -------
    Race
        Its `runs` each have a `name`, `residuals`, `iterations`, and the size `nnz` of their factor.
    """
    require_result(result)
    graph, rtol, runs, notes = result.graph, require_rtol(rtol), list[Run](), list[str]()
    laplacian, b = SymmetricMatrix.laplacian(graph), random_currents(graph)
    multiply = Smoothed(laplacian).operators(1)[0]
    affordable = min(int(WORK / (graph.n_nodes + graph.n_edges)), MOST_STEPS)
    for name, nnz, precondition in _preconditioners(result, laplacian, smoothed, notes):
        if progress is not None:
            progress(f"preconditioner: {name}")
        # The weak ones would take thousands of steps on a large graph, so they only have to be seen to lose.
        limit = max(affordable, runs[0].iterations * 5 // 4 + 1 if name in WEAK else FAIR_STEPS)
        residuals = pcg(multiply, b, precondition, rtol=rtol, max_iterations=limit)[1]
        runs.append(Run(name, nnz, residuals, bool(residuals[-1] <= rtol)))
    return Race(tuple(reversed(runs)), rtol, tuple(notes))


def _preconditioners(
    result: Sparsification, laplacian: SymmetricMatrix, smoothed: bool, notes: list[str]
) -> Iterator[tuple[str, int | None, Operator]]:
    graph = result.graph
    yield "Sparsifier", result.solver.nnz, result.solver.solve
    if smoothed:
        both = Smoothed(laplacian, result.solver, gain_for(result.lambda_max))
        yield "Smoothed sparsifier", result.solver.nnz, both.operators(1)[1]
    tree = LaplacianSolver(graph.subgraph(result.tree), np.ones(np.count_nonzero(result.tree), np.bool_))
    yield "Tree", tree.nnz, tree.solve
    if smoothed:
        try:
            rival = _approximate_cholesky(graph)
        except ValueError:
            notes.append("approx-chol refuses this Laplacian.")
        else:
            yield "approx-chol", None, rival
    if graph.n_edges > INCOMPLETE_MAX_EDGES:
        notes.append(f"Incomplete Cholesky is left out above {INCOMPLETE_MAX_EDGES:,} edges.")
    for tolerance in DROP_TOLERANCES if graph.n_edges <= INCOMPLETE_MAX_EDGES else ():
        try:
            factor = IncompleteCholesky(graph, tolerance)
        except np.linalg.LinAlgError:
            notes.append(f"Incomplete Cholesky broke down at the drop tolerance {tolerance:g}.")
        else:
            yield f"Incomplete Cholesky {tolerance:g}", factor.nnz, factor.solve
    yield "Jacobi", graph.n_nodes, lambda residual: residual * laplacian.inverse_diagonal[:, None]
    yield "None", 0, lambda residual: residual


def _approximate_cholesky(graph: Graph) -> Operator:
    import approx_chol

    factor = approx_chol.factorize(graph.laplacian())
    return lambda residual: factor.solve(residual[:, 0])[:, None]
