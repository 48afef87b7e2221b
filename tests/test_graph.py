import pickle
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import grass_core as gc
from grass_core.errors import Doubt
from tests.reference import graphs


def test_edges_are_sorted_and_every_change_is_noted():
    graph = gc.Graph(4, [(3, 1), (1, 0), (0, 1), (2, 2), (2, 3)], [5, 1, 2, 9, 0])
    assert graph.edges.tolist() == [[0, 1], [1, 3]]
    assert graph.weights.tolist() == [3, 5]
    assert graph.notes == (
        "Left out 1 self-loop.",
        "Left out 1 edge of weight zero.",
        "Merged 1 repeated edge, adding the weights.",
    )


@given(graphs(decades=(0, 2)))
def test_matrices_and_components_match_networkx(graph):
    network = graph.to_networkx()
    assert np.allclose(graph.laplacian().toarray(), nx.laplacian_matrix(network).toarray())
    assert np.array_equal(graph.adjacency().toarray(), nx.to_numpy_array(network))
    assert graph.n_components == nx.number_connected_components(network)


def test_a_graph_cannot_be_changed_from_inside_or_outside():
    weights = np.ones(1)
    graph = gc.Graph(2, [(0, 1)], weights)
    weights[0] = 7
    assert graph.weights[0] == 1
    with pytest.raises(ValueError, match="read-only"):
        graph.weights[0] = 2
    with pytest.raises(AttributeError, match="replace"):
        graph.n_nodes = 3


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((0, []), {}, "number of nodes"),
        ((2, [(0, 2)]), {}, r"Edge 0 is \[0, 2\]"),
        ((2, [(0.5, 1)]), {}, "whole node numbers"),
        ((3, [(0, 1), (1,)]), {}, "lengths differ"),
        ((2, [(0, 1)], [-1]), {}, "finite and positive"),
        ((2, [(0, 1)], [np.nan]), {}, "weight nan"),
        ((2, [(0, 1)], [1j]), {}, "complex"),
        ((2, [(0, 1)], [1, 2]), {}, "1 edges"),
        ((2, [(0, 1), (0, 1)], [1e308, 1e308]), {}, "infinity"),
        ((2, [(0, 1)]), {"labels": "aa"}, "labelled 'a'"),
        ((2, [(0, 1)]), {"coordinates": [[0, 0]]}, "2 rows"),
        ((2, [(0, 1)]), {"coordinates": [[0, 0], [np.inf, 0]]}, "Node 1"),
    ],
)
def test_bad_parts_are_named(arguments, options, message):
    with pytest.raises(gc.GraphError, match=message):
        gc.Graph(*arguments, **options)


def test_the_largest_component_remembers_who_its_nodes_were():
    largest = gc.Graph(5, [(0, 1), (2, 3), (3, 4)], [1, 2, 3]).largest_component()
    assert largest.labels == (2, 3, 4)
    assert largest.edges.tolist() == [[0, 1], [1, 2]]
    assert largest.weights.tolist() == [2, 3]


def test_the_fingerprint_follows_the_content():
    mesh = gc.mesh_2d(3)
    assert pickle.loads(pickle.dumps(mesh)).fingerprint == gc.mesh_2d(3).fingerprint
    changed = [
        mesh.replace(weights=2 * mesh.weights),
        mesh.replace(labels="abcdefghi"),
        gc.mesh_2d(1, 9),
        mesh,
    ]
    assert len({graph.fingerprint for graph in changed}) == 4


@pytest.mark.slow
def test_the_library_prints_nothing_and_loads_no_heavy_package():
    program = (
        "import sys, grass_core as gc; gc.sparsify(gc.mesh_2d(9), 2);"
        "assert not {'plotly', 'networkx', 'streamlit'} & set(sys.modules)"
    )
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=False)
    assert (run.returncode, run.stdout, run.stderr) == (0, "", "")


def test_warnings_are_notes_that_keep_their_remedy():
    doubt = Doubt("These are lengths.", "Invert", invert_weights=True)
    graph = gc.Graph(4, [(0, 1), (1, 2)], notes=["A remark.", doubt])
    for other in (graph.replace(weights=[2, 3]), graph.largest_component(), pickle.loads(pickle.dumps(graph))):
        (warning,) = other.warnings
        assert warning in other.notes
        assert (warning, warning.label, warning.remedy) == ("These are lengths.", "Invert", {"invert_weights": True})
