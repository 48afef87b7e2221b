import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.linalg import eigh

import grass_core as gc
from grass_core.linalg.solver import LaplacianSolver
from grass_core.spectral.agreement import compare_partitions, match_labels
from tests.reference import side_by_side, spread_weights

GRAPHS = {
    "random weights": gc.mesh_2d(21, 20, weights="random"),
    "social": gc.social_graph(500, 3),
    "expander": gc.as_graph(nx.random_regular_graph(4, 400, seed=0)),
    "six-node tree": gc.Graph(6, [(0, 1), (0, 2), (1, 3), (1, 4), (2, 5)]),
    "two nodes": gc.Graph(2, [(0, 1)]),
}


def dense_fiedler(graph, normalized=False):
    values, vectors = eigh(graph.laplacian().toarray(), np.diag(graph.degrees()) if normalized else None)
    return values[1], vectors[:, 1] / np.linalg.norm(vectors[:, 1])


def sign_disagreement(labels, vector):
    share = np.mean(labels != (vector < 0))
    return min(share, 1 - share)


@pytest.mark.parametrize("normalized", [False, True])
@pytest.mark.parametrize("method", ["auto", "iterative"])
@pytest.mark.parametrize("name", GRAPHS)
def test_finds_the_exact_fiedler_vector(name, method, normalized):
    value, vector = dense_fiedler(GRAPHS[name], normalized)
    parts = gc.partition(GRAPHS[name], method=method, normalized=normalized)
    assert parts.simple
    assert parts.fiedler_value == pytest.approx(value, rel=1e-7)
    assert abs(parts.fiedler @ vector) == pytest.approx(1, abs=1e-6)
    assert sign_disagreement(parts.labels, vector) < 0.005


def test_from_the_sparsifier_alone_measures_the_cut_in_the_graph():
    result = gc.sparsify(GRAPHS["random weights"], 4)
    parts = gc.partition(result, method="sparsifier")
    assert abs(parts.fiedler @ dense_fiedler(result.sparsifier)[1]) == pytest.approx(1)
    network, side = result.graph.to_networkx(), np.flatnonzero(parts.labels).tolist()
    assert parts.cut_weight == pytest.approx(nx.cut_size(network, side, weight="weight"))
    assert parts.conductance == pytest.approx(nx.conductance(network, side, weight="weight"))


def test_only_auto_avoids_a_factor_that_fills_in(monkeypatch):
    graph = GRAPHS["social"]
    assert gc.partition(graph).method == "direct"
    monkeypatch.setattr(LaplacianSolver, "is_direct", False)
    auto, direct = (gc.partition(graph, method=method) for method in ("auto", "direct"))
    assert (auto.method, direct.method) == ("approximate-cholesky", "direct")
    assert_allclose(auto.fiedler, direct.fiedler, atol=1e-4)


@given(st.integers(4, 25), st.integers(0, 999))
def test_the_sweep_is_the_best_level_set_and_obeys_cheeger(n, seed):
    graph = gc.random_graph(n, n + 2, seed=seed).largest_component()
    graph = gc.Graph(graph.n_nodes, graph.edges, np.random.default_rng(seed).uniform(0.1, 5, graph.n_edges))
    parts = gc.partition(graph, cut="sweep", normalized=True)
    order, network = np.argsort(-parts.fiedler, kind="stable").tolist(), graph.to_networkx()
    best = min(nx.conductance(network, order[:size], weight="weight") for size in range(1, graph.n_nodes))
    assert parts.conductance == pytest.approx(best)
    assert parts.fiedler_value / 2 - 1e-9 <= best <= np.sqrt(2 * parts.fiedler_value)


def test_the_median_cut_gives_halves():
    assert gc.partition(GRAPHS["social"], cut="median").sizes.tolist() == [250, 250]


@pytest.mark.parametrize("method", ["direct", "iterative"])
def test_a_repeated_value_is_reported_and_a_square_is_cut_straight(method):
    parts = gc.partition(gc.mesh_2d(24), method=method)
    assert not parts.simple
    assert "not unique" in parts.notes[0]
    assert parts.cut_weight == 24


@pytest.mark.parametrize("normalized", [False, True])
@pytest.mark.parametrize("method", ["direct", "iterative", "sparsifier"])
def test_planted_clusters_are_recovered(method, normalized):
    graph = gc.as_graph(nx.planted_partition_graph(5, 80, 0.4, 0.001, seed=3))
    labels = gc.partition(graph, 5, method=method, normalized=normalized).labels
    truth = np.arange(400) // 80
    assert np.mean(match_labels(labels, truth) == truth) > 0.98


def test_components_are_shared_out_whole():
    cycles = gc.as_graph(nx.disjoint_union_all([nx.cycle_graph(size) for size in (10, 6, 4)]))
    parts = gc.partition(cycles)
    assert (parts.sizes.tolist(), parts.cut_weight, parts.simple) == ([10, 10], 0, False)
    assert_allclose(cycles.laplacian() @ parts.fiedler, 0, atol=1e-12)
    assert gc.partition(cycles, 4).cut_weight == 2


