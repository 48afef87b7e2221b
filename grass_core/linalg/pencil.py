"""The operator L_P⁺ (L_G - L_P), whose eigenvalues are the excesses λ - 1, on blocks of node voltages."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ..arrays import Array, Floats, Indices
from ..compiled import kernel
from .factor import Factor
from .frame import EdgeList, Frame
from .simd import WIDTH, dot, load, store
from .subdomains import across

# Imbalance, in decades, up to which each precision leaves enough digits in a voltage drop.
SINGLE_DECADES = 4
DOUBLE_DECADES = 14


class Pencil:
    """P is the frame's forest plus `extra`. `rest` is G - P, where an edge of P may stay with weight zero.

    With any other graph A as `rest`, the operator is L_P⁺ L_A. `cuts` divide `rest` into halves and a seam.
    """

    def __init__(
        self, frame: Frame, extra: EdgeList, rest: EdgeList, cuts: Sequence[int] = (), threads: int = 1
    ) -> None:
        frame.require_resolvable()
        self.frame, self.extra, self.rest, self.threads = frame, extra, rest, threads
        self.factor = Factor(frame, extra)
        self._rest_parts = [slice(*bounds) for bounds in pairwise([0, *cuts, None])]

    @classmethod
    def with_chords(cls, frame: Frame, recovered: Indices, threads: int = 1) -> "Pencil":
        """P is the forest plus the chords numbered `recovered`."""
        weights = frame.chords.weights.copy()
        weights[recovered] = 0
        rest = EdgeList(frame.n_nodes, frame.chords.ends, weights)
        return cls(frame, frame.chords.take(recovered), rest, frame.chord_cuts, threads)

    @property
    def dimension(self) -> int:
        return self.frame.n_nodes - self.frame.n_components

    def new_vector(self) -> Array:
        """Zeros, precise enough for a guarantee."""
        return np.zeros(self.frame.n_nodes, np.float64 if self.frame.decades <= DOUBLE_DECADES else np.complex128)

    def new_block(self, *, precise: bool = False) -> Array:
        """Zeros, precise enough to rank edges, with each row within one cache line."""
        decades = self.frame.decades
        single = decades <= SINGLE_DECADES and not precise
        dtype = np.float32 if single else np.float64 if decades <= 20 else np.complex128
        padded = np.zeros((self.frame.n_nodes + 2) * WIDTH, dtype)
        skip = -padded.ctypes.data % 64 // padded.itemsize
        return padded[skip : skip + self.frame.n_nodes * WIDTH].reshape(-1, WIDTH)

    def excite(self, block: Array, noise: Array, picks: Indices, rtol: float = 1e-10) -> None:
        """Fill a zero block with the voltages of a current √w · noise[picks[e]] along each edge e of P.

        If the noise is white, so are the voltages' coordinates in the eigenvectors of unit energy. `picks` has an
        entry for each node, meaning the edge to its parent, and then one for each extra edge.
        """
        frame, extra = self.frame, self.extra
        _inject(frame.parent, frame.parent_weight, extra.ends, extra.weights, noise, picks, block)
        self.factor.solve(block, rtol, self.threads)

    def step(self, voltages: Array, own: float, other: float, spare: Array, rtol: float) -> None:
        """voltages = own · voltages + other · their image. `spare` must be zero, and is left so."""
        self._apply(_add_currents, voltages, spare, rtol)
        across(lambda nodes: combine(nodes, voltages, own, spare, other), self.frame.parts, self.threads)

    def apply(self, voltages: Array, out: Array, rtol: float) -> float:
        """Write the image of `voltages` into `out`, which must be zero. Returns x' (L_G - L_P) x."""
        return sum(self._apply(_add_currents_with_energy, voltages, out, rtol))

    def _apply(self, add_currents: Callable[..., Any], voltages: Array, out: Array, rtol: float) -> list[Any]:
        ends, weights = self.rest.ends, self.rest.weights
        sums = across(
            lambda part: add_currents(ends[part], weights[part], voltages, out), self._rest_parts, self.threads
        )
        self.factor.solve(out, rtol, self.threads)
        return sums

    def energy(self, voltages: Array) -> float:
        """x' L_P x, summed over the lanes."""
        along_forest = _forest_energy(self.frame.parent, self.frame.parent_weight, voltages)
        return along_forest + energy(self.extra, voltages)


def energy(edges: EdgeList, voltages: Array) -> float:
    """x' L x for these edges, summed over the lanes."""
    return _edge_energy(edges.ends, edges.weights, voltages)


def heat(edges: EdgeList, voltages: Array) -> Floats:
    """w (x_p - x_q)² of each edge, summed over the lanes."""
    result = np.empty(len(edges))
    _edge_heat(edges.ends, edges.weights, voltages, result)
    return result


@kernel
def combine(nodes: Indices, voltages: Array, own: float, image: Array, other: float) -> None:
    """voltages = own · voltages + other · image, at these nodes, and clear `image` there."""
    for node in nodes:
        value = load(image, node)
        store(voltages, node, load(voltages, node) * own + value * other)
        store(image, node, value - value)


@kernel
def _inject(
    parent: Indices,
    parent_weight: Floats,
    ends: Indices,
    weights: Floats,
    noise: Array,
    picks: Indices,
    block: Array,
) -> None:
    n = len(parent)
    for edge in range(len(picks)):
        if edge < n:
            p, q, weight = np.int32(edge), parent[edge], parent_weight[edge]
        else:
            p, q, weight = ends[edge - n, 0], ends[edge - n, 1], weights[edge - n]
        current = load(noise, picks[edge]) * np.sqrt(weight)
        store(block, p, load(block, p) + current)
        store(block, q, load(block, q) - current)


@kernel
def _add_currents(ends: Indices, weights: Floats, voltages: Array, out: Array) -> None:
    for edge in range(len(weights)):
        p, q = ends[edge, 0], ends[edge, 1]
        current = (load(voltages, p) - load(voltages, q)) * weights[edge]
        store(out, p, load(out, p) + current)
        store(out, q, load(out, q) - current)


@kernel
def _add_currents_with_energy(ends: Indices, weights: Floats, voltages: Array, out: Array) -> float:
    total = 0.0
    for edge in range(len(weights)):
        p, q = ends[edge, 0], ends[edge, 1]
        drop = load(voltages, p) - load(voltages, q)
        current = drop * weights[edge]
        total += dot(drop, current)
        store(out, p, load(out, p) + current)
        store(out, q, load(out, q) - current)
    return total


@kernel
def _forest_energy(parent: Indices, parent_weight: Floats, voltages: Array) -> float:
    total = 0.0
    for node in range(len(parent)):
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
        drop = load(voltages, ends[edge, 0]) - load(voltages, ends[edge, 1])
        out[edge] = weights[edge] * dot(drop, drop)
