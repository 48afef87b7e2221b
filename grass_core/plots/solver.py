"""Conjugate gradients by preconditioner, the response to a unit current, and a power grid's voltage drop."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import plotly.graph_objects as go

from ..densify.result import Sparsification
from ..solving.power_grid import PowerGridAnalysis
from ..solving.preconditioners import Race
from ..solving.response import Response
from ..spectral.layout import positions
from .canvas import MAX_MARKERS, Canvas
from .panels import framing
from .scales import magnitude_scale, signed_scale
from .theme import CATEGORIES, GRAPH, HIGHLIGHT, INK, SPARSIFIER, TREE, add_level, log_axis, number, styled

LINES = {
    "None": (GRAPH, "dot"),
    "Jacobi": (CATEGORIES[1], "solid"),
    "Incomplete Cholesky 0.01": (CATEGORIES[0], "dash"),
    "Incomplete Cholesky 0.001": (CATEGORIES[0], "solid"),
    "Tree": (TREE, "solid"),
    "Sparsifier": (SPARSIFIER, "solid"),
}
MAX_SUPPLIES = 4


def residual_curves(race: Race) -> go.Figure:
    """The residual of conjugate gradients at each step, from `compare_preconditioners(result)`."""
    figure = go.Figure()
    for run in race.runs:
        colour, dash = LINES[run.name]
        figure.add_scatter(
            y=np.maximum(run.residuals, race.rtol / 10),
            customdata=run.residuals,
            name=run.name,
            mode="lines+markers" if max(other.iterations for other in race.runs) < 30 else "lines",
            line={"color": colour, "dash": dash, "width": 4 if run.name == "Sparsifier" else 2},
            hovertemplate="%{customdata:.2e} after step %{x}<extra>%{fullData.name}</extra>",
        )
    add_level(figure, race.rtol, "goal")
    figure.layout.annotations[-1].update(x=0.99, xanchor="right", yanchor="top")
    # A run that stalls must not squeeze the others into the corner.
    steps = min(max(run.iterations for run in race.runs), max(10 * race.runs[-1].iterations, 100))
    figure.update_xaxes(range=[0, steps * 1.03], **({"dtick": 1} if steps < 8 else {}))
    highest = max(np.nanmax(run.residuals) for run in race.runs)
    figure.update_yaxes(log_axis(math.log10(race.rtol / 10), math.log10(np.clip(highest, 1, 1e6)), margin=0.03))
    return styled(figure, x="step of conjugate gradients", y="relative residual", height=420)


def factor_sizes(race: Race) -> go.Figure:
    """The number of entries in each preconditioner's factor."""
    runs = race.runs[::-1]
    bars = go.Bar(
        x=[run.nnz for run in runs],
        y=[run.name.replace("Cholesky ", "<br>Cholesky ") for run in runs],
        text=[f"{run.nnz:,}" for run in runs],
        marker={
            "color": [LINES[run.name][0] for run in runs],
            "opacity": [0.65 if LINES[run.name][1] == "dash" else 1 for run in runs],
        },
        **{"orientation": "h", "textposition": "outside", "cliponaxis": False, "hoverinfo": "skip"},
    )
    figure = go.Figure(bars).update_xaxes(range=[0, 1.4 * max(run.nnz for run in runs)], showticklabels=False)
    return styled(
        figure.update_xaxes(showgrid=False).update_yaxes(showgrid=False),
        x="entries in the factor",
        height=420,
    )


