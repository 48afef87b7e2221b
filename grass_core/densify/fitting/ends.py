"""Random voltages filtered to each end of the spectrum.

Raising an edge's weight lowers an eigenvalue by dλ / dw = -λ (u_p - u_q)². So an edge's Joule heat at the top of the
spectrum is what more weight would gain, and its heat at the bottom is what that would cost.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh_tridiagonal
from scipy.optimize import brentq

from ...arrays import Array, Floats
from ...linalg.pencil import Pencil, combine
from ...linalg.simd import WIDTH
from ..heat import random_voltages
from .subgraph import WeightedSubgraph

# An iterative inner solver need only be exact to this share of log κ, and never to less than the second figure.
SOLVER_SHARE, LOOSEST_SOLVE = 0.03, 0.03
# The bottom of the spectrum takes √κ times the steps of the top. Beyond this κ, solving with G instead is cheaper.
INVERT_BEYOND = 150
# The steps beyond those that the sharpness calls for, and the most: each keeps a block of voltages in memory.
LEAST_DEGREE, MAX_DEGREE = 3, 40
# The share of the degree taken that would resolve the bottom in full. More gained nothing on any kind of graph.
RESOLUTION = 0.75
# However large κ is, p stays above this share of the sharpness, since the edges needed then go as 1 / κ.
LEAST_POWER = 0.2
# Beyond a mark the count grows only as a power of the distance. The marks are set with a low one, so that a stray
# eigenvalue does not hide the rest, and the pull uses a high one, so that it is mended first all the same.
MARK_POWER, PULL_POWER = 2, 6


@dataclass(frozen=True)
class Focus:
    """How the ends are looked at.

    An eigenvalue counts as (λ / top)^p at the top and (bottom / λ)^p at the bottom, with p about `sharpness` / log κ.
    The two marks, top and bottom, lie where that adds up to the `share` of all eigenvalues. `condition_number` is the
    ratio expected of the marks, and `spread` that of the very ends. `may_invert` allows G to be factorised.
    """

    sharpness: float
    share: float
    condition_number: float
    spread: float
    may_invert: bool

    @property
    def inverts(self) -> bool:
        """Whether the bottom is found as the top of the inverse pencil."""
        return self.may_invert and self.spread > INVERT_BEYOND

    @property
    def power(self) -> float:
        return self.sharpness * (1 / math.log(self.condition_number) + LEAST_POWER)


class Krylov:
    """Lanczos on a block of random voltages as if it were one vector. Any function of the operator then costs a sum."""

    def __init__(self, pencil: Pencil, degree: int, seed: Sequence[int], rtol: float) -> None:
        self._pencil, image = pencil, pencil.new_block()
        self.start = random_voltages(pencil, (), WIDTH, seed).blocks[0]
        self._basis, self._norms, diagonal = [self.start], [math.sqrt(pencil.energy(self.start))], []
        while True:
            block, norm = self._basis[-1], self._norms[-1]
            diagonal.append(pencil.apply(block, image, rtol) / norm**2)
            if len(diagonal) > degree:
                break
            combine(image, 1 / norm, block, -diagonal[-1] / norm)
            if len(diagonal) > 1:
                combine(image, 1.0, self._basis[-2], -norm / self._norms[-2])
            norm = math.sqrt(pencil.energy(image))
            if norm <= 1e-4 * diagonal[-1]:  # A small graph has no more eigenvalues to find.
                break
            self._basis.append(image)
            self._norms.append(norm)
            image = pencil.new_block()
        values, self._vectors = eigh_tridiagonal(np.array(diagonal), np.array(self._norms[1:]))
        self.values: Floats = np.maximum(values, 1e-9 * values[-1])
        self.shares: Floats = self._vectors[0] ** 2

    def filtered(self, gains: Floats) -> Array:
        """The start, with its part at each of `values` multiplied by a gain."""
        block = self._pencil.new_block()
        factors = self._vectors @ (self._vectors[0] * gains) * self._norms[0] / self._norms
        for member, factor in zip(self._basis, factors, strict=True):
            combine(block, 1.0, member, factor)
        return block


class End:
    """One end of the spectrum. `extreme` is the furthest Ritz value, and `mark` is as in `Focus`."""

    def __init__(self, krylov: Krylov, focus: Focus, *, is_top: bool, is_inverse: bool = False) -> None:
        self._krylov, self._power = krylov, focus.power
        values, sign = 1 / krylov.values if is_inverse else krylov.values, 1 if is_top else -1
        # The inverse pencil's eigenvectors have unit energy in G, not in P.
        self._to_unit_energy = np.sqrt(values) if is_inverse else 1.0
        heights = sign * self._power * np.log(values)
        level = _mark_height(heights, krylov.shares, focus.share)
        self._urgency = _urgency(heights - level, PULL_POWER) / focus.share
        self.mark = math.exp(sign * level / self._power)
        self.extreme = float(values.max() if is_top else values.min())
        self._gaps = np.maximum(sign * (1 - values / self.mark), 0)

    def voltages(self, times: int = 1) -> Array:
        """Their heat in an edge is the pull of this end on its weight. Both ends pull equally hard in all.

        The filter may be applied several `times`.
        """
        return self._krylov.filtered(self._urgency ** (times / 2) * self._to_unit_energy)

    def resistances(self) -> Array:
        """Their squared drop is the resistance in L_P - L_G / top or L_G / bottom - L_P, with the mark eased by 1 / p.

        Its inverse is the change in an edge's weight that takes an eigenvalue to the mark.
        """
        return self._krylov.filtered(self._to_unit_energy / np.sqrt(self._gaps + 1 / self._power))


@dataclass(frozen=True)
class Ends:
    """`start` is unfiltered, so an edge's heat in it is its leverage."""

    top: End
    bottom: End
    start: Array


