"""The browser of the SuiteSparse Matrix Collection."""

import math
from collections import Counter
from pathlib import Path
from typing import Any

import pandas as pd
import streamlit as st

import grass_core as gc
from grass_core.io import SAMPLES, suitesparse
from grass_core.io.suitesparse import Listing, Progress

from . import address
from .computing import compute
from .files import as_python
from .hosting import reading_limits
from .remedies import show_warnings
from .text import literal
from .visit import visit

LISTS = ("Paper", "Search", "Cached")
SIZES = {
    0: "0",
    100: "100",
    10**3: "1k",
    10**4: "10k",
    10**5: "100k",
    10**6: "1M",
    10**7: "10M",
    math.inf: "any",
}
MOST_LISTED = 300
# Shorter than the library's, as somebody is watching.
INDEX_TIMEOUT = 5
# The remedies that a matrix can need, by the control that applies each.
REMEDIES = {"invert_weights": {"invert_weights": True}, "drop_negative": {"negative": "drop"}}
KEPT: dict[str, Any] = {"persist_state": "session"}


def chosen_name() -> str:
    return address.value("matrix", "", _checked_name)


def collection_panel() -> gc.Graph | None:
    """The sidebar's part: the open matrix and how to read it. None until one has been opened."""
    name = chosen_name()
    if not name:
        st.caption("Choose a matrix from the list.")
        return None
    st.markdown(f"**{literal(name)}**")
    st.button(
        "Choose another",
        key="collection-back",
        on_click=address.choose,
        kwargs={"matrix": None, "drop_negative": None},
        icon=":material/list:",
        width="stretch",
    )
    return _open(name, next((listing for listing in _index() if listing.name == name), None))


def browse() -> None:
    """The main area's part, while no matrix is open: the collection as a table."""
    name, index, cached = chosen_name(), _index(), suitesparse.cached_names()
    if name and name in _failures():
        st.error(literal(_failures()[name]), icon=":material/error:")
    elif not index:
        st.warning(literal(_failures().get("", "The collection's index is empty.")), icon=":material/cloud_off:")
    if name or not index:
        st.button("Try again", key="collection-retry", on_click=_failures().clear, icon=":material/refresh:")
    st.header("The SuiteSparse Matrix Collection", anchor=False)
    offered = _browse(index, cached) if index else cached
    if offered:
        _pick(offered, {listing.name: listing for listing in index}, cached)
    if not index:
        _offline_help()


def _checked_name(text: str) -> str:
    if text and not suitesparse.NAME.fullmatch(text):
        raise ValueError(text)
    return text


def _failures() -> dict[str, str]:
    """Remembered, so that moving a slider does not wait for the network all over again."""
    return st.session_state.setdefault("_collection_failures", {})


def _index() -> list[Listing]:
    if "" not in _failures():
        try:
            return compute(_fetch_index, suitesparse.cache_folder(), doing="Fetching the collection's index")
        except gc.GraphError as error:
            _failures()[""] = str(error)
    return []


def _fetch_index(folder: Path) -> list[Listing]:
    """Here and in `_fetch`, `folder` is only there for the shared cache's key."""
    return suitesparse.fetch_index(INDEX_TIMEOUT)


def _browse(index: list[Listing], cached: list[str]) -> list[str]:
    controls = st.container(horizontal=True, vertical_alignment="bottom", gap="medium")
    hint = "The GRASS paper's test matrices, the whole collection, or those downloaded already."
    shown = controls.segmented_control(
        "Matrices", LISTS, default=LISTS[0], required=True, key="collection-list", help=hint, **KEPT
    )
    if shown == "Cached":
        if not cached:
            st.caption("Nothing has been downloaded yet.")
        return cached
    if shown != "Search":
        return list(suitesparse.PAPER_MATRICES)
    hint = "Words in the group, name or kind."
    text = controls.text_input("Name", key="collection-text", placeholder="thermal, DIMACS10, road…", help=hint, **KEPT)
    kinds = Counter(listing.kind for listing in index)
    kind = controls.selectbox(
        "Kind",
        sorted(kinds, key=str.casefold),
        None,
        lambda kind: f"{kind} ({kinds[kind]})",
        key="collection-kind",
        placeholder="Any",
        help="The problem that the matrix comes from.",
        **KEPT,
    )
    hint = "The matrix's rows."
    sizes = controls.select_slider(
        "Nodes", list(SIZES), (0, math.inf), SIZES.__getitem__, key="collection-size", help=hint, **KEPT
    )
    found = suitesparse.search(index, text, kind, sizes)
    more = f"; the {MOST_LISTED} smallest are listed" if len(found) > MOST_LISTED else ""
    st.caption(f"{len(found):,} of {len(index):,} matrices match{more}.")
    return [listing.name for listing in found[:MOST_LISTED]]


