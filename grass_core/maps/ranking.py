"""Where a round's verdicts fall on the graph."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Mask
from ..densify.records import Ranking
from ..densify.result import Sparsification
from ..wording import counted
from .colours import CATEGORIES, DROPPED, HIGHLIGHT, RECOVERED, SIMILAR, TREE
from .description import Map

COOL, PASSED, OVER_BUDGET, ACCEPTED = "too cool", "too similar", "over budget", "accepted"
COLOURS = {COOL: DROPPED, PASSED: SIMILAR, OVER_BUDGET: CATEGORIES[1], ACCEPTED: RECOVERED}
MAX_RINGS = 150


def verdicts(ranking: Ranking) -> dict[str, Mask]:
    """What became of the edges, as masks over the ranking."""
    cool = ~(ranking.accepted | ranking.similar | ranking.unaffordable)
    masks = {COOL: cool, PASSED: ranking.similar, OVER_BUDGET: ranking.unaffordable, ACCEPTED: ranking.accepted}
    return {name: mask for name, mask in masks.items() if name != OVER_BUDGET or mask.any()}


def ranking_map(result: Sparsification, ranking: Ranking, *, ranks: Sequence[int] | None = None) -> Map:
    graph = result.graph
    inside, heat = np.ones(graph.n_edges, bool), np.zeros(graph.n_edges)
    inside[ranking.edges], heat[ranking.edges] = False, ranking.heat
    lit = ranking.edges[max(ranks[0], 1) - 1 : max(ranks[1], 0)] if ranks else ranking.edges[:0]
    chart = Map(graph, [f"{counted(len(lit), 'edge')} selected" if ranks else "Where they lie"], explains=True)
    style = {"hover": {"normalised heat": heat}, "ranked": True}
    chart.edges(0, inside, TREE, name="P so far", opacity=0.65)
    for name, mask in verdicts(ranking).items():
        if name != COOL:
            weight = 5 if name == ACCEPTED else 2.2 if mask.mean() < 0.2 else 1.2
            opacity = 0.3 if ranks else 1
            chart.edges(0, ranking.edges[mask], COLOURS[name], name=name, weight=weight, opacity=opacity, **style)
    if ranks:
        chart.edges(0, lit, HIGHLIGHT, name="selected", weight=5 if len(lit) < 500 else 2, **style)
    few = lit if ranks else ranking.edges[ranking.accepted]
    if len(few) <= MAX_RINGS and chart.is_fine:
        chart.rings(0, few, HIGHLIGHT if ranks else RECOVERED)
    chart.dots()
    return chart
