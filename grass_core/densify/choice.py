"""One round's choice of edges: heat, threshold, similarity test."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Indices, Mask
from ..linalg.pencil import Pencil
from ..trees.breadth_first import descending
from .heat import Step, random_voltages
from .similar import keep_dissimilar


@dataclass(frozen=True)
class Plan:
    """Everything that decides a round, so that it can be played again instead of stored.

    The threshold is `absolute` heat, kept between `lowest` and `highest` times the largest heat.
    """

    steps: tuple[Step, ...]
    vectors: int
    seed: tuple[int, ...]
    absolute: float
    lowest: float
    highest: float
    reach: int
    overlap: float


@dataclass(frozen=True)
class Choice:
    """`heat` is over the frame's chords, and `candidates` index those, hottest first. Both are normalised."""

    heat: Floats
    threshold: float
    candidates: Indices
    dissimilar: Mask


def choose_edges(pencil: Pencil, plan: Plan, threads: int = 1) -> Choice:
    voltages = random_voltages(pencil, plan.steps, plan.vectors, plan.seed, threads)
    heat = voltages.heat(pencil.rest)
    hottest = float(heat.max()) or 1.0
    heat /= hottest
    threshold = min(max(plan.absolute / hottest, plan.lowest), plan.highest)
    candidates = np.flatnonzero((heat >= threshold) & (pencil.rest.weights > 0))
    candidates = candidates[descending(heat[candidates])]
    ends = pencil.rest.ends.take(candidates, axis=0)
    dissimilar = keep_dissimilar(
        pencil,
        ends,
        voltages.directions(ends),
        plan.reach,
        plan.overlap,
        threshold / np.maximum(heat[candidates], 1e-300),
    )
    return Choice(heat, threshold, candidates, dissimilar)
