import math
import pickle

import networkx as nx
import numpy as np
import pytest
import scipy.sparse.linalg

import grass_core as gc
from tests.reference import dense_inverse, from_networkx, spread_weights, true_kappa, true_spectrum

MESH = gc.mesh_2d(16, weights="random")


@pytest.fixture(scope="module")
def airfoil():
    return gc.sample_graph("airfoil")


@pytest.fixture(scope="module", params=["tuned", "paper"])
def result(request):
    return gc.sparsify(MESH, 3, method=request.param)


def test_the_comb_has_the_papers_eigenvalue_and_400_edges_tame_it():
    result = gc.sparsify(gc.mesh_2d(200), 10, tree="hair-comb", max_extra_edges=400)
    # The comb's eigenvectors separate into one along the spine and one along a tooth.
    rung = 2 - 2 * math.cos(math.pi * 199 / 200)
    tooth = gc.mesh_2d(1, 200).laplacian().toarray()
    spine = np.diag([rung] + [0] * 199)
    closed_form = scipy.linalg.eigvalsh(tooth + rung * np.eye(200), tooth + spine)[-1]
    assert result.rounds[0].lambda_max == pytest.approx(closed_form, abs=0.05)
    assert closed_form == pytest.approx(64_680.9, abs=0.05)
    assert (result.converged, result.n_extra_edges, result.floor()) == (False, 400, 1635)
    assert 1600 < result.lambda_max < 5000


def test_the_airfoil_keeps_few_edges(airfoil):
    normal, thorough = (gc.sparsify(airfoil, 5, effort=effort) for effort in ("normal", "thorough"))
    assert normal.floor() <= thorough.n_extra_edges < normal.n_extra_edges
    assert normal.sparsifier.n_edges <= 1.25 * airfoil.n_nodes
    assert normal.n_extra_edges < gc.sparsify(airfoil, 5, method="paper").n_extra_edges


@pytest.mark.parametrize(
    "network", [nx.complete_graph(200), nx.complete_bipartite_graph(2, 2000)], ids=["clique", "two hubs"]
)
def test_hubs_neither_stall_the_rounds_nor_flood_them(network):
    result = gc.sparsify(from_networkx(network), 5)
    assert len(result.rounds) < 40
    assert result.n_extra_edges < 0.15 * result.graph.n_edges


@pytest.mark.parametrize("options", [{"max_extra_edges": 10**6}, {"t": 10}])
def test_an_ample_budget_or_a_large_t_wastes_few_edges(options):
    mesh = gc.mesh_2d(120)
    assert gc.sparsify(mesh, **options).n_extra_edges < 1.2 * gc.sparsify(mesh).n_extra_edges


@pytest.mark.parametrize("unit", [1e-12, 1e12, 1e-200, 3.7])
@pytest.mark.parametrize("graph", [MESH, gc.mesh_2d(20), gc.sample_graph("les-miserables"), spread_weights(MESH, 30)])
def test_the_unit_of_the_weights_changes_nothing(graph, unit):
    plain, scaled = gc.sparsify(graph, 2), gc.sparsify(graph.replace(weights=graph.weights * unit), 2)
    assert np.array_equal(plain.kept, scaled.kept)
    assert scaled.condition_number == pytest.approx(plain.condition_number)


def test_seed_and_t_decide_the_result_and_threads_do_not():
    graph = gc.mesh_2d(170)
    options = [{"threads": 1}, {"threads": 2}, {"seed": 1}, {"t": 3}]
    one, two, reseeded, deeper = (gc.sparsify(graph, 12, **option) for option in options)
    assert np.array_equal(one.kept, two.kept)
    assert one.lambda_max == two.lambda_max
    assert not np.array_equal(one.kept, reseeded.kept)
    assert not np.array_equal(one.kept, deeper.kept)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sigma": 0.9}, "sigma must be a finite number of at least 1"),
        ({"sigma": math.nan}, "at least 1"),
        ({"sigma": "5"}, "at least 1"),
        ({"sigma": 1e200}, "from 1 to"),
        ({"t": 0}, "t must be a whole number from 1 to 100"),
        ({"t": 1.5}, "whole number"),
        ({"t": math.inf}, "whole number"),
        ({"tree": "oak"}, "'low-stretch'.*not 'oak'"),
        ({"method": None}, "'tuned', 'paper'"),
        ({"effort": "max"}, "'normal', 'thorough'"),
        ({"max_extra_edges": -1}, "at least 0"),
        ({"seed": -1}, "seed"),
        ({"threads": 0}, "threads"),
        ({"progress": True}, "function"),
        ({"start": MESH}, "earlier result"),
    ],
)
def test_a_bad_setting_is_told_what_is_allowed(options, message):
    with pytest.raises(gc.GraphError, match=message):
        gc.sparsify(MESH, **options)


