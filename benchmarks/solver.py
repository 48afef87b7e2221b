"""`gc.solve` beside CHOLMOD, PyAMG, approx-chol and Jacobi."""

import argparse
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.sparse as sp

import grass_core as gc
from grass_core.io.circuit import CircuitGraph
from grass_core.io.grid_generator import power_grid
from grass_core.io.reading import read_matrix
from grass_core.linalg.direct import factorize
from grass_core.linalg.pcg import pcg
from grass_core.solving.solver import quickest_sigma

from .cases import grounded, load
from .harness import DATA, isolated, measure, table
from .parts import megabytes, run_parts, seconds, warm_up

RTOL = 1e-3
MAX_ITERATIONS = 20_000
PATIENCE = 12  # Seconds, past which a step is timed once instead of three times.
COUNTED_BYTES = 2e9  # Counting CHOLMOD's entries copies its factor.
MATRICES = {
    "1000² mesh": lambda: grounded(gc.mesh_2d(1000)),
    "100³ mesh": lambda: grounded(gc.mesh_3d(100)),
    "20³ mesh": lambda: grounded(gc.mesh_3d(20)),
    "apache1": lambda: read_matrix(DATA / "graphs" / "apache1.mat"),
    "ibmpg1": lambda: without_pads(load("ibmpg1.spice")),
    "generated power grid": lambda: without_pads(power_grid(500, layers=4)),
}
PEER_CASES = (
    "1000² mesh",
    "500² mesh, random weights",
    "apache1",
    "fe_tooth",
    "ibmpg1",
    "generated power grid",
)
SIGMA_CASES = ("500² mesh, random weights", "fe_tooth")

# A set-up returns its solve, which gives (x, iterations, a way to count the factor's entries).
Solve = Callable[[np.ndarray], tuple[np.ndarray, int | None, Callable[[], int | None]]]


@dataclass(frozen=True)
class Timing:
    setup: float
    solve: float
    iterations: int | None
    peak_bytes: int
    entries: int | None

    @property
    def total(self) -> float:
        return self.setup + self.solve


def without_pads(graph: CircuitGraph) -> sp.csr_array:
    """The conductance matrix of the nodes whose voltage no source fixes."""
    ends, free = graph.netlist.sources.ends, np.ones(graph.n_nodes, dtype=bool)
    free[graph.netlist.junctions[ends[ends.min(axis=1) < 0].max(axis=1)]] = False
    return graph.laplacian()[free][:, free]


def _grass(matrix: Any, sigma: float | None = None, solves: int = 1) -> Solve:
    solver = gc.Solver(matrix, rtol=RTOL, sigma=sigma, expected_solves=solves, threads=1)

    def solve(b: np.ndarray) -> Any:
        solution = solver.solve(b)
        return solution.x, solution.iterations, lambda: solution.factor_nnz

    return solve


def _cholmod(matrix: Any) -> Solve:
    factor = factorize(matrix)
    return lambda b: (factor.solve(b), None, lambda: factor.nnz)


def _iterating(matrix: Any, precondition: Callable[[np.ndarray], np.ndarray], entries: int | None) -> Solve:
    def solve(b: np.ndarray) -> Any:
        x, residuals = pcg(
            matrix.dot, b, lambda r: precondition(r[:, 0])[:, None], rtol=RTOL, max_iterations=MAX_ITERATIONS
        )
        return x, len(residuals) - 1, lambda: entries

    return solve


def _pyamg(matrix: Any) -> Solve:
    import pyamg

    hierarchy = pyamg.ruge_stuben_solver(matrix)
    return _iterating(matrix, hierarchy.aspreconditioner().matvec, None)


def _approx_chol(matrix: Any) -> Solve:
    import approx_chol

    return _iterating(matrix, approx_chol.factorize(matrix).solve, None)


def _jacobi(matrix: Any) -> Solve:
    inverse = 1 / matrix.diagonal()
    return _iterating(matrix, lambda residual: residual * inverse, len(inverse))


