"""The sparsifier beside the paper's method and CHOLMOD: `python -m benchmarks.engine [PART ...] [--quick]`."""

import argparse
import functools
import math
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from typing import Any

import numpy as np

import grass_core as gc
from grass_core.linalg.direct import factorize

from .cases import checked_lambda_max, grounded, load
from .harness import isolated, measure, table
from .parts import run_parts

MILLION = [("1000² mesh", 200), ("1000² mesh", 50)]
LARGE = [
    ("500² mesh, random weights", 50),
    ("50³ mesh", 100),
    ("social, 30,000 nodes", 100),
    ("10 nearest in 4-D", 100),
    ("random, the size of appu", 100),
    ("300² mesh, weak ground", 100),
    ("5,000 small meshes", 10),
]
REAL = [
    ("fe_rotor", 100),
    ("fe_tooth", 100),
    ("fe_ocean", 100),
    ("apache1", 100),
    ("G2_circuit", 50),
    ("facebook_combined", 200),
    *[(name, 50) for name in ("ca-GrQc", "PGPgiantcompo", "bcsstk38", "bcsstk13", "bcspwr10", "fe_sphere", "fe_4elt2")],
    *[(name, 50) for name in ("airfoil", "power", "cora", "jagmesh7", "ibmpg1.spice")],
]
QUICK = [("airfoil", 50), ("200² mesh", 50)]
# Turns go on until there are so many, or until both sides together have taken so many seconds.
TURNS = 5
PATIENCE = 6


@functools.cache
def _warm_up() -> None:
    gc.sparsify(gc.mesh_2d(270), 20)
    for decades in (0, 10, 30):
        mesh = gc.mesh_2d(12)
        gc.sparsify(mesh.replace(weights=10 ** np.linspace(0, decades, mesh.n_edges)), 2)


def _checked(result: gc.Sparsification, target: float) -> float:
    lambda_max = checked_lambda_max(result.graph, result.sparsifier)
    if not result.converged or lambda_max > target:
        raise AssertionError(f"{result.graph} missed σ² = {target}: λmax = {lambda_max}")
    return lambda_max


def _sparsify(name: str, target: float, options: dict[str, Any], repeats: int, check: bool = True) -> dict[str, Any]:
    _warm_up()
    graph = load(name)
    graph = graph.largest_component() if options.pop("largest", False) else graph
    run = measure(lambda: gc.sparsify(graph, math.sqrt(target), threads=1, **options), repeats)
    result = run.value
    if check:
        _checked(result, target)
    return {
        "nodes": graph.n_nodes,
        "graph bytes": sum(part.nbytes for part in (graph.edges, graph.weights, graph.coordinates) if part is not None),
        "per node": result.sparsifier.n_edges / graph.n_nodes,
        "extra": 100 * result.n_extra_edges / graph.n_nodes,
        "floor": result.floor() if check and options.get("effort") == "thorough" else None,
        "rounds": len(result.rounds),
        "seconds": run.seconds,
        "bytes": run.peak_bytes,
    }


def _in_turns(name: str, target: float, patience: float) -> list[object]:
    """Taking turns lets a busy minute of the machine fall on both sides."""
    _warm_up()
    graph = load(name)
    matrix, ours, theirs = grounded(graph), [], []
    while len(ours) < TURNS and sum(run.seconds for run in ours + theirs) < patience:
        ours.append(measure(lambda: gc.sparsify(graph, math.sqrt(target), threads=1)))
        theirs.append(measure(lambda: bool(factorize(matrix))))
    result, costs = ours[0].value, [(min(run.seconds for run in side), side[0].peak_bytes) for side in (ours, theirs)]
    return [
        name,
        f"{graph.n_nodes:,} / {graph.n_edges:,}",
        target,
        f"{result.sparsifier.n_edges / graph.n_nodes:.4f}",
        f"{_checked(result, target):.1f}",
        *(f"{seconds:.3g} s, {peak_bytes / 1e6:,.0f} MB" for seconds, peak_bytes in costs),
        f"{costs[0][0] / costs[1][0]:.2f}",
    ]


def _beside_cholmod(cases: list[tuple[str, int]], patience: float) -> str:
    header = ["graph", "nodes / edges", "σ²", "edges a node", "λmax", "sparsify", "CHOLMOD", "ratio of times"]
    return table(header, [isolated(_in_turns, name, target, patience) for name, target in cases])


def million_nodes(quick: bool) -> str:
    return _beside_cholmod(QUICK[1:] if quick else MILLION, 3 * PATIENCE)


def beside_cholmod(quick: bool) -> str:
    return _beside_cholmod(QUICK if quick else LARGE + REAL, PATIENCE / 2)


def _both_methods(name: str, target: float) -> list[object]:
    tuned, paper = (_sparsify(name, target, {"method": method}, 1) for method in ("tuned", "paper"))
    cells = [
        cell for run in (tuned, paper) for cell in (f"{run['extra']:.2f}%", f"{run['rounds']}, {run['seconds']:.3g} s")
    ]
    return [name, target, *cells]


def methods(quick: bool) -> str:
    header = ["graph", "σ²", "tuned: added", "tuned: rounds, time", "paper: added", "paper: rounds, time"]
    return table(header, isolated(_rows, _both_methods, QUICK if quick else [*LARGE[:3], *REAL[1:]]))


