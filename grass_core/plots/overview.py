"""The graph, its tree and its sparsifier; and how the rounds got from the one to the other."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from ..arrays import Array
from ..densify.result import Sparsification
from ..graph import Graph
from .canvas import Canvas
from .theme import GRAPH, RECOVERED, SPARSIFIER, TREE, add_level, counted, log_axis, number, styled


def graph_map(graph: Graph, *, window: Sequence[float] | None = None) -> go.Figure:
    """The graph at its coordinates, or in a layout if it has none.

    Here and in every map, `window` is the (left, right, bottom, top) to draw in full detail.
    """
    canvas = Canvas(graph, [f"{counted(graph.n_nodes, 'node')}, {counted(graph.n_edges, 'edge')}"], window=window)
    canvas.edges(0, hover={"weight": graph.weights})
    canvas.dots(0)
    return canvas.figure()


def sparsifier_maps(result: Sparsification, *, window: Sequence[float] | None = None) -> go.Figure:
    """G, its spanning tree and P side by side, with the recovered edges standing out."""
    graph = result.graph
    counts = {"Graph G": graph.n_edges, "Spanning tree": result.tree.sum(), "Sparsifier P": result.kept.sum()}
    titles = [f"<b>{name}</b> · {counted(int(count), 'edge')}" for name, count in counts.items()]
    canvas = Canvas(graph, titles, window=window)
    recovered = np.flatnonzero(result.kept & ~result.tree)
    recovered = recovered[np.argsort(result.recovered_in[recovered], kind="stable")]
    weights = {"weight": graph.weights}
    canvas.edges(0, colour=GRAPH, name="edge of G", hover=weights)
    canvas.edges(1, result.tree, TREE, name="tree edge", weight=1.3, hover=weights)
    canvas.edges(2, result.tree & result.kept, TREE, name="tree edge", weight=1.3, opacity=0.75, hover=weights)
    rounds: dict[str, Array] = {**weights, "round": result.recovered_in}
    # The more of them there are, the less each needs to shout.
    weight = float(np.clip(0.9 * (graph.n_nodes / max(len(recovered), 1)) ** 0.5, 1.2, 3))
    weight = min(weight, 4 / canvas.line_width)
    canvas.edges(2, recovered, RECOVERED, name="recovered edge", weight=weight, hover=rounds, ranked=True)
    for panel in range(3):
        canvas.dots(panel)
    return canvas.figure()


def condition_by_round(result: Sparsification) -> go.Figure:
    """κ after each round, falling to its target σ². Round 0 is the tree."""
    values = [*(step.condition_number for step in result.rounds), result.condition_number]
    target = result.settings.sigma**2
    figure = _by_round(values, "κ = %{y:,.4~r}")
    add_level(figure, target, f"target σ² = {number(target)}")
    low, high = np.log10([min(*values, target), max(*values, target)])
    figure.update_yaxes(log_axis(low - 0.07 * (high - low), high), tickformat=",~r" if high < 7 else None)
    return styled(figure, x="round", y="condition number κ", height=290)


def edges_by_round(result: Sparsification) -> go.Figure:
    """The edges of P after each round. Round 0 is the tree."""
    counts = [*(step.n_edges for step in result.rounds), int(result.kept.sum())]
    figure = _by_round(counts, "%{y:,} edges")
    figure.update_yaxes(tickformat=",d", dtick=1 if max(counts) - min(counts) < 6 else None)
    return styled(figure, x="round", y="edges in P", height=290)


def _by_round(values: Sequence[float], hover: str) -> go.Figure:
    rounds = len(values) - 1
    line = go.Scatter(
        x=list(range(rounds + 1)),
        y=list(values),
        mode="lines+markers",
        line={"color": SPARSIFIER, "width": 2.5},
        marker={
            "color": [TREE] + [SPARSIFIER] * rounds,
            "opacity": 1,
            "line": {"width": 0},
            "size": [11] + [7 if rounds < 40 else 3] * rounds,
        },
        hovertemplate=f"after round %{{x}}: {hover}<extra></extra>",
    )
    figure = go.Figure(line, {"showlegend": False, "template": {}})
    return figure.update_xaxes(dtick=1 if rounds < 10 else None)
