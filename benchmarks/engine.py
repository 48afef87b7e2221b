"""The sparsifier beside the paper's method and CHOLMOD: `python -m benchmarks.engine [PART ...] [--quick]`."""

import argparse
import math
import os
import statistics
import subprocess
import sys
import tempfile
from typing import Any

import numpy as np

import grass_core as gc
from grass_core.linalg.direct import factorize

from .cases import PROTOTYPE, checked_lambda_max, grounded, load
from .harness import isolated, measure, table
from .parts import run_parts

SIDE_BY_SIDE = [
    ("1000² mesh", 200),
    ("1000² mesh", 50),
    ("500² mesh, random weights", 50),
    ("50³ mesh", 100),
    ("social, 30,000 nodes", 100),
    ("10 nearest in 4-D", 100),
    ("random, the size of appu", 100),
    ("300² mesh, weak ground", 100),
    ("5,000 small meshes", 10),
    *{name: (name, target) for name, target, _ in reversed(PROTOTYPE) if "mesh" not in name}.values(),
    *[(name, 50) for name in ("power", "cora", "jagmesh7", "1138_bus", "494_bus", "ibmpg1.spice")],
]
QUICK = ("airfoil", "200² mesh")


def _warm_up() -> None:
    for decades in (0, 10, 30):
        mesh = gc.mesh_2d(12)
        gc.sparsify(mesh.replace(weights=10 ** np.linspace(0, decades, mesh.n_edges)), 2)


def _sparsify(name: str, target: float, options: dict[str, Any], repeats: int, check: bool = True) -> dict[str, Any]:
    _warm_up()
    graph = load(name)
    graph = graph.largest_component() if options.pop("largest", False) else graph
    options = {"threads": 1, **options}
    run = measure(lambda: gc.sparsify(graph, math.sqrt(target), **options), repeats)
    result = run.value
    lambda_max = checked_lambda_max(graph, result.sparsifier) if check else None
    if not result.converged or (lambda_max or 0) > target:
        raise AssertionError(f"{name} missed σ² = {target}: λmax = {lambda_max}")
    return {
        "nodes": graph.n_nodes,
        "edges": graph.n_edges,
        "graph bytes": sum(part.nbytes for part in (graph.edges, graph.weights, graph.coordinates) if part is not None),
        "per node": result.sparsifier.n_edges / graph.n_nodes,
        "extra": 100 * result.n_extra_edges / graph.n_nodes,
        "floor": result.floor() if check and options.get("effort") == "thorough" else None,
        "λmax": lambda_max,
        "rounds": len(result.rounds),
        "seconds": run.seconds,
        "bytes": run.peak_bytes,
        "digest": result.sparsifier.fingerprint,
    }


def _in_turns(name: str, target: float) -> tuple[float, float, int]:
    """Our least time, CHOLMOD's, and its memory. Taking turns lets a busy minute of the machine fall on both."""
    _warm_up()
    graph = load(name)
    matrix, ours, theirs = grounded(graph), [], []
    while len(ours) < 5 and sum(ours) + sum(run.seconds for run in theirs) < 30:
        ours.append(measure(lambda: gc.sparsify(graph, math.sqrt(target), threads=1)).seconds)
        theirs.append(measure(lambda: bool(factorize(matrix))))
    return min(ours), min(run.seconds for run in theirs), theirs[0].peak_bytes


def _cost(seconds: float, peak_bytes: int) -> str:
    return f"{seconds:.3g} s, {peak_bytes / 1e6:,.0f} MB"


def side_by_side(quick: bool) -> str:
    rows = []
    for name, target in [(name, 50) for name in QUICK] if quick else SIDE_BY_SIDE:
        tuned = isolated(_sparsify, name, target, {}, 1)
        paper = isolated(_sparsify, name, target, {"method": "paper"}, 1)
        tuned["seconds"], seconds, peak_bytes = isolated(_in_turns, name, target)
        cells = [
            f"{run['per node']:.3f} | {run['λmax']:.1f} | {run['rounds']} | {_cost(run['seconds'], run['bytes'])}"
            for run in (tuned, paper)
        ]
        ratio = f"{tuned['seconds'] / seconds:.2f}"
        rows.append(
            [
                name,
                f"{tuned['nodes']:,} / {tuned['edges']:,}",
                target,
                *cells,
                _cost(seconds, peak_bytes),
                ratio,
            ]
        )
        print(rows[-1], file=sys.stderr, flush=True)
    runs = [
        f"{method} {column}" for method in ("tuned:", "paper:") for column in ("edges a node", "λmax", "rounds", "cost")
    ]
    return table(["graph", "nodes / edges", "σ²", *runs, "CHOLMOD", "tuned time ÷ CHOLMOD's"], rows)


