"""/compare: GRASS against the baselines, tree against tree, two settings, time against size, and your own."""

import math

import pandas as pd
import streamlit as st

import grass_core as gc
from grass_core import plots
from grass_core.comparison import FITTED, SAMPLING, SCORES, TITLES, method_of
from grass_core.results import MethodComparison

from .. import address
from ..calls import LARGE_EDGES
from ..computing import compute
from ..hosting import HOST
from ..parts import chart, lead, table
from ..text import counted, number
from ..view import View
from .compare_pairs import own_sparsifier, two_settings
from .shared import no_rounds

SECTIONS = {
    "methods": "Methods",
    "trees": "Trees",
    "settings": "Two settings",
    "size": "Time",
    "yours": "Your own",
}
# Up to the first size whole curves are drawn unasked, and up to the second one point of each.
CURVE_EDGES, UNASKED_EDGES = 30_000, 500_000
# Up to this size fitted weights are among the methods unasked.
FITTED_EDGES = 150_000
KINDS = {"mesh": "2-D mesh", "mesh-3d": "3-D mesh", "social": "Social"}
LARGEST = {10_000: "10,000", 30_000: "30,000", 100_000: "100,000", 1_000_000: "1 million"}
USUAL_NODES, MAX_SOCIAL_NODES, MAX_EDGES_A_NODE = 30_000, 100_000, 4
FIGURES = st.column_config.NumberColumn(format="%.4g")
COUNT = st.column_config.NumberColumn(format="%,d")


def show(view: View) -> None:
    section = address.choice("compare", "Compare", SECTIONS, widget="pills", label_visibility="collapsed")
    if section in ("methods", "trees") and view.result.tree.all():
        no_rounds(view)
        return
    {"methods": _methods, "trees": _trees, "settings": two_settings, "size": _size, "yours": own_sparsifier}[section](
        view
    )


def _agreed(view: View, work: str) -> bool:
    """Long work waits for a click. That is not kept in the address, so no link starts it."""
    asked = work, view.graph.fingerprint, view.result.settings
    if view.graph.n_edges <= UNASKED_EDGES or st.session_state.get("_agreed") == asked:
        return True
    lead(f"With {counted(view.graph.n_edges, 'edge')} this takes a while: {work}. Changing any control stops it.")
    st.button("Run the comparison", type="primary", on_click=st.session_state.update, args=[{"_agreed": asked}])
    chart(plots.condition_by_round, view.result, alt="The condition number after each round")
    return False


def _methods(view: View) -> None:
    if not _agreed(view, "several more sparsifiers are made and measured, and the whole graph is solved"):
        return
    sentence, paper, curves, fitted = st.container(), True, True, True
    if view.graph.n_edges > CURVE_EDGES:
        with st.container(horizontal=True, gap="medium"):
            hint = "The graph is large, so at first each method is tried at one size only."
            curves = address.toggle("curves", "Whole curves (slow)", help=hint)
            hint = "It takes many more rounds than the tuned method."
            paper = address.toggle("paper", "The paper's method too (slow)", help=hint)
            if view.graph.n_edges > FITTED_EDGES and method_of(view.result) != FITTED:
                fitted = address.toggle("fit", "Fitted weights too (slow)", help="Several times as long as the others.")
    methods = tuple(method for method in TITLES if {"paper": paper, FITTED: fitted}.get(method, True))
    comparison = compute(
        gc.compare_methods,
        view.result,
        methods=methods,
        points=5 * curves,
        doing="Comparing",
        name="comparison",
        large=view.graph.n_edges > CURVE_EDGES,
    )
    with sentence:
        lead(_verdict(comparison, method_of(view.result)))
    equal = view.graph.weights.min() == view.graph.weights.max()
    caption = "Lower left is better." if curves else "Shorter is better."
    caption += " Each is a real sparsifier, with its κ measured."
    caption += " All weights are equal here, so heaviest first is the same as random." * bool(equal)
    if comparison.is_clique and FITTED in comparison.matched:
        caption += " The Ramanujan bound is the least κ of a regular graph on a large clique. A small one can beat it."
    plot = plots.method_curves if curves else plots.method_bars
    chart(plot, comparison, alt="The condition number and the edges kept, by method", caption=caption)
    st.markdown(
        "The three simple rules add edges to the same tree as GRASS. Spielman–Srivastava sampling uses no "
        "tree and reweights what it draws. Its guarantee needs some *n* log *n* draws, so it is made for "
        "dense graphs; near *n* edges it leaves nodes stranded."
    )
    rows = [
        (TITLES[each.method], each.sigma, each.n_edges, each.condition_number, each.n_components)
        for each in comparison.trials
    ]
    frame = pd.DataFrame(rows, columns=["method", "σ", "edges", "κ", "components"])
    with st.expander("Every point"):
        table(frame, "methods", alt="Every sparsifier tried", column_config={"κ": FIGURES, "edges": COUNT})


