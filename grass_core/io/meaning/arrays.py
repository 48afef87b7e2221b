"""Telling a dense matrix from an array of edges."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...arrays import Array
from ...errors import Doubt, GraphError
from ...wording import counted
from ..options import Options
from ..parsed.attributes import with_arrays
from ..parsed.entries import Custom, EdgeList, Entries


def read_array(
    array: Any, options: Options, is_edges: bool = False, beside: Mapping[str, Any] | None = None
) -> Entries | EdgeList:
    """A matrix, or an edge on each row, or on each column as PyTorch Geometric has them.

    `beside` has other arrays, which may be attributes of the edges.
    """
    if array.ndim != 2 or options.format == "matrix" or (options.bipartite and options.format != "edges"):
        return Entries.of_matrix(array)
    height, width = array.shape
    is_real = array.dtype.kind == "f"
    has_row_of_weights = height == 3 < width and is_real and (np.nan_to_num(array[2]) % 1).any()
    table = array.T if (height == 2 and width > 2 + (is_edges or is_real)) or has_row_of_weights else array
    has_ends = _has_whole_ends(table)
    if has_ends and (is_edges or options.format == "edges"):
        return _edge_list(table, beside or {})
    if options.format == "edges":
        raise GraphError(f"An array of edges has rows of two whole numbers and perhaps a weight, not {array.shape}.")
    could_be_edges = has_ends and len(table) > 1 and table[:, :2].max() >= 2 and odd_rows(table) <= 0.5
    if could_be_edges and height != width:
        edges = _edge_list(table, beside or {})
        if table.shape[1] == 3 and not (table[:, 2] % 1).any():
            text = "Took each row for an edge and its weight. If the array is a matrix, choose the bipartite option."
            edges.columns.notes.append(Doubt(text, "Read as bipartite", bipartite=True))
        elif array.shape == (2, 3) and table is not array and len(np.unique(array)) > 4:
            text = "Took each column for an edge. If each row is an edge and its weight, give the array as floats."
            edges.columns.notes.append(Doubt(text))
        return edges
    entries = Entries.of_matrix(array)
    is_unlike_matrix = could_be_edges and ((array != array.T).any() or (height == 2 and array[0, 0] == 0))
    if is_unlike_matrix and array.diagonal().any() and not odd_rows(array):
        text = f"Read the {height} x {width} array as a matrix, but it could be an edge list."
        entries.notes.append(Doubt(f"{text} If so, choose the format 'edges'.", "Read as edges", format="edges"))
    return entries


def odd_rows(table: Array) -> float:
    """The share of rows that would be loops or have weight zero. All are odd if a node would be negative."""
    if (table[:, :2] < 0).any():
        return 1
    return float(((table[:, 0] == table[:, 1]) | (table[:, 2:] == 0).any(axis=1)).mean())


def _has_whole_ends(table: Any) -> bool:
    if table.shape[1] not in (2, 3) or table.dtype.kind not in "iuf" or not np.isfinite(table).all():
        return False
    return not ((table[:, :2] % 1).any() or (np.abs(table[:, :2]) > 2**53).any())


def _edge_list(table: Any, beside: Mapping[str, Any]) -> EdgeList:
    labels, pairs = np.unique(table[:, :2].astype(np.int64), return_inverse=True)
    entries = Entries.of_edges(len(labels), pairs)
    entries.labels = labels.tolist()
    entries.notes.append(f"Read an array of {counted(len(table), 'row')} as a list of edges.")
    arrays = {"weight": table[:, 2]} if table.shape[1] == 3 else {}
    for name, array in beside.items():
        if array.dtype.kind in "iuf" and array.size == len(table):
            arrays.setdefault(name, array.ravel())
        elif array.dtype.kind in "iuf" and array.ndim == 2 and len(array) == len(table):
            arrays |= {f"{name} {k}": column for k, column in enumerate(array.T[:20])}
    return with_arrays(entries, arrays, Custom.KNOWN_NAME)
