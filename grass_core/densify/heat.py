"""Random voltages, taken through steps of the generalised power iteration, and their Joule heat."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Floats, Indices
from ..compiled import kernel
from ..linalg.frame import EdgeList
from ..linalg.pencil import Pencil, heat
from ..linalg.simd import WIDTH, load, store
from ..threads import pieces, run_all

# Drawing rows from a table of this many, and their negatives, is much quicker than drawing every number.
NOISE_ROWS = 2048
# An iterative inner solver need not be more exact than a ranking is.
RANKING_RTOL = 1e-2

# (own, other): x ← own · x + other · L_P⁺ (L_G - L_P) x
Step = tuple[float, float]


@dataclass(frozen=True)
class Voltages:
    """Vectors in blocks of WIDTH, scaled so that heat is a mean over the vectors."""

    blocks: list[Array]
    threads: int = 1

    def heat(self, edges: EdgeList) -> Floats:
        total = heat(edges, self.blocks[0], self.threads)
        for block in self.blocks[1:]:
            total += heat(edges, block, self.threads)
        return total

    def directions(self, ends: Indices) -> Floats:
        """The drops across each edge, as a row of length one."""
        directions = np.empty((len(ends), len(self.blocks) * WIDTH), np.float32)

        def fill(piece: slice) -> None:
            drops = np.empty((len(ends[piece]), len(self.blocks), WIDTH))
            for index, block in enumerate(self.blocks):
                _drops(ends[piece], block, drops, index)
            _normalise(drops.reshape(len(drops), -1), directions[piece])

        run_all(fill, pieces(len(ends)), self.threads)
        return directions


@kernel
def _drops(ends: Indices, block: Array, drops: Floats, index: int) -> None:
    drop = np.empty((1, WIDTH), block.dtype)
    for edge in range(len(ends)):
        store(drop, 0, load(block, ends[edge, 0]) - load(block, ends[edge, 1]))
        for lane in range(WIDTH):
            drops[edge, index, lane] = drop[0, lane].real


@kernel
def _normalise(rows: Floats, out: Floats) -> None:
    for row in range(len(rows)):
        total = 0.0
        for column in range(rows.shape[1]):
            total += rows[row, column] ** 2
        scale = 1 / np.sqrt(total) if total else 0.0
        for column in range(rows.shape[1]):
            out[row, column] = rows[row, column] * scale


def power_steps(t: int, lambda_max: float) -> list[Step]:
    """h ← L_P⁺ L_G h, t times, each divided by `lambda_max` against overflow."""
    return [(1 / lambda_max, 1 / lambda_max)] * t


def chebyshev_steps(degree: int, damped: float, largest: float) -> list[Step]:
    """The polynomial that is least on the excesses from 0 to `damped`, and 1 at `largest`, as its linear factors."""
    roots = [damped * math.sin(math.pi * (index + 0.5) / (2 * degree)) ** 2 for index in range(degree)]
    # Leja's order keeps the partial products, and so the rounding errors, small.
    ordered = [roots.pop()]
    while roots:
        ordered.append(max(roots, key=lambda root: math.prod(abs(root - taken) / damped for taken in ordered)))
        roots.remove(ordered[-1])
    return [(-root / (largest - root), 1 / (largest - root)) for root in ordered]


def gain(steps: Sequence[Step], excess: float) -> float:
    """What the steps multiply an eigenvector by."""
    return math.prod(own + other * excess for own, other in steps)


def random_voltages(
    pencil: Pencil,
    steps: Sequence[Step],
    vectors: int,
    seed: Sequence[int],
    *,
    precise: bool = False,
) -> Voltages:
    """Start with an equal share, on average, of every eigenvector of unit energy, and take the steps."""

    def one_block(first: int) -> Array:
        rng = np.random.default_rng([*seed, first])
        block, image = pencil.new_block(precise=precise), pencil.new_block(precise=precise)
        noise = rng.standard_normal((NOISE_ROWS, WIDTH)) / math.sqrt(vectors)
        noise[:, vectors - first :] = 0
        table = np.vstack([noise, -noise]).astype(block.dtype)
        states = rng.integers(2**64, size=len(pencil.frame.subdomains) + 1, dtype=np.uint64)
        pencil.excite(block, lambda rows, stream: _draw_rows(table, states[stream], rows), RANKING_RTOL)
        for own, other in steps:
            pencil.step(block, own, other, image, RANKING_RTOL)
        return block

    return Voltages([one_block(first) for first in range(0, vectors, WIDTH)], pencil.threads)


@kernel
def _draw_rows(table: Array, state: np.uint64, rows: Array) -> None:
    """Rows picked by the high bits of Knuth's 64-bit congruential generator."""
    for row in range(len(rows)):
        state = state * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
        store(rows, row, load(table, (state >> np.uint64(32)) * np.uint64(len(table)) >> np.uint64(32)))