def _verdict(comparison: MethodComparison, method: str) -> str:
    ours, sampled = comparison.matched[method], comparison.matched[SAMPLING]
    best = min((comparison.matched[name] for name in SCORES), key=lambda trial: trial.condition_number)
    sampling = (
        f"gives κ = {number(sampled.condition_number)}"
        if math.isfinite(sampled.condition_number)
        else f"falls into **{sampled.n_components:,} pieces**"
    )
    return (
        f"With {counted(ours.n_edges, 'edge')}, GRASS has **κ = {number(ours.condition_number)}**. The best "
        f"simple rule, {TITLES[best.method].lower()}, has **κ = {number(best.condition_number)}** with as "
        f"many, and Spielman–Srivastava sampling {sampling}.{_other_weights(comparison, method)}"
    )


def _other_weights(comparison: MethodComparison, method: str) -> str:
    other = comparison.matched.get("tuned" if method == FITTED else FITTED)
    if other is None:
        return ""
    weights = "G's own weights" if method == FITTED else "fitted weights"
    return (
        f" With {weights}, GRASS keeps **{counted(other.n_edges, 'edge')}** for κ = {number(other.condition_number)}."
    )


def _trees(view: View) -> None:
    if not _agreed(view, "the graph is sparsified again from each kind of tree, and a poor tree is slow"):
        return
    comparison = compute(
        gc.compare_trees,
        view.result,
        doing="Sparsifying",
        name="comparison",
        large=view.graph.n_edges > CURVE_EDGES,
    )
    ranked = sorted(comparison.trials, key=lambda trial: trial.n_extra_edges)
    best, worst = ranked[0], ranked[-1]
    goal, fewest = f"To reach σ = {comparison.sigma:g}", counted(best.n_extra_edges, "more edge")
    if best.n_extra_edges == worst.n_extra_edges:
        lead(f"{goal}, every tree needs **{fewest}**.")
    else:
        lead(
            f"{goal}, the {best.name} tree needs **{fewest}** and the {worst.name} tree "
            f"**{worst.n_extra_edges:,}**. No tree wins on every graph."
        )
    chart(plots.tree_maps, comparison, alt="Each kind of spanning tree")
    chart(plots.tree_bars, comparison, alt="The edges that each tree needed")
    rows = [
        (
            each.name,
            each.total_stretch,
            each.lambda_max,
            each.n_extra_edges,
            each.condition_number,
            each.seconds,
        )
        for each in ranked
    ]
    frame = pd.DataFrame(rows, columns=["tree", "total stretch", "its λmax", "edges added", "κ after", "seconds"])
    formats = {**dict.fromkeys(frame.columns[1:], FIGURES), "edges added": COUNT}
    table(frame, "trees", alt="The trees compared", column_config=formats)


def _size(view: View) -> None:
    sentence = st.container()
    with st.container(horizontal=True, gap="medium"):
        kind = address.choice("family", "Generated graphs", KINDS, widget="segmented_control")
        cap = min(
            HOST.max_nodes,
            HOST.max_edges // MAX_EDGES_A_NODE,
            MAX_SOCIAL_NODES if kind == "social" else math.inf,
        )
        sizes = {size: label for size, label in LARGEST.items() if size <= cap} or {int(cap): f"{cap:,}"}
        largest = address.choice(
            "largest",
            "Nodes in the largest",
            sizes,
            default=max(size for size in sizes if size <= USUAL_NODES),
            widget="segmented_control",
        )
    settings = {"sigma": view.result.settings.sigma, "t": view.result.settings.t}
    large = largest * MAX_EDGES_A_NODE > LARGE_EDGES
    scaling = compute(
        gc.time_against_size, kind, max_nodes=largest, **settings, doing="Timing", name="scaling", large=large
    )
    with sentence:
        lead(f"{_growth(scaling.exponent('tuned'))} Timed on this server, at your σ and t, with G's weights.")
    caption = "One thread. Other visitors' work adds noise. A method that grows slow skips the larger graphs."
    chart(plots.scaling_curves, scaling, alt="Time against the number of edges", caption=caption)
    rows = [(TITLES[run.method], run.n_nodes, run.n_edges, run.seconds) for run in scaling.timings]
    with st.expander("Every run"):
        frame = pd.DataFrame(rows, columns=["method", "nodes", "edges", "seconds"])
        table(
            frame,
            "times",
            alt="Every timed run",
            column_config={"seconds": FIGURES, "nodes": COUNT, "edges": COUNT},
        )


def _growth(exponent: float | None) -> str:
    if exponent is None:
        return "The first run was too slow to try a larger one."
    meaning = "1 is linear" + ", and less means that fixed costs still weigh" * (exponent < 0.9)
    return f"At the largest sizes the tuned method's time grows like **edges to the power {exponent:.2f}**; {meaning}."
