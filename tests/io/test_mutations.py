"""Whatever is done to a valid file, the outcome is a graph or a GraphError."""

import gzip
import os
import random
import re

import numpy as np
import pytest

import grass_core as gc
from tests.io.examples import mesh_files, tarred, weighted_files, zipped
from tests.io.helpers import read

FILES = {**weighted_files(), **mesh_files()}
FILES |= {"a.zip": zipped({"g.mtx": FILES["g.mtx"]}), "a.tar": tarred({"g.csv": FILES["g.csv"]})}
FILES |= {"g.gz": gzip.compress(FILES["g.mtx"], mtime=0), "points.csv": b"name;x;y\na;0,5;1\nb;2;3\nc;4;1\n"}
TOKENS = [
    b"",
    b"0",
    b"-1",
    b"nan",
    b"1e999",
    b"9" * 30,
    b"2000000000",
    b"1.5",
    b"x",
    b'"',
    b",",
    b"\n",
    b"#",
    b"[",
    b"\xff",
    "²".encode(),
]
OPTIONS = [{}] * 6 + [
    {"bipartite": True},
    {"nearest": 2},
    {"columns": [0, 1]},
    {"header": True},
    {"invert_weights": True},
]
OPTIONS += [{"format": name} for name in ("matrix", "edges", "metis", "mtx", "adjlist", "hb", "ply", "obj", "pajek")]
TRIALS = int(os.environ.get("GRASS_MUTATION_TRIALS", "60"))


def mutated(data, rng):
    at = rng.randrange(len(data) + 1)
    lines = data.split(b"\n")
    line = rng.randrange(len(lines))
    word = rng.choice(list(re.finditer(rb"[\w.]+|$", data)))
    return rng.choice(
        [
            data[:at],
            data[:at] + data[at + rng.randrange(20) :],
            data[:at] + rng.choice(TOKENS) + data[at:],
            data[:at] + rng.randbytes(1) + data[at + 1 :],
            data[:at] + rng.choice([b"\0", b"\1", b"\x7f", b"\xff"]) + data[at + 1 :],
            data[: word.start()] + rng.choice(TOKENS) + data[word.end() :],
            b"\n".join(lines[:line] + lines[line + 1 :]),
            b"\n".join(lines[: line + 1] + lines[line:]),
        ]
    )


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", FILES)
def test_a_mutated_file_is_a_graph_or_a_graph_error(name):
    rng, limits = random.Random(name), gc.Limits(max_nodes=10**5)
    for _ in range(TRIALS):
        data = FILES[name]
        for _ in range(rng.randint(1, 3)):
            data = mutated(data, rng)
        try:
            graph = read(data, rng.choice([name, ""]), limits=limits, **rng.choice(OPTIONS))
        except gc.GraphError as error:
            assert "\n" not in str(error)
        else:
            # The constructor would sort, merge or refuse anything that broke a Graph's promises.
            checked = gc.Graph(graph.n_nodes, graph.edges, graph.weights, labels=graph.labels)
            assert np.array_equal(checked.edges, graph.edges) and not checked.notes
