"""Telling an edge table from a matrix or a table of points, and asking where it cannot be told."""

import numpy as np

from ...arrays import Floats
from ...errors import GraphError
from ..messages import UNDERSTOOD, ChoiceNeeded
from ..options import Options
from ..parsed.columns import Column, usual_width
from ..parsed.entries import EdgeList, Entries
from ..parsed.values import is_time, value_of
from ..tables.declarations import konect_kind
from ..tables.edges import EDGE_SUFFIXES, read_edges
from ..tables.layout import Layout, find_layout
from ..tables.matrix import holds_entries, is_gappy, label_column, read_dense, repeats_header
from ..tables.table import Table
from .arrays import odd_rows
from .ends import called_weights
from .points import read_points

_MEANINGS = {
    "points": "'points' to join each row to its nearest neighbours",
    "edges": "'edges' for an edge on each row",
    "matrix": "'matrix' for an adjacency matrix (with the bipartite option if it is not square)",
}
# No edge table has this many columns of numbers.
_WIDE = 20


def read_table(table: Table, options: Options) -> Entries | EdgeList:
    layout = find_layout(table, options)
    kind = options.format if options.format in _MEANINGS else _kind_of(layout, options)
    return (read_edges if kind == "edges" else read_dense if kind == "matrix" else read_points)(layout, options)


def _kind_of(layout: Layout, options: Options) -> str:
    """The surest signs come first."""
    table = layout.table
    if options.nearest is not None:
        return "points"
    if options.columns is not None or konect_kind(table) or table.attributes is not None:
        return "edges"
    if table.suffix in (".xyz", ".xy", ".pts"):
        return "points"
    if _is_saved_frame(layout) and not options.bipartite:
        return "edges"
    if _is_named_triangle(layout) or _is_labelled_matrix(layout):
        return "matrix"
    if layout.named_ends:
        return "edges"
    if len(layout.used) == 1 and (len(layout.body) > 1 or layout.used[0].numbers != [0]):
        raise _not_a_graph(layout, "a single column")
    return _square(layout) or _by_axes(layout) or _wide(layout, options) or _bare(layout, options) or "edges"


def _is_saved_frame(layout: Layout) -> bool:
    """Edges as pandas saves a frame without column names: too tall for a matrix, with an index."""
    is_tall = len(layout.body) >= len(layout.used)
    return layout.names in (["", "0", "1"], ["", "0", "1", "2"]) and is_tall and _could_be_edges(layout.used[1:])


def _is_named_triangle(layout: Layout) -> bool:
    """Without a header: a name on each row, and then a triangle of numbers."""
    first = layout.body[0].width
    is_triangle = len(layout.body) > 2 >= first and all(row.width == k for k, row in enumerate(layout.body, first))
    return is_triangle and not (layout.names or layout.every[0].is_numeric) and _are_numeric(layout.used[1:50])


def _is_labelled_matrix(layout: Layout) -> bool:
    if not layout.names or not (label := label_column(layout)):
        return False
    has_corner = not (label.name or label.is_numeric or layout.named_axes or layout.named_ends) and label.is_distinct
    if not (has_corner or repeats_header(layout, label)):
        return False
    are_entries = [holds_entries(c) or len(c.cells) < 2 for c in layout.used[:50] if c is not label]
    return bool(are_entries) and sum(are_entries) >= max(len(are_entries) - 1, min(len(are_entries), 2))


def _square(layout: Layout) -> str | None:
    """n rows of n numbers, which a short edge list can be too."""
    size = len(layout.used)
    is_square = layout.table.is_short and len(layout.body) == size and _are_numeric(layout.used)
    # Columns such as VendorID do not head a matrix.
    is_square = is_square and not any(len(column.words) > 1 and column.words[-1] == "id" for column in layout.used)
    if is_gappy(layout) or (is_square and size > 4):
        return "matrix"
    if not is_square:
        return None
    matrix = _grid(layout.used, empty="0")
    np.fill_diagonal(matrix, np.nan_to_num(matrix.diagonal(), posinf=0))
    is_hollow, is_symmetric = not matrix.diagonal().any(), np.array_equal(matrix, matrix.T)
    if is_hollow and is_symmetric:
        return "matrix"
    if size == 2 and not layout.named_axes:
        return "matrix" if is_symmetric and (matrix[0, 1] < 0 or matrix[0, 1] % 1 > 0) else None
    if layout.named_axes or not (is_symmetric or is_hollow or size == 4):
        return None
    if not _could_be_edges(layout.used):
        return "matrix"
    if layout.table.suffix in EDGE_SUFFIXES:
        return "edges"
    raise _ambiguous(f"{size} rows of {size} numbers", "edges", "matrix")


