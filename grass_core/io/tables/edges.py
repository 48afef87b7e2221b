"""Tables with an edge on each row."""

from dataclasses import replace
from functools import partial
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Floats, Indices
from ...errors import Doubt, GraphError
from ...wording import counted
from ..messages import listed
from ..options import Options
from ..parsed.column_names import ORDER_COLUMNS, is_total
from ..parsed.columns import Roles, Row, usual_width
from ..parsed.entries import Custom, EdgeList, Entries
from ..parsed.numbers import as_numpy
from ..parsed.values import UNCOMPUTED, is_number, numbers, uncomputed
from .declarations import compare_with_declared, has_size_line, konect_kind, says_undirected
from .layout import Layout
from .nodes import joined, number_nodes
from .table import MISSING, Table

EDGE_SUFFIXES = (".edges", ".edgelist", ".el", ".ncol", ".cites")


class _Cells(NamedTuple):
    """Arrow columns of text that name nodes, the weights, and the line of each row where that is known."""

    nodes: list[Any]
    weights: Floats | None
    lines: list[int] | None = None


def read_edges(layout: Layout, options: Options) -> EdgeList:
    table = layout.table
    if not table.take and has_size_line(layout):
        note = f"Read line {layout.body[0].line} as the size of the graph, not as an edge."
        layout = replace(Layout.of(table, (), layout.body[1:], [*layout.notes, note]), size_line=layout.body[0])

    def take(roles: Roles) -> Entries:
        entries = table.take(roles) if table.take else _take(layout, roles, options)
        entries.undirected = bool(entries.mirror) and says_undirected(layout)
        if entries.mirror:
            compare_with_declared(layout, entries)
        return entries

    if table.attributes is not None:
        return EdgeList(layout, take, Custom.WEIGHT_ONLY)
    return EdgeList(layout, take, has_fixed_ends=bool(konect_kind(table)) and len(layout.used) > 1 and not layout.names)


def _take(layout: Layout, roles: Roles, options: Options) -> Entries:
    table, names, weight = layout.table, layout.names, roles.weight.place if roles.weight else None
    has_order = set(ORDER_COLUMNS) <= set(names)
    wanted = [*(end.place for end in roles.ends), *(names.index(name) for name in ORDER_COLUMNS if has_order)]
    nodes, weights, lines = _in_bulk(layout, wanted, weight, options) or _row_by_row(layout, wanted, weight, options)
    options.limits.check_size(0, len(nodes[0]))
    if table.doubtful:
        found = f"{counted(len(table.doubtful), 'line')} among the data for comments, from line {min(table.doubtful)}"
        layout.notes.append(Doubt(f"Took {found}. If a name starts with #, put it in double quotes."))
    is_bipartite = options.bipartite or konect_kind(table) == "bip"
    entries = joined(nodes[:2], partial(number_nodes, notes=layout.notes), weights, is_bipartite)
    entries.lines = lines
    if has_order and not is_bipartite:
        _put_in_order(entries, number_nodes(nodes[2:], [])[0])
    return entries.as_bipartite() if is_bipartite and not options.bipartite else entries


def _last_column(layout: Layout, read: list[int]) -> int | None:
    """How far a row may reach. None if it ends in an ignored column, where a stray separator is harmless."""
    named = [k for k, name in enumerate(layout.names) if name]
    last = max(named[-1] if named else usual_width(layout.body) - 1, *read)
    is_open = bool(konect_kind(layout.table)) or (last > max(read) and layout.table.separator is not None)
    return None if is_open else last


def _in_bulk(layout: Layout, wanted: list[int], weight: int | None, options: Options) -> _Cells | None:
    """The quick way, for a large table with nothing unusual in it."""
    import pyarrow.compute as pc

    table, first, read = layout.table, layout.body[0], wanted if weight is None else [*wanted, weight]
    if (
        options.needs_lines
        or max(read) >= len(first.cells)
        or (weight is not None and (weight in wanted or options.decimal == ","))
    ):
        return None
    columns = table.bulk(first.line, ["double" if k == weight else "string" for k in range(len(first.cells))])
    if not columns:
        return None
    last = _last_column(layout, read)
    if last is not None and any(pc.max(pc.binary_length(column)).as_py() for column in columns[last + 1 :]):
        return None
    cells = [columns[k] if table.separator is None else _trimmed(columns[k]) for k in wanted]
    if any(pc.min(pc.binary_length(column)).as_py() == 0 for column in cells):
        return None
    if layout.names and pc.any(pc.equal(cells[0], layout.names[wanted[0]])).as_py():
        return None
    if weight is None:
        return _Cells(cells, None)
    weights = as_numpy(columns[weight])
    return _Cells(cells, weights) if np.isfinite(weights).all() else None


