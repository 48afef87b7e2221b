"""Adjacency matrices written out in full, with or without labels."""

import re
import unicodedata
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ...errors import GraphError
from ...wording import counted
from ..column_names import is_total
from ..columns import Columns
from ..entries import Entries
from ..export import unescaped
from ..messages import ChoiceNeeded, listed, shown
from ..source import Options
from ..values import is_number, numbers
from .nodes import typed
from .table import Table

# Nearly every cell is one of these, and need not be parsed.
_ZEROS = {"", "0", "0.0", "0,0", "0.00", "0.000000000000000000e+00", "0.0000000e+00"}
_NOT_GIVEN = {"NA", "nan", "NaN"}
# What people put on a diagonal.
_STRUCK_OUT = {"-", "–", "—", "x", "X", "*", "\\", "n/a", "inf", "Inf", *_NOT_GIVEN}


def plain_name(name: object) -> str:
    """A name without what programs change in a heading: R makes X1 of 1, and New.York of New York."""
    return re.sub(r"\W|^[XV](?=\d)", "", unicodedata.normalize("NFKD", str(name))).casefold()


def holds_entries(layout: Columns, column: int) -> bool:
    return layout.is_numeric(column) or all(is_number(cell) or cell in _NOT_GIVEN for cell in layout.cells(column))


def label_column(layout: Columns) -> int | None:
    """The column that names the rows."""
    first, last, names = layout.used[0], layout.used[-1], layout.names
    if not layout.is_numeric(first) and (not names or len(layout.cells(first)) == len(layout.body)):
        return first
    if not names:
        return None
    if not names[first] or (not is_number(names[first]) and repeats_header(layout, first)):
        return first
    return last if not layout.is_numeric(last) and repeats_header(layout, last) else None


def repeats_header(layout: Columns, column: int) -> bool:
    """Whether the column lists, once each, mostly the names that head the other columns."""
    down = [row.at(column) for row in layout.body]
    across = {plain_name(name) for k, name in enumerate(layout.names or ()) if k != column and name}
    return len(set(down)) == len(down) and 3 * sum(plain_name(name) in across for name in down) >= 2 * len(down)


def is_gappy(table: Table, layout: Columns) -> bool:
    """A bare square of numbers, with empty cells for zeros."""
    body = layout.body
    is_square = table.is_short and all(len(row.cells) == len(body) > 2 for row in body)
    has_gaps = any("" in row.cells[:2] for row in body)
    return is_square and has_gaps and not layout.names and all(map(layout.is_numeric, layout.used))


def _value_columns(table: Table, layout: Columns, label: int | None) -> list[int]:
    if is_gappy(table, layout):
        return list(range(len(layout.body)))
    columns = [k for k in range(layout.used[0], layout.used[-1] + 1) if k != label]
    if layout.names is None and label is not None and layout.body[0].width == 1:
        return [*columns, layout.used[-1] + 1]  # A triangle without its diagonal.
    if layout.names is None or label is None:
        return columns
    names, down = (
        layout.names,
        {plain_name(row.at(label)) for row in layout.body if not is_total(row.at(label))},
    )
    strangers = [k for k in columns if plain_name(names[k]) not in down and table.is_short]
    extra = [k for k in strangers if is_total(names[k]) or not holds_entries(layout, k)]
    if len(extra) < len(columns) / 2 and extra:
        layout.notes.append(
            f"Ignored {counted(len(extra), 'column')} of totals or text: {listed(names[k] for k in extra)}."
        )
        return [k for k in columns if k not in extra]
    return columns


