import networkx as nx
import numpy as np
import pytest
from pytest import approx

import grass_core as gc
from grass_core.comparison.baselines import SAMPLING, SCORES, leverage_scores, resistance_sample

MESH = gc.mesh_2d(6, 7, weights="random")


def exact_leverage(graph):
    inverse = np.linalg.pinv(graph.laplacian().toarray(), 1e-10)
    p, q = graph.edges.T
    return graph.weights * (inverse[p, p] + inverse[q, q] - 2 * inverse[p, q])


def pairs(graph):
    return set(map(tuple, graph.edges.tolist()))


@pytest.mark.parametrize("method", SCORES)
def test_a_simple_rule_grows_the_tree_edge_by_edge(method):
    small, large = (gc.baseline(MESH, method, size) for size in (45, 60))
    assert (small.n_edges, large.n_edges) == (45, 60)
    assert pairs(MESH.subgraph(gc.spanning_tree(MESH))) < pairs(small) < pairs(large) < pairs(MESH)


def test_the_rules_take_what_they_say():
    tree, whole = MESH.subgraph(gc.spanning_tree(MESH)), MESH.to_networkx()
    paths = dict(nx.shortest_path_length(tree.to_networkx(), weight=lambda p, q, edge: 1 / edge["weight"]))
    scores = {
        "heaviest": lambda pair: whole.edges[pair]["weight"],
        "highest-stretch": lambda pair: whole.edges[pair]["weight"] * paths[pair[0]][pair[1]],
    }
    for method, score in scores.items():
        best = sorted(pairs(MESH) - pairs(tree), key=score)[-5:]
        assert pairs(gc.baseline(MESH, method, tree.n_edges + 5)) - pairs(tree) == set(best)


@pytest.mark.parametrize("method", ["random", SAMPLING])
def test_the_seed_decides(method):
    first, again, other = (pairs(gc.baseline(MESH, method, 50, seed=seed)) for seed in (1, 1, 2))
    assert first == again != other


def test_leverage_is_exact_on_a_small_graph_and_close_on_a_large_one(monkeypatch):
    assert leverage_scores(MESH) == approx(exact_leverage(MESH))
    monkeypatch.setattr("grass_core.solving.resistance.EXACT_WORK", 0)
    large = gc.social_graph(400)
    ratios = leverage_scores(large) / exact_leverage(large)
    assert ratios.mean() == approx(1, abs=0.03)
    assert 0.1 < ratios.std() < 0.2


def test_sampling_is_unbiased_in_weight_and_in_size():
    scores = leverage_scores(MESH)
    samples = [resistance_sample(MESH, scores, 50, seed) for seed in range(600)]
    mean = sum(sample.adjacency() for sample in samples) / len(samples)
    assert mean[*MESH.edges.T] == approx(MESH.weights, rel=0.35)
    assert mean.sum() == approx(2 * MESH.weights.sum(), rel=0.01)
    assert np.mean([sample.n_edges for sample in samples]) == approx(50, abs=0.5)


def test_sampling_suits_a_dense_graph_and_breaks_a_sparse_one():
    clique = gc.as_graph(nx.complete_graph(120))
    assert gc.similarity(clique, gc.baseline(clique, SAMPLING, 2500)).condition_number < 4
    assert gc.baseline(gc.mesh_2d(20), SAMPLING, 420).n_components > 10


def test_sampling_finds_the_bridge_of_a_barbell():
    barbell = gc.as_graph(nx.barbell_graph(40, 0))
    assert all(gc.baseline(barbell, SAMPLING, 600, seed=seed).n_components == 1 for seed in range(5))


@pytest.mark.parametrize(("method", "size", "words"), [("best", 50, "must be one of"), ("random", 3, "from 41 to 71")])
def test_bad_input_is_named(method, size, words):
    with pytest.raises(gc.GraphError, match=words):
        gc.baseline(MESH, method, size)
