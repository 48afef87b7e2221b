"""The look that every figure shares. Its ground is transparent, so one figure suits light and dark pages."""

import html
import math
from typing import Any

import numpy as np
import plotly.graph_objects as go

from ..maps.colours import CATEGORIES, GRAPH, INK, RECOVERED
from ..wording import number

GRID = "rgba(128,138,157,0.2)"
FONT_SIZE = 14
TEMPLATE = go.layout.Template(layout={"colorway": CATEGORIES, "hovermode": "closest"})
BASE_LAYOUT = {
    "template": TEMPLATE,
    "paper_bgcolor": "rgba(0,0,0,0)",
    "plot_bgcolor": "rgba(0,0,0,0)",
    "font": {"size": FONT_SIZE},
    "hoverlabel": {"font": {"size": FONT_SIZE}},
    "modebar": {"bgcolor": "rgba(0,0,0,0)", "color": GRAPH, "activecolor": RECOVERED},
}


def charted(traces: list[dict[str, Any]], layout: dict[str, Any], *, x: str, y: str, height: int) -> go.Figure:
    """A chart with the shared look, and `x` and `y` as the titles of its axes.

    It is built in one go, which takes a fraction of the time that updating a figure does.
    """
    look = _look(height)
    axes = {name: {**_axis(title), **layout.get(name, {})} for name, title in (("xaxis", x), ("yaxis", y))}
    legend = {**look["legend"], **layout.get("legend", {})}
    return go.Figure(traces, {**look, **layout, **axes, "legend": legend, "template": TEMPLATE})


def styled(figure: go.Figure, *, x: str | None = None, y: str | None = None, height: int = 340) -> go.Figure:
    """Give a finished chart the look of `charted`."""
    figure.layout.template = TEMPLATE
    return figure.update_layout(_look(height)).update_xaxes(_axis(x)).update_yaxes(_axis(y))


def _look(height: int) -> dict[str, Any]:
    return {
        **{name: value for name, value in BASE_LAYOUT.items() if name != "template"},
        "height": height,
        # Room for the usual labels: if Plotly has to make more, it draws the whole chart again.
        "margin": {"l": 76, "r": 10, "t": 44, "b": 58},
        "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "font": {"size": FONT_SIZE}},
    }


def _axis(title: str | None) -> dict[str, Any]:
    return {
        **{"gridcolor": GRID, "zeroline": False, "automargin": True, "tickfont": {"size": FONT_SIZE - 1}},
        **{"exponentformat": "power", "separatethousands": True, "minorloglabels": "complete"},
        "title": {"standoff": 10, "font": {"size": FONT_SIZE}, **({"text": title} if title else {})},
    }


def level(value: float, text: str) -> dict[str, Any]:
    """The layout of a labelled dashed line across a chart whose y axis is logarithmic."""
    line = {"color": INK, "width": 1, "dash": "dash"}
    place = {"xref": "paper", "x": 0.01, "xanchor": "left", "y": math.log10(value), "yanchor": "top"}
    return {
        "shapes": [{"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": value, "y1": value, "line": line}],
        "annotations": [{"text": text, "showarrow": False, "font": {"color": INK}, **place}],
    }


def add_level(figure: go.Figure, value: float, text: str) -> None:
    parts = level(value, text)
    figure.add_shape(*parts["shapes"]).add_annotation(*parts["annotations"])


def log_axis(low: float, high: float, *, margin: float = 0.06, whole: bool = False) -> dict[str, Any]:
    """A logarithmic axis between two powers of ten, with ticks that never crowd, at `whole` numbers if asked."""
    room = max(margin * (high - low), (0.3 - (high - low)) / 2)
    low, high = float(low - room), float(high + room)
    axis = {"type": "log", "range": [low, high]}
    if high - low >= 3:
        return {**axis, "dtick": int((high - low) // 7) + 1}
    ticks = [tick for tick in round_numbers(low, high) if not whole or tick.is_integer()]
    return {**axis, "tickvals": ticks, "ticktext": list(map(number, ticks))}


def round_numbers(low: float, high: float) -> list[float]:
    """A handful of round numbers between two powers of ten."""
    span = high - low
    powers = 10.0 ** np.arange(np.floor(low), high + 1, int(span // 7) + 1)
    steps = {0.75: (1, 1.5, 2, 3, 4, 6, 8), 1.7: (1, 2, 5), 3: (1, 3), math.inf: (1,)}
    ticks = np.outer(powers, next(each for widest, each in steps.items() if span < widest)).ravel()
    return ticks[(ticks >= 0.99 * 10**low) & (ticks <= 1.01 * 10**high)].tolist()


def message(text: str, *, height: int = 160) -> go.Figure:
    """A figure that says why there is nothing to draw."""
    note = {"text": text, "showarrow": False, "xref": "paper", "yref": "paper", "x": 0.5, "y": 0.5}
    hidden = {"visible": False}
    return styled(go.Figure(layout={"annotations": [note], "xaxis": hidden, "yaxis": hidden}), height=height)


def plain(label: object) -> str:
    """A user's label as text that Plotly will read neither as markup nor as a template."""
    return html.escape(str(label), quote=False).replace("%{", "%&#123;").replace("$", "&#36;")
