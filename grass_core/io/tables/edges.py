"""Tables with an edge on each row."""

import re
from collections.abc import Hashable
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Floats, Indices
from ...errors import Doubt, GraphError
from ...wording import counted
from ..column_names import ORDER_COLUMNS, is_total
from ..columns import Columns, Custom, EdgeList, Row, usual_width
from ..entries import Entries, Roles
from ..messages import ChoiceNeeded, listed, shown
from ..numbers import as_numpy
from ..source import Options
from ..values import UNCOMPUTED, is_number, note_doubtful_points, numbers, uncomputed
from .declarations import compare_with_declared, konect_kind, says_undirected, take_size_line
from .header_row import is_numbered
from .nodes import number_nodes
from .table import MISSING, Table

EDGE_SUFFIXES = (".edges", ".edgelist", ".el", ".ncol", ".cites")


class _Cells(NamedTuple):
    """Arrow columns of text that name nodes, the weights, and the line of each row where that is known."""

    nodes: list[Any]
    weights: Floats | None
    lines: list[int] | None = None


def read_edges(table: Table, layout: Columns, options: Options) -> EdgeList:
    if table.read_edges:
        return table.read_edges(layout)
    take = partial(_take, table, layout, take_size_line(table, layout), options)
    if table.attributes is not None:
        return EdgeList(layout, take, (0, 1), Custom.WEIGHT_ONLY)
    is_konect = konect_kind(table) and len(layout.used) > 1 and not layout.names
    return EdgeList(layout, take, (layout.used[0], layout.used[1]) if is_konect else None)


def _take(table: Table, layout: Columns, size_line: Row | None, options: Options, roles: Roles) -> Entries:
    names, notes = layout.names or [], layout.notes
    has_order = set(ORDER_COLUMNS) <= set(names)
    wanted = [*roles.ends, *(names.index(name) for name in ORDER_COLUMNS if has_order)]
    nodes, weights, lines = _in_bulk(table, layout, wanted, roles.weight, options) or _row_by_row(
        table, layout, wanted, roles.weight, options
    )
    options.limits.check_size(0, len(nodes[0]))
    if table.doubtful:
        found = (
            f"Took {counted(len(table.doubtful), 'line')} among the data for comments, from line {min(table.doubtful)}."
        )
        notes.append(Doubt(f"{found} If a name starts with #, put it in double quotes."))
    if roles.weight is not None and table.separator == ";" and options.decimal is None:
        note_doubtful_points(layout.cells(roles.weight), notes)
    if options.bipartite or konect_kind(table) == "bip":
        ((rows,), labels), ((columns,), others) = (number_nodes([side], notes) for side in nodes[:2])
        entries = Entries(
            (len(labels), len(others)), rows, columns, weights, 0, labels, others, form="edges", lines=lines
        )
        return entries if options.bipartite else entries.as_bipartite()
    ends, labels = number_nodes(nodes[:2], notes)
    if has_order:
        ends, labels = _in_stated_order(ends, labels, number_nodes(nodes[2:], [])[0])
    entries = Entries(
        (len(labels), len(labels)), ends[0], ends[1], weights, mirror=1, labels=labels, form="edges", lines=lines
    )
    entries.undirected = says_undirected(table, layout)
    if not names and options.format != "edges" and options.columns is None:
        _check_stray_name(table, layout, roles.ends, entries)
    if not names and options.header is None:
        _note_lone_first_row(layout, entries)
    compare_with_declared(table, size_line, entries)
    return entries


def _check_stray_name(table: Table, layout: Columns, ends: tuple[int, int], entries: Entries) -> None:
    """A single word in a bare list of numbers is a bad token, not a node."""
    labels = entries.labels or ()
    if len(labels) < 4 or not isinstance(labels[0], str):
        return
    words = list(islice((k for k, label in enumerate(labels) if not str(label).isdigit()), 2))
    if (
        len(words) == 1
        and np.count_nonzero(entries.rows == words[0]) + np.count_nonzero(entries.columns == words[0]) == 1
    ):
        word = str(labels[words[0]])
        for row in table.rows_from(layout.body[0].line):
            if word in map(row.at, ends) and not re.fullmatch(r"-?[0-9]+", word):
                raise ChoiceNeeded(
                    f"Line {row.line} has {shown(word)} where every other node is a number. "
                    "If that is a node's name, choose the format 'edges'.",
                    "format",
                    ["edges"],
                )


