"""Joule heat before and after densification, on one absolute scale."""

from collections.abc import Sequence
from functools import partial
from weakref import WeakKeyDictionary

import numpy as np
import plotly.graph_objects as go

from ..arrays import Floats
from ..densify.result import Sparsification
from ..errors import require_integer
from .canvas import Canvas
from .scales import Scale, heat_scale
from .theme import GRAPH, SPARSIFIER, TREE, counted, message, power_of_ten, styled

_heats: WeakKeyDictionary[Sparsification, dict[int, Floats]] = WeakKeyDictionary()


def heat_maps(result: Sparsification, *, after: int | None = None, window: Sequence[float] | None = None) -> go.Figure:
    """The heat of the edges outside the tree, beside that of the edges outside P `after` so many rounds.

    The scale is the same for every round, so the cooling shows. By default P is the finished sparsifier.
    """
    after = _round(result, after)
    titles = ["<b>Before</b> · the tree alone", f"<b>After</b> · {counted(after, 'round')}"]
    canvas = Canvas(result.graph, titles, window=window)
    scale = _scale(result)
    for panel, rounds in enumerate((0, after)):
        kept = result.kept_after(rounds)
        # Where few edges lie outside the tree, they alone would not show the graph's shape.
        if canvas.line_width > 1 or result.tree.mean() > 0.6:
            canvas.edges(panel, kept, GRAPH, name="kept, so without heat", weight=0.4, hover=False)
        canvas.edge_values(panel, ~kept, heat_after(result, rounds), scale)
        canvas.dots(panel)
    return canvas.figure()


def heat_histograms(result: Sparsification, *, after: int | None = None) -> go.Figure:
    """How many edges have each heat, for the tree and for P `after` so many rounds."""
    after = _round(result, after)
    logs = {}
    for rounds in (0, after, len(result.rounds)):
        heat = heat_after(result, rounds)
        logs[rounds] = np.log10(heat[heat > 0])
    if not len(logs[0]):
        return message("No edge lies outside the tree, so there is no heat.")
    # The bins come from the first and last rounds, so they hold still while the rounds play.
    ends = [logs[rounds] for rounds in (0, len(result.rounds)) if len(logs[rounds])]
    low, high = np.floor(min(np.quantile(part, 0.002) for part in ends)), np.ceil(logs[0].max() + 0.01)
    bins = np.linspace(low, high, 71 if len(logs[0]) > 500 else 31)
    figure = go.Figure(layout={"barmode": "overlay", "bargap": 0.08, "template": {}})
    series = (("before: the tree alone", 0, TREE), (f"after {counted(after, 'round')}", after, SPARSIFIER))
    for name, rounds, colour in series:
        figure.add_bar(
            x=(bins[:-1] + bins[1:]) / 2,
            y=np.histogram(np.clip(logs[rounds], low, high), bins)[0],
            name=name,
            marker={"color": colour, "opacity": 0.75, "line": {"width": 0}},
            hovertemplate="%{y:,} edges near 10<sup>%{x:.1f}</sup><extra></extra>",
        )
    powers = list(range(int(low), int(high) + 1, max(1, int(high - low + 5) // 7)))
    room = 0.04 * (high - low)  # Plotly hides a label that overhangs, and fails if none is left.
    figure.update_xaxes(range=[low - room, high + room], tickvals=powers, ticktext=[power_of_ten(p) for p in powers])
    figure.update_yaxes(dtick=1 if max(bars.y.max() for bars in figure.data) < 6 else None)
    return styled(figure, x="Joule heat", y="edges outside P", height=280)


def heat_after(result: Sparsification, rounds: int) -> Floats:
    """`result.heat(rounds)`, remembering the first round, the last, and the latest one asked for."""
    known = _heats.get(result, {})
    if rounds not in known:
        known = {number: heat for number, heat in known.items() if number in (0, len(result.rounds))}
        known[rounds] = result.heat(rounds)
        # Only the latest few results, since each array is as long as the graph's list of edges.
        for old in list(_heats)[:-3]:
            _heats.pop(old, None)
        _heats[result] = known
    return known[rounds]


def _scale(result: Sparsification) -> Scale:
    return heat_scale(*map(partial(heat_after, result), (0, len(result.rounds))))


def _round(result: Sparsification, after: int | None) -> int:
    return len(result.rounds) if after is None else require_integer("after", after, 0, len(result.rounds))
