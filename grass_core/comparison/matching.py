"""Which node of a graph each node of a file made elsewhere stands for."""

import numpy as np

from ..arrays import Indices
from ..errors import GraphError
from ..graph import Graph


def match_nodes(graph: Graph, other: Graph) -> tuple[Indices, str]:
    """For each node of `other` its node in `graph`, and a sentence on how that was decided.

    Labels come first. Numbers that are not all labels of the graph count its nodes, from 0 or from 1.
    """
    if other.labels is None and other.n_nodes == graph.n_nodes and not _shuffled_numbers(graph):
        return np.arange(graph.n_nodes), "Nodes were matched by their order."
    readings = _readings(graph, other)
    if not readings:
        raise GraphError(_mismatch(graph, other))
    how = max(readings, key=lambda how: int((edge_indices(graph, readings[how][other.edges]) >= 0).sum()))
    choice = ", the reading under which most edges are the graph's" * (len(readings) > 1)
    return readings[how], f"Nodes were matched {how}{choice}."


def edge_indices(graph: Graph, pairs: Indices) -> Indices:
    """The index of each pair of nodes among the graph's edges, or -1."""
    keys = graph.edges[:, 0] * graph.n_nodes + graph.edges[:, 1]
    wanted = pairs.min(axis=1) * graph.n_nodes + pairs.max(axis=1)
    places = np.searchsorted(keys, wanted)
    return np.where(np.append(keys, -1)[places] == wanted, places, -1)


def _readings(graph: Graph, other: Graph) -> dict[str, Indices]:
    readings: dict[str, Indices] = {}
    if other.labels is None and other.n_nodes == graph.n_nodes:
        readings["by their order"] = np.arange(graph.n_nodes)
    if graph.labels is not None:
        # As text, since a file format may have turned 7 into "7".
        places = {str(label): node for node, label in enumerate(graph.labels)}
        own = {"by label": other.labels} if other.labels is not None else {}
        numbered = {f"as labels from {first}": range(first, other.n_nodes + first) for first in (0, 1)}
        for how, names in (own or numbered).items():
            nodes = np.array([places.get(str(name), -1) for name in names])
            if nodes.min() >= 0 and len(np.unique(nodes)) == len(nodes):
                readings[how] = nodes
    if not readings and other.labels is not None and all(map(_is_count, other.labels)):
        numbers = np.array([int(str(label)) for label in other.labels])
        for first in (0, 1):
            if first <= numbers.min() and numbers.max() < graph.n_nodes + first and len(set(numbers)) == len(numbers):
                readings[f"by number, counting from {first}"] = numbers - first
    return readings


def _shuffled_numbers(graph: Graph) -> bool:
    """Whether a matrix's row might stand for the node of that label, and not for the node in that place."""
    if graph.labels is None or not all(map(_is_count, graph.labels)):
        return False
    return bool((np.diff([int(str(label)) for label in graph.labels]) < 0).any())


def _is_count(label: object) -> bool:
    return str(label).isdecimal() and len(str(label)) < 18


def _mismatch(graph: Graph, other: Graph) -> str:
    if other.labels is None:
        return (
            f"The sparsifier has {other.n_nodes:,} nodes and the graph {graph.n_nodes:,}. "
            "Without labels, the two must have the same nodes in the same order."
        )
    known = set(map(str, range(graph.n_nodes + 1) if graph.labels is None else graph.labels))
    strangers = [str(label) for label in other.labels if str(label) not in known]
    if not strangers:
        return (
            f"The sparsifier's {other.n_nodes:,} nodes cannot each be a different one of the graph's {graph.n_nodes:,}."
        )
    names = ", ".join(repr(name[:40]) for name in strangers[:3]) + ", …" * (len(strangers) > 3)
    return (
        f"The graph lacks {len(strangers):,} of the sparsifier's {other.n_nodes:,} nodes: {names}. "
        "Was it made from another graph?"
    )
