"""Maps that compare trees and settings, and show a sparsifier made elsewhere."""

import numpy as np

from ..comparison.inspection import Inspection
from ..comparison.matching import edge_indices
from ..comparison.trees import TreeComparison
from ..densify.result import Sparsification
from ..errors import GraphError
from ..graph import Graph
from ..spectral.layout import positions
from ..wording import counted, number
from .colours import CATEGORIES, GRAPH, HIGHLIGHT, INK, SPARSIFIER, TREE
from .description import Map
from .sparsifier import add_sparsifier


def tree_maps(comparison: TreeComparison) -> Map:
    chart = Map(comparison.graph, [f"{trial.name} · λmax = {number(trial.lambda_max)}" for trial in comparison.trials])
    for panel, trial in enumerate(comparison.trials):
        chart.edges(panel, trial.tree, TREE)
    chart.dots()
    return chart


def settings_maps(first: Sparsification, second: Sparsification) -> Map:
    graph, results = first.graph, {"A": first, "B": second}
    if not np.array_equal(graph.edges, second.graph.edges):
        raise GraphError("The two results must be of the same graph.")
    titles = [
        f"{name} · {counted(int(result.kept.sum()), 'edge')} · κ = {number(result.condition_number)}"
        for name, result in results.items()
    ]
    chart = Map(graph, titles)
    most = max(first.n_extra_edges, second.n_extra_edges, 1)
    for panel, result in enumerate(results.values()):
        add_sparsifier(chart, panel, result, emphasis=float(np.clip(0.9 * (graph.n_nodes / most) ** 0.5, 1.15, 2.8)))
    chart.dots()
    return chart


def inspection_maps(inspection: Inspection) -> Map:
    graph, other = inspection.graph, inspection.sparsifier
    both = Graph(graph.n_nodes, np.vstack([graph.edges, other.edges]), labels=graph.labels)
    titles = [f"Graph G · {counted(graph.n_edges, 'edge')}", f"Sparsifier · {counted(other.n_edges, 'edge')}"]
    chart = Map(both, titles, [positions(graph)] * 2)
    chart.edges(0, edge_indices(both, graph.edges), GRAPH)
    places, weights = edge_indices(both, other.edges), np.zeros((2, both.n_edges))
    weights[:, places] = other.weights, inspection.original
    layers = (
        (~inspection.foreign & ~inspection.reweighted, SPARSIFIER, "as in G", 1.3),
        (inspection.reweighted, CATEGORIES[1], "with another weight", 1.3),
        (inspection.foreign, INK, "foreign", 3),
    )
    for mask, colour, name, weight in layers:
        if mask.any():
            hover = {"weight": weights[0], "weight in G": weights[1]}
            chart.edges(1, places[mask], colour, name=f"{mask.sum():,} {name}", weight=weight, hover=hover)
    chart.dots()
    if cut_off := int(inspection.cut_off.sum()):
        name = f"{counted(cut_off, 'node')} cut off"
        chart.nodes(1, inspection.cut_off, HIGHLIGHT, name=name, weight=1.3, size=10 * (cut_off <= 100))
    return chart
