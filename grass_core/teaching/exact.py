"""Dense eigenvectors of L_G u = λ L_P u, for graphs small enough to draw edge by edge."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh

from ..arrays import Floats, Mask
from ..errors import GraphError
from ..graph import Graph

MAX_NODES = 1_200
# Beyond this ratio of weights, a dense solver silently loses digits.
MAX_SPREAD = 1e8
# Eigenvalues this close, as a ratio, count as one repeated value.
REPEATED = 1 - 1e-9


@dataclass(frozen=True, eq=False)
class Modes:
    """Falling eigenvalues, and their vectors as columns, centred and with u'L_P u = 1."""

    values: Floats
    vectors: Floats

    @property
    def lambda_max(self) -> float:
        return float(self.values[0])

    @property
    def condition_number(self) -> float:
        return float(self.values[0] / self.values[-1])

    def heat(self, graph: Graph) -> Floats:
        """Each edge's heat under the top eigenvector; of several, under the one that heats it most."""
        return edge_heat(graph, self.vectors[:, self.values >= REPEATED * self.values[0]])


def exact_modes(graph: Graph, kept: Mask, count: int | None = None) -> Modes:
    """All the modes of a graph against its subgraph `kept`, or the `count` highest."""
    if graph.n_nodes > MAX_NODES or not graph.n_edges:
        raise GraphError(f"This needs a graph with an edge and at most {MAX_NODES:,} nodes, not {graph!r}.")
    if graph.weights.max() > MAX_SPREAD * graph.weights.min():
        raise GraphError("This needs weights within eight decades of one another. similarity takes any.")
    part = graph.subgraph(kept)
    if part.n_components > graph.n_components:
        raise GraphError("The edges kept must join all the nodes that the graph joins.")
    free = np.setdiff1d(np.arange(graph.n_nodes), np.unique(graph.components, return_index=True)[1])
    pencil = [each.laplacian().toarray()[np.ix_(free, free)] for each in (graph, part)]
    wanted = None if count is None else (max(len(free) - count, 0), len(free) - 1)
    values, grounded = eigh(*pencil, subset_by_index=wanted)
    vectors = np.zeros((graph.n_nodes, len(values)))
    vectors[free] = grounded[:, ::-1]
    for component in range(graph.n_components):
        vectors[graph.components == component] -= vectors[graph.components == component].mean(axis=0)
    return Modes(np.maximum(values[::-1], 1), vectors)


def edge_heat(graph: Graph, voltages: Floats) -> Floats:
    """w (x_p - x_q)² of every edge, summed over the columns if there are several."""
    drops = (voltages[graph.edges[:, 0]] - voltages[graph.edges[:, 1]]).reshape(graph.n_edges, -1)
    return graph.weights * (drops**2).sum(axis=1)
