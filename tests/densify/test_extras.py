"""The certificate, the floor, re-weighting, continuation, and the similarity of any two graphs."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import grass_core as gc
from grass_core.linalg import direct
from grass_core.linalg.inertia import ratio_at_most
from tests.reference import graphs, side_by_side, spread_weights, true_kappa, true_spectrum

MESH = gc.mesh_2d(18, weights="random")


@given(graphs(), st.sampled_from([1.3, 2, 3, 6]))
def test_the_floor_counts_the_trees_eigenvalues_and_no_method_beats_it(graph, sigma):
    result = gc.sparsify(graph, sigma)
    assert result.floor() == np.count_nonzero(true_spectrum(graph, result.tree) > sigma**2 * (1 + 1e-9))
    assert result.floor() <= result.n_extra_edges


@given(graphs())
def test_the_factorisation_is_sharp(graph):
    tree = gc.spanning_tree(graph)
    lambda_max = true_spectrum(graph, tree)[-1]
    assert ratio_at_most(graph, graph.subgraph(tree), lambda_max * 1.00001)
    assert lambda_max < 1.001 or not ratio_at_most(graph, graph.subgraph(tree), lambda_max * 0.99999)


@pytest.mark.parametrize(("budget", "holds"), [(None, True), (2, False)])
def test_without_a_factorisation_the_certificate_says_lanczos(monkeypatch, budget, holds):
    result = gc.sparsify(MESH, 3, max_extra_edges=budget)
    assert (result.certify().holds, result.certify().method) == (holds, "factorisation")
    monkeypatch.setattr(direct, "AFFORDABLE_WORK", 1)
    certificate = result.certify()
    assert (certificate.holds, certificate.method) == (holds, "lanczos")
    assert certificate.failure_probability <= 1e-9
    assert "Lanczos" in certificate.explanation
    assert result.floor() is None


def test_reweighting_lowers_the_airfoils_kappa_by_a_quarter():
    result = gc.sparsify(gc.sample_graph("airfoil"), math.sqrt(50))
    reweighted = result.reweighted()
    assert np.array_equal(reweighted.sparsifier.edges, result.sparsifier.edges)
    assert reweighted.condition_number <= 0.75 * result.condition_number


@given(graphs(decades=(0, 3, 20)))
def test_reweighting_measures_both_ends_and_never_does_harm(graph):
    result = gc.sparsify(graph, 3)
    reweighted = result.reweighted()
    values = true_spectrum(graph, reweighted.sparsifier)
    assert (reweighted.lambda_min, reweighted.lambda_max) == pytest.approx((values[0], values[-1]), rel=1e-3)
    assert reweighted.condition_number <= result.condition_number


def test_tightening_sigma_goes_on_from_the_earlier_edges():
    loose = gc.sparsify(MESH, 5)
    tight = gc.sparsify(MESH, 3, start=loose)
    assert np.array_equal(tight.kept_after(0), loose.kept)
    assert true_kappa(MESH, tight.kept) <= 9
    assert gc.sparsify(MESH, 5, start=loose).rounds == ()
    with pytest.raises(gc.GraphError, match="already has"):
        gc.sparsify(MESH, 3, start=loose, max_extra_edges=1)


CHANGES = {
    "more edges": gc.Graph(324, [*MESH.edges, (0, 323), (5, 200)], [*MESH.weights, 9, 9]),
    "other weights": spread_weights(MESH, 2),
    "fewer edges": MESH.subgraph(np.arange(MESH.n_edges) % 4 > 0),
    "more nodes": side_by_side(MESH, gc.mesh_2d(5)),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_changed_graph_keeps_what_it_can_and_meets_the_target(change):
    earlier, graph = gc.sparsify(MESH, 3), CHANGES[change]
    result = gc.sparsify(graph, 3, start=earlier)
    old, present, new = (set(map(tuple, g.edges.tolist())) for g in (earlier.sparsifier, graph, result.sparsifier))
    assert old & present <= new
    assert result.tree.sum() == graph.n_nodes - graph.n_components
    assert true_kappa(graph, result.kept) <= 9


def test_continuation_matches_nodes_by_label():
    earlier = gc.sparsify(MESH.replace(labels=range(324)), 3)
    reversed_nodes = gc.Graph(324, 323 - MESH.edges, MESH.weights, labels=range(323, -1, -1))
    result = gc.sparsify(reversed_nodes, 3, start=earlier)
    assert (result.rounds, result.n_extra_edges) == ((), earlier.n_extra_edges)


def test_similarity_of_an_unrelated_graph():
    other = gc.random_graph(324, 2000)
    values, measured = true_spectrum(MESH, other), gc.similarity(MESH, other)
    assert (measured.lambda_min, measured.lambda_max) == pytest.approx((values[0], values[-1]), rel=1e-5)


def test_splitting_or_joining_components_makes_kappa_infinite():
    path, split = gc.mesh_2d(1, 3), gc.Graph(3, [(0, 1)])
    assert gc.similarity(path, np.array([True, False])).lambda_max == math.inf
    assert gc.similarity(split, path).lambda_min == 0
    assert gc.similarity(split, path).condition_number == math.inf
    with pytest.raises(gc.GraphError, match="3 nodes"):
        gc.similarity(path, MESH)
