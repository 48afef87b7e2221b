"""One colour for each meaning, and the look that every figure shares.

The colours are of middling lightness on a transparent ground, so one figure suits light and dark pages.
"""

import html
import math
from typing import Any

import numpy as np
import plotly.graph_objects as go

GRAPH = "#7f8a9d"
TREE = "#3a86d8"
RECOVERED = "#f26a1b"
DROPPED = "#a3a9b5"
SPARSIFIER = "#12a086"
SIMILAR = "#a678de"
HIGHLIGHT = "#e6275f"
# Streamlit swaps this near-black for the page's text colour. Anywhere else it is simply ink.
INK = "#000037"
GRID = "rgba(128,138,157,0.2)"
# For things with no fixed meaning, such as clusters and rival methods.
CATEGORIES = (
    *("#8a63d2", "#dba112", "#3fb8d9", "#7aa832", "#a8704a", "#e08cc0"),
    *("#5566c4", "#ee9a8a", "#2f7f86", "#b9a8e8", "#8c8420", "#a8364e"),
)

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


def styled(figure: go.Figure, *, x: str | None = None, y: str | None = None, height: int = 340) -> go.Figure:
    """Give a finished chart the shared look, with `x` and `y` as the titles of its axes."""
    figure.layout.template = TEMPLATE
    figure.update_layout(
        {name: value for name, value in BASE_LAYOUT.items() if name != "template"},
        height=height,
        margin={"l": 10, "r": 10, "t": 36, "b": 10},
        legend={"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "font": {"size": FONT_SIZE}},
    )
    axis = {
        "gridcolor": GRID,
        "zeroline": False,
        "automargin": True,
        "exponentformat": "power",
        "separatethousands": True,
        "minorloglabels": "complete",
        "tickfont": {"size": FONT_SIZE - 1},
    }
    for update, text in ((figure.update_xaxes, x), (figure.update_yaxes, y)):
        update(axis, title={"standoff": 10, "font": {"size": FONT_SIZE}, **({"text": text} if text else {})})
    return figure


def add_level(figure: go.Figure, value: float, text: str) -> None:
    """A labelled dashed line across a chart whose y axis is logarithmic."""
    line = {"color": INK, "width": 1, "dash": "dash"}
    figure.add_shape(type="line", xref="paper", x0=0, x1=1, y0=value, y1=value, line=line)
    place = {"xref": "paper", "x": 0.01, "xanchor": "left", "y": math.log10(value), "yanchor": "top"}
    figure.add_annotation(text=text, showarrow=False, font={"color": INK}, **place)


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


def number(value: float) -> str:
    """About three significant figures, without an exponent where people would write none."""
    if not math.isfinite(value):
        return "∞" if value > 0 else "–"
    if value == 0 or 1e-3 <= abs(value) < 1e7:
        return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
    mantissa, exponent = f"{value:.1e}".split("e")
    return f"{mantissa}×{power_of_ten(int(exponent))}"


def power_of_ten(exponent: int) -> str:
    return "10" + str(exponent).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))


def counted(count: int, noun: str) -> str:
    """'1 edge', '2,000 edges'."""
    return f"{count:,} {noun}{'s' * (count != 1)}"
