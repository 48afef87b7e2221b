"""Measures of a subgraph or any other stand-in for a graph: trees, stretch, Joule heat, similarity."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Mask
from ..errors import GraphError, require_choice, require_integer
from ..graph import Graph, to_graph
from ..linalg.extremes import largest_ratio, smallest_ratio
from ..linalg.forest import greedy_forest
from ..linalg.frame import EdgeList, Frame
from ..linalg.lanczos import Lanczos
from ..linalg.pencil import Pencil
from ..trees import TREE_NAMES, build_tree
from ..trees.stretch import chord_stretch
from .heat import power_steps, random_voltages
from .settings import MAX_STEPS, MAX_VECTORS


@dataclass(frozen=True)
class Similarity:
    """The extreme eigenvalues of L_G u = λ L_P u."""

    lambda_max: float
    lambda_min: float

    @property
    def condition_number(self) -> float:
        return self.lambda_max / self.lambda_min if self.lambda_min else math.inf

    @property
    def scale(self) -> float:
        """The factor on P's weights after which x'L_P x / √κ ≤ x'L_G x ≤ √κ x'L_P x."""
        return math.sqrt(self.lambda_max * self.lambda_min)


def spanning_tree(graph: object, kind: str = "auto") -> Mask:
    """A spanning forest, as a mask over the graph's edges. `kind` is as `tree` in `sparsify`."""
    return build_tree(EdgeList.of(to_graph(graph)), require_choice("kind", kind, TREE_NAMES))[1]


def stretch(graph: object, tree: ArrayLike) -> Floats:
    """Each edge's weight times the resistance of the tree path between its ends: 1 for an edge of the tree."""
    graph = to_graph(graph)
    edges, mask = EdgeList.of(graph, rounded=False), _checked_mask(graph, tree)
    if not np.array_equal(_forest_within(edges, mask), mask):
        raise GraphError("These edges contain a cycle, so they are no spanning tree.")
    frame = Frame.of(edges, mask)
    result = np.ones(graph.n_edges)
    result[frame.chord_ids] = chord_stretch(frame)
    return result


def joule_heat(graph: object, kept: ArrayLike, t: int = 2, *, vectors: int = 8, seed: int = 0) -> Floats:
    """w (h_p - h_q)² of each edge outside the subgraph `kept`, after t steps of h ← L_P⁺ L_G h; 0 inside it.

    The scale is absolute: the expected heat is the sum of λ^(2t) w (u_p - u_q)² over the eigenvectors of unit
    energy, whatever the subgraph and the unit of the weights. Heat beyond 1e300 is cut off there.
    """
    graph = to_graph(graph)
    edges, mask = EdgeList.of(graph), _checked_mask(graph, kept)
    t, seed = require_integer("t", t, 0, MAX_STEPS), require_integer("seed", seed, 0)
    frame = Frame.of(edges, _forest_within(edges, mask))
    return heat_along(frame, mask, t, require_integer("vectors", vectors, 1, MAX_VECTORS), seed)


def heat_along(frame: Frame, kept: Mask, t: int, vectors: int, seed: int, lambda_max: float | None = None) -> Floats:
    """`joule_heat`, for a subgraph that contains the frame's forest."""
    result = np.zeros(len(kept))
    if kept.all():
        return result
    pencil = Pencil.with_chords(frame, np.flatnonzero(kept[frame.chord_ids]))
    if lambda_max is None:
        lambda_max = 1 + Lanczos(pencil, np.random.default_rng(seed)).largest(0.1)
    voltages = random_voltages(pencil, power_steps(t, lambda_max), vectors, [seed], precise=True)
    with np.errstate(divide="ignore"):
        decades = np.log10(voltages.heat(pencil.rest)) + 2 * t * math.log10(lambda_max)
    result[frame.chord_ids] = 10 ** np.minimum(decades, 300)
    return result


def similarity(graph: object, other: object) -> Similarity:
    """Measure a stand-in P against G: a mask over G's edges, or any graph on the same nodes, in the same order.

    λmax is infinite if P splits a component of G, and λmin is 0 if it joins two.
    """
    graph = to_graph(graph)
    is_mask = isinstance(other, np.ndarray | list) and np.ndim(other) == 1
    stand_in = graph.subgraph(_checked_mask(graph, other)) if is_mask else to_graph(other)
    if stand_in.n_nodes != graph.n_nodes:
        raise GraphError(f"The graph has {graph.n_nodes:,} nodes, but its stand-in has {stand_in.n_nodes:,}.")
    if graph.n_edges == stand_in.n_edges == 0:
        return Similarity(1.0, 1.0)
    lambda_max = largest_ratio(graph, stand_in)
    if is_mask:
        return Similarity(lambda_max, subgraph_lambda_min(graph, np.asarray(other), lambda_max))
    return Similarity(lambda_max, smallest_ratio(graph, stand_in, lambda_max))


def subgraph_lambda_min(graph: Graph, kept: Mask, lambda_max: float) -> float:
    """λmin is exactly 1 if some cut of G lies wholly within P, as it nearly always does in a sparse graph."""
    if kept.all() or graph.subgraph(~kept).n_components > graph.n_components:
        return 1.0
    return min(max(1.0, smallest_ratio(graph, graph.subgraph(kept), lambda_max)), lambda_max)


def _checked_mask(graph: Graph, mask: object) -> Mask:
    array = np.asarray(mask)
    if array.shape != (graph.n_edges,) or (array.size and array.dtype != np.bool_):
        raise GraphError(f"Expected a boolean mask over the graph's {graph.n_edges:,} edges.")
    return array.astype(bool)


def _forest_within(edges: EdgeList, kept: Mask) -> Mask:
    """The heaviest spanning forest made of kept edges."""
    forest = greedy_forest(edges.n_nodes, edges.ends, np.lexsort((-edges.weights, ~kept)).astype(np.int32))
    if (forest & ~kept).any():
        p, q = edges.ends[np.argmax(forest & ~kept)]
        raise GraphError(f"These edges do not span the graph: they leave no path from node {p} to node {q}.")
    return forest
