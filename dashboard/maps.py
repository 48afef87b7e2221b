"""Maps on a page, which the viewer draws."""

import math
from collections.abc import Callable
from typing import Any

import streamlit as st

from grass_core.maps import Scene

from . import address, browser, dial, feeds
from .visit import visit

# Maps that are slow to compute do not follow the finger. They look stale until it rests.
FOLLOWING = ("sparsifier_maps", "ranking_map", "heat_maps", "drawing_pair", "cut_maps", "fiedler_maps")


def show_map(
    scene: Scene, plot: str, key: str, alt: str, caption: str, picking: str | None, options: dict[str, Any]
) -> None:
    """With `picking`, a click on a "node" or an "edge" goes to the page: see `picked`."""
    this = visit()
    feed = this.view and feeds.offer(this.view, this.calls, scene)
    data: dict[str, Any] = {"scene": scene.spec, "name": key, "alt": alt, "caption": caption, "picking": picking}
    if this.view and feed:
        stop = {**this.view.stop, "after": options.get("after"), "own": options.get("own_scale", False)}
        data |= {"feed": feed, "stop": stop, "follows": plot in FOLLOWING, "stamp": dial.stamp()}
    # The browser reads and writes the view. The server only says when an address makes no sense.
    for name in ("view", "drawing_view", f"zoom_{key}"):
        address.check(name, parse_view)
    with st.container(key=f"figure-{key}"):
        browser.part("map", f"map-{key}", data, *(["picked"] if picking else []))


def picked(key: str, on_pick: Callable[..., None], n_nodes: int) -> None:
    """Call `on_pick` with the node, or the edge's two, if the map was clicked since the last run, and run again."""
    click = browser.news(f"map-{key}", "picked")
    nodes = click.get("nodes") if isinstance(click, dict) else None
    if isinstance(nodes, list) and all(isinstance(node, int) and 0 <= node < n_nodes for node in nodes):
        on_pick(*nodes)
        st.rerun()


def parse_view(text: str) -> tuple[float, ...]:
    """Left, right, bottom and top, and in space two angles."""
    view = tuple(map(float, text.split(",")))
    if len(view) not in (4, 6) or not all(map(math.isfinite, view)):
        raise ValueError(text)
    return view
