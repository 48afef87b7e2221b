"""Right-hand sides: one column for each, with a row for each node or rows that name their nodes."""

import re
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ..arrays import Array, Floats, Indices
from ..errors import Doubt, GraphError
from ..node_values import node_numbers
from ..wording import counted
from . import column_names
from .columns import Columns
from .entries import Entries
from .export import unescaped
from .formats import matlab, matrix_market, numpy_files
from .messages import ChoiceNeeded, shown
from .reading import File, open_table, unpacked
from .source import Options, Source
from .tables.layout import find_layout
from .tables.nodes import plain_spelling
from .tables.points import point_columns
from .tables.table import Table
from .values import is_number, is_whole, value_of

Labels = Sequence[Hashable] | None


def read_right_hand_sides(file: File, n_rows: int, labels: Labels = None, **choices: Any) -> tuple[Floats, list[str]]:
    """A vector, or a column for each right-hand side; and notes, some of them warnings, on which row went where.

    The file is a table, or in Matrix Market, NumPy or MATLAB format. `choices` are the options of `read_graph`
    for tables; `columns` names the column of nodes and then those of values.
    """
    options = Options(**{name: value for name, value in choices.items() if value is not None})
    source = unpacked(file, options)
    notes = source.notes
    try:
        values = _array(source, options)
        if values is None:
            values, names = _table(open_table(source, options), n_rows, labels, options, notes)
        else:
            options.refuse("the file is not a table", "columns", "header", "decimal")
            names = None
        placed = (
            _in_order(values, n_rows, labels, notes)
            if names is None
            else _by_name(values, names, n_rows, labels, notes)
        )
    except GraphError as error:
        error.args = (f"In the right-hand side {shown(source.name)}: {error}",)
        raise
    return placed[:, 0] if placed.shape[1] == 1 else placed, notes


def _array(source: Source, options: Options) -> Array | None:
    if source.data.startswith(b"\x93NUMPY"):
        array = numpy_files.load_array(source.data)
        return array.reshape(-1, 1) if array.ndim < 2 else array
    for module in (numpy_files, matlab, matrix_market):
        if module.recognise(source):
            entries = module.read(source, Options("matrix", member=options.member, limits=options.limits))
            assert isinstance(entries, Entries)
            options.limits.check_size(max(entries.shape), entries.shape[0] * entries.shape[1])
            return entries.to_matrix().toarray()
    return None


def _table(
    table: Table, n_rows: int, labels: Labels, options: Options, notes: list[str]
) -> tuple[Floats, list[str] | None]:
    """The values, and the node that each row names, if they do."""
    if not any(is_number(cell) for row in table.head for cell in row.cells):
        raise GraphError("It has no rows of data, and so no numbers.")
    first = table.head[0].cells
    is_bare = options.header is None and all(map(is_number, first))
    is_split = table.separator == "," and all(re.fullmatch(r"-?\d+,\d+", ",".join(row.cells)) for row in table.head)
    if is_bare and is_split:
        raise GraphError("It may hold one column with decimal commas, or two columns: add a header.")
    is_headed = options.header is None and first[0].lower() in ("", "node") and len(first) > 1
    layout = find_layout(
        table, Options(columns=options.columns, header=False if is_bare else is_headed or options.header)
    )
    if options.columns is not None:
        key, *chosen = map(layout.find, options.columns)
        keys, wanted = ([key], chosen) if chosen else ([], [key])
    else:
        keys = _node_column(layout, n_rows, labels, is_full=len(layout.body) == n_rows or not table.is_short)
        about = _called_nodes(layout) if keys else []
        wanted = [k for k in layout.used if k not in (*keys, *about) and (layout.is_numeric(k) or not keys)]
    if not wanted:
        raise ChoiceNeeded("It has no column of values. Choose the columns.", "columns", layout.choices())
    for row in table.rows_from(layout.body[0].line):
        if row.width > layout.used[-1] + 1:
            raise GraphError(f"Line {row.line} has more cells than the lines before it: {row}.")
    values, names = point_columns(table, layout, wanted, keys, options)
    notes += layout.notes
    if keys:
        notes.append(
            f"Took the nodes from {layout.title(keys[0])}, and b from {', '.join(map(layout.title, wanted[:6]))}."
        )
    return values, [unescaped(name) for name in names[0]] if keys else None