def read_dense(table: Table, layout: Columns, options: Options) -> Entries:
    label = label_column(layout)
    wanted = _value_columns(table, layout, label)
    if not wanted:
        raise GraphError(f"Line {layout.body[0].line} has a name but no numbers, so this is not a matrix.")
    across = [unescaped(layout.names[k]) for k in wanted] if layout.names else []
    place = {name: j for j, name in enumerate(across)}
    is_triangle = len(layout.body[0].cells) <= wanted[0] + 1
    down: list[str] = []
    # Row, column, line and text of each cell that is not zero.
    found: list[tuple[Any, ...]] = []
    notes, empty = [], 0
    for row in table.rows_from(layout.body[0].line):
        name, i = "" if label is None else unescaped(row.at(label)), len(down)
        if is_total(name) and name not in place:
            notes.append(f"Passed over the totals on line {row.line}.")
            continue
        values = [row.cells[k] for k in wanted if k < len(row.cells)]
        is_complete = len(values) == len(wanted) or (is_triangle and len(values) in (i, i + 1))
        if row.width > layout.used[-1] + 1 or not is_complete:
            raise GraphError(
                f"Line {row.line} has {counted(len(row.cells), 'cell')}, "
                f"which does not fit a matrix of {len(wanted)} columns."
            )
        down.append(name)
        empty += values.count("")
        diagonal = place.get(name, i)
        found += [
            (i, j, row.line, cell)
            for j, cell in enumerate(values)
            if cell not in _ZEROS and (j != diagonal or cell not in _STRUCK_OUT)
        ]
    notes.insert(
        0,
        f"Read a {len(down)} x {len(wanted)} matrix"
        + (f", with {counted(empty, 'empty cell')} as zero." if empty else "."),
    )
    found = _without_empty_triangle(found, len(wanted), notes)
    rows, columns, lines, cells = ([entry[part] for entry in found] for part in range(4))
    weights = numbers(cells, lines, options.decimal, table.separator, notes)
    stored = weights != 0
    entries = Entries(
        (len(down), len(wanted)),
        np.array(rows, int)[stored],
        np.array(columns, int)[stored],
        weights[stored],
        notes=notes,
        form="dense",
        title=layout.names[label] if layout.names and label is not None else "",
    )
    label_matrix(entries, None if label is None else typed(down), typed(across), options)
    return entries


def _without_empty_triangle(found: list[tuple[Any, ...]], size: int, notes: list[str]) -> list[tuple[Any, ...]]:
    """R and NumPy blank the repeated half of a symmetric matrix with NA or nan. Elsewhere those are faults."""
    sides = [i < j for i, j, _, cell in found if cell in _NOT_GIVEN]
    if len(set(sides)) != 1 or len(sides) != size * (size - 1) // 2:
        return found
    notes.append(f"Passed over {counted(len(sides), 'missing value')} on one side of the diagonal.")
    return [entry for entry in found if entry[3] not in _NOT_GIVEN]


def label_matrix(
    entries: Entries, down: Sequence[Hashable] | None, across: Sequence[Hashable] | None, options: Options
) -> None:
    """Match the columns to the rows by name, as they need not be in one order."""
    if options.bipartite or entries.shape[0] != entries.shape[1]:
        entries.labels, entries.column_labels = down, across
        return
    if down and across and not _align(entries, down, across):
        is_counted = list(range(len(down))) in (list(down), list(across))
        if options.format != "matrix" and not is_counted:
            odd = next((name for name in across if name not in down), across[0])
            raise ChoiceNeeded(
                f"The matrix has a column {shown(odd)} but no such row. "
                "Choose the bipartite option if rows and "
                "columns are different nodes, or the format 'matrix' to match them by position.",
                "bipartite",
            )
        entries.notes.append(f"The {len(across):,} columns are not named as the rows are: matched them by position.")
        down = across if list(down) == list(range(len(down))) else down
    if labels := down or across:
        entries.name_nodes(labels)


def _align(entries: Entries, down: Sequence[Hashable], across: Sequence[Hashable]) -> bool:
    for spell in (str, plain_name):
        rows, columns = list(map(spell, down)), list(map(spell, across))
        if rows == columns:
            return True
        place = {name: k for k, name in enumerate(rows)}
        if len(place) == len(rows) and set(columns) == set(rows):
            entries.columns = np.array([place[name] for name in columns])[entries.columns]
            entries.notes.append(f"Put the {len(columns):,} columns in the order of the rows.")
            return True
    return False
