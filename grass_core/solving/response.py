"""Long-range effects: the voltages that one unit of current raises in a graph and in its sparsifier."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import dijkstra

from ..arrays import Floats, Indices
from ..densify.arguments import require_result
from ..densify.result import Sparsification
from ..errors import require_choice, require_integer
from ..graph import Graph
from ..linalg.pcg import Operator
from ..linalg.solver import LaplacianSolver
from .preconditioners import random_currents
from .solver import Solver

SCALINGS = ("resistance", "similarity")
PROBES, ROUGH_STEPS = 8, 4
# Above so many edges, iterating is quicker than factorising. It is trusted up to this ratio of weights.
LARGE_EDGES, NARROW_WEIGHTS = 200_000, 1e6


@dataclass(frozen=True, eq=False, repr=False)
class Response:
    """Voltages about their mean, when a unit current enters at `node` and leaves its component evenly.

    Attributes
    ----------
    in_graph, in_sparsifier
        Each node's voltage in G, and in P with its weights multiplied by `scale`.
    hops
        Each node's distance from `node` in G, or -1 in another component.
    """

    node: int
    in_graph: Floats
    in_sparsifier: Floats
    scale: float
    hops: Indices

    @property
    def error(self) -> Floats:
        return np.abs(self.in_sparsifier - self.in_graph)

    @property
    def error_by_distance(self) -> Floats:
        """The root mean square error at 0, 1, 2, … hops, as a share of G's voltage at the source."""
        return np.sqrt(self.by_distance((self.error / (self.in_graph[self.node] or 1)) ** 2))

    def by_distance(self, values: Floats) -> Floats:
        """The mean of a value for each node, at 0, 1, 2, … hops."""
        reached = self.hops >= 0
        return np.bincount(self.hops[reached], values[reached]) / np.bincount(self.hops[reached])

    def __repr__(self) -> str:
        errors = self.error_by_distance
        return f"Response(node {self.node}, error {errors[0]:.1%} there and {errors[-1]:.1%} furthest away)"


def unit_response(result: Sparsification, node: int, *, scaling: str = "resistance") -> Response:
    """The response of G and of the scaled P to a unit current at the node with this number.

    Parameters
    ----------
    result
        From `sparsify`.
    node
        The number of the node where the current enters.
    scaling
        "resistance" gives P the same mean effective resistance as G, as the paper does, estimated from random
        currents. "similarity" uses `result.scale`.

    Returns
    -------
    Response
        The voltages `in_graph` and `in_sparsifier`, and their `error_by_distance`.
    """
    require_result(result, edges=False)
    graph = result.graph
    node = require_integer("node", node, 0, graph.n_nodes - 1)
    require_choice("scaling", scaling, SCALINGS)
    inside = graph.components == graph.components[node]
    b = -(inside / np.count_nonzero(inside))
    b[node] += 1
    solve, roughly = _solvers_of(graph)
    if scaling == "resistance" and b.any():
        # The mean of b' L⁺ b over random b is the trace of L⁺, and so in proportion to the mean resistance.
        probes = random_currents(graph, PROBES) * inside[:, None]
        scale = float(np.vdot(probes, result.solver.solve(probes)) / np.vdot(probes, roughly(probes)))
    else:
        scale = result.scale
    hops = dijkstra(graph.adjacency(), indices=node, unweighted=True)
    return Response(node, solve(b), result.solver.solve(b) / scale, scale, np.where(inside, hops, -1).astype(int))


def _solvers_of(graph: Graph) -> tuple[Operator, Operator]:
    """L⁺, and one that is good enough for b' L⁺ b, whose error is the square of the voltages'."""
    if graph.n_edges <= LARGE_EDGES or graph.weights.max() / NARROW_WEIGHTS > graph.weights.min():
        exact = LaplacianSolver(graph)
        return exact.solve, exact.solve
    solver = Solver(graph, rtol=1e-6, expected_solves=2)
    return lambda b: solver.solve(b).x, lambda b: solver.solve(b, max_iterations=ROUGH_STEPS).x