def _called_nodes(layout: Columns) -> list[int]:
    names = layout.names or []
    found = [
        k
        for k in layout.used
        if names and (k in column_names.name_columns(names) or names[k].lower() in ("row", "index"))
    ]
    return found if len(layout.used) > 1 else []


def _node_column(layout: Columns, n_rows: int, labels: Labels, is_full: bool) -> list[int]:
    """The column that names the nodes, if there is one."""
    if len(layout.used) == 1:
        return []
    known = set(map(str, range(n_rows + 1) if labels is None else labels))

    def lists_nodes(k: int) -> bool:
        cells = layout.cells(k)
        return len(set(cells)) == len(layout.body) and known.issuperset(cells)

    headed = sorted(_called_nodes(layout), key=lambda k: not (layout.names and layout.names[k]))
    text = [k for k in layout.used if not layout.is_numeric(k)]
    if candidates := [*headed, *text]:
        return [next(filter(lists_nodes, candidates), (text or candidates)[0])]
    first = layout.used[0]
    if not lists_nodes(first) or (is_full and n_rows < 3) or (len(layout.body), len(layout.used)) == (1, n_rows):
        return []
    if is_full:
        found = f"Took {layout.title(first)} for the nodes, as it lists each once."
        layout.notes.append(Doubt(f"{found} If it is a right-hand side, add a column headed node."))
    return [first]


def _in_order(values: Array, n_rows: int, labels: Labels, notes: list[str]) -> Array:
    values = values.T if values.shape == (1, n_rows) else values
    if values.ndim != 2 or len(values) != n_rows:
        raise GraphError(f"It has the shape {values.shape}, but the matrix has {n_rows:,} rows.")
    if labels is None:
        notes.append("The right-hand side names no nodes, so its first row went to the matrix's first row, and so on.")
        return values
    rows = ", ".join(f"row {k + 1:,} to {shown(labels[k])}" for k in sorted({0, min(1, n_rows - 1), n_rows - 1}))
    note = f"The right-hand side names no nodes, so its rows went to them in the graph's order: {rows}."
    is_counted = isinstance(labels[0], int) and list(labels) == list(range(labels[0], labels[0] + n_rows))
    notes.append(note if is_counted else Doubt(f"{note} For another order, add a column headed node."))
    return values


def _by_name(values: Array, names: list[str], n_rows: int, labels: Labels, notes: list[str]) -> Array:
    if len(names) > 1 and column_names.is_total(names[-1]) and names[-1] not in (labels or ()):
        notes.append("Passed over the totals in the last row of the right-hand side.")
        values, names = values[:-1], names[:-1]
    if labels is None:
        rows = _counted_rows(names, n_rows, notes)
    else:
        spelled = {plain_spelling(label): label for label in labels if isinstance(label, str)}
        exact = set(labels)
        rows = node_numbers(
            [name if name in exact else spelled.get(plain_spelling(name), name) for name in names], labels
        )
    placed = np.zeros((n_rows, values.shape[1]))
    placed[rows] = values
    if len(rows) < n_rows:
        notes.append(f"The right-hand side is zero at the {counted(n_rows - len(rows), 'node')} that it does not list.")
    return placed


def _counted_rows(names: list[str], n_rows: int, notes: list[str]) -> Indices:
    """A matrix has no labels, so its rows count from 0, as in our own output, or else from 1."""
    names = [f"{value_of(name):.0f}" if is_whole(name) else name for name in names]
    first = int(str(n_rows) in names and "0" not in names)
    rows = node_numbers(names, range(first, n_rows + first))
    note = f"Counted the nodes from {first}: node {names[0]} is row {rows[0] + 1:,} of the matrix's {n_rows:,}."
    is_sure = first == 1 or "0" in names
    notes.append(note if is_sure else Doubt(f"{note} If they count from 1, list node {n_rows} too, with the value 0."))
    return rows
