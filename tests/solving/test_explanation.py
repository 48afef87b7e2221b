from fractions import Fraction

import numpy as np
import pytest

import grass_core as gc


def inverse(graph):
    return np.linalg.pinv(graph.laplacian().toarray(), rcond=1e-12, hermitian=True)


def two_parts():
    first, second = gc.mesh_2d(5, 6, weights="random"), gc.random_graph(20, 70, seed=2)
    weights = np.concatenate([first.weights, 10 ** np.random.default_rng(0).uniform(-2, 2, 70)])
    return gc.Graph(51, np.vstack([first.edges, second.edges + 30]), weights)


@pytest.mark.parametrize(
    "options",
    [{"sigma": 1.8}, {"sigma": 1.8, "method": "paper"}, {"max_extra_edges": 0}, {"keep": 80, "weights": "fitted"}],
)
def test_every_edge_is_explained_as_dense_algebra_has_it(options):
    graph = two_parts()
    result = gc.sparsify(graph, **options)
    in_graph, in_tree, in_sparsifier = map(inverse, (graph, graph.subgraph(result.tree), result.sparsifier))
    for edge, (p, q) in enumerate(graph.edges.tolist()):
        why, b = result.explain(q, p), np.eye(51)[p] - np.eye(51)[q]
        assert (why.edge, why.ends, why.status) == (edge, (p, q), gc.edge_table(result).status[edge])
        assert why.resistance_in_graph == pytest.approx(b @ in_graph @ b, rel=1e-7)
        assert why.resistance_in_sparsifier == pytest.approx(b @ in_sparsifier @ b, rel=1e-7)
        assert why.stretch == pytest.approx(graph.weights[edge] * (b @ in_tree @ b), rel=1e-7)
        currents = np.zeros(graph.n_edges)
        currents[result.kept] = result.sparsifier.weights * np.ptp((in_sparsifier @ b)[result.sparsifier.edges], axis=1)
        currents[edge] = 0
        assert why.currents == pytest.approx(np.sort(currents)[::-1][: len(why.detour)], abs=1e-7)
        assert why.currents == pytest.approx(currents[why.detour], abs=1e-7)
        assert np.delete(currents, why.detour).max() <= max(0.0201 * currents.max(), 1e-6)


def test_the_heat_and_the_round_are_those_that_decided():
    graph = gc.mesh_2d(9, weights="random")
    result = gc.sparsify(graph, 2)
    ranking, edge = result.ranking(2), result.rounds[1].added[-1]
    why = result.explain(*graph.edges[edge])
    assert (why.round, why.heat) == (2, ranking.heat[ranking.edges == edge][0])
    assert "was recovered in round 2" in str(why)
    dropped = int(result.kept.argmin())
    assert result.explain(*graph.edges[dropped]).heat == result.heat()[dropped] / result.heat(0).max()


def test_a_ring_with_weights_far_apart_has_its_closed_form():
    weights = [10.0 ** (4 * step - 12) for step in range(7)]
    graph = gc.Graph(7, [(node, (node + 1) % 7) for node in range(7)], weights)
    result, total = gc.sparsify(graph, 5), sum(1 / Fraction(weight) for weight in weights)
    for (p, q), weight in zip(graph.edges.tolist(), graph.weights.tolist(), strict=True):
        exact = 1 / (Fraction(weight) + 1 / (total - 1 / Fraction(weight)))
        assert result.explain(p, q).resistance_in_graph == pytest.approx(float(exact), rel=1e-6, abs=0)


def test_labels_name_the_edge_and_mistakes_are_named():
    result = gc.sparsify(gc.sample_graph("les-miserables"), 3)
    assert "it is a bridge" in str(result.explain("Napoleon", "Myriel"))
    assert "bridge" not in str(result.explain("Valjean", "Cosette"))
    for ends, message in ((("Napoleon", "Javert"), "no edge between"), (("Valjean", 3), "no node labelled 3")):
        with pytest.raises(gc.GraphError, match=message):
            result.explain(*ends)
    with pytest.raises(gc.GraphError, match="numbers from 0 to 8"):
        gc.sparsify(gc.mesh_2d(3)).explain(0, -1)
    numbered = gc.sparsify(gc.Graph(3, [(0, 1), (1, 2)], labels=["7", "5", "0"]))
    assert numbered.explain(7, 5).ends == ("7", "5")
