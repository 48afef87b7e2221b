"""The low-pass view, and the worst cut."""

import math
from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from ..densify.result import Sparsification
from ..errors import require_integer
from ..spectral.fidelity import LowPass, WorstCut
from ..spectral.layout import positions
from .canvas import Canvas
from .panels import framing
from .scales import signed_scale
from .theme import DROPPED, GRAPH, HIGHLIGHT, INK, SPARSIFIER, counted, log_axis, number, styled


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


def eigenvector_maps(
    result: Sparsification, low: LowPass, index: int = 0, *, window: Sequence[float] | None = None
) -> go.Figure:
    """One low eigenvector of G and of P on one scale. Index 0 is the first that is not constant."""
    index = require_integer("index", index, 0, len(low.graph.values) - 1)
    rank, vectors = (
        _numbers(result, low)[index],
        [pairs.vectors[:, index] for pairs in (low.graph, low.sparsifier)],
    )
    canvas = Canvas(result.graph, [f"<b>Eigenvector {rank} of {name}</b>" for name in "GP"], window=window)
    scale = signed_scale(*vectors, title="entry")
    canvas.node_values(0, vectors[0], scale)
    canvas.node_values(1, vectors[1], scale, edges=result.kept)
    return canvas.figure()


def worst_cut_maps(result: Sparsification, cut: WorstCut) -> go.Figure:
    """Where the cut from `worst_cut(result)` lies in G, and a closer look at which of its edges P keeps."""
    graph, points = result.graph, positions(result.graph)
    left, right, bottom, top = framing(points)
    ends = points[graph.edges[cut.crossing].ravel()]
    centre, half = (ends.min(axis=0) + ends.max(axis=0)) / 2, np.ptp(ends, axis=0) / 2
    # The second panel is the first magnified about the cut, so the two can share their axes.
    zoom = float(np.clip(0.3 / max(*(half / [right - left, top - bottom]), 1e-9), 1, 1e4))
    middle = np.array([left + right, bottom + top]) / 2
    close = (points - centre) * zoom + middle if zoom > 1.5 else points
    titles = ["<b>The cut in G</b>", f"<b>In P{f', {zoom:,.0f} times closer' if zoom > 1.5 else ''}</b>"]
    canvas = Canvas(graph, titles, points=[points, close], window=(left, right, bottom, top))
    kept, lost, bold = (
        cut.crossing & result.kept,
        cut.crossing & ~result.kept,
        max(2.5 / canvas.line_width, 1),
    )
    canvas.edges(0, None, DROPPED, opacity=0.6, hover=False)
    canvas.edges(0, cut.crossing, HIGHLIGHT, weight=bold, ranked=True)
    if zoom > 12:
        canvas.rings(0, np.flatnonzero(cut.crossing)[:1], INK)
    canvas.edges(1, result.kept & ~kept, DROPPED, weight=min(zoom, 0.6 * bold), opacity=0.6, hover=False)
    canvas.edges(1, lost, HIGHLIGHT, name=f"{counted(int(lost.sum()), 'edge')} dropped", weight=bold, ranked=True)
    canvas.edges(1, kept, SPARSIFIER, name=f"{counted(int(kept.sum()), 'edge')} kept", weight=2 * bold, ranked=True)
    size = int(cut.inside.sum())
    dot = 7 / canvas.marker_size if size < 100 else 1
    canvas.nodes(1, cut.inside, INK, name=f"{counted(size, 'node')} on the smaller side", weight=dot)
    return canvas.figure()


def _numbers(result: Sparsification, low: LowPass) -> np.ndarray:
    """Counted from 1, after the zero of each component."""
    return result.graph.n_components + 1 + np.arange(len(low.graph.values))
