import io
from pathlib import Path

import numpy as np
import pytest

import grass_core as gc

CASES = Path(__file__).parent / "cases"


def size(graph):
    return graph.n_nodes, graph.n_edges, pytest.approx(graph.weights.sum())


def remedies(graph):
    return [warning.remedy for warning in graph.warnings]


def read(content, name="", **options):
    stream = io.BytesIO(content.encode() if isinstance(content, str) else content)
    stream.name = name
    return gc.read_graph(stream, **options)


def refusal(content, name="", **options):
    with pytest.raises(gc.GraphError) as caught:
        read(content, name, **options)
    return str(caught.value)


def edges(graph):
    """{"a-b": weight}, by label, with the two names in alphabetical order."""
    names = [str(name) for name in graph.labels or range(graph.n_nodes)]
    pairs = ("-".join(sorted((names[u], names[v]))) for u, v in graph.edges.tolist())
    return dict(zip(pairs, graph.weights.tolist(), strict=True))


def noted(graph, *parts):
    return any(all(part in note for part in parts) for note in graph.notes)


def assert_same(first, second):
    assert first.n_nodes == second.n_nodes
    np.testing.assert_array_equal(first.edges, second.edges)
    np.testing.assert_array_equal(first.weights, second.weights)
