"""Graphs from the objects of other libraries."""

import math
import os
import sys
from typing import Any

import numpy as np
import scipy.sparse as sp

from ..errors import GraphError
from ..graph import Graph
from .entries import Entries
from .messages import counted, shown

_COMPLEX = (complex, np.complexfloating)


def as_graph(data: Any, *, bipartite: bool = False) -> Graph:
    """Make a Graph of a matrix, a networkx graph or a table. A Graph is returned as it is.

    Parameters
    ----------
    data
        An adjacency, Laplacian or SDD matrix (SciPy sparse, NumPy, or a list of lists); a networkx graph of
        any class, with `weight` and `pos` if it has them; a pandas edge table or labelled adjacency matrix;
        or a list of tuples `(u, v)` or `(u, v, weight)`.
    bipartite
        Read the rows and columns of a matrix as two sets of nodes.

    Examples
    --------
    >>> as_graph([[2, -2, 0], [-2, 3, -1], [0, -1, 1]]).weights.tolist()
    [2.0, 1.0]
    """
    return data if isinstance(data, Graph) else _entries(data, bipartite).to_graph(bipartite)


def _entries(data: Any, bipartite: bool) -> Entries:
    if sp.issparse(data):
        return Entries.of_matrix(data)
    if _is_instance(data, "networkx", "Graph"):
        return _of_networkx(data)
    if _is_instance(data, "pandas", "DataFrame"):
        from .tables.frames import read_frame

        return read_frame(data, bipartite)
    if isinstance(data, list) and data and all(isinstance(row, tuple) and len(row) in (2, 3) for row in data):
        return _of_tuples(data)
    if isinstance(data, np.ndarray | list | tuple):
        try:
            matrix = np.ma.filled(data, 0) if np.ma.isMaskedArray(data) else np.asarray(data)
            matrix = matrix.astype(float) if matrix.dtype == object else matrix
        except (TypeError, ValueError, OverflowError) as error:
            raise GraphError("A matrix must be rows of numbers, all of one length.") from error
        return Entries.of_matrix(matrix)
    hint = " To read a file, use read_graph." if isinstance(data, str | os.PathLike) else ""
    hint = " Pass the result's .sparsifier or .graph." if hasattr(data, "sparsifier") else hint
    raise GraphError(
        f"Cannot make a graph of {type(data).__name__}: pass a SciPy sparse matrix, a NumPy array, "
        f"a networkx graph or a pandas edge table.{hint}"
    )


def _is_instance(data: Any, module: str, name: str) -> bool:
    # An object of a library that is not loaded cannot exist, so there is no need to import it.
    kind = getattr(sys.modules.get(module), name, None)
    return kind is not None and isinstance(data, kind)


def _of_networkx(graph: Any) -> Entries:
    entries = _of_named_edges(list(graph), list(graph.edges(data="weight")))
    places = [node.get("pos", [node[axis] for axis in "xyz" if axis in node]) for _, node in graph.nodes(data=True)]
    try:
        points = np.array(places, dtype=float)
    except (TypeError, ValueError):
        entries.notes.append(f"Ignored the positions: not all {len(places):,} nodes have two or three numbers.")
    else:
        if points.size:
            entries.place_nodes(points)
    return entries


def _of_tuples(rows: list[tuple[Any, ...]]) -> Entries:
    try:
        nodes = list(dict.fromkeys(node for row in rows for node in row[:2]))
    except TypeError as error:
        raise GraphError(f"A node must be a name or a number: {error}.") from error
    if all(isinstance(node, int | np.integer) for node in nodes):
        nodes = sorted(map(int, nodes))
    entries = _of_named_edges(nodes, [(*row, None)[:3] for row in rows])
    entries.notes.insert(0, f"Read {counted(len(rows), 'tuple')} as edges.")
    return entries


def _of_named_edges(nodes: list[Any], edges: list[tuple[Any, ...]]) -> Entries:
    number = {node: k for k, node in enumerate(nodes)}
    entries = Entries.of_edges(
        len(nodes), [(number[u], number[v]) for u, v, _ in edges], [_weight(*edge) for edge in edges]
    )
    entries.labels = nodes
    if 0 < (unweighted := sum(weight is None for _, _, weight in edges)) < len(edges):
        entries.notes.append(f"Gave weight 1 to {counted(unweighted, 'edge')} without one.")
    if n_complex := sum(isinstance(weight, _COMPLEX) for _, _, weight in edges):
        entries.notes.append(f"Took the magnitude of {counted(n_complex, 'complex weight')}.")
    return entries


def _weight(u: Any, v: Any, value: Any) -> float:
    try:
        weight = 1.0 if value is None else abs(complex(value)) if isinstance(value, _COMPLEX) else float(value)
    except (TypeError, ValueError, OverflowError):
        weight = math.nan
    if not math.isfinite(weight):
        raise GraphError(
            f"The edge from {shown(u)} to {shown(v)} has the weight {shown(value)}: it must be a finite number."
        )
    return weight
