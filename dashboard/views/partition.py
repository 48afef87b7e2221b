"""/partition: the cut found from P, beside the cut found from G."""

from typing import Any

import pandas as pd
import streamlit as st

import grass_core as gc
from grass_core import plots
from grass_core.io import csv_bytes, node_names
from grass_core.results import Agreement

from .. import address
from ..computing import compute
from ..parts import chart, download, lead, metrics
from ..text import counted, number, percent
from ..view import View
from .shared import no_rounds, normalised_toggle
from .smoothing import WHY_SWEEPS, smoothing_section

CUTS = {"sign": "Sign", "median": "Median", "sweep": "Sweep"}
MEANINGS = {
    "Balance, G → P": "The smallest part's nodes over the largest's. 1 is even.",
    "Cut weight, G → P": "The total weight of the edges of G between parts.",
    "Conductance, G → P": "The worst part's cut weight as a share of its total degree. Lower is better.",
}


def show(view: View) -> None:
    if not view.graph.n_edges:
        no_rounds(view)
        return
    sentence = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        hint = "Two parts come from the Fiedler vector; more, from clustering the low eigenvectors."
        k = address.slider("k", "Parts", 2, min(12, view.graph.n_nodes), 2, width=260, help=hint)
        hint = "Split the Fiedler vector at zero, at its median, or where conductance is least."
        cut = address.choice("cut", "Cut", CUTS, widget="segmented_control", disabled=k > 2, help=hint)
        normalized = normalised_toggle(view)
    options: dict[str, Any] = {"normalized": normalized, "cut": cut if k == 2 else "sign"}
    agreement = compute(
        gc.compare_partitions, view.result, k, **options, doing="Finding the eigenvectors", name="agreement"
    )
    ours, theirs, moved = agreement.graph, agreement.sparsifier, int(agreement.differs.sum())
    how = "The Fiedler vector splits the nodes in two" if k == 2 else f"The low eigenvectors sort the nodes into {k}"
    with sentence:
        lead(
            f"{how} along the weakest links. Working from P instead of G moves **{counted(moved, 'node')}** "
            f"(**{percent(agreement.disagreement)}**) to another part."
        )
    chart(
        plots.cut_maps,
        view.result,
        agreement,
        alt="The parts found from the graph and from its sparsifier",
        caption=" ".join(["Both partitions are drawn on G, and measured there.", *agreement.notes]),
    )
    measures = ("balance", "cut_weight", "conductance")
    pairs = [f"{number(getattr(ours, name))} → {number(getattr(theirs, name))}" for name in measures]
    values = {"Disagreement": percent(agreement.disagreement), **dict(zip(MEANINGS, pairs, strict=True))}
    metrics(values, help=MEANINGS, key="measures")
    _smoothing(view, agreement, k, options)
    st.header("The vectors behind the cut", anchor=False)
    chart(plots.fiedler_maps, view.result, agreement, alt="The Fiedler vectors of G and P, and their difference")
    download(
        "Each node's part and Fiedler value",
        lambda: csv_bytes(_nodes(view, agreement)),
        f"{view.name}-parts.csv",
    )


def _smoothing(view: View, rough: Agreement, k: int, options: dict[str, Any]) -> None:
    sentence, sweeps = smoothing_section()
    smooth = compute(gc.compare_partitions, view.result, k, **options, sweeps=sweeps, doing="Smoothing", name="smooth")
    with sentence:
        lead(
            f"{WHY_SWEEPS} After {counted(sweeps, 'sweep')}, the nodes in another part go from "
            f"**{int(rough.differs.sum()):,}** to **{int(smooth.differs.sum()):,}**, and the conductance from "
            f"**{number(rough.sparsifier.conductance)}** to **{number(smooth.sparsifier.conductance)}**. "
            f"G's own cut has {number(smooth.graph.conductance)}.",
            key="lead-smoothing",
        )
    chart(plots.cut_maps, view.result, smooth, alt="The parts found from P's vectors after smoothing", key="smoothed")


def _nodes(view: View, agreement: Agreement) -> pd.DataFrame:
    columns: dict[str, object] = {"node": node_names(view.graph)}
    for name, parts in (("G", agreement.graph), ("P", agreement.sparsifier)):
        columns |= {f"part from {name}": parts.labels + 1, f"Fiedler value in {name}": parts.fiedler}
    return pd.DataFrame(columns)
