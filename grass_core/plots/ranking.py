"""How one round ranked the edges, and what it did with each."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from ..arrays import Array, Floats, Indices
from ..densify.records import Ranking
from ..densify.result import Sparsification
from ..maps.colours import DROPPED, GRAPH
from ..maps.ranking import ACCEPTED, COLOURS, COOL, verdicts
from ..wording import number
from .hover import naming
from .theme import charted, level, log_axis, message

MAX_POINTS = 700


def ranking_curve(result: Sparsification, ranking: Ranking) -> go.Figure:
    """Normalised heat in falling order, with the threshold and each edge's verdict.

    `ranking` is `result.ranking(round)`. Dots that would overlap are thinned.
    """
    heat, ranks = _positive(ranking.heat), np.arange(1, len(ranking.edges) + 1)
    along = _spaced(ranks - 1, 600)
    line = {"mode": "lines", "line": {"color": DROPPED, "width": 1.5}, "hoverinfo": "skip", "showlegend": False}
    traces = [{"type": "scatter", "x": ranks[along], "y": heat[along], **line}]
    for name, mask in verdicts(ranking).items():
        shown = _spaced(np.flatnonzero(mask), 45 if name == ACCEPTED else 120)
        traces.append(_dots(result, ranking, name, shown, ranks, heat, int(mask.sum())))
        if name == COOL and mask.sum() > 120:
            # Their dots would merge into this line, which costs the browser one element.
            traces[-1] |= {"mode": "lines", "line": {"color": COLOURS[name], "width": 6}}
    # A threshold far below every edge would squash the curve, so the line stops short and says so.
    threshold = float(max(ranking.threshold, heat.min() / 1000))
    where = "threshold" if threshold == ranking.threshold else "↓ the threshold is lower still:"
    # The very coolest edges would take half the axis, and say nothing.
    low = np.log10(min(heat[int(0.995 * (len(heat) - 1))], threshold))
    layout = {
        **{"dragmode": "select", "selectdirection": "h", "legend": {"traceorder": "reversed"}},
        **level(threshold, f"{where} {number(ranking.threshold)}"),
        "xaxis": {**log_axis(0, np.log10(len(ranks)), whole=True), "tickformat": ",d"},
        "yaxis": log_axis(1.04 * low - 0.1, 0),
    }
    return charted(traces, layout, x="rank among the edges outside P", y="normalised Joule heat", height=480)


def heat_against_stretch(result: Sparsification, ranking: Ranking) -> go.Figure:
    """Each edge's heat against its stretch over the tree. Many edges become a shaded density."""
    if not len(ranking.edges):
        return message("No edge lies outside P.")
    heat, stretch = _positive(ranking.heat), _positive(result.stretch[ranking.edges])
    crowded, traces = len(heat) > MAX_POINTS, []
    if crowded:
        counts, x, y = np.histogram2d(np.log10(stretch), np.log10(heat), bins=(48, 40))
        density = {"z": np.log1p(counts.T).astype(np.float32), "customdata": counts.T.astype(np.int32)}
        shading = {"colorscale": [[0, "rgba(127,138,157,0)"], [1, GRAPH]], "showscale": False}
        hover = {"hovertemplate": "%{customdata:,} edges<extra></extra>"}
        traces.append({"type": "heatmap", "x": 10**x, "y": 10**y, **density, **shading, **hover})
    for name, mask in verdicts(ranking).items():
        if not crowded or name == ACCEPTED:
            shown = _spaced(np.flatnonzero(mask), MAX_POINTS)
            traces.append(_dots(result, ranking, name, shown, stretch, heat, int(mask.sum())))
    if crowded:
        key = {"mode": "markers", "marker": {"color": GRAPH, "symbol": "square", "size": 10}}
        traces.append({"type": "scatter", "x": [None], "y": [None], "name": f"all {len(heat):,} edges", **key})
    layout = {
        "legend": {"traceorder": "reversed"},
        "xaxis": log_axis(*np.log10([stretch.min(), stretch.max()])),
        "yaxis": log_axis(*np.log10([heat.min(), heat.max()])),
    }
    return charted(traces, layout, x="stretch over the tree", y="normalised Joule heat", height=400)


def _dots(
    result: Sparsification, ranking: Ranking, name: str, shown: Indices, x: Array, y: Floats, total: int
) -> dict[str, Any]:
    edges = ranking.edges[shown]
    values = {"normalised heat": ranking.heat[shown], "stretch": result.stretch[edges]}
    size, symbol = (10, "diamond") if name == ACCEPTED else (7, "circle")
    return {
        **{"type": "scatter", "x": x[shown], "y": y[shown], "mode": "markers", "name": f"{total:,} {name}"},
        "marker": {"color": COLOURS[name], "size": size, "symbol": symbol},
        "unselected": {"marker": {"opacity": 0.5}},
        **naming(result.graph, result.graph.edges[edges], name, values),
    }


def _spaced(places: Indices, count: int) -> Indices:
    """At most `count` of the rising `places`, as evenly spread as they can be on a logarithmic axis."""
    if len(places) <= count:
        return places
    wanted = np.geomspace(places[0] + 1, places[-1] + 1, count) - 1
    return places[np.unique(np.searchsorted(places, wanted).clip(max=len(places) - 1))]


def _positive(values: Floats) -> Floats:
    """Zero has no place on a logarithmic axis, so it joins the smallest value that has."""
    return np.maximum(values, values[values > 0].min(initial=1))
