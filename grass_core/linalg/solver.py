"""L⁺ of any graph, in the graph's own numbering and units."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array, Floats, Indices, Mask
from ..compiled import kernel
from ..errors import GraphError
from ..graph import Graph
from .factor import Factor
from .frame import EdgeList, Frame
from .simd import WIDTH, load, store


class LaplacianSolver:
    """Fast when the graph is close to a forest. `tree` is a spanning forest, if one is at hand."""

    def __init__(self, graph: Graph, tree: Mask | None = None) -> None:
        edges = EdgeList.of(graph, rounded=False)
        frame = Frame.of(edges, edges.heaviest_forest() if tree is None else tree)
        self._prepare(frame, frame.chords)

    @classmethod
    def of_frame(cls, frame: Frame, extra: EdgeList, work_limit: float | None = None) -> "LaplacianSolver":
        """For the frame's forest plus some of its chords. Raises `TooMuchFill` beyond any `work_limit`."""
        solver = object.__new__(cls)
        solver._prepare(frame, extra, work_limit)
        return solver

    def _prepare(self, frame: Frame, extra: EdgeList, work_limit: float | None = None) -> None:
        self._factor, self._unit, self.size = Factor(frame, extra, work_limit=work_limit), extra.unit, frame.n_nodes
        self.place = frame.place.astype(np.uint32)
        self.n_edges = int(np.count_nonzero(frame.link >= 0)) + len(extra)
        # In post-order each component is a run that ends at its root.
        self._run_ends = np.flatnonzero(frame.link < 0) + 1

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
        if currents.ndim not in (1, 2) or len(currents) != self.size:
            raise GraphError(f"The right-hand side has shape {currents.shape}, for {self.size:,} nodes.")

        def solve_block(block: Floats) -> Floats:
            return self.apply(block, np.empty_like(block), np.empty_like(block), rtol)

        return by_blocks(solve_block, currents, together=self.is_direct)

    def apply(self, b: Array, out: Array, scratch: Array, rtol: float = 1e-10) -> Array:
        """`solve` for a block of `simd`, with no new array. `out` may be `b`."""
        _scatter(self.place, b, scratch)
        _centre_runs(self._run_ends, scratch)
        self._factor.solve(scratch, rtol)
        _centre_runs(self._run_ends, scratch)
        _gather(self.place, scratch, 1 / self._unit, out)
        return out

    def solve_placed(self, block: Array) -> float:
        """`approximate` as a `CoarseStep`, with some node of each component at zero."""
        self._factor.solve(block, 1.0)
        return 1 / self._unit

    def component_rows(self, node: int) -> slice:
        """The rows that `place` gives to the component of `node`."""
        run = int(np.searchsorted(self._run_ends, self.place[node], side="right"))
        return slice(int(self._run_ends[run - 1]) if run else 0, int(self._run_ends[run]))

    def centred(self, values: Floats) -> Floats:
        """`values` less their mean on each component."""

        def centre(block: Floats) -> Floats:
            placed, out = np.empty_like(block), np.empty_like(block)
            _scatter(self.place, block, placed)
            _centre_runs(self._run_ends, placed)
            _gather(self.place, placed, 1.0, out)
            return out

        return by_blocks(centre, values)


def by_blocks(function: Callable[[Floats], Floats], b: Floats, *, together: bool = True) -> Floats:
    """Apply a function of `simd` blocks to a vector, or to any number of columns."""
    if b.ndim == 1 or (together and b.shape[1] == WIDTH):
        return function(np.require(b, requirements=["C", "W"]))
    if b.shape[1] == 1:
        return by_blocks(function, b[:, 0])[:, None]
    out = np.empty(b.shape)
    for low in range(0, b.shape[1], WIDTH):
        width = min(WIDTH, b.shape[1] - low)
        if width > 2 and together:
            padded = np.zeros((len(b), WIDTH))
            padded[:, :width] = b[:, low : low + width]
            out[:, low : low + width] = function(padded)[:, :width]
        else:
            for column in range(low, low + width):
                out[:, column] = by_blocks(function, b[:, column])
    return out


@kernel
def _scatter(place: Indices, source: Array, target: Array) -> None:
    for node in range(len(place)):
        store(target, place[node], load(source, node))


@kernel
def _gather(place: Indices, source: Array, scale: float, target: Array) -> None:
    for node in range(len(place)):
        store(target, node, load(source, place[node]) * scale)


@kernel
def _centre_runs(run_ends: Indices, block: Array) -> None:
    start = 0
    for end in run_ends:
        total = load(block, start)
        for row in range(start + 1, end):
            total = total + load(block, row)
        mean = total * (1 / (end - start))
        for row in range(start, end):
            store(block, row, load(block, row) - mean)
        start = end
