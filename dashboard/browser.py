"""The page's own style and script."""

import hashlib
import json
import time
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from grass_core.maps import script, style

ASSETS = Path(__file__).with_name("assets")
# Each part of the page is a component that hands over to the one script, which the browser fetches once.
LOADER = """
export default function (part) {
  import(new URL("grass-maps/viewer.js?v=%s", location.href)).then((page) => page.mount(part));
}
"""


@cache
def page_script() -> str:
    styles = style() + (ASSETS / "page.css").read_text(encoding="utf-8")
    return f"{script(ASSETS / 'page.js')}\naddStyle({json.dumps(styles)});"


@cache
def _loader() -> str:
    return LOADER % hashlib.sha256(page_script().encode()).hexdigest()[:12]


def part(kind: str, key: str, data: dict[str, Any], *states: str) -> Any:
    """Have the script draw one of its `PARTS`, which may send back `states`."""
    component = st.components.v2.component("grass_part", js=_loader(), isolate_styles=False)
    listeners: dict[str, Any] = {f"on_{state}_change": _ignore for state in states}
    # Streamlit looks for a data frame in each value at the top, which takes longer than all the rest.
    return component(key=key, data={"part": {"kind": kind, **data}}, **listeners)


def sent(key: str, state: str) -> Any:
    """What a part last sent back."""
    return (st.session_state.get(key) or {}).get(state)


def news(key: str, state: str) -> Any:
    """What a part has sent since this was last asked, or None. It must differ each time, by a stamp if need be.

    A callback would not do: it can be lost, when a second change interrupts the first.
    """
    value, seen = sent(key, state), st.session_state.setdefault("_seen", {})
    if value is None or seen.get((key, state)) == value:
        return None
    seen[key, state] = value
    return value


def _ignore() -> None:
    """Streamlit keeps only a state that has a callback."""


def prepare() -> None:
    """Style the page and measure the window."""
    with st.container(key="unseen-top"):
        part("window", "_window", {"narrow": is_narrow()}, "narrow", "theme", "lost")


def finish(address: dict[str, str | None], page: dict[str, Any]) -> None:
    """Write the address, and tell the script that the page is complete."""
    with st.container(key="unseen-bottom"):
        part("end", "_end", {"address": list(address.items()), "run": str(time.monotonic_ns()), **page})


def is_narrow() -> bool:
    """Whether the window is a phone's. Until the browser has measured it, its name is a good guess."""
    measured = sent("_window", "narrow")
    return "Mobi" in st.context.headers.get("User-Agent", "") if measured is None else bool(measured)


def theme_mark() -> str | None:
    """Changes when the visitor switches between light and dark."""
    return sent("_window", "theme")
