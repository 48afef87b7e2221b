"""The board and the spectrum of an experiment by hand."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from ..arrays import Floats
from ..spectral.layout import positions
from ..teaching.experiment import Experiment
from .canvas import Canvas
from .clicks import add_targets
from .lesson_maps import decades_scale
from .theme import DROPPED, GRAPH, HIGHLIGHT, INK, RECOVERED, SPARSIFIER, TREE, number, plain, styled

BARS = 12


def experiment_map(experiment: Experiment, *, heat: bool = True, names: bool = False, title: str = "") -> go.Figure:
    """P, the dropped edges dashed and coloured by `heat`, any `names` of nodes, and a refused bridge."""
    graph, kept, bridge = experiment.graph, experiment.kept, experiment.bridge
    canvas = Canvas(graph, [f"<b>{title or 'κ = ' + number(experiment.condition_number)}</b>"])
    canvas.line_width = 1.8
    if heat and bridge is None:
        share = experiment.heat / max(experiment.heat[~kept].max(initial=0), 1e-12)
        canvas.edge_values(0, ~kept, share, decades_scale("heat of a dropped edge ÷ the hottest", 2), hover=False)
    else:
        canvas.edges(0, ~kept, DROPPED, hover=False)
    n_dropped_layers = len(canvas.figure().layout.shapes)
    canvas.edges(0, kept & experiment.tree, TREE, name="tree edge", weight=1.9, hover=False)
    canvas.edges(0, kept & ~experiment.tree, RECOVERED, name="added edge", weight=4, hover=False)
    canvas.nodes(0, None, TREE, weight=0.9)
    if bridge is not None:
        canvas.edges(0, np.array([bridge.edge]), HIGHLIGHT, name="bridge", weight=4, hover=False)
        canvas.nodes(0, bridge.cut_off, HIGHLIGHT, name="would be cut off", weight=1.5)
    figure = canvas.figure().update_traces(hoverinfo="skip", hovertemplate=None)
    for shape in figure.layout.shapes[:n_dropped_layers]:
        shape.line.dash = "4px,4px"
    if names:
        x, y = positions(graph).T
        text = [plain(name) for name in graph.labels or range(graph.n_nodes)]
        font = {"size": 10, "color": GRAPH}
        figure.add_scatter(
            x=x,
            y=y,
            text=text,
            mode="markers+text",
            marker={"size": 11, "color": "rgba(0,0,0,0)"},
            textposition="top right",
            textfont=font,
            hoverinfo="skip",
            showlegend=False,
        )
    values = {"weight": graph.weights, **({"heat": experiment.heat} if heat else {})}
    return add_targets(figure, graph, np.arange(graph.n_edges), values)


def experiment_spectrum(experiment: Experiment) -> go.Figure:
    """The highest eigenvalues before and after the last change, with the best prediction for λmax."""
    change = experiment.change
    if change is None:
        return eigenvalue_bars(None, experiment.eigenvalues, ("", "the tree"))
    figure = eigenvalue_bars(change.before, change.after, ("before", "now"))
    return figure.add_scatter(
        x=[1],
        y=[change.sherman_morrison],
        mode="markers",
        name="Sherman–Morrison",
        marker={"symbol": "diamond", "size": 11, "color": INK},
        hovertemplate="λ1 ≈ %{y:.4g}<extra></extra>",
    )


def eigenvalue_bars(before: Floats | None, after: Floats, names: Sequence[str], height: int = 230) -> go.Figure:
    figure = go.Figure(layout={"template": {}, "barmode": "overlay", "showlegend": True})
    hollow = {"color": "rgba(127,138,157,0.15)", "line": {"color": GRAPH, "width": 1.5}}
    solid = {"color": TREE if before is None else SPARSIFIER, "line": {"width": 0}}
    for values, name, marker, width in zip((before, after), names, (hollow, solid), (0.8, 0.52), strict=True):
        if values is not None:
            ranks, hover = np.arange(1, len(values[:BARS]) + 1), "λ%{x} = %{y:.4g}<extra></extra>"
            figure.add_bar(x=ranks, y=values[:BARS], name=name, marker=marker, width=width, hovertemplate=hover)
    figure.update_xaxes(range=[0.4, len(after[:BARS]) + 0.6], dtick=1, showgrid=False, tickangle=0)
    return styled(figure, x="rank of the eigenvalue", y="eigenvalue λ", height=height)