@given(st.integers(1, 9), st.data())
def test_every_part_has_a_node(n, data):
    graph = gc.random_graph(n, data.draw(st.integers(0, n * (n - 1) // 2)))
    k = data.draw(st.integers(1, n))
    parts = gc.partition(
        graph,
        k,
        method=data.draw(st.sampled_from(["direct", "iterative", "sparsifier"])),
        normalized=data.draw(st.booleans()),
        cut=data.draw(st.sampled_from(["sign", "median", "sweep"])),
    )
    assert sorted(set(parts.labels.tolist())) == list(range(k))
    assert np.isfinite([*parts.fiedler, parts.conductance]).all()


@pytest.mark.parametrize(
    ("options", "message"),
    [({"k": 7}, "only 6"), ({"k": 0}, "at least 1"), ({"cut": "x"}, "'median'"), ({"method": 1}, "'direct'")],
)
def test_bad_options_say_what_is_allowed(options, message):
    with pytest.raises(gc.GraphError, match=message):
        gc.partition(GRAPHS["six-node tree"], **options)


def test_under_three_per_cent_of_the_airfoil_changes_side():
    result = gc.sparsify(gc.sample_graph("airfoil"), sigma=5)
    assert compare_partitions(result).disagreement < 0.03
    assert sign_disagreement(gc.partition(result.sparsifier).labels, gc.partition(result.graph).fiedler) < 0.03


def test_a_double_eigenvalue_is_aligned():
    agreement = compare_partitions(gc.sparsify(gc.mesh_2d(30), 3))
    vector = agreement.graph.fiedler
    assert_allclose(gc.mesh_2d(30).laplacian() @ vector, 4 * np.sin(np.pi / 60) ** 2 * vector, atol=1e-7)
    assert vector @ agreement.sparsifier.fiedler > 0.98


def test_only_the_largest_component_is_compared():
    path = gc.Graph(7, [(0, 1), (2, 3), (3, 4), (4, 5)])
    agreement = compare_partitions(gc.sparsify(path))
    assert agreement.graph.labels.tolist() == [-1, -1, 0, 0, 1, 1, -1]
    assert agreement.disagreement == 0


def test_iteration_admits_a_fiedler_value_below_its_rounding():
    mesh = gc.mesh_2d(20)
    graph = mesh.replace(weights=10 ** np.random.default_rng(0).uniform(-15, 15, mesh.n_edges))
    assert "approximate" in gc.partition(graph, method="iterative").notes[0]


@pytest.mark.parametrize("method", ["direct", "iterative"])
def test_a_row_of_zeros_stays_together(method):
    assert gc.partition(gc.mesh_2d(25, 15), method=method).cut_weight == 15


@pytest.fixture
def counted_as_large(monkeypatch):
    monkeypatch.setattr("grass_core.linalg.eigen.LARGE_EDGES", 0)


@pytest.mark.parametrize("normalized", [False, True])
@pytest.mark.parametrize(
    "graph",
    [gc.mesh_2d(25, weights="random"), gc.social_graph(500), gc.mesh_2d(1, 400), spread_weights(gc.mesh_3d(8), 6)],
    ids=repr,
)
def test_a_large_graph_is_cut_by_iteration_to_the_same_vector(counted_as_large, graph, normalized):
    values, vectors = eigh(graph.laplacian().toarray(), np.diag(graph.degrees()) if normalized else None)
    parts = gc.partition(graph, normalized=normalized)
    assert (parts.method, parts.simple) == ("iterative", True)
    assert not any("approximate" in note for note in parts.notes)
    assert parts.fiedler_value == pytest.approx(values[1], rel=1e-6)
    assert abs(parts.fiedler @ vectors[:, 1]) == pytest.approx(np.linalg.norm(vectors[:, 1]), rel=1e-6)


@pytest.mark.parametrize(("stiffer", "simple"), [(1, False), (1.0001, True)])
def test_iteration_tells_a_repeated_value_from_a_close_one(counted_as_large, stiffer, simple):
    square = gc.mesh_2d(40)
    along_rows = np.diff(square.edges)[:, 0] == 1
    parts = gc.partition(square.replace(weights=np.where(along_rows, stiffer, 1)))
    assert parts.simple == simple
    assert parts.fiedler_value == pytest.approx(2 - 2 * np.cos(np.pi / 40), rel=1e-7)


def test_a_nearly_disconnected_large_graph_is_cut_at_its_weak_link(counted_as_large):
    halves = side_by_side(gc.mesh_2d(20), gc.mesh_2d(15))
    parts = gc.partition(gc.Graph(625, [*halves.edges, (0, 400)], [*halves.weights, 1e-12]))
    assert parts.cut_weight == 1e-12
    assert parts.fiedler_value == pytest.approx(1e-12 * (1 / 400 + 1 / 225), rel=1e-4)


def test_sweeps_repair_the_sparsifiers_cut():
    result = gc.sparsify(gc.mesh_2d(30, 45, weights="random"), 10)
    rough, smooth = (gc.compare_partitions(result, sweeps=sweeps) for sweeps in (0, 6))
    assert smooth.disagreement < rough.disagreement
    assert np.linalg.norm(smooth.error) < np.linalg.norm(rough.error)
    parts = gc.partition(result, method="sparsifier", sweeps=6)
    assert parts.fiedler_value == pytest.approx(parts.fiedler @ result.graph.laplacian() @ parts.fiedler)
    with pytest.raises(gc.GraphError, match="method='sparsifier'"):
        gc.partition(result, sweeps=6)


def test_a_cut_that_shaves_off_a_few_nodes_says_what_to_try():
    assert "normalized" in gc.partition(nx.lollipop_graph(30, 3)).notes[0]
    assert not gc.partition(gc.mesh_2d(4, 10)).notes
