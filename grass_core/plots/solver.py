"""Conjugate gradients by preconditioner, and the response to a unit current."""

import math

import numpy as np
import plotly.graph_objects as go

from ..maps.colours import CATEGORIES, GRAPH, HIGHLIGHT, SPARSIFIER, TREE
from ..solving.preconditioners import Race
from ..solving.response import Response
from .theme import add_level, log_axis, styled

LINES = {
    "None": (GRAPH, "dot"),
    "Jacobi": (CATEGORIES[1], "solid"),
    "Incomplete Cholesky 0.01": (CATEGORIES[0], "dash"),
    "Incomplete Cholesky 0.001": (CATEGORIES[0], "solid"),
    "Tree": (TREE, "solid"),
    "approx-chol": (HIGHLIGHT, "solid"),
    "Smoothed sparsifier": (SPARSIFIER, "dash"),
    "Sparsifier": (SPARSIFIER, "solid"),
}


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
            line={"color": colour, "dash": dash, "width": 4 if colour == SPARSIFIER else 2},
            hovertemplate="%{customdata:.2e} after step %{x}<extra>%{fullData.name}</extra>",
        )
    add_level(figure, race.rtol, "goal")
    figure.layout.annotations[-1].update(x=0.99, xanchor="right", yanchor="top")
    # A run that stalls must not squeeze the others into the corner.
    steps = min(max(run.iterations for run in race.runs), max(4 * race.runs[-1].iterations, 40))
    figure.update_xaxes(range=[0, steps * 1.03], **({"dtick": 1} if steps < 8 else {}))
    highest = max(np.nanmax(run.residuals) for run in race.runs)
    figure.update_yaxes(log_axis(math.log10(race.rtol / 10), math.log10(np.clip(highest, 1, 1e6)), margin=0.03))
    return styled(figure, x="step of conjugate gradients", y="relative residual", height=420)


def factor_sizes(race: Race) -> go.Figure:
    """The number of entries in each preconditioner's factor. approx-chol does not report its own."""
    runs = [run for run in race.runs[::-1] if run.nnz is not None]
    bars = go.Bar(
        x=[run.nnz for run in runs],
        y=[run.name.replace("Cholesky ", "<br>Cholesky ").replace(" sparsifier", "<br>sparsifier") for run in runs],
        text=[f"{run.nnz:,}" for run in runs],
        marker={
            "color": [LINES[run.name][0] for run in runs],
            "opacity": [0.65 if LINES[run.name][1] == "dash" else 1 for run in runs],
        },
        **{"orientation": "h", "textposition": "outside", "cliponaxis": False, "hoverinfo": "skip"},
    )
    figure = go.Figure(bars).update_xaxes(range=[0, 1.4 * max(run.nnz or 0 for run in runs)], showticklabels=False)
    return styled(
        figure.update_xaxes(showgrid=False).update_yaxes(showgrid=False),
        x="entries in the factor",
        height=420,
    )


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
