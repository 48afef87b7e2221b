import numpy as np
import pytest
from numpy.testing import assert_allclose

import grass_core as gc


def pseudo_inverse(graph):
    return np.linalg.pinv(graph.laplacian().toarray(), hermitian=True, rtol=1e-10)


@pytest.mark.parametrize("graph", [gc.mesh_2d(15, weights="random"), gc.random_graph(100, 120)])
def test_the_response_is_a_column_of_the_pseudo_inverse(graph):
    result = gc.sparsify(graph, 3)
    response = gc.unit_response(result, 7, scaling="similarity")
    assert_allclose(response.in_graph, pseudo_inverse(graph)[7], atol=1e-6)
    assert_allclose(response.in_sparsifier, pseudo_inverse(result.scaled())[7], atol=1e-9)
    assert ((response.hops < 0) == (graph.components != graph.components[7])).all()


def test_matching_the_mean_resistance_keeps_the_long_range():
    result = gc.sparsify(gc.mesh_2d(25), 5)
    response = gc.unit_response(result, 12 * 25 + 12)
    exact = pseudo_inverse(result.sparsifier).trace() / pseudo_inverse(result.graph).trace()
    assert response.scale == pytest.approx(exact, rel=0.15)
    assert response.hops.max() == 24
    assert response.error_by_distance[12:].max() < response.error_by_distance[:3].max() / 2


def test_an_isolated_node_has_no_response():
    response = gc.unit_response(gc.sparsify(gc.Graph(3, [(0, 1)])), 2)
    assert response.error_by_distance.tolist() == [0]
    with pytest.raises(gc.GraphError, match="from 0 to 2"):
        gc.unit_response(gc.sparsify(gc.Graph(3, [(0, 1)])), 3)


def test_a_large_graph_gets_the_same_response_by_iteration(monkeypatch):
    result = gc.sparsify(gc.mesh_2d(80, weights="random"), 5)
    exact = gc.unit_response(result, 3000)
    monkeypatch.setattr("grass_core.solving.response.LARGE_EDGES", 0)
    iterated = gc.unit_response(result, 3000)
    assert iterated.in_graph == pytest.approx(exact.in_graph, abs=1e-5)
    assert iterated.scale == pytest.approx(exact.scale, rel=0.01)
