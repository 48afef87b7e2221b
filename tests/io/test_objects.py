"""Objects in memory that are easily misunderstood."""

import io
import sys
import types

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import grass_core as gc
from tests.io.helpers import CASES, assert_same, edges, read, remedies, size


def test_tuples_and_arrays():
    multigraph = nx.MultiGraph([(0, 1), (0, 1), (1, 2)])
    keyed = gc.as_graph(list(multigraph.edges))
    assert edges(keyed) == {"0-1": 2, "1-2": 1} and keyed.warnings
    assert edges(gc.as_graph(list(multigraph.edges(keys=True, data=True)))) == edges(keyed)
    rows = [[0, 1, 2.5], [1, 2, 1.0], [2, 3, 4.0]]
    assert remedies(gc.as_graph(rows)) == [{"format": "edges"}]
    assert size(gc.as_graph(rows, format="edges")) == (4, 3, 7.5)
    assert not gc.as_graph(rows, format="matrix").warnings
    assert not gc.as_graph([[2, 1], [1, 2]]).warnings
    assert not gc.as_graph([*rows, [3, 0, 1.5]]).warnings and gc.as_graph([[0, 1, 4], [1, 2, 7]]).warnings
    index = np.load(CASES / "edge_index.npy")
    assert size(gc.as_graph(index)) == size(gc.as_graph(index.T)) == (4, 4, 4)
    assert size(gc.as_graph(np.loadtxt(CASES / "nan_diagonal.txt"))) == (4, 4, 10)


def test_frames():
    text = "source,target,weight\n1,2,1\n2,3,2\n"
    assert_same(gc.as_graph(pd.read_csv(io.StringIO(text), dtype_backend="pyarrow")), read(text))
    mixed = gc.as_graph(pd.DataFrame({"source": [1, 2, 3], "target": ["2", "3", "1"]}))
    assert size(mixed) == (3, 3, 3) and mixed.labels == (1, 2, 3)
    assert size(gc.as_graph(pd.read_csv(CASES / "r_lower_triangle.csv", index_col=0))) == (4, 4, 10)
    assert size(gc.as_graph(pd.read_csv(CASES / "user_item.csv"), bipartite=True)) == (6, 6, 6)


def test_what_is_one_step_from_a_table_is_told_that_step():
    frame = pd.DataFrame({"source": [1, 2, 3], "target": [2, 3, 4], "weight": [0.5, 1, 2]})
    indexed = frame.set_index(["source", "target"])
    for data in (indexed, indexed["weight"], frame.set_index("source")):
        with pytest.raises(gc.GraphError, match="reset_index"):
            gc.as_graph(data)
    for data in (frame.to_dict("records"), frame.to_dict("list"), frame.to_records()):
        with pytest.raises(gc.GraphError, match=r"pandas\.DataFrame"):
            gc.as_graph(data)


@pytest.mark.parametrize("weights", ["original", "fitted"])
def test_a_networkit_graph_is_read_and_given_back_through_its_public_methods(monkeypatch, weights):
    class Graph:
        isDirected = hasEdgeIds = staticmethod(lambda: False)
        isWeighted = staticmethod(lambda: True)

        def __init__(self, other, *flags):
            self.edges = dict(getattr(other, "edges", other))
            self.iterNodes = lambda: range(0, 42, 2)
            self.iterEdgesWeights = lambda: [(*ends, weight) for ends, weight in self.edges.items()]
            self.removeEdge = lambda u, v: self.edges.pop((u, v))
            self.setWeight = lambda u, v, weight: self.edges.update({(u, v): weight})

    monkeypatch.setitem(sys.modules, "networkit", types.SimpleNamespace(Graph=Graph))
    clique = Graph({(2 * u, 2 * v): 1.5 for u, v in nx.complete_graph(20).edges})
    result = gc.sparsify(clique, 2, weights=weights)
    assert size(result.graph) == (21, 190, 285)
    assert edges(gc.as_graph(result.apply_to(clique))) == pytest.approx(edges(result.sparsifier))
    assert len(clique.edges) == 190 > result.sparsifier.n_edges


def test_an_igraph_graph_is_read_through_its_public_methods(monkeypatch):
    class Items(list):
        def attributes(self):
            return list(self[0].attributes())

        def __getitem__(self, key):
            return [item.attributes()[key] for item in self] if isinstance(key, str) else super().__getitem__(key)

    def items(key, values):
        return Items(types.SimpleNamespace(attributes=lambda value=value: {key: value}) for value in values)

    answers = {"is_directed": False, "vcount": 3, "get_edgelist": [(0, 1), (1, 2)]}
    methods = {name: lambda _, answer=answer: answer for name, answer in answers.items()}
    kind = type("Graph", (), {**methods, "vs": items("name", "abc"), "es": items("weight", [2, 3])})
    monkeypatch.setitem(sys.modules, "igraph", types.SimpleNamespace(Graph=kind))
    assert edges(gc.as_graph(kind())) == {"a-b": 2, "b-c": 3}


def test_the_bipartite_option_keeps_sources_and_targets_apart_in_any_source():
    pairs = [(1, 1), (1, 2), (2, 2), (3, 1)]
    expected = edges(read("".join(f"{u} {v}\n" for u, v in pairs), bipartite=True))
    for data in (pairs, nx.DiGraph(pairs), pd.crosstab(*np.transpose(pairs))):
        assert edges(gc.as_graph(data, bipartite=True)) == expected and len(expected) == 4
    assert size(gc.as_graph(nx.davis_southern_women_graph(), bipartite=True)) == (32, 89, 89)
    with pytest.raises(gc.GraphError, match="bipartite cannot apply"):
        gc.as_graph(nx.path_graph(3), bipartite=True)


def test_tuples_are_doubted_as_rows_of_text_are():
    for third in (1_600_000_000, 2001):
        assert remedies(gc.as_graph([(k, k + 1, third + k) for k in range(3)])) == [{"weight": "none"}]
    with pytest.raises(gc.GraphError, match="DataFrame"):
        gc.as_graph(pd.DataFrame({"source": [5, 6], "target": [6, 7]}).itertuples())


def test_blanks_and_rows_of_ends_come_back_readable():
    blanked = np.where(np.eye(20), np.nan, 1)
    for data in (blanked, np.array(np.triu_indices(20, 1))):
        result = gc.sparsify(data, 2, weights="fitted")
        assert edges(gc.as_graph(result.apply_to(data))) == pytest.approx(edges(result.sparsifier))
    assert np.isnan(gc.sparsify(blanked, 2).apply_to(blanked).diagonal()).all()
