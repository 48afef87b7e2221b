"""Incomplete Cholesky factorisation of a Laplacian, the usual rival of a sparsifier."""

import numpy as np
import scipy.sparse as sp
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import spilu, splu

from ..arrays import Floats
from ..graph import Graph

IN_ORDER = {"permc_spec": "NATURAL", "diag_pivot_thresh": 0.0, "options": {"SymmetricMode": True}}


class IncompleteCholesky:
    """L D L' without the entries below `drop_tolerance`. Raises `LinAlgError` if it breaks down.

    SciPy has only incomplete LU, which is not quite symmetric and so can stall conjugate gradients.
    Its lower factor and its pivots make a preconditioner that is.
    """

    def __init__(self, graph: Graph, drop_tolerance: float) -> None:
        laplacian = graph.laplacian()
        order = reverse_cuthill_mckee(laplacian, symmetric_mode=True)[::-1]
        grounds = np.unique(graph.components[order], return_index=True)[1]
        self._free = np.delete(order, grounds)[::-1]
        self._scale = 1 / np.sqrt(graph.degrees()[self._free, None])
        scaling = sp.diags_array(self._scale[:, 0])
        matrix = sp.csc_matrix(scaling @ laplacian[self._free][:, self._free] @ scaling)
        try:
            factors = spilu(matrix, drop_tol=drop_tolerance, drop_rule="basic", relax=1, **IN_ORDER)
            lower, self._pivots = factors.L, factors.U.diagonal()[:, None]
            lower.eliminate_zeros()
            self._lower = splu(lower, relax=1, **IN_ORDER)
        except RuntimeError as error:
            raise np.linalg.LinAlgError("The incomplete factorisation broke down.") from error
        if not (self._pivots > 0).all():
            raise np.linalg.LinAlgError("The incomplete factorisation broke down.")
        self._free, self._scale = (part[np.argsort(factors.perm_c)] for part in (self._free, self._scale))
        self.nnz = int(lower.nnz)

    def solve(self, b: Floats) -> Floats:
        """Apply the approximate inverse to the columns of `b`, with one node of each component at zero."""
        x = np.zeros_like(b)
        halfway = self._lower.solve(b[self._free] * self._scale) / self._pivots
        x[self._free] = self._lower.solve(halfway, trans="T") * self._scale
        return x
