"""/: the graph, its tree and its sparsifier; the rounds; how the input was read; downloads."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

import grass_core as gc
from grass_core import plots
from grass_core.io import WRITERS, Written, csv_bytes, graph_bytes, restored_file, restored_suffix
from grass_core.maps import has_geometry
from grass_core.plots.report import report_html

from .. import files
from ..calls import STORE, Call, Calls
from ..computing import compute
from ..parts import chart, download, lead, table
from ..text import counted, literal, number
from ..view import View
from .shared import maps, why_no_rounds

SAME = "same"


def show(view: View) -> None:
    result = view.result
    lead(_story(view) if result.rounds else why_no_rounds(view))
    maps(view)
    if result.rounds:
        st.header("Round by round", anchor=False)
        left, right = st.columns(2, gap="large")
        with left:
            chart(plots.condition_by_round, result, alt="The condition number after each round")
        with right:
            chart(plots.edges_by_round, result, alt="The sparsifier's edges after each round")
        record = st.expander("The record of each round", on_change="rerun", key="record")
        if record.open:
            with record:
                frame = _rounds(result)
                figures = st.column_config.NumberColumn(format="%.5g")
                formats = dict.fromkeys(frame.select_dtypes(float).columns, figures)
                table(frame, "rounds", alt="The record of each round", column_config=formats)
    left, right = st.columns(2, gap="large")
    with left:
        _input(view)
    with right:
        _downloads(view)


def _story(view: View) -> str:
    result = view.result
    dropped = view.graph.n_edges - result.sparsifier.n_edges
    return (
        "A sparsifier P drops edges of G yet conducts much like it: the nearer κ is to 1, the more alike. "
        f"A spanning tree alone has κ = {number(result.rounds[0].condition_number)}. "
        f"Recovering **{counted(result.n_extra_edges, 'edge')}** in {counted(len(result.rounds), 'round')}"
        f"{' ' if result.has_original_weights else ', and fitting the weights, '}"
        f"brings κ to **{number(result.condition_number)}**, "
        f"and **{dropped / view.graph.n_edges:.0%}** of the edges stay dropped."
    )


def _rounds(result: gc.Sparsification) -> pd.DataFrame:
    columns = {
        "round": "number",
        "edges before": "n_edges",
        "κ before": "condition_number",
        "threshold": "threshold",
        "candidates": "n_candidates",
        "added": "n_added",
        "seconds": "seconds",
    }
    return pd.DataFrame({title: [getattr(step, name) for step in result.rounds] for title, name in columns.items()})


def _input(view: View) -> None:
    graph = view.graph
    st.header("How the input was read", anchor=False)
    facts = [
        f"**{literal(view.title)}** has {counted(graph.n_nodes, 'node')} and "
        f"{counted(graph.n_edges, 'edge')}, in {counted(graph.n_components, 'component')}.",
        *map(literal, graph.notes),
    ]
    if graph.n_edges:
        low, high = number(graph.weights.min()), number(graph.weights.max())
        facts.append(f"Every weight is {low}." if low == high else f"The weights run from {low} to {high}.")
        facts.append(f"The spanning tree is the {view.result.tree_name} one.")
    if not has_geometry(graph):
        facts.append("It has no coordinates, so the pictures use a force-directed layout.")
    st.markdown("\n".join(f"- {fact}" for fact in facts))


def _downloads(view: View) -> None:
    st.header("Take it away", anchor=False)
    titles = {name: writer.title for name, writer in WRITERS.items()}
    origin = files.origin()
    if suffix := origin and compute(_restored_suffix, *origin, large=origin[0].is_large):
        titles = {"mtx": titles["mtx"], SAME: f"Your own file, less the dropped edges ({suffix})"} | titles
    format = st.selectbox(
        "Format",
        list(titles),
        format_func=titles.__getitem__,
        key="format",
        help="The sparsifier's file format.",
    )
    if origin and format == SAME:
        st.caption("With all its other columns, attributes and colours.")
        make, mime = partial(_restored, view.result, *origin), "application/octet-stream"
    else:
        # Only writing shows what a format loses, so the usual one is not written until someone wants the file.
        if format != "mtx":
            for loss in compute(written, view.result, format, doing="Writing").losses:
                st.caption(literal(loss))
        make, mime, suffix = partial(_data, view.result, format), WRITERS[format].mime, WRITERS[format].suffix
    with st.container(horizontal=True):
        download("Sparsifier", make, f"{view.name}-sparsifier{suffix}", mime=mime, type="primary")
        hint = "Every edge of G with its weight, stretch, heat and round of recovery."
        download("Edge table", lambda: csv_bytes(gc.edge_table(view.result)), f"{view.name}-edges.csv", help=hint)
        hint = "This result's figures, settings and certificate, as one HTML file that opens offline."
        download("Report", partial(_report, view), f"{view.name}-report.html", help=hint)


def _report(view: View) -> str:
    """It sparsifies at every stop of its slider, so a class that asks at once shares one."""
    with STORE.attending():
        return Calls().run(Call(report_html, (view.result, view.title), {}), lambda job: None)


def written(result: gc.Sparsification, format: str) -> Written:
    return graph_bytes(result.sparsifier, format, " ".join(result.sparsifier.notes))


def _data(result: gc.Sparsification, format: str) -> bytes:
    return written(result, format).data


def _restored_suffix(file: files.File, options: dict[str, Any]) -> str | None:
    return restored_suffix(file.data, file.name, **options)


def _restored(result: gc.Sparsification, file: files.File, options: dict[str, Any]) -> bytes:
    return restored_file(result, file.data, file.name, **options)
