"""Fitted weights and `keep=`: python -m benchmarks.dense [PART ...] [--quick]

The tables go into docs/measurements.md. The lines that begin with "check" are only printed.
"""

import argparse
import math
from functools import cache
from statistics import geometric_mean

import numpy as np

import grass_core as gc
from grass_core.comparison.baselines import SAMPLING
from grass_core.densify.fitting.ramanujan import ramanujan_condition_number
from grass_core.solving.grid_generator import power_grid

from . import cases
from .harness import DATA, isolated, measure, table
from .paper_figures import response_errors
from .parts import megabytes, run_parts, seconds

MADE = {
    "clique of 400": lambda: gc.random_graph(400, 400 * 399 // 2),
    "80 nearest in 10-D": lambda: gc.knn_graph(np.random.default_rng(0).normal(size=(2000, 10)), 80),
    "250 clustered points": lambda: gc.cluster_graph(250),
    "60² mesh": lambda: gc.mesh_2d(60),
    "ca-GrQc": lambda: cases.load("ca-GrQc").largest_component(),
}
# The edges with which a first, simple way of fitting reached each κ.
REFERENCE = {
    "clique of 400": (1600, 5.47),
    "80 nearest in 10-D": (8000, 4.77),
    "facebook_combined": (16_156, 3.70),
    "bcsstk13": (6009, 2.12),
    "ca-GrQc": (6652, 4.44),
    "airfoil": (6379, 5.70),
}
VARIED = ("250 clustered points", "bcsstk13", "ca-GrQc", "airfoil", "60² mesh")
QUICK = ("airfoil",)
SIGMAS = (1.2, 3, 10)


@cache
def load(name: str) -> gc.Graph:
    return MADE[name]() if name in MADE else cases.load(name)


def warm_up() -> None:
    """Load the kernels for exact and iterative solves, in both precisions."""
    for graph in (gc.random_graph(1200, 12_000), gc.cluster_graph(60)):
        gc.sparsify(graph, 3, weights="fitted")


def edges(result: gc.Sparsification) -> int:
    return result.sparsifier.n_edges


def sampled(result: gc.Sparsification) -> float:
    """κ of Spielman and Srivastava's sample with as many edges."""
    return gc.similarity(result.graph, gc.baseline(result.graph, SAMPLING, edges(result))).condition_number


def shown(kappa: float) -> str:
    return f"{kappa:,.3g}" if kappa < 1000 else f"{kappa:,.0f}" if math.isfinite(kappa) else "falls apart"


def check(name: str, ratios: list[float], limits: str) -> None:
    listed = ", ".join(f"{ratio:.2f}" for ratio in ratios)
    print(f"check {name}: geometric mean {geometric_mean(ratios):.2f}, most {max(ratios):.2f} ({limits}): {listed}")


def _dense_row(name: str) -> tuple[list[str], list[float]]:
    warm_up()
    graph, (reference, kappa) = load(name), REFERENCE[name]
    sigma = math.sqrt(kappa)
    original = measure(lambda: gc.sparsify(graph, sigma), 3, patience=0.5)
    fitted = measure(lambda: gc.sparsify(graph, sigma, weights="fitted"), 2, patience=1.5)
    thorough = measure(lambda: gc.sparsify(graph, sigma, weights="fitted", effort="thorough"))
    if not (fitted.value.certify() and thorough.value.certify()):
        raise SystemExit(f"The certificate fails on {name}.")
    runs = (original, fitted, thorough)
    row = [name, f"{graph.n_edges:,}", f"{kappa:.2f}", *(f"{edges(run.value):,}" for run in runs)]
    row += [shown(sampled(fitted.value)), *(seconds(run.seconds) for run in runs)]
    return row, [edges(fitted.value) / reference, edges(thorough.value) / reference, fitted.seconds / original.seconds]


def dense(options: argparse.Namespace) -> str:
    rows, ratios = zip(*(isolated(_dense_row, name) for name in (QUICK if options.quick else REFERENCE)), strict=True)
    normal, thorough, times = map(list, zip(*ratios, strict=True))
    check("edges over the reference", normal, "mean at most 1.0, none above 1.15")
    check("the same at thorough effort", thorough, "mean at most 0.9")
    check("time over original weights", times, "mean at most 8")
    header = ["Graph", "Edges", "σ²", "Original weights", "Fitted", "Fitted, thorough", "κ of sampling"]
    return table([*header, "Time, original", "Time, fitted", "Time, thorough"], rows)


def sigmas(options: argparse.Namespace) -> str:
    rows, fewer, lower = [], [], []
    for name in QUICK if options.quick else VARIED:
        for sigma in SIGMAS:
            original, fitted = (gc.sparsify(load(name), sigma, weights=kind) for kind in ("original", "fitted"))
            kappas = (fitted.condition_number, sampled(fitted))
            rows.append([name, sigma, f"{edges(original):,}", f"{edges(fitted):,}", *map(shown, kappas)])
            fewer.append(edges(fitted) / edges(original))
            lower += [kappas[0] / kappas[1]] * math.isfinite(kappas[1])
    check("edges over original weights", fewer, "none above 1")
    check("κ over sampling's, where that holds together", lower or [1], "none above 1")
    return table(["Graph", "σ", "Original weights", "Fitted", "κ, fitted", "κ of sampling"], rows)


def cliques(options: argparse.Namespace) -> str:
    rows, graph = [], gc.random_graph(100, 4950) if options.quick else load("clique of 400")
    for degree in (4, 8, 16):
        fitted = gc.sparsify(graph, keep=degree * graph.n_nodes // 2, weights="fitted")
        kappas = (fitted.condition_number, ramanujan_condition_number(degree), sampled(fitted))
        rows.append([degree, f"{edges(fitted):,}", *map(shown, kappas)])
    return table(["Mean degree", "Edges", "κ, fitted", "Ramanujan bound", "κ of sampling"], rows)


def _large_run(points: int, weights: str) -> tuple[int, int, float, float, int]:
    warm_up()
    graph = gc.knn_graph(np.random.default_rng(0).normal(size=(points, 3)), 30)
    run = measure(lambda: gc.sparsify(graph, 3, weights=weights))
    return graph.n_edges, edges(run.value), run.value.lambda_max, run.seconds, run.peak_bytes


def large(options: argparse.Namespace) -> str:
    points = 2000 if options.quick else 200_000
    runs = {weights: isolated(_large_run, points, weights) for weights in ("original", "fitted")}
    (*_, time, memory), (*_, fitted_time, fitted_memory) = runs.values()
    check("time over original weights", [fitted_time / time], "at most 15")
    check("memory over original weights", [max(fitted_memory, 1) / max(memory, 1)], "at most 3")
    rows = [
        [weights, f"{run[1]:,}", shown(run[2]), seconds(run[3]), megabytes(run[4])] for weights, run in runs.items()
    ]
    what = f"{points:,} Gaussian points in 3-D, each joined to its 30 nearest by {runs['fitted'][0]:,} edges in all"
    return f"{what}, at σ = 3.\n\n" + table(["Weights", "Edges kept", "λmax", "Time", "Memory"], rows)


def keep(options: argparse.Namespace) -> str:
    """A run to σ is what a search over σ would find for that run's own number of edges."""
    rows, ratios = [], []
    for name in QUICK if options.quick else ("250 clustered points", "ca-GrQc", "airfoil", "60² mesh"):
        for weights in ("original", "fitted"):
            searched = gc.sparsify(load(name), 4, weights=weights)
            kept = gc.sparsify(load(name), keep=edges(searched), weights=weights)
            kappas = (searched.condition_number, kept.condition_number)
            rows.append(
                [name, weights, f"{edges(kept):,}", *map(shown, kappas), f"{kept.seconds / searched.seconds:.1f}"]
            )
            ratios.append(kappas[1] / kappas[0])
    check("κ with keep over that of a search", ratios, "none above 1.1")
    return table(["Graph", "Weights", "Edges", "κ at σ = 4", "κ with `keep`", "Times as long"], rows)


def responses(options: argparse.Namespace) -> str:
    rows = []
    for name in ("sample power grid",) if options.quick else ("ibmpg1", "sample power grid"):
        graph = gc.read_graph(DATA / "graphs" / "ibmpg1.spice.bz2") if name == "ibmpg1" else power_grid()
        original = gc.sparsify(graph, math.sqrt(50))
        results = {
            "original, σ² = 50": original,
            "fitted, σ² = 50": gc.sparsify(graph, math.sqrt(50), weights="fitted"),
            "fitted, as many edges": gc.sparsify(graph, keep=edges(original), weights="fitted"),
        }
        for weights, result in results.items():
            errors = (f"{error:.1%}" for error in response_errors(result)[:2])
            rows.append([name, weights, f"{edges(result):,}", shown(result.condition_number), *errors])
    return table(["Graph", "Weights", "Edges", "κ", "Error at the source", "Error far away"], rows)


PARTS = {
    "fitted-dense": dense,
    "fitted-sigmas": sigmas,
    "fitted-cliques": cliques,
    "fitted-large": large,
    "fitted-responses": responses,
    "keep": keep,
}

if __name__ == "__main__":
    run_parts(argparse.ArgumentParser(description=__doc__), "measurements.md", PARTS)
