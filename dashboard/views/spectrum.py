"""/spectrum: the eigenvalues that sparsification pushes down, and those that it keeps."""

import pandas as pd
import streamlit as st

import grass_core as gc
from grass_core import plots
from grass_core.results import Spectrum

from .. import address
from ..computing import compute
from ..parts import chart, lead, metrics, table
from ..text import counted, literal, number, percent
from ..view import View
from .shared import no_rounds

MEANINGS = {
    "Total stretch": "The sum of all the tree's eigenvalues, so the i-th largest is at most this over i.",
    "Floor": "The fewest edges that any method could add to this tree to bring λmax to σ².",
    "Edges added": "Beyond the tree, and as a multiple of the floor.",
}


def show(view: View) -> None:
    if not view.graph.n_edges:
        no_rounds(view)
        return
    spectrum = compute(gc.generalized_spectrum, view.result, doing="Finding the eigenvalues", name="spectrum")
    _eigenvalues(view, spectrum)
    _estimates(view, spectrum)
    _low_pass(view)
    _worst_cut(view)


def _eigenvalues(view: View, spectrum: Spectrum) -> None:
    result, sentence = view.result, st.container()
    chart(
        plots.spectrum_curves,
        result,
        spectrum,
        alt="The generalised eigenvalues of the tree and of the sparsifier",
        caption=spectrum.note,
    )
    before, after, added = number(spectrum.tree.values[0]), number(result.lambda_max), result.n_extra_edges
    fitting = "" if result.has_original_weights else " and fitting the weights"
    change = (
        f"Adding **{counted(added, 'edge')}** to the tree{fitting} brings the largest from **{before}** to **{after}**."
        if added or fitting
        else f"P is the tree itself, and the largest is **{after}**."
    )
    with sentence:
        lead(f"Each λ belongs to a pattern of voltages that makes λ times as much heat in G as in P. {change}")
    floor = spectrum.floor
    values = {
        "λmax, tree → P": f"{before} → {after}",
        "Total stretch": number(spectrum.total_stretch),
        "Floor": ("none" if fitting else "unknown") if floor is None else counted(floor, "edge"),
        "Edges added": f"{added:,} ({added / floor:.2f}×)" if floor else f"{added:,}",
    }
    metrics(values, help=MEANINGS, key="measures")
    if fitting:
        st.caption("The floor holds for G's own weights. Fitted ones can lower many eigenvalues without an edge.")
    elif floor is None:
        st.caption("The floor needs a factorisation of the whole graph, which would be too large.")
    certificate = compute(result.certify, doing="Certifying", name="certificate")
    if certificate.holds:
        verdict = "Certified" if certificate.method == "factorisation" else "Checked by Lanczos"
        st.success(f"**{verdict}: κ ≤ σ².** {literal(certificate.explanation)}", icon=":material/verified:")
    else:
        st.warning(f"**κ is above σ².** {literal(certificate.explanation)}", icon=":material/warning:")


def _estimates(view: View, spectrum: Spectrum) -> None:
    result, estimates = view.result, spectrum.estimates
    st.header("The paper's estimates", anchor=False)
    guess = estimates.lambda_max / estimates.lambda_min
    lead(
        "The paper estimates λmax by a few steps of power iteration and λmin by the least ratio of degrees. "
        f"Both can only flatter P: here they put κ at **{number(guess)}**, and it is "
        f"**{number(result.condition_number)}**.",
        key="lead-estimates",
    )
    left, right = st.columns([3, 2], gap="large", vertical_alignment="center")
    with left:
        chart(plots.estimates_by_round, result, spectrum, alt="The estimated and measured extremes by round")
    pairs = {
        "λmax": (result.lambda_max, estimates.lambda_max),
        "λmin": (result.lambda_min, estimates.lambda_min),
        "κ": (result.condition_number, guess),
    }
    rows = [(name, true, estimate, round(estimate / true - 1, 4) + 0.0) for name, (true, estimate) in pairs.items()]
    formats = {"true": "%.4g", "estimate": "%.4g", "error": "percent"}
    with right:
        table(
            pd.DataFrame(rows, columns=["for P", *formats]),
            f"{view.name}-estimates",
            alt="The true extremes beside the paper's estimates",
            column_config={name: st.column_config.NumberColumn(format=form) for name, form in formats.items()},
        )


def _low_pass(view: View) -> None:
    result = view.result
    st.header("A low-pass filter", anchor=False)
    low = compute(gc.compare_eigenvectors, result, doing="Finding the low eigenvectors", name="low")
    count, first = len(low.graph.values), view.graph.n_components + 1
    ratio = low.graph.values[-1] / low.graph.values[0]
    crowded = f", and here all lie within a factor of {number(ratio)}" if count > 2 and ratio < 2 else ""
    lead(
        "The low eigenvectors of a Laplacian are its smoothest patterns. Of G's lowest "
        f"{counted(count, 'vector')}, **{percent(low.overlap.sum() / count)}** "
        "lies in the span of as many of "
        f"P's. Vectors whose eigenvalues are close may mix or swap{crowded}.",
        key="lead-low-pass",
    )
    left, right = st.columns([3, 2], gap="large")
    with left:
        chart(plots.low_eigenvalues, result, low, alt="The low eigenvalues of G and of the scaled P")
    with right:
        chart(plots.eigenvector_overlap, result, low, alt="The overlap between the eigenvectors of G and P")
    hint = "Counted from the lowest eigenvalue. The first on each component is constant."
    rank = address.slider("mode", "Eigenvector", first, first + count - 1, first, width=360, help=hint)
    chart(plots.eigenvector_maps, result, low, rank - first, alt="One low eigenvector, in G and in P")


def _worst_cut(view: View) -> None:
    result = view.result
    st.header("The worst cut", anchor=False)
    if result.kept.all() and result.has_original_weights:
        lead("P keeps every edge, so every cut weighs the same in both.", key="lead-cut")
        return
    cut = compute(gc.worst_cut, result, doing="Looking for the worst cut", name="cut")
    lead(
        f"This cut weighs **{number(cut.in_graph)}** in G and **{number(cut.in_sparsifier)}** in P, "
        "a ratio of "
        f"**{number(cut.ratio)}**. No cut can have a ratio above λmax = {number(result.lambda_max)}.",
        key="lead-cut",
    )
    caption = "The worst found among single nodes and the level sets of the top generalised eigenvectors."
    chart(plots.worst_cut_maps, result, cut, alt="The cut that the sparsifier keeps worst", caption=caption)
