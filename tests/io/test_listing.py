import io

import networkx as nx
import pandas as pd
import pytest

import grass_core as gc
from grass_core.io.listing import listed_edges, preview, weight_choices

TEXT = b"A title\n\nfrom,to,score,count\nc,a,-2,7\na,b,3,8\n"


def test_a_preview_works_where_reading_asks_and_its_roles_can_be_changed():
    shown = preview(io.BytesIO(TEXT))
    assert (shown.roles, shown.lines) == (["source", "target", "ignored", "ignored"], [4, 5])
    options = shown.options_for(["source", "target", "ignored", "weight"])
    assert gc.read_graph(io.BytesIO(TEXT), **options).weights.tolist() == [8, 7]
    assert preview(io.BytesIO(TEXT), **options).roles[3] == "weight"
    assert weight_choices(io.BytesIO(TEXT)) == ["score", "count"]
    with pytest.raises(gc.GraphError, match="one source"):
        shown.options_for(["source", "source", "target", "weight"])


@pytest.mark.parametrize("bipartite", [False, True])
def test_each_row_knows_its_nodes(bipartite):
    frame = pd.read_csv(io.BytesIO(TEXT), skiprows=2)
    for data in (io.BytesIO(TEXT), frame):
        listed = listed_edges(data, weight="score", bipartite=bipartite)
        names = [[listed.graph.labels[node][-1] for node in pair] for pair in listed.pairs]
        assert (names, listed.values.tolist(), listed.weight) == ([["c", "a"], ["a", "b"]], [-2, 3], "score")


def test_a_matrix_lists_no_edges():
    with pytest.raises(gc.GraphError, match="does not list edges"):
        listed_edges(nx.to_numpy_array(nx.path_graph(3)))
