"""Maps of Joule heat, before and after densification."""

import numpy as np

from ..densify.cooling import heat_share
from ..densify.result import Sparsification
from ..errors import require_integer
from ..wording import counted, number
from .colours import GRAPH
from .description import Map, Rounds
from .scales import heat_scale

SHARE = "heat ÷ the tree's hottest"


def heat_maps(result: Sparsification, *, after: int | None = None, own_scale: bool = False) -> Map:
    after, last = rounds_played(result, after), len(result.rounds)
    kappa = result.rounds[after].condition_number if after < last else result.condition_number
    titles = ["Before · the tree alone", f"After · {counted(after, 'round')}, κ = {number(kappa)}"]
    arrivals = result.rounds[after].added if after < last else np.zeros(0, np.int64)
    chart = Map(result.graph, titles, explains=True, rounds=Rounds(after, last, arrivals))
    before, now = heat_share(result, 0), heat_share(result, after)
    scales = [heat_scale(before, heat_share(result, last), title=SHARE)] * 2
    if own_scale:
        scales = [heat_scale(before, title=f"before: {SHARE}"), heat_scale(now, title=f"after: {SHARE}")]
    for panel, (rounds, heat) in enumerate(((0, before), (after, now))):
        kept = result.kept_after(rounds)
        # Where few edges lie outside the tree, they alone would not show the graph's shape.
        if not chart.is_fine or result.tree.mean() > 0.6:
            chart.edges(panel, kept, GRAPH, name="kept, so without heat", weight=0.4)
        chart.edge_values(panel, ~kept, heat, scales[panel], hover={SHARE: heat})
    chart.dots()
    return chart


def rounds_played(result: Sparsification, after: int | None) -> int:
    return len(result.rounds) if after is None else require_integer("after", after, 0, len(result.rounds))