def test_progress_sees_each_round_and_can_abandon_the_work():
    seen = []
    assert gc.sparsify(MESH, 2, progress=seen.append).rounds == tuple(seen)
    with pytest.raises(ZeroDivisionError):
        gc.sparsify(MESH, 2, progress=lambda _: 1 / 0)


def test_the_record_of_each_round_is_true(result):
    assert np.array_equal(result.kept_after(0), result.tree)
    for step in result.rounds:
        before = result.kept_after(step.number - 1)
        values = true_spectrum(MESH, before)
        assert step.n_edges == before.sum()
        assert np.array_equal(np.sort(step.added), np.flatnonzero(result.recovered_in == step.number))
        assert step.power_estimate <= step.lambda_max * (1 + 1e-9) <= values[-1] * (1 + 2e-9)
        assert step.lambda_max > 0.9 * values[-1]
        assert step.degree_estimate == pytest.approx((MESH.degrees() / MESH.subgraph(before).degrees()).min())


def test_each_round_plays_again_as_it_was(result):
    for step in result.rounds:
        ranking = result.ranking(step.number)
        assert set(ranking.edges) == set(np.flatnonzero(~result.kept_after(step.number - 1)))
        assert ranking.heat[0] == 1
        assert (np.diff(ranking.heat) <= 0).all()
        assert np.array_equal(ranking.edges[ranking.accepted], step.added)
        assert np.array_equal(ranking.accepted ^ ranking.similar, ranking.heat >= step.threshold)


def test_the_papers_threshold():
    for step in gc.sparsify(MESH, 3, 4, method="paper").rounds:
        assert step.threshold == pytest.approx((9 * step.lambda_min / step.lambda_max) ** 9)


def test_a_round_cut_short_by_the_budget_says_so():
    result = gc.sparsify(MESH, 1.5, method="paper", max_extra_edges=1)
    ranking = result.ranking(1)
    assert ranking.accepted.sum() == 1
    assert ranking.unaffordable.any()


@pytest.mark.parametrize("t", [0, 1, 3])
def test_joule_heat_has_the_expectation_of_dense_power_iteration(t):
    kept = gc.sparsify(MESH, 4).kept
    inverse = dense_inverse(MESH.subgraph(kept))
    power = np.linalg.matrix_power(inverse @ MESH.laplacian().toarray(), t)
    covariance, (p, q) = power @ inverse @ power.T, MESH.edges.T
    expected = MESH.weights * (covariance[p, p] + covariance[q, q] - 2 * covariance[p, q]) * ~kept
    assert np.allclose(gc.joule_heat(MESH, kept, t, vectors=256), expected, rtol=0.4)


def test_the_preconditioner_meets_the_bound_of_conjugate_gradients():
    mesh = gc.mesh_2d(60)
    b, steps = mesh.laplacian() @ np.random.default_rng(0).normal(size=mesh.n_nodes), []
    preconditioner = gc.sparsify(mesh, 3).aspreconditioner()
    x, failed = scipy.sparse.linalg.cg(mesh.laplacian(), b, rtol=1e-8, M=preconditioner, callback=steps.append)
    assert not failed
    assert np.allclose(mesh.laplacian() @ x, b, atol=1e-6)
    assert len(steps) <= 3 / 2 * math.log(2e8) + 5


def test_scaling_makes_the_inequality_two_sided(result):
    values = true_spectrum(MESH, result.scaled())
    assert 1 / 3 <= values[0] < values[-1] <= 3
    assert values[0] * values[-1] == pytest.approx(1, rel=1e-4)


def test_a_result_survives_pickling(result):
    result.aspreconditioner()
    copy = pickle.loads(pickle.dumps(result))
    assert np.array_equal(copy.ranking(1).heat, result.ranking(1).heat)
    assert copy.condition_number == pytest.approx(true_kappa(MESH, copy.kept))
