import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from hypothesis import given
from hypothesis import strategies as st

import grass_core as gc
from tests.io.helpers import assert_same, edges, noted

MESH = gc.mesh_2d(3, 4, weights="random")
ENTRY = st.tuples(st.integers(0, 4), st.integers(0, 4), st.integers(-3, 3))


@given(st.lists(ENTRY, min_size=1, max_size=25))
def test_the_rules_agree_with_a_dense_calculation(listed):
    rows, columns, values = zip(*listed, strict=True)
    matrix = sp.coo_array((values, (rows, columns)), shape=(5, 5))
    summed = abs(matrix.toarray())
    np.fill_diagonal(summed, 0)
    np.testing.assert_array_equal(gc.as_graph(matrix).adjacency().toarray(), np.maximum(summed, summed.T))


@pytest.mark.parametrize(
    "make",
    [
        lambda graph: graph.adjacency(),
        lambda graph: graph.laplacian(),
        lambda graph: sp.lil_matrix(graph.laplacian() + sp.eye_array(12)),
        lambda graph: sp.triu(graph.adjacency()),
        lambda graph: graph.adjacency().toarray(),
        lambda graph: graph.adjacency().toarray().tolist(),
        lambda graph: graph.to_networkx(),
        lambda graph: graph.to_networkx().to_directed(),
        lambda graph: list(graph.to_networkx().edges(data="weight")),
        lambda graph: nx.to_pandas_edgelist(graph.to_networkx()),
        lambda graph: nx.to_pandas_edgelist(graph.to_networkx()).iloc[::-1, ::-1].rename(columns=str.title),
        lambda graph: pd.DataFrame(np.column_stack([graph.edges, graph.weights])),
        lambda graph: nx.to_pandas_adjacency(graph.to_networkx()),
        lambda graph: nx.to_pandas_adjacency(graph.to_networkx()).iloc[:, ::-1],
    ],
)
@pytest.mark.parametrize("scale", [1, 1e-12, 1e12])
def test_every_kind_of_object_at_any_scale(make, scale):
    graph = MESH.replace(weights=scale * MESH.weights)
    assert_same(gc.as_graph(make(graph)), graph)


def test_a_graph_passes_through_and_a_matrix_is_left_alone():
    assert gc.as_graph(MESH) is MESH
    matrix = sp.triu(MESH.laplacian(), 1, format="csr")
    graph = gc.as_graph(matrix)
    assert (matrix.data < 0).all() and not np.shares_memory(matrix.data, graph.weights)


@pytest.mark.parametrize("dtype", [bool, np.int8, np.uint8, np.float32])
def test_small_types_do_not_overflow(dtype):
    matrix = sp.coo_array((np.array([100, 100, 100]).astype(dtype), ([0, 0, 0], [1, 1, 1])), shape=(2, 2))
    assert gc.as_graph(matrix).weights.tolist() == [3 if dtype is bool else 300]


def test_networkx_keeps_nodes_positions_and_parallel_edges():
    source = nx.MultiGraph([("b", (0, 1), {"weight": 2}), ((0, 1), "b"), ("b", "b")])
    source.add_node(7)
    nx.set_node_attributes(source, {"b": (0, 0), (0, 1): (1, 0), 7: (2, 2)}, "pos")
    graph = gc.as_graph(source)
    assert graph.labels == ("b", (0, 1), 7)
    assert graph.weights.tolist() == [3]
    assert graph.coordinates[2].tolist() == [2, 2]
    assert noted(graph, "1 diagonal") and noted(graph, "weight 1 to 2 edges")


def test_frames_keep_their_labels():
    frame = pd.DataFrame({"note": ["x", None], "to": ["NA", "007"], "from": ["7", "NA"]})
    assert edges(gc.as_graph(frame)) == {"7-NA": 1, "007-NA": 1}
    assert edges(gc.as_graph(pd.DataFrame({"a": [1, 2], "b": [2, 3]}))) == {"1-2": 1, "2-3": 1}
    assert edges(gc.as_graph(pd.DataFrame({"p": [1, 0, 3]}, index=list("abc")), bipartite=True)) == {
        "a-p": 1,
        "c-p": 3,
    }


def test_trivial_graphs():
    assert (gc.as_graph([[5]]).n_nodes, gc.as_graph(np.zeros((3, 3))).n_components) == (1, 3)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (np.ones((3, 5)), "3 x 5"),
        (np.ones(4), "two dimensions"),
        (np.zeros((0, 0)), "no nodes"),
        (nx.Graph(), "no nodes"),
        (pd.DataFrame(columns=["source", "target"]), "no nodes"),
        ([[0, np.nan], [1, 0]], "row 0, column 1"),
        ([[0, 1], [1]], "one length"),
        ([["a", "b"], ["c", "d"]], "numbers"),
        (nx.Graph([(1, 2, {"weight": "heavy"})]), "'heavy'"),
        (pd.DataFrame({"source": [1, 2], "target": [2, 3], "weight": [1, np.nan]}), "Row 1"),
        (pd.DataFrame({"source": [1], "target": [2], "weight": [np.nan]}), "Row 0"),
        (pd.DataFrame({"source": ["a", None], "target": ["b", "c"]}), "Row 1"),
        (pd.DataFrame({"name": ["a", "b"], "age": [3, 4], "city": ["x", "y"]}), "Choose the columns"),
        ("graph.mtx", "read_graph"),
        (None, "NoneType"),
    ],
)
def test_refusals(data, cause):
    with pytest.raises(gc.GraphError, match=cause):
        gc.as_graph(data)


@pytest.mark.parametrize("kind", [complex, np.complex64])
def test_a_complex_edge_weight_gives_its_magnitude(kind):
    graph = gc.as_graph([(0, 1, kind(3 + 4j))])
    assert graph.weights.tolist() == [5]
    assert any("magnitude" in note for note in graph.notes)
