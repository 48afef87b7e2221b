import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose

import grass_core as gc
from grass_core.solving import resistance
from tests.reference import dense_inverse, graphs

MESH = gc.mesh_2d(40, weights="random")


def by_dense_inverse(graph, pairs):
    inverse, (u, v) = dense_inverse(graph), np.transpose(pairs)
    return inverse[u, u] + inverse[v, v] - 2 * inverse[u, v]


@given(graphs(decades=(0, 1, 4)))
def test_a_small_graph_gets_exact_values(graph):
    assert_allclose(gc.effective_resistance(graph), by_dense_inverse(graph, graph.edges), rtol=1e-6)


@given(graphs())
def test_fosters_theorem_holds_however_wide_the_weights(graph):
    assert graph.weights @ gc.effective_resistance(graph) == pytest.approx(graph.n_nodes - graph.n_components)


def test_a_few_pairs_of_a_large_graph_are_exact():
    steps = np.array([1, 7, 10_000])
    found = gc.effective_resistance(nx.cycle_graph(20_000), [(0, step) for step in steps])
    assert_allclose(found, steps * (20_000 - steps) / 20_000, rtol=1e-9)


@pytest.mark.parametrize("accuracy", [0.5, 0.15])
def test_estimates_have_the_stated_accuracy(accuracy, monkeypatch):
    monkeypatch.setattr(resistance, "EXACT_WORK", 0)
    errors = gc.effective_resistance(MESH, accuracy=accuracy) / by_dense_inverse(MESH, MESH.edges) - 1
    assert accuracy / 2 < np.quantile(np.abs(errors), 0.985) < accuracy
    assert abs(errors.mean()) < accuracy / 10


def test_an_accuracy_of_zero_asks_for_exact_values(monkeypatch):
    monkeypatch.setattr(resistance, "EXACT_WORK", 0)
    assert_allclose(gc.effective_resistance(MESH, accuracy=0), by_dense_inverse(MESH, MESH.edges))


def test_threads_change_nothing():
    graph = gc.mesh_2d(160)
    one, three = (gc.effective_resistance(graph, accuracy=0.6, threads=threads) for threads in (1, 3))
    assert (one == three).all()


def test_pairs_go_by_label_and_may_lie_apart():
    graph = gc.Graph(4, [(0, 1), (1, 2)], [2, 4], labels="abcd")
    found = gc.effective_resistance(graph, [("a", "c"), ("b", "b"), ("a", "d"), (0, 1)])
    assert_allclose(found, [0.75, 0, np.inf, 0.5])
    assert_allclose(gc.effective_resistance(graph.replace(labels=[3, 2, 1, 0]), [(3, 2)]), [0.5])
    assert gc.effective_resistance(graph, []).shape == (0,)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"pairs": [(0, 1600)]}, "no node 1600"),
        ({"pairs": np.array([(0, -1)])}, "no node -1"),
        ({"pairs": [(0, 0.5)]}, "no node 0.5"),
        ({"pairs": (0, 1)}, "list of pairs"),
        ({"pairs": [(0, 1, 2)]}, "list of pairs"),
        ({"accuracy": 1}, "below 1"),
        ({"accuracy": -1}, "accuracy"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(gc.GraphError, match=message):
        gc.effective_resistance(MESH, **options)
