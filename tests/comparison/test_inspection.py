import io
import math

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import eigh

import grass_core as gc
from grass_core import plots
from grass_core.io.writing import WRITERS, graph_bytes

MESH = gc.mesh_2d(5, 6, weights="random")
SQUARE = gc.Graph(4, [(0, 1), (1, 2), (2, 3), (0, 3)], labels="abcd")


def edge_list(rows):
    return gc.read_graph(io.StringIO("\n".join(" ".join(map(str, row)) for row in rows)), format="edges")


def rows_of(graph, name=lambda node: node):
    rows = zip(graph.edges.tolist(), graph.weights.tolist(), strict=True)
    return [(name(q), name(p), weight) for (p, q), weight in rows][::-1]


@pytest.mark.parametrize("name", ["les-miserables", "karate", "mesh"])
@pytest.mark.parametrize("format", [name for name in WRITERS if name != "metis"])
def test_our_own_sparsifier_comes_back_from_a_file_unchanged(name, format):
    result = gc.sparsify(MESH if name == "mesh" else gc.sample_graph(name), 3)
    other = gc.read_graph(io.BytesIO(graph_bytes(result.sparsifier, format).data))
    found = gc.inspect_sparsifier(result.graph, other)
    assert not (found.foreign.any() or found.reweighted.any() or found.cut_off.any())
    assert found.condition_number == approx(result.condition_number, rel=1e-5)


@pytest.mark.parametrize("first", [0, 1])
def test_an_edge_list_may_count_from_0_or_1(first):
    tree = MESH.subgraph(gc.spanning_tree(MESH))
    found = gc.inspect_sparsifier(MESH, edge_list(rows_of(tree, lambda node: node + first)))
    assert np.array_equal(found.sparsifier.edges, tree.edges)


def test_when_both_ways_of_counting_fit_the_edges_decide():
    inner = MESH.subgraph(~np.isin(MESH.edges, [0, 28, 29]).any(axis=1))
    for first in (0, 1):
        found = gc.inspect_sparsifier(MESH, edge_list(rows_of(inner, lambda node, first=first: node + first)))
        assert f"counting from {first}" in found.notes[0]
        assert np.flatnonzero(found.cut_off).tolist() == [0, 28, 29]


def test_a_matrix_may_number_its_rows_by_the_graphs_labels():
    shuffled = gc.Graph(4, [(0, 1), (1, 2), (2, 3)], labels=[3, 1, 4, 2])
    found = gc.inspect_sparsifier(shuffled, gc.Graph(4, [(2, 0), (0, 3), (3, 1)]))
    assert found.condition_number == approx(1)


def test_labels_win_over_order_and_each_difference_is_found():
    other = edge_list([("d", "c", 1), ("c", "b", 3), ("b", "a", 1), ("a", "c", 2)])
    found = gc.inspect_sparsifier(SQUARE, other)
    assert found.oddities().to_numpy().tolist() == [["a", "c", 2, 0], ["b", "c", 3, 1]]
    assert (found.foreign.sum(), found.reweighted.sum(), found.n_split_components) == (1, 1, 0)
    laplacian = np.array([[4, -3, 0], [-3, 6, -1], [0, -1, 1]])
    values = eigh(SQUARE.laplacian().toarray()[1:, 1:], laplacian, eigvals_only=True)
    assert (found.lambda_min, found.lambda_max) == approx(values[[0, -1]], rel=1e-5)
    assert {"1 foreign", "1 with another weight", "2 as in G"} <= {
        trace.name for trace in plots.inspection_maps(found).data
    }


def test_a_common_factor_is_recognised():
    result = gc.sparsify(MESH, 2)
    found = gc.inspect_sparsifier(MESH, result.scaled())
    assert f"times {result.scale:.4g}" in found.notes[-1]
    assert found.condition_number == approx(result.condition_number, rel=1e-5)


def test_a_split_and_a_missing_node_make_kappa_infinite():
    found = gc.inspect_sparsifier(SQUARE, edge_list([("a", "b"), ("b", "c")]))
    assert (found.condition_number, found.n_split_components) == (math.inf, 1)
    assert found.cut_off.tolist() == [False, False, False, True]
    assert "never names 1" in found.notes[1]


def test_joining_two_components_makes_kappa_infinite():
    found = gc.inspect_sparsifier(gc.Graph(4, [(0, 1), (2, 3)]), gc.mesh_2d(1, 4))
    assert (found.condition_number, found.n_split_components) == (math.inf, 0)
    assert "joins" in found.notes[-1]


@pytest.mark.parametrize(
    ("graph", "other", "words"),
    [
        (SQUARE, edge_list([("a", "b"), ("b", "zed")]), "lacks 1 of .* 'zed'"),
        (MESH, SQUARE, "lacks 4"),
        (MESH, gc.mesh_2d(3), "9 nodes and the graph 30"),
        (MESH, edge_list([(0, 30)]), "cannot each"),
    ],
)
def test_a_sparsifier_of_another_graph_is_refused(graph, other, words):
    with pytest.raises(gc.GraphError, match=words):
        gc.inspect_sparsifier(graph, other)
