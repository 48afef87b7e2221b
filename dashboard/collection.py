"""The browser of the SuiteSparse Matrix Collection."""

import math
from collections import Counter
from pathlib import Path
from typing import Any

import streamlit as st

import grass_core as gc
from grass_core.io import suitesparse
from grass_core.io.download import Progress
from grass_core.io.samples import SAMPLES
from grass_core.io.suitesparse import Listing

from . import address
from .computing import compute
from .hosting import reading_limits
from .text import counted, literal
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
KEPT: dict[str, Any] = {"persist_state": "session"}


def chosen_name() -> str:
    return address.value("matrix", "", _checked_name)


def collection_panel() -> gc.Graph | None:
    """Draw the controls. None until a matrix has been opened."""
    name, index = chosen_name(), _index()
    cached = suitesparse.cached_names()
    listings = {listing.name: listing for listing in index}
    offered = _browse(index, cached) if index else cached
    if offered:
        _pick(offered, name, listings, cached)
    graph = _open(name, listings.get(name)) if name else None
    if not index:
        _offline_help()
    return graph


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
    st.warning(literal(_failures()[""]), icon=":material/cloud_off:")
    st.button("Try again", key="collection-retry-index", on_click=_failures().clear, icon=":material/refresh:")
    return []


def _fetch_index(folder: Path) -> list[Listing]:
    """Here and in `_fetch`, `folder` is only there for the shared cache's key."""
    return suitesparse.fetch_index(INDEX_TIMEOUT)


def _browse(index: list[Listing], cached: list[str]) -> list[str]:
    shown = st.segmented_control(
        "Matrices",
        LISTS,
        default=LISTS[0],
        required=True,
        key="collection-list",
        width="stretch",
        help="The GRASS paper's test matrices, the whole collection, or those downloaded already.",
        **KEPT,
    )
    if shown == "Cached":
        if not cached:
            st.caption("Nothing has been downloaded yet.")
        return cached
    if shown != "Search":
        return list(suitesparse.PAPER_MATRICES)
    text = st.text_input(
        "Name",
        key="collection-text",
        placeholder="thermal, DIMACS10, road…",
        help="Words in the group, name or kind.",
        **KEPT,
    )
    kinds = Counter(listing.kind for listing in index)
    kind = st.selectbox(
        "Kind",
        sorted(kinds, key=str.casefold),
        None,
        lambda kind: f"{kind} ({kinds[kind]})",
        key="collection-kind",
        placeholder="Any",
        help="The problem that the matrix comes from.",
        **KEPT,
    )
    sizes = st.select_slider(
        "Nodes",
        list(SIZES),
        (0, math.inf),
        SIZES.__getitem__,
        key="collection-size",
        help="The matrix's rows.",
        **KEPT,
    )
    found = suitesparse.search(index, text, kind, sizes)
    more = f"; the {MOST_LISTED} smallest are listed" if len(found) > MOST_LISTED else ""
    st.caption(f"{len(found):,} of {len(index):,} matrices match{more}.")
    return [listing.name for listing in found[:MOST_LISTED]]


def _pick(offered: list[str], opened: str, listings: dict[str, Listing], cached: list[str]) -> None:
    def title(name: str) -> str:
        return f"{name} · {listings[name].rows:,}" if name in listings else name

    def open_it() -> None:
        _failures().pop(name, None)
        address.choose(matrix=name)

    start = offered.index(opened) if opened in offered else 0
    label = "Matrix · rows" if listings else "Cached matrix"
    name = st.selectbox(label, offered, start, title, help="Type to narrow the list.")
    if listing := listings.get(name):
        shape = f"{listing.rows:,} × {listing.columns:,}"
        bipartite = " It opens as a bipartite graph." * (listing.rows != listing.columns)
        st.caption(
            literal(
                f"{listing.kind[:1].upper()}{listing.kind[1:]}: {shape}, "
                f"{counted(listing.nonzeros, 'nonzero')}.{bipartite}"
            )
        )
    if name != opened:
        action = "Open" if name in cached else "Download and open"
        st.button(
            action,
            key="collection-open",
            on_click=open_it,
            type="primary",
            width="stretch",
            icon=":material/download:",
        )


def _open(name: str, listing: Listing | None) -> gc.Graph | None:
    options = {"bipartite": True} if listing and listing.rows != listing.columns else {}
    for key, label, hint in (
        ("largest_component", "Largest component only", "Leave out the smaller pieces and isolated nodes."),
        ("invert_weights", "Invert the weights", "For lengths: a long edge should be a weak one."),
    ):
        if address.toggle(key, label, help=hint):
            options[key] = True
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
            arguments = "".join(f", {key}=True" for key in options)
            visit().recipe.define("graph", graph, f"gc.fetch_suitesparse({name!r}{arguments})")
            return graph
    st.error(literal(_failures()[name]), icon=":material/error:")
    st.button("Try again", key="collection-retry", on_click=_failures().clear, icon=":material/refresh:")
    return None


def _fetch(name: str, options: dict[str, bool], folder: Path, progress: Progress) -> gc.Graph:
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
        "machine that is online, then choose **Upload** above. There is no need to unpack it."
    )
