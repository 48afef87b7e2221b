"""Lanczos on a pencil, with a bound on the chance that an eigenvalue lies beyond a given point."""

import math

import numpy as np
from scipy.linalg import eigh_tridiagonal

from ..arrays import Array, Floats, Indices
from ..compiled import kernel
from .pencil import Pencil, energy
from .simd import dot, load, store
from .subdomains import across

# The largest chance of a false "no eigenvalue beyond", for each question asked.
RISK = 1e-9
MAX_STEPS = 3000


class Lanczos:
    """The three-term recurrence from a Gaussian start, in P's energy product. Values are excesses, λ - 1.

    Nothing is reorthogonalised: that only duplicates Ritz values, and memory stays at three vectors.
    """

    def __init__(self, pencil: Pencil, rng: np.random.Generator, rtol: float = 1e-10) -> None:
        self._pencil, self._rtol = pencil, rtol
        self._vector, self._previous, self._image = (pencil.new_vector() for _ in range(3))
        count = pencil.frame.n_nodes + len(pencil.extra)
        noise = rng.standard_normal(count).astype(self._vector.dtype, copy=False)
        pencil.excite(self._vector, noise, np.arange(count, dtype=np.int32), rtol)
        self._diagonal: list[float] = []
        self._norms = [math.sqrt(pencil.energy(self._vector))]
        self.exhausted = self._norms[0] == 0

    @property
    def steps(self) -> int:
        return len(self._diagonal)

    def advance(self, steps: int) -> None:
        for _ in range(steps):
            if not self.exhausted:
                self._step()

    def _step(self) -> None:
        # The vectors stay unscaled, each with its norm beside it, which saves a pass.
        pencil, frame, norm = self._pencil, self._pencil.frame, self._norms[-1]
        quotient = pencil.apply(self._vector, self._image, self._rtol) / norm**2
        back = norm / self._norms[-2] if self._diagonal else 0.0
        terms = (self._image, 1 / norm, self._vector, quotient / norm, self._previous, back)
        along_forest = across(
            lambda nodes: _recur(nodes, frame.parent, frame.parent_weight, *terms),
            frame.parts,
            pencil.threads,
            seam_first=True,
        )
        self._vector, self._previous = self._previous, self._vector
        self._diagonal.append(quotient)
        self._norms.append(math.sqrt(sum(along_forest) + energy(pencil.extra, self._vector)))
        self.exhausted = self._norms[-1] <= 1e-13 * max(self._diagonal) or self.steps >= MAX_STEPS

    def ritz(self, *, lowest: bool = False) -> tuple[float, float]:
        """The largest Ritz value, which is never above the largest eigenvalue, and its residual norm."""
        if not self._diagonal:
            return 0.0, 0.0
        unit = max(self._diagonal) or 1.0
        index = 0 if lowest else self.steps - 1
        diagonal, beside = np.array(self._diagonal) / unit, np.array(self._norms[1:-1]) / unit
        values, vectors = eigh_tridiagonal(diagonal, beside, select="i", select_range=(index, index))
        return max(float(values[0]) * unit, 0.0), abs(float(vectors[-1, 0])) * self._norms[-1]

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
            if total > 1e60:
                break
        return min(1.0, math.sqrt(2 / (math.pi * total))) if total else 1.0

    def stays_below(self, point: float, slack: float = 0.0) -> bool:
        """Run until an eigenvalue above `point` is ruled out at `RISK`, or one is found within `slack` of it."""
        while True:
            self.advance(max(2 + self.steps // 16, 4 - self.steps))
            if self.ritz()[0] > point * (1 - slack):
                return False
            if self.risk(point) <= RISK:
                return True
            if self.exhausted:
                return False

    def largest(self, rtol: float, *, offset: float = 1, lowest: bool = False) -> float:
        """Run until the Ritz value at this end has a residual of at most `rtol` times (value + `offset`)."""
        while True:
            value, residual = self.ritz(lowest=lowest)
            if self.exhausted or (self.steps >= 8 and residual <= rtol * (value + offset)):
                return value
            self.advance(2 + self.steps // 16)


@kernel
def _recur(
    nodes: Indices,
    parent: Indices,
    parent_weight: Floats,
    image: Array,
    gain: float,
    vector: Array,
    shift: float,
    previous: Array,
    back: float,
) -> float:
    """Overwrite `previous` with the next vector and clear `image`. Returns the new energy along the forest."""
    total = 0.0
    for node in nodes[::-1]:
        mapped = load(image, node)
        value = mapped * gain - load(vector, node) * shift - load(previous, node) * back
        store(previous, node, value)
        store(image, node, mapped - mapped)
        drop = value - load(previous, parent[node])
        total += parent_weight[node] * dot(drop, drop)
    return total
