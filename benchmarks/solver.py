"""`gc.solve` beside CHOLMOD, PyAMG, approx-chol and Jacobi."""

import argparse
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import numpy as np
import scipy.sparse as sp

import grass_core as gc
from grass_core.io.reading import read_matrix
from grass_core.linalg.direct import factorize, is_affordable
from grass_core.linalg.pcg import pcg
from grass_core.solving.grid_generator import power_grid
from grass_core.solving.netlist import CircuitGraph

from .cases import grounded, load
from .harness import DATA, isolated, measure, table
from .parts import megabytes, run_parts, seconds

MAX_ITERATIONS = 20_000
PATIENCE = 2  # Seconds, past which a run is timed once instead of three times.
BRIEF = 0.15  # Seconds, below which it is timed seven times.
HOPELESS = 2  # Jacobi is stopped at so many times approx-chol's time.
CHOLMOD_WORK = 1e11  # Multiply-adds, past which CHOLMOD would take minutes.
LARGE_ROWS = 50_000
MATRICES = {
    "100³ mesh": lambda: grounded(gc.mesh_3d(100)),
    "apache1": lambda: read_matrix(DATA / "graphs" / "apache1.mat"),
    "ibmpg1": lambda: without_pads(load("ibmpg1.spice")),
    "generated power grid": lambda: without_pads(power_grid(500, layers=4)),
}
NETWORKS = ("roads, 200,000 nodes", "social, 100,000 nodes", "10 nearest in 3-D")
PEER_CASES = (
    *("1000² mesh", "500² mesh, random weights", "100³ mesh", "apache1", "fe_tooth"),
    *("ibmpg1", "generated power grid", "G2_circuit", *NETWORKS),
)
MANY_CASES = ("apache1", "fe_tooth", "ibmpg1", "G2_circuit", *NETWORKS[:2])
SIGMA_CASES = ("500² mesh, random weights", "fe_tooth")


@dataclass(frozen=True)
class Timing:
    """With the set-up counted."""

    seconds: float
    iterations: int | None
    peak_bytes: int


class TooSlow(Exception):
    """A peer has lost by so much that the rest of its run is of no interest."""


def without_pads(graph: CircuitGraph) -> sp.csr_array:
    """The conductance matrix of the nodes whose voltage no source fixes."""
    ends, free = graph.netlist.sources.ends, np.ones(graph.n_nodes, dtype=bool)
    free[graph.netlist.junctions[ends[ends.min(axis=1) < 0].max(axis=1)]] = False
    return graph.laplacian()[free][:, free]


def _grass(matrix: Any, b: np.ndarray, rtol: float, sigma: float | None = None) -> Any:
    solution = gc.solve(matrix, b, rtol, sigma=sigma, threads=1)
    return solution.x, solution.iterations


def _cholmod(matrix: Any, b: np.ndarray, rtol: float) -> Any:
    return factorize(matrix).solve(b), None


def _iterate(matrix: Any, b: np.ndarray, rtol: float, precondition: Callable[[np.ndarray], np.ndarray]) -> Any:
    x, most = np.empty_like(b), 0
    for column in range(b.shape[1]):
        x[:, column], residuals = pcg(
            matrix.dot, b[:, column], lambda r: precondition(r[:, 0])[:, None], rtol=rtol, max_iterations=MAX_ITERATIONS
        )
        most = max(most, len(residuals) - 1)
    return x, most


def _pyamg(matrix: Any, b: np.ndarray, rtol: float) -> Any:
    import pyamg

    return _iterate(matrix, b, rtol, pyamg.ruge_stuben_solver(matrix).aspreconditioner().matvec)


def _approx_chol(matrix: Any, b: np.ndarray, rtol: float) -> Any:
    import approx_chol

    return _iterate(matrix, b, rtol, approx_chol.factorize(matrix).solve)


def _jacobi(matrix: Any, b: np.ndarray, rtol: float, allowed: float) -> Any:
    inverse, deadline = 1 / matrix.diagonal(), time.perf_counter() + allowed

    def precondition(residual: np.ndarray) -> np.ndarray:
        if time.perf_counter() > deadline:
            raise TooSlow
        return residual * inverse

    return _iterate(matrix, b, rtol, precondition)


SOLVERS = {"GRASS": _grass, "approx-chol": _approx_chol, "CHOLMOD": _cholmod, "PyAMG": _pyamg, "Jacobi": _jacobi}


def time_solver(path: Path, solver: str, columns: int, rtol: float, *options: Any) -> Timing | None:
    """Set up, solve for random right-hand sides, and check the residuals. None if it would take too long."""
    matrix, solve = sp.csr_array(sp.load_npz(path)), SOLVERS[solver]
    if solver == "CHOLMOD" and not is_affordable(matrix, CHOLMOD_WORK):
        return None
    for small in (gc.mesh_2d(170), gc.mesh_2d(1, 50)) if solver == "GRASS" else (gc.mesh_2d(20),):
        ones = np.ones((small.n_nodes - 1, min(columns, 9)))
        solve(sp.csr_array(grounded(small)), ones, 0.01, *((np.inf,) if solver == "Jacobi" else options))
    b = np.random.default_rng(0).standard_normal((matrix.shape[0], columns))
    try:
        run = measure(lambda: solve(matrix, b, rtol, *options), 3, PATIENCE)
        if run.seconds < BRIEF:
            run = measure(lambda: solve(matrix, b, rtol, *options), 7)
    except TooSlow:
        return None
    x, iterations = run.value
    if (np.linalg.norm(b - matrix @ x, axis=0) > rtol * np.linalg.norm(b, axis=0)).any():
        raise AssertionError(f"{solver} missed the tolerance.")
    return Timing(run.seconds, iterations, run.peak_bytes)


