"""The low-pass view."""

import math

import numpy as np
import plotly.graph_objects as go

from ..densify.result import Sparsification
from ..maps.colours import GRAPH, SPARSIFIER
from ..spectral.fidelity import LowPass
from ..wording import number
from .theme import log_axis, styled


def low_eigenvalues(result: Sparsification, low: LowPass) -> go.Figure:
    """The lowest non-zero eigenvalues of G and of the scaled P, in the band that κ guarantees.

    `low` is `compare_eigenvectors(result)`.
    """
    exact, figure = low.graph.values, go.Figure()
    ranks, spread = _numbers(result, low), math.sqrt(result.condition_number)
    figure.add_scatter(
        x=np.append(ranks, ranks[::-1]),
        y=np.append(exact * spread, exact[::-1] / spread),
        name="within √κ",
        **{"mode": "none", "fill": "toself", "fillcolor": "rgba(18,160,134,0.13)", "hoverinfo": "skip"},
    )
    scaled = low.sparsifier.values * result.scale
    ring, dot = {"size": 15, "symbol": "circle-open", "line": {"width": 2}}, {"size": 8}
    for name, values, colour, marker in (
        ("G", exact, GRAPH, ring),
        (f"P × {number(result.scale)}", scaled, SPARSIFIER, dot),
    ):
        figure.add_scatter(
            x=ranks,
            y=values,
            name=name,
            **{"mode": "lines+markers", "line": {"color": colour, "width": 2.5}, "marker": marker},
            hovertemplate="eigenvalue %{x}: %{y:.4g}<extra>%{fullData.name}</extra>",
        )
    figure.update_xaxes(dtick=len(ranks) // 16 + 1)
    figure.update_yaxes(log_axis(math.log10(exact[0] / spread), math.log10(exact[-1] * spread)))
    return styled(figure, x="number of the eigenvalue", y="Laplacian eigenvalue", height=380)


def eigenvector_overlap(result: Sparsification, low: LowPass) -> go.Figure:
    """How much of each low eigenvector of G lies along each of P's."""
    ranks = _numbers(result, low)
    heatmap = go.Heatmap(
        x=ranks,
        y=ranks,
        z=low.overlap,
        **{"zmin": 0, "zmax": 1, "xgap": 2, "ygap": 2},
        colorscale=[[0, "rgba(128,138,157,0.1)"], [1, SPARSIFIER]],
        colorbar={"title": {"text": "squared cosine", "side": "right"}, "thickness": 10, "outlinewidth": 0},
        hovertemplate="G's vector %{y}, P's vector %{x}: %{z:.3f}<extra></extra>",
    )
    figure, axis = (
        go.Figure(heatmap),
        {"dtick": len(ranks) // 16 + 1, "showgrid": False, "constrain": "domain"},
    )
    figure.update_xaxes(axis).update_yaxes(axis, autorange="reversed", scaleanchor="x")
    return styled(figure, x="eigenvector of P", y="eigenvector of G", height=380)


def _numbers(result: Sparsification, low: LowPass) -> np.ndarray:
    """Counted from 1, after the zero of each component."""
    return result.graph.n_components + 1 + np.arange(len(low.graph.values))
