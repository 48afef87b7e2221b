"""How one round ranked the edges, and what it did with each."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from ..arrays import Array, Floats, Indices, Mask
from ..densify.records import Ranking
from ..densify.result import Sparsification
from .canvas import Canvas
from .hover import naming
from .theme import (
    DROPPED,
    GRAPH,
    HIGHLIGHT,
    RECOVERED,
    SIMILAR,
    TREE,
    add_level,
    counted,
    log_axis,
    message,
    number,
    styled,
)

MAX_POINTS = 700
COOL, PASSED, OVER_BUDGET, ACCEPTED = "too cool", "too similar", "over budget", "accepted"
COLOURS = {COOL: DROPPED, PASSED: SIMILAR, OVER_BUDGET: "#dba112", ACCEPTED: RECOVERED}


def verdicts(ranking: Ranking) -> dict[str, Mask]:
    """What became of the edges, as masks over the ranking."""
    cool = ~(ranking.accepted | ranking.similar | ranking.unaffordable)
    masks = {
        COOL: cool,
        PASSED: ranking.similar,
        OVER_BUDGET: ranking.unaffordable,
        ACCEPTED: ranking.accepted,
    }
    return {name: mask for name, mask in masks.items() if name != OVER_BUDGET or mask.any()}


def ranking_curve(result: Sparsification, ranking: Ranking) -> go.Figure:
    """Normalised heat in falling order, with the threshold and each edge's verdict.

    `ranking` is `result.ranking(round)`. Dots that would overlap are thinned.
    """
    heat, ranks = _positive(ranking.heat), np.arange(1, len(ranking.edges) + 1)
    figure = go.Figure(layout={"template": {}, "dragmode": "select", "selectdirection": "h"})
    along = _spaced(ranks - 1, 600)
    figure.add_scatter(
        x=ranks[along], y=heat[along], mode="lines", line={"color": DROPPED, "width": 1.5}, hoverinfo="skip"
    )
    figure.data[0].showlegend = False
    for name, mask in verdicts(ranking).items():
        shown = _spaced(np.flatnonzero(mask), 45 if name == ACCEPTED else 250)
        _add_dots(figure, result, ranking, name, shown, ranks, int(mask.sum()))
    # A threshold far below every edge would squash the curve, so the line stops short and says so.
    threshold = float(max(ranking.threshold, heat.min() / 1000))
    where = "threshold" if threshold == ranking.threshold else "↓ the threshold is lower still:"
    add_level(figure, threshold, f"{where} {number(ranking.threshold)}")
    # The very coolest edges would take half the axis, and say nothing.
    low = np.log10(min(heat[int(0.995 * (len(heat) - 1))], threshold))
    figure.update_xaxes(log_axis(0, np.log10(len(ranks)), whole=True), tickformat=",d")
    figure.update_yaxes(log_axis(1.04 * low - 0.1, 0))
    # As tall as the map that stands beside it.
    figure.update_layout(legend_traceorder="reversed", meta={"aspect": 0.95, "rows": 1})
    return styled(figure, x="rank among the edges outside P", y="normalised Joule heat", height=420)


def ranking_map(
    result: Sparsification,
    ranking: Ranking,
    *,
    ranks: Sequence[int] | None = None,
    window: Sequence[float] | None = None,
) -> go.Figure:
    """The round's verdicts on the graph, with the edges from rank `ranks[0]` to `ranks[1]` lit up."""
    graph = result.graph
    inside, heat = np.ones(graph.n_edges, bool), np.zeros(graph.n_edges)
    inside[ranking.edges], heat[ranking.edges] = False, ranking.heat
    lit = ranking.edges[max(ranks[0], 1) - 1 : max(ranks[1], 0)] if ranks else ranking.edges[:0]
    title = f"<b>{counted(len(lit), 'edge')} selected</b>" if ranks else "<b>Where they lie</b>"
    canvas = Canvas(graph, [title], window=window)
    values, faded = {"normalised heat": heat}, 0.3 if ranks else 1.0
    bold = min(5.0, 4 / canvas.line_width)
    canvas.edges(0, inside, TREE, name="P so far", opacity=0.65, hover=False)
    for name, mask in verdicts(ranking).items():
        if name != COOL:
            weight, opacity = (bold, faded) if name == ACCEPTED else (2.2 if mask.mean() < 0.2 else 1.2, faded)
            edges = ranking.edges[mask]
            canvas.edges(0, edges, COLOURS[name], name=name, weight=weight, opacity=opacity, hover=values, ranked=True)
    if ranks:
        weight = bold if len(lit) < 500 else 2
        canvas.edges(0, lit, HIGHLIGHT, name="selected", weight=weight, hover=values, ranked=True)
    # On a fine mesh an edge is a speck, so a few get rings.
    few = lit if ranks else ranking.edges[ranking.accepted]
    if len(few) <= 150 and canvas.line_width < 1:
        canvas.rings(0, few, HIGHLIGHT if ranks else RECOVERED)
    canvas.dots(0)
    return canvas.figure()


