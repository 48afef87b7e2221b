"""The Laplacian of a forest plus extra edges, factorised.

Leaves and chains, which are most of a sparsifier, go in one sweep along the forest. Only the core that remains,
about four nodes for each extra edge, needs an ordering and a general elimination.
"""

from collections.abc import Callable

import numpy as np

from ..arrays import Array, Floats, Indices
from ..compiled import kernel
from ..threads import run_all
from .elimination import Elimination, eliminate
from .forest import group_by
from .frame import EdgeList, Frame
from .iterative import IterativeCore
from .peeling import CORE, Peeled, pass_currents_up, pass_voltages_down, peel, scale_by_root_pivots
from .simd import load, store
from .subdomains import Subdomain

# Multiply-adds, in all and for each edge of the core, beyond which iterating is cheaper than eliminating.
FREE_WORK = 3e8
WORK_PER_EDGE = 4e4
# The iterative solver's inner products are in double precision, and lose half the imbalance's decades.
MAX_ITERATIVE_DECADES = 20

Visit = Callable[[Subdomain], object]
# Fills rows with white noise of variance one, from the independent stream of that number.
Fill = Callable[[Array, int], object]


class TooMuchFill(Exception):
    """Eliminating would take more multiply-adds than the caller allows."""


class Factor:
    """Solves L x = b in the frame's numbering, with the frame's roots held at zero.

    A core that would fill in is solved by iteration: if `exact_work` is given, beyond so many multiply-adds for each
    of its edges. With a `work_limit` on all multiply-adds, a core beyond that raises `TooMuchFill` instead.
    """

    def __init__(
        self,
        frame: Frame,
        extra: EdgeList,
        threads: int = 1,
        *,
        exact_work: float | None = None,
        work_limit: float | None = None,
    ) -> None:
        self._frame, self._resistance = frame, frame.parent_resistance
        branches = np.zeros(frame.n_nodes, np.uint8)
        branches[extra.ends] = branches[frame.roots] = branches[frame.crossing.ends[:, 1]] = CORE
        self._peeled = run_all(
            lambda part: Peeled(*peel(part.begin, part.end, frame.parent, frame.parent_weight, branches)),
            frame.subdomains,
            threads,
        )
        core = np.concatenate([part.core for part in self._peeled])
        number = np.empty(frame.n_nodes, np.int32)
        number[core] = np.arange(len(core), dtype=np.int32)
        ends = number[np.concatenate([*(part.core_ends for part in self._peeled), extra.ends])]
        weights = np.concatenate([*(part.core_weights for part in self._peeled), extra.weights])
        self._core_edges, grounds = EdgeList(len(core), ends, weights), number[frame.roots]
        limit = _affordable_work(frame, len(ends), exact_work) if work_limit is None else work_limit
        elimination = eliminate(self._core_edges, limit, grounds) if limit or not len(ends) else None
        if elimination is None and work_limit is not None:
            raise TooMuchFill
        self._core = elimination or IterativeCore(self._core_edges, grounds)
        self._crossing = [
            (part.dangling[part.inner_dangling :], frame.parent, part.chain[first:], part.chain_values[first:])
            for part in self._peeled
            if (first := part.inner_chain) < len(part.chain) or part.inner_dangling < len(part.dangling)
        ]
        # Core nodes, and their rows in the core's solver. Those that another subdomain touches come last, apart.
        rows, group = np.empty(len(core), np.int32), core // frame.subdomains[0].end
        rows[self._core.order] = np.arange(len(core), dtype=np.int32)
        for dangling, _, chain, _ in self._crossing:
            group[number[frame.parent[dangling]]] = group[number[chain[:, 1:]]] = len(self._peeled)
        starts, members = group_by(group, len(self._peeled) + 1)
        self._core_rows = [(core[some], rows[some]) for some in np.split(members, starts[1:-1])]

    @property
    def is_direct(self) -> bool:
        return isinstance(self._core, Elimination)

    @property
    def nnz(self) -> int:
        """Entries of the triangular factor, with its diagonal."""
        return sum(2 * len(part.dangling) + 3 * len(part.chain) for part in self._peeled) + self._core.nnz

    def solve(
        self,
        block: Array,
        rtol: float = 1e-10,
        threads: int = 1,
        before: Visit | None = None,
        after: Visit | None = None,
    ) -> None:
        """Turn currents, which add up to zero on each component, into voltages in place.

        `before` may write a subdomain's currents and `after` use its voltages, while they are in the cache.
        """

        def upwards(subdomain: Subdomain) -> None:
            if before is not None:
                before(subdomain)
            part = self._peeled[subdomain.number]
            dangling, chain = part.dangling[: part.inner_dangling], part.chain[: part.inner_chain]
            pass_currents_up(dangling, self._frame.parent, chain, part.chain_values, block)
            _copy_rows(block, *self._core_rows[subdomain.number], core)

        core = np.empty((self._core_edges.n_nodes, *block.shape[1:]), block.dtype)
        run_all(upwards, self._frame.subdomains, threads)
        for crossing in self._crossing:
            pass_currents_up(*crossing, block)
        if self._crossing:
            _copy_rows(block, *self._core_rows[-1], core)
        self._finish(core, block, rtol, threads, after)

    def sample(self, block: Array, fill: Fill, rtol: float = 1e-10, threads: int = 1) -> None:
        """Random voltages whose covariance is the inverse of L, which is white in L's energy product.

        Random currents of covariance L would do. Once passed up they are independent, with the pivots as their
        variances, so only the core needs them along its edges.
        """

        def draw(subdomain: Subdomain) -> None:
            part = self._peeled[subdomain.number]
            fill(block[subdomain.begin : subdomain.end], subdomain.number)
            scale_by_root_pivots(part.dangling, self._frame.parent_weight, part.chain, part.chain_values, block)

        run_all(draw, self._frame.subdomains, threads)
        edges, row = self._core_edges, block.shape[1:]
        noise, currents = np.empty((len(edges), *row), block.dtype), np.zeros((edges.n_nodes, *row), block.dtype)
        fill(noise, len(self._peeled))
        _inject(edges.ends, edges.weights, noise, currents)
        self._finish(currents.take(self._core.order, axis=0), block, rtol, threads, None)

    def _finish(self, core: Array, block: Array, rtol: float, threads: int, after: Visit | None) -> None:
        def downwards(subdomain: Subdomain) -> None:
            part, (nodes, rows) = self._peeled[subdomain.number], self._core_rows[subdomain.number]
            _copy_rows(core, rows, nodes, block)
            pass_voltages_down(
                part.dangling, self._frame.parent, self._resistance, part.chain, part.chain_values, block
            )
            if after is not None:
                after(subdomain)

        self._core.solve(core, rtol)
        if self._crossing:
            _copy_rows(core, *self._core_rows[-1][::-1], block)
        run_all(downwards, self._frame.subdomains, threads)


def _affordable_work(frame: Frame, n_edges: int, exact_work: float | None) -> float:
    if frame.decades > MAX_ITERATIVE_DECADES:
        return np.inf
    return FREE_WORK + WORK_PER_EDGE * n_edges if exact_work is None else exact_work * n_edges


@kernel
def _copy_rows(source: Array, sources: Indices, targets: Indices, target: Array) -> None:
    for index in range(len(sources)):
        store(target, targets[index], load(source, sources[index]))


@kernel
def _inject(ends: Indices, weights: Floats, noise: Array, currents: Array) -> None:
    for edge in range(len(weights)):
        current = load(noise, edge) * np.sqrt(weights[edge])
        store(currents, ends[edge, 0], load(currents, ends[edge, 0]) + current)
        store(currents, ends[edge, 1], load(currents, ends[edge, 1]) - current)
