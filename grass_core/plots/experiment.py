"""The spectrum of an experiment by hand."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from ..arrays import Floats
from ..maps.colours import GRAPH, INK, SPARSIFIER, TREE
from ..teaching.experiment import Experiment
from .theme import styled

BARS = 12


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
