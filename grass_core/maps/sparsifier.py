"""Maps of a graph, and of its tree and sparsifier."""

import numpy as np

from ..arrays import Array
from ..densify.result import Sparsification
from ..graph import Graph
from ..wording import counted
from .colours import GRAPH, RECOVERED, TREE
from .description import Map


def graph_map(graph: Graph) -> Map:
    chart = Map(graph, [f"{counted(graph.n_nodes, 'node')}, {counted(graph.n_edges, 'edge')}"])
    chart.edges(0, hover={"weight": graph.weights})
    chart.dots()
    return chart


def sparsifier_maps(result: Sparsification) -> Map:
    graph = result.graph
    counts = {"Graph G": graph.n_edges, "Spanning tree": result.tree.sum(), "Sparsifier P": result.kept.sum()}
    titles = [f"{name} · {counted(int(count), 'edge')}" for name, count in counts.items()]
    chart = Map(graph, titles, explains=True, loupe=True)
    weights = {"weight": graph.weights}
    chart.edges(0, colour=GRAPH, name="edge of G", hover=weights)
    chart.edges(1, result.tree, TREE, name="tree edge", weight=1.15, hover=weights)
    add_sparsifier(chart, 2, result)
    chart.dots()
    return chart


def add_sparsifier(chart: Map, panel: int, result: Sparsification, *, emphasis: float | None = None) -> None:
    """P, with its recovered edges standing out and any fitted weights shown by width."""
    hover: dict[str, Array] = {"weight": result.graph.weights}
    recovered, widths = result.kept & ~result.tree, None
    # The more of them there are, the less each needs to shout. A dense graph's P must not look fuller than it is.
    room = result.graph.n_nodes * min(1, 3 * result.tree.mean()) if len(recovered) else 0
    emphasis = emphasis or float(np.clip(0.9 * (room / max(recovered.sum(), 1)) ** 0.5, 1.15, 3))
    if not result.has_original_weights:
        fitted = result.edge_weights
        hover = {"weight in G": result.graph.weights, "fitted weight": fitted}
        widths, emphasis = np.sqrt(fitted / np.median(fitted[result.kept])), 1.15
    style = {"widths": widths, "weight": 1.15, "opacity": 0.85}
    chart.edges(panel, result.tree & result.kept, TREE, name="tree edge", hover=hover, **style)
    name = "recovered edge" if widths is None else "recovered edge (width shows the fitted weight)"
    hover = {**hover, "round": result.recovered_in}
    chart.edges(panel, recovered, RECOVERED, name=name, weight=emphasis, widths=widths, hover=hover)
