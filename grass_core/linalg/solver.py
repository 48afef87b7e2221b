"""L⁺ of any graph, in the graph's own numbering and units."""

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike

from ..arrays import Floats, Mask
from ..errors import GraphError
from ..graph import Graph
from .factor import Factor
from .frame import EdgeList, Frame
from .lanes import WIDTH


class LaplacianSolver:
    """Fast when the graph is close to a forest. `tree` is a spanning forest, if one is at hand."""

    def __init__(self, graph: Graph, tree: Mask | None = None) -> None:
        edges = EdgeList.of(graph, rounded=False)
        frame = Frame.of(edges, edges.heaviest_forest() if tree is None else tree)
        self._prepare(frame, frame.chords)

    @classmethod
    def of_frame(cls, frame: Frame, extra: EdgeList) -> "LaplacianSolver":
        """For the frame's forest plus some of its chords."""
        solver = object.__new__(cls)
        solver._prepare(frame, extra)
        return solver

    def _prepare(self, frame: Frame, extra: EdgeList) -> None:
        self._factor, n_nodes = Factor(frame, extra), frame.n_nodes
        # NumPy would convert 32-bit indices at every solve.
        self._unit, self._place = extra.unit, frame.place.astype(np.intp)
        self._nodes = np.empty_like(self._place)
        self._nodes[frame.place] = np.arange(n_nodes)
        self._members = self._averages = None
        if frame.n_components > 1:
            # In post-order each component is a run that ends at its root.
            component = np.searchsorted(np.flatnonzero(frame.link < 0), frame.place)
            self._members = sp.csr_array((np.ones(n_nodes), (np.arange(n_nodes), component)))
            self._averages = sp.csr_array((self._members / np.bincount(component)).T)

    @property
    def nnz(self) -> int:
        return self._factor.nnz

    @property
    def is_direct(self) -> bool:
        return self._factor.is_direct

    def approximate(self, b: ArrayLike) -> Floats:
        """A cheap symmetric stand-in for `solve`, to precondition with. The same as it when `is_direct`."""
        return self.solve(b, rtol=1.0)

    def solve(self, b: ArrayLike, rtol: float = 1e-10) -> Floats:
        """L⁺ b, for one right-hand side or a column of them each."""
        if np.iscomplexobj(b):
            return self.solve(np.real(np.asarray(b))) + 1j * self.solve(np.imag(np.asarray(b)))
        currents = np.asarray(b, dtype=np.float64)
        if currents.ndim not in (1, 2) or len(currents) != len(self._place):
            raise GraphError(f"The right-hand side has shape {currents.shape}, for {len(self._place):,} nodes.")
        if currents.ndim == 1:
            return self._solve_block(currents, rtol)
        if currents.shape[1] == 1:
            return self._solve_block(currents[:, 0], rtol)[:, None]
        voltages = np.empty(currents.shape)
        for low in range(0, currents.shape[1], WIDTH):
            width = min(WIDTH, currents.shape[1] - low)
            if width > 2 and self.is_direct:
                padded = np.zeros((len(currents), WIDTH))
                padded[:, :width] = currents[:, low : low + width]
                voltages[:, low : low + width] = self._solve_block(padded, rtol)[:, :width]
            else:
                for column in range(low, low + width):
                    voltages[:, column] = self._solve_block(currents[:, column], rtol)
        return voltages

    def _solve_block(self, currents: Floats, rtol: float) -> Floats:
        block = currents.take(self._nodes, axis=0, mode="clip")
        block -= self._means(currents, self._nodes)
        self._factor.solve(block, rtol)
        voltages = block.take(self._place, axis=0, mode="clip")
        voltages -= self._means(voltages, slice(None))
        voltages /= self._unit
        return voltages

    def _means(self, values: Floats, order: np.ndarray | slice) -> Floats:
        """The mean of each node's component, for the nodes in `order`."""
        if self._members is None or self._averages is None:
            return values.mean(axis=0)
        return (self._members @ (self._averages @ values))[order]
