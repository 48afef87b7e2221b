import io

import networkx as nx
import pytest

import grass_core as gc
from tests.io.helpers import edges, read


@pytest.mark.parametrize("write", [nx.write_edgelist, nx.write_weighted_edgelist, nx.write_multiline_adjlist])
def test_networkx_lists(write):
    graph, stream = nx.les_miserables_graph(), io.BytesIO()
    write(graph, stream)
    assert edges(read(stream.getvalue())) == edges(gc.as_graph(graph))


def test_adjacency_lists_keep_isolated_nodes():
    graph, stream = nx.Graph([(0, 1), (0, 2), (0, 3), (2, 3)]), io.BytesIO()
    graph.add_node(9)
    nx.write_adjlist(graph, stream)
    assert read(stream.getvalue()).labels == (0, 1, 2, 3, 9)
    assert edges(read("a;b;c\nb;c\n", format="adjlist")) == {"a-b": 1, "a-c": 1, "b-c": 1}
