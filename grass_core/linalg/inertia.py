"""Counting eigenvalues by Sylvester's law: c L_P - L_G has one negative pivot for each eigenvalue above c."""

import threading

import numpy as np
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components

from ..arrays import Mask
from ..graph import Graph
from . import direct
from .elimination import adjacency, eliminate
from .frame import EdgeList, weight_unit

# An eigenvalue exactly at c, common with whole weights, is not above it: c is raised by this share.
TIE = 1e-9
# A tie can also leave a pivot that small early on. Dividing by it magnifies rounding until it outweighs the margin,
# and the count is then taken again with the next of these.
MARGINS = (TIE, 5e-8, 1e-6, 3e-5, 1e-3)
# The rounding error of a short sum, which is what a small pivot magnifies.
ROUNDING = 5e-16
# A general Cholesky routine subtracts to get its pivots, so it is trusted only up to this ratio of weights, and used
# only from this many edges on, where its speed matters.
NARROW_WEIGHTS = 1e4
CHOLMOD_EDGES = 50_000
# Supernodes make CHOLMOD's arithmetic this much faster than ours.
CHOLMOD_SPEED = 10


def count_above(graph: Graph, kept: Mask | Graph, c: float) -> int | None:
    """How many eigenvalues of L_G u = λ L_P u exceed c, for a mask or any P. None if the factor is too large."""
    sparsifier = kept if isinstance(kept, Graph) else graph.subgraph(kept)
    elimination = None
    for margin in MARGINS:
        difference = _difference(graph, sparsifier, c * (1 + margin))
        elimination = (
            elimination.with_weights(difference) if elimination else eliminate(difference, direct.AFFORDABLE_WORK)
        )
        if elimination is None:
            break
        growth = max(elimination.shares.max(initial=0), -elimination.shares.min(initial=0))
        if ROUNDING * growth <= margin:
            return int(np.count_nonzero(elimination.pivots < 0))
    return None


def ratio_at_most(above: Graph, below: Graph, c: float) -> bool | None:
    """Whether x'L_A x ≤ c x'L_B x for all x, by one factorisation. None if the factor would be too large.

    Up to its first negative pivot this is Cholesky's method, which small pivots do not upset.
    """
    difference = _difference(above, below, c * (1 + TIE))
    if _suits_cholmod(above, below):
        return _is_definite(difference)
    elimination = eliminate(difference, direct.AFFORDABLE_WORK)
    if elimination is None:
        return None
    return bool((elimination.pivots >= 0).all() and np.isfinite(elimination.shares).all())


def _suits_cholmod(above: Graph, below: Graph) -> bool:
    weights = np.concatenate([above.weights, below.weights])
    if len(weights) < CHOLMOD_EDGES or weights.max() / NARROW_WEIGHTS > weights.min():
        return False
    # scikit-sparse holds the interpreter lock, so on a server's thread it would stop every other visitor.
    return direct.has_cholmod() and threading.current_thread() is threading.main_thread()


def _is_definite(edges: EdgeList) -> bool | None:
    weights = adjacency(edges)
    free = np.ones(edges.n_nodes, dtype=bool)
    free[np.unique(connected_components(weights, directed=False)[1], return_index=True)[1]] = False
    grounded = sp.csr_array(sp.diags_array(weights.sum(axis=1)) - weights)[free][:, free]
    if not direct.is_affordable(grounded, CHOLMOD_SPEED * direct.AFFORDABLE_WORK):
        return None
    try:
        direct.factorize(grounded)
    except np.linalg.LinAlgError:
        return False
    return True


def _difference(above: Graph, below: Graph, c: float) -> EdgeList:
    """c L_B - L_A, up to a factor, is a Laplacian with some weights negative."""
    unit = weight_unit(np.concatenate([above.weights, below.weights]))
    weights = np.concatenate([below.weights / unit * min(c, 1), above.weights / unit / -max(c, 1)])
    edges = EdgeList(above.n_nodes, np.concatenate([below.edges, above.edges], dtype=np.int32), weights)
    return edges if weights.all() else edges.take(np.flatnonzero(weights))
