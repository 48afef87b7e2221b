"""The solver of a core whose exact factor would fill in: PCG with an approximate Cholesky factor."""

import numpy as np
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components

from ..arrays import Array, Floats
from ..errors import GraphError
from .elimination import adjacency
from .frame import EdgeList

MAX_STEPS = 2000


class IterativeCore:
    """Stands in for an `Elimination`."""

    def __init__(self, edges: EdgeList) -> None:
        import approx_chol

        weights = adjacency(edges)
        degrees = weights.sum(axis=1)
        components = connected_components(weights, directed=False)[1]
        heaviest_first = np.argsort(-degrees, kind="stable")
        grounds = heaviest_first[np.unique(components[heaviest_first], return_index=True)[1]]
        free = np.setdiff1d(np.arange(edges.n_nodes), grounds)
        self.order = np.concatenate([free, grounds]).astype(np.int32)
        self._matrix = sp.csr_array(sp.diags_array(degrees) - weights)[free][:, free]
        self._approximation = approx_chol.factorize(self._matrix)
        self.nnz = int(self._matrix.nnz)

    def solve(self, block: Array, rtol: float) -> None:
        """Turn currents into voltages in place, to a relative error of about `rtol` in energy norm.

        At `rtol` 1 this is the approximate factor alone: a fixed symmetric map, fit to precondition with.
        """
        n_free = self._matrix.shape[0]
        columns = block.reshape(len(block), -1)
        for lane in range(columns.shape[1]):
            columns[:n_free, lane] = self._voltages(columns[:n_free, lane].astype(np.float64), rtol)
        block[n_free:] = 0

    def _voltages(self, residual: Floats, rtol: float) -> Floats:
        # Not SciPy's cg: that stops on the plain residual, which says little when the weights differ widely.
        voltages = np.zeros_like(residual)
        direction = self._approximation.solve(residual)
        if rtol >= 1:
            return direction
        error = initial = _inner(residual, direction)
        for _ in range(MAX_STEPS):
            if error <= rtol**2 * initial:
                return voltages
            currents = self._matrix @ direction
            step = error / _inner(direction, currents)
            voltages += step * direction
            residual -= step * currents
            correction = self._approximation.solve(residual)
            previous, error = error, _inner(residual, correction)
            direction = correction + error / previous * direction
        raise GraphError(f"The inner solver did not converge in {MAX_STEPS:,} steps. Try a larger sigma.")


def _inner(left: Floats, right: Floats) -> float:
    # BLAS would round differently for each number of threads.
    return float(np.einsum("i,i", left, right))
