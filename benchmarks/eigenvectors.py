"""The first ten eigenvectors of G against those of P, and the Fiedler vector against SciPy and networkx."""

import argparse
import signal
from concurrent.futures.process import BrokenProcessPool
from typing import Any

import numpy as np
import scipy.sparse as sp
from scipy.sparse.linalg import LinearOperator, eigsh

import grass_core as gc
from grass_core.linalg.direct import factorize
from grass_core.linalg.eigen import lowest_eigenpairs

from .cases import load
from .harness import isolated, measure, table
from .parts import run_parts, seconds, warm_up

TEN_CASES = ("fe_4elt2", "PGPgiantcompo", "apache1", "fe_tooth")
FIEDLER_CASES = ("airfoil", "PGPgiantcompo", "500² mesh, random weights", "fe_tooth")
PATIENCE = 15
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
    "iterative": lambda graph: gc.partition(gc.sparsify(graph, 200**0.5, threads=1), method="iterative").fiedler,
    "P alone": lambda graph: gc.partition(gc.sparsify(graph, 5, threads=1), method="sparsifier").fiedler,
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
    parts = {"ten": ten, "fiedler": fiedler}
    run_parts(argparse.ArgumentParser(description=__doc__), "partitioning.md", parts, "networkx")
