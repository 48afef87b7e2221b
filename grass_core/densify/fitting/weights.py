"""Better weights for the edges that P has, by multiplicative gradient steps on a softened κ."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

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


def match_degrees(subgraph: WeightedSubgraph) -> None:
    """A first guess: scale each edge by the weight that its two ends have lost."""
    wanted = subgraph.graph_degrees
    for _ in range(DEGREE_SWEEPS):
        ends = subgraph.edges.ends
        subgraph.multiply(np.sqrt(wanted[ends] / subgraph.edges.degrees()[ends]).prod(axis=1))


def fit_weights(subgraph: WeightedSubgraph, focus: Focus, rates: Iterable[float], seed: Sequence[int]) -> Focus:
    """Take a step at each rate, which changes a weight by up to exp(rate √log κ). Returns the focus with the κ last seen.

    P is scaled so that the bottom mark is 1.
    """
    for step, rate in enumerate(rates):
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