def heat_against_stretch(result: Sparsification, ranking: Ranking) -> go.Figure:
    """Each edge's heat against its stretch over the tree. Many edges become a shaded density."""
    if not len(ranking.edges):
        return message("No edge lies outside P.")
    heat, stretch = _positive(ranking.heat), _positive(result.stretch[ranking.edges])
    figure = go.Figure(layout={"template": {}, "legend": {"traceorder": "reversed"}})
    crowded = len(heat) > MAX_POINTS
    if crowded:
        counts, x, y = np.histogram2d(np.log10(stretch), np.log10(heat), bins=(48, 40))
        figure.add_heatmap(
            x=10**x,
            y=10**y,
            z=np.log1p(counts.T).astype(np.float32),
            customdata=counts.T.astype(np.int32),
            colorscale=[[0, "rgba(127,138,157,0)"], [1, GRAPH]],
            showscale=False,
            hovertemplate="%{customdata:,} edges<extra></extra>",
        )
    for name, mask in verdicts(ranking).items():
        if not crowded or name == ACCEPTED:
            shown = _spaced(np.flatnonzero(mask), MAX_POINTS)
            _add_dots(figure, result, ranking, name, shown, stretch, int(mask.sum()))
    if crowded:
        marker = {"color": GRAPH, "symbol": "square", "size": 10}
        figure.add_scatter(x=[None], y=[None], mode="markers", marker=marker, name=f"all {len(heat):,} edges")
    figure.update_xaxes(log_axis(*np.log10([stretch.min(), stretch.max()])))
    figure.update_yaxes(log_axis(*np.log10([heat.min(), heat.max()])))
    return styled(figure, x="stretch over the tree", y="normalised Joule heat", height=400)


def _add_dots(
    figure: go.Figure,
    result: Sparsification,
    ranking: Ranking,
    name: str,
    shown: Indices,
    x: Array,
    total: int,
) -> None:
    edges = ranking.edges[shown]
    values = {"normalised heat": ranking.heat[shown], "stretch": result.stretch[edges]}
    size = 10 if name == ACCEPTED else 7
    figure.add_scatter(
        x=x[shown],
        y=_positive(ranking.heat)[shown],
        mode="markers",
        name=f"{total:,} {name}",
        marker={"color": COLOURS[name], "size": size, "symbol": "diamond" if name == ACCEPTED else "circle"},
        unselected={"marker": {"opacity": 0.5}},
        **naming(result.graph, result.graph.edges[edges], name, values),
    )


def _spaced(places: Indices, count: int) -> Indices:
    """At most `count` of the rising `places`, as evenly spread as they can be on a logarithmic axis."""
    if len(places) <= count:
        return places
    wanted = np.geomspace(places[0] + 1, places[-1] + 1, count) - 1
    return places[np.unique(np.searchsorted(places, wanted).clip(max=len(places) - 1))]


def _positive(values: Floats) -> Floats:
    """Zero has no place on a logarithmic axis, so it joins the smallest value that has."""
    return np.maximum(values, values[values > 0].min(initial=1))
