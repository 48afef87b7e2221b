"""The operator L_P⁺ (L_G - L_P), whose eigenvalues are the excesses λ - 1, on blocks of node voltages."""

from collections.abc import Callable

import numpy as np

from ..arrays import Array, Floats, Indices
from ..compiled import kernel
from ..threads import pieces, run_all
from .factor import Factor, Fill
from .frame import EdgeList, Frame
from .simd import AHEAD, CACHE_LINE, WIDTH, dot, load, prefetch, store
from .subdomains import Subdomain

# A drop loses half the imbalance's decades to cancellation. Up to these, single precision keeps five digits and
# double precision six, enough to rank edges; and double precision keeps ten, enough for a guarantee.
SINGLE_DECADES = 4
RANKING_DECADES = 20
DOUBLE_DECADES = 12
# Single precision ends at 10^±38, so it also needs the forest's weights within this factor of one.
SINGLE_RANGE = 1e15


class Pencil:
    """P is the frame's forest plus `extra`. `rest` is G - P, where an edge of P may stay with weight zero.

    With any other graph A as `rest`, the operator is L_P⁺ L_A. Its currents are shared among threads only if it has
    the very `ends` of the frame's chords. `exact_work` is as in `Factor`.
    """

    def __init__(
        self, frame: Frame, extra: EdgeList, rest: EdgeList, threads: int = 1, *, exact_work: float | None = None
    ) -> None:
        frame.require_resolvable()
        self.frame, self.extra, self.rest, self.threads = frame, extra, rest, threads
        self.factor = Factor(frame, extra, threads, exact_work=exact_work)

    @classmethod
    def with_chords(cls, frame: Frame, recovered: Indices, threads: int = 1) -> "Pencil":
        """P is the forest plus the chords numbered `recovered`."""
        weights = frame.chords.weights.copy()
        weights[recovered] = 0
        rest = EdgeList(frame.n_nodes, frame.chords.ends, weights)
        return cls(frame, frame.chords.take(recovered), rest, threads)

    @property
    def dimension(self) -> int:
        return self.frame.n_nodes - self.frame.n_components

    def new_vector(self) -> Array:
        """Zeros, precise enough for a guarantee."""
        return np.zeros(self.frame.n_nodes, np.float64 if self.frame.decades <= DOUBLE_DECADES else np.complex128)

    def new_block(self, *, precise: bool = False) -> Array:
        """Zeros, precise enough to rank edges, with each row within one cache line."""
        decades, (lightest, heaviest) = self.frame.decades, self.frame.weight_range
        single = decades <= SINGLE_DECADES and max(1 / lightest, heaviest) <= SINGLE_RANGE and not precise
        dtype = np.float32 if single else np.float64 if decades <= RANKING_DECADES else np.complex128
        padded = np.zeros((self.frame.n_nodes + 2) * WIDTH, dtype)
        skip = -padded.ctypes.data % CACHE_LINE // padded.itemsize
        return padded[skip : skip + self.frame.n_nodes * WIDTH].reshape(-1, WIDTH)

    def excite(self, block: Array, fill: Fill, rtol: float = 1e-10) -> None:
        """Random voltages whose coordinates in the eigenvectors of unit energy are white, if `fill`'s noise is."""
        self.factor.sample(block, fill, rtol, self.threads)

    def step(self, voltages: Array, own: float, other: float, spare: Array, rtol: float) -> None:
        """voltages = own · voltages + other · their image. `spare` is overwritten."""

        def finish(part: Subdomain, _: float) -> None:
            combine(voltages[part.begin : part.end], own, spare[part.begin : part.end], other)

        self._apply(voltages, spare, rtol, finish, with_energy=False)

    def apply(
        self, voltages: Array, out: Array, rtol: float, then: Callable[[Subdomain, float], object] | None = None
    ) -> float:
        """Write the image of `voltages` into `out`. Returns x' (L_G - L_P) x.

        `then` is given each subdomain, and that value, as soon as the image is known there. It must not change `out`.
        """
        return self._apply(voltages, out, rtol, then, with_energy=True)

    def _apply(
        self,
        voltages: Array,
        out: Array,
        rtol: float,
        then: Callable[[Subdomain, float], object] | None,
        *,
        with_energy: bool,
    ) -> float:
        ends, weights, sums = self.rest.ends, self.rest.weights, [0.0] * len(self.frame.subdomains)

        def currents(part: Subdomain) -> None:
            inner = (part.chords.start, part.chords.stop, part.halo)
            sums[part.number] = _currents(part.begin, part.end, *inner, ends, weights, voltages, out, with_energy)

        divided = ends is self.frame.chords.ends
        if not divided:
            currents(Subdomain(0, 0, len(out), slice(0, len(weights)), np.empty(0, np.int32)))
        after = None if then is None else lambda part: then(part, sum(sums))
        self.factor.solve(out, rtol, self.threads, currents if divided else None, after)
        return sum(sums)

    def energy(self, voltages: Array) -> float:
        """x' L_P x, summed over the lanes."""
        forest = (self.frame.parent, self.frame.parent_weight, voltages)
        within = run_all(
            lambda part: _forest_energy(part.begin, part.end, *forest), self.frame.subdomains, self.threads
        )
        return sum(within) + self.energy_between(voltages)

    def energy_between(self, voltages: Array) -> float:
        """The energy in P's extra edges, and in those of the forest that join two subdomains."""
        return energy(self.frame.crossing, voltages) + energy(self.extra, voltages)


