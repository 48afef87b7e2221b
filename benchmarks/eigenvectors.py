"""Eigenvectors: cuts against ARPACK, SciPy and networkx, G's against P's, and whole pages against release 1.0.0."""

import argparse
import os
import signal
import subprocess
import sys
import tempfile
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse as sp
from scipy.sparse.linalg import LinearOperator, eigsh

import grass_core as gc
from grass_core.linalg.direct import factorize
from grass_core.linalg.eigen import lowest_eigenpairs

from .cases import load
from .harness import ROOT, THREAD_VARIABLES, first_release, isolated, measure, table
from .parts import run_parts, seconds, warm_up

TEN_CASES = ("fe_4elt2", "PGPgiantcompo", "apache1", "fe_tooth")
FIEDLER_CASES = ("airfoil", "PGPgiantcompo", "500² mesh, random weights", "fe_tooth")
PATIENCE = 10
TOLERANCE = 1e-6


def arpack(graph: gc.Graph, count: int, *, cholmod: bool = True) -> np.ndarray:
    """The low eigenvectors after the constant by shift and invert, as MATLAB's `eigs` finds them."""
    laplacian, shift = graph.laplacian(), 1e-9 * graph.degrees().mean()
    inverse = None
    if cholmod:
        factor = factorize(laplacian + shift * sp.eye_array(graph.n_nodes))
        inverse = LinearOperator(laplacian.shape, factor.solve, dtype=np.float64)
    start = np.random.default_rng(0).standard_normal(graph.n_nodes)
    values, vectors = eigsh(laplacian, count + 1, sigma=-shift, OPinv=inverse, v0=start, tol=TOLERANCE)
    return vectors[:, np.argsort(values)[1:]]


def sign_disagreement(vector: np.ndarray, exact: np.ndarray) -> float:
    share = float(np.mean((vector < 0) != (exact < 0)))
    return min(share, 1 - share)


def _million(case: str) -> list[list[str]]:
    gc.partition(gc.mesh_2d(240))
    graph = load(case)
    ways = {
        "ARPACK with CHOLMOD": lambda fresh: arpack(fresh, 1)[:, 0],
        "default": lambda fresh: gc.partition(fresh).fiedler,
        "iterative": lambda fresh: gc.partition(fresh, method="iterative").fiedler,
    }
    # A new graph each time, so that no way finds the components ready.
    turns = [[measure(lambda: way(graph.replace())) for way in ways.values()] for _ in range(3)]  # noqa: B023
    best = [min(runs, key=lambda run: run.seconds) for runs in zip(*turns, strict=True)]
    return [
        [
            name,
            seconds(run.seconds),
            f"{run.seconds / best[0].seconds:.2f}",
            f"{sign_disagreement(run.value, best[0].value):.4%}",
        ]
        for name, run in zip(ways, best, strict=True)
    ]


def million(options: argparse.Namespace) -> str:
    case = "airfoil" if options.quick else "1000² mesh, random weights"
    return table([case, "time", "÷ ARPACK's", "signs that differ"], isolated(_million, case))


def _page_seconds(page: str, side: int, source: dict[str, str]) -> float:
    settings = {**os.environ, **dict.fromkeys(THREAD_VARIABLES, "1"), **source}
    command = [sys.executable, str(Path(__file__).with_name("page_calls.py")), page, str(side)]
    with tempfile.TemporaryDirectory() as folder:
        return float(subprocess.run(command, env=settings, cwd=folder, check=True, stdout=subprocess.PIPE).stdout)


def pages(options: argparse.Namespace) -> str:
    side, rows = 60 if options.quick else 1000, []
    for page in ("spectrum", "solver", "solver?digits=6", "drawing"):
        if "?" not in page:  # The release's /solver opened at six digits, so both rows share its time.
            before = _page_seconds(page, side, first_release())
        now = _page_seconds(page, side, {"PYTHONPATH": str(ROOT)})
        rows.append([f"`/{page}`", seconds(before), seconds(now), f"{now / before:.2f}"])
    return table([f"{side}² mesh", "release 1.0.0", "now", "ratio"], rows)


def _ten(case: str) -> list[str]:
    warm_up()
    graph = load(case)
    made = measure(lambda: gc.sparsify(graph, 10, threads=1))
    cells = [case, seconds(made.seconds)]
    for find in (arpack, lambda each, count: lowest_eigenpairs(each, count).vectors):
        exact, rough = (measure(lambda: find(each, 10)) for each in (graph, made.value.sparsifier))  # noqa: B023
        cells += [seconds(exact.seconds), f"{seconds(rough.seconds)} ({exact.seconds / rough.seconds:.1f}×)"]
    return [*cells, f"{((exact.value.T @ rough.value) ** 2).sum() / 10:.0%}"]


def ten(options: argparse.Namespace) -> str:
    header = ["graph", "sparsifying", "ARPACK, G", "ARPACK, P", "ours, G", "ours, P", "shared span"]
    return table(header, [isolated(_ten, case) for case in (("airfoil",) if options.quick else TEN_CASES)])


def _networkx(network: Any, method: str) -> np.ndarray:
    import networkx

    return networkx.fiedler_vector(network, tol=1e-8, method=method, seed=0)


FIEDLER_WAYS = {
    "default": lambda graph: gc.partition(graph).fiedler,
    "iterative": lambda graph: gc.partition(graph, method="iterative").fiedler,
    "P alone": lambda graph: gc.partition(gc.sparsify(graph, 5, threads=1), method="sparsifier").fiedler,
    "P, 4 sweeps": lambda graph: gc.partition(gc.sparsify(graph, 5, threads=1), method="sparsifier", sweeps=4).fiedler,
    "SciPy": lambda graph: arpack(graph, 1, cholmod=False)[:, 0],
    "networkx, default": lambda network: _networkx(network, "tracemin_pcg"),
    "networkx, LU": lambda network: _networkx(network, "tracemin_lu"),
}


def _fiedler(case: str, way: str) -> tuple[float, np.ndarray]:
    warm_up()
    graph = load(case)
    given = graph.to_networkx() if way.startswith("networkx") else graph
    signal.alarm(PATIENCE)  # This ends the process, even inside a factorisation.
    run = measure(lambda: FIEDLER_WAYS[way](given))
    signal.alarm(0)
    return run.seconds, run.value


def fiedler(options: argparse.Namespace) -> str:
    rows = []
    for case in ("airfoil",) if options.quick else FIEDLER_CASES:
        exact, cells = arpack(load(case), 1)[:, 0], [case]
        for way in FIEDLER_WAYS:
            try:
                took, vector = isolated(_fiedler, case, way)
                cells.append(f"{seconds(took)}, {sign_disagreement(vector, exact):.2%}")
            except BrokenProcessPool:
                cells.append(f"stopped at {PATIENCE} s")
        rows.append(cells)
    return table(["graph", *FIEDLER_WAYS], rows)


if __name__ == "__main__":
    parts = {"partition-million": million, "pages-million": pages, "eigenvectors-ten": ten, "fiedler": fiedler}
    run_parts(argparse.ArgumentParser(description=__doc__), "measurements.md", parts, "networkx")
