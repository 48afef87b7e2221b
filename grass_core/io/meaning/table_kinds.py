"""Telling an edge table from a matrix or a table of points, and asking where it cannot be told."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...errors import GraphError
from .. import column_names
from ..columns import Columns, Parsed, usual_width
from ..messages import UNDERSTOOD, ChoiceNeeded, listed, shown
from ..source import Options
from ..tables.declarations import konect_kind
from ..tables.edges import EDGE_SUFFIXES, read_edges
from ..tables.layout import find_layout
from ..tables.matrix import holds_entries, is_gappy, label_column, read_dense, repeats_header
from ..tables.table import Sheets, Table
from ..values import is_time, value_of
from .node_columns import read_points

_READERS: dict[str, Callable[[Table, Columns, Options], Parsed]] = {
    "edges": read_edges,
    "matrix": read_dense,
    "points": read_points,
}
_MEANINGS = {
    "points": "'points' to join each row to its nearest neighbours",
    "edges": "'edges' for an edge on each row",
    "matrix": "'matrix' for an adjacency matrix (with the bipartite option if it is not square)",
}
# No edge table has this many columns of numbers.
_WIDE = 20


def named_sheet(sheets: Sheets, options: Options) -> Table | None:
    """The sheet that `member` names, or else the only one."""
    if options.member is None:
        return next(iter(sheets.values())) if len(sheets) == 1 else None
    if options.member not in sheets:
        reason = f"There is no sheet {shown(options.member)}"
        raise ChoiceNeeded(f"{reason}: choose the member from {listed(sheets)}.", "member", list(sheets))
    return sheets[options.member]


def has_edge_header(table: Table) -> bool:
    return any(column_names.end_columns(row.cells) for row in table.head[:30])


def read_table(table: Table, options: Options) -> Parsed:
    layout = find_layout(table, options)
    parsed = _READERS[_kind_of(table, layout, options)](table, layout, options)
    if parsed.notes is not layout.notes:
        parsed.notes[:0] = layout.notes
    return parsed


def _kind_of(table: Table, layout: Columns, options: Options) -> str:
    """The first rule that has an opinion decides."""
    rules = (
        _as_told,
        _bare_frame,
        _named_rows,
        _by_labels,
        _by_header,
        _single_column,
        _square,
        _by_axes,
        _wide,
        _without_header,
    )
    for rule in rules:
        if kind := rule(table, layout, options):
            return kind
    return "edges"


def _as_told(table: Table, layout: Columns, options: Options) -> str | None:
    if options.format in _READERS:
        return options.format
    if options.nearest is not None:
        return "points"
    if options.columns is not None or konect_kind(table) or table.attributes is not None:
        return "edges"
    return "points" if table.suffix in (".xyz", ".xy", ".pts") else None


def _bare_frame(table: Table, layout: Columns, options: Options) -> str | None:
    """Edges as pandas saves a frame without column names: too tall for a matrix, with an index."""
    if layout.names not in (["", "0", "1"], ["", "0", "1", "2"]) or options.bipartite:
        return None
    is_tall = len(layout.body) >= len(layout.used)
    return "edges" if is_tall and _starts_with_ends(replace(layout, used=layout.used[1:])) else None


def _named_rows(table: Table, layout: Columns, options: Options) -> str | None:
    """Without a header: a name on each row, and then a triangle of numbers."""
    widths = [row.width for row in layout.body]
    is_triangle = len(widths) > 2 and widths[0] <= 2 and widths == list(range(widths[0], widths[0] + len(widths)))
    if layout.names or not is_triangle or layout.is_numeric(0):
        return None
    return "matrix" if all(map(layout.is_numeric, layout.used[1:50])) else None


def _by_labels(table: Table, layout: Columns, options: Options) -> str | None:
    label = label_column(layout) if layout.names else None
    if label is None or not layout.names:
        return None
    has_corner = (
        not layout.names[label] and not layout.is_numeric(label) and len(set(layout.cells(label))) == len(layout.body)
    )
    if not (
        repeats_header(layout, label)
        or (has_corner and not column_names.axis_columns(layout.names) and not column_names.end_columns(layout.names))
    ):
        return None
    others = [k for k in layout.used[:50] if k != label]
    is_numeric = [holds_entries(layout, k) or len(layout.cells(k)) < 2 for k in others]
    return "matrix" if others and sum(is_numeric) >= max(len(others) - 1, min(len(others), 2)) else None


def _by_header(table: Table, layout: Columns, options: Options) -> str | None:
    return "edges" if layout.names and column_names.end_columns(layout.names) else None


def _single_column(table: Table, layout: Columns, options: Options) -> str | None:
    if len(layout.used) > 1:
        return None
    if len(layout.body) == 1 and value_of(layout.cells(layout.used[0])[0]) == 0:
        return "matrix"
    raise _not_a_graph(layout, "a single column")


def _square(table: Table, layout: Columns, options: Options) -> str | None:
    """n rows of n numbers, which a short edge list can be too."""
    size = len(layout.used)
    if is_gappy(table, layout):
        return "matrix"
    if not (table.is_short and len(layout.body) == size and all(map(layout.is_numeric, layout.used))):
        return None
    if size > 4:
        return "matrix"
    matrix = np.array([[value_of(row.at(k) or "0") for k in layout.used] for row in layout.body], dtype=float)
    np.fill_diagonal(matrix, np.nan_to_num(matrix.diagonal(), posinf=0))
    is_hollow, is_symmetric = not matrix.diagonal().any(), np.array_equal(matrix, matrix.T)
    could_be_edges = _starts_with_ends(layout)
    if is_hollow and is_symmetric:
        return "matrix"
    if layout.names and column_names.axis_columns(layout.names):
        return None
    if size == 2:
        return "matrix" if is_symmetric and (matrix[0, 1] < 0 or matrix[0, 1] % 1 > 0) else None
    if not (is_symmetric or is_hollow or size == 4):
        return None
    if could_be_edges and table.suffix in EDGE_SUFFIXES:
        return "edges"
    if could_be_edges:
        raise _ambiguous(f"{size} rows of {size} numbers", "edges", "matrix")
    return "matrix"


def _by_axes(table: Table, layout: Columns, options: Options) -> str | None:
    axes = column_names.axis_columns(layout.names or [])
    if not (layout.names and axes and all(map(layout.is_numeric, axes))):
        return None
    if len(axes) == 3 or not all(map(layout.is_whole, axes)):
        return "points"
    if column_names.weight_columns(layout.names, layout.used):
        return "edges"
    raise _ambiguous("two columns of whole numbers named as coordinates", "points", "edges")


def _wide(table: Table, layout: Columns, options: Options) -> str | None:
    """Four or more columns of numbers, perhaps after one of names."""
    names, used = layout.names, layout.used
    if len(used) < 4 or not all(map(layout.is_numeric, used[1:50])):
        return None
    is_labelled = label_column(layout) is not None
    if names and not (is_labelled or len(used) > _WIDE):
        return None
    if names and column_names.weight_columns(names, used) and len(used) <= _WIDE:
        return None
    width = len(used) - is_labelled
    is_square = len(layout.body) == width if table.is_short else width > _WIDE
    if is_square or options.bipartite:
        return "matrix"
    if len(used) == 4 and not names and _starts_with_ends(layout):
        return "edges"
    if not names and any(row.width != layout.body[0].width for row in layout.body) and table.separator is None:
        # The reader names the first ragged line.
        return "edges"
    raise _ambiguous(f"a rectangular table of numbers, {_shape(table, layout, width)}", *_MEANINGS)


def _without_header(table: Table, layout: Columns, options: Options) -> str | None:
    if layout.names:
        return None
    if any(layout.is_numeric(k) and _is_fractional(layout, k) for k in layout.used[:2]):
        if options.bipartite:
            return "matrix"
        shape = _shape(table, layout, len(layout.used))
        raise _ambiguous(f"a table, {shape}, with fractions where an edge list has nodes", *_MEANINGS)
    is_ragged = 3 * [row.width for row in layout.body].count(usual_width(layout.body)) < 2 * len(layout.body)
    is_sentences = table.separator is None and (len(layout.used) > 3 or len(layout.body) < len(layout.used) - 1)
    if (is_ragged or is_sentences or _is_prose(layout)) and not any(map(layout.is_numeric, layout.used)):
        raise _not_a_graph(layout, "text")
    return None


def _is_prose(layout: Columns) -> bool:
    """Sentences that happen to have a comma each: phrases, of which none recurs as a node would."""
    cells = [cell for k in layout.used for cell in layout.cells(k)]
    is_wordy = any(sum(map(str.islower, cell.split())) > 3 for cell in cells)
    return is_wordy and len(set(cells)) == len(cells)


def _shape(table: Table, layout: Columns, width: int) -> str:
    return f"{len(layout.body)} x {width}" if table.is_short else f"of {width} columns"


def _not_a_graph(layout: Columns, what: str) -> GraphError:
    row = layout.body[0]
    return GraphError(f"This is not a graph file: it is {what}, with {row} on line {row.line}. {UNDERSTOOD}")


def _ambiguous(found: str, *kinds: str) -> ChoiceNeeded:
    meanings = ", or ".join(_MEANINGS[kind] for kind in kinds)
    return ChoiceNeeded(f"The input is ambiguous: it is {found}. Choose the format: {meanings}.", "format", kinds)


def _is_fractional(layout: Columns, column: int) -> bool:
    values = [value_of(cell) for cell in layout.cells(column) if not is_time(cell)]
    fractions = sum(value is not None and value % 1 > 0 for value in values)
    return fractions > 1 or fractions == len(values) > 0


def _starts_with_ends(layout: Columns) -> bool:
    """Whether the rows could be edges: two whole numbers, seldom equal, and a weight that is seldom zero."""
    rows = np.array([[value_of(row.at(k)) for k in layout.used[:3]] for row in layout.body], dtype=float)
    if not all(map(layout.is_whole, layout.used[:2])) or (rows[:, :2] < 0).any():
        return False
    return bool(((rows[:, 0] == rows[:, 1]) | (rows[:, 2:] == 0).any(axis=1)).mean() < 0.2)
