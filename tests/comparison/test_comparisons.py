import math

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import eigh

import grass_core as gc
from grass_core import plots
from grass_core.comparison import scaling
from grass_core.comparison.baselines import BASELINES, SAMPLING, SCORES
from grass_core.comparison.methods import TITLES


@pytest.fixture(scope="module")
def result():
    return gc.sparsify(gc.mesh_2d(12, 15, weights="random"), 3)


def dense_kappa(graph, other):
    if other.n_components > 1:
        return math.inf
    values = eigh(*(each.laplacian().toarray()[1:, 1:] for each in (graph, other)), eigvals_only=True)
    return values[-1] / values[0]


def test_every_point_is_a_real_sparsifier_with_its_true_kappa(result):
    graph, comparison = result.graph, gc.compare_methods(result, points=3)
    assert {trial.method for trial in comparison.trials} == set(TITLES) - {"fitted"}
    for trial in comparison.trials:
        if trial.method == SAMPLING:
            continue
        if trial.method in BASELINES:
            made = gc.baseline(graph, trial.method, trial.n_edges)
        else:
            made = gc.sparsify(graph, trial.sigma, method=trial.method).sparsifier
        assert (trial.n_edges, trial.condition_number) == approx((made.n_edges, dense_kappa(graph, made)), rel=1e-4)
    for name in SCORES:
        assert comparison.matched[name].n_edges == result.sparsifier.n_edges
        assert comparison.matched[name].condition_number > result.condition_number


def test_a_disconnected_sample_is_reported_and_drawn(result):
    comparison = gc.compare_methods(result, points=0)
    trial, made = comparison.matched[SAMPLING], gc.baseline(result.graph, SAMPLING, result.sparsifier.n_edges)
    assert len(comparison.trials) == len(TITLES) - 1
    assert (trial.condition_number, trial.n_components) == (math.inf, made.n_components)
    figure = plots.method_curves(comparison)
    assert any(trace.marker.symbol == "x" for trace in figure.data)
    assert "disconnected" in figure.layout.annotations[0].text
    assert plots.method_bars(comparison).data[0].text[0] == f"κ = ∞: in {made.n_components} pieces"


def test_a_connected_sample_has_both_ends_of_its_spectrum_measured():
    result = gc.sparsify(gc.random_graph(60, 1200), 1.6)
    made = gc.baseline(result.graph, SAMPLING, result.sparsifier.n_edges)
    trial = gc.compare_methods(result, points=0).matched[SAMPLING]
    assert math.inf > trial.condition_number == approx(dense_kappa(result.graph, made), rel=1e-4)


@pytest.mark.parametrize("compare", [gc.compare_methods, gc.compare_trees])
def test_progress_can_abandon_the_work(result, compare):
    def stop(news):
        raise InterruptedError(news)

    with pytest.raises(InterruptedError):
        compare(result, progress=stop)


def test_a_tree_leaves_nothing_to_compare():
    with pytest.raises(gc.GraphError, match="no choice"):
        gc.compare_methods(gc.sparsify(gc.mesh_2d(1, 5)))


def test_every_tree_reaches_the_target_and_the_comb_needs_a_mesh(result):
    graph, trials = result.graph, gc.compare_trees(result).trials
    assert "hair-comb" in [trial.name for trial in trials]
    for trial in trials:
        tree = graph.subgraph(trial.tree)
        trace = np.trace(np.linalg.pinv(tree.laplacian().toarray(), 1e-10) @ graph.laplacian())
        assert (trial.total_stretch, trial.lambda_max) == approx((trace, dense_kappa(graph, tree)), rel=1e-4)
        assert trial.n_extra_edges == gc.sparsify(graph, 3, tree=trial.name).n_extra_edges
        assert trial.condition_number <= 9
    assert len(gc.compare_trees(gc.sparsify(gc.sample_graph("karate"))).trials) == len(trials) - 1


@pytest.mark.parametrize("kind", scaling.FAMILIES)
def test_timing_covers_both_methods_within_the_size_asked_for(kind, monkeypatch):
    monkeypatch.setattr(scaling, "REPEATS", 1)
    timings = gc.time_against_size(kind, max_nodes=1000, sigma=8).timings
    assert [run.method for run in timings] == ["tuned", "paper"] * 5
    assert 900 < max(run.n_nodes for run in timings) <= 1000


def test_a_slow_method_tries_no_larger_graph(monkeypatch):
    monkeypatch.setattr(scaling, "SLOW", {"tuned": 0, "paper": 0})
    measured = gc.time_against_size(max_nodes=1000)
    assert len(measured.timings) == 2
    assert measured.exponent("tuned") is None
    assert plots.scaling_curves(measured).data


def test_the_exponent_is_the_slope():
    runs = tuple(scaling.Timing("tuned", size, size, 1e-6 * size**1.5) for size in (10, 100, 1000))
    assert scaling.Scaling(runs).exponent("tuned") == approx(1.5)


def test_on_a_clique_the_fitted_curve_is_set_beside_the_ramanujan_bound():
    result = gc.sparsify(gc.random_graph(60, 1770), keep=240, weights="fitted")
    comparison = gc.compare_methods(result, methods=["tuned", "spielman-srivastava"], points=2)
    fitted, tuned, sampled = comparison.matched.values()
    assert (fitted.method, fitted.n_edges, fitted.condition_number) == ("fitted", 240, result.condition_number)
    assert tuned.sigma == result.settings.sigma and tuned.n_edges > 2 * 240
    assert sampled.condition_number > fitted.condition_number
    assert comparison.ramanujan(240) == pytest.approx((8 + 2 * 7**0.5) / (8 - 2 * 7**0.5))
    for plot in (plots.method_curves, plots.method_bars):
        assert any("Ramanujan" in (trace.name or "") for trace in plot(comparison).data)
    assert gc.compare_methods(gc.sparsify(gc.cluster_graph(60)), methods=[], points=0).ramanujan(240) is None


def test_after_keep_the_trees_are_compared_at_the_sigma_reached():
    result = gc.sparsify(gc.mesh_2d(12), keep=170)
    trials = gc.compare_trees(result).trials
    assert all(trial.condition_number <= result.settings.target for trial in trials)
    assert len({trial.n_extra_edges for trial in trials}) > 1
