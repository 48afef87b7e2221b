"""Solve A x = b by conjugate gradients, preconditioned with a sparsifier."""

import math
import time
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..densify.arguments import graph_and_result
from ..densify.result import Sparsification
from ..densify.rough import rough_solver
from ..densify.settings import Settings
from ..densify.sparsify import sparsify, useful_threads
from ..errors import GraphError, require_integer, require_number
from ..graph import Graph
from ..linalg.pcg import column_lengths, pcg
from .sdd import laplacian_system, sdd_system

BLOCK = 8  # Right-hand sides solved together.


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
    sigma, factor_nnz
        The similarity asked of the sparsifier, and the number of entries in its factor.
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
        return len(self.residuals) - 1

    @property
    def residual(self) -> float:
        return float(self.residuals[-1])

    def __repr__(self) -> str:
        outcome = "converged" if self.converged else "not converged"
        return f"Solution({outcome}, residual {self.residual:.2g} after {self.iterations} iterations)"


class Solver:
    """One set-up, for right-hand sides that arrive one after another. The arguments are those of `solve`.

    Without `sigma`, it is chosen for `expected_solves` solves to `rtol`.

    >>> Solver([[2, -1], [-1, 2]]).solve([1, 1]).x.round(6).tolist()
    [1.0, 1.0]
    """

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
        self._rtol = require_rtol(rtol)
        solves = require_integer("expected_solves", expected_solves, 1)
        graph, result = graph_and_result(matrix) if _is_graph(matrix) else (None, None)
        self._system = sdd_system(matrix) if graph is None else laplacian_system(graph)
        graph = self._system.graph
        if sigma is not None and (result is None or sigma != result.settings.sigma):
            result = sparsify(graph, sigma, seed=seed, threads=threads)
        if result is None:
            settings = Settings(quickest_sigma(graph, solves, self._rtol), seed=seed)
            self._factor = rough_solver(graph, settings, useful_threads(graph, threads))
        else:  # The rest of the result would only hold memory.
            self._factor, settings = result.solver, result.settings
        self._sigma = float(settings.sigma)
        self._setup_seconds = time.perf_counter() - started

    def solve(self, b: ArrayLike, *, rtol: float | None = None, max_iterations: int = 10_000) -> Solution:
        """Solve for a vector `b`, or for each column of a matrix."""
        started, system = time.perf_counter(), self._system
        rtol = self._rtol if rtol is None else require_rtol(rtol)
        limit = require_integer("max_iterations", max_iterations, 0)
        given = _checked_b(b, system.matrix.shape[0])
        columns = given.reshape(len(given), -1)
        solvable, x, residuals = system.solvable_part(columns), np.empty_like(columns), np.zeros(1)
        restart = 100 + int(40 * self._sigma)  # Ample for every digit, since κ is about σ² at most.
        for first in range(0, columns.shape[1], BLOCK):
            block = np.s_[:, first : first + BLOCK]
            x[block], history = pcg(
                system.matrix.dot,
                solvable[block],
                self._precondition,
                rtol=rtol,
                max_iterations=limit,
                restart=restart,
            )
            shorter, longer = sorted((history, residuals), key=len)
            residuals = np.maximum(longer, np.pad(shorter, (0, len(longer) - len(shorter)), mode="edge"))
        lengths = column_lengths(columns)
        true = column_lengths(columns - system.matrix @ x) / np.where(lengths > 0, lengths, 1)
        residuals[-1] = true.max()
        converged, notes = bool(residuals[-1] <= rtol), system.notes
        if not converged:
            cause = "max_iterations is spent" if len(residuals) > limit else "rounding in A or b allows no less"
            notes = (*notes, f"The residual is {residuals[-1]:.2g}, above rtol = {rtol:g}: {cause}.")
        times = self._setup_seconds, time.perf_counter() - started
        return Solution(x.reshape(given.shape), residuals, converged, self._sigma, self._factor.nnz, *times, notes)

    def _precondition(self, residual: Floats) -> Floats:
        return self._system.from_voltages(self._factor.approximate(self._system.to_currents(residual)))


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

    Parameters
    ----------
    matrix
        A symmetric, diagonally dominant matrix, sparse or dense, singular or not. A graph stands for its
        Laplacian, and so does the result of `sparsify`, whose sparsifier is then reused.
    b
        A vector, or one column for each right-hand side. It must sum to zero on each singular component.
    sigma
        The similarity of the sparsifier: smaller means a longer set-up and fewer steps.
        If absent, it is chosen for the least total time, and is aimed at without being proved.
    seed, threads
        As for `sparsify`.

    Examples
    --------
    >>> solve([[1, -1], [-1, 1]], [1, -1]).x.round(6).tolist()
    [0.5, -0.5]
    """
    rows = getattr(matrix, "shape", None) if not _is_graph(matrix) else None
    given = _checked_b(b, rows[0] if rows and rows == (rows[0], rows[0]) else None)
    solves = given.size // len(given)
    solver = Solver(matrix, rtol=rtol, sigma=sigma, expected_solves=solves, seed=seed, threads=threads)
    return solver.solve(given, max_iterations=max_iterations)


def quickest_sigma(graph: Graph, solves: int, rtol: float) -> float:
    """The sigma of least total time, by a model rather than a clock, so that results repeat.

    A solve takes steps in proportion to sigma and to the digits wanted. The set-up grows as sigma falls:
    slowly at first, sooner on a denser graph, and then steeply as the factor fills in.
    """
    work = solves * math.log(2 / rtol) / math.log(2 / 1e-3)
    for_one_solve = min(max(5.5 * graph.n_edges / graph.n_nodes, 10), 18)
    return round(for_one_solve * max(work ** (-1 / 3), 0.4), 1)


def _is_graph(source: object) -> bool:
    return isinstance(source, Graph | Sparsification) or hasattr(source, "is_multigraph")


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
