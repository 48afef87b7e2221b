"""Maps of what eigenvectors give: drawings, cuts, and the vectors themselves."""

import numpy as np

from ..densify.result import Sparsification
from ..errors import require_integer
from ..spectral.agreement import Agreement
from ..spectral.drawing import Drawings
from ..spectral.fidelity import LowPass, WorstCut
from ..spectral.layout import positions
from ..wording import counted
from .colours import CATEGORIES, DROPPED, GRAPH, HIGHLIGHT, INK, SPARSIFIER
from .description import Map
from .framing import framing
from .scales import magnitude_scale, signed_scale
from .sparsifier import add_sparsifier

SOURCES = ("From the graph G", "From the sparsifier P")


def _sources(sweeps: int) -> list[str]:
    return [SOURCES[0], f"From P, after {counted(sweeps, 'sweep')} on G" if sweeps else SOURCES[1]]


def drawing_pair(result: Sparsification, drawings: Drawings) -> Map:
    axes = tuple(f"eigenvector {number}" for number in drawings.vectors)
    chart = Map(
        result.graph, _sources(drawings.sweeps), [drawings.graph, drawings.sparsifier], axis_titles=axes, explains=True
    )
    chart.edges(0, None, GRAPH, name="edge of G")
    add_sparsifier(chart, 1, result, emphasis=1.5)
    chart.dots()
    return chart


def cut_maps(result: Sparsification, agreement: Agreement) -> Map:
    graph = result.graph
    chart = Map(graph, _sources(agreement.sweeps), explains=True)
    # Two parts take the colours of their Fiedler values: purple below, gold above.
    labels, fiedler = agreement.graph.labels, agreement.graph.fiedler
    swap = int(labels.max() == 1 and fiedler[labels == 0].mean() > fiedler[labels == 1].mean())
    for panel, parts in enumerate((agreement.graph, agreement.sparsifier)):
        first, second = parts.labels[graph.edges].T
        cut = first != second
        for part in np.unique(parts.labels).tolist():
            colour = DROPPED if part < 0 else CATEGORIES[(part ^ swap) % len(CATEGORIES)]
            chart.edges(panel, (first == part) & ~cut, colour, weight=1.2)
            note = "another component" if part < 0 else f"part {part + 1}"
            chart.nodes(panel, parts.labels == part, colour, note=note, quiet=True)
        # A social network's cut can be half its edges, and would blot out the parts.
        weight, opacity = (1.8, 0.9) if cut.sum() < max(0.04 * graph.n_edges, 25) else (0.7, 0.35)
        chart.edges(panel, cut, INK, name="cut edge", weight=weight, opacity=opacity)
    name = f"{counted(int(agreement.differs.sum()), 'node')} in another part"
    symbol = "circle" if graph.n_edges > 800 else "circle-open"
    chart.nodes(1, agreement.differs, HIGHLIGHT, name=name, weight=1.6, symbol=symbol)
    return chart


def fiedler_maps(result: Sparsification, agreement: Agreement) -> Map:
    chart = Map(result.graph, ["Fiedler vector of G", "Fiedler vector of P", "Their difference"], explains=True)
    scale = signed_scale(agreement.graph.fiedler, agreement.sparsifier.fiedler, title="Fiedler value")
    chart.node_values(0, agreement.graph.fiedler, scale)
    chart.node_values(1, agreement.sparsifier.fiedler, scale, edges=result.kept)
    # Rounding alone must not light up the map.
    least = np.abs(agreement.graph.fiedler) * 1e-3
    chart.node_values(2, agreement.error, magnitude_scale(agreement.error, least, title="difference"))
    return chart


def eigenvector_maps(result: Sparsification, low: LowPass, index: int = 0) -> Map:
    index = require_integer("index", index, 0, len(low.graph.values) - 1)
    # Counted from 1, after the zero of each component.
    rank = result.graph.n_components + 1 + index
    vectors = [pairs.vectors[:, index] for pairs in (low.graph, low.sparsifier)]
    chart = Map(result.graph, [f"Eigenvector {rank} of {name}" for name in "GP"], explains=True)
    scale = signed_scale(*vectors, title="entry")
    chart.node_values(0, vectors[0], scale)
    chart.node_values(1, vectors[1], scale, edges=result.kept)
    return chart


def worst_cut_maps(result: Sparsification, cut: WorstCut) -> Map:
    graph, points = result.graph, positions(result.graph)
    window = left, right, bottom, top = framing(points)
    ends = points[graph.edges[cut.crossing].ravel()]
    centre, half = (ends.min(axis=0) + ends.max(axis=0)) / 2, np.ptp(ends, axis=0) / 2
    # The second panel is the first magnified about the cut, so the two can share their window.
    zoom = float(np.clip(0.3 / max(*(half / [right - left, top - bottom]), 1e-9), 1, 1e4))
    middle = np.array([left + right, bottom + top]) / 2
    close = (points - centre) * zoom + middle if zoom > 1.5 else points
    titles = ["The cut in G", f"In P · {zoom:,.0f} times closer" if zoom > 1.5 else "In P"]
    chart = Map(graph, titles, [points, close], window, explains=True)
    kept, lost = cut.crossing & result.kept, cut.crossing & ~result.kept
    bold = 3.5 if chart.is_fine else 1.8
    chart.edges(0, None, DROPPED, opacity=0.6)
    chart.edges(0, cut.crossing, HIGHLIGHT, weight=bold)
    if zoom > 12:
        chart.rings(0, np.flatnonzero(cut.crossing)[:1], INK)
    chart.edges(1, result.kept & ~kept, DROPPED, weight=min(zoom, 1.5), opacity=0.6)
    chart.edges(1, lost, HIGHLIGHT, name=f"{counted(int(lost.sum()), 'edge')} dropped", weight=bold)
    chart.edges(1, kept, SPARSIFIER, name=f"{counted(int(kept.sum()), 'edge')} kept", weight=2 * bold)
    size = int(cut.inside.sum())
    chart.nodes(1, cut.inside, INK, name=f"{counted(size, 'node')} on the smaller side", size=7 * (size < 100))
    return chart
