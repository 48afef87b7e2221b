"""/solver: the sparsifier as a preconditioner, as a stand-in for the network, and on a power grid."""

import numpy as np
import pandas as pd
import streamlit as st

import grass_core as gc
from grass_core import plots
from grass_core.io import csv_bytes
from grass_core.maps import positions
from grass_core.results import CircuitGraph, Run

from .. import address
from ..computing import compute
from ..parts import chart, download, lead, metrics, table
from ..text import counted, literal, number, percent
from ..view import View
from .shared import no_rounds

DIGITS = {3: "10⁻³", 6: "10⁻⁶", 9: "10⁻⁹"}
LARGE_EDGES = 1_000_000  # Beyond this the race starts with the paper's goal, which halves the wait.
RACE_CAPTION = (
    "L x = b for a random b. Incomplete Cholesky is named by its drop tolerance. approx-chol is approximate Cholesky, "
    "which samples the fill. A smoothed step passes over G's edges twice more than a plain one."
)
SCALINGS = {"resistance": "Mean resistance", "similarity": "√(λmax λmin)"}


def show(view: View) -> None:
    is_circuit = isinstance(view.graph, CircuitGraph)
    if is_circuit:
        _power_grid(view)
        st.header("The choice of preconditioner", anchor=False)
    if not view.graph.n_edges:
        no_rounds(view)
        return
    _preconditioners(view)
    _response(view)
    if not is_circuit:
        st.header("Power grids", anchor=False)
        lead("Upload a SPICE netlist, and this page also maps its voltage drop.", key="lead-grid")
        st.link_button("Open the sample grid", "./solver?graph=power-grid", icon=":material/bolt:")


def _preconditioners(view: View) -> None:
    sentence, hint = (
        st.container(),
        "Stop when the residual has fallen to this share of b. The paper uses 10⁻³.",
    )
    usual = 6 if view.graph.n_edges <= LARGE_EDGES else 3
    digits = address.choice("digits", "Goal", DIGITS, default=usual, widget="segmented_control", help=hint)
    race = compute(
        gc.compare_preconditioners, view.result, rtol=10.0**-digits, smoothed=True, doing="Solving", name="race"
    )
    steps = {run.name: _steps(run) for run in race.runs}
    rival = f"approx-chol takes **{steps['approx-chol']}**, and no" if "approx-chol" in steps else "No"
    with sentence:
        lead(
            f"With P as its preconditioner, conjugate gradients solves G's equations in **{steps['Sparsifier']}**, "
            f"and with P smoothed in **{steps['Smoothed sparsifier']}**. P keeps G's smooth patterns of voltage but "
            "misjudges the rough ones, and those are just what a Gauss-Seidel sweep over G removes, once before P "
            f"and once after. {rival} preconditioner at all **{steps['None']}**.",
            key="lead-race",
        )
    left, right = st.columns([5, 2], gap="large")
    with left:
        caption = " ".join([RACE_CAPTION, *race.notes])
        chart(plots.residual_curves, race, alt="The residual by step for each preconditioner", caption=caption)
    with right:
        chart(
            plots.factor_sizes,
            race,
            alt="The size of each preconditioner's factor",
            caption="approx-chol does not report its size.",
        )
    rows = [(run.name, run.nnz, run.iterations, run.residuals[-1], run.converged) for run in race.runs]
    with st.expander("The runs as a table"):
        table(
            pd.DataFrame(rows, columns=["preconditioner", "factor entries", "steps", "residual", "reached"]).astype(
                {"factor entries": "Int64"}
            ),
            f"{view.name}-preconditioners",
            alt="Steps and factor size by preconditioner",
            column_config={"residual": st.column_config.NumberColumn(format="%.1e")},
        )


def _steps(run: Run) -> str:
    return ("" if run.converged else "more than ") + counted(run.iterations, "step")


def _response(view: View) -> None:
    graph = view.graph
    st.header("Long-range effects", anchor=False)
    sentence = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        hint = "A node's name or number, or click one on a map. Empty means one near the middle."
        asked = address.text("node", "Source node", width=240, placeholder="type or click", help=hint)
        hint = "P conducts less than G. Multiply its weights to match G's mean resistance, as the "
        hint += "paper does, or by the factor that centres its eigenvalues."
        scaling = address.choice("scaling", "Scale P by", SCALINGS, widget="segmented_control", help=hint)
    node = compute(_find_node, graph, asked)
    if node is None:
        node = compute(_middle_node, graph)
        if asked:
            st.caption(f"This graph has no node called {literal(asked)}, so one near the middle is used.")
    response = compute(gc.unit_response, view.result, node, scaling=scaling, doing="Solving", name="response")
    errors = response.error_by_distance
    outcome = (
        f"P's voltage there is off by **{percent(errors[0])}**. At the furthest nodes, "
        f"{counted(len(errors) - 1, 'hop')} away, "
        f"the error is **{percent(errors[-1])}** of that same voltage."
        if len(errors) > 1
        else "This node has no edges, so nothing flows."
    )
    with sentence:
        start = f"One unit of current enters at node **{literal(_name(graph, node))}** and leaks away evenly."
        lead(f"{start} {outcome}", key="lead-response")

    alt = "The voltages in G and in the scaled P, and their difference"
    chart(
        plots.response_maps,
        view.result,
        response,
        alt=alt,
        on_node=lambda node: address.choose(node=_name(graph, node)),
    )
    chart(plots.response_by_distance, response, alt="The voltage and its error against distance from the source")


def _name(graph: gc.Graph, node: int) -> str:
    return str(node if graph.labels is None else graph.labels[node])


def _find_node(graph: gc.Graph, name: str) -> int | None:
    if not name:
        return None
    spellings = (name, name.strip())
    if graph.labels is None:
        digits = name.strip()
        return int(digits) if digits.isdecimal() and len(digits) < 12 and int(digits) < graph.n_nodes else None
    return next((node for node in range(graph.n_nodes) if _name(graph, node) in spellings), None)


def _middle_node(graph: gc.Graph) -> int:
    nodes = np.flatnonzero(graph.components == np.bincount(graph.components).argmax())
    points = positions(graph)[nodes]
    return int(nodes[np.abs(points - np.median(points, axis=0)).sum(axis=1).argmin()])


def _power_grid(view: View) -> None:
    try:
        grid = compute(gc.analyze_power_grid, view.graph, doing="Solving the grid", name="grid")
    except gc.GraphError as error:  # Its resistors are still a graph, for the rest of the page.
        st.error(f"This netlist has no operating point. {literal(str(error))}", icon=":material/error:")
        return
    worst = f"{number(1000 * grid.worst_drop)} mV"
    lead(
        "Current flows from the pads through the rails to the loads, and loses voltage on the way. "
        f"The worst node, **{literal(grid.worst_node)}**, is **{worst}** from its supply.",
        key="lead-grid",
    )
    chart(
        plots.voltage_drop_map,
        grid,
        alt="The voltage drop across the grid",
        caption=" ".join(grid.solution.notes),
    )
    values = {
        "Worst drop": worst,
        "Mean drop": f"{number(1000 * grid.drop.mean())} mV",
        "Steps": f"{grid.solution.iterations:,}",
        "Residual": number(grid.solution.residual),
    }
    hint = f"With the pads tied together the grid has its own sparsifier, at σ = {number(grid.solution.sigma)}."
    metrics(values, help={"Steps": hint}, key="measures")
    download(
        "Each node's voltage",
        lambda: csv_bytes(pd.DataFrame(grid.voltages.items(), columns=["node", "volts"])),
        f"{view.name}-voltages.csv",
    )
