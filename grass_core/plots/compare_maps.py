"""Maps that compare trees and settings, and show a sparsifier made elsewhere."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from ..comparison.inspection import Inspection
from ..comparison.matching import edge_indices
from ..comparison.trees import TreeComparison
from ..densify.result import Sparsification
from ..errors import GraphError
from ..graph import Graph
from ..spectral.layout import positions
from .canvas import Canvas
from .theme import CATEGORIES, GRAPH, HIGHLIGHT, INK, RECOVERED, SPARSIFIER, TREE, counted, number


def tree_maps(comparison: TreeComparison, *, window: Sequence[float] | None = None) -> go.Figure:
    """The trees of `compare_trees(result)`, each with its own λmax."""
    titles = [f"<b>{trial.name}</b><br>λmax = {number(trial.lambda_max)}" for trial in comparison.trials]
    canvas = Canvas(comparison.graph, titles, window=window)
    for panel, trial in enumerate(comparison.trials):
        canvas.edges(panel, trial.tree, TREE, hover=False)
        canvas.dots(panel)
    return canvas.figure().update_layout(margin_t=48).update_annotations(font_size=14)


def settings_maps(first: Sparsification, second: Sparsification, *, window: Sequence[float] | None = None) -> go.Figure:
    """Two sparsifiers of one graph, as A and B."""
    graph, results = first.graph, {"A": first, "B": second}
    if not np.array_equal(graph.edges, second.graph.edges):
        raise GraphError("The two results must be of the same graph.")
    titles = [
        f"<b>{name}</b> · {counted(int(result.kept.sum()), 'edge')} · κ = {number(result.condition_number)}"
        for name, result in results.items()
    ]
    canvas = Canvas(graph, titles, window=window)
    most = max(first.n_extra_edges, second.n_extra_edges, 1)
    weight = min(float(np.clip(0.9 * (graph.n_nodes / most) ** 0.5, 1.2, 2.8)), 4 / canvas.line_width)
    for panel, result in enumerate(results.values()):
        canvas.edges(panel, result.tree, TREE, name="tree edge", weight=1.3, opacity=0.75)
        canvas.edges(panel, result.kept & ~result.tree, RECOVERED, name="recovered edge", weight=weight)
        canvas.dots(panel)
    return canvas.figure()


def inspection_maps(inspection: Inspection, *, window: Sequence[float] | None = None) -> go.Figure:
    """G beside the sparsifier of `inspect_sparsifier(graph, other)`, with whatever is amiss marked."""
    graph, other = inspection.graph, inspection.sparsifier
    both = Graph(graph.n_nodes, np.vstack([graph.edges, other.edges]), labels=graph.labels)
    titles = [
        f"<b>Graph G</b> · {counted(graph.n_edges, 'edge')}",
        f"<b>Sparsifier</b> · {counted(other.n_edges, 'edge')}",
    ]
    canvas = Canvas(both, titles, points=positions(graph), window=window)
    canvas.edges(0, edge_indices(both, graph.edges), GRAPH)
    canvas.dots(0)
    places, weights = edge_indices(both, other.edges), np.zeros((2, both.n_edges))
    weights[:, places] = other.weights, inspection.original
    layers = (
        (~inspection.foreign & ~inspection.reweighted, SPARSIFIER, "as in G", 1.3),
        (inspection.reweighted, CATEGORIES[1], "with another weight", 1.3),
        (inspection.foreign, INK, "foreign", min(3.0, 4 / canvas.line_width)),
    )
    for mask, colour, name, weight in layers:
        if mask.any():
            hover = {"weight": weights[0], "weight in G": weights[1]}
            canvas.edges(1, places[mask], colour, name=f"{mask.sum():,} {name}", weight=weight, hover=hover)
    canvas.dots(1)
    if inspection.cut_off.any():
        name = f"{counted(int(inspection.cut_off.sum()), 'node')} cut off"
        size = max(1.3, 10 / canvas.marker_size) if inspection.cut_off.sum() <= 100 else 1.3
        canvas.nodes(1, inspection.cut_off, HIGHLIGHT, name=name, weight=size)
    return canvas.figure()
