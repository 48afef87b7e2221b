"""Solve A x = b by conjugate gradients, preconditioned with a sparsifier between two sweeps."""

import math
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..densify.arguments import graph_and_result
from ..densify.result import Sparsification
from ..densify.sparsify import sparsify
from ..errors import GraphError, require_integer, require_number
from ..graph import Graph
from ..hooks import HOOKS
from ..linalg.clustered import clustered_solver, is_nearly_a_tree
from ..linalg.pcg import pcg
from ..linalg.simd import WIDTH
from ..linalg.smoothing import Smoothed, gain_for
from ..linalg.solver import LaplacianSolver
from ..threads import default_threads, run_all
from .sdd import NetworkStep, laplacian_system, sdd_system

# From so many edges, threads pay, and so does finding out first whether the sweeps need a sparsifier at all.
LARGE_EDGES = 50_000
# Sweeps alone go on while the residual after k steps stays below FIRST_GAIN × PACE^k.
FIRST_GAIN, PACE = 0.15, 0.75


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """What `solve` found.

    Attributes
    ----------
    x
        Shaped like b. Where the matrix is singular, the solution of least length.
    residuals
        |b - A x| / |b| before the first step and after each, for the worst right-hand side.
        The last is recomputed from `x` and the matrix as given.
    converged
        Whether that last residual is at most `rtol`.
    sigma
        The similarity asked of the sparsifier. If none was, the σ whose bound on the steps this run just met.
    factor_nnz
        The number of entries in the sparsifier's factor: 0 if the sweeps finished without one.
    setup_seconds, solve_seconds
        The time taken to check the matrix and build the preconditioner, and to iterate.
    notes
        Sentences on anything to bear in mind.
    """

    x: Floats
    residuals: Floats
    converged: bool
    sigma: float
    factor_nnz: int
    setup_seconds: float
    solve_seconds: float
    notes: tuple[str, ...]

    @property
    def iterations(self) -> int:
        """The number of steps, for the slowest right-hand side."""
        return len(self.residuals) - 1

    @property
    def residual(self) -> float:
        """The last of `residuals`."""
        return float(self.residuals[-1])

    def __repr__(self) -> str:
        outcome = "converged" if self.converged else "not converged"
        return f"Solution({outcome}, residual {self.residual:.2g} after {self.iterations} iterations)"


