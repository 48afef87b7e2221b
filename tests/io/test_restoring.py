import copy

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import scipy.sparse as sp

import grass_core as gc
from tests.io.test_restoring_files import named_edges

BOTH_WEIGHTS = pytest.mark.parametrize("weights", ["original", "fitted"])


def sparsified(data, weights="original", **options):
    result = gc.sparsify(gc.as_graph(data, **options), sigma=2, weights=weights)
    assert not result.kept.all() and result.has_original_weights == (weights == "original")
    return result


def assert_reads_as(data, result, **options):
    assert named_edges(gc.as_graph(data, **options)) == pytest.approx(named_edges(result.sparsifier), rel=1e-12)


def trade():
    rng = np.random.default_rng(0)
    pairs = rng.permutation([(f"n{u:02}", f"n{v:02}") for u in range(24) for v in range(u)])
    frame = pd.DataFrame({"note": "=1", "from": pairs[:, 0], "to": pairs[:, 1]}, index=rng.integers(9, size=len(pairs)))
    return frame.assign(tons=rng.integers(5, 9, len(pairs)), km=rng.uniform(1, 2, len(pairs)))


def test_karate_keeps_its_clubs():
    club = nx.karate_club_graph()
    result = sparsified(club)
    out = result.apply_to(club)
    assert dict(out.nodes(data=True)) == dict(club.nodes(data=True)) and out.graph == club.graph
    assert all(attributes == club.edges[u, v] for u, v, attributes in out.edges(data=True))
    assert_reads_as(out, result)


@BOTH_WEIGHTS
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("name", ["weight", "Weight", None])
def test_every_class_of_networkx_graph(kind, name, weights):
    graph = kind()
    for k, (u, v) in enumerate([*nx.complete_graph(24).edges, (3, 0), (0, 5), (7, 7)]):
        graph.add_edge(("n", u), ("n", v), colour=f"c{k}", **({name: 1 + k % 2} if name else {}))
    graph.add_node("alone", size=3)
    before, result = copy.deepcopy(graph), sparsified(graph, weights)
    out = result.apply_to(nx.freeze(graph))
    assert type(out) is kind and nx.utils.graphs_equal(graph, before) and out.nodes["alone"] == {"size": 3}
    assert out.has_edge(("n", 7), ("n", 7)) and all(colour for *_, colour in out.edges(data="colour"))
    assert_reads_as(out, result)


@BOTH_WEIGHTS
@pytest.mark.parametrize(
    "options", [{"weight": "tons"}, {"weight": "km", "invert_weights": True}, {"columns": ["from", "to", "km"]}]
)
def test_a_frame_keeps_its_columns_and_order(options, weights):
    frame = trade().assign(order=lambda table: [f"row {k:03}" for k in range(len(table))])
    result = sparsified(frame, weights, **options)
    out = result.apply_to(frame)
    changed = [options.get("weight", "km")] * (weights == "fitted")
    pd.testing.assert_frame_equal(out.drop(columns=changed), frame[frame.order.isin(out.order)].drop(columns=changed))
    assert_reads_as(out, result, **options)


@BOTH_WEIGHTS
@pytest.mark.parametrize(
    "make",
    [
        lambda frame: frame[["from", "to"]],
        lambda frame: pa.Table.from_pandas(frame[["from", "to", "tons"]], preserve_index=False),
        lambda frame: pa.RecordBatch.from_pandas(frame[["from", "to", "tons"]], preserve_index=False),
        lambda frame: list(zip(frame["from"], frame.to, strict=True)),
        lambda frame: [(row.to, row[2], {"weight": row.km, "note": 1}) for row in frame.itertuples()],
        lambda frame: np.array(nx.complete_graph(24).edges),
        lambda frame: nx.to_pandas_adjacency(nx.complete_graph(frame.to.unique())).iloc[:, ::-1],
        lambda frame: nx.to_numpy_array(nx.complete_graph(24)).tolist(),
        lambda frame: gc.as_graph(nx.complete_graph(24)),
    ],
)
def test_other_containers(make, weights):
    data = make(trade())
    result = sparsified(data, weights)
    out = result.apply_to(data)
    assert type(out) is type(data)
    assert_reads_as(out, result)


