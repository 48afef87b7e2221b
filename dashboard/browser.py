"""The page's own style and script."""

import time
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

ASSETS = Path(__file__).with_name("assets")


def prepare() -> Any:
    """Style the page and measure the window. Returns the script, for `write_address`."""
    script = st.components.v2.component("grass_page", js=_asset("page.js"))
    with st.container(key="unseen-top"):
        st.html(f"<style>{_asset('page.css')}</style>")
        script(
            key="_window",
            data={"narrow": is_narrow()},
            on_narrow_change=lambda: None,
            on_theme_change=lambda: None,
        )
    return script


def write_address(script: Any, values: dict[str, str | None]) -> None:
    with st.container(key="unseen-bottom"):
        script(key="_address", data={"address": list(values.items()), "run": str(time.monotonic_ns())})


def is_narrow() -> bool:
    """Whether the window is a phone's. Until the browser has measured it, its name is a good guess."""
    measured = st.session_state.get("_window", {}).get("narrow")
    return "Mobi" in st.context.headers.get("User-Agent", "") if measured is None else bool(measured)


def theme_mark() -> str | None:
    """Changes when the visitor switches between light and dark."""
    return st.session_state.get("_window", {}).get("theme")


@cache
def _asset(name: str) -> str:
    return (ASSETS / name).read_text(encoding="utf-8")
