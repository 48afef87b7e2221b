"""One round's choice of edges: heat, threshold, similarity test."""

from dataclasses import dataclass

import numpy as np

from ..arrays import SORTED_BITS, Floats, Indices, Mask, descending, round_to_bits
from ..linalg.pencil import Pencil
from ..threads import pieces, run_all
from .heat import Step, random_voltages
from .low_leverage import LowLeverageSample
from .similar import SimilarityTest

# Hot edges lie together, so it takes this many runs of edges for each outlier to tell the outliers apart.
RUNS = 200


@dataclass(frozen=True)
class Plan:
    """Everything that decides a round, so that it can be played again instead of stored.

    The threshold is `absolute` heat, kept between `lowest` and `highest` times the largest heat. At zero every
    edge is accepted. For `lowest`, the share `outliers` of the edges does not count as the largest. With `sample`, the
    round samples low-leverage edges instead if the heat lies in them. Otherwise it accepts no more than `most`.
    """

    steps: tuple[Step, ...]
    vectors: int
    seed: tuple[int, ...]
    absolute: float
    lowest: float
    highest: float
    test: SimilarityTest
    outliers: float = 0.0
    sample: LowLeverageSample | None = None
    most: float = np.inf


@dataclass(frozen=True)
class Choice:
    """`heat` is over the frame's chords, and `candidates` index those, hottest first. Heat is normalised."""

    heat: Floats
    threshold: float
    candidates: Indices
    dissimilar: Mask


def choose_edges(pencil: Pencil, plan: Plan) -> Choice:
    """At least one edge is chosen, as long as P lacks one."""
    voltages = random_voltages(pencil, plan.steps, plan.vectors, plan.seed)
    heat = voltages.heat(pencil.rest)
    hottest = float(heat.max())

    def normalise(piece: slice) -> None:
        round_to_bits(np.divide(heat[piece], hottest or 1.0, out=heat[piece]), SORTED_BITS)

    run_all(normalise, pieces(len(heat)), pencil.threads)
    if plan.sample is not None and hottest > 0:
        # Before any step, an edge's expected heat is its leverage.
        leverage = random_voltages(pencil, (), plan.vectors, plan.seed).heat(pencil.rest)
        if (taken := plan.sample.pick(heat * hottest, leverage)) is not None:
            return _sampled(heat, taken)
    lowest = plan.lowest * _hottest_but(heat, int(plan.outliers * len(heat)))
    threshold = min(max(plan.absolute / hottest, lowest), plan.highest) if hottest > 0 else 0.0
    candidates = np.flatnonzero(heat >= threshold if threshold > 0 else pencil.rest.weights)
    order = descending(heat[candidates])
    dissimilar = np.ones(len(candidates), dtype=bool)
    if threshold > 0:
        # The candidates stay in the frame's order, where neighbours are close in memory.
        ends = pencil.rest.ends.take(candidates, axis=0)
        dissimilar = plan.test.accept(pencil, ends, voltages.directions(ends), threshold / heat[candidates], order)
    return Choice(heat, threshold, candidates[order], _thinned(dissimilar[order], plan.most))


def _thinned(accepted: Mask, most: float) -> Mask:
    """Evenly, from the hottest on: the very hottest alone would all mend the same few eigenvalues."""
    places = np.flatnonzero(accepted)
    if len(places) > most:
        accepted[places] = False
        accepted[places[np.linspace(0, len(places) - 1, int(most)).astype(int)]] = True
    return accepted


def _hottest_but(heat: Floats, outliers: int) -> float:
    if not outliers:
        return 1.0
    # So many runs each have an edge at least this hot, which leaves few to select from.
    peaks = np.maximum.reduceat(heat, np.arange(0, len(heat), max(len(heat) // (RUNS * outliers), 1)))
    least = np.partition(peaks, -1 - outliers)[-1 - outliers]
    return float(np.partition(heat[heat >= least], -1 - outliers)[-1 - outliers])


def _sampled(heat: Floats, taken: Mask) -> Choice:
    threshold = float(heat[taken].min())
    candidates = np.flatnonzero(heat >= threshold)
    candidates = candidates[descending(heat[candidates])]
    return Choice(heat, threshold, candidates, taken[candidates])
