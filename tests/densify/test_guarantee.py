"""`converged` means that the true κ is at most σ², by dense eigenvalues."""

from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import grass_core as gc
from grass_core.linalg import extremes, factor, subdomains
from tests.reference import EXAMPLES, graphs, layered_weights, side_by_side, true_kappa, true_spectrum

SIGMAS = st.sampled_from([1, 1.0001, 1.1, 1.5, 2, 3, 5, 10, 1000])
OPTIONS = st.fixed_dictionaries(
    {
        "t": st.integers(1, 10),
        "tree": st.sampled_from(["auto", "low-stretch", "effective-weight", "maximum-weight", "breadth-first"]),
        "method": st.sampled_from(["tuned", "paper"]),
        "effort": st.sampled_from(["normal", "thorough"]),
        "vectors": st.sampled_from([1, 8, 12]),
        "seed": st.integers(0, 99),
    }
)
ROUNDING = 1 + 1e-12


@settings(max_examples=250)
@given(graphs(), SIGMAS, OPTIONS)
def test_the_target_is_reached_and_reported_truly(graph, sigma, options):
    result = gc.sparsify(graph, sigma, **options)
    values = true_spectrum(graph, result.kept)
    assert result.converged
    assert values[-1] <= sigma**2 * ROUNDING
    assert result.lambda_max == pytest.approx(values[-1], rel=1e-4)
    assert result.condition_number == pytest.approx(values[-1] / values[0], rel=1e-3)
    assert result.kept[result.tree].all()
    assert result.certify().holds


@settings(max_examples=100)
@given(graphs(decades=(0, 1, 6)), SIGMAS, st.integers(0, 12), OPTIONS)
def test_a_budget_is_kept_and_kappa_is_still_true(graph, sigma, budget, options):
    result = gc.sparsify(graph, sigma, max_extra_edges=budget, **options)
    kappa = true_kappa(graph, result.kept)
    assert result.n_extra_edges <= budget
    assert result.condition_number == pytest.approx(kappa, rel=1e-3)
    if result.converged:
        assert kappa <= sigma**2 * ROUNDING
    else:
        assert kappa > sigma**2 * 0.999
        assert result.n_extra_edges == budget


@pytest.mark.parametrize("method", ["tuned", "paper"])
@pytest.mark.parametrize("name", EXAMPLES)
def test_every_kind_of_graph(name, method):
    graph = EXAMPLES[name]
    result = gc.sparsify(graph, 2, method=method)
    assert result.converged
    assert true_kappa(graph, result.kept) <= 4
    assert np.array_equal(result.sparsifier.weights, graph.weights[result.kept])
    assert result.sparsifier.n_nodes == graph.n_nodes


def test_the_iterative_inner_solver_gives_the_same_guarantee(monkeypatch):
    monkeypatch.setattr(factor, "FREE_WORK", 1000)
    monkeypatch.setattr(factor, "WORK_PER_EDGE", 0)
    graph = side_by_side(gc.random_graph(250, 5000), gc.mesh_2d(8))
    result = gc.sparsify(graph, 4)
    assert not result.solver.is_direct
    assert result.lambda_max == pytest.approx(true_spectrum(graph, result.kept)[-1], rel=1e-5)
    assert result.lambda_max <= 16


def test_the_shortcuts_for_large_graphs_give_the_same_guarantee(monkeypatch):
    for module in ("linalg.extremes", "densify.tuned"):
        monkeypatch.setattr(f"grass_core.{module}.SMALL_EDGES", 0)
    graph = gc.random_graph(300, 9000)
    result = gc.sparsify(graph, 5, tree="breadth-first")
    values = true_spectrum(graph, result.kept)
    assert values[-1] <= 25
    assert result.lambda_max == pytest.approx(values[-1], rel=extremes.accuracy(1))
    fifth = np.arange(graph.n_edges) % 5 == 0
    values = true_spectrum(graph, fifth)
    assert values[0] > 1.5
    assert gc.similarity(graph, fifth).lambda_min == pytest.approx(values[0], rel=extremes.accuracy(1))


@given(graphs(), SIGMAS)
def test_working_in_subdomains_gives_the_same_guarantee(graph, sigma):
    with mock.patch.object(subdomains, "MIN_NODES", 4), mock.patch("grass_core.densify.sparsify.THREADED_EDGES", 0):
        one, two = (gc.sparsify(graph, sigma, threads=threads) for threads in (1, 5))
    assert (one.kept.tolist(), one.lambda_max) == (two.kept.tolist(), two.lambda_max)
    assert one.lambda_max == pytest.approx(true_spectrum(graph, one.kept)[-1], rel=1e-4)
    assert one.lambda_max <= sigma**2


def test_thousands_of_components():
    piece = gc.mesh_2d(4)
    result = gc.sparsify(side_by_side(*[piece] * 3000), 2)
    patterns = np.unique(result.kept.reshape(3000, piece.n_edges), axis=0)
    assert result.converged
    assert max(true_kappa(piece, pattern) for pattern in patterns) <= 4


def test_weights_that_cannot_be_resolved_are_refused():
    with pytest.raises(gc.GraphError, match="decades lighter"):
        gc.sparsify(layered_weights(gc.mesh_2d(10), 90))


@pytest.mark.parametrize("name", ["bcsstk13.mtx.gz", "bcsstk38.mat", "ca-GrQc.txt.gz", "facebook_combined.txt.gz"])
def test_real_hard_graphs_are_certified(shared, name):
    graph = gc.read_graph(shared / "graphs" / name)
    result = gc.sparsify(graph, 7)
    certificate = result.certify()
    assert (result.converged, certificate.holds, certificate.method) == (True, True, "factorisation")
    assert result.n_extra_edges < 0.8 * graph.n_nodes
