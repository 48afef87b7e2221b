"""Telling an edge table from a matrix or a table of points, and asking where it cannot be told."""

import numpy as np

from ...errors import GraphError
from ..entries import Entries
from ..messages import UNDERSTOOD, ChoiceNeeded, shown
from ..source import Options, Source
from . import headers
from .edges import read_edges
from .layout import Layout, find_layout
from .matrix import has_row_labels, read_dense, same_names
from .points import read_points
from .table import Table
from .text import text_table
from .values import value_of

_READERS = {"edges": read_edges, "matrix": read_dense, "points": read_points}


def read(source: Source, options: Options) -> Entries:
    return read_table(text_table(source), options)


def read_table(table: Table, options: Options) -> Entries:
    layout = find_layout(table, options)
    entries = _READERS[kind_of(table, layout, options)](table, layout, options)
    entries.notes[:0] = [*table.notes, *layout.notes]
    return entries


def kind_of(table: Table, layout: Layout, options: Options) -> str:
    if options.format in _READERS:
        return str(options.format)
    if options.nearest is not None or (table.suffix in (".xyz", ".xy", ".pts") and options.columns is None):
        return "points"
    if options.columns is not None:
        return "edges"
    names, body, used = layout.names, layout.body, layout.used
    numeric = [k for k in used if layout.is_numeric(k)]
    if names and len(used) > 1 and _is_labelled_matrix(table, layout):
        return "matrix"
    if (names and headers.end_columns(names)) or _is_konect(table):
        return "edges"
    if len(used) < 2 and not (len(body) == 1 and body[0].at(used[0]) in ("0", "0.0")):
        raise not_a_graph(layout, "a single column")
    is_square = table.is_short and len(body) == len(used) == len(numeric)
    if is_square and (kind := _square_kind(layout)):
        return kind
    if names and (axes := headers.axis_columns(names)) and set(axes) <= set(numeric):
        if headers.weight_columns(names, used) and len(axes) == 2 and all(map(layout.is_whole, axes)):
            return "edges"
        if len(axes) == 3 or not all(map(layout.is_whole, axes)):
            return "points"
        raise _ambiguous("two columns of whole numbers named as coordinates", "points", "edges")
    if names is None and _is_gappy_matrix(table, layout):
        return "matrix"
    if len(used) > 3 and set(numeric) >= set(used[1:]):
        is_labelled = has_row_labels(layout)
        width = len(used) - is_labelled
        if (
            len(used) > 20
            and not (table.is_short and len(body) != width)
            or (table.is_short and len(body) == width and not names)
        ):
            return "matrix"
        if options.bipartite and (is_labelled or not names):
            return "matrix"
        if not _starts_with_ends(layout) or (len(used) > 4 and not names):
            shape = f"{len(body)} x {width}" if table.is_short else f"of {width} columns"
            raise _ambiguous(f"a rectangular table of numbers, {shape}", "points", "edges", "matrix")
    first_two = [k for k in used if not names or names[k]][:2]
    if not names and any(k in numeric and _is_fractional(layout, k) for k in first_two):
        if options.bipartite:
            return "matrix"
        shape = f"{len(body)} x {len(used)}" if table.is_short else f"of {len(used)} columns"
        raise _ambiguous(
            f"a table, {shape}, with fractions where an edge list has nodes", "points", "edges", "matrix"
        )
    if not names and not numeric and max(row.width for row in body) > 3 and table.separator is None:
        raise not_a_graph(layout, "text")
    return "edges"


def not_a_graph(layout: Layout, what: str) -> GraphError:
    row = layout.body[0]
    return GraphError(
        f"This is not a graph file: it is {what}, with {shown(' '.join(row.cells).strip())} on line {row.line}. {UNDERSTOOD}"
    )


def _ambiguous(found: str, *kinds: str) -> ChoiceNeeded:
    meanings = {
        "edges": "'edges' for an edge on each row",
        "matrix": "'matrix' for an adjacency matrix (with the bipartite option if it is not square)",
        "points": "'points' to join each row to its nearest neighbours",
    }
    return ChoiceNeeded(
        f"The input is ambiguous: it is {found}. Choose the format: {', or '.join(meanings[kind] for kind in kinds)}.",
        "format",
        kinds,
    )


def _is_konect(table: Table) -> bool:
    return bool(table.comments) and " ".join(table.comments[0].cells).split()[:1] in (
        ["sym"],
        ["asym"],
        ["bip"],
    )


def _is_fractional(layout: Layout, column: int) -> bool:
    """One stray value is a bad token for the reader to name; NaN is no fraction."""
    values = [value_of(cell) for cell in layout.cells(column)]
    fractions = sum(value is not None and value % 1 > 0 for value in values)
    return fractions > 1 or fractions == len(values)


def _is_labelled_matrix(table: Table, layout: Layout) -> bool:
    names, (first, *rest) = layout.names or [], layout.used
    down, across = [row.at(first) for row in layout.body], [names[k] for k in rest]
    if len(set(down)) < len(down) or not all(
        layout.is_numeric(k) or len(set(layout.cells(k))) < 2 for k in rest[:50]
    ):
        return False
    return set(down) <= set(across) or (table.is_short and same_names(down, across))


def _is_gappy_matrix(table: Table, layout: Layout) -> bool:
    """A square of numbers with empty cells for zeros."""
    body = layout.body
    is_square = table.is_short and table.separator and all(len(row.cells) == len(body) > 2 for row in body)
    return (
        bool(is_square)
        and any(not (row.at(0) and row.at(1)) for row in body)
        and all(map(layout.is_numeric, layout.used))
    )


def _starts_with_ends(layout: Layout) -> bool:
    """Whether the first columns could be an edge's ends: whole numbers, seldom equal, and a weight not zero."""
    if layout.names:
        return not has_row_labels(layout) or bool(headers.weight_columns(layout.names, layout.used))
    a, b, *rest = layout.used
    ends = [(value_of(row.at(a)), value_of(row.at(b))) for row in layout.body]
    if not (layout.is_whole(a) and layout.is_whole(b)) or any(min(u or 0, v or 0) < 0 for u, v in ends):
        return False
    idle = sum(
        u == v or (bool(rest) and value_of(row.at(rest[0])) == 0)
        for (u, v), row in zip(ends, layout.body, strict=True)
    )
    return 5 * idle < len(ends)


def _square_kind(layout: Layout) -> str | None:
    """For n rows of n numbers, which a short edge list can be too."""
    size = len(layout.used)
    matrix = np.array([[value_of(row.at(k) or "0") for k in layout.used] for row in layout.body], dtype=float)
    is_hollow, is_symmetric = not matrix.diagonal().any(), np.array_equal(matrix, matrix.T)
    if size > 4 or size == 1:
        return "matrix"
    could_be_edges = _starts_with_ends(Layout(None, layout.body, layout.used))
    if layout.names and headers.axis_columns(layout.names) and not (is_hollow and is_symmetric):
        return None
    if size == 2:
        is_matrix = (is_hollow and is_symmetric) or (
            is_symmetric
            and not could_be_edges
            and matrix[0, 1] != matrix[0, 0] != 0
            and (matrix[0, 1] < 0 or matrix[0, 1] % 1 > 0)
        )
        return "matrix" if is_matrix else None
    if could_be_edges and (is_symmetric or is_hollow or size == 4):
        raise _ambiguous(f"{size} rows of {size} numbers", "edges", "matrix")
    if size == 4 or is_symmetric or is_hollow:
        return "matrix"
    return None
