"""Counting eigenvalues by Sylvester's law: c L_P - L_G has one negative pivot for each eigenvalue above c."""

import threading

import numpy as np
import scipy.sparse as sp

from ..arrays import Mask
from ..graph import Graph
from . import direct
from .elimination import adjacency, eliminate
from .frame import EdgeList

# An eigenvalue exactly at c, common with whole weights, is not above it. This also keeps pivots off zero.
TIE = 1 + 1e-9
# Beyond this ratio of weights a general Cholesky routine, which subtracts to get its pivots, is not trusted.
NARROW_WEIGHTS = 1e6


def count_above(graph: Graph, kept: Mask, c: float) -> int | None:
    """How many eigenvalues of L_G u = λ L_P u exceed c. None if the factor would be too large."""
    elimination = eliminate(_difference(graph, kept, c), direct.AFFORDABLE_WORK)
    if elimination is None or not np.isfinite(elimination.pivots).all():
        return None
    return int(np.count_nonzero(elimination.pivots < 0))


def none_above(graph: Graph, kept: Mask, c: float) -> bool | None:
    """Whether λmax ≤ c, by one factorisation. None if the factor would be too large."""
    narrow = graph.n_edges and graph.weights.max() <= NARROW_WEIGHTS * graph.weights.min()
    # scikit-sparse holds the interpreter lock, so on a server's thread it would stop every other visitor.
    if narrow and direct.has_cholmod() and threading.current_thread() is threading.main_thread():
        weights = adjacency(_difference(graph, kept, c))
        free = np.ones(graph.n_nodes, dtype=bool)
        free[np.unique(graph.components, return_index=True)[1]] = False
        grounded = sp.csr_array(sp.diags_array(weights.sum(axis=1)) - weights)[free][:, free]
        # Supernodes make CHOLMOD's arithmetic some ten times faster than ours.
        if not direct.is_affordable(grounded, 10 * direct.AFFORDABLE_WORK):
            return None
        try:
            direct.factorize(grounded)
        except np.linalg.LinAlgError:
            return False
        return True
    count = count_above(graph, kept, c)
    return None if count is None else count == 0


def _difference(graph: Graph, kept: Mask, c: float) -> EdgeList:
    """c L_P - L_G is the Laplacian of G with some weights negative."""
    edges = EdgeList.of(graph, rounded=False)
    return EdgeList(graph.n_nodes, edges.ends, edges.weights * np.where(kept, c * TIE - 1, -1.0))
