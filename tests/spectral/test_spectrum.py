import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.linalg import eigh

import grass_core as gc
from grass_core.spectral import spectrum as module
from tests.reference import true_spectrum


def dense_eigenvalues(graph, kept):
    free = np.delete(np.arange(graph.n_nodes), np.unique(graph.components, return_index=True)[1])
    whole, part = (each.laplacian().toarray()[np.ix_(free, free)] for each in (graph, graph.subgraph(kept)))
    return eigh(whole, part, eigvals_only=True)[::-1]


def weighted(n, density, seed):
    graph = gc.random_graph(n, max(int(density * n * (n - 1) / 2), 1), seed=seed)
    return graph.replace(weights=np.random.default_rng(seed).uniform(0.1, 10, graph.n_edges))


@given(st.integers(2, 30), st.floats(0, 1), st.integers(0, 99))
def test_a_small_graph_gets_every_eigenvalue(n, density, seed):
    result = gc.sparsify(weighted(n, density**2, seed), 2)
    spectrum = gc.generalized_spectrum(result)
    tree = spectrum.tree.values
    assert_allclose(tree, dense_eigenvalues(result.graph, result.tree), rtol=1e-8)
    assert_allclose(spectrum.sparsifier.values, dense_eigenvalues(result.graph, result.kept), rtol=1e-8)
    assert tree.sum() == pytest.approx(spectrum.total_stretch)
    assert spectrum.floor == np.count_nonzero(tree > 4)
    assert 1 - 1e-9 <= spectrum.estimates.lambda_max <= spectrum.sparsifier.values[0] * (1 + 1e-9)
    assert spectrum.estimates.lambda_min >= spectrum.sparsifier.values[-1] * (1 - 1e-9)


def test_weights_over_thirty_decades_keep_the_trace():
    mesh = gc.mesh_2d(15)
    result = gc.sparsify(mesh.replace(weights=10 ** np.random.default_rng(0).uniform(-15, 15, mesh.n_edges)), 1.2)
    spectrum = gc.generalized_spectrum(result)
    assert spectrum.tree.values.sum() == pytest.approx(result.stretch.sum())
    assert spectrum.sparsifier.values[0] == pytest.approx(result.lambda_max, rel=1e-3)


@pytest.mark.parametrize("graph", [gc.mesh_2d(20), gc.random_graph(300, 450), gc.mesh_2d(2, 2), gc.mesh_2d(1, 9)])
def test_a_large_graph_gets_its_highest_values_and_exact_counts(graph, monkeypatch):
    monkeypatch.setattr(module, "DENSE_NODES", 0)
    result = gc.sparsify(graph, 3)
    spectrum = gc.generalized_spectrum(result)
    assert "only the ends" in spectrum.note
    for curve, kept in ((spectrum.tree, result.tree), (spectrum.sparsifier, result.kept)):
        exact = dense_eigenvalues(graph, kept)
        assert_allclose(curve.values, exact[: len(curve.values)], rtol=0.01)
        assert curve.counts.tolist() == [np.count_nonzero(exact > level) for level in curve.levels]


@given(st.integers(2, 8), st.floats(0, 1), st.integers(0, 99))
def test_the_worst_cut_is_a_cut_and_below_lambda_max(n, density, seed):
    result = gc.sparsify(weighted(n, density, seed), 3)
    cut, whole, part = gc.worst_cut(result), result.graph.laplacian(), result.sparsifier.laplacian()
    sides = np.array([*itertools.product([0.0, 1.0], repeat=n)])
    best = max(x @ whole @ x / (x @ part @ x) for x in sides if x @ part @ x > 1e-9)
    x = cut.inside.astype(float)
    assert (cut.in_graph, cut.in_sparsifier) == pytest.approx((x @ whole @ x, x @ part @ x))
    assert cut.ratio <= best * (1 + 1e-9) <= result.lambda_max * 1.001


def test_the_worst_cut_of_a_comb_is_a_whole_tooth_or_more():
    result = gc.sparsify(gc.mesh_2d(20), tree="hair-comb", max_extra_edges=0)
    assert gc.worst_cut(result).ratio >= 20


def test_low_eigenvalues_lie_within_the_guarantee_and_a_double_one_is_aligned():
    result = gc.sparsify(gc.mesh_2d(24), 3)
    low = gc.compare_eigenvectors(result)
    ratios = low.graph.values / low.sparsifier.values
    assert 1 <= ratios.min() <= ratios.max() <= result.lambda_max
    assert low.overlap.diagonal()[:2].min() > 0.95


def test_the_quick_route_to_the_highest_eigenvalues_is_within_its_stated_accuracy(monkeypatch):
    monkeypatch.setattr("grass_core.spectral.spectrum.DENSE_NODES", 0)
    monkeypatch.setattr("grass_core.spectral.spectrum.COUNTED_EDGES", 0)
    result = gc.sparsify(gc.mesh_2d(24, weights="random"), 4)
    spectrum = gc.generalized_spectrum(result)
    for curve, kept in ((spectrum.tree, result.tree), (spectrum.sparsifier, result.kept)):
        assert curve.values == pytest.approx(true_spectrum(result.graph, kept)[:-9:-1], rel=0.03)