def response_maps(result: Sparsification, response: Response, *, window: Sequence[float] | None = None) -> go.Figure:
    """The voltages from `unit_response(result, node)` in G and in the scaled P, and their difference."""
    graph = result.graph
    titles = ["<b>Voltage in G</b>", f"<b>In P × {number(response.scale)}</b>", "<b>Their difference</b>"]
    canvas = Canvas(graph, titles, window=window)
    scale = signed_scale(response.in_graph, response.in_sparsifier, title="voltage")
    canvas.node_values(0, response.in_graph, scale)
    canvas.node_values(1, response.in_sparsifier, scale, edges=result.kept)
    # Rounding alone must not light up the map.
    canvas.node_values(2, response.error, magnitude_scale(response.error, response.in_graph / 100, title="difference"))
    seen = canvas.nodes_in_view(0, None)
    if len(seen) > MAX_MARKERS:  # Only a marker can be clicked.
        targets = seen[np.linspace(0, len(seen) - 1, MAX_MARKERS).astype(np.int64)]
        canvas.nodes(0, targets, "rgba(0,0,0,0)")
    for panel in range(3):
        size = max(13 / canvas.marker_size, 1.7)
        canvas.nodes(panel, np.array([response.node]), INK, name="source", weight=size, symbol="circle-open")
    # The first panel's points without a marker would catch the pointer, and swallow the click.
    unseen = {"mode": "none", "xaxis": "x"}
    return canvas.figure().update_traces(hoverinfo="skip", hovertemplate=None, selector=unseen)


def response_by_distance(response: Response) -> go.Figure:
    """The mean voltage at each distance from the source, in G and in the scaled P, and the error there."""
    source, figure = response.in_graph[response.node] or 1, go.Figure()
    series = {
        "mean voltage in G": (response.by_distance(response.in_graph) / source, GRAPH),
        "in the scaled P": (response.by_distance(response.in_sparsifier) / source, SPARSIFIER),
        "root mean square error": (response.error_by_distance, HIGHLIGHT),
    }
    hops = np.unique(np.linspace(0, response.hops.max(), 2000).round().astype(np.int64))
    for name, (values, colour) in series.items():
        figure.add_scatter(
            x=hops,
            y=values[hops],
            name=name,
            mode="lines+markers" if len(hops) < 60 else "lines",
            line={"color": colour, "width": 2.5},
            hovertemplate="%{y:.2%} at %{x} hops<extra>%{fullData.name}</extra>",
        )
    figure.update_xaxes(dtick=1 if len(hops) < 12 else None).update_yaxes(tickformat=".0%")
    return styled(figure, x="hops from the source", y="share of G's voltage at the source")


def voltage_drop_map(analysis: PowerGridAnalysis, *, window: Sequence[float] | None = None) -> go.Figure:
    """How far each node of a power grid is from its supply, with a panel for each supply voltage."""
    graph, millivolts = analysis.graph, 1000 * analysis.drop
    levels, level = np.unique(analysis.supply.round(9), return_inverse=True)
    titles = [f"<b>Drop from {volts:.4g} V</b>" if volts else "<b>Ground bounce</b>" for volts in levels[::-1]]
    panel_of = len(levels) - 1 - level
    if len(levels) > MAX_SUPPLIES:
        titles, panel_of = ["<b>Distance from each net's supply</b>"], np.zeros_like(level)
    # The nets lie on top of each other, so each panel moves the others' nodes out of its window.
    box = framing(positions(graph), window)
    away = 2 * box[1] - box[0]
    points = [np.where(panel_of[:, None] == panel, positions(graph), away) for panel in range(len(titles))]
    canvas = Canvas(graph, titles, points=points, window=box)
    canvas.line_width *= 1.5  # Wide rails read as one field of colour.
    # The colours start at the best node, since all of them share the drop across the pads.
    worst, scale = int(millivolts.argmax()), magnitude_scale(millivolts, title="millivolts")
    least = min(millivolts[millivolts > 0].min(initial=np.inf), 0.9 * scale.stops[-1])
    scale = replace(scale, stops=tuple(np.linspace(least, scale.stops[-1], len(scale.stops))))
    netlist = graph.netlist
    fed = netlist.sources.ends[netlist.sources.ends.min(axis=1) < 0].max(axis=1)
    pads = np.isin(np.arange(graph.n_nodes), netlist.junctions[fed[fed >= 0]])
    for panel in range(len(titles)):
        canvas.node_values(panel, millivolts, scale)
        canvas.nodes(panel, pads, INK, name="pad", weight=7 / canvas.marker_size, symbol="square")
    name, size = f"worst: {number(millivolts[worst])} mV", 18 / canvas.marker_size
    canvas.nodes(int(panel_of[worst]), np.array([worst]), INK, name=name, weight=size, symbol="circle-open")
    return canvas.figure()
