"""A sparsifier that only has to precondition, and so needs no proof.

Conjugate gradients spends about one step on each stray eigenvalue, which is less than the last rounds would.
"""

import numpy as np

from ..graph import Graph
from ..linalg.frame import EdgeList
from ..linalg.lanczos import Lanczos
from ..linalg.pencil import Pencil
from ..linalg.solver import LaplacianSolver
from ..trees import build_tree
from .loop import densify
from .method import Spectrum
from .settings import Settings
from .tuned import Tuned

# The Lanczos steps of an estimate, and how many times the target it may be.
QUICK_STEPS = 4
NEAR = 2


class _Unproved(Tuned):
    def measure(self, number: int) -> Spectrum:
        if self.recovered.all():
            return super().measure(number)
        self._pencil = Pencil.with_chords(self.frame, np.flatnonzero(self.recovered), self.threads)
        lanczos = Lanczos(self._pencil, np.random.default_rng([self.settings.seed, number]))
        lanczos.advance(QUICK_STEPS)
        if lanczos.ritz()[0] <= NEAR * (self.settings.target - 1):
            return Spectrum(1 + lanczos.ritz()[0], is_final=True)
        return Spectrum(self._estimate(lanczos))


def rough_solver(graph: Graph, settings: Settings, threads: int) -> LaplacianSolver:
    """L_P⁺ for a P whose λmax is about σ²."""
    frame = build_tree(EdgeList.of(graph), settings.tree, threads)[2]
    recovered = np.zeros(len(frame.chords), dtype=bool)
    densify(_Unproved(frame, recovered, settings, threads))
    return LaplacianSolver.of_frame(frame, frame.chords.take(np.flatnonzero(recovered)))
