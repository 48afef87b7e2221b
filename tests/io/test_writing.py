import csv
import io
import os
import struct
import tempfile
import zlib

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse as sp
from hypothesis import given
from hypothesis import strategies as st

import grass_core as gc
from grass_core.io.export import csv_bytes
from grass_core.io.writing import WRITERS, graph_bytes
from tests.io.helpers import assert_same, read

NAMES = [
    "Zürich",
    "=SUM(A1)",
    "007",
    "NA",
    'a, "b"\nc',
    "#tag",
    "# x",
    "'=x",
    "-5",
    "%",
    "<&>",
    "source",
    "😀",
]
WEIGHTS = [1 / 3, 5e-324, 1e300, 0.1 + 0.2, 2.5e-17, 7, 1, 1, 1, 1, 1]
RICH = gc.Graph(
    13,
    [(k, k + 1) for k in range(11)],
    WEIGHTS,
    labels=NAMES,
    coordinates=np.random.default_rng(0).random((13, 3)),
)
FAITHFUL = [name for name in WRITERS if name != "metis"]


@pytest.mark.parametrize("format", FAITHFUL)
def test_labels_coordinates_and_every_digit_come_back(format):
    data, losses = graph_bytes(RICH, format, "two\nlines")
    back = read(data)
    assert_same(back, RICH)
    assert back.labels == RICH.labels
    if format == "csv":
        assert len(losses) == 1 and "coordinates" in losses[0]
    else:
        assert ["emoji" in loss for loss in losses] == [True] * (format == "mat")
        assert np.array_equal(back.coordinates, RICH.coordinates)


def test_matlab_text_has_as_many_units_as_its_size_says():
    """Octave reads that many, whatever the encoding."""
    data, losses = graph_bytes(gc.Graph(2, [(0, 1)], labels=["Zürich", "東京"]), "mat", "σ = 2")
    at, variables = 128, b""
    while at < len(data):
        size = struct.unpack_from("=I", data, at + 4)[0]
        variables += zlib.decompress(data[at + 8 : at + 8 + size])
        at += 8 + size
    for text in ("Zürich", "東京", "σ = 2"):
        assert struct.pack(f"=II{len(text)}H", 17, 2 * len(text), *map(ord, text)) in variables
    loaded = scipy.io.loadmat(io.BytesIO(data), squeeze_me=True)
    assert not losses and loaded["nodename"].tolist() == ["Zürich", "東京"] and loaded["notes"] == "σ = 2"


@pytest.mark.parametrize("format", WRITERS)
@pytest.mark.parametrize(
    "graph",
    [
        gc.Graph(1, []),
        gc.Graph(3, []),
        gc.Graph(2, [(0, 1)], [3]),
        gc.Graph(3, [(0, 1), (0, 2), (1, 2)]),
        gc.Graph(5, [(1, 3)]),
        gc.Graph(3, [(0, 2)], labels=[30, -1, 10**15]),
        gc.Graph(3600, gc.mesh_2d(60).edges, np.arange(1, 7081)),
    ],
    ids=repr,
)
def test_each_format_reads_back_equal(graph, format):
    back = read(graph_bytes(graph, format).data, f"g{WRITERS[format].suffix}")
    assert_same(back, graph)
    if graph.labels and format != "metis":
        assert back.labels == graph.labels


@pytest.mark.parametrize("format", FAITHFUL)
@given(
    labels=st.lists(st.text(max_size=4) | st.text("#%'=\",; \r\n01.u", max_size=3), min_size=3, max_size=3, unique=True)
)
def test_any_label_comes_back_or_is_warned_of(format, labels):
    graph = gc.Graph(3, [(0, 1), (1, 2)], [2, 3], labels=labels)
    data, losses = graph_bytes(graph, format)
    back = read(data)
    assert_same(back, graph)
    assert losses or list(map(str, back.labels)) == labels


def test_other_programs_read_our_files(tmp_path):
    graph = gc.sample_graph("les-miserables").replace(coordinates=np.ones((77, 2)))
    for name in ("a.mtx", "a.mtx.gz", "a.npz", "a.mat", "a.graphml"):
        gc.write_graph(graph, tmp_path / name)
    gc.write_graph(graph, tmp_path / "l.mtx", format="laplacian")
    with pytest.warns(UserWarning, match="coordinates"):
        gc.write_graph(graph, tmp_path / "a.csv")
    table = nx.from_pandas_edgelist(pd.read_csv(tmp_path / "a.csv"), edge_attr="weight")
    for matrix in (
        scipy.io.mmread(tmp_path / "a.mtx"),
        scipy.io.mmread(tmp_path / "a.mtx.gz"),
        sp.load_npz(tmp_path / "a.npz"),
        scipy.io.loadmat(tmp_path / "a.mat")["A"],
        nx.to_scipy_sparse_array(nx.read_graphml(tmp_path / "a.graphml"), graph.labels),
        nx.to_scipy_sparse_array(table, graph.labels),
    ):
        np.testing.assert_array_equal(matrix.toarray(), graph.adjacency().toarray())
    np.testing.assert_array_equal(scipy.io.mmread(tmp_path / "l.mtx").toarray(), graph.laplacian().toarray())


