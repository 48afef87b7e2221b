"""The forest of greatest total weight. On a uniform mesh it degenerates into the hair-comb."""

from ..arrays import Mask
from ..linalg.frame import EdgeList


def maximum_weight_tree(edges: EdgeList) -> Mask:
    return edges.heaviest_forest()
