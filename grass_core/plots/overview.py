"""How the rounds got from the tree to the sparsifier."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from ..densify.result import Sparsification
from ..maps.colours import SPARSIFIER, TREE
from ..wording import number
from .theme import charted, level, log_axis


def condition_by_round(result: Sparsification) -> go.Figure:
    """κ after each round, falling to its target σ². Round 0 is the tree."""
    values = [*(step.condition_number for step in result.rounds), result.condition_number]
    target = result.settings.target
    low, high = np.log10([min(*values, target), max(*values, target)])
    axis = {**log_axis(low - 0.07 * (high - low), high), "tickformat": ",~r" if high < 7 else None}
    aim = "target σ²" if result.settings.keep is None else "proved: κ ≤ σ²"
    layout = {"yaxis": axis, **level(target, f"{aim} = {number(target)}")}
    return _by_round(values, "κ = %{y:,.4~r}", "condition number κ", layout)


def edges_by_round(result: Sparsification) -> go.Figure:
    """The edges of P after each round. Round 0 is the tree."""
    counts = [*(step.n_edges for step in result.rounds), int(result.kept.sum())]
    axis = {"tickformat": ",d", "dtick": 1 if max(counts) - min(counts) < 6 else None}
    return _by_round(counts, "%{y:,} edges", "edges in P", {"yaxis": axis})


def _by_round(values: Sequence[float], hover: str, title: str, layout: dict[str, Any]) -> go.Figure:
    rounds = len(values) - 1
    line = {
        **{"type": "scatter", "x": list(range(rounds + 1)), "y": list(values), "mode": "lines+markers"},
        "line": {"color": SPARSIFIER, "width": 2.5},
        "marker": {
            **{"color": [TREE] + [SPARSIFIER] * rounds, "opacity": 1, "line": {"width": 0}},
            "size": [11] + [7 if rounds < 40 else 3] * rounds,
        },
        "hovertemplate": f"after round %{{x}}: {hover}<extra></extra>",
    }
    layout = {**layout, "showlegend": False, "xaxis": {"dtick": 1 if rounds < 10 else None}}
    return charted([line], layout, x="round", y=title, height=290)
