"""What pages are made of: a lead sentence, numbers, charts and tables."""

import html
from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd
import streamlit as st
from plotly.graph_objects import Figure

from grass_core.io import csv_bytes
from grass_core.maps import DESCRIPTIONS, MAX_EDGES

from . import feeds, maps
from .browser import theme_mark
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
    on_box: Callable[[tuple[float, float] | None], None] | None = None,
    on_node: Callable[[int], None] | None = None,
    on_edge: Callable[[int, int], None] | None = None,
    **kwargs: Any,
) -> None:
    """Draw `plot(*args, **kwargs)`: cached, with PNG and SVG buttons and a line in the page's Python.

    A map goes to the viewer, and any other figure to Plotly. `alt` describes it for a screen reader, and `caption`
    is plain text beneath it. `on_box` is given the range dragged across a chart. `on_node` and `on_edge` are given
    what is clicked on a map.
    """
    name = plot.__name__
    key = key or name
    visit().recipe.show(plot, args, kwargs)
    if name in DESCRIPTIONS and getattr(getattr(args[0], "graph", args[0]), "n_edges", 0) > MAX_EDGES:
        caption += f" Beyond {MAX_EDGES:,} edges this is the server's picture of them all, which cannot be explored."
    elif name in DESCRIPTIONS and (scene := compute(feeds.scene, name, *args, doing="Drawing", **kwargs)):
        maps.show_map(scene, name, key, alt, caption, "node" if on_node else "edge" if on_edge else None, kwargs)
        if on_pick := on_node or on_edge:
            maps.picked(key, on_pick, scene.spec["nodes"])
        return
    figure = compute(plot, *args, doing="Drawing", **kwargs)

    def selected() -> None:
        boxes = st.session_state[f"chart-{key}"]["selection"]["box"]
        if on_box:
            on_box((min(boxes[-1]["x"]), max(boxes[-1]["x"])) if boxes else None)

    events: dict[str, Any] = {"on_select": selected, "selection_mode": "box"} if on_box else {}
    with st.container(key=f"figure-{key}"):
        st.plotly_chart(figure, key=f"chart-{key}", alt=alt, config={**CONFIG, "theme": theme_mark()}, **events)
        st.html(_foot(key, alt, caption))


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
