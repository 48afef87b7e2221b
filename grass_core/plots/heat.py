"""How Joule heat is spread over the edges, before and after densification."""

import numpy as np
import plotly.graph_objects as go

from ..densify.cooling import heat_share
from ..densify.result import Sparsification
from ..maps.colours import SPARSIFIER, TREE
from ..maps.heat import rounds_played
from ..wording import counted, power_of_ten
from .theme import charted, message


def heat_histograms(result: Sparsification, *, after: int | None = None) -> go.Figure:
    """How many edges have each heat, as a share of the tree's hottest: for the tree, and `after` so many rounds."""
    after, logs = rounds_played(result, after), {}
    for rounds in {0, after, len(result.rounds)}:
        heat = heat_share(result, rounds)
        logs[rounds] = np.log10(heat[heat > 0])
    if not len(logs[0]):
        return message("No edge lies outside the tree, so there is no heat.")
    # The bins come from the first and last rounds, so they hold still while the rounds play.
    ends = [logs[rounds] for rounds in (0, len(result.rounds)) if len(logs[rounds])]
    low, high = min(np.floor(min(np.quantile(part, 0.002) for part in ends)), -1), 0
    count = 70 if len(logs[0]) > 500 else 30
    series = (("before: the tree alone", 0, TREE), (f"after {counted(after, 'round')}", after, SPARSIFIER))
    counts = {rounds: np.histogram(np.clip(logs[rounds], low, high), count, (low, high))[0] for rounds in (0, after)}
    bars = [
        {
            **{"type": "bar", "x": low + (np.arange(count) + 0.5) * (high - low) / count, "y": counts[rounds]},
            "name": name,
            "marker": {"color": colour, "opacity": 0.75, "line": {"width": 0}},
            "hovertemplate": "%{y:,} edges near 10<sup>%{x:.1f}</sup><extra></extra>",
        }
        for name, rounds, colour in series
    ]
    powers = list(range(high, int(low) - 1, -max(1, int(high - low + 5) // 7)))
    room = 0.04 * (high - low)  # Plotly hides a label that overhangs, and fails if none is left.
    texts = [power_of_ten(power) if power else "1" for power in powers]
    layout = {
        **{"barmode": "overlay", "bargap": 0.08},
        "xaxis": {"range": [low - room, high + room], "tickvals": powers, "ticktext": texts},
        "yaxis": {"tickformat": ",d", "dtick": 1 if max(each.max() for each in counts.values()) < 6 else None},
    }
    return charted(bars, layout, x="Joule heat, as a share of the tree's hottest edge", y="edges outside P", height=280)
