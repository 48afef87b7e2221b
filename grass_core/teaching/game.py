"""The opponent in the game of ten edges."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Indices
from ..densify.measures import spanning_tree
from ..densify.sparsify import sparsify
from ..graph import Graph
from .exact import exact_modes

EDGES = 10
ATTEMPTS = 12


@dataclass(frozen=True, eq=False)
class Opponent:
    """GRASS's edges and their κ. No choice of so many edges brings λmax below `floor`."""

    edges: Indices
    condition_number: float
    sigma: float
    floor: float


def opponent(graph: Graph, *, tree: str = "auto", budget: int = EDGES) -> Opponent:
    """GRASS is told a target, not a number of edges, so it plays at several σ and its best result counts."""
    values = exact_modes(graph, spanning_tree(graph, tree)).values
    floor = float(values[min(budget, len(values) - 1)])
    attempts = []
    for sigma in np.sqrt(np.geomspace(max(floor / 2, 1), min(3 * floor, values[0]), ATTEMPTS)).round(2).tolist():
        result = sparsify(graph, sigma, tree=tree, max_extra_edges=budget)
        added = np.flatnonzero(result.kept & ~result.tree)
        attempts.append(Opponent(added, exact_modes(graph, result.kept).condition_number, sigma, floor))
    return min(attempts, key=lambda attempt: attempt.condition_number)
