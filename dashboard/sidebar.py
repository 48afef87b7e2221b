"""The sidebar: the graph, then σ or a share of the edges, t and the weights, then the settings that fold away."""

from typing import Any

import streamlit as st

from grass_core import Graph, GraphError
from grass_core.densify import EFFORTS, METHODS, TREE_NAMES

from . import address, dial, graphs
from .visit import visit

COMB = "hair-comb"
TARGETS = {"sigma": "A likeness", "keep": "A size"}
BUTTONS: dict[str, Any] = {"widget": "segmented_control", "width": "stretch"}
FOLDED = ("tree", "method", "effort", "budget", "vectors", "seed")


def controls() -> tuple[graphs.Chosen | None, dict[str, Any]]:
    """The chosen graph, and the keyword arguments for `sparsify`."""
    try:
        with st.container():
            chosen = graphs.choose()
    except GraphError:
        _settings(None)  # A refused graph should not take the other controls with it.
        raise
    return chosen, _settings(chosen.graph if chosen else None)


def _settings(graph: Graph | None) -> dict[str, Any]:
    with st.container():
        hint = "Ask for a likeness and get the edges that it needs, or for a share of the edges and get their likeness."
        by_share = address.choice("target", "Aim for", TARGETS, **BUTTONS, help=hint) == "keep" and graph is not None
        settings = dial.sliders(graph if by_share else None)
        hint = "Choose P's edges and their weights together. A dense graph then needs far fewer edges."
        if address.toggle("fitted", "Fitted weights", help=hint):
            settings["weights"] = "fitted"
        visit().advice = st.container()
    # A link that sets one of these should show that it does.
    unfolded = st.session_state.setdefault("_unfolded", any(key in st.query_params for key in FOLDED))
    with st.expander("More settings", expanded=unfolded):
        return {**settings, **_more(by_share)}


def _more(by_share: bool) -> dict[str, Any]:
    graph = visit().address.get("graph")
    # The comb needs a mesh, which a visitor's own graph may also be.
    trees = [name for name in TREE_NAMES if name != COMB or graph in (None, "mesh", graphs.HOSTS_OWN)]
    return {
        "tree": address.choice(
            "tree",
            "Spanning tree",
            _labelled([COMB] if graph == COMB else trees),
            help="Where densification starts. Auto builds several trees and takes the best.",
        ),
        "method": address.choice(
            "method",
            "Method",
            _labelled(METHODS),
            **BUTTONS,
            help="Paper follows the published steps to the letter.",
        ),
        "effort": address.choice(
            "effort",
            "Effort",
            _labelled(EFFORTS),
            **BUTTONS,
            help="Thorough takes longer and keeps fewer edges.",
        ),
        "max_extra_edges": None
        if by_share
        else address.number(
            "budget",
            "Edge budget",
            0,
            10**9,
            None,
            step=100,
            placeholder="No limit",
            help="The most edges to add to the tree, even if the target is then missed.",
        ),
        "vectors": address.number("vectors", "Random vectors", 1, 64, 8, help="More vectors make the heat less noisy."),
        "seed": address.number("seed", "Seed", 0, 2**32 - 1, 0, help="The same seed gives the same result."),
    }


def _labelled(names: Any) -> dict[str, str]:
    return {name: name.capitalize() for name in names}