def _by_axes(layout: Layout) -> str | None:
    axes = layout.named_axes
    if not (axes and _are_numeric(axes)):
        return None
    if len(axes) == 3 or not all(axis.is_whole for axis in axes):
        return "points"
    if called_weights(layout.used):
        return "edges"
    raise _ambiguous("two columns of whole numbers named as coordinates", "points", "edges")


def _wide(layout: Layout, options: Options) -> str | None:
    """Four or more columns of numbers, perhaps after one of names."""
    names, used, body = layout.names, layout.used, layout.body
    if len(used) < 4 or not _are_numeric(used[1:50]):
        return None
    width = len(used) - (label_column(layout) is not None)
    if names and len(used) <= _WIDE and (width == len(used) or called_weights(used)):
        return None
    if options.bipartite or (len(body) == width if layout.table.is_short else width > _WIDE):
        return "matrix"
    # The reader of edges names the first ragged line.
    is_ragged = layout.table.separator is None and any(row.width != body[0].width for row in body)
    if not names and (is_ragged or (len(used) == 4 and _could_be_edges(used))):
        return "edges"
    raise _ambiguous(f"a rectangular table of numbers, {_shape(layout, width)}", *_MEANINGS)


def _bare(layout: Layout, options: Options) -> str | None:
    """Without a header, fractions are no nodes, and nor is prose."""
    used, body = layout.used, layout.body
    if layout.names:
        return None
    if any(column.is_numeric and _is_fractional(column) for column in used[:2]):
        if options.bipartite:
            return "matrix"
        shape = _shape(layout, len(used))
        raise _ambiguous(f"a table, {shape}, with fractions where an edge list has nodes", *_MEANINGS)
    if any(column.is_numeric for column in used):
        return None
    is_ragged = 3 * [row.width for row in body].count(usual_width(body)) < 2 * len(body)
    is_sentences = layout.table.separator is None and (len(used) > 3 or len(body) < len(used) - 1)
    # Sentences may happen to have a comma each, but no phrase recurs as a node would.
    cells = [cell for column in used for cell in column.cells]
    is_prose = len(set(cells)) == len(cells) and any(sum(map(str.islower, cell.split())) > 3 for cell in cells)
    if is_ragged or is_sentences or is_prose:
        raise _not_a_graph(layout, "text")
    return None


def _are_numeric(columns: list[Column]) -> bool:
    return all(column.is_numeric for column in columns)


def _grid(columns: list[Column], empty: str = "") -> Floats:
    return np.array([[value_of(text or empty) for text in column.texts] for column in columns], dtype=float).T


def _could_be_edges(columns: list[Column]) -> bool:
    return all(column.is_whole for column in columns[:2]) and odd_rows(_grid(columns[:3])) < 0.2


def _is_fractional(column: Column) -> bool:
    fractions = sum(value % 1 > 0 for value in column.numbers)
    return (fractions > 1 or fractions == len(column.cells)) and not all(map(is_time, column.cells))


def _shape(layout: Layout, width: int) -> str:
    return f"{len(layout.body)} x {width}" if layout.table.is_short else f"of {width} columns"


def _not_a_graph(layout: Layout, what: str) -> GraphError:
    row = layout.body[0]
    return GraphError(f"This is not a graph file: it is {what}, with {row} on line {row.line}. {UNDERSTOOD}")


def _ambiguous(found: str, *kinds: str) -> ChoiceNeeded:
    meanings = ", or ".join(_MEANINGS[kind] for kind in kinds)
    return ChoiceNeeded(f"The input is ambiguous: it is {found}. Choose the format: {meanings}.", "format", kinds)
