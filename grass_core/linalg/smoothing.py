"""A sparsifier between two Gauss-Seidel sweeps on G.

P keeps G's smooth patterns of voltage and misjudges the rough ones, which are just those that a sweep removes.
The error goes through (I - S'L)(I - c L_P⁺ L)(I - S L), and a sweep S never adds energy. So if the eigenvalues of
c L_P⁺ L lie in [a, b] with a ≤ 1 ≤ b, those of the smoothed preconditioner do too: smoothing cannot raise κ.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse.linalg import LinearOperator

from ..arrays import Array, Floats, Indices
from ..graph import Graph
from .pcg import Operator, aligned_zeros
from .solver import LaplacianSolver, by_blocks
from .symmetric import SymmetricMatrix

# The sweeps damp the top of the spectrum about this much, so the correction may overshoot there by as much.
OVERSHOOT = 4.0


class CoarseStep(Protocol):
    """An approximate inverse that works in place, on `size` rows of which `place[i]` is the matrix's row i."""

    @property
    def place(self) -> Indices: ...

    @property
    def size(self) -> int: ...

    def solve_placed(self, block: Array) -> float:
        """Turn currents into voltages, but for the factor that it returns."""


@dataclass(frozen=True, eq=False)
class Smoothed:
    """A sweep, `gain` times the coarse step on what is left, and a sweep back: symmetric and positive definite."""

    matrix: SymmetricMatrix
    coarse: CoarseStep | None = None
    gain: float = 1.0

    def scratch_for(self, block: Array) -> Array:
        return aligned_zeros((self.coarse.size if self.coarse else 0, *block.shape[1:]))

    def apply(self, b: Array, out: Array, scratch: Array) -> Array:
        if self.coarse is None:
            self.matrix.sweep_both_ways(b, out)
        else:
            self.matrix.sweep_down(b, out, self.coarse.place, scratch)
            scale = self.coarse.solve_placed(scratch)
            self.matrix.sweep_up(out, self.coarse.place, scratch, self.gain * scale)
        return out

    def operators(self, width: int) -> tuple[Operator, Operator, Floats]:
        """The product and the preconditioner for `pcg` on 1 or WIDTH columns, and the array that both answer in."""
        out = aligned_zeros((self.matrix.n_rows, width))
        rows = np.s_[:, 0] if width == 1 else np.s_[:, :]

        def multiply(block: Floats) -> Floats:
            self.matrix.multiply(block[rows], out[rows])
            return out

        def precondition(block: Floats) -> Floats:
            self.apply(block[rows], out[rows], scratch)
            return out

        scratch = self.scratch_for(out[rows])
        return multiply, precondition, out

    def __call__(self, b: Floats) -> Floats:
        """For a vector, or any number of columns."""
        return by_blocks(lambda block: self.apply(block, np.empty_like(block), self.scratch_for(block)), b)


def gain_for(lambda_max: float) -> float:
    """The factor c on L_P⁺, for a P with 1 ≤ λ ≤ `lambda_max`. It puts 1 between c and c λmax."""
    return min(1.0, OVERSHOOT / lambda_max)


def smoothed_preconditioner(graph: Graph, solver: LaplacianSolver, lambda_max: float) -> LinearOperator:
    """An approximation of L_G⁺ from P's `solver`, whose condition number is at most `lambda_max` if λmin ≥ 1."""
    smoothed = Smoothed(SymmetricMatrix.laplacian(graph), solver, gain_for(lambda_max))

    def apply(b: ArrayLike) -> Array:
        if np.iscomplexobj(b):
            return apply(np.real(np.asarray(b))) + 1j * apply(np.imag(np.asarray(b)))
        return solver.centred(smoothed(solver.centred(np.asarray(b, dtype=np.float64))))

    shape = (graph.n_nodes, graph.n_nodes)
    return LinearOperator(shape, matvec=apply, rmatvec=apply, matmat=apply, rmatmat=apply, dtype=np.float64)
