"""A sparsifier that only has to precondition, and so needs no proof.

Conjugate gradients spends about one step on each stray eigenvalue, which is less than the last rounds would.
"""

import numpy as np

from ..graph import Graph
from ..linalg.frame import EdgeList
from ..linalg.solver import LaplacianSolver
from ..trees import build_tree
from .loop import densify
from .settings import Settings


def rough_solver(graph: Graph, settings: Settings, threads: int) -> LaplacianSolver:
    """L_P⁺ for a P whose λmax is about σ²."""
    frame = build_tree(EdgeList.of(graph), settings.tree, threads)[2]
    recovered = np.zeros(len(frame.chords), dtype=bool)
    densify(frame, recovered, settings, threads, None, prove=False)
    return LaplacianSolver.of_frame(frame, frame.chords.take(np.flatnonzero(recovered)))
