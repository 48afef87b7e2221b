"""The guarantee, the floor and the certificate, checked in rational arithmetic."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import grass_core as gc
from grass_core.densify.certificate import certify, certify_range
from grass_core.linalg import direct, factor, inertia, subdomains
from tests.exact import exact_inertia, graph_of_scales, renumbered, symmetric_graph
from tests.reference import from_networkx, side_by_side, true_spectrum

TREES = ["auto", "low-stretch", "effective-weight", "maximum-weight", "breadth-first"]


def joined(light, heavy, ratio):
    """A light and a heavy graph, with one light edge between them."""
    both = side_by_side(light, heavy.replace(weights=heavy.weights * ratio))
    return gc.Graph(both.n_nodes, [*both.edges, (light.n_nodes - 1, light.n_nodes + 3)], [*both.weights, 1])


def check(result, sigma):
    graph, sparsifier = result.graph, result.sparsifier
    assert result.converged
    assert exact_inertia(graph, sparsifier, Fraction(sigma) ** 2)[2] == 0
    assert exact_inertia(graph, sparsifier, result.lambda_max * (1 + 2**-14))[2] == 0
    assert exact_inertia(graph, sparsifier, result.lambda_max * (1 - 2**-14))[2] > 0
    assert result.certify().holds


def test_the_exact_count_agrees_with_dense_eigenvalues_and_sees_ties():
    cube = from_networkx(nx.hypercube_graph(4))
    tree = cube.subgraph(gc.spanning_tree(cube, "breadth-first"))
    values = true_spectrum(cube, tree).round(9)
    for c in (1, 2, 3.5, 4):
        assert exact_inertia(cube, tree, c) == (sum(values < c), sum(values == c), sum(values > c))
    clique = from_networkx(nx.complete_graph(6))
    assert exact_inertia(clique, clique.subgraph(clique.edges[:, 0] == 0), 6) == (1, 4, 0)


@pytest.mark.parametrize("seed", range(12))
def test_a_light_clique_beside_a_heavy_mesh(seed):
    graph = joined(from_networkx(nx.complete_graph(12)), gc.mesh_2d(4), 1e32)
    check(gc.sparsify(renumbered(graph, np.random.default_rng(seed)) if seed else graph, 2), 2)


@pytest.mark.parametrize("inner", ["direct", "iterative", "subdomains"])
@pytest.mark.parametrize("decades", [8, 16, 24, 32, 46, 120, 340])
def test_parts_of_very_different_weight(monkeypatch, decades, inner):
    if inner == "iterative":
        monkeypatch.setattr(factor, "FREE_WORK", -1)
        monkeypatch.setattr(factor, "WORK_PER_EDGE", 0)
    if inner == "subdomains":
        monkeypatch.setattr(subdomains, "MIN_NODES", 3)
    rng, refusals = np.random.default_rng([decades, len(inner)]), []
    for seed in range(6):
        graph, sigma = graph_of_scales(rng, decades), float(rng.choice([1.25, 1.5, 2]))
        try:
            check(gc.sparsify(graph, sigma, tree=TREES[seed % 4], seed=seed), sigma)
        except gc.GraphError as error:
            refusals.append(str(error))
    assert len(refusals) <= (2 if decades > 48 else 0)
    assert all("decades lighter" in refusal for refusal in refusals)


@pytest.mark.parametrize("ratio", [1e8, 1e16, 1e24, 1e32, 1e60, 1e300])
def test_neither_numbering_nor_scale_changes_how_many_edges_are_needed(ratio):
    light, heavy = gc.random_graph(60, 500), gc.mesh_2d(20)
    alone = sum(gc.sparsify(part, 3).n_extra_edges for part in (light, heavy))
    for seed in range(5):
        graph = renumbered(joined(light, heavy, ratio), np.random.default_rng(seed))
        assert gc.sparsify(graph, 3).n_extra_edges == pytest.approx(alone, rel=0.2)


def test_weights_too_far_apart_for_floats_are_refused():
    triangle = [(0, 1), (1, 2), (0, 2)]
    with pytest.raises(gc.GraphError, match="span more than 375 decades"):
        gc.sparsify(side_by_side(gc.Graph(3, triangle, [1e300] * 3), gc.Graph(3, triangle, [1e-200, 1e-250, 1e-250])))


@pytest.mark.parametrize("seed", range(8))
def test_the_floor_leaves_out_eigenvalues_exactly_at_the_target(seed):
    rng, ties = np.random.default_rng(seed), 0
    for index in range(10):
        graph = renumbered(symmetric_graph(rng), rng) if index % 3 else graph_of_scales(rng, 30)
        for target in (2, 3, 4, 5, 9):
            result = gc.sparsify(graph, target**0.5, tree=TREES[index % 4], max_extra_edges=0)
            _, at, above = exact_inertia(graph, graph.subgraph(result.tree), target * (1 + Fraction(1, 2**40)))
            assert result.floor() == above
            ties += exact_inertia(graph, graph.subgraph(result.tree), target)[1] > at
    assert ties > 0


def test_the_floor_of_the_four_cube():
    cube = from_networkx(nx.hypercube_graph(4))
    result = gc.sparsify(cube, 2)
    assert result.floor() == exact_inertia(cube, cube.subgraph(result.tree), 4)[2]


def saved_by_lambda_min():
    """A budget stops P short of λmax ≤ σ², but λmin is well above 1."""
    graph = gc.random_graph(40, 600)
    first = gc.sparsify(graph, 1, tree="low-stretch", max_extra_edges=100)
    assert first.lambda_min > 1.3
    return graph, first


@pytest.mark.parametrize(("room", "holds"), [(1.02, True), (0.98, False)])
@pytest.mark.parametrize("method", ["factorisation", "lanczos"])
def test_a_certificate_that_needs_lambda_min_proves_it_or_gives_the_risk(monkeypatch, method, room, holds):
    graph, first = saved_by_lambda_min()
    if method == "lanczos":
        monkeypatch.setattr(direct, "AFFORDABLE_WORK", 1)
    values = true_spectrum(graph, first.kept)
    certificate = certify(graph, first.kept, first._frame, room * values[-1] / values[0], lambda: first.lambda_min)
    assert (certificate.holds, certificate.method) == (holds, method)
    assert ("Lanczos" in certificate.explanation) == (method == "lanczos")
    assert (0 < certificate.failure_probability <= 2e-9) == (holds and method == "lanczos")
    # A λmin that was measured too high must not get a false bound through.
    assert not certify(graph, first.kept, first._frame, 0.9 * values[-1] / values[0], lambda: 2 * values[0])


@pytest.mark.parametrize("way", ["ours", "cholmod", "lanczos"])
def test_both_ends_of_a_range_are_sharp(monkeypatch, way):
    monkeypatch.setattr(inertia, "CHOLMOD_EDGES", 0 if way == "cholmod" else np.inf)
    if way == "lanczos":
        monkeypatch.setattr(direct, "AFFORDABLE_WORK", 1)
    graph = side_by_side(gc.random_graph(50, 400), gc.mesh_2d(5), gc.Graph(1, []))
    sparse = gc.sparsify(graph, 3).sparsifier
    sparse = sparse.replace(weights=np.random.default_rng(0).uniform(1, 9, sparse.n_edges))
    low, high = true_spectrum(graph, sparse)[[0, -1]]
    assert certify_range(graph, sparse, low * 0.999, high * 1.001)
    assert not certify_range(graph, sparse, low * 1.001, high * 1.001)
    assert not certify_range(graph, sparse, low * 0.999, high * 0.999)
