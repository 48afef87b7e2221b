"""What pages are made of: a lead sentence, numbers, charts and tables."""

import html
import inspect
import math
from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd
import streamlit as st
from plotly.graph_objects import Figure

from grass_core.io.export import csv_bytes
from grass_core.plots.panels import stacked

from . import address
from .browser import is_narrow, theme_mark
from .computing import compute
from .visit import visit

MAX_TABLE_ROWS = 1000
CONFIG = {
    "modeBarButtonsToRemove": ["toImage", "autoScale2d", "zoomIn2d", "zoomOut2d"],
    "scrollZoom": False,
    "showTips": False,
}


def lead(markdown: str, *, key: str = "lead") -> None:
    """The sentence or two that say how to read the picture."""
    st.container(key=key).markdown(markdown)


def metrics(values: Mapping[str, str], *, help: Mapping[str, str] | None = None, key: str | None = None) -> None:
    """A row of numbers that wraps on a phone."""
    with st.container(horizontal=True, key=key):
        for label, value in values.items():
            st.metric(label, value, help=(help or {}).get(label))


def chart(
    plot: Callable[..., Figure],
    /,
    *args: Any,
    alt: str,
    caption: str = "",
    key: str | None = None,
    about: object = None,
    select: str | None = None,
    on_select: Callable[[Any], None] | None = None,
    **kwargs: Any,
) -> Any:
    """Draw `plot(*args, **kwargs)`: cached, with PNG and SVG buttons and a line in the page's Python.

    `alt` describes it for a screen reader, and `caption` is plain text beneath it. `select` is "points" or
    "box": the selection is returned, and passed to `on_select` before the next run. A plot that takes
    `window` is redrawn in full detail when the visitor drags a box on its picture; the zoom holds
    while `select` is in use, and lapses when the graph changes, or `about` does.
    """
    key = key or plot.__name__
    zoomable = "window" in inspect.signature(plot).parameters and "window" not in kwargs
    zoom_key = f"zoom_{key}"
    window = _window(zoom_key, args, about) if zoomable else None
    if window:
        kwargs["window"] = window
    figure = compute(plot, *args, doing="Drawing", **kwargs)
    visit().recipe.show(plot, args, kwargs)
    if is_narrow():
        figure = compute(stacked, figure)
    meta = figure.layout.meta if isinstance(figure.layout.meta, dict) else {}
    if zoomable and select is None and (window or meta.get("rasterised")):
        select, on_select = "box", lambda selection: _zoom(zoom_key, selection)
        if meta.get("rasterised"):
            caption += " Too many edges for lines, so all are drawn as a picture: drag a box to zoom in."

    def selected() -> None:
        if on_select:
            on_select(st.session_state[f"chart-{key}"]["selection"])

    with st.container(key=f"figure-{key}"):
        events: dict[str, Any] = {"on_select": selected, "selection_mode": select} if select else {}
        state = st.plotly_chart(figure, key=f"chart-{key}", alt=alt, config={**CONFIG, "theme": theme_mark()}, **events)
        st.html(_foot(key, alt, caption) + _height(key, figure, meta))
        if window:
            reset = {zoom_key: None}
            st.button("Zoom out", f"out-{key}", on_click=address.choose, kwargs=reset, icon=":material/zoom_out:")
    return state["selection"] if select else None


def table(frame: pd.DataFrame, name: str, *, alt: str, **style: Any) -> Any:
    """A table, with a button that downloads all of it as `name`.csv."""
    state = st.dataframe(frame.head(MAX_TABLE_ROWS), hide_index=True, alt=alt, key=f"table-{name}", **style)
    rows = f" (all {len(frame):,} rows)" if len(frame) > MAX_TABLE_ROWS else ""
    download(f"Download table{rows}", lambda: csv_bytes(frame), f"{name}.csv", type="tertiary")
    return state


def download(label: str, make: Callable[[], bytes | str], file_name: str, **style: Any) -> None:
    """A button whose file is made only when it is pressed."""
    style.setdefault("key", f"download-{file_name}")
    st.download_button(label, make, file_name, on_click="ignore", icon=":material/download:", **style)


def _foot(key: str, alt: str, caption: str) -> str:
    buttons = "".join(
        f'<button data-format="{kind.lower()}" data-name="{html.escape(key)}" '
        f'aria-label="Download as {kind}: {html.escape(alt)}">↓ {kind}</button>'
        for kind in ("PNG", "SVG")
    )
    return f'<div class="figure-foot"><span>{html.escape(caption)}</span>{buttons}</div>'


def _height(key: str, figure: Figure, meta: dict[str, Any]) -> str:
    """Maps keep their aspect, so their height must follow the width, which only the browser knows."""
    if "aspect" not in meta:
        return ""
    margins = figure.layout.margin.t + figure.layout.margin.b
    tallest = f"{meta['rows']} * max(100vh - 29rem, 48vh)"
    height = f"calc(min({100 * meta['aspect']:.1f}cqw, {tallest}) + {margins}px)"
    return f"<style>.st-key-chart-{key} {{ height: {height}; flex: none; }}</style>"


def _window(key: str, args: tuple[Any, ...], about: object) -> tuple[float, ...] | None:
    """The box zoomed into, which lapses when the graph changes."""
    graph = getattr(args[0], "graph", args[0]) if args else None
    owner = getattr(graph, "fingerprint", None), about
    if st.session_state.get(f"_{key}", owner) != owner:
        address.choose(**{key: None})
    st.session_state[f"_{key}"] = owner
    return address.value(key, None, parse_box)


def parse_box(text: str) -> tuple[float, ...]:
    box = tuple(map(float, text.split(",")))
    if len(box) != 4 or not all(map(math.isfinite, box)):
        raise ValueError(text)
    return box


def box_of(selection: Any) -> tuple[float, ...] | None:
    """The (left, right, bottom, top) of a box selection, without needless digits."""
    if not selection["box"]:
        return None
    sides = [sorted(map(float, selection["box"][-1][axis])) for axis in "xy"]
    if any(low == high for low, high in sides):
        return None
    digits = [4 + max(0, math.ceil(math.log10(max(-low, high) / (high - low)))) for low, high in sides]
    return tuple(float(f"{end:.{count}g}") for side, count in zip(sides, digits, strict=True) for end in side)


def _zoom(key: str, selection: Any) -> None:
    if box := box_of(selection):
        address.choose(**{key: box})
