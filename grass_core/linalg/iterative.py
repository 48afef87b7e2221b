"""The solver of a core whose exact factor would fill in: PCG with an approximate Cholesky factor."""

import numpy as np

from ..arrays import Array, Floats, Indices
from ..compiled import kernel
from ..errors import GraphError
from .frame import EdgeList
from .sampled_elimination import eliminate_approximately
from .simd import dot, load, store

# Some tens are usual. This many mean that the approximate factor has failed.
MAX_STEPS = 2000


class IterativeCore:
    """Stands in for an `Elimination`."""

    def __init__(self, edges: EdgeList, grounds: Indices) -> None:
        self._approximation = eliminate_approximately(edges, grounds)
        self.order, self.nnz = self._approximation.order, self._approximation.nnz
        self._edges = edges.renumbered(np.argsort(self.order).astype(np.int32))

    def solve(self, block: Array, rtol: float) -> None:
        """Turn currents into voltages in place, to a relative error of about `rtol` in energy norm, over all lanes.

        At `rtol` 1 this is the approximate factor alone: a fixed symmetric map, fit to precondition with.
        """
        if rtol >= 1:
            self._approximation.solve(block)
            return
        # Not SciPy's cg: that stops on the plain residual, which says little when the weights differ widely.
        residual, correction, direction = block.copy(), block.copy(), np.zeros_like(block)
        block[:] = 0
        self._approximation.solve(correction)
        error = initial = _inner(residual, correction)
        previous = np.inf
        for _ in range(MAX_STEPS):
            if error <= rtol**2 * initial:
                return
            _descend(self._edges.ends, self._edges.weights, error, previous, block, residual, correction, direction)
            self._approximation.solve(correction)
            previous, error = error, _inner(residual, correction)
        raise GraphError(f"The inner solver did not converge in {MAX_STEPS:,} steps. Try a larger sigma.")


@kernel
def _inner(left: Array, right: Array) -> float:
    total = 0.0
    for node in range(len(left)):
        total += dot(load(left, node), load(right, node))
    return total


@kernel
def _descend(
    ends: Indices, weights: Floats, error: float, previous: float,
    voltages: Array, residual: Array, correction: Array, direction: Array,
) -> None:  # fmt: skip
    """One step of conjugate gradients. Leaves a copy of the new residual in `correction`."""
    currents, energy = correction, 0.0
    for node in range(len(voltages)):
        value = load(correction, node)
        store(direction, node, value + load(direction, node) * (error / previous))
        store(currents, node, value - value)
    # Edge by edge: a matrix's diagonal would round away the light edges beside heavy ones.
    for edge in range(len(weights)):
        p, q = ends[edge, 0], ends[edge, 1]
        drop = load(direction, p) - load(direction, q)
        current = drop * weights[edge]
        energy += dot(drop, current)
        store(currents, p, load(currents, p) + current)
        store(currents, q, load(currents, q) - current)
    step = error / energy
    for node in range(len(voltages)):
        store(voltages, node, load(voltages, node) + load(direction, node) * step)
        remaining = load(residual, node) - load(currents, node) * step
        store(residual, node, remaining)
        store(correction, node, remaining)
