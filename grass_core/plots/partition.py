"""The Fiedler vectors of G and P, and the cuts that they give."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from ..densify.result import Sparsification
from ..spectral.agreement import Agreement
from .canvas import Canvas
from .scales import magnitude_scale, signed_scale
from .theme import CATEGORIES, DROPPED, HIGHLIGHT, INK, counted


def cut_maps(result: Sparsification, agreement: Agreement, *, window: Sequence[float] | None = None) -> go.Figure:
    """The parts found from G and from P, both drawn on G, with the nodes that change part marked.

    `agreement` is `compare_partitions(result)`.
    """
    graph = result.graph
    titles = [f"<b>From {name}</b>" for name in ("the graph G", "the sparsifier P")]
    canvas = Canvas(graph, titles, window=window)
    few = canvas.line_width > 1.2
    # Two parts take the colours of their Fiedler values: purple below, gold above.
    labels, fiedler = agreement.graph.labels, agreement.graph.fiedler
    swap = int(labels.max() == 1 and fiedler[labels == 0].mean() > fiedler[labels == 1].mean())
    for panel, parts in enumerate((agreement.graph, agreement.sparsifier)):
        first, second = parts.labels[graph.edges].T
        for part in np.unique(parts.labels).tolist():
            colour = DROPPED if part < 0 else CATEGORIES[(part ^ swap) % len(CATEGORIES)]
            canvas.edges(panel, (first == part) & (second == part), colour, weight=1.2, hover=False)
            name = "another component" if part < 0 else f"part {part + 1}"
            canvas.nodes(panel, parts.labels == part, colour, note=name, visible=None)
        cut = first != second
        # A social network's cut can be half its edges, and would blot out the parts.
        weight, opacity = (1.8, 0.9) if cut.sum() < max(0.04 * graph.n_edges, 25) else (0.7, 0.35)
        canvas.edges(panel, cut, INK, name="cut edge", weight=weight, opacity=opacity, ranked=True)
    differs = int(agreement.differs.sum())
    name = f"{counted(differs, 'node')} in another part"
    canvas.nodes(1, agreement.differs, HIGHLIGHT, name=name, weight=1.6, symbol="circle-open" if few else "circle")
    return canvas.figure()


def fiedler_maps(result: Sparsification, agreement: Agreement, *, window: Sequence[float] | None = None) -> go.Figure:
    """The unit Fiedler vectors of G and of P on one scale, and the size of their difference."""
    titles = ["<b>Fiedler vector of G</b>", "<b>Fiedler vector of P</b>", "<b>Their difference</b>"]
    canvas = Canvas(result.graph, titles, window=window)
    scale = signed_scale(agreement.graph.fiedler, agreement.sparsifier.fiedler, title="Fiedler value")
    canvas.node_values(0, agreement.graph.fiedler, scale)
    canvas.node_values(1, agreement.sparsifier.fiedler, scale, edges=result.kept)
    # Rounding alone must not light up the map.
    least = np.abs(agreement.graph.fiedler) * 1e-3
    canvas.node_values(2, agreement.error, magnitude_scale(agreement.error, least, title="difference"))
    return canvas.figure()
