"""Better weights for the same edges, by multiplicative gradient steps on κ.

Raising an edge's weight lowers an eigenvalue by dλ / dw = -λ (u_p - u_q)², so an edge gains weight if it is hotter
in the eigenvectors at the top of the spectrum than in those at the bottom.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats
from ..graph import Graph
from ..linalg.frame import EdgeList, Frame
from ..linalg.lanczos import Lanczos
from ..linalg.pencil import Pencil
from .heat import chebyshev_steps, random_voltages
from .measures import Similarity, similarity

STEPS = 30
RATE = 0.3
VECTORS = 8
# Filter degrees at the first step; they grow fourfold as the ends flatten. The bottom is the more crowded end.
TOP_DEGREE, BOTTOM_DEGREE = 3, 7


@dataclass(frozen=True)
class Reweighting(Similarity):
    """The re-weighted sparsifier, with both ends of its spectrum measured. λmin may now be below 1."""

    sparsifier: Graph


def reweight(graph: Graph, sparsifier: Graph, before: Similarity) -> Reweighting:
    """Never worse than `before`, the similarity of the two as they are."""
    if before.condition_number > 1 + 1e-9:
        candidate = sparsifier.replace(weights=_descend(graph, sparsifier), notes=[])
        after = similarity(graph, candidate)
        if after.condition_number < before.condition_number:
            note = f"New weights then took κ from {before.condition_number:.4g} to {after.condition_number:.4g}."
            return Reweighting(after.lambda_max, after.lambda_min, candidate.replace(notes=[*sparsifier.notes, note]))
    return Reweighting(before.lambda_max, before.lambda_min, sparsifier)


def _descend(graph: Graph, sparsifier: Graph) -> Floats:
    whole, sparse = EdgeList.of(graph), EdgeList.of(sparsifier)
    whole_frame, tree = Frame.of(whole, whole.heaviest_forest()), sparse.heaviest_forest()
    # The bottom of the spectrum is the top of the pencil the other way round, whose factor never changes.
    inverse = Pencil(whole_frame, whole_frame.chords, sparse)
    for step in range(STEPS):
        frame, sharpness = Frame.of(sparse, tree), 1 + 3 * step / STEPS
        forward = Pencil(frame, frame.chords, whole.renumbered(frame.place))
        inverse.rest = sparse.renumbered(whole_frame.place)
        top = _shares(forward, sparse, int(TOP_DEGREE * sharpness), step)
        bottom = _shares(inverse, sparse, int(BOTTOM_DEGREE * sharpness), step)
        # Edges that matter at neither end stay as they are.
        balance = (top - bottom) / (top + bottom + 0.5 / len(sparse))
        sparse = replace(sparse, weights=sparse.weights * np.exp(RATE * (1 - step / STEPS) * balance))
    return sparse.weights * sparse.unit


def _shares(pencil: Pencil, edges: EdgeList, degree: int, seed: int) -> Floats:
    """Each edge's share of the heat in the pencil's top eigenvectors."""
    largest = Lanczos(pencil, np.random.default_rng(seed), rtol=1e-3).largest(0.1, offset=0)
    voltages = random_voltages(pencil, chebyshev_steps(degree, largest / 2, largest), VECTORS, [seed])
    heat = voltages.heat(edges.renumbered(pencil.frame.place))
    return heat / heat.sum()