def _trimmed(column: Any) -> Any:
    """Trimming copies the column, so look first. As signed bytes, all blanks are 32 or less, ASCII or not."""
    import pyarrow.compute as pc

    is_plain = all(np.frombuffer(chunk.buffers()[2] or b"", np.int8).min(initial=33) > 32 for chunk in column.chunks)
    return column if is_plain else pc.utf8_trim_whitespace(column)


def _row_by_row(layout: Layout, wanted: list[int], weight: int | None, options: Options) -> _Cells:
    import pyarrow as pa

    table, read = layout.table, wanted if weight is None else [*wanted, weight]
    last, pick, reach = _last_column(layout, read), itemgetter(*read), max(read)
    heading = layout.names and [layout.names[k] for k in read]
    heading = heading if not any(map(is_number, heading)) else []
    found: list[str] = []
    lines: list[int] = []
    alone: list[str] = []
    passed: list[int] = []
    for row in layout.rows():
        cells = list(pick(row.cells)) if len(row.cells) > reach else [row.at(k) for k in read]
        if last is not None and len(row.cells) > last + 1 and row.width > last + 1:
            raise GraphError(
                f"Line {row.line} has {row.width} cells where the table has {last + 1}: {row}. Quote names and "
                "numbers that hold the separator; for rows of neighbours, choose the format 'adjlist'."
            )
        if UNCOMPUTED in cells and all(cells):
            raise uncomputed(row.line)
        if table.attributes is not None and weight is not None:
            cells[-1] = cells[-1] or "1"
        is_edge = "" not in cells or all(cells[: len(wanted)])
        named = [cell for cell in cells[:2] if cell is not MISSING] if "NA" in cells else cells
        if not named or cells == heading or (not is_edge and _is_footer(row, lines, table)):
            passed.append(row.line)
            continue
        if len(named) == 1 or not is_edge:
            is_lone = len(named) == 1 or (row.n_filled == 1 and len(row.cells) > reach)
            if not (is_lone and named[0] and len(wanted) == 2):
                raise GraphError(f"Line {row.line} has {row}, but an edge needs both of its ends.")
            alone.append(named[0])
            cells = [named[0], named[0], "0"][: len(read)]
        found += cells
        lines.append(row.line)
    if not lines:
        raise GraphError("The table has no nodes: it holds only its header.")
    notes, columns = layout.notes, [found[k :: len(read)] for k in range(len(read))]
    if alone:
        notes.append(f"Read {counted(len(alone), 'row')} with only one end as a node: {listed(alone)}.")
    if passed:
        what = f"{counted(len(passed), 'line')} of totals, remarks or headings"
        notes.append(f"Passed over {what}, from line {passed[0]}.")
    weights = None if weight is None else numbers(columns.pop(), lines, options.decimal, table.separator, notes)
    return _Cells([pa.chunked_array([column], pa.string()) for column in columns], weights, lines)


def _is_footer(row: Row, lines: list[int], table: Table) -> bool:
    """A row of totals, or a sentence that stands apart from the rows above."""
    text = next(filter(None, row.cells))
    stands_apart = bool(lines) and row.line > lines[-1] + 1 and row.n_filled == 1 and table.separator is not None
    return is_total(text) or (stands_apart and len(text.split()) > 2)


def _put_in_order(entries: Entries, stated: list[Indices]) -> None:
    """Number the nodes as the columns that we write for that purpose say."""
    labels, place = entries.labels or (), np.zeros(entries.shape[0], np.int64)
    place[entries.rows], place[entries.columns] = stated
    order = np.argsort(place, kind="stable")
    rank = np.argsort(order)
    entries.rows, entries.columns = rank[entries.rows], rank[entries.columns]
    entries.labels = [labels[k] for k in order.tolist()]
