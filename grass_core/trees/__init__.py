"""Spanning trees and stretch. On a graph of several components a tree is a spanning forest."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask
from ..linalg.frame import EdgeList, Frame
from ..threads import run_all
from .breadth_first import breadth_first_tree
from .effective_weight import effective_weight_tree
from .hair_comb import hair_comb_tree
from .low_stretch import low_stretch_tree
from .maximum_weight import maximum_weight_tree
from .stretch import tree_stretch

TREES: dict[str, Callable[[EdgeList], Mask]] = {
    "low-stretch": low_stretch_tree,
    "effective-weight": effective_weight_tree,
    "maximum-weight": maximum_weight_tree,
    "breadth-first": breadth_first_tree,
    "hair-comb": hair_comb_tree,
}
TREE_NAMES = ("auto", *TREES)
# Rating the trees on the same so many edges tells them apart to within half a per cent.
RATED_EDGES = 50_000
# The other trees win round hubs and in expanders, where every detour is short. So many of the rated edges with so
# much stretch show a large mesh or map instead, and spare building them.
LONG_DETOURS, LONG_DETOUR = 5, 200


class _Candidate(NamedTuple):
    kind: str
    tree: Mask
    frame: Frame
    stretch: Floats


def build_tree(edges: EdgeList, name: str, threads: int = 1) -> tuple[str, Mask, Frame]:
    """The tree called `name`; for "auto", the one with the least Σ log(1 + stretch) of those that suit any graph.

    That predicts the edges needed better than the total stretch, which a few cheaply mended edges dominate.
    """
    if name != "auto":
        tree = TREES[name](edges)
        return name, tree, Frame.of(edges, tree)
    sample = _sample(len(edges))

    def build(kind: str) -> _Candidate:
        tree = TREES[kind](edges)
        frame = Frame.of_forest(edges, tree)
        return _Candidate(kind, tree, frame, tree_stretch(frame, edges.take(sample).renumbered(frame.place)))

    best = build("low-stretch")
    if np.count_nonzero(best.stretch > LONG_DETOUR) < LONG_DETOURS or len(edges) <= RATED_EDGES:
        rivals = ["effective-weight"] + ([] if edges.is_uniform else ["maximum-weight"])
        best = min(best, *run_all(build, rivals, threads), key=lambda each: np.log1p(each.stretch).sum())
    return best.kind, best.tree, best.frame.with_chords(edges, ~best.tree)


def _sample(n_edges: int) -> Indices:
    """One edge at random from each of RATED_EDGES runs, or all."""
    if n_edges <= RATED_EDGES:
        return np.arange(n_edges)
    bounds = np.linspace(0, n_edges, RATED_EDGES + 1).astype(np.int64)
    return np.random.default_rng(0).integers(bounds[:-1], bounds[1:])
