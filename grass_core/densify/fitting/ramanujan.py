"""The best that so many edges can do on a large clique, which is the hardest graph to sparsify."""

import math

import numpy as np

from ...graph import Graph


def ramanujan_condition_number(degree: float) -> float:
    """κ of a Ramanujan graph of this mean degree d against the clique: (d + 2√(d - 1)) / (d - 2√(d - 1))."""
    if degree <= 2:
        return math.inf
    root = math.sqrt(degree - 1)
    return ((root + 1) / (root - 1)) ** 2


def ramanujan_surplus(condition_number: float) -> float:
    """The edges beyond a tree, for each node, with which a Ramanujan graph reaches this κ: d / 2 - 1."""
    sigma = math.sqrt(condition_number)
    return 2 * sigma / (sigma - 1) ** 2 if sigma > 1 else math.inf


def expected_edges(graph: Graph, condition_number: float) -> int:
    """About how many edges fitted weights need at most: at each node the Ramanujan degree, or all that it has."""
    counts = np.bincount(graph.edges.ravel())
    edges = np.minimum(counts, 2 + 2 * ramanujan_surplus(condition_number)).sum() / 2
    return max(round(edges), graph.n_nodes - graph.n_components)
