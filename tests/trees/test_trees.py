import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import grass_core as gc
from tests.reference import EXAMPLES, dense_inverse, graphs, spread_weights

GENERAL_TREES = ["auto", "low-stretch", "effective-weight", "maximum-weight", "breadth-first"]


@given(graphs(), st.sampled_from(GENERAL_TREES))
def test_every_tree_spans_every_component(graph, kind):
    forest = graph.subgraph(gc.spanning_tree(graph, kind)).to_networkx()
    assert nx.is_forest(forest)
    assert nx.number_connected_components(forest) == graph.n_components


@given(graphs(), st.sampled_from(GENERAL_TREES))
def test_stretch_is_weight_times_path_resistance(graph, kind):
    tree = gc.spanning_tree(graph, kind)
    forest = graph.subgraph(tree).to_networkx()
    resistances = [
        nx.shortest_path_length(forest, u, v, weight=lambda _, __, edge: 1 / edge["weight"])
        for u, v in graph.edges.tolist()
    ]
    assert np.allclose(gc.stretch(graph, tree), graph.weights * resistances, rtol=1e-12, atol=0)


@pytest.mark.parametrize("name", EXAMPLES)
def test_total_stretch_is_the_trace(name):
    graph = EXAMPLES[name]
    tree = gc.spanning_tree(graph)
    trace = np.trace(dense_inverse(graph.subgraph(tree)) @ graph.laplacian().toarray())
    assert gc.stretch(graph, tree).sum() == pytest.approx(trace)


@given(graphs(decades=(1, 35)))
def test_the_maximum_weight_tree_matches_networkx(graph):
    expected = sorted(w for *_, w in nx.maximum_spanning_tree(graph.to_networkx()).edges(data="weight"))
    assert np.allclose(np.sort(graph.weights[gc.spanning_tree(graph, "maximum-weight")]), expected, atol=0)


def test_the_breadth_first_tree_keeps_distances_from_the_heaviest_node():
    graph = spread_weights(gc.social_graph(80, 2), 1)
    root, tree = int(graph.degrees().argmax()), graph.subgraph(gc.spanning_tree(graph, "breadth-first"))
    assert nx.shortest_path_length(tree.to_networkx(), root) == nx.shortest_path_length(graph.to_networkx(), root)


@pytest.mark.parametrize(("rows", "columns"), [(4, 6), (6, 2), (1, 5), (5, 1), (1, 1)])
def test_a_rung_of_the_comb_in_row_r_has_stretch_2r_plus_1(rows, columns):
    mesh = gc.mesh_2d(rows, columns)
    first_row, second_row = (mesh.edges // columns).T
    expected = np.where(first_row == second_row, 2 * first_row + 1, 1)
    assert np.array_equal(gc.stretch(mesh, gc.spanning_tree(mesh, "hair-comb")), expected)


def test_the_comb_needs_a_mesh():
    with pytest.raises(gc.GraphError, match="needs a 2-D mesh"):
        gc.spanning_tree(gc.sample_graph("karate"), "hair-comb")


def test_low_stretch_grows_slowly_on_meshes_where_the_comb_grows_with_the_side():
    small, large = (
        gc.stretch(mesh, gc.spanning_tree(mesh, "low-stretch")).mean() for mesh in map(gc.mesh_2d, (40, 160))
    )
    assert large < 1.7 * small < 20


@pytest.mark.parametrize("graph", [gc.mesh_2d(200, weights="random"), gc.random_graph(20_000, 60_000)], ids=str)
def test_auto_takes_the_best_of_a_large_graphs_trees(graph):
    trees = [gc.spanning_tree(graph, kind) for kind in GENERAL_TREES[1:4]]
    assert np.array_equal(gc.spanning_tree(graph), min(trees, key=lambda tree: np.log1p(gc.stretch(graph, tree)).sum()))


def test_low_stretch_avoids_negligible_weights():
    graph = spread_weights(gc.mesh_3d(8), 35)
    assert gc.stretch(graph, gc.spanning_tree(graph, "low-stretch")).max() < 100


@pytest.mark.parametrize(
    ("mask", "message"),
    [
        ([True] * 4, "cycle"),
        ([True, False, False, False], "no path from node"),
        ([1, 1, 1, 0], "boolean mask"),
    ],
)
def test_stretch_refuses_what_is_no_spanning_tree(mask, message):
    with pytest.raises(gc.GraphError, match=message):
        gc.stretch(gc.mesh_2d(2), mask)
