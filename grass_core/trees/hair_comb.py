"""The paper's example of a bad tree: on a mesh, row 0 is the spine and every column a tooth."""

import numpy as np

from ..arrays import Mask
from ..errors import GraphError
from ..linalg.frame import EdgeList


def hair_comb_tree(edges: EdgeList) -> Mask:
    """The mesh is recognised by its numbering, so one read from a file works too, with or without diagonals."""
    p, q = edges.ends.T
    if len(edges) == edges.n_nodes - 1 and (q - p == 1).all():
        return np.ones(len(edges), dtype=bool)
    for columns in q[p == 0][1:3]:
        comb = (q - p == columns) | ((q - p == 1) & (q < columns))
        if edges.n_nodes % columns == 0 and np.count_nonzero(comb) == edges.n_nodes - 1:
            return comb
    raise GraphError(
        "The hair-comb tree needs a 2-D mesh whose node (row, column) is row * columns + column, "
        "as mesh_2d makes it. Use tree='auto' for other graphs."
    )
