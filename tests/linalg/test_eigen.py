import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.linalg import eigh

import grass_core as gc
from grass_core.linalg import eigen
from grass_core.linalg.eigen import align, lowest_eigenpairs, refine_eigenpairs


def from_networkx(graph):
    graph = nx.convert_node_labels_to_integers(graph)
    return gc.Graph(len(graph), list(graph.edges))


GRAPHS = {
    "one node": gc.Graph(1, []),
    "no edges": gc.Graph(400, []),
    "two nodes": gc.Graph(2, [(0, 1)]),
    "three nodes": gc.Graph(3, [(0, 1), (1, 2)]),
    "six-node tree": gc.Graph(6, [(0, 1), (0, 2), (1, 3), (1, 4), (2, 5)]),
    "one edge among isolated nodes": gc.Graph(400, [(3, 7)]),
    "three cycles": from_networkx(nx.disjoint_union_all([nx.cycle_graph(120)] * 3)),
    "star": from_networkx(nx.star_graph(400)),
    "clique": from_networkx(nx.complete_graph(50)),
    "hypercube": from_networkx(nx.hypercube_graph(9)),
    "regular": from_networkx(nx.random_regular_graph(4, 500, seed=1)),
    "many components": gc.random_graph(500, 300),
    "cube": gc.mesh_3d(7),
    "random weights": gc.mesh_2d(20, weights="random"),
}


def check(graph, pairs, k, normalized):
    laplacian = graph.laplacian().toarray()
    degrees = graph.degrees()
    mass = np.where(degrees > 0, degrees, 1) if normalized else np.ones(graph.n_nodes)
    expected = eigh(laplacian, np.diag(mass), eigvals_only=True)[graph.n_components :][:k]
    vectors = pairs.vectors
    assert pairs.converged
    assert_allclose(pairs.values, expected, rtol=1e-7)
    assert_allclose(vectors.T @ (mass[:, None] * vectors), np.eye(len(expected)), atol=1e-9)
    residuals = np.linalg.norm(laplacian @ vectors - mass[:, None] * vectors * pairs.values, axis=0)
    assert (residuals <= 1e-5 * pairs.values * np.sqrt(mass.max())).all()


@pytest.mark.parametrize("dense_nodes", [0, 300])
@pytest.mark.parametrize("normalized", [False, True])
@pytest.mark.parametrize("name", GRAPHS)
def test_agrees_with_dense_eigenvalues(name, normalized, dense_nodes, monkeypatch):
    monkeypatch.setattr(eigen, "DENSE_NODES", dense_nodes)
    check(GRAPHS[name], lowest_eigenpairs(GRAPHS[name], 5, normalized=normalized), 5, normalized)


@given(st.integers(6, 60), st.floats(0.3, 2.4), st.integers(1, 4), st.booleans(), st.integers(0, 99))
def test_inverse_iteration_from_a_random_start(n, density, k, normalized, seed):
    graph = gc.random_graph(n, int(density * n), seed=seed)
    k = min(k, n - graph.n_components)
    inverse = np.linalg.pinv(graph.laplacian().toarray(), hermitian=True, rtol=1e-10)
    start = np.random.default_rng(seed).standard_normal((n, k))
    check(graph, refine_eigenpairs(graph, k, start, inverse.dot, normalized=normalized), k, normalized)


def test_long_path_has_the_closed_form():
    pairs = lowest_eigenpairs(gc.mesh_2d(1, 50_000), 3)
    assert_allclose(pairs.values, 4 * np.sin(np.arange(1, 4) * np.pi / 100_000) ** 2, rtol=1e-8)


@pytest.mark.parametrize("scale", [1e-200, 1e-12, 1e12, 1e200])
def test_scaling_the_weights_scales_only_the_values(scale):
    graph = GRAPHS["random weights"]
    plain, scaled = (lowest_eigenpairs(graph.replace(weights=graph.weights * s), 3) for s in (1, scale))
    assert_allclose(scaled.values / scale, plain.values, rtol=1e-9)
    assert_allclose(scaled.vectors, plain.vectors, atol=1e-6)


@pytest.mark.parametrize("length", [10, 300])
def test_a_very_weak_link_does_not_drown_the_other_values(length):
    weights = np.ones(2 * length - 1)
    weights[length - 1] = 1e-18
    pairs = lowest_eigenpairs(gc.mesh_2d(1, 2 * length).replace(weights=weights), 3)
    half = 4 * np.sin(np.pi / (2 * length)) ** 2
    assert_allclose(pairs.values, [2e-18 / length, half, half], rtol=1e-5)


def test_weights_over_thirty_decades_give_orthonormal_vectors():
    mesh = gc.mesh_2d(25)
    graph = mesh.replace(weights=10 ** np.random.default_rng(0).uniform(-15, 15, mesh.n_edges))
    pairs = lowest_eigenpairs(graph, 4)
    assert_allclose(pairs.vectors.T @ pairs.vectors, np.eye(4), atol=1e-9)
    # Any one node bounds the Fiedler value from above.
    assert 0 < pairs.values[0] <= graph.degrees().min() * 625 / 624


def test_an_expander_too_dense_to_factorise():
    from scipy.sparse.linalg import eigsh

    graph = from_networkx(nx.random_regular_graph(6, 5000, seed=0))
    expected = 6 - eigsh(graph.adjacency(), 3, which="LA", return_eigenvectors=False)
    assert_allclose(lowest_eigenpairs(graph, 2).values, np.sort(expected)[1:], rtol=1e-7)


def test_align_undoes_a_rotation():
    rng = np.random.default_rng(0)
    reference, rotation = rng.standard_normal((20, 3)), np.linalg.qr(rng.standard_normal((3, 3)))[0]
    assert_allclose(align(reference @ rotation, reference), reference, atol=1e-12)
