"""Adjacency matrices written out in full, with or without labels."""

import re
import unicodedata
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ...errors import GraphError
from ...wording import counted
from ..export import unescaped
from ..messages import ChoiceNeeded, listed, shown
from ..options import Options
from ..parsed.column_names import is_total
from ..parsed.columns import Column
from ..parsed.entries import Entries
from ..parsed.values import is_number, numbers
from .layout import Layout
from .nodes import typed

# Nearly every cell is one of these, and need not be parsed.
_ZEROS = {"", "0", "0.0", "0,0", "0.00", "0.000000000000000000e+00", "0.0000000e+00"}
_NOT_GIVEN = {"NA", "nan", "NaN"}
# What people put on a diagonal.
_STRUCK_OUT = {"-", "–", "—", "x", "X", "*", "\\", "n/a", "inf", "Inf", *_NOT_GIVEN}


def plain_name(name: object) -> str:
    """A name without what programs change in a heading: R makes X1 of 1, and New.York of New York."""
    return re.sub(r"\W|^[XV](?=\d)", "", unicodedata.normalize("NFKD", str(name))).casefold()


def holds_entries(column: Column) -> bool:
    return column.is_numeric or all(is_number(cell) or cell in _NOT_GIVEN for cell in column.cells)


def label_column(layout: Layout) -> Column | None:
    """The column that names the rows."""
    first, last = layout.used[0], layout.used[-1]
    if not first.is_numeric and (not layout.names or all(first.texts)):
        return first
    if not layout.names:
        return None
    if not first.name or (not is_number(first.name) and repeats_header(layout, first)):
        return first
    return last if not last.is_numeric and repeats_header(layout, last) else None


def repeats_header(layout: Layout, column: Column) -> bool:
    """Whether the column lists, once each, mostly the names that head the other columns."""
    down = column.texts
    across = {plain_name(other.name) for other in layout.used if other is not column and other.name}
    return len(set(down)) == len(down) and 3 * sum(plain_name(name) in across for name in down) >= 2 * len(down)


def is_gappy(layout: Layout) -> bool:
    """A bare square of numbers, with empty cells for zeros."""
    body = layout.body
    is_square = layout.table.is_short and all(len(row.cells) == len(body) > 2 for row in body)
    has_gaps = is_square and any("" in row.cells[:2] for row in body)
    return has_gaps and not layout.names and all(column.is_numeric for column in layout.used)


def _value_places(layout: Layout, label: Column | None) -> list[int]:
    if is_gappy(layout):
        return list(range(len(layout.body)))
    columns = [column for column in layout.every[layout.used[0].place :] if column is not label]
    if label and layout.names and layout.table.is_short:
        down = {plain_name(name) for name in label.texts if not is_total(name)}
        extra = [c for c in columns if plain_name(c.name) not in down and (is_total(c.name) or not holds_entries(c))]
        if 0 < len(extra) < len(columns) / 2:
            names = listed(column.name for column in extra)
            layout.notes.append(f"Ignored {counted(len(extra), 'column')} of totals or text: {names}.")
            columns = [column for column in columns if column not in extra]
    lacks_diagonal = label is not None and not layout.names and layout.body[0].width == 1
    return [column.place for column in columns] + [len(layout.every)] * lacks_diagonal


def read_dense(layout: Layout, options: Options) -> Entries:
    label, notes = label_column(layout), layout.notes
    wanted = _value_places(layout, label)
    if not wanted:
        raise GraphError(f"Line {layout.body[0].line} has a name but no numbers, so this is not a matrix.")
    across = [unescaped(layout.names[k]) for k in wanted] if layout.names else []
    place = {name: j for j, name in enumerate(across)}
    is_triangle = len(layout.body[0].cells) <= wanted[0] + 1
    down: list[str] = []
    # Row, column, line and text of each cell that is not zero.
    found: list[tuple[Any, ...]] = []
    empty = 0
    for row in layout.rows():
        name, i = unescaped(row.at(label.place)) if label else "", len(down)
        if is_total(name) and name not in place:
            notes.append(f"Passed over the totals on line {row.line}.")
            continue
        values = [row.cells[k] for k in wanted if k < len(row.cells)]
        is_complete = len(values) == len(wanted) or (is_triangle and len(values) in (i, i + 1))
        if row.width > len(layout.every) or not is_complete:
            problem = f"{counted(len(row.cells), 'cell')}, which does not fit a matrix of {len(wanted)} columns"
            raise GraphError(f"Line {row.line} has {problem}.")
        down.append(name)
        empty += values.count("")
        diagonal = place.get(name, i)
        found += [
            (i, j, row.line, cell)
            for j, cell in enumerate(values)
            if cell not in _ZEROS and (j != diagonal or cell not in _STRUCK_OUT)
        ]
    zeros = f", with {counted(empty, 'empty cell')} as zero" if empty else ""
    notes.append(f"Read a {len(down)} x {len(wanted)} matrix{zeros}.")
    # R and NumPy blank the repeated half of a symmetric matrix with NA or nan. Elsewhere those are faults.
    sides = [i < j for i, j, _, cell in found if cell in _NOT_GIVEN]
    if len(set(sides)) == 1 and len(sides) == len(wanted) * (len(wanted) - 1) // 2:
        notes.append(f"Passed over {counted(len(sides), 'missing value')} on one side of the diagonal.")
        found = [entry for entry in found if entry[3] not in _NOT_GIVEN]
    rows, columns, lines, cells = ([entry[part] for entry in found] for part in range(4))
    weights = numbers(cells, lines, options.decimal, layout.table.separator, notes)
    ends = np.array([rows, columns], int)[:, weights != 0]
    entries = Entries((len(down), len(wanted)), ends[0], ends[1], weights[weights != 0], notes=notes, form="dense")
    entries.title = label.name if label else ""
    label_matrix(entries, typed(down) if label else None, typed(across), options)
    return entries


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
                "Choose the bipartite option if rows and columns are different nodes, "
                "or the format 'matrix' to match them by position.",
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