SOLVERS = {
    "GRASS": _grass,
    "CHOLMOD": _cholmod,
    "PyAMG": _pyamg,
    "approx-chol": _approx_chol,
    "Jacobi": _jacobi,
}


def time_solver(matrix: Any, solver: str, *options: Any) -> Timing:
    """Set up, solve for a random b, and check the residual."""
    warm_up()
    matrix = sp.csr_array(matrix)
    matrix.indices, matrix.indptr = matrix.indices.astype(np.int32), matrix.indptr.astype(np.int32)
    SOLVERS[solver](sp.csr_array(grounded(gc.mesh_2d(20))), *options)(np.ones(399))
    b = np.random.default_rng(0).standard_normal(matrix.shape[0])
    setup = measure(lambda: SOLVERS[solver](matrix, *options), 3, PATIENCE)
    solved = measure(lambda: setup.value(b), 3, PATIENCE)
    x, iterations, count = solved.value
    if np.linalg.norm(b - matrix @ x) > RTOL * np.linalg.norm(b):
        raise AssertionError(f"{solver} missed the tolerance.")
    entries = count() if setup.peak_bytes < COUNTED_BYTES else None
    return Timing(setup.seconds, solved.seconds, iterations, max(setup.peak_bytes, solved.peak_bytes), entries)


def _time_case(case: str, solver: str, *options: Any) -> Timing:
    return time_solver(MATRICES[case]() if case in MATRICES else grounded(load(case)), solver, *options)


def _side_by_side(cases: tuple[str, ...]) -> str:
    rows, verdicts = [], []
    for case in cases:
        runs = {solver: isolated(_time_case, case, solver) for solver in SOLVERS}
        ours, direct = runs["GRASS"], runs["CHOLMOD"]
        for solver, run in runs.items():
            best = "**" * (run.total == min(other.total for other in runs.values()))
            times = seconds(run.setup), seconds(run.solve), f"{best}{seconds(run.total)}{best}"
            counts = ["–" if count is None else f"{count:,}" for count in (run.iterations, run.entries)]
            rows.append([case * (solver == "GRASS"), solver, *times, *counts, megabytes(run.peak_bytes)])
        quicker = [f"{name} ({ours.total / run.total:.1f}×)" for name, run in runs.items() if run.total < ours.total]
        size = f", with a factor 1/{direct.entries / ours.entries:.1f} the size" if direct.entries else ""
        verdicts.append(
            f"- {case}: {ours.total / direct.total:.2g} times CHOLMOD's time{size}. "
            + (f"We lose to {', '.join(quicker)}." if quicker else "No peer is quicker.")
        )
    header = ["matrix", "solver", "set-up", "solve", "total", "iterations", "factor entries", "memory"]
    return table(header, rows) + "\n\n" + "\n".join(verdicts)


def peers(options: argparse.Namespace) -> str:
    return _side_by_side(("200² mesh",) if options.quick else PEER_CASES)


def cube(options: argparse.Namespace) -> str:
    return _side_by_side(("20³ mesh" if options.quick else "100³ mesh",))


def sigma(options: argparse.Namespace) -> str:
    rows, sigmas = [], (5, 10, 20, 40, 80)
    for case in ("200² mesh",) if options.quick else SIGMA_CASES:
        runs, graph = [isolated(_time_case, case, "GRASS", value) for value in sigmas], load(case)
        for solves in (1, 100):
            chosen = quickest_sigma(graph, solves, RTOL)
            default = isolated(_time_case, case, "GRASS", None, solves)
            *fixed, own = (seconds(run.setup + solves * run.solve) for run in (*runs, default))
            rows.append([case, solves, *fixed, f"**{own}** (σ = {chosen:.3g})"])
    return table(["matrix", "solves", *(f"σ = {value}" for value in sigmas), "chosen"], rows)


if __name__ == "__main__":
    parts = {"peers": peers, "cube": cube, "sigma": sigma}
    run_parts(argparse.ArgumentParser(description=__doc__), "solver.md", parts, "pyamg", "approx-chol")
