"""Arrange maps of one graph side by side, at equal aspect and with one zoom."""

from collections.abc import Sequence
from typing import Any

from ..maps.colours import INK
from ..maps.framing import Window
from .theme import BASE_LAYOUT, FONT_SIZE, plain

NOMINAL_WIDTH = 1000
TITLE_HEIGHT = 34
BAR_HEIGHT = 64


def axis_names(panel: int) -> tuple[str, str]:
    suffix = str(panel + 1) if panel else ""
    return f"x{suffix}", f"y{suffix}"


def marked_up(title: str) -> str:
    name, dot, detail = plain(title).partition(" · ")
    return f"<b>{name}</b>{dot}{detail}"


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
                **{"text": marked_up(title), "showarrow": False, "font": {"size": FONT_SIZE + 2, "color": INK}},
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


def _grid(count: int, columns: int, shape: float, footer: int) -> dict[str, Any]:
    rows = -(-count // columns)
    gap = 0.02
    width = (1 - gap * (columns - 1)) / columns
    row_gap = 0.13 / max(columns, 1.2)
    # The height of all the panels, as a multiple of the figure's width.
    aspect = rows * width * shape + (rows - 1) * row_gap
    parts: dict[str, Any] = {
        "height": round(min(NOMINAL_WIDTH * aspect, 520 * rows)) + TITLE_HEIGHT + footer,
    }
    for panel in range(count):
        row, column = divmod(panel, columns)
        left, top = column * (width + gap), 1 - row * (width * shape + row_gap) / aspect
        x, y = axis_names(panel)
        parts[f"xaxis{x[1:]}"] = {"domain": [left, min(left + width, 1)]}
        parts[f"yaxis{y[1:]}"] = {"domain": [max(top - width * shape / aspect, 0), top]}
    return parts
