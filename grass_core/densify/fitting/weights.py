"""Better weights for the edges that P has, by multiplicative gradient steps on a softened κ."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...linalg.pencil import heat
from .ends import Focus, look_at_ends
from .subgraph import WeightedSubgraph

# Pulls below this share of an edge's leverage leave it as it is: it matters at neither end.
INDIFFERENCE = 0.03
# Sweeps that match the degrees. More would not help, as only the steps see what is not local.
DEGREE_SWEEPS = 3
# A κ closer to 1 than this is rounding.
LEAST_CONDITION_NUMBER = 1 + 1e-4
# Close to a tree only about one eigenvalue for each extra edge is near the top. The share in focus shrinks below
# this many extra edges a node.
NEAR_TREE = 1 / 3


@dataclass(frozen=True)
class Stage:
    """`sharpness` and `share` are as in `Focus`. A step changes a weight by up to exp(rate √log κ)."""

    sharpness: float
    share: float
    rates: tuple[float, float]  # Of the first step and of the last.


# While P grows, soft ends move many weights at once.
GROWING = Stage(14, 0.05, (0.11, 0.11))
# Sharp ends see κ itself, and ever shorter steps leave little of the vectors' noise in the weights.
POLISHING = Stage(80, 0.02, (0.08, 0.02))


def match_degrees(subgraph: WeightedSubgraph) -> None:
    """A first guess: scale each edge by the weight that its two ends have lost."""
    wanted = subgraph.graph_degrees
    for _ in range(DEGREE_SWEEPS):
        ends = subgraph.edges.ends
        subgraph.multiply(np.sqrt(wanted[ends] / subgraph.edges.degrees()[ends]).prod(axis=1))


def fit_weights(subgraph: WeightedSubgraph, focus: Focus, stage: Stage, steps: int, seed: Sequence[int]) -> Focus:
    """Take so many steps, and scale P so that the bottom mark is 1. Returns the focus with the κ last seen."""
    surplus = (len(subgraph.members) + 1) / subgraph.dimension - 1
    focus = replace(focus, sharpness=stage.sharpness, share=stage.share * min(1, surplus / NEAR_TREE))
    for step, rate in enumerate(np.linspace(*stage.rates, steps)):
        pencil = subgraph.pencil(subgraph.exact_work)
        subgraph.remember_fill(pencil)
        ends, edges = look_at_ends(subgraph, pencil, focus, [*seed, step]), subgraph.edges
        up, down = heat(edges, ends.top.voltages()), heat(edges, ends.bottom.voltages())
        balance = (up - down) / (up + down + INDIFFERENCE * heat(edges, ends.start) + 1e-300)
        length = rate * math.sqrt(math.log(focus.condition_number))
        subgraph.multiply(np.exp(length * balance) * ends.bottom.mark)
        subgraph.keep_from_vanishing()
        spread = max(ends.top.extreme / ends.bottom.extreme, LEAST_CONDITION_NUMBER)
        # Where most eigenvalues coincide, the marks close in on them and say nothing of the rest.
        focus = replace(focus, condition_number=max(ends.top.mark / ends.bottom.mark, math.sqrt(spread)), spread=spread)
        del pencil, ends  # Or two steps' voltages would be in memory at once.
    return focus
