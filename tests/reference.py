"""Dense, plain routes to what the library computes sparsely, and graphs of many kinds to try them on."""

import networkx as nx
import numpy as np
import scipy.linalg
from hypothesis import strategies as st

import grass_core as gc


def true_spectrum(graph, other):
    """The eigenvalues of L_G u = λ L_P u, rising, without the constant vectors. `other` is a mask or a graph.

    The unknowns are the scaled voltage drops along P's heaviest forest. In that basis L_P is well conditioned
    however many decades the weights span.
    """
    sparse = other if isinstance(other, gc.Graph) else graph.subgraph(other)
    network = nx.Graph()
    network.add_nodes_from(range(graph.n_nodes))
    network.add_weighted_edges_from((u, v, w) for (u, v), w in zip(sparse.edges.tolist(), sparse.weights, strict=True))
    forest = nx.maximum_spanning_tree(network)
    steps = [edge for part in nx.connected_components(forest) for edge in nx.bfs_edges(forest, min(part))]
    if not steps:
        return np.ones(1)
    voltages = np.zeros((graph.n_nodes, len(steps)))
    for column, (above, below) in enumerate(steps):
        voltages[below] = voltages[above]
        voltages[below, column] = forest[above][below]["weight"] ** -0.5

    def form(g):
        drops = np.sqrt(g.weights)[:, None] * (voltages[g.edges[:, 0]] - voltages[g.edges[:, 1]])
        return drops.T @ drops

    return scipy.linalg.eigvalsh(form(graph), form(sparse))


def true_kappa(graph, other):
    values = true_spectrum(graph, other)
    return values[-1] / values[0]


def dense_inverse(graph):
    return np.linalg.pinv(graph.laplacian().toarray(), hermitian=True, rtol=1e-11)


def from_networkx(network):
    network = nx.convert_node_labels_to_integers(network)
    return gc.Graph(len(network), list(network.edges))


def side_by_side(*graphs):
    offsets = np.cumsum([0, *(graph.n_nodes for graph in graphs)])
    edges = np.vstack([graph.edges + offset for graph, offset in zip(graphs, offsets, strict=False)])
    return gc.Graph(offsets[-1], edges, np.concatenate([graph.weights for graph in graphs]))


def spread_weights(graph, decades, seed=0):
    return graph.replace(weights=10 ** np.random.default_rng(seed).uniform(-decades / 2, decades / 2, graph.n_edges))


def layered_weights(graph, decades, seed=0):
    """Heavy clusters that hang together by light edges: the worst case for rounding."""
    rng = np.random.default_rng(seed)
    cluster = graph.edges * 5 // graph.n_nodes
    level = np.where(cluster[:, 0] == cluster[:, 1], rng.uniform(0.7, 1, 5)[cluster[:, 0]], 0)
    return graph.replace(weights=10 ** (decades * level) * rng.uniform(1, 3, graph.n_edges))


def weakly_grounded(graph, weight):
    """With one more node, joined to all the others: the graph of a Laplacian plus a multiple of the identity."""
    ground = [(node, graph.n_nodes) for node in range(graph.n_nodes)]
    return gc.Graph(graph.n_nodes + 1, [*graph.edges, *ground], [*graph.weights, *[weight] * graph.n_nodes])


KINDS = {
    "mesh": lambda n, seed: gc.mesh_2d(1 + n // 9, 9),
    "3-D mesh": lambda n, seed: gc.mesh_3d(1 + n // 16, 4, 4),
    "clique": lambda n, seed: from_networkx(nx.complete_graph(1 + n // 3)),
    "wheel": lambda n, seed: from_networkx(nx.wheel_graph(n)),
    "weak ground": lambda n, seed: weakly_grounded(gc.mesh_2d(1 + n // 9, 9), 10.0 ** -(seed % 7)),
    "two hubs": lambda n, seed: from_networkx(nx.complete_bipartite_graph(2, n)),
    "cycle": lambda n, seed: from_networkx(nx.cycle_graph(n + 2)),
    "barbell": lambda n, seed: from_networkx(nx.barbell_graph(2 + n // 6, n // 10)),
    "expander": lambda n, seed: from_networkx(nx.random_regular_graph(6, n + 7, seed=seed)),
    "social": lambda n, seed: gc.social_graph(n + 4, 3, seed=seed),
    "scattered": lambda n, seed: gc.random_graph(n + 3, n, seed=seed),
    "components": lambda n, seed: side_by_side(gc.mesh_2d(1 + n // 12, 5), gc.Graph(2, []), gc.random_graph(9, 30)),
    "tiny": lambda n, seed: gc.random_graph(1 + n % 3, min(seed % 4, (1 + n % 3) * (n % 3) // 2), seed=seed),
}

EXAMPLES = {
    **{kind: make(60, 1) for kind, make in KINDS.items()},
    "one node": gc.Graph(1, []),
    "one edge": gc.Graph(2, [(0, 1)]),
    "triangle": gc.Graph(3, [(0, 1), (1, 2), (0, 2)], [1, 2, 3]),
    "no edges": gc.Graph(3, []),
    "weighted": spread_weights(gc.mesh_2d(7, 8), 4),
}


@st.composite
def graphs(draw, decades=(0, 0, 1, 6, 16, 35)):
    seed = draw(st.integers(0, 1000))
    graph = KINDS[draw(st.sampled_from(list(KINDS)))](draw(st.integers(1, 90)), seed)
    span = draw(st.sampled_from(decades))
    return draw(st.sampled_from([spread_weights, layered_weights]))(graph, span, seed) if span else graph
