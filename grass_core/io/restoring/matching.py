"""What a result does to each edge that its source lists, once the source is known to be its graph."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...arrays import Array, Floats, Indices, Mask
from ...densify.result import Sparsification
from ...errors import GraphError
from ...graph import Graph
from ...wording import counted
from ..meaning import interpret
from ..messages import shown
from ..options import Options
from ..parsed.entries import Entries

# Text readers differ in a weight's last digits, and sums in their order.
_SAME_WEIGHT = 1e-9


@dataclass(frozen=True)
class Changes:
    """For each listed edge: whether it stays, and its value. `values` is None if no weight changes."""

    stays: Mask
    values: Array | None


def changes(result: Sparsification, entries: Entries, options: Options) -> Changes:
    """For the entries of the user's data, of which `options` must make the result's graph."""
    if options.bipartite and entries.mirror:
        raise GraphError("Read as bipartite, each edge of this data is two, so neither can be dropped alone.")
    pairs = np.column_stack([entries.rows, entries.columns + entries.shape[0] * options.bipartite])
    values = entries.numbers()
    if options.is_unweighted and entries.form != "edges" and not result.has_original_weights:
        # Only their pattern was read, so the fitted weights replace the values.
        values = np.where(pairs[:, 0] == pairs[:, 1], values, np.sign(values))
    return changes_of(result, interpret(entries, options), pairs, values, options)


def changes_of(result: Sparsification, read: Graph, pairs: Indices, values: Array, options: Options) -> Changes:
    """Entry k joins the nodes `pairs[k]` of `read`, and has `values[k]`.

    Entries that were merged into one edge are scaled alike, so that they merge into its fitted weight.
    """
    graph = result.graph
    nodes = _node_numbers(graph, read, options.largest_component)
    _require_same_edges(graph, read, nodes)
    edges = _edge_numbers(graph, nodes[pairs])
    is_edge = edges >= 0
    stays = np.ones(len(edges), dtype=bool)
    stays[is_edge] = result.kept[edges[is_edge]]
    if options.negative == "drop":
        stays &= (values >= 0) | (pairs[:, 0] == pairs[:, 1])
    if result.has_original_weights:
        return Changes(stays, None)
    fitted = is_edge & stays
    old, new = graph.weights[edges[fitted]], result.edge_weights[edges[fitted]]
    if options.invert_weights:
        old, new = 1 / old, 1 / new
    values = values.copy()
    values[fitted] = values[fitted] / old * new
    return Changes(stays, values)


def _not_this_graph(reason: str) -> GraphError:
    return GraphError(f"This data is not the graph that was sparsified: {reason}.")


def _names(graph: Graph) -> Sequence[Hashable]:
    return range(graph.n_nodes) if graph.labels is None else graph.labels


def _node_numbers(graph: Graph, read: Graph, is_part: bool) -> Indices:
    """Each of the data's nodes as `graph` numbers it, or -1 if it lies in a component that was set aside."""
    if read.n_nodes < graph.n_nodes or (read.n_nodes > graph.n_nodes and not is_part):
        raise _not_this_graph(f"it has {counted(read.n_nodes, 'node')}, and that has {graph.n_nodes:,}")
    # A matrix has no names, so its rows are the other's nodes in their order, unless those are numbered otherwise.
    by_position = np.arange(read.n_nodes)
    if read.labels == graph.labels:
        return by_position
    is_nameless = read.n_nodes == graph.n_nodes and None in (read.labels, graph.labels)
    if is_nameless and np.array_equal(read.edges, graph.edges) and _agree(read.weights, graph.weights).all():
        return by_position
    for spell in (lambda name: name, str):
        numbers = {spell(name): k for k, name in enumerate(_names(graph))}
        nodes = np.array([numbers.pop(spell(name), -1) for name in _names(read)])
        if np.count_nonzero(nodes >= 0) == graph.n_nodes:
            return nodes
    if is_nameless:
        return by_position
    raise _not_this_graph(f"it has no node {shown(next(iter(numbers), ''))}")


def _edge_numbers(graph: Graph, pairs: Indices) -> Indices:
    """Each pair's row in `graph.edges`, which are sorted, or -1."""
    keys = np.append(graph.edges[:, 0].astype(np.int64) * graph.n_nodes + graph.edges[:, 1], graph.n_nodes**2)
    wanted = pairs.min(axis=1).astype(np.int64) * graph.n_nodes + pairs.max(axis=1)
    places = np.searchsorted(keys, wanted)
    return np.where(keys[places] == wanted, places, -1)


def _require_same_edges(graph: Graph, read: Graph, nodes: Indices) -> None:
    def edge(of: Graph, k: Any) -> str:
        return "edge between " + " and ".join(shown(_names(of)[node]) for node in of.edges[k])

    inside = np.flatnonzero((nodes[read.edges] >= 0).any(axis=1))
    edges = _edge_numbers(graph, nodes[read.edges[inside]])
    if (edges < 0).any():
        raise _not_this_graph(f"it has an {edge(read, inside[edges.argmin()])}, which that lacks")
    if len(edges) < graph.n_edges:
        raise _not_this_graph(f"it has no {edge(graph, np.setdiff1d(np.arange(graph.n_edges), edges)[0])}")
    given, expected = read.weights[inside], graph.weights[edges]
    if not (same := _agree(given, expected)).all():
        k = same.argmin()
        raise _not_this_graph(f"its {edge(read, inside[k])} has weight {given[k]:.10g}, not {expected[k]:.10g}")


def _agree(given: Floats, expected: Floats) -> Mask:
    return np.isclose(given, expected, rtol=_SAME_WEIGHT, atol=0)