def efforts(quick: bool) -> str:
    rows, ratios = [], []
    for name, target, prototype in [case for case in PROTOTYPE if not quick or case[0] in QUICK]:
        normal, thorough = (
            isolated(_sparsify, name, target, {"effort": effort, "largest": True}, 2)
            for effort in ("normal", "thorough")
        )
        floor = None if thorough["floor"] is None else 100 * thorough["floor"] / thorough["nodes"]
        slower = thorough["seconds"] / normal["seconds"]
        ratios.append((normal["extra"] / prototype, thorough["extra"] / prototype, slower))
        near = "too large" if floor is None else f"{floor:.2f}% ({thorough['extra'] / floor:.1f}×)"
        rows.append(
            [
                name,
                target,
                f"{prototype}%",
                f"{normal['extra']:.2f}%",
                f"{thorough['extra']:.2f}%",
                near,
                f"{slower:.1f}",
            ]
        )
    normal_mean, thorough_mean, slower_mean = map(statistics.geometric_mean, zip(*ratios, strict=True))
    rows.append(
        [
            "**geometric mean**",
            "",
            "1",
            f"**{normal_mean:.2f}**",
            f"**{thorough_mean:.2f}**",
            "",
            f"**{slower_mean:.1f}**",
        ]
    )
    header = [
        "graph",
        "σ²",
        "prototype",
        "normal",
        "thorough",
        "floor (thorough ÷ floor)",
        "time, thorough ÷ normal",
    ]
    return table(header, rows)


def scaling(quick: bool) -> str:
    runs = {
        name: isolated(_sparsify, name, 200, {}, 2, False)
        for name in (QUICK if quick else ("1000² mesh", "3163² mesh"))
    }
    base = next(iter(runs.values()))["seconds"]
    rows = [
        [name, f"{run['nodes']:,}", f"{run['per node']:.3f}", f"{run['seconds']:.3g} s", f"{run['seconds'] / base:.1f}",
         f"{(run['bytes'] + run['graph bytes']) / run['nodes']:.0f}"]
        for name, run in runs.items()
    ]  # fmt: skip
    return table(["graph", "nodes", "edges a node", "time", "growth", "peak bytes a node, with the graph"], rows)


def _without_cholmod(*arguments: Any) -> dict[str, Any]:
    sys.modules["sksparse"] = None  # type: ignore[assignment]
    return _sparsify(*arguments)


def variations(quick: bool) -> str:
    rows = []
    for name, target in [("200² mesh", 50)] if quick else [("1000² mesh", 200), ("fe_rotor", 100)]:
        ways = {
            "one thread": (_sparsify, {}),
            "without scikit-sparse": (_without_cholmod, {}),
            "two threads": (_sparsify, {"threads": 2}),
        }
        # In turns, so that a busy minute of the machine falls on all three.
        turns = [
            {label: isolated(way, name, target, options, 2, False) for label, (way, options) in ways.items()}
            for _ in range(4)
        ]
        runs = {label: min((turn[label] for turn in turns), key=lambda run: run["seconds"]) for label in ways}
        base = runs["one thread"]
        for label, run in runs.items():
            same = "yes" if run["digest"] == base["digest"] else "no"
            rows.append(
                [
                    f"{name}, σ² = {target}",
                    label,
                    f"{run['seconds']:.3g} s",
                    f"{run['seconds'] / base['seconds']:.2f}",
                    same,
                ]
            )
    return table(["graph", "run", "time", "ratio", "same edges"], rows)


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
    for name in QUICK[:1] if quick else ("airfoil", "200² mesh", "bcsstk13", "ca-GrQc", "bcspwr10"):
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
    for part in (side_by_side, efforts, scaling, variations, continuation, reweighting, first_start)
}


def main() -> None:
    parts = {name: lambda options, part=part: part(options.quick) for name, part in PARTS.items()}
    run_parts(argparse.ArgumentParser(description=__doc__), "performance.md", parts)


if __name__ == "__main__":
    main()
