"""A graph's warnings, each with a button that applies its remedy."""

from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import grass_core as gc

from .browser import ASSETS
from .text import literal

Remedy = dict[str, Any]


def show_warnings(
    place: DeltaGenerator,
    graph: gc.Graph,
    key: str,
    apply: Callable[[Remedy], None],
    can_apply: Callable[[Remedy], bool] = bool,
) -> bool:
    """Whether any is on show. One that the visitor has dismissed stays away for as long as the graph is the same."""
    dismissed = st.session_state.setdefault("_dismissed", set())
    shown = [doubt for doubt in graph.warnings if (graph.fingerprint, str(doubt)) not in dismissed]
    if shown:
        place.html(ASSETS / "reading.css")
    for k, doubt in enumerate(shown):
        with place.container(horizontal=True, vertical_alignment="center", gap="small", key=f"doubt-{key}-{k}"):
            st.warning(literal(doubt), icon=":material/warning:")
            if can_apply(doubt.remedy):
                st.button(literal(doubt.label), key=f"remedy-{key}-{k}", on_click=apply, args=[doubt.remedy])
            mark = (graph.fingerprint, str(doubt))
            st.button("Dismiss", key=f"dismiss-{key}-{k}", type="tertiary", on_click=dismissed.add, args=[mark])
    return bool(shown)
