"""Eigenvalue counts in rational arithmetic, where no weight is too small and a tie is a tie."""

from fractions import Fraction

import networkx as nx
import numpy as np

import grass_core as gc
from tests.reference import from_networkx, side_by_side


def exact_inertia(graph, sparsifier, c):
    """How many eigenvalues of L_G u = λ L_P u lie (below, at, above) c."""
    matrix = {node: {} for node in range(graph.n_nodes)}
    for part, factor in ((graph, Fraction(1)), (sparsifier, -Fraction(c))):
        for (p, q), weight in zip(part.edges.tolist(), part.weights.tolist(), strict=True):
            for row, column, sign in ((p, p, 1), (q, q, 1), (p, q, -1), (q, p, -1)):
                matrix[row][column] = matrix[row].get(column, 0) + sign * factor * Fraction(weight)
    signs = []
    while matrix:
        node = min(matrix, key=lambda node: len(matrix[node]))
        while not matrix[node].get(node) and any(matrix[node].values()):
            _add_a_neighbour(matrix, node)
        row = matrix.pop(node)
        pivot = row.pop(node, 0)
        signs.append((pivot > 0) - (pivot < 0))
        for p, left in row.items():
            del matrix[p][node]
            for q, right in row.items():
                matrix[p][q] = matrix[p].get(q, 0) - (left * right / pivot if pivot else 0)
    return signs.count(-1), signs.count(0) - graph.n_components, signs.count(1)


def _add_a_neighbour(matrix, node):
    """A congruence that gives a zero pivot a value: add a multiple of another row, and of its column."""
    other = next(other for other, value in matrix[node].items() if value)
    between, diagonal = matrix[node][other], matrix[other].get(other, 0)
    factor = -1 if 2 * between + diagonal == 0 else 1
    for third, value in list(matrix[other].items()):
        if third != node:
            matrix[node][third] = matrix[third][node] = matrix[node].get(third, 0) + factor * value
    matrix[node][node] = 2 * factor * between + diagonal


def renumbered(graph, rng):
    return gc.Graph(graph.n_nodes, rng.permutation(graph.n_nodes)[graph.edges], graph.weights)


def symmetric_graph(rng):
    """Whole weights and many symmetries, so that a tree's eigenvalues are often whole and repeated."""
    size = int(rng.integers(3, 7))
    makers = [
        lambda: nx.hypercube_graph(min(size, 4)),
        lambda: nx.complete_graph(size + int(rng.integers(4))),
        lambda: nx.complete_bipartite_graph(size, int(rng.integers(2, 5))),
        lambda: nx.grid_2d_graph(size, 3, periodic=bool(rng.integers(2))),
        lambda: nx.wheel_graph(2 * size),
        lambda: nx.circular_ladder_graph(size),
        lambda: nx.ring_of_cliques(3, min(size, 5)),
        nx.petersen_graph,
    ]
    return from_networkx(makers[rng.integers(len(makers))]())


def graph_of_scales(rng, decades):
    """Parts whose weights differ by up to so many decades, apart or joined by edges like those of the lighter part."""
    count = int(rng.integers(2, 4))
    parts = [symmetric_graph(rng) for _ in range(count)]
    # Powers of two keep the ties within a part, and the fractions short.
    exponents = rng.permutation([-0.5, 0.5, rng.uniform(-0.5, 0.5)][:count]) * decades * np.log2(10)
    scales = 2.0 ** exponents.round()
    graph = side_by_side(*(part.replace(weights=part.weights * s) for part, s in zip(parts, scales, strict=True)))
    firsts = np.cumsum([0, *(part.n_nodes for part in parts)])
    links = [
        (rng.integers(firsts[k], firsts[k + 1]), rng.integers(firsts[k + 1], firsts[k + 2]), min(scales[k : k + 2]))
        for k in range(count - 1)
        for _ in range(rng.integers(4))
    ]
    edges, weights = [*graph.edges, *(link[:2] for link in links)], [*graph.weights, *(link[2] for link in links)]
    return renumbered(gc.Graph(graph.n_nodes, edges, weights), rng)
