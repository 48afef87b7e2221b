"""A number of edges in place of σ."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import grass_core as gc
from tests.reference import graphs, true_spectrum

MESH = gc.mesh_2d(30, weights="random")


@settings(max_examples=30)
@given(graphs(), st.sampled_from([0, 0.05, 0.3, 0.9, 1]), st.sampled_from(["original", "fitted"]))
def test_the_budget_is_spent_and_the_sigma_reached_is_true(graph, share, weights):
    forest = graph.n_nodes - graph.n_components
    budget = forest + round(share * (graph.n_edges - forest))
    result = gc.sparsify(graph, keep=budget, weights=weights)
    values = true_spectrum(graph, result.sparsifier)
    assert result.sparsifier.n_edges == budget
    assert result.converged
    assert 1 - 1e-9 <= values[0] <= values[-1] <= result.settings.target * (1 + 1e-9) <= 1.1 * values[-1]
    assert result.condition_number == pytest.approx(values[-1] / values[0], rel=1e-3)


@pytest.mark.parametrize("graph", [MESH, gc.social_graph(400), gc.cluster_graph(120)], ids=["mesh", "social", "dense"])
def test_it_is_about_as_good_as_a_search_over_sigma(graph):
    searched = [gc.sparsify(graph, 4, seed=seed) for seed in range(3)]
    kept = [gc.sparsify(graph, keep=run.sparsifier.n_edges, seed=run.settings.seed) for run in searched]
    ratios = [ours.condition_number / run.condition_number for ours, run in zip(kept, searched, strict=True)]
    assert np.median(ratios) <= 1.1


def test_a_budget_is_spent_as_well_when_sigma_is_one():
    out_of_reach, exact = (gc.sparsify(MESH, sigma, max_extra_edges=60) for sigma in (1.01, 1))
    assert np.array_equal(exact.kept, out_of_reach.kept)


@pytest.mark.parametrize(("keep", "edges"), [(0.7, 1218), (np.float32(0.75), 1305), (1.0, 1740), (10**9, 1740)])
def test_a_float_is_a_share_and_an_int_a_count(keep, edges):
    assert gc.sparsify(MESH, keep=keep).sparsifier.n_edges == edges


def test_the_settings_give_the_result_again():
    result = gc.sparsify(MESH, keep=np.int64(1000), seed=3)
    assert np.array_equal(gc.sparsify(MESH, **result.settings.arguments()).kept, result.kept)
    assert gc.sparsify(MESH, **result.settings.arguments(sigma=9)).settings.keep is None


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"keep": 0.7, "sigma": 5}, "sigma or keep, not both"),
        ({"keep": 0.7, "max_extra_edges": 5}, "keep or max_extra_edges, not both"),
        ({"keep": 0.1}, "allows 174 of the 1,740 edges, but a spanning forest alone has 899.*0.5167"),
        ({"keep": 1}, "allows 1 of"),
        ({"keep": 1000.0}, "as an int"),
        ({"keep": True}, "share"),
        ({"keep": float("nan")}, "share"),
        ({"keep": "10%"}, "share"),
        ({"weights": "new"}, "'original', 'fitted'"),
    ],
)
def test_a_bad_budget_is_told_what_is_allowed(options, message):
    with pytest.raises(gc.GraphError, match=message):
        gc.sparsify(MESH, **options)


def test_an_earlier_result_must_fit_the_budget():
    start = gc.sparsify(MESH, keep=1000)
    assert gc.sparsify(MESH, keep=1100, start=start).kept[start.kept].all()
    with pytest.raises(gc.GraphError, match="already has 1,000 edges"):
        gc.sparsify(MESH, keep=950, start=start)
