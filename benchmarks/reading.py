"""Reading a file into a Graph, beside SciPy, pandas and release 1.0.0: python -m benchmarks.reading"""

import argparse
import math
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path

import networkx
import numpy as np
import pandas
import scipy.io
import scipy.sparse as sp

import grass_core as gc

from .harness import ROOT, first_release, isolated, machine, measure, publish, table

ROUNDS, RELEASE_ROUNDS = 5, 15
READER = """
import sys, time, grass_core
for line in sys.stdin:
    began = time.perf_counter()
    grass_core.read_graph(line.strip())
    print(time.perf_counter() - began, flush=True)
"""


def mesh(entries: int) -> gc.Graph:
    return gc.mesh_2d(math.isqrt(entries // 2), weights="random")


def scattered(entries: int) -> gc.Graph:
    graph = gc.random_graph(entries // 10, entries)
    return graph.replace(weights=np.random.default_rng(0).uniform(0.1, 2, entries))


def write_matrix(path: Path, matrix: sp.sparray, **options: str) -> None:
    scipy.io.mmwrite(path, sp.coo_array(matrix), **options)


def write_edges(path: Path, graph: gc.Graph, *, weighted: bool, prefix: str = "", **options: object) -> None:
    frame = pandas.DataFrame(graph.edges, columns=["source", "target"])
    frame = prefix + frame.astype(str) if prefix else frame
    frame = frame.assign(weight=graph.weights) if weighted else frame
    frame.sample(frac=1, random_state=0).to_csv(path, index=False, **options)


# Each case has its writer, given a path and the number of entries, and the peer's parser.
CASES: dict[str, tuple[Callable[[Path, int], None], Callable[[Path], object]]] = {
    "Matrix Market, symmetric": (
        lambda path, entries: write_matrix(path, mesh(entries).adjacency(), symmetry="symmetric"),
        scipy.io.mmread,
    ),
    "Matrix Market, general Laplacian": (
        lambda path, entries: write_matrix(path, mesh(2 * entries // 5).laplacian(), symmetry="general"),
        scipy.io.mmread,
    ),
    "Matrix Market, random pattern": (
        lambda path, entries: write_matrix(path, scattered(entries).adjacency(), symmetry="symmetric", field="pattern"),
        scipy.io.mmread,
    ),
    "edge list, shuffled": (
        lambda path, entries: write_edges(path, scattered(entries), weighted=False, sep="\t", header=False),
        partial(pandas.read_csv, sep="\t", header=None),
    ),
    "edge list, weighted": (
        lambda path, entries: write_edges(path, scattered(entries), weighted=True, sep=" ", header=False),
        partial(pandas.read_csv, sep=" ", header=None),
    ),
    "CSV with names": (
        lambda path, entries: write_edges(path, scattered(entries), weighted=True, prefix="user"),
        pandas.read_csv,
    ),
}


def run_case(name: str, entries: int) -> list[str]:
    import pyarrow
    from threadpoolctl import threadpool_limits

    write, peer = CASES[name]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graph.mtx" if peer is scipy.io.mmread else "graph.txt")
        write(path, entries)
        row = [name, f"{path.stat().st_size / 1e6:.0f}"]
        cores = sorted(os.sched_getaffinity(0))
        for count in (1, len(cores)):
            pyarrow.set_cpu_count(count)
            # Unlike a setting, this binds pandas too. Threads that already run must each be told.
            for thread in Path("/proc/self/task").iterdir():
                with suppress(ProcessLookupError):
                    os.sched_setaffinity(int(thread.name), cores[:count])
            with threadpool_limits(count):
                # In turns, so that a busy moment of the machine falls on both.
                pairs = [
                    (measure(partial(peer, path)).seconds, measure(partial(gc.read_graph, path)).seconds)
                    for _ in range(ROUNDS)
                ]
            theirs, ours = np.min(pairs, axis=0)
            row += [
                f"{theirs:.2f}",
                f"{ours:.2f}",
                f"{ours / theirs:.1f}",
            ]
    return row


def write_files(folder: Path, shrink: int) -> Iterator[tuple[str, Path]]:
    """The cases above, and smaller files of the kinds that are read row by row."""
    for name, (write, peer) in CASES.items():
        write(path := folder / ("graph.mtx" if peer is scipy.io.mmread else "graph.txt"), 2_000_000 // shrink)
        yield name, path
    network = scattered(50_000 // shrink).to_networkx()
    for name, suffix in (("GraphML", "graphml"), ("GEXF", "gexf"), ("GML", "gml"), ("networkx edge list", "edgelist")):
        getattr(networkx, f"write_{suffix}")(network, path := folder / f"graph.{suffix}")
        yield name, path
    gc.write_graph(scattered(300), path := folder / "graph.csv")
    yield "CSV of 300 rows", path


def against_release(shrink: int) -> str:
    """Each version waits in a process of its own, and the two take turns to go first."""
    rows = []
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "cwd": folder}
        readers = [
            stack.enter_context(subprocess.Popen([sys.executable, "-c", READER], env=os.environ | env, **pipes))
            for env in (first_release(), {"PYTHONPATH": str(ROOT)})
        ]
        for name, path in write_files(Path(folder), shrink):
            seconds = np.empty((RELEASE_ROUNDS, 2))
            for turn in range(RELEASE_ROUNDS):
                for side in (turn % 2, 1 - turn % 2):
                    print(path, file=readers[side].stdin, flush=True)
                    seconds[turn, side] = readers[side].stdout.readline()
            ratio = np.median(seconds[:, 1] / seconds[:, 0])
            rows.append([name, *(f"{time:.3f}" for time in np.median(seconds, axis=0)), f"{ratio:.2f}"])
    return table(["file", "release 1.0.0 (s)", "now (s)", "ratio"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="small files, and leave the docs alone")
    quick = parser.parse_args().quick
    rows = [isolated(run_case, name, 50_000 if quick else 5_000_000) for name in CASES]
    header = [
        "file",
        "MB",
        "peer, one core (s)",
        "ours (s)",
        "ratio",
        "peer, all cores (s)",
        "ours (s)",
        "ratio",
    ]
    publish("measurements.md", "reading", f"{table(header, rows)}\n\n{machine('pandas', 'pyarrow')}", write=not quick)
    publish("measurements.md", "reading-release", against_release(100 if quick else 1), write=not quick)


if __name__ == "__main__":
    main()
