"""/drawing: G and P, each drawn by its own low eigenvectors."""

import numpy as np
import pandas as pd
import streamlit as st

import grass_core as gc
from grass_core import plots

from .. import address
from ..computing import compute
from ..parts import chart, lead, table
from ..text import counted
from ..view import View
from .shared import no_rounds, normalised_toggle
from .smoothing import WHY_SWEEPS, smoothing_section

HIGHEST = 10


def show(view: View) -> None:
    if not view.graph.n_edges:
        no_rounds(view)
        return
    sentence = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        hint = "Two eigenvectors, or three in a picture that you can turn."
        space = address.choice("space", "View", {2: "2-D", 3: "3-D"}, widget="segmented_control", help=hint)
        vectors: list[int] = []
        for axis in "xyz"[:space]:
            free = {number: f"Eigenvector {number}" for number in range(2, HIGHEST + 1) if number not in vectors}
            hint = "Eigenvector 1 is constant, and 2 is the Fiedler vector. Higher ones vary faster."
            vectors.append(address.choice(axis, f"{axis} axis", free, width=160, help=hint))
        normalized = normalised_toggle(view)
    drawings = compute(
        gc.spectral_drawings,
        view.result,
        tuple(vectors),
        normalized=normalized,
        doing="Finding the eigenvectors",
        name="drawings",
    )
    share = view.result.sparsifier.n_edges / view.graph.n_edges
    verdict = "" if drawings.likeness > 0.9 else " They differ plainly: try a smaller σ, or see the sweeps below."
    with sentence:
        lead(
            "Each node is placed by its entries in the Laplacian's low eigenvectors, so a drawing shows "
            f"what the spectrum knows of the shape. With **{share:.0%}** of the edges, "
            "P's drawing has a likeness of "
            f"**{drawings.likeness:.3f}** to G's, where 1 is identical.{verdict}"
        )
    chart(
        plots.drawing_pair,
        view.result,
        drawings,
        alt="Spectral drawings of the graph and of its sparsifier",
        caption=" ".join(["P's drawing is turned and mirrored to match G's.", *drawings.notes]),
    )
    values = st.expander("Eigenvalues", on_change="rerun", key="eigenvalues")
    if values.open:
        with values:
            columns = {
                "eigenvalue of G": drawings.graph_values,
                "eigenvalue of P": drawings.sparsifier_values,
            }
            frame = pd.DataFrame({"eigenvector": vectors, **columns, "ratio": np.divide(*columns.values())})
            formats = {name: st.column_config.NumberColumn(format="%.4g") for name in frame.columns}
            table(frame, "eigenvalues", alt="The eigenvalues behind the two drawings", column_config=formats)
    _smoothing(view, drawings.likeness, tuple(vectors), normalized)


def _smoothing(view: View, likeness: float, vectors: tuple[int, ...], normalized: bool) -> None:
    sentence, sweeps = smoothing_section()
    smooth = compute(
        gc.spectral_drawings,
        view.result,
        vectors,
        normalized=normalized,
        sweeps=sweeps,
        doing="Smoothing",
        name="smooth",
    )
    with sentence:
        lead(
            f"{WHY_SWEEPS} After {counted(sweeps, 'sweep')}, the likeness goes from **{likeness:.3f}** "
            f"to **{smooth.likeness:.3f}**.",
            key="lead-smoothing",
        )
    chart(plots.drawing_pair, view.result, smooth, alt="G's drawing, and P's after smoothing", key="smoothed")
