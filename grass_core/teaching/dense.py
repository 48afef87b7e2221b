"""The example of the lesson on dense graphs."""

from dataclasses import dataclass

from ..densify.fitting.ramanujan import ramanujan_condition_number
from ..densify.result import Sparsification
from ..densify.sparsify import sparsify
from ..errors import require_integer
from ..generators import cluster_graph

CLUSTERS = 5
LEAST_POINTS, MAX_POINTS = 40, 200
LEAST_EDGES, MAX_EDGES = 2, 6


@dataclass(frozen=True, eq=False)
class Refit:
    """Two sparsifiers of a dense graph, with `per_point` edges a node: one with G's weights, and `result`, fitted."""

    original: Sparsification
    result: Sparsification
    per_point: int

    @property
    def promised(self) -> float:
        """The κ that Batson, Spielman and Srivastava prove possible with so many edges, on any graph."""
        return ramanujan_condition_number(self.per_point + 1)

    @property
    def boost(self) -> float:
        """How many times heavier the fitted edges are in P than in G, taken together."""
        return float(self.result.sparsifier.weights.sum() / self.result.graph.weights[self.result.kept].sum())


def refit(*, points: int = 60, per_point: int = 3) -> Refit:
    """`points` is the size of a `cluster_graph`, and `per_point` the edges kept for each."""
    graph = cluster_graph(require_integer("points", points, LEAST_POINTS, MAX_POINTS), CLUSTERS)
    per_point = require_integer("per_point", per_point, LEAST_EDGES, MAX_EDGES)
    keep = per_point * graph.n_nodes
    return Refit(sparsify(graph, keep=keep), sparsify(graph, keep=keep, weights="fitted"), per_point)
