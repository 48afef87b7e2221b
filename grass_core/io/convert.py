"""Graphs from the objects of other libraries."""

from collections.abc import Sequence
from typing import Any

from ..graph import Graph
from .formats.objects import parse_object
from .meaning import interpret, reinterpret, resolve
from .options import Options


def as_graph(
    data: Any,
    *,
    bipartite: bool = False,
    format: str | None = None,
    columns: Sequence[str | int] | None = None,
    weight: str | int | None = None,
    negative: str | None = None,
    directions: str | None = None,
    invert_weights: bool = False,
) -> Graph:
    """Make a Graph of a matrix, another library's graph or a table. A Graph is returned as it is.

    Its `notes` say how the data was understood, and its `warnings` what is in doubt.

    Parameters
    ----------
    data
        An adjacency, Laplacian or SDD matrix (SciPy sparse, NumPy, or a list of lists); a networkx, igraph or
        NetworKit graph; a pandas, polars or Arrow table of edges, or a labelled adjacency matrix; tuples
        `(u, v)`, `(u, v, weight)` or `(u, v, attributes)`; or a 2 × m or m × 2 array of node numbers.
    bipartite
        Read rows and columns, or sources and targets, as two sets of nodes.
    format
        "edges" or "matrix", for an array or a table that could be either.
    columns
        A table's source, target and (if any) weight columns: by name, or by position from 0.
    weight, negative, directions, invert_weights
        As for `read_graph`. Unasked, the weight of a networkx or igraph edge is its attribute `weight`, or 1.

    Examples
    --------
    >>> as_graph([[2, -2, 0], [-2, 3, -1], [0, -1, 1]]).weights.tolist()
    [2.0, 1.0]
    """
    options = Options(
        format=format,
        columns=columns,
        bipartite=bipartite,
        weight=weight,
        negative=negative,
        directions=directions,
        invert_weights=invert_weights,
    )
    if isinstance(data, Graph):
        options.refuse("the input is a graph already", "format")
        return reinterpret(data, options)
    return interpret(resolve(parse_object(data, options), options), options)
