"""A map whose points lie in space, as Plotly scenes that can be turned."""

import numpy as np
import plotly.graph_objects as go

from ..arrays import Floats
from ..maps.colours import INK
from ..maps.description import Edges, Map, indices_of
from .hover import naming
from .panels import marked_up
from .theme import FONT_SIZE, GRID, styled


def figure_in_space(chart: Map) -> go.Figure:
    assert chart.points is not None
    graph, points, count = chart.graph, chart.points, len(chart.titles)
    figure = go.Figure(layout={"template": {}})
    width = 1.5 if graph.n_edges > 1000 else 3
    for layer in (each for each in chart.layers if isinstance(each, Edges)):
        pairs = graph.edges[indices_of(layer.which, graph.n_edges)]
        ends = np.column_stack([pairs, pairs[:, 0]]).ravel()
        x, y, z = _broken(points[layer.panel][ends])
        figure.add_scatter3d(
            **{"x": x, "y": y, "z": z, "scene": f"scene{layer.panel + 1}", "mode": "lines", "name": layer.name},
            line={"color": layer.colour, "width": width * layer.weight},
            **naming(graph, ends[:, None]),
        )
    both = np.concatenate(points)
    low, high = both.min(axis=0), both.max(axis=0)
    span = np.maximum(high - low, 0.2 * (high - low).max()) * 1.04
    axes = {
        f"{axis}axis": {
            "title": {"text": title, "font": {"size": FONT_SIZE - 1}},
            "range": [middle - size / 2, middle + size / 2],
            **{"showticklabels": False, "showbackground": False, "showspikes": False, "zeroline": False},
            "gridcolor": GRID,
            "nticks": 6,
        }
        for axis, title, middle, size in zip("xyz", chart.axis_titles, (low + high) / 2, span, strict=True)
    }
    shape = {"aspectmode": "manual", "aspectratio": dict(zip("xyz", span / span.max(), strict=True))}
    for panel, title in enumerate(chart.titles):
        place = {
            "domain": {"x": [panel / count, (panel + 1) / count]},
            "camera": {"eye": {"x": 1.15, "y": 1.35, "z": 0.75}, "center": {"z": -0.1}},
        }
        figure.update_layout({f"scene{panel + 1}": {**axes, **shape, **place}})
        figure.add_annotation(
            text=marked_up(title),
            **{"x": (panel + 0.5) / count, "y": 1, "xref": "paper", "yref": "paper", "showarrow": False},
            **{"xanchor": "center", "yanchor": "bottom", "font": {"size": FONT_SIZE + 2, "color": INK}},
        )
    styled(figure, height=540)
    return figure.update_layout(legend={"x": 0.5, "xanchor": "center", "y": 0, "yanchor": "top"})


def _broken(triples: Floats) -> Floats:
    """Coordinates in which every third point is a gap, so that each edge is a line of its own."""
    coordinates = np.array(triples.T, np.float32, order="C")
    coordinates[:, 2::3] = np.nan
    return coordinates
