"""Kruskal's rule on feGRASS's effective weight, which prefers heavy edges at hubs near the heaviest node."""

import numpy as np

from ..arrays import Mask
from ..linalg.forest import greedy_forest
from ..linalg.frame import EdgeList
from .breadth_first import descending, search


def effective_weight_tree(edges: EdgeList) -> Mask:
    """The effective weight is w log(larger degree) / (hops of p + hops of q from the heaviest node)."""
    hops = search(edges)[0]
    log_degree = np.log(np.maximum(np.bincount(edges.ends.ravel(), minlength=edges.n_nodes), 2))
    p, q = edges.ends.T
    effective = edges.weights * np.maximum(log_degree[p], log_degree[q]) / (hops[p] + hops[q])
    return greedy_forest(edges.n_nodes, edges.ends, descending(effective))
