"""Charts that compare methods, trees, settings and sizes."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from ..arrays import Array
from ..comparison.baselines import SAMPLING
from ..comparison.methods import FITTED, TITLES, MethodComparison
from ..comparison.scaling import Scaling
from ..comparison.trees import TreeComparison
from ..densify.result import Sparsification
from ..maps.colours import CATEGORIES, GRAPH, INK, RECOVERED, SPARSIFIER
from ..wording import counted, number
from .theme import log_axis, round_numbers, styled

# Shapes as well as colours tell the methods apart.
LOOKS = {
    FITTED: (RECOVERED, "diamond", "solid"),
    "tuned": (SPARSIFIER, "circle", "solid"),
    "paper": (CATEGORIES[6], "circle-open", "solid"),
    "highest-stretch": (CATEGORIES[1], "triangle-up", "solid"),
    "heaviest": (CATEGORIES[5], "square", "solid"),
    "random": (GRAPH, "diamond-open", "dash"),
    SAMPLING: (CATEGORIES[4], "star", "solid"),
}
RAMANUJAN = "Ramanujan bound"


def method_curves(comparison: MethodComparison) -> go.Figure:
    """κ against edges kept, from `compare_methods(result)`. A cross marks a disconnected sparsifier."""
    figure, n_tree = go.Figure(layout={"template": {}}), comparison.n_tree_edges
    top = np.log10(max(trial.condition_number for trial in comparison.trials if np.isfinite(trial.condition_number)))
    top, most = max(top, 0.5), max(trial.n_edges for trial in comparison.trials) - n_tree
    broken_at = 1.12 * top
    _add_ramanujan_curve(figure, comparison, 10**top)
    for method in reversed(comparison.matched):
        rows = [
            (each.n_edges, each.condition_number, each.n_components)
            for each in comparison.trials
            if each.method == method
        ]
        data = np.array(rows)
        whole = np.isfinite(data[:, 1])
        # A logarithmic axis has no place for the tree itself, so whatever is no larger stands just left of 1.
        x = np.maximum(data[:, 0] - n_tree, 0.5)
        hover = f"<b>{TITLES[method]}</b><br>%{{customdata[0]:,}} edges<br>"
        figure.add_scatter(
            x=x[whole] if whole.any() else [None],
            y=data[whole, 1] if whole.any() else [None],
            customdata=data[whole],
            hovertemplate=hover + "κ = %{y:,.4~r}<extra></extra>",
            **_look(method),
        )
        if not whole.all():
            figure.add_scatter(
                x=x[~whole],
                y=np.full((~whole).sum(), 10**broken_at),
                customdata=data[~whole],
                hovertemplate=hover + "in %{customdata[2]:,} pieces<extra></extra>",
                mode="markers",
                marker={"symbol": "x", "size": 11, "color": LOOKS[method][0]},
                showlegend=False,
            )
            band = {"fillcolor": LOOKS[method][0], "opacity": 0.1, "line_width": 0, "layer": "below"}
            figure.add_hrect(10 ** (1.07 * top), 10 ** (1.27 * top), **band)
            place = {"xref": "paper", "x": 0.01, "xanchor": "left", "y": 1.27 * top, "yanchor": "top"}
            figure.add_annotation(text="disconnected: κ = ∞", showarrow=False, font={"color": INK}, **place)
    ticks = round_numbers(0, 1.04 * top)
    figure.update_yaxes(type="log", range=[-0.03 * top, None], tickvals=ticks, tickformat=",~r" if top < 7 else None)
    across = round_numbers(0, np.log10(max(most, 1)) + 0.3)
    figure.update_xaxes(type="log", tickvals=[0.5, *across], ticktext=["≤ 0", *(f"{tick:,.0f}" for tick in across)])
    figure.update_layout(legend_traceorder="reversed")
    return styled(figure, x=f"edges kept beyond the tree's {n_tree:,}", y="condition number κ", height=480)


def _add_ramanujan_curve(figure: go.Figure, comparison: MethodComparison, highest: float) -> None:
    n_tree = comparison.n_tree_edges
    marks = [(extra, comparison.ramanujan(n_tree + extra)) for extra in np.geomspace(1, n_tree**2, 120)]
    if marks := [(extra, kappa) for extra, kappa in marks if kappa is not None and kappa <= highest]:
        x, y = np.array(marks).T
        hover = "<b>Ramanujan graph</b><br>%{customdata:,.0f} edges<br>κ = %{y:,.4~r}<extra></extra>"
        look = {"mode": "lines", "line": {"color": INK, "width": 1.5, "dash": "dot"}, "name": RAMANUJAN}
        figure.add_scatter(x=x, y=y, customdata=x + n_tree, hovertemplate=hover, **look)


def method_bars(comparison: MethodComparison) -> go.Figure:
    """Each method's κ at the result's own σ or size, from `compare_methods(result)`."""
    trials = sorted(comparison.matched.values(), key=lambda trial: -trial.condition_number)
    kappas = np.array([trial.condition_number for trial in trials])
    whole = np.isfinite(kappas)
    verdicts = [
        f"κ = {number(trial.condition_number)}" if joined else f"κ = ∞: in {trial.n_components:,} pieces"
        for trial, joined in zip(trials, whole, strict=True)
    ]
    names = [f"{TITLES[trial.method]}<br>{counted(trial.n_edges, 'edge')}" for trial in trials]
    top = max(np.log10(kappas[whole].max()), 0.3)
    figure = _bars(
        names,
        np.where(whole, kappas, 10 ** (1.5 * top)),
        verdicts,
        [LOOKS[trial.method][0] for trial in trials],
    )
    # An endless bar runs pale off the chart.
    figure.update_traces(marker_opacity=np.where(whole, 1, 0.3), textposition=np.where(whole, "outside", "inside"))
    figure.update_xaxes(type="log", range=[0, 1.5 * top], tickvals=round_numbers(0, 1.5 * top), tickformat=",~r")
    fitted = comparison.matched.get(FITTED)
    if fitted is not None and (mark := comparison.ramanujan(fitted.n_edges)) is not None:
        marker = {"symbol": "line-ns", "size": 30, "line": {"color": INK, "width": 2.5}}
        name, row = f"{RAMANUJAN} for as many edges: κ = {number(mark)}", names[trials.index(fitted)]
        figure.update_traces(showlegend=False)
        figure.add_scatter(x=[mark], y=[row], mode="markers", marker=marker, name=name, showlegend=True)
    return styled(figure, x="condition number κ", height=100 + 52 * len(trials))


def tree_bars(comparison: TreeComparison) -> go.Figure:
    """The edges that each tree of `compare_trees(result)` needed, fewest first."""
    trials = sorted(comparison.trials, key=lambda trial: -trial.n_extra_edges)
    counts = np.array([trial.n_extra_edges for trial in trials])
    figure = _bars([trial.name for trial in trials], counts, [f"{count:,}" for count in counts], RECOVERED)
    figure.update_xaxes(range=[0, 1.25 * max(counts.max(), 4)], tickformat=",d")
    return styled(figure, x=f"edges added to reach σ = {comparison.sigma:g}", y="tree", height=100 + 36 * len(trials))


def _bars(names: list[str], lengths: Array, labels: list[str], colours: str | list[str]) -> go.Figure:
    text = {"text": labels, "textposition": "outside", "textfont": {"color": INK}, "cliponaxis": False}
    hover = "%{y}: %{text}<extra></extra>"
    bars = go.Bar(x=lengths, y=names, orientation="h", marker_color=colours, hovertemplate=hover, **text)
    return go.Figure(bars, {"template": {}, "bargap": 0.35, "yaxis": {"showgrid": False}})


def settings_curves(first: Sparsification, second: Sparsification) -> go.Figure:
    """Two results' rounds, as κ against the edges recovered so far."""
    figure, seen = go.Figure(layout={"template": {}}), list[float]()
    for name, result, look in (("A", first, "tuned"), ("B", second, "paper")):
        edges = np.array([*(step.n_edges for step in result.rounds), result.kept.sum()]) - result.tree.sum()
        kappas = [*(step.condition_number for step in result.rounds), result.condition_number]
        hover = f"<b>{name}</b>, round %{{pointNumber}}<br>%{{x:,}} edges<br>κ = %{{y:,.4~r}}<extra></extra>"
        figure.add_scatter(x=edges, y=kappas, hovertemplate=hover, **{**_look(look), "name": name})
        seen += kappas
    low, high = np.log10([min(seen), max(seen)])
    figure.update_yaxes(log_axis(low, high), tickformat=",~r" if high < 7 else None)
    figure.update_xaxes(dtick=1 if max(first.n_extra_edges, second.n_extra_edges) < 8 else None)
    return styled(figure, x="edges recovered, round by round", y="condition number κ", height=340)


