"""What the solvers and spectral functions accept in place of a graph."""

from ..errors import GraphError
from ..graph import Graph, to_graph
from .result import Sparsification


def graph_and_result(source: object) -> tuple[Graph, Sparsification | None]:
    """The graph, and its sparsification if that is what was given."""
    if isinstance(source, Sparsification):
        return source.graph, source
    return to_graph(source), None


def require_result(result: object, *, edges: bool = True) -> None:
    """Refuse anything but a sparsification, and one without edges unless `edges` is false."""
    if not isinstance(result, Sparsification):
        raise GraphError(f"This needs the result of sparsify, not a {type(result).__name__}.")
    if edges and result.graph.n_edges == 0:
        raise GraphError("This graph has no edges, so there is nothing to compare.")
