"""The tree that fitting starts from.

Low stretch favours hubs: on a clique the best tree is a star. Once weights are fitted, a hub's edges share its
weight, so each is too light to help the node at its other end, and a dense graph does better with a tree that has none.
"""

import numpy as np

from ...arrays import Floats, Mask, descending
from ...linalg.forest import greedy_forest
from ...linalg.frame import EdgeList, Frame
from ..draft import Draft

BALANCED = "balanced"
# A node is a hub of the tree with this many times the edges that a random spanning tree would give it.
HUB = 2.5
# The tree is replaced if the hubs' surplus edges are this share of it.
WASTE = 0.1
# Weights are multiplied by up to this factor at random, which spreads the tree's edges among nearly equal ones.
JITTER = 2.0


def without_hubs(draft: Draft, seed: int) -> Draft:
    """The draft of a bare tree as it is, or a balanced tree in its place if it has hubs."""
    edges = EdgeList.of(draft.graph)
    if _surplus_at_hubs(edges, draft.tree) <= WASTE * draft.n_tree_edges:
        return draft
    tree = _balanced_tree(edges, seed)
    return Draft(draft.graph, BALANCED, tree, Frame.of(edges, tree), tree)


def _surplus_at_hubs(edges: EdgeList, tree: Mask) -> float:
    # An edge's chance to be in a random spanning tree is its leverage, about w (1 / d_p + 1 / d_q) in a dense graph.
    leverage = edges.weights * _sum_of_inverses(edges, edges.degrees())
    expected = EdgeList(edges.n_nodes, edges.ends, leverage).degrees()
    actual = np.bincount(edges.ends[tree].ravel(), minlength=edges.n_nodes)
    return float(np.maximum(actual - HUB * expected, 0).sum())


def _balanced_tree(edges: EdgeList, seed: int) -> Mask:
    """Kruskal's tree on weights that are raised at nodes of few edges, and shaken."""
    counts = np.bincount(edges.ends.ravel(), minlength=edges.n_nodes).astype(np.float64)
    merit = edges.weights * _sum_of_inverses(edges, counts)
    merit *= JITTER ** np.random.default_rng(seed).random(len(edges))
    return greedy_forest(edges.n_nodes, edges.ends, descending(merit))


def _sum_of_inverses(edges: EdgeList, values: Floats) -> Floats:
    return 1 / values[edges.ends[:, 0]] + 1 / values[edges.ends[:, 1]]