def scaling_curves(scaling: Scaling) -> go.Figure:
    """The times of `time_against_size()`, beside a line of slope 1."""
    figure = go.Figure(layout={"template": {}})
    for method in ("tuned", "paper"):
        runs = [run for run in scaling.timings if run.method == method]
        figure.add_scatter(
            x=[run.n_edges for run in runs],
            y=[run.seconds for run in runs],
            customdata=[run.n_nodes for run in runs],
            hovertemplate="%{customdata:,} nodes, %{x:,} edges: %{y:.3g} s<extra></extra>",
            **_look(method),
        )
    edges, seconds = np.array([(run.n_edges, run.seconds) for run in scaling.timings]).T
    ends = np.array([edges.min(), edges.max()])
    line = {"color": GRAPH, "dash": "dash", "width": 1.5}
    slope = 0.7 * (seconds / edges).min()
    figure.add_scatter(x=ends, y=slope * ends, mode="lines", line=line, name="linear time", hoverinfo="skip")
    figure.update_xaxes(type="log", tickformat=",~r", tickvals=round_numbers(*np.log10(ends)))
    figure.update_yaxes(
        type="log", tickformat="~r", tickvals=round_numbers(*np.log10([slope * ends[0], seconds.max()]))
    )
    return styled(figure, x="edges of G", y="seconds", height=420)


def _look(method: str) -> dict[str, Any]:
    colour, symbol, dash = LOOKS[method]
    outline = {"width": 2 * symbol.endswith("open")}
    return {
        "name": TITLES[method],
        "mode": "lines+markers",
        "line": {"color": colour, "width": 3.5 if method in ("tuned", FITTED) else 2, "dash": dash},
        "marker": {"color": colour, "symbol": symbol, "size": 12 if symbol == "star" else 9, "line": outline},
    }
