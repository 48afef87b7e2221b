"""What several pages need."""

from grass_core import Graph, plots

from .. import address
from ..computing import compute
from ..parts import chart, lead
from ..text import number
from ..view import View


def why_no_rounds(view: View) -> str:
    result = view.result
    if not view.graph.n_edges:
        return "This graph has no edges, so it is its own sparsifier."
    if result.tree.all():
        shape = "a tree" if view.graph.n_components == 1 else "a forest"
        return f"This graph is already {shape}, so every edge is needed and P is G itself."
    if not result.has_original_weights:
        return (
            f"The spanning tree with fitted weights has **κ = {number(result.condition_number)}**, and no more edges."
        )
    if result.settings.keep is not None:
        return f"This share is no more than the spanning tree, which has **κ = {number(result.condition_number)}**."
    if result.converged:
        return (
            f"The spanning tree alone meets the target, with **κ = {number(result.condition_number)}**. "
            "Lower σ to see edges recovered."
        )
    return "The budget allows no edge beyond the spanning tree. Raise it to see edges recovered."


def no_rounds(view: View) -> None:
    """In place of a page that has nothing to show without a round."""
    lead(why_no_rounds(view))
    maps(view)


def maps(view: View) -> None:
    if view.graph.n_edges:
        chart(plots.sparsifier_maps, view.result, alt="The graph, its spanning tree and its sparsifier")
    else:
        chart(plots.graph_map, view.graph, alt="The graph's nodes")


def normalised_toggle(view: View) -> bool:
    hint = "Divide the Laplacian by the degrees. Without it, a network with hubs just loses a few stragglers."
    return address.toggle("normalized", "Normalised", compute(_has_hubs, view.graph), help=hint)


def _has_hubs(graph: Graph) -> bool:
    degrees = graph.degrees()
    return bool(degrees.max() > 3.5 * degrees.mean())