def look_at_ends(subgraph: WeightedSubgraph, pencil: Pencil, focus: Focus, seed: Sequence[int]) -> Ends:
    """Both ends from one block of random voltages, or two where κ is large."""
    rtol = min(SOLVER_SHARE * math.log(focus.condition_number), LOOSEST_SOLVE)
    is_wide = focus.inverts
    # A polynomial of degree d resolves 1 / d² of the spectrum's width, and the bottom's detail is λmin / p wide.
    # The top's detail is λmax / p wide, and the marks lie within the stray eigenvalues.
    width = focus.spread / focus.condition_number * math.e if is_wide else focus.spread - 1
    degree = min(int(RESOLUTION * math.sqrt(focus.power * width)) + LEAST_DEGREE, MAX_DEGREE)
    forward = lower = Krylov(pencil, degree, [*seed, 0], rtol)
    if is_wide:
        lower = Krylov(subgraph.inverse_pencil(), degree, [*seed, 1], rtol)
    return Ends(End(forward, focus, is_top=True), End(lower, focus, is_top=False, is_inverse=is_wide), forward.start)


def height_above_mark(pull: Floats, focus: Focus) -> Floats:
    """p log(λ / mark) of an eigenvalue whose energy the filter multiplies by `pull`; 0 below the mark."""
    return PULL_POWER * (np.maximum(pull * focus.share, 1) ** (1 / PULL_POWER) - 1)


def _mark_height(heights: Floats, shares: Floats, share: float) -> float:
    # Not within `End`: brentq keeps its function in a reference cycle, and that would keep the Krylov space too.
    lowest, highest = heights.min() - 1, heights.max() - math.log(share) + 1
    return float(brentq(lambda x: shares @ _urgency(heights - x, MARK_POWER) - share, lowest, highest, xtol=1e-3))


def _urgency(heights: Floats, power: float) -> Floats:
    """Exponential up to the mark at height 0, and a `power` beyond it."""
    return np.exp(np.minimum(heights, 0)) * (1 + np.maximum(heights, 0) / power) ** power