def test_metis_warns_of_what_it_cannot_hold(tmp_path):
    graph = gc.Graph(3, [(0, 1), (1, 2)], [0.25, 0.5], labels="abc")
    with pytest.warns(UserWarning) as caught:
        gc.write_graph(graph, tmp_path / "a.graph")
    assert ["labels" in str(caught[0].message), "whole weights" in str(caught[1].message)] == [True, True]
    assert gc.read_graph(tmp_path / "a.graph").weights.tolist() == [500_000, 1_000_000]


def test_open_files():
    text, binary = io.StringIO(), io.BytesIO()
    gc.write_graph(RICH, text)
    gc.write_graph(RICH, binary, format="npz")
    assert read(text.getvalue()).labels == read(binary.getvalue()).labels == RICH.labels
    with pytest.raises(gc.GraphError, match="'wb'"):
        gc.write_graph(RICH, text, format="mat")


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    for name in ("a.mtx", "a.docx"):
        (tmp_path / name).write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    for name, cause in (("a.mtx", "No space"), ("a.docx", ".graphml"), ("none/a.mtx", "Cannot write")):
        with pytest.raises(gc.GraphError, match=cause):
            gc.write_graph(RICH, tmp_path / name)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a.mtx": "old", "a.docx": "old"}


def test_no_cell_starts_like_a_formula():
    names = ["=1+1", "+A1", "-A1", "@SUM(1)", "\t=1", " =1", "\r=1"]
    data = csv_bytes(pd.DataFrame({"=name": names, "kind": pd.Categorical(names), "value": -1.5}))
    header, *rows = csv.reader(io.StringIO(data.decode(), newline=""))
    assert header[0] == "'=name"
    assert rows == [[f"'{name}", f"'{name}", "-1.5"] for name in names]


def test_the_edge_table():
    result = gc.sparsify(gc.sample_graph("les-miserables"), sigma=2)
    table = gc.edge_table(result)
    assert_same(gc.as_graph(table), gc.as_graph(nx.to_pandas_edgelist(result.graph.to_networkx())))
    assert ((table.status == "tree") == result.tree).all() and ((table.status == "dropped") == ~result.kept).all()
    assert table["round"].max() == len(result.rounds)
    assert (table.heat_after[result.kept] == 0).all() and table.heat_after.sum() < table.heat_before.sum()
    # Grounding a node removes the null space exactly, where a pseudo-inverse must guess at it.
    tree, whole = (graph.laplacian().toarray()[1:, 1:] for graph in (result.graph.subgraph(result.tree), result.graph))
    assert table.stretch.sum() == pytest.approx(np.trace(np.linalg.solve(tree, whole)))


@pytest.mark.parametrize("make", [tempfile.NamedTemporaryFile, tempfile.SpooledTemporaryFile])
@pytest.mark.parametrize("mode", ["w+", "w+b"])
def test_wrapped_file_objects(make, mode):
    graph = gc.mesh_2d(2, 3)
    with make(mode=mode) as file:
        gc.write_graph(graph, file, format="graphml")
        file.seek(0)
        assert_same(gc.read_graph(file), graph)
    with pytest.raises(gc.GraphError, match="closed"):
        gc.write_graph(graph, file, format="graphml")


@pytest.mark.parametrize("labels", [["1.0", "10.0", "2.0"], [3, 20, 2**70]])
def test_csv_keeps_the_order_of_labels_that_read_back_as_another_type(labels):
    graph = gc.Graph(3, [(0, 1), (1, 2)], [1, 2], labels=labels)
    assert_same(read(graph_bytes(graph, "csv").data), graph)


@pytest.mark.parametrize("format", FAITHFUL)
def test_fitted_weights_reach_the_table_and_the_files(format):
    result = gc.sparsify(nx.complete_graph(30), sigma=2, weights="fitted")
    table = gc.edge_table(result)
    assert (table.weight == 1).all() and ((table.fitted_weight > 0) == (table.status != "dropped")).all()
    written = read(graph_bytes(result.sparsifier, format).data)
    assert_same(
        written, gc.Graph(30, table[["source", "target"]].to_numpy()[result.kept], table.fitted_weight[result.kept])
    )
    assert written.weights.mean() > 1.2
