"""Kruskal's rule on feGRASS's effective weight, which prefers heavy edges at hubs near the heaviest node."""

import numpy as np

from ..arrays import Floats, Indices, Mask, descending
from ..compiled import kernel
from ..linalg.forest import greedy_forest
from ..linalg.frame import EdgeList
from .breadth_first import search


def effective_weight_tree(edges: EdgeList) -> Mask:
    """The effective weight is w log(larger degree) / (hops of p + hops of q from the heaviest node)."""
    effective = _effective_weights(edges.ends, edges.weights, search(edges)[0])
    return greedy_forest(edges.n_nodes, edges.ends, descending(effective))


@kernel
def _effective_weights(ends: Indices, weights: Floats, hops: Indices) -> Floats:
    log_degree = np.zeros(len(hops))
    for edge in range(len(weights)):
        log_degree[ends[edge, 0]] += 1
        log_degree[ends[edge, 1]] += 1
    for node in range(len(hops)):
        log_degree[node] = np.log(max(log_degree[node], 2.0))
    effective = np.empty(len(weights))
    for edge in range(len(weights)):
        p, q = ends[edge, 0], ends[edge, 1]
        effective[edge] = weights[edge] * max(log_degree[p], log_degree[q]) / (hops[p] + hops[q])
    return effective