def _both_efforts(name: str, target: float) -> list[object]:
    normal, thorough = (
        _sparsify(name, target, {"effort": effort, "largest": True}, 1) for effort in ("normal", "thorough")
    )
    floor = "too large" if thorough["floor"] is None else f"{100 * thorough['floor'] / thorough['nodes']:.2f}%"
    added = [f"{run['extra']:.2f}%" for run in (normal, thorough)]
    return [name, target, *added, floor, f"{thorough['seconds'] / normal['seconds']:.1f}"]


def efforts(quick: bool) -> str:
    header = ["graph", "σ²", "normal", "thorough", "floor", "time, thorough ÷ normal"]
    return table(header, isolated(_rows, _both_efforts, QUICK if quick else [QUICK[1], *REAL[1:]]))


def _rows(row: Callable[[str, float], list[object]], cases: list[tuple[str, int]]) -> list[list[object]]:
    return [row(name, target) for name, target in cases]


def scaling(quick: bool) -> str:
    runs = {
        name: isolated(_sparsify, name, 200, {}, 1, False)
        for name in (("airfoil", "200² mesh") if quick else ("1000² mesh", "3163² mesh"))
    }
    base = next(iter(runs.values()))["seconds"]
    rows = [
        [name, f"{run['nodes']:,}", f"{run['per node']:.3f}", f"{run['seconds']:.3g} s", f"{run['seconds'] / base:.1f}",
         f"{(run['bytes'] + run['graph bytes']) / run['nodes']:.0f}"]
        for name, run in runs.items()
    ]  # fmt: skip
    return table(["graph", "nodes", "edges a node", "time", "growth", "peak bytes a node, with the graph"], rows)


def _on_threads(name: str, target: float) -> list[object]:
    _warm_up()
    graph, counts = load(name), (1, 2)
    turns = [
        [measure(lambda n=n: gc.sparsify(graph, math.sqrt(target), threads=n)) for n in counts] for _ in range(TURNS)
    ]
    one, two = (min(runs, key=lambda run: run.seconds) for runs in zip(*turns, strict=True))
    same = "yes" if np.array_equal(one.value.kept, two.value.kept) else "no"
    return [name, target, f"{one.seconds:.3g} s", f"{two.seconds:.3g} s", f"{two.seconds / one.seconds:.2f}", same]


def threads(quick: bool) -> str:
    rows = isolated(_rows, _on_threads, QUICK[1:] if quick else [*MILLION, REAL[0]])
    return table(["graph", "σ²", "one thread", "two threads", "ratio of times", "same edges"], rows)


def _continued(name: str) -> list[list[str]]:
    _warm_up()
    graph, rng = load(name), np.random.default_rng(0)
    earlier = gc.sparsify(graph, math.sqrt(200), threads=1)
    shortcuts = rng.integers(graph.n_nodes, size=(graph.n_nodes // 10_000, 2))
    changes = {
        "σ² from 200 to 150": (graph, 150),
        f"{len(shortcuts)} new long edges": (
            gc.Graph(graph.n_nodes, np.vstack([graph.edges, shortcuts])),
            200,
        ),
        "1% of the weights doubled": (graph.replace(weights=1.0 + (rng.random(graph.n_edges) < 0.01)), 200),
    }
    rows = []
    for change, (changed, target) in changes.items():
        fresh, continued = (
            measure(lambda g=changed, c=target, s=start: gc.sparsify(g, math.sqrt(c), threads=1, start=s), 2)
            for start in (None, earlier)
        )
        edges = continued.value.n_extra_edges / fresh.value.n_extra_edges
        rows.append(
            [
                change,
                f"{fresh.seconds:.3g} s",
                f"{continued.seconds:.3g} s",
                f"{continued.seconds / fresh.seconds:.2f}",
                f"{edges:.2f}",
            ]
        )
    return rows


def continuation(quick: bool) -> str:
    rows = isolated(_continued, "200² mesh" if quick else "1000² mesh")
    return table(["change", "afresh", "continued", "ratio of times", "ratio of extra edges"], rows)


def reweighting(quick: bool) -> str:
    rows = []
    for name in ("airfoil",) if quick else ("airfoil", "200² mesh", "bcsstk13", "ca-GrQc", "bcspwr10"):
        result = gc.sparsify(load(name), math.sqrt(50))
        new, before = result.reweighted(), result.condition_number
        ends = f"{new.lambda_min:.3f} to {new.lambda_max:.2f}"
        rows.append(
            [
                name,
                f"{before:.1f}",
                f"{new.condition_number:.1f}",
                ends,
                f"{1 - new.condition_number / before:.0%}",
            ]
        )
    return table(["graph", "κ before", "κ after", "eigenvalues after", "lower by"], rows)


def first_start(_: bool) -> str:
    program = "import time; from grass_core.densify import warm_up as w; t = time.time(); w(); print(time.time() - t)"
    with tempfile.TemporaryDirectory() as cache:
        environment = {**os.environ, "NUMBA_CACHE_DIR": cache}
        first, later = (
            float(subprocess.check_output([sys.executable, "-c", program], env=environment)) for _ in range(2)
        )
    return f"Compiling takes {first:.1f} s at the first start. Later starts load the kernels in {later:.1f} s."


PARTS = {
    part.__name__.replace("_", "-"): part
    for part in (
        million_nodes,
        threads,
        beside_cholmod,
        methods,
        efforts,
        scaling,
        continuation,
        reweighting,
        first_start,
    )
}


def main() -> None:
    parts = {name: lambda options, part=part: part(options.quick) for name, part in PARTS.items()}
    run_parts(argparse.ArgumentParser(description=__doc__), "measurements.md", parts)


if __name__ == "__main__":
    main()
