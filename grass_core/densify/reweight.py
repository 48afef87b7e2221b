"""Better weights for the same edges."""

from dataclasses import dataclass

from ..graph import Graph
from .fitting.ends import Focus
from .fitting.subgraph import WeightedSubgraph
from .fitting.weights import GROWING, LEAST_CONDITION_NUMBER, POLISHING, fit_weights
from .measures import Similarity, similarity

# Long steps that bring the weights near, and short ones that settle them.
ROUGH_STEPS, FINE_STEPS = 6, 30


@dataclass(frozen=True)
class Reweighting(Similarity):
    """What `Sparsification.reweighted` returns.

    Attributes
    ----------
    sparsifier
        P's edges with their new weights.
    lambda_max, lambda_min
        Both ends of its spectrum, measured and not proved. λmin may now be below 1.
    """

    sparsifier: Graph


def reweight(graph: Graph, sparsifier: Graph, subgraph: WeightedSubgraph, before: Similarity) -> Reweighting:
    """Never worse than `before`, the similarity of the two as they are. `subgraph` is P too, and is changed."""
    kappa = before.condition_number
    if kappa > LEAST_CONDITION_NUMBER:
        focus = Focus(GROWING.sharpness, GROWING.share, kappa, kappa, may_invert=True)
        focus = fit_weights(subgraph, focus, GROWING, ROUGH_STEPS, [0])
        fit_weights(subgraph, focus, POLISHING, FINE_STEPS, [1])
        candidate = sparsifier.replace(weights=subgraph.weights() * subgraph.frame.chords.unit, notes=[])
        after = similarity(graph, candidate)
        if after.condition_number < kappa:
            note = f"New weights then took κ from {kappa:.4g} to {after.condition_number:.4g}."
            return Reweighting(after.lambda_max, after.lambda_min, candidate.replace(notes=[*sparsifier.notes, note]))
    return Reweighting(before.lambda_max, before.lambda_min, sparsifier)
