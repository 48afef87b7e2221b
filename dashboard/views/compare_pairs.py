"""The parts of /compare that set one other sparsifier beside the current one."""

from typing import Any

import pandas as pd
import streamlit as st

import grass_core as gc
from grass_core import plots
from grass_core.comparison import SAMPLING
from grass_core.densify import EFFORTS, METHODS, TREE_NAMES, WEIGHTS
from grass_core.plots.display import result_facts
from grass_core.results import Inspection

from .. import address
from ..calls import LARGE_EDGES
from ..computing import compute
from ..hosting import require_size
from ..parts import chart, lead, metrics, table
from ..text import counted, literal, number
from ..upload import upload_panel, uploaded_name
from ..view import View

UPLOAD = "theirs"


def two_settings(view: View) -> None:
    sentence, first = st.container(), view.result
    settings = _other_settings(view)
    second = compute(gc.sparsify, view.graph, **settings, doing="Sparsifying B", name="other")
    facts = {name: compute(result_facts, each, doing="Measuring κ") for name, each in (("A", first), ("B", second))}
    with sentence:
        lead(
            f"A has the sidebar's settings, and recovers **{counted(first.n_extra_edges, 'edge')}** for κ = "
            f"{number(first.condition_number)}. B has those below, and recovers "
            f"**{second.n_extra_edges:,}** for κ = {number(second.condition_number)}."
        )
    chart(plots.settings_maps, first, second, alt="The two sparsifiers, side by side")
    left, right = st.columns(2, gap="large")
    with left:
        chart(
            plots.settings_curves,
            first,
            second,
            alt="The condition number against edges recovered, for A and B",
        )
    with right:
        table(pd.DataFrame(facts).reset_index(names="measure"), "two-settings", alt="A and B in numbers")


def _other_settings(view: View) -> dict[str, Any]:
    """By default B is A with one difference, so that there is something to see."""
    own, small = view.result.settings, view.graph.n_edges <= LARGE_EDGES
    weights = "fitted" if small and view.result.fitting_estimate() else "original"
    method = "paper" if own.method == "tuned" and weights == own.weights and small else "tuned"
    sigma = min(own.sigma if (method, weights) != (own.method, own.weights) else 2 * own.sigma, 1e6)

    def named(key: str, label: str, names: tuple[str, ...], default: str) -> str:
        return address.choice(key, label, {name: name.capitalize() for name in names}, default=default, width=145)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        settings = {
            "sigma": address.slider("b_sigma", "σ of B", 1.0, 20.0, sigma, limit=1e6, step=0.5, format="%g", width=170),
            "t": address.slider("b_t", "t of B", 1, 10, own.t, width=130),
            "method": named("b_method", "Method", METHODS, method),
            "weights": named("b_weights", "Weights", WEIGHTS, weights),
            "tree": named("b_tree", "Spanning tree", TREE_NAMES, own.tree),
        }
        with st.popover("More"):
            return settings | {
                "effort": named("b_effort", "Effort", EFFORTS, own.effort),
                "max_extra_edges": address.number("b_budget", "Edge budget", 0, 10**9, None, placeholder="No limit"),
                "vectors": address.number("b_vectors", "Random vectors", 1, 64, own.vectors),
                "seed": address.number("b_seed", "Seed", 0, 2**32 - 1, own.seed),
            }


def own_sparsifier(view: View) -> None:
    sentence = st.container()
    left, right = st.columns([2, 3], gap="large")
    with left:
        other = upload_panel(key=UPLOAD, label="A sparsifier of this graph, made elsewhere")
    subject = f"**{literal(uploaded_name(UPLOAD))}**"
    if other is None:
        invitation = "Upload a sparsifier of the sidebar's graph, in any format, to see how good it is."
        if uploaded_name(UPLOAD) or not 0 < view.graph.n_edges <= LARGE_EDGES:
            with sentence:
                lead(invitation)
            return
        size = (view.result.sparsifier.n_edges + view.graph.n_edges) // 2
        other = compute(gc.baseline, view.graph, SAMPLING, size, doing="Sampling", name=UPLOAD)
        subject = f"{invitation} Meanwhile, this Spielman–Srivastava sample"
    require_size(other.n_nodes, other.n_edges)
    inspection = compute(gc.inspect_sparsifier, view.graph, other, doing="Measuring", name="inspection")
    with sentence:
        lead(
            f"{subject} has {counted(other.n_edges, 'edge')} and **κ = "
            f"{number(inspection.condition_number)}**. GRASS has {view.result.sparsifier.n_edges:,} and κ = "
            f"{number(view.result.condition_number)}."
        )
    with right:
        ends = {"λmax": inspection.lambda_max, "λmin": inspection.lambda_min}
        measures = {name: number(value) for name, value in ends.items()}
        measures["Foreign edges"] = f"{inspection.foreign.sum():,}"
        measures["Changed weights"] = f"{inspection.reweighted.sum():,}"
        metrics({**measures, "Split components": f"{inspection.n_split_components:,}"}, key="findings")
        st.markdown("\n".join(f"- {literal(note)}" for note in (*inspection.notes, *other.notes)))
    chart(plots.inspection_maps, inspection, alt="The graph beside the sparsifier, with what differs marked")
    if inspection.foreign.any() or inspection.reweighted.any():
        with st.expander("The foreign and reweighted edges"):
            table(
                compute(Inspection.oddities, inspection),
                "differences",
                alt="The edges that differ from the graph's",
            )
