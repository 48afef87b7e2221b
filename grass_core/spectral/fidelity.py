"""What a sparsifier keeps best, the low frequencies, and what it keeps worst, one cut."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ..arrays import Array, Floats, Mask
from ..densify.arguments import require_result
from ..densify.result import Sparsification
from ..errors import require_integer
from ..linalg.eigen import Eigenpairs, align, lowest_eigenpairs
from .cuts import crossing_weights, ranks
from .remembered import remembered
from .spectrum import highest_eigenpairs

LARGE_EDGES = 300_000


@dataclass(frozen=True, eq=False)
class LowPass:
    """The low eigenpairs of G and of P, with G's vectors turned towards P's where that choice is free."""

    graph: Eigenpairs
    sparsifier: Eigenpairs

    @property
    def overlap(self) -> Floats:
        """The squared cosine between each of G's vectors (rows) and each of P's."""
        return (self.graph.vectors.T @ self.sparsifier.vectors) ** 2


@dataclass(frozen=True, eq=False)
class WorstCut:
    """A set of nodes, the edges that leave it, and their weight in G and in P."""

    inside: Mask
    crossing: Mask
    in_graph: float
    in_sparsifier: float

    @property
    def ratio(self) -> float:
        return self.in_graph / self.in_sparsifier


def compare_eigenvectors(result: Sparsification, count: int | None = None) -> LowPass:
    """The `count` lowest non-zero eigenpairs of G and of P.

    Parameters
    ----------
    result
        From `sparsify`.
    count
        By default 12, or 5 on a graph of over 300,000 edges.

    Returns
    -------
    LowPass
        The `values` and `vectors` of `graph` and of `sparsifier`, and their `overlap`.
    """
    require_result(result)
    default = 12 if result.graph.n_edges <= LARGE_EDGES else 5
    count = default if count is None else require_integer("count", count, 1)
    lowest = partial(lowest_eigenpairs, k=count, tolerance=1e-4 if result.graph.n_edges <= LARGE_EDGES else 2e-3)
    exact = remembered(result.graph, ("low", count), lambda: lowest(result.graph))
    rough = lowest(result.sparsifier, solver=result.solver)
    vectors = exact.vectors.copy()
    gaps = np.flatnonzero(np.diff(exact.values) > 1e-5 * exact.values[1:]) + 1
    for copies in np.split(np.arange(len(exact.values)), gaps):
        vectors[:, copies] = align(vectors[:, copies], rough.vectors[:, copies])
    return LowPass(Eigenpairs(exact.values, vectors, exact.converged), rough)


def worst_cut(result: Sparsification) -> WorstCut:
    """The cut that P underweighs most, among single nodes and the top eigenvectors' level sets.

    No cut's ratio can exceed `result.lambda_max`.

    Parameters
    ----------
    result
        From `sparsify`.

    Returns
    -------
    WorstCut
        The nodes `inside`, the edges `crossing`, their weight in both graphs, and the `ratio` of the two.
    """
    require_result(result)
    graph, degrees = result.graph, result.sparsifier.degrees()
    vectors = highest_eigenpairs(graph, result.sparsifier, result.solver)[1]
    single = np.arange(graph.n_nodes) == _ratios(graph.degrees(), degrees).argmax()
    sides = [single, *(_worst_level_set(result, vector) for vector in vectors.T)]
    cuts = [_worst_piece(result, side) for side in sides]
    return max((cut for cut in cuts if cut.in_sparsifier > 0), key=lambda cut: cut.ratio)


def _worst_level_set(result: Sparsification, vector: Floats) -> Mask:
    rank = ranks(vector)
    (whole, volume), (part, _) = (crossing_weights(each, rank) for each in (result.graph, result.sparsifier))
    return rank <= _ratios(whole, part, 1e-10 * volume).argmax()


def _worst_piece(result: Sparsification, side: Mask) -> WorstCut:
    """A cut may leave several pieces, of which one alone is at least as bad as the whole."""
    graph, (first, second) = result.graph, result.graph.edges.T
    crossing = side[first] != side[second]
    piece = graph.subgraph(~crossing).components
    whole, part = (
        np.bincount(piece[each.edges[edges]].ravel(), np.repeat(each.weights[edges], 2), piece.max() + 1)
        for each, edges in ((graph, crossing), (result.sparsifier, crossing[result.kept]))
    )
    inside = piece == _ratios(whole, part).argmax()
    crossing = inside[first] != inside[second]
    inside = min(inside, ~inside & (graph.components == graph.components[inside][0]), key=np.count_nonzero)
    in_graph, in_sparsifier = graph.weights[crossing].sum(), result.sparsifier.weights[crossing[result.kept]].sum()
    return WorstCut(inside, crossing, float(in_graph), float(in_sparsifier))


def _ratios(whole: Array, part: Array, negligible: Floats | float = 0) -> Floats:
    return np.divide(whole, part, out=np.zeros(len(part)), where=part > negligible)