class Solver:
    """One set-up, for right-hand sides that arrive one after another.

    Parameters
    ----------
    matrix, rtol, sigma, seed, threads
        As for `solve`.
    expected_solves
        Without `sigma`, the sparsifier is sized for the least total time over so many solves to `rtol`.

    Examples
    --------
    >>> Solver([[2, -1], [-1, 2]]).solve([1, 1]).x.round(6).tolist()
    [1.0, 1.0]
    """

    _copies_matrix = True  # The caller may change it between two solves.

    def __init__(
        self,
        matrix: Any,
        *,
        rtol: float = 1e-3,
        sigma: float | None = None,
        expected_solves: int = 10,
        seed: int = 0,
        threads: int | None = None,
    ) -> None:
        started = time.perf_counter()
        self._rtol, self._setup_seconds = require_rtol(rtol), 0.0
        solves, seed = require_integer("expected_solves", expected_solves, 1), require_integer("seed", seed, 0)
        self._work = solves * math.log(2 / self._rtol) / math.log(2 / 1e-3)
        graph, result = graph_and_result(matrix) if _is_graph(matrix) else (None, None)
        self._system = system = sdd_system(matrix, self._copies_matrix) if graph is None else laplacian_system(graph)
        self._labels = graph.labels if graph else matrix.index.tolist() if hasattr(matrix, "iloc") else None
        # The caller never sees a graph that was made here.
        self._warnings = graph.warnings if graph and not isinstance(matrix, Graph | Sparsification) else ()
        n_edges = len(system.network.weights)
        self._threads = solving_threads(n_edges, threads)
        if sigma is not None and (result is None or sigma != result.settings.sigma):
            result = sparsify(graph or system.graph(), sigma, seed=seed, threads=threads)
        # The rest of the result would only hold memory.
        self._factor: LaplacianSolver | None = None if result is None else result.solver
        self._gain = 1.0 if result is None else gain_for(result.lambda_max)
        self._sigma = None if result is None else result.settings.sigma
        self._nearly_a_tree = result is None and is_nearly_a_tree(system.network)
        self._sweeps_first = result is None and solves == 1 and n_edges >= LARGE_EDGES and not self._nearly_a_tree
        if not self._sweeps_first:
            self._factorised()
        self._setup_seconds = time.perf_counter() - started

    def solve(self, b: ArrayLike, *, rtol: float | None = None, max_iterations: int = 10_000) -> Solution:
        """Solve for a vector `b`, or for each column of a matrix. `rtol` replaces the solver's own for this call."""
        started, setup_before, system = time.perf_counter(), self._setup_seconds, self._system
        rtol = self._rtol if rtol is None else require_rtol(rtol)
        limit = require_integer("max_iterations", max_iterations, 0)
        notes, n_rows = [*self._warnings, *system.notes], system.matrix.n_rows
        given = _checked_b(HOOKS.right_hand_sides(b, n_rows, self._labels, notes), n_rows)
        columns = given.reshape(len(given), -1)
        system.require_solvable(columns)
        x = np.zeros(columns.shape, order="F")

        def solve_group(group: slice) -> Floats:
            width = group.stop - group.start
            if width in (1, WIDTH):
                return self._iterate(columns[:, group], x[:, group], rtol, limit, columns.shape[1] == 1)
            padded = np.zeros((len(x), WIDTH), order="F")
            history = self._iterate(np.pad(columns[:, group], ((0, 0), (0, WIDTH - width))), padded, rtol, limit)
            x[:, group] = padded[:, :width]
            return history

        if columns.shape[1] > 1:
            self._factorised()  # Once, before the threads ask for it.
        # A whole factor takes one step, so blocks would save little time for their memory.
        singly = self._nearly_a_tree and self._factorised().n_edges >= len(system.network.weights)
        histories = run_all(solve_group, _column_groups(columns.shape[1], singly), self._threads)
        steps = max(map(len, histories))
        residuals = np.max([np.pad(history, (0, steps - len(history)), mode="edge") for history in histories], axis=0)
        converged = bool(residuals[-1] <= rtol)
        if not converged:
            cause = "max_iterations is spent" if steps > limit else "rounding in A or b allows no less"
            notes.append(f"The residual is {residuals[-1]:.2g}, above rtol = {rtol:g}: {cause}.")
        nnz = self._factor.nnz if self._factor else 0
        seconds = time.perf_counter() - started - (self._setup_seconds - setup_before)
        sigma = float(self._sigma or _sigma_met(residuals))
        return Solution(
            x.reshape(given.shape), residuals, converged, sigma, nnz, self._setup_seconds, seconds, (*notes,)
        )

    def _factorised(self) -> LaplacianSolver:
        """The sparsifier's solver, which is built when it is first needed."""
        if self._factor is None:
            started = time.perf_counter()
            self._factor = clustered_solver(self._system.network, self._work)
            self._setup_seconds += time.perf_counter() - started
        return self._factor

    def _smoothed(self) -> Smoothed:
        return Smoothed(self._system.matrix, NetworkStep(self._system, self._factorised()), self._gain)

    def _iterate(self, b: Floats, x: Floats, rtol: float, limit: int, alone: bool = False) -> Floats:
        """Solve into `x`, for one column or for WIDTH, and return the residuals."""
        system = self._system
        # Ample for every digit, since κ is at most σ².
        restart = 100 + int(40 * (self._sigma or 10))

        def run(smoothed: Smoothed, limit: int, too_slow: Callable[[list[float]], bool] | None = None) -> Floats:
            multiply, precondition, spare = smoothed.operators(b.shape[1])

            def exact(x: Floats) -> Floats:
                system.without_null(x)
                if system.given is None:
                    return multiply(np.ascontiguousarray(x))
                spare[:] = x
                return system.given @ spare

            stops: dict[str, Any] = {"rtol": rtol, "max_iterations": limit, "restart": restart, "too_slow": too_slow}
            return pcg(multiply, b, precondition, x=x, exact=exact, solvable=system.without_null, **stops)[1]

        if not (alone and self._sweeps_first):
            return run(self._smoothed(), limit)
        early = run(Smoothed(system.matrix), limit, _behind_pace)
        if early[-1] <= rtol or len(early) > limit:
            return early
        return np.append(early, run(self._smoothed(), limit + 1 - len(early))[1:])


class _OneShotSolver(Solver):
    _copies_matrix = False