def _pick(offered: list[str], listings: dict[str, Listing], cached: list[str]) -> None:
    """A table in which the first row is chosen until another is."""
    rows = [
        (
            name,
            *((each.kind, each.rows, each.columns, each.nonzeros) if (each := listings.get(name)) else [None] * 4),
            name in cached,
        )
        for name in offered
    ]
    table = pd.DataFrame(rows, columns=["matrix", "kind", "rows", "columns", "nonzeros", "downloaded"])
    action = st.container(horizontal=True, vertical_alignment="center")
    state = st.dataframe(
        table,
        hide_index=True,
        placeholder="",
        height="content" if len(table) < 16 else 560,
        column_config=dict.fromkeys(["rows", "columns", "nonzeros"], st.column_config.NumberColumn(format="localized")),
        on_select="rerun",
        selection_mode="single-row-required",
        key=f"collection-table-{hash(tuple(offered))}",
        alt="The matrices on offer. Select one, then open it",
    )
    name = offered[next(iter(state["selection"]["rows"]), 0)]

    def open_it() -> None:
        _failures().pop(name, None)
        address.choose(matrix=name)

    label = f"{'Open' if name in cached else 'Download and open'} {literal(name)}"
    action.button(label, key="collection-open", on_click=open_it, type="primary", icon=":material/download:")
    if name in listings and listings[name].rows != listings[name].columns:
        action.caption("It is not square, so it opens as a bipartite graph.")


def _open(name: str, listing: Listing | None) -> gc.Graph | None:
    options: dict[str, Any] = {"bipartite": True} if listing and listing.rows != listing.columns else {}
    for key, label, hint in (
        ("largest_component", "Largest component only", "Leave out the smaller pieces and isolated nodes."),
        ("invert_weights", "Invert the weights", "For lengths: a long edge should be a weak one."),
    ):
        if address.toggle(key, label, help=hint):
            options[key] = True
    if address.toggle("drop_negative", "Leave out negative entries", help="Otherwise their size is the weight."):
        options["negative"] = "drop"
    if name not in _failures():
        try:
            if listing:
                reading_limits().check_size(max(listing.rows, listing.columns), listing.nonzeros)
            is_large = listing is None or listing.nonzeros > 500_000
            graph = compute(
                _fetch, name, options, suitesparse.cache_folder(), doing="Fetching the matrix", large=is_large
            )
        except gc.GraphError as error:
            _failures()[name] = str(error)
        else:
            show_warnings(visit().notices, graph, "collection", _apply, lambda remedy: remedy in REMEDIES.values())
            visit().recipe.define("graph", graph, f"gc.fetch_suitesparse({name!r}{as_python(options)})")
            return graph
    return None


def _apply(remedy: dict[str, Any]) -> None:
    address.choose(**{key: True for key, known in REMEDIES.items() if known == remedy})


def _fetch(name: str, options: dict[str, Any], folder: Path, progress: Progress) -> gc.Graph:
    return gc.fetch_suitesparse(name, progress=progress, limits=reading_limits(), **options)


def _offline_help() -> None:
    st.caption("These real graphs are bundled, and work offline:")
    with st.container(horizontal=True, gap="xsmall"):
        for name, sample in SAMPLES.items():
            st.button(
                sample.title,
                key=f"collection-{name}",
                on_click=address.choose,
                kwargs={"source": None, "graph": name},
            )
    st.caption(
        f"For any other matrix, download its Matrix Market archive (.tar.gz) from {suitesparse.WEBSITE} on a "
        "machine that is online, then choose **Upload** in the sidebar. There is no need to unpack it."
    )