@BOTH_WEIGHTS
@pytest.mark.parametrize("kind", [np.array, sp.csr_array, sp.csc_matrix, sp.coo_array, sp.lil_matrix, sp.dok_array])
@pytest.mark.parametrize("convention", ["adjacency", "similarity", "laplacian", "sdd", "mixed", "negated", "upper"])
def test_a_matrix_keeps_its_convention(kind, convention, weights):
    rng = np.random.default_rng(1)
    upper = np.triu(rng.integers(5, 9, (24, 24)), 1)
    signs, surplus = np.triu(rng.choice([-1, 1], (24, 24))), np.diag(rng.integers(0, 3, 24))

    def matrix(adjacency):
        degrees = np.diag(adjacency.sum(axis=1))
        return {
            "adjacency": adjacency,
            "similarity": adjacency + 9 * np.eye(24, dtype=int),
            "laplacian": degrees - adjacency,
            "sdd": degrees - adjacency + surplus,
            "mixed": degrees + adjacency * (signs + signs.T) + surplus,
            "negated": adjacency - degrees,
            "upper": np.triu(degrees - adjacency + surplus),
        }[convention]

    data = kind(matrix(upper + upper.T))
    result = sparsified(data, weights)
    out = result.apply_to(data)
    assert type(out) is type(data) and out.dtype.kind == ("i" if weights == "original" else "f")
    assert sp.csr_array(out).toarray() == pytest.approx(matrix(result.sparsifier.adjacency().toarray()))
    assert np.array_equal(sp.csr_array(data).toarray(), matrix(upper + upper.T))


def test_whole_diagonals_stay_exact():
    data = nx.laplacian_matrix(nx.complete_graph(50))
    assert not sparsified(data).apply_to(data).sum(axis=1).any()


@BOTH_WEIGHTS
def test_negative_entries_that_were_left_out_stay_out(weights):
    correlations = np.corrcoef(np.random.default_rng(0).normal(size=(60, 5)))
    result = sparsified(correlations, weights, negative="drop")
    out = result.apply_to(correlations)
    assert out == pytest.approx(result.sparsifier.adjacency().toarray() + np.eye(60))


@BOTH_WEIGHTS
def test_a_bipartite_matrix(weights):
    ratings = np.random.default_rng(0).uniform(1, 2, (20, 25))
    result = sparsified(ratings, weights, bipartite=True)
    assert result.apply_to(ratings) == pytest.approx(result.sparsifier.adjacency().toarray()[:20, 20:])


def test_other_components_stay_whole():
    graph = nx.disjoint_union(nx.complete_graph(4), nx.complete_graph(20))
    result = gc.sparsify(gc.as_graph(graph).largest_component(), sigma=2)
    assert result.apply_to(graph).number_of_edges() == 6 + result.sparsifier.n_edges < graph.number_of_edges()


def test_the_same_graph_in_another_order_or_form():
    graph = nx.les_miserables_graph()
    result = sparsified(graph)
    expected = set(map(frozenset, result.sparsifier.to_networkx().edges))
    out = result.apply_to(nx.to_pandas_edgelist(graph).iloc[::-1])
    assert set(map(frozenset, zip(out.source, out.target, strict=True))) == expected
    assert (result.apply_to(nx.to_scipy_sparse_array(graph)) != result.sparsifier.adjacency()).nnz == 0


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda graph: graph.add_node("new"), "35 nodes"),
        (lambda graph: graph.remove_edge(0, 1), "no edge between '0' and '1'"),
        (lambda graph: graph.add_edge(0, 9), "an edge between '0' and '9'"),
        (lambda graph: graph.add_edge(0, 1, weight=4.001), "weight 4.001, not 4"),
        (lambda graph: nx.relabel_nodes(graph, {0: "Hi"}, copy=False), "no node '0'"),
    ],
)
def test_another_graph_is_refused(spoil, reason):
    graph = nx.karate_club_graph()
    result = sparsified(graph)
    spoil(graph)
    with pytest.raises(gc.GraphError, match=f"not the graph that was sparsified.*{reason}"):
        result.apply_to(graph)
