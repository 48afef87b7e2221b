"""The figure of each lesson."""

from collections.abc import Callable
from typing import Any

import numpy as np
import plotly.graph_objects as go

from ..errors import GraphError
from ..maps import lessons as lesson_maps
from ..maps.colours import GRAPH, INK, SPARSIFIER, TREE
from ..teaching import method
from ..wording import counted, number
from .canvas import figure_of
from .experiment import BARS, eigenvalue_bars
from .theme import styled

HEIGHT = 400


def lesson_figure(example: object) -> go.Figure:
    """The figure of `lesson_example(name)`."""
    if chart := lesson_maps.lesson_figure(example):
        return figure_of(chart)
    if type(example) not in _FIGURES:
        raise GraphError(f"Expected what lesson_example returns, not {type(example).__name__}.")
    return _FIGURES[type(example)](example)


def _repair_bars(repair: method.Repair) -> go.Figure:
    names = "the tree", f"with {counted(len(repair.edges), 'edge')} added"
    figure = eigenvalue_bars(repair.before, repair.after, names, height=HEIGHT)
    return figure.add_scatter(
        x=np.arange(1, BARS + 1),
        y=repair.before[len(repair.edges) :][:BARS],
        mode="markers",
        name="the lowest possible",
        marker={"symbol": "line-ew", "size": 18, "line": {"color": INK, "width": 2.5}},
        hovertemplate="λ%{x} ≥ %{y:.4g}<extra></extra>",
    )


def _payoff(payoff: method.Payoff) -> go.Figure:
    return _residuals(payoff) if payoff.show == "steps" else _cuts(payoff)


def _residuals(payoff: method.Payoff) -> go.Figure:
    figure = go.Figure(layout={"template": {}})
    looks = {
        "sparsifier": ("with P", SPARSIFIER),
        "tree": ("with the tree", TREE),
        "none": ("unaided", GRAPH),
    }
    for key, (name, colour) in looks.items():
        figure.add_scatter(
            y=payoff.residuals[key],
            mode="lines",
            name=f"{name}: {payoff.steps(key)} steps",
            line={"color": colour, "width": 4 if key == "sparsifier" else 2},
            hovertemplate="step %{x}: %{y:.2e}<extra></extra>",
        )
    figure.update_yaxes(type="log", range=[np.log10(method.RTOL), 1], dtick=1)
    return styled(figure, x="PCG step", y="relative residual", height=HEIGHT)


def _cuts(payoff: method.Payoff) -> go.Figure:
    whole, part = payoff.cuts.T
    kappa = payoff.result.lambda_max
    marker = {"color": SPARSIFIER, "size": 8, "opacity": 0.55}
    hover = "%{x} edges in G, %{y:.3g} times as many as in P<extra></extra>"
    figure = go.Figure(layout={"template": {}, "showlegend": False})
    figure.add_scatter(x=whole, y=whole / part, mode="markers", marker=marker, hovertemplate=hover)
    figure.add_hrect(1, kappa, fillcolor=SPARSIFIER, opacity=0.08, line_width=0, layer="below")
    for level, text, anchor in (
        (kappa, f"no cut can exceed λmax = {number(kappa)}", "bottom"),
        (1, "P keeps the whole cut", "top"),
    ):
        figure.add_hline(level, line={"color": INK, "width": 1, "dash": "dash"})
        place = {"xref": "paper", "x": 0.99, "xanchor": "right", "y": np.log10(level), "yanchor": anchor}
        figure.add_annotation(text=text, showarrow=False, font={"color": INK}, **place)
    ticks = [1, 2, 5, 10, 20, 50, 100, 200, 500]
    figure.update_xaxes(type="log", tickvals=ticks)
    figure.update_yaxes(type="log", range=[-0.2, max(np.log10(kappa), 2) + 0.3], tickvals=ticks)
    return styled(figure, x="weight of the cut in G", y="weight in G ÷ weight in P", height=HEIGHT)


_FIGURES: dict[type, Callable[[Any], go.Figure]] = {
    method.Repair: _repair_bars,
    method.Payoff: _payoff,
}
