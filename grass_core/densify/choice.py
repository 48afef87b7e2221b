"""One round's choice of edges: heat, threshold, similarity test."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Indices, Mask, descending
from ..linalg.pencil import Pencil
from .heat import Step, random_voltages
from .similar import keep_dissimilar


@dataclass(frozen=True)
class Plan:
    """Everything that decides a round, so that it can be played again instead of stored.

    The threshold is `absolute` heat, kept between `lowest` and `highest` times the largest heat. A candidate is
    similar if accepted edges within `reach` explain more than the share `overlap` of its heat. With `deflate` they
    count together, and what they leave must still reach the threshold.
    """

    steps: tuple[Step, ...]
    vectors: int
    seed: tuple[int, ...]
    absolute: float
    lowest: float
    highest: float
    reach: int
    overlap: float
    deflate: bool


@dataclass(frozen=True)
class Choice:
    """`heat` is over the frame's chords, and `candidates` index those, hottest first. Heat is normalised."""

    heat: Floats
    threshold: float
    candidates: Indices
    dissimilar: Mask


def choose_edges(pencil: Pencil, plan: Plan, threads: int = 1) -> Choice:
    """At least one edge is chosen, as long as P lacks one."""
    voltages = random_voltages(pencil, plan.steps, plan.vectors, plan.seed, threads)
    heat = voltages.heat(pencil.rest)
    hottest = float(heat.max())
    if hottest > 0:
        heat /= hottest
    threshold = min(max(plan.absolute / hottest, plan.lowest), plan.highest) if hottest > 0 else 0.0
    candidates = np.flatnonzero(heat >= threshold if threshold > 0 else pencil.rest.weights)
    candidates = candidates[descending(heat[candidates])]
    ends = pencil.rest.ends.take(candidates, axis=0)
    needed = np.full(len(candidates), 1 - plan.overlap)
    if plan.deflate and threshold > 0:
        needed = np.maximum(needed, threshold / heat[candidates])
    dissimilar = keep_dissimilar(pencil, ends, voltages.directions(ends), needed, plan.reach, plan.deflate)
    return Choice(heat, threshold, candidates, dissimilar)
