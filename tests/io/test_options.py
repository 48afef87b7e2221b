"""The reading options: one graph from every source, and a refusal where they cannot apply."""

import io
import pickle

import networkx as nx
import numpy as np
import pyarrow as pa
import pytest
import scipy.sparse as sp

import grass_core as gc
from tests.io.helpers import CASES, edges, noted, read, remedies, size


def roads():
    graph = nx.Graph()
    graph.add_edges_from([("a", "b", {"length": 10.0, "lanes": 2}), ("b", "c", {"length": 500.0, "lanes": 3})])
    return graph


def saved(write, graph):
    stream = io.BytesIO()
    write(graph, stream)
    return stream.getvalue()


@pytest.mark.parametrize(
    "load",
    [
        lambda **options: gc.as_graph(roads(), **options),
        lambda **options: gc.as_graph(roads().edges(data=True), **options),
        lambda **options: gc.as_graph(nx.to_pandas_edgelist(roads()), **options),
        lambda **options: gc.as_graph(pa.Table.from_pandas(nx.to_pandas_edgelist(roads())), **options),
        lambda **options: read(nx.to_pandas_edgelist(roads()).to_csv(index=False), **options),
        *(
            lambda write=write, **options: read(saved(write, roads()), **options)
            for write in (nx.write_graphml, nx.write_gexf, nx.write_gml, nx.write_edgelist, nx.write_multiline_adjlist)
        ),
    ],
)
def test_a_chosen_weight_gives_one_graph_from_every_source(load):
    assert load().warnings
    assert edges(lanes := load(weight="lanes")) == {"a-b": 2, "b-c": 3} and not lanes.warnings
    assert edges(plain := load(weight="none")) == {"a-b": 1, "b-c": 1} and not plain.warnings
    assert remedies(load(weight="length")) == [{"invert_weights": True}]
    assert edges(load(weight="Length", invert_weights=True)) == {"a-b": 0.1, "b-c": 0.002}
    with pytest.raises(gc.GraphError, match=r"'width'.*'lanes'") as caught:
        load(weight="width")
    assert pickle.loads(pickle.dumps(caught.value)).option == "weight"


def test_attributes():
    assert size(gc.read_graph(CASES / "connectome.graphml", weight="number_of_fibers")) == (3, 2, 902)
    assert {"weight": "number_of_fibers"} in remedies(gc.read_graph(CASES / "connectome.graphml"))
    for unused in (gc.read_graph(CASES / "dict_length.edgelist"), gc.as_graph(roads())):
        assert set(unused.weights) == {1} and remedies(unused) == [{"weight": "length"}]
    assert size(gc.as_graph(nx.Graph([(0, 1, {"Weight": 5}), (1, 2, {"Weight": 50})]))) == (3, 2, 55)
    assert noted(gc.read_graph(CASES / "dynamic.gexf"), "times", "last")
    assert gc.read_graph(CASES / "string_like.tsv").labels == ("GA", "GB", "GC")


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("connectome.graphml", {"columns": ["source", "target", "number_of_fibers"]}),
        ("connectome.graphml", {"header": False}),
        ("connectome.graphml", {"nearest": 3}),
        ("solve_matrix.mtx", {"weight": "value"}),
        ("solve_matrix.mtx", {"negative": "drop"}),
        ("solve_matrix.mtx", {"directions": "sum"}),
        ("solve_matrix.mtx", {"decimal": ","}),
        ("solve_matrix.mtx", {"nearest": 2}),
        ("distances.csv", {"format": "matrix", "columns": ["a", "b"]}),
        ("long_comment.obj", {"negative": "drop"}),
        ("edge_index.npy", {"encoding": "cp1252"}),
        ("title.sp", {"bipartite": True}),
        ("title.sp", {"weight": "ohms"}),
    ],
)
def test_an_option_that_cannot_apply_is_refused(name, options):
    with pytest.raises(gc.GraphError, match=f"option {[*options][-1]} cannot apply"):
        gc.read_graph(CASES / name, **options)


@pytest.mark.parametrize(
    ("data", "options"),
    [
        (roads(), {"directions": "sum"}),
        (roads(), {"columns": [0, 1]}),
        (np.eye(2), {"weight": "weight"}),
        (np.eye(2), {"negative": "keep"}),
        (gc.mesh_2d(2, 2), {"bipartite": True}),
    ],
)
def test_so_is_one_for_an_object(data, options):
    with pytest.raises(gc.GraphError, match=next(iter(options))):
        gc.as_graph(data, **options)


@pytest.mark.parametrize("seed", range(5))
def test_signs_and_directions_agree_with_a_dense_calculation(seed):
    matrix = np.random.default_rng(seed).integers(-3, 4, (7, 7)) * (1 - np.eye(7))
    kept = np.maximum(matrix, 0)
    for data in (matrix, sp.csr_array(matrix), nx.from_numpy_array(matrix, create_using=nx.DiGraph)):
        assert remedies(gc.as_graph(data)) == [{"negative": "drop"}]
        assert not gc.as_graph(data, negative="magnitude").warnings
        summed = gc.as_graph(data, negative="drop", directions="sum")
        np.testing.assert_array_equal(summed.adjacency().toarray(), kept + kept.T)
    assert set(gc.as_graph(matrix, weight="none").weights) == {1}


def test_an_array_of_edges_is_not_passed_over_for_a_square_one():
    def npz(**arrays):
        return saved(lambda _, stream: np.savez(stream, **arrays), None)

    assert size(read(npz(edge_index=[[0, 1, 2], [1, 2, 3]], x=np.eye(4)))) == (4, 3, 3)
    assert remedies(read(npz(edges=[[0, 1], [1, 2], [2, 3]], R=np.eye(4)))) == [{"member": "edges"}]
