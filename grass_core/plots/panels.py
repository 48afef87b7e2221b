"""Arrange maps of one graph side by side, or one above the other, at equal aspect and with one zoom."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from ..arrays import Floats
from ..errors import GraphError
from .theme import BASE_LAYOUT, FONT_SIZE, INK

# Left, right, bottom, top.
Window = tuple[float, float, float, float]

NOMINAL_WIDTH = 1000
PHONE_WIDTH = 360
TITLE_HEIGHT = 34
BAR_HEIGHT = 64


def framing(points: Floats, window: Sequence[float] | None = None) -> Window:
    """`window`, or a box round all the points; widened until it is not a sliver."""
    if window is None:
        low, high = points.min(axis=0), points.max(axis=0)
        span = (high - low) * (1.05 if len(points) > 300 else 1.16)
    else:
        box = np.asarray(window, dtype=float)
        if box.shape != (4,) or not np.isfinite(box).all():
            raise GraphError(f"A window is four numbers (left, right, bottom, top), not {window!r}.")
        low, high = np.sort(box.reshape(2, 2)).T
        span = high - low
    centre = (low + high) / 2
    half = np.maximum(span, span[::-1] * [0.6, 0.3]) / 2 if span.max() > 0 else np.ones(2)
    (left, bottom), (right, top) = (centre - half).tolist(), (centre + half).tolist()
    return left, right, bottom, top


def axis_names(panel: int) -> tuple[str, str]:
    suffix = str(panel + 1) if panel else ""
    return f"x{suffix}", f"y{suffix}"


def panel_layout(
    titles: Sequence[str], window: Window, columns: int, footer: int, axis_titles: Sequence[str] = ()
) -> dict[str, Any]:
    """The layout of one panel for each title, with `footer` pixels beneath for the key."""
    left, right, bottom, top = window
    layout: dict[str, Any] = {
        **BASE_LAYOUT,
        "margin": {
            "l": 24 * bool(axis_titles),
            "r": 0,
            "t": TITLE_HEIGHT,
            "b": footer,
            "pad": 0,
            "autoexpand": False,
        },
        "legend": {
            **{"orientation": "h", "x": 0.5, "xanchor": "center", "font": {"size": FONT_SIZE}},
            **{"y": 0, "yref": "container", "yanchor": "bottom", "itemsizing": "constant"},
            **{"itemclick": False, "itemdoubleclick": False},
        },
        "annotations": [],
    }
    for panel, title in enumerate(titles):
        x, y = axis_names(panel)
        axis = {"visible": False, "constrain": "domain"}
        layout[f"xaxis{x[1:]}"] = {**axis, "range": [left, right], "anchor": y}
        layout[f"yaxis{y[1:]}"] = {**axis, "range": [bottom, top], "anchor": x}
        if panel:
            layout[f"xaxis{x[1:]}"]["matches"], layout[f"yaxis{y[1:]}"]["matches"] = "x", "y"
        layout["annotations"].append(
            {
                **{"text": title, "showarrow": False, "font": {"size": FONT_SIZE + 2, "color": INK}},
                **{"xref": f"{x} domain", "x": 0.5, "yref": f"{y} domain", "y": 1, "yanchor": "bottom"},
            }
        )
        place = {"xref": f"{x} domain", "yref": f"{y} domain", "showarrow": False}
        across, up = (
            {"x": 0.5, "y": 0, "yanchor": "top"},
            {"x": 0, "y": 0.5, "xanchor": "right", "textangle": -90},
        )
        for text, side in zip(axis_titles, (across, up), strict=False):
            layout["annotations"].append({"text": text, **place, **side})
    layout["yaxis"]["scaleanchor"] = "x"
    shape = (top - bottom) / (right - left)
    for name, part in _grid(len(titles), columns, shape, footer).items():
        layout[name] = {**layout[name], **part} if name in layout else part
    return layout


def stacked(figure: go.Figure) -> go.Figure:
    """A copy of a figure for a phone, with any maps in one column. A drag scrolls the page."""
    copy, meta = go.Figure(figure), figure.layout.meta
    copy.layout.dragmode = figure.layout.dragmode or False
    if "scene2" in copy.layout.to_plotly_json():
        for scene, title, top in zip(copy.select_scenes(), copy.layout.annotations, (1, 0.47), strict=True):
            scene.domain = {"x": [0, 1], "y": [top - 0.47, top]}
            title.update(x=0.5, y=top)
        return copy.update_layout(height=760)
    if not isinstance(meta, dict) or "panels" not in meta:
        return copy
    bars = [trace.marker.colorbar for trace in copy.select_traces({"type": "scatter"})]
    bars = [bar for bar in bars if bar.orientation]
    entries = sum(bool(trace.showlegend) for trace in copy.data)
    footer = figure.layout.margin.b + BAR_HEIGHT * max(len(bars) - 1, 0) + 22 * max((entries - 1) // 2, 0)
    grid = _grid(meta["panels"], 1, meta["shape"], footer)
    height = PHONE_WIDTH * grid["meta"]["aspect"] + TITLE_HEIGHT + footer
    for row, bar in enumerate(bars):
        bar.update(x=0.5, len=0.95, y=row * BAR_HEIGHT / height)
    return copy.update_layout({**grid, "meta": {**meta, **grid["meta"]}}, margin_b=footer)


def _grid(count: int, columns: int, shape: float, footer: int) -> dict[str, Any]:
    rows = -(-count // columns)
    gap = 0.02
    width = (1 - gap * (columns - 1)) / columns
    row_gap = 0.13 / max(columns, 1.2)
    # The height of all the panels, as a multiple of the figure's width.
    aspect = rows * width * shape + (rows - 1) * row_gap
    parts: dict[str, Any] = {
        "height": round(min(NOMINAL_WIDTH * aspect, 520 * rows)) + TITLE_HEIGHT + footer,
        "meta": {"panels": count, "rows": rows, "shape": shape, "aspect": aspect},
    }
    for panel in range(count):
        row, column = divmod(panel, columns)
        left, top = column * (width + gap), 1 - row * (width * shape + row_gap) / aspect
        x, y = axis_names(panel)
        parts[f"xaxis{x[1:]}"] = {"domain": [left, min(left + width, 1)]}
        parts[f"yaxis{y[1:]}"] = {"domain": [max(top - width * shape / aspect, 0), top]}
    return parts
