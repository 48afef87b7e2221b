"""Spanning trees and stretch. On a graph of several components a tree is a spanning forest."""

from collections.abc import Callable

import numpy as np

from ..arrays import Mask
from ..linalg.frame import EdgeList, Frame
from ..threads import run_all
from .breadth_first import breadth_first_tree
from .effective_weight import effective_weight_tree
from .hair_comb import hair_comb_tree
from .low_stretch import low_stretch_tree
from .maximum_weight import maximum_weight_tree
from .stretch import chord_stretch

TREES: dict[str, Callable[[EdgeList], Mask]] = {
    "low-stretch": low_stretch_tree,
    "effective-weight": effective_weight_tree,
    "maximum-weight": maximum_weight_tree,
    "breadth-first": breadth_first_tree,
    "hair-comb": hair_comb_tree,
}
TREE_NAMES = ("auto", *TREES)


def build_tree(edges: EdgeList, name: str, threads: int = 1) -> tuple[str, Mask, Frame]:
    """The tree called `name`; for "auto", the one with the least Σ log(1 + stretch) of those that suit any graph.

    That predicts the edges needed better than the total stretch, which a few cheaply mended edges dominate.
    """

    def build(kind: str) -> tuple[str, Mask, Frame]:
        tree = TREES[kind](edges)
        return kind, tree, Frame.of(edges, tree)

    def build_and_rate(kind: str) -> tuple[float, tuple[str, Mask, Frame]]:
        built = build(kind)
        return float(np.log1p(chord_stretch(built[2])).sum()), built

    if name != "auto":
        return build(name)
    kinds = ["low-stretch", "effective-weight"]
    if len(edges) and edges.weights.min() < edges.weights.max():
        kinds.append("maximum-weight")
    return min(run_all(build_and_rate, kinds, threads), key=lambda rated: rated[0])[1]
