"""Starting from an earlier result: its edges, found again in a graph that may have changed."""

import numpy as np

from ..arrays import Indices
from ..errors import GraphError
from ..graph import Graph
from ..linalg.forest import greedy_forest
from ..linalg.frame import EdgeList, Frame
from .draft import Draft
from .result import Sparsification


def inherit(graph: Graph, start: Sparsification) -> Draft:
    """Where old tree edges have gone, or new nodes have come, heavy edges mend the tree.

    A fitted weight stays the same multiple of the graph's.
    """
    if not isinstance(start, Sparsification):
        raise GraphError(f"start must be an earlier result of sparsify, not {type(start).__name__}.")
    edges, old = EdgeList.of(graph), _positions(graph, start.sparsifier)
    tree, kept = np.zeros(graph.n_edges, dtype=bool), np.zeros(graph.n_edges, dtype=bool)
    kept[old[old >= 0]] = True
    tree[old[(old >= 0) & start.tree[start.kept]]] = True
    if np.count_nonzero(tree) < graph.n_nodes - graph.n_components:
        order = np.lexsort((-edges.weights, ~kept, ~tree)).astype(np.int32)
        tree = greedy_forest(graph.n_nodes, edges.ends, order)
    kept, weights = kept | tree, None
    if not start.has_original_weights:
        weights = edges.weights.copy()
        weights[old[old >= 0]] *= (start.sparsifier.weights / start.graph.weights[start.kept])[old >= 0]
        weights = weights[kept]
    return Draft(graph, start.tree_name, tree, Frame.of(edges, tree), kept, weights)


def _positions(graph: Graph, old: Graph) -> Indices:
    """Where each old edge is among the graph's, or -1. Nodes are matched by label if both graphs have labels."""
    if graph.labels is not None and old.labels is not None and graph.labels != old.labels:
        number = {label: node for node, label in enumerate(graph.labels)}
        ends = np.sort(np.array([number.get(label, -1) for label in old.labels])[old.edges], axis=1)
    elif old.n_nodes <= graph.n_nodes:
        ends = old.edges
    else:
        raise GraphError(
            f"start has {old.n_nodes:,} nodes and this graph only {graph.n_nodes:,}. "
            "Label the nodes of both, so that they can be matched."
        )
    keys = np.append(graph.edges[:, 0] * graph.n_nodes + graph.edges[:, 1], np.iinfo(np.int64).max)
    wanted = ends[:, 0] * graph.n_nodes + ends[:, 1]
    found = np.searchsorted(keys, wanted)
    return np.where(keys[found] == wanted, found, -1)
