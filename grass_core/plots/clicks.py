"""Let a click anywhere along an edge pick it."""

from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go

from ..arrays import Floats, Indices
from ..graph import Graph
from ..spectral.layout import positions
from .hover import naming


def add_targets(figure: go.Figure, graph: Graph, edges: Indices, values: Mapping[str, Floats]) -> go.Figure:
    """Unseen points along `edges`, whose `customdata` starts with the edge's two nodes."""
    ends = positions(graph)[graph.edges[edges]]
    lengths = np.hypot(*(ends[:, 1] - ends[:, 0]).T)
    counts = np.clip(np.rint(3 * lengths / np.median(lengths)), 1, 9).astype(int)
    which = np.repeat(np.arange(len(edges)), counts)
    along = np.concatenate([np.arange(1, count + 1) / (count + 1) for count in counts])
    x, y = (ends[which, 0] + along[:, None] * (ends[which, 1] - ends[which, 0])).T
    names = naming(graph, graph.edges[edges[which]], values={name: each[edges[which]] for name, each in values.items()})
    # An array would come back from a click as a dictionary.
    names["customdata"] = names["customdata"].tolist()
    marker = {"size": 10, "color": "rgba(0,0,0,0)"}
    figure.add_scatter(x=x, y=y, mode="markers", marker=marker, showlegend=False, **names)
    # Without a drag mode Plotly ignores taps, but a hand that slips must not drag the map away.
    figure.layout.dragmode = "pan"
    return figure.update_xaxes(fixedrange=True).update_yaxes(fixedrange=True)
