"""Spectral drawings of G and P, flat or in space."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from ..arrays import Floats, Mask
from ..densify.result import Sparsification
from ..spectral.drawing import Drawings
from ..spectral.layout import oblique
from .canvas import Canvas
from .hover import naming
from .sheet import MAX_LINES
from .theme import FONT_SIZE, GRAPH, GRID, INK, RECOVERED, TREE, styled

TITLES = ("<b>From the graph G</b>", "<b>From the sparsifier P</b>")


def drawing_pair(result: Sparsification, drawings: Drawings, *, window: Sequence[float] | None = None) -> go.Figure:
    """The two drawings of `spectral_drawings(result)` side by side.

    With three eigenvectors they can be turned by hand. If the graph has too many edges for lines, they are
    seen from a fixed angle instead.
    """
    points = [drawings.graph, drawings.sparsifier]
    flat = len(drawings.vectors) == 2
    if not flat and result.graph.n_edges <= MAX_LINES:
        return _in_space(result, drawings)
    canvas = Canvas(result.graph, TITLES, points=points if flat else list(map(oblique, points)), window=window)
    for panel, name, edges, colour, weight in _layers(result):
        canvas.edges(panel, edges, colour, name=name, weight=weight, hover=False)
    for panel in range(2):
        canvas.nodes(panel, weight=0.75, visible=None)
    if flat:
        canvas.axis_titles = tuple(f"eigenvector {number}" for number in drawings.vectors)
    return canvas.figure()


def _layers(result: Sparsification) -> list[tuple[int, str, Mask, str, float]]:
    return [
        (0, "edge of G", np.ones(result.graph.n_edges, bool), GRAPH, 1),
        (1, "tree edge", result.kept & result.tree, TREE, 1.3),
        (1, "recovered edge", result.kept & ~result.tree, RECOVERED, 1.6),
    ]


def _in_space(result: Sparsification, drawings: Drawings) -> go.Figure:
    graph, points = result.graph, (drawings.graph, drawings.sparsifier)
    figure = go.Figure(layout={"template": {}})
    width = 1.5 if graph.n_edges > 1000 else 3
    for panel, name, edges, colour, weight in _layers(result):
        pairs = graph.edges[edges]
        ends = np.column_stack([pairs, pairs[:, 0]]).ravel()
        x, y, z = _broken(points[panel][ends])
        figure.add_scatter3d(
            **{"x": x, "y": y, "z": z, "scene": f"scene{panel + 1}", "mode": "lines", "name": name},
            line={"color": colour, "width": width * weight},
            **naming(graph, ends[:, None]),
        )
    both = np.concatenate(points)
    low, high = both.min(axis=0), both.max(axis=0)
    span = np.maximum(high - low, 0.2 * (high - low).max()) * 1.04
    axes = {
        f"{axis}axis": {
            "title": {"text": f"eigenvector {number}", "font": {"size": FONT_SIZE - 1}},
            "range": [middle - size / 2, middle + size / 2],
            **{"showticklabels": False, "showbackground": False, "showspikes": False, "zeroline": False},
            "gridcolor": GRID,
            "nticks": 6,
        }
        for axis, number, middle, size in zip("xyz", drawings.vectors, (low + high) / 2, span, strict=True)
    }
    shape = {"aspectmode": "manual", "aspectratio": dict(zip("xyz", span / span.max(), strict=True))}
    for panel, title in enumerate(TITLES):
        place = {
            "domain": {"x": [panel / 2, (panel + 1) / 2]},
            "camera": {"eye": {"x": 1.15, "y": 1.35, "z": 0.75}, "center": {"z": -0.1}},
        }
        figure.update_layout({f"scene{panel + 1}": {**axes, **shape, **place}})
        figure.add_annotation(
            text=title,
            **{"x": panel / 2 + 0.25, "y": 1, "xref": "paper", "yref": "paper", "showarrow": False},
            **{"xanchor": "center", "yanchor": "bottom", "font": {"size": FONT_SIZE + 2, "color": INK}},
        )
    styled(figure, height=540)
    return figure.update_layout(legend={"x": 0.5, "xanchor": "center", "y": 0, "yanchor": "top"})


def _broken(triples: Floats) -> Floats:
    """Coordinates in which every third point is a gap, so that each edge is a line of its own."""
    coordinates = np.array(triples.T, np.float32, order="C")
    coordinates[:, 2::3] = np.nan
    return coordinates