def solve(
    matrix: Any,
    b: ArrayLike,
    rtol: float = 1e-3,
    *,
    sigma: float | None = None,
    max_iterations: int = 10_000,
    seed: int = 0,
    threads: int | None = None,
) -> Solution:
    """Solve A x = b until |b - A x| <= rtol |b|.

    Each step of conjugate gradients makes a Gauss-Seidel sweep, solves with a sparsifier, and sweeps back.

    Parameters
    ----------
    matrix
        A symmetric, diagonally dominant matrix, sparse or dense, singular or not. A graph stands for its
        Laplacian, and so does the result of `sparsify`, whose sparsifier is then reused.
    b
        A vector, or one column for each right-hand side. It must sum to zero on each singular component.
        A dict, Series or table is matched to the nodes by its index or its column of nodes, with zero for those
        that it leaves out.
    rtol
        The relative residual to reach, in every column.
    sigma
        Build the sparsifier with `sparsify`, proved to this similarity. Smoothing cannot raise κ, so the error's
        energy norm then falls by `rtol` within σ ln(2 / rtol) / 2 steps. Without it the sparsifier is a much
        cheaper one that comes with no bound, and the total time is usually several times less.
    max_iterations
        The most steps to take.
    seed
        For `sparsify`. Without `sigma`, nothing is random.
    threads
        At most this many share the right-hand sides; by default one a core, up to eight. The result does not
        depend on it.

    Returns
    -------
    Solution
        With `x`, `converged` and the residual after each step.

    Examples
    --------
    >>> solve([[1, -1], [-1, 1]], [1, -1]).x.round(6).tolist()
    [0.5, -0.5]
    """
    names_its_nodes = hasattr(b, "iloc") or hasattr(b, "columns") or (isinstance(b, Mapping) and not sp.issparse(b))
    if not names_its_nodes:
        rows = getattr(matrix, "shape", None) if not _is_graph(matrix) else None
        b = _checked_b(b, rows[0] if rows and rows == (rows[0], rows[0]) else None)  # Before the long set-up.
    solves = max(math.prod(getattr(b, "shape", ())[1:]), 1)
    solver = _OneShotSolver(matrix, rtol=rtol, sigma=sigma, expected_solves=solves, seed=seed, threads=threads)
    return solver.solve(b, max_iterations=max_iterations)


def _column_groups(count: int, singly: bool) -> list[slice]:
    """Blocks of up to WIDTH columns. A block costs as much as about four single columns, so that few go alone."""
    first = count if singly else count % WIDTH
    short = [slice(0, first)] if first > 4 and not singly else [slice(column, column + 1) for column in range(first)]
    return short + [slice(low, low + WIDTH) for low in range(first, count, WIDTH)]


def solving_threads(n_edges: int, threads: int | None) -> int:
    most = default_threads() if threads is None else require_integer("threads", threads, 1)
    return most if n_edges >= LARGE_EDGES else 1


def _behind_pace(residuals: list[float]) -> bool:
    return len(residuals) > 1 and residuals[-1] > FIRST_GAIN * PACE ** len(residuals)


def _sigma_met(residuals: Floats) -> float:
    """The bound of conjugate gradients, 2 ((σ - 1) / (σ + 1))^steps, solved for σ."""
    rate = (min(residuals[-1], 1) / 2) ** (1 / (len(residuals) - 1)) if len(residuals) > 1 else 0
    return (1 + rate) / (1 - rate)


def _is_graph(source: object) -> bool:
    """Ours, networkx's, igraph's or NetworKit's; or a table that cannot be a matrix, and so lists edges."""
    if hasattr(source, "columns"):
        return len(set(getattr(source, "shape", ()))) > 1
    marks = ("is_multigraph", "get_edgelist", "iterEdgesWeights")
    return isinstance(source, Graph | Sparsification) or any(hasattr(source, mark) for mark in marks)


def require_rtol(rtol: float) -> float:
    if not 0 < require_number("rtol", rtol, 0) < 1:
        raise GraphError(f"rtol must be above 0 and below 1, not {rtol!r}.")
    return float(rtol)


def _checked_b(b: Any, n_rows: int | None) -> Floats:
    try:
        given = np.asarray(b.toarray() if sp.issparse(b) else b)
    except ValueError as error:
        raise GraphError("The rows of b differ in length.") from error
    if given.dtype.kind not in "biuf":
        raise GraphError(f"b must hold real numbers, not {given.dtype}.")
    if given.ndim not in (1, 2) or given.size == 0 or n_rows not in (None, len(given)):
        rows = "one row for each of the matrix's" if n_rows is None else f"{n_rows:,} rows like the matrix"
        raise GraphError(f"b must be a vector or a matrix with {rows}, but its shape is {given.shape}.")
    if not np.isfinite(given).all():
        where = tuple(np.argwhere(~np.isfinite(given))[0])
        raise GraphError(f"Row {where[0]} of b (counting from 0) holds {given[where]}: b must be finite.")
    return np.ascontiguousarray(given, dtype=np.float64)
