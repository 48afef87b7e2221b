"""What the applications accept in place of a graph."""

from ..densify.result import Sparsification
from ..graph import Graph
from ..io.convert import as_graph


def graph_and_result(source: object) -> tuple[Graph, Sparsification | None]:
    """The graph, and its sparsification if that is what was given."""
    if isinstance(source, Sparsification):
        return source.graph, source
    return as_graph(source), None