def _note_lone_first_row(layout: Columns, entries: Entries) -> None:
    """Two columns of names may have a header that nothing gives away, except that it joins nothing else."""
    first, pair = layout.body[0], [entries.rows[0], entries.columns[0]]
    if len(entries.rows) > 2 and (is_numbered(first.cells) or not any(map(is_number, first.cells[:2]))):
        is_lone = not (np.isin(entries.rows[1:], pair).any() or np.isin(entries.columns[1:], pair).any())
        if is_lone:
            text = f"Read line {first.line}, {first}, as 1 edge that touches no other."
            entries.notes.append(Doubt(f"{text} If it is a header, choose that option.", "Use as header", header=True))


def _last_column(table: Table, layout: Columns, read: list[int]) -> int | None:
    """How far a row may reach. None if it ends in an ignored column, where a stray separator is harmless."""
    named = [k for k, name in enumerate(layout.names or ()) if name]
    last = max(named[-1] if named else usual_width(layout.body) - 1, *read)
    is_open = bool(konect_kind(table)) or (last > max(read) and table.separator is not None)
    return None if is_open else last


def _in_bulk(table: Table, layout: Columns, wanted: list[int], weight: int | None, options: Options) -> _Cells | None:
    """The quick way, for a large table with nothing unusual in it."""
    import pyarrow.compute as pc

    first, read = layout.body[0], wanted if weight is None else [*wanted, weight]
    if (
        options.needs_lines
        or max(read) >= len(first.cells)
        or (weight is not None and (weight in wanted or options.decimal == ","))
    ):
        return None
    columns = table.bulk(first.line, ["double" if k == weight else "string" for k in range(len(first.cells))])
    if not columns:
        return None
    last = _last_column(table, layout, read)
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


def _row_by_row(table: Table, layout: Columns, wanted: list[int], weight: int | None, options: Options) -> _Cells:
    import pyarrow as pa

    read = wanted if weight is None else [*wanted, weight]
    last = _last_column(table, layout, read)
    heading = [layout.names[k] for k in read] if layout.names else None
    columns: list[list[str]] = [[] for _ in read]
    lines: list[int] = []
    alone: list[str] = []
    passed: list[int] = []
    for row in table.rows_from(layout.body[0].line):
        cells = [row.at(k) for k in read]
        if last is not None and len(row.cells) > last + 1 and row.width > last + 1:
            raise GraphError(
                f"Line {row.line} has {row.width} cells where the table has {last + 1}: {row}. "
                "Quote names and "
                "numbers that hold the separator; for rows of neighbours, choose the format 'adjlist'."
            )
        if UNCOMPUTED in cells and all(cells):
            raise uncomputed(row.line)
        if table.attributes is not None and weight is not None:
            cells[-1] = cells[-1] or "1"
        known = [cell for cell in cells[:2] if cell is not MISSING] if "NA" in cells else cells
        if len(known) < 2:
            if not known:
                passed.append(row.line)
                continue
            alone.append(known[0])
            cells = [known[0], known[0], "0"][: len(read)] if len(wanted) == 2 else cells
        is_edge = all(cells[: len(wanted)])
        if (cells == heading and not any(map(is_number, cells))) or (not is_edge and _is_footer(row, lines, table)):
            passed.append(row.line)
            continue
        if not is_edge:
            if not (cells[0] and row.n_filled == 1 and len(row.cells) > max(read) and len(wanted) == 2):
                raise GraphError(f"Line {row.line} has {row}, but an edge needs both of its ends.")
            alone.append(cells[0])
            cells[1:] = [cells[0], "0"][: len(read) - 1]
        for column, cell in zip(columns, cells, strict=True):
            column.append(cell)
        lines.append(row.line)
    if not lines:
        raise GraphError("The table has no nodes: it holds only its header.")
    if alone:
        layout.notes.append(f"Read {counted(len(alone), 'row')} with only one end as a node: {listed(alone)}.")
    if passed:
        layout.notes.append(
            f"Passed over {counted(len(passed), 'line')} of totals, remarks or headings, from line {passed[0]}."
        )
    weights = None if weight is None else numbers(columns.pop(), lines, options.decimal, table.separator, layout.notes)
    return _Cells([pa.chunked_array([pa.array(column, pa.string())]) for column in columns], weights, lines)


def _is_footer(row: Row, lines: list[int], table: Table) -> bool:
    """A row of totals, or a sentence that stands apart from the rows above."""
    text = next(filter(None, row.cells))
    stands_apart = bool(lines) and row.line > lines[-1] + 1 and row.n_filled == 1 and table.separator is not None
    return is_total(text) or (stands_apart and len(text.split()) > 2)


def _in_stated_order(
    ends: list[Indices], labels: list[Hashable], stated: list[Indices]
) -> tuple[list[Indices], list[Hashable]]:
    place = np.zeros(len(labels), np.int64)
    place[np.concatenate(ends)] = np.concatenate(stated)
    order = np.argsort(place, kind="stable")
    rank = np.argsort(order)
    return [rank[column] for column in ends], [labels[k] for k in order.tolist()]
