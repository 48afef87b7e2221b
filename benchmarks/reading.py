"""Reading a large file into a Graph, beside SciPy's and pandas' parsers: python -m benchmarks.reading"""

import argparse
import math
import os
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np
import pandas
import scipy.io
import scipy.sparse as sp

import grass_core as gc

from .harness import isolated, machine, measure, publish, table

ROUNDS = 5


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


if __name__ == "__main__":
    main()
