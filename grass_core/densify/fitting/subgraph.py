"""Some of G's edges with weights of their own, and the two pencils that compare them with G."""

from dataclasses import replace

import numpy as np

from ...arrays import Floats, Indices, Mask
from ...linalg.frame import EdgeList, Frame
from ...linalg.pencil import Pencil
from ...threads import cached_property
from ..heat import random_voltages

# P is factorised anew for each step, and used for some ten solves. Beyond this many multiply-adds for each edge of the
# core, iterating on an approximate factor is quicker.
EXACT_WORK = 1000
# The same for a factor that serves hundreds of solves: G's, and P's in a proof.
REUSED_WORK = 10_000
# An edge keeps at least this share of its weight in G. A lighter one would do no good, and cost precision.
LIGHTEST = 0.01


class WeightedSubgraph:
    """P is the forest of G's frame and some of its chords. Nodes have the frame's numbers, and weights its unit.

    `whole` is G: first the forest's edges, then the frame's chords. `members` index it, in rising order.
    """

    def __init__(self, frame: Frame, kept: Mask, weights: Floats | None = None) -> None:
        """`kept` is over the graph's edges, and `weights` over the kept ones. Without them P has G's weights."""
        self.frame, self._children = frame, np.flatnonzero(frame.link >= 0).astype(np.int32)
        forest = np.column_stack([self._children, frame.parent[self._children]])
        own = np.concatenate([frame.parent_weight[self._children], frame.chords.weights])
        self.whole = EdgeList(frame.n_nodes, np.vstack([forest, frame.chords.ends]), own)
        self.edge_ids = np.concatenate([frame.link[self._children], frame.chord_ids])
        self.members: Indices = np.flatnonzero(kept[self.edge_ids])
        self.edges = self.whole.take(self.members)
        self.exact_work = EXACT_WORK
        if weights is not None:
            self.edges = replace(self.edges, weights=weights[np.cumsum(kept)[self.edge_ids[self.members]] - 1])

    @property
    def dimension(self) -> int:
        return len(self._children)

    @property
    def is_whole(self) -> bool:
        return len(self.members) == len(self.whole)

    @cached_property
    def graph_degrees(self) -> Floats:
        return self.whole.degrees()

    def kept(self) -> Mask:
        """P's edges, as a mask over the graph's."""
        kept = np.zeros(len(self.whole), dtype=bool)
        kept[self.edge_ids[self.members]] = True
        return kept

    def weights(self) -> Floats:
        """P's weights, in the order of the graph's edges."""
        return self.edges.weights[np.argsort(self.edge_ids[self.members])]

    def multiply(self, factors: Floats | float) -> None:
        self.edges = replace(self.edges, weights=self.edges.weights * factors)

    def keep_from_vanishing(self) -> None:
        floor = LIGHTEST * self.whole.weights[self.members]
        self.edges = replace(self.edges, weights=np.maximum(self.edges.weights, floor))

    def add(self, picks: Indices, weights: Floats) -> None:
        """Add the edges of `whole` with these numbers."""
        members = np.concatenate([self.members, picks])
        order = np.argsort(members)
        self.members = members[order]
        self.edges = replace(self.whole.take(self.members), weights=np.append(self.edges.weights, weights)[order])

    def pencil(self, exact_work: float) -> Pencil:
        """L_P⁺ L_G, whose eigenvalues are λ. `exact_work` is as in `Factor`."""
        along_forest = np.zeros(self.frame.n_nodes)
        along_forest[self._children] = self.edges.weights[: self.dimension]
        extra = EdgeList(self.frame.n_nodes, self.edges.ends[self.dimension :], self.edges.weights[self.dimension :])
        frame = replace(self.frame, parent_weight=along_forest, chords=extra)
        return Pencil(frame, extra, self.whole, exact_work=exact_work)

    def inverse_pencil(self) -> Pencil:
        """L_G⁺ L_P, whose eigenvalues are 1 / λ. G is factorised only once."""
        self._inverse.rest = self.edges
        return self._inverse

    def remember_fill(self, pencil: Pencil) -> None:
        """P only grows, so once its exact factor is too large, no time goes on ordering it again."""
        if not pencil.factor.is_direct:
            self.exact_work = 0

    @cached_property
    def _inverse(self) -> Pencil:
        return Pencil(self.frame, self.frame.chords, self.edges, exact_work=REUSED_WORK)


def joule_heat(subgraph: WeightedSubgraph, t: int, vectors: int, seed: int, lambda_max: float) -> Floats:
    """As `measures.joule_heat`, over the graph's edges, for a P with weights of its own."""
    voltages = random_voltages(subgraph.pencil(EXACT_WORK), [(0.0, 1 / lambda_max)] * t, vectors, [seed], precise=True)
    heat = np.empty(len(subgraph.whole))
    with np.errstate(divide="ignore"):
        decades = np.log10(voltages.heat(subgraph.whole)) + 2 * t * np.log10(lambda_max)
    heat[subgraph.edge_ids] = 10 ** np.minimum(decades, 300)
    heat[subgraph.kept()] = 0
    return heat
