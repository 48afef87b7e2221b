"""Edges and weights chosen together, checked against dense eigenvalues."""

import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import grass_core as gc
from grass_core.densify.fitting import run, subgraph
from grass_core.densify.fitting.ramanujan import ramanujan_condition_number, ramanujan_surplus
from grass_core.linalg import direct
from tests.reference import EXAMPLES, dense_inverse, graphs, side_by_side, spread_weights, true_spectrum

CLIQUE = gc.random_graph(80, 80 * 79 // 2)
DENSE = spread_weights(gc.random_graph(90, 1500), 1)


@pytest.fixture(scope="module")
def result():
    return gc.sparsify(DENSE, 2.5, weights="fitted")


def assert_guarantee(result):
    values = true_spectrum(result.graph, result.sparsifier)
    assert result.converged
    assert 1 - 1e-9 <= values[0] <= values[-1] <= result.settings.target * (1 + 1e-9)
    assert (result.lambda_min, result.lambda_max) == pytest.approx((values[0], values[-1]), rel=1e-3)
    assert np.array_equal(result.sparsifier.edges, result.graph.edges[result.kept])
    assert result.sparsifier.n_components == result.graph.n_components
    assert result.certify().holds


@settings(max_examples=25)
@given(graphs(), st.sampled_from([1, 1.02, 1.3, 2, 3, 6, 20, 1e100]))
def test_both_ends_hold_with_no_more_edges_than_the_original_weights_need(graph, sigma):
    result = gc.sparsify(graph, sigma, weights="fitted")
    assert_guarantee(result)
    assert result.kept.sum() <= gc.sparsify(graph, sigma).kept.sum()


@pytest.mark.parametrize("name", ["one node", "one edge", "triangle", "no edges", "components", "two hubs"])
def test_the_smallest_and_oddest_graphs(name):
    assert_guarantee(gc.sparsify(EXAMPLES[name], 1.5, weights="fitted"))


def test_a_wide_spectrum_is_proved_from_the_inverse_pencil():
    result = gc.sparsify(gc.mesh_2d(40, weights="random"), keep=1605, weights="fitted")
    assert result.condition_number > 200
    assert not result.has_original_weights
    assert_guarantee(result)


def test_an_iterative_inner_solver_gives_the_same_guarantee(monkeypatch):
    monkeypatch.setattr(subgraph, "EXACT_WORK", 0)
    assert_guarantee(gc.sparsify(side_by_side(DENSE, gc.mesh_2d(5)), 3, weights="fitted"))


def test_close_to_g_a_late_opening_saves_edges(monkeypatch):
    graph = spread_weights(gc.random_graph(150, 4000), 4)
    result = gc.sparsify(graph, 1.2, weights="fitted")
    assert_guarantee(result)
    monkeypatch.setattr(run, "TIGHT_TARGET", 1)
    assert result.kept.sum() < 0.95 * gc.sparsify(graph, 1.2, weights="fitted").kept.sum()


def test_new_edges_do_not_undo_the_polish_of_a_stiffness_matrix(shared):
    graph = gc.read_graph(shared / "graphs/bcsstk13.mtx.gz")
    assert gc.sparsify(graph, 1.2, weights="fitted").kept.sum() < 0.8 * gc.sparsify(graph, 1.2).kept.sum()


def test_a_clique_needs_no_more_than_a_ramanujan_graph():
    result = gc.sparsify(CLIQUE, keep=4 * 80, weights="fitted")
    values = true_spectrum(CLIQUE, result.sparsifier)
    assert result.tree_name == "balanced"
    assert values[-1] / values[0] < ramanujan_condition_number(8)


def test_the_ramanujan_curve_and_its_inverse():
    assert ramanujan_condition_number(8) == pytest.approx((8 + 2 * 7**0.5) / (8 - 2 * 7**0.5))
    assert ramanujan_surplus(ramanujan_condition_number(8)) == pytest.approx(3)


def test_the_seed_decides_the_result_and_neither_threads_nor_the_unit_do(result):
    again = gc.sparsify(DENSE.replace(weights=DENSE.weights * 2.0**-300), 2.5, weights="fitted", threads=1)
    assert np.array_equal(again.edge_weights * 2.0**300, result.edge_weights)
    assert not np.array_equal(gc.sparsify(DENSE, 2.5, weights="fitted", seed=1).kept, result.kept)


def test_the_certificate_tests_the_lower_end_too(result, monkeypatch):
    heavier = pickle.loads(pickle.dumps(result))
    heavier._fit.weights[:] *= 1.01 * result.lambda_min
    assert (result.certify().method, heavier.certify().holds) == ("factorisation", False)
    monkeypatch.setattr(direct, "AFFORDABLE_WORK", 1)
    assert (result.certify().method, result.certify().holds, heavier.certify().holds) == ("lanczos", True, False)


def test_each_round_is_recorded_and_plays_again_as_it_was(result):
    copy = pickle.loads(pickle.dumps(result))
    assert np.array_equal(copy.kept_after(0), copy.tree)
    assert [step.has_fitted_weights for step in (copy.rounds[0], copy.rounds[-1])] == [False, True]
    for step in copy.rounds:
        ranking = copy.ranking(step.number)
        assert step.n_edges == copy.kept_after(step.number - 1).sum()
        assert (copy.recovered_in[step.added] == step.number).all()
        assert np.array_equal(ranking.edges[ranking.accepted], step.added)
        assert np.array_equal(ranking.accepted | ranking.similar | ranking.unaffordable, ranking.heat >= step.threshold)


def test_the_heat_is_that_of_the_fitted_weights():
    result = gc.sparsify(DENSE, 4, 1, weights="fitted", vectors=64)
    inverse = dense_inverse(result.sparsifier)
    power = inverse @ DENSE.laplacian().toarray()
    covariance, (p, q) = power @ inverse @ power.T, DENSE.edges.T
    expected = DENSE.weights * (covariance[p, p] + covariance[q, q] - 2 * covariance[p, q]) * ~result.kept
    assert np.median(result.heat()[~result.kept] / expected[~result.kept]) == pytest.approx(1, abs=0.1)
    assert not result.heat()[result.kept].any()


def test_the_other_measures_use_the_fitted_weights(result):
    values, b = true_spectrum(DENSE, result.scaled()), np.arange(90.0) - 44.5
    assert values[0] * values[-1] == pytest.approx(1, rel=1e-3)
    assert np.allclose(result.sparsifier.laplacian() @ result.solver.solve(b), b)
    assert np.array_equal(result.edge_weights > 0, result.kept)
    assert result.floor() is None
    assert result.reweighted().condition_number <= result.condition_number


def test_going_on_from_a_fitted_result(result):
    assert gc.sparsify(DENSE, 2.6, weights="fitted", start=result).rounds == ()
    for weights in ("fitted", "original"):
        tighter = gc.sparsify(DENSE, 2.2, weights=weights, start=result)
        assert np.array_equal(tighter.kept_after(0), result.kept)
        assert tighter.has_original_weights == (weights == "original")
        assert_guarantee(tighter)


def test_a_budget_that_runs_out_keeps_the_lower_end():
    result = gc.sparsify(DENSE, 1.5, weights="fitted", max_extra_edges=100)
    values = true_spectrum(DENSE, result.sparsifier)
    assert (result.converged, result.certify().holds, result.n_extra_edges) == (False, False, 100)
    assert values[0] >= 1
    assert result.condition_number == pytest.approx(values[-1] / values[0], rel=1e-3)


def test_the_hint_is_given_where_fitting_saves_most_edges(result):
    plain = gc.sparsify(CLIQUE, 2)
    assert gc.sparsify(CLIQUE, 2, weights="fitted").kept.sum() <= plain.fitting_estimate() < plain.kept.sum() / 2
    assert gc.sparsify(gc.mesh_2d(20), 2).fitting_estimate() is None
    assert result.fitting_estimate() is None