def energy(edges: EdgeList, voltages: Array) -> float:
    """x' L x for these edges, summed over the lanes."""
    return _edge_energy(edges.ends, edges.weights, voltages) if len(edges) else 0.0


def heat(edges: EdgeList, voltages: Array, threads: int = 1) -> Floats:
    """w (x_p - x_q)² of each edge, summed over the lanes."""
    result = np.empty(len(edges))
    run_all(
        lambda piece: _edge_heat(edges.ends[piece], edges.weights[piece], voltages, result[piece]),
        pieces(len(edges)),
        threads,
    )
    return result


@kernel
def combine(voltages: Array, own: float, image: Array, other: float) -> None:
    """voltages = own · voltages + other · image."""
    for node in range(len(voltages)):
        store(voltages, node, load(voltages, node) * own + load(image, node) * other)


@kernel
def _currents(
    begin: int, end: int, first: int, last: int, halo: Indices,
    ends: Indices, weights: Floats, voltages: Array, out: Array, with_energy: bool,
) -> float:  # fmt: skip
    """The net current out of each node of a subdomain. Returns the energy, with half that of an edge which leaves."""
    for node in range(begin, end):
        # Reading the voltages in order brings them into the cache much faster than the edges would.
        store(out, node, load(voltages, node) * 0.0)
    total = 0.0
    for edge in range(np.uint64(first), np.uint64(last)):
        p, q = ends[edge, 0], ends[edge, 1]
        drop = load(voltages, p) - load(voltages, q)
        current = drop * weights[edge]
        store(out, p, load(out, p) + current)
        store(out, q, load(out, q) - current)
        if with_energy:
            total += dot(drop, current)
    for slot in halo:
        chord, side = np.uint64(slot >> 1), np.uint64(slot & 1)
        p, q = ends[chord, side], ends[chord, side ^ np.uint64(1)]
        drop = load(voltages, p) - load(voltages, q)
        current = drop * weights[chord]
        store(out, p, load(out, p) + current)
        if with_energy:
            total += 0.5 * dot(drop, current)
    return total


@kernel
def _forest_energy(begin: int, end: int, parent: Indices, parent_weight: Floats, voltages: Array) -> float:
    total = 0.0
    for node in range(np.uint64(begin), np.uint64(end)):
        if parent[node] < end:
            drop = load(voltages, node) - load(voltages, parent[node])
            total += parent_weight[node] * dot(drop, drop)
    return total


@kernel
def _edge_energy(ends: Indices, weights: Floats, voltages: Array) -> float:
    total = 0.0
    for edge in range(len(weights)):
        drop = load(voltages, ends[edge, 0]) - load(voltages, ends[edge, 1])
        total += weights[edge] * dot(drop, drop)
    return total


@kernel
def _edge_heat(ends: Indices, weights: Floats, voltages: Array, out: Floats) -> None:
    for edge in range(len(weights)):
        later = np.uint64(min(edge + AHEAD, len(weights) - 1))
        prefetch(voltages, ends[later, 0])
        prefetch(voltages, ends[later, 1])
        drop = load(voltages, ends[edge, 0]) - load(voltages, ends[edge, 1])
        out[edge] = weights[edge] * dot(drop, drop)
