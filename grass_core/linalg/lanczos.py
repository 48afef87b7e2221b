"""Lanczos on a pencil, with a bound on the chance that an eigenvalue lies beyond a given point."""

import math
from collections.abc import Callable

import numpy as np
from scipy.linalg.lapack import dstebz, dstein

from ..arrays import Array, Floats, Indices
from ..compiled import kernel
from ..errors import GraphError
from .pencil import Pencil
from .simd import dot, load, store
from .subdomains import Subdomain

# The largest chance of a false "no eigenvalue beyond", for each question asked.
RISK = 1e-9
# Enough to tell an eigenvalue from a point some 10⁻⁵ of the spectrum's width away. Closer is as good as beyond.
MAX_STEPS = 3000
# Fewer steps than these say too little to steer a round by, and to trust a small residual.
FIRST_STEPS = 4
LEAST_STEPS = 8
# A new vector this much shorter than the operator's norm is rounding noise: the Krylov space is invariant.
BREAKDOWN = 1e-13
# LAPACK's code for choosing eigenvalues by their index.
BY_INDEX = 2


class Lanczos:
    """The three-term recurrence from a Gaussian start, in P's energy product. Values are excesses, λ - 1.

    Nothing is reorthogonalised: that only duplicates Ritz values, and memory stays at three vectors.
    """

    def __init__(self, pencil: Pencil, rng: np.random.Generator, rtol: float = 1e-10) -> None:
        self._pencil, self._rtol = pencil, rtol
        self._vector, self._previous, self._image = (pencil.new_vector() for _ in range(3))
        seed = int(rng.integers(2**63))

        def fill(rows: Array, stream: int) -> None:
            generator = np.random.Generator(np.random.SFC64([stream, seed]))
            if rows.dtype == np.float64:
                generator.standard_normal(out=rows)
            else:
                rows[:] = generator.standard_normal(len(rows))

        pencil.excite(self._vector, fill, rtol)
        self._diagonal: list[float] = []
        self._norms = [math.sqrt(pencil.energy(self._vector))]
        self.exhausted = self._norms[0] == 0

    @property
    def steps(self) -> int:
        return len(self._diagonal)

    @property
    def _stride(self) -> int:
        """The steps between two looks at the Ritz values. On a small graph a look takes as long as a step."""
        return 1 if len(self._pencil.frame.subdomains) > 1 else 2 + self.steps // 16

    def advance(self, steps: int) -> None:
        for _ in range(steps):
            if not self.exhausted:
                self._step()

    def _step(self) -> None:
        # The vectors stay unscaled, each with its norm beside it, which saves a pass.
        pencil, frame, norm = self._pencil, self._pencil.frame, self._norms[-1]
        within = [0.0] * len(frame.subdomains)
        vector, following, image = self._vector, self._previous, self._image
        back = norm / self._norms[-2] if self._diagonal else 0.0

        def recur(part: Subdomain, form: float) -> None:
            terms = (image, 1 / norm, vector, form / norm**2 / norm, following, back)
            within[part.number] = _recur(part.begin, part.end, frame.parent, frame.parent_weight, *terms)

        self._diagonal.append(pencil.apply(vector, image, self._rtol, recur) / norm**2)
        self._vector, self._previous = following, vector
        self._norms.append(math.sqrt(sum(within) + pencil.energy_between(following)))
        self.exhausted = self._norms[-1] <= BREAKDOWN * max(self._diagonal) or self.steps >= MAX_STEPS

    def ritz(self, *, lowest: bool = False) -> tuple[float, float]:
        """The largest Ritz value, which is never above the largest eigenvalue, and its residual norm."""
        if not self._diagonal:
            return 0.0, 0.0
        if not math.isfinite(sum(self._norms) + sum(self._diagonal)):
            raise GraphError("The eigenvalues are too large for floating point. Drop or raise the smallest weights.")
        if self.steps == 1:
            return self._diagonal[0], self._norms[-1]
        unit = max(self._diagonal) or 1.0
        index = 1 if lowest else self.steps
        diagonal, beside = np.array(self._diagonal) / unit, np.array(self._norms[1:-1]) / unit
        # What `eigh_tridiagonal` calls, without its checks, which take as long as a step on a small graph.
        _, values, blocks, splits, _ = dstebz(diagonal, beside, BY_INDEX, 0, 0, index, index, 0, "B")
        vectors, failed = dstein(diagonal, beside, values[:1], blocks, splits)
        return max(float(values[0]) * unit, 0.0), (1.0 if failed else abs(float(vectors[-1, 0]))) * self._norms[-1]

    def power_estimate(self, iterations: int) -> float:
        """The Rayleigh quotient λ after so many power iterations from the same start, or as many as were reached.

        The iterates lie in the Krylov space, so they can be followed on the small tridiagonal matrix.
        """
        size = min(self.steps, iterations + 1)
        beside = self._norms[1:size]
        matrix = np.diag(np.add(self._diagonal[:size], 1)) + np.diag(beside, 1) + np.diag(beside, -1)
        unit = matrix.max()
        vector = np.linalg.matrix_power(matrix / unit, size - 1)[:, 0]
        return float(vector @ matrix @ vector / (vector @ vector))

    def risk(self, point: float) -> float:
        """A bound on the chance of this outcome if an eigenvalue lay at or beyond `point`.

        `point` lies outside the Ritz values. The start's squared coordinates beyond it then total at most
        1 / Σ p_j(point)², for the Lanczos polynomials p_j (the Chebyshev-Markov-Stieltjes inequality), and a
        Gaussian coordinate is below x with probability at most x √(2/π).
        """
        if self._norms[-1] == 0:
            return 0.0
        previous, value, total = 0.0, 1 / self._norms[0], 0.0
        for step, quotient in enumerate(self._diagonal):
            previous, value = (
                value,
                ((point - quotient) * value - self._norms[step] * previous) / self._norms[step + 1],
            )
            total += value * value
            if total > 1e60:  # Far beyond any risk asked for, and short of overflow.
                break
        return min(1.0, math.sqrt(2 / (math.pi * total))) if total else 1.0

    def stays_below(self, point: float, slack: float = 0.0) -> bool:
        """Run until an eigenvalue above `point` is ruled out at `RISK`, or one is found within `slack` of it."""
        return self._rules_out(point, lambda: self.ritz()[0] > point * (1 - slack))

    def stays_above(self, point: float, slack: float = 0.0) -> bool:
        """Run until an eigenvalue below `point` is ruled out at `RISK`, or one is found within `slack` of it."""
        return self._rules_out(point, lambda: self.ritz(lowest=True)[0] < point * (1 + slack))

    def _rules_out(self, point: float, is_found: Callable[[], bool]) -> bool:
        while True:
            self.advance(max(self._stride, FIRST_STEPS - self.steps))
            if is_found():
                return False
            if self.risk(point) <= RISK:
                return True
            if self.exhausted:
                return False

    def largest(self, rtol: float, *, offset: float = 1, lowest: bool = False) -> float:
        """Run until the Ritz value at this end has a residual of at most `rtol` times (value + `offset`)."""
        while True:
            value, residual = self.ritz(lowest=lowest)
            if self.exhausted or (self.steps >= LEAST_STEPS and residual <= rtol * (value + offset)):
                return value
            self.advance(self._stride)


@kernel
def _recur(
    begin: int, end: int, parent: Indices, parent_weight: Floats,
    image: Array, gain: float, vector: Array, shift: float, previous: Array, back: float,
) -> float:  # fmt: skip
    """Overwrite `previous` with the next vector. Returns its energy in the forest's edges within the subdomain."""
    total = 0.0
    for step in range(end - begin):
        node = np.uint64(end - 1 - step)
        value = load(image, node) * gain - load(vector, node) * shift - load(previous, node) * back
        store(previous, node, value)
        if parent[node] < end:
            drop = value - load(previous, parent[node])
            total += parent_weight[node] * dot(drop, drop)
    return total