@contextmanager
def _saved(case: str) -> Iterator[tuple[Path, int]]:
    """The matrix in a file, so that it is made once for all the processes, and its number of rows."""
    matrix = sp.csr_array(MATRICES[case]() if case in MATRICES else grounded(load(case)))
    matrix.indices, matrix.indptr = matrix.indices.astype(np.int32), matrix.indptr.astype(np.int32)
    with tempfile.TemporaryDirectory() as folder:
        sp.save_npz(path := Path(folder, "matrix.npz"), matrix, compressed=False)
        yield path, matrix.shape[0]


def _cell(run: Timing | None) -> str:
    return "–" if run is None else seconds(run.seconds) + (f" ({run.iterations})" if run.iterations else "")


def _memory(ours: Timing, theirs: Timing) -> str:
    return f"{ours.peak_bytes / max(theirs.peak_bytes, 1):.2f} ({megabytes(ours.peak_bytes)})"


def peers(options: argparse.Namespace) -> str:
    rows, ratios, worst = [], [], 0.0
    for case in ("200² mesh",) if options.quick else PEER_CASES:
        with _saved(case) as (path, n_rows):
            runs = {solver: isolated(time_solver, path, solver, 1, 1e-3) for solver in SOLVERS if solver != "Jacobi"}
            ours, rival = runs["GRASS"], runs["approx-chol"]
            runs["Jacobi"] = isolated(time_solver, path, "Jacobi", 1, 1e-3, HOPELESS * rival.seconds)
        to_fastest = ours.seconds / min(run.seconds for run in runs.values() if run and run is not ours)
        ratios.append(ours.seconds / rival.seconds)
        worst = max(worst, to_fastest * (n_rows > LARGE_ROWS))
        rows.append([case, *map(_cell, runs.values()), f"{ratios[-1]:.2f}", f"{to_fastest:.2f}", _memory(ours, rival)])
    header = ["matrix", *SOLVERS, "÷ approx-chol", "÷ fastest peer", "memory ÷ approx-chol's"]
    return (
        f"{table(header, rows)}\n\nThe geometric mean is {geometric_mean(ratios):.2f} of approx-chol's time. "
        f"Above {LARGE_ROWS:,} rows, the worst is {worst:.2f} of the fastest peer's."
    )


def many(options: argparse.Namespace) -> str:
    rows, ratios = [], []
    for case in ("airfoil",) if options.quick else MANY_CASES:
        with _saved(case) as (path, _):
            ours, rival = (isolated(time_solver, path, solver, 100, 1e-8) for solver in ("GRASS", "approx-chol"))
        ratios.append(ours.seconds / rival.seconds)
        rows.append([case, _cell(ours), _cell(rival), f"{ratios[-1]:.2f}", _memory(ours, rival)])
    header = ["matrix", "GRASS", "approx-chol", "time ÷ approx-chol's", "memory ÷ approx-chol's"]
    return f"{table(header, rows)}\n\nThe geometric mean is {geometric_mean(ratios):.2f} of approx-chol's time."


def sigma(options: argparse.Namespace) -> str:
    rows, sigmas = [], (5, 10, 20, 40, None)
    for case in ("airfoil",) if options.quick else SIGMA_CASES:
        with _saved(case) as (path, _):
            rows.append([case, *(_cell(isolated(time_solver, path, "GRASS", 1, 1e-3, value)) for value in sigmas)])
    return table(["matrix", *(f"σ = {value}" if value else "no σ" for value in sigmas)], rows)


def _resistances(case: str) -> list[str]:
    gc.effective_resistance(gc.mesh_2d(100), accuracy=0.9)
    graph = load(case)
    run = measure(lambda: gc.effective_resistance(graph, threads=1))
    picks = np.random.default_rng(0).choice(graph.n_edges, 48)
    errors = np.abs(run.value[picks] / gc.effective_resistance(graph, graph.edges[picks], accuracy=0) - 1)
    return [case, seconds(run.seconds), megabytes(run.peak_bytes), f"{np.median(errors):.1%}", f"{errors.max():.1%}"]


def resistances(options: argparse.Namespace) -> str:
    cases = ("airfoil",) if options.quick else ("airfoil", "social, 100,000 nodes", "fe_tooth", "1000² mesh")
    header = ["graph", "every edge", "memory", "median error of 48", "largest"]
    return table(header, [isolated(_resistances, case) for case in cases])


if __name__ == "__main__":
    parts = {"solver-peers": peers, "solver-many": many, "solver-sigma": sigma, "resistances": resistances}
    run_parts(argparse.ArgumentParser(description=__doc__), "measurements.md", parts, "pyamg", "approx-chol")
