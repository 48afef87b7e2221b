"""A sparsifier made elsewhere, held against its graph."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Floats, Indices, Mask
from ..densify.measures import similarity
from ..graph import Graph, node_names, to_graph
from .matching import edge_indices, match_nodes

if TYPE_CHECKING:
    import pandas

# Files round their weights, often to six digits.
SAME_WEIGHT = 1e-5


@dataclass(frozen=True, eq=False)
class Inspection:
    """`sparsifier` is the other graph on this graph's nodes, and `original` gives its edges' weights in G.

    `foreign` and `reweighted` are masks over `sparsifier.edges`. `cut_off` marks the nodes parted from the
    largest piece of their component. κ is infinite if P splits a component of G or joins two.
    """

    graph: Graph
    sparsifier: Graph
    original: Floats
    foreign: Mask
    reweighted: Mask
    cut_off: Mask
    n_split_components: int
    lambda_max: float
    lambda_min: float
    condition_number: float
    notes: tuple[str, ...]

    def oddities(self) -> pandas.DataFrame:
        """The foreign and the reweighted edges. A foreign edge's weight in the graph is 0."""
        import pandas

        odd = self.foreign | self.reweighted
        source, target = node_names(self.graph)[self.sparsifier.edges[odd]].T
        weights = {"weight": self.sparsifier.weights[odd], "weight_in_graph": self.original[odd]}
        return pandas.DataFrame({"source": source, "target": target, **weights})


def inspect_sparsifier(graph: object, other: object) -> Inspection:
    """Match `other`'s nodes to the graph's, by label where there are labels, and measure it. See `notes`."""
    graph, other = to_graph(graph), to_graph(other)
    nodes, how = match_nodes(graph, other)
    sparsifier = Graph(
        graph.n_nodes, nodes[other.edges], other.weights, coordinates=graph.coordinates, labels=graph.labels
    )
    original = np.append(graph.weights, 0)[edge_indices(graph, sparsifier.edges)]
    foreign = original == 0
    reweighted = ~foreign & (np.abs(sparsifier.weights - original) > SAME_WEIGHT * original)
    cut_off = _cut_off(graph, sparsifier.components)
    n_split = len(np.unique(graph.components[cut_off]))
    joining = int(np.count_nonzero(np.diff(graph.components[sparsifier.edges])))
    notes = [how]
    if absent := graph.n_nodes - other.n_nodes:
        notes.append(f"It never names {absent:,} of the graph's nodes, which count as isolated.")
    if foreign.any():
        notes.append(f"It has {_count(foreign.sum(), 'foreign edge')}, which the graph lacks.")
    if reweighted.any():
        notes.append(_weights_note(sparsifier.weights[~foreign] / original[~foreign], int(reweighted.sum())))
    if not foreign.any() and not reweighted.any():
        notes.append("It is a subgraph: every edge is the graph's, with its weight.")
    if n_split:
        lost = _count(cut_off.sum(), "node")
        notes.append(f"It splits {_count(n_split, 'component')} of the graph and cuts off {lost}, so κ is infinite.")
    if joining:
        notes.append(f"It joins separate components of the graph by {_count(joining, 'edge')}, so κ is infinite.")
    ends = similarity(graph, sparsifier)
    measures = ends.lambda_max, ends.lambda_min, np.inf if n_split or joining else ends.condition_number
    return Inspection(graph, sparsifier, original, foreign, reweighted, cut_off, n_split, *measures, tuple(notes))


def _cut_off(graph: Graph, pieces: Indices) -> Mask:
    pairs, piece, sizes = np.unique(
        graph.components.astype(np.int64) * graph.n_nodes + pieces, return_inverse=True, return_counts=True
    )
    largest_first = np.argsort(-sizes, kind="stable")
    main = largest_first[np.unique(pairs[largest_first] // graph.n_nodes, return_index=True)[1]]
    return ~np.isin(piece, main)


def _weights_note(ratios: Floats, count: int) -> str:
    low, high = ratios.min(), ratios.max()
    if high <= low * (1 + 2 * SAME_WEIGHT):
        return f"Every weight is the graph's times {low:.4g}, which leaves κ as it is."
    return f"It changes {_count(count, 'weight')}, by factors from {low:.3g} to {high:.3g}."


def _count(count: int | np.integer, noun: str) -> str:
    return f"{count:,} {noun}{'s' * int(count != 1)}"
