from itertools import pairwise

import numpy as np
import pytest

import grass_core as gc
from grass_core.densify.low_leverage import LowLeverageSample
from grass_core.linalg.extremes import SMALL_EDGES
from tests.reference import true_kappa, weakly_grounded

MESH = gc.mesh_2d(100)


@pytest.mark.parametrize(("weight", "target"), [(1e-3, 10), (1e-6, 30), (1e-2, 16)])
def test_a_weak_ground_costs_about_one_edge_for_every_target_nodes(weight, target):
    # The constant vector needs n / σ² of the ground edges, and the mesh needs what it needs alone.
    needed = gc.sparsify(MESH, target**0.5).n_extra_edges + MESH.n_nodes / target
    result = gc.sparsify(weakly_grounded(MESH, weight), target**0.5)
    assert result.certify().holds
    assert result.n_extra_edges < 1.35 * needed


def test_so_it_does_on_a_large_graph():
    mesh = gc.mesh_2d(200)
    result = gc.sparsify(weakly_grounded(mesh, 1e-3), 10)
    assert result.graph.n_edges > SMALL_EDGES
    assert result.certify().holds
    assert result.n_extra_edges < 1.5 * (gc.sparsify(mesh, 10).n_extra_edges + mesh.n_nodes / 100)


def test_a_sampled_round_keeps_the_guarantee_and_plays_again():
    graph = weakly_grounded(gc.mesh_2d(30), 1e-4)
    result = gc.sparsify(graph, 2)
    assert true_kappa(graph, result.kept) <= 4
    sampled = [step for step in result.rounds if step.n_added > 20 and (graph.weights[step.added] < 1).all()]
    assert sampled
    ranking = result.ranking(sampled[0].number)
    # Only a sample has its coolest edge as the threshold.
    assert ranking.heat[ranking.accepted].min() == sampled[0].threshold
    assert np.array_equal(ranking.edges[ranking.accepted], sampled[0].added)
    assert np.array_equal(ranking.accepted ^ ranking.similar, ranking.heat >= sampled[0].threshold)


@pytest.mark.parametrize("graph", [gc.cluster_graph(250), gc.as_graph(np.ones((200, 200)))], ids=["clusters", "clique"])
def test_the_last_stragglers_do_not_double_a_dense_graphs_sparsifier(graph):
    counts = [gc.sparsify(graph, sigma).n_extra_edges for sigma in (3, 3.5, 4, 4.5, 5)]
    assert all(1 < tighter / looser < 1.5 for tighter, looser in pairwise(counts))


def test_equal_edges_of_low_leverage_are_sampled_evenly_and_strong_ones_never():
    heat, leverage = np.ones(100), np.repeat([1e-3, 5.0], [80, 20])
    assert np.flatnonzero(LowLeverageSample(0.125, 1).pick(heat, leverage)).tolist() == list(range(0, 80, 8))
    assert LowLeverageSample(0.125, 1).pick(heat, np.repeat([1e-3, 5.0], [20, 80])) is None
