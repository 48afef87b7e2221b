"""Adjacency matrices written out in full, with or without labels."""

import re
from collections.abc import Sequence

import numpy as np

from ...errors import GraphError
from ..entries import Entries
from ..export import unescaped
from ..messages import ChoiceNeeded, counted, shown
from ..source import Options
from .layout import Layout
from .nodes import typed
from .table import Table
from .values import is_number, numbers

_ZEROS = {"0", "0.0", "0.000000000000000000e+00", "0,0", "0.00", "0.0000000e+00"}


def has_row_labels(layout: Layout) -> bool:
    first, names = layout.used[0], layout.names
    if not layout.is_numeric(first):
        return True
    down = [row.at(first) for row in layout.body]
    is_corner = names is not None and len(set(down)) == len(down) and set(down) <= set(names[first + 1 :])
    return names is not None and (not names[first] or (is_corner and not is_number(names[first])))


def same_names(down: Sequence[str], across: Sequence[str]) -> bool:
    """Whether the columns are the rows, in order, but for the changes that R makes to headings."""
    plain = [[re.sub(r"\W|^[XV](?=\d)", "", name).casefold() for name in side] for side in (down, across)]
    return plain[0] == plain[1]


def read_dense(table: Table, layout: Layout, options: Options) -> Entries:
    names = layout.names
    is_labelled = has_row_labels(layout)
    is_gappy = not names and table.is_short and all(len(row.cells) == len(layout.body) for row in layout.body)
    left = 0 if is_gappy and not is_labelled else layout.used[0] + is_labelled
    width = (len(layout.body) if is_gappy and not is_labelled else layout.used[-1] + 1) - left
    across = [unescaped(name) for name in names[left : left + width]] if names else None
    down: list[str] = []
    rows: list[int] = []
    columns: list[int] = []
    cells: list[str] = []
    lines: list[int] = []
    empty = 0
    for k, row in enumerate(table.rows_from(layout.body[0].line)):
        values = row.cells[left : left + width]
        is_triangular = len(values) in (k, k + 1) and len(layout.body[0].cells) - left < 2
        if row.width > left + width or (len(values) < width and not is_triangular):
            raise GraphError(
                f"Line {row.line} has {counted(max(row.width - left, len(values)), 'value')}, but the matrix has {width} columns."
            )
        down.append(unescaped(row.at(left - 1)) if is_labelled else "")
        empty += values.count("")
        diagonal = across.index(down[-1]) if across and down[-1] in across else k
        # People strike out the diagonal with a dash or an X.
        filled = [
            j
            for j, cell in enumerate(values)
            if cell and cell not in _ZEROS and (j != diagonal or is_number(cell))
        ]
        rows += [k] * len(filled)
        lines += [row.line] * len(filled)
        columns += filled
        cells += [values[j] for j in filled]
    notes = [f"Read a {len(down)} x {width} matrix."]
    if empty:
        notes.append(f"Read {counted(empty, 'empty cell')} as zero.")
    weights = numbers(cells, lines, options.decimal, table.separator, notes)
    stored = weights != 0
    entries = Entries(
        (len(down), width),
        np.array(rows, int)[stored],
        np.array(columns, int)[stored],
        weights[stored],
        notes=notes,
    )
    label_matrix(entries, typed(down) if is_labelled else None, typed(across) if across else None, options)
    return entries


def label_matrix(entries: Entries, down: list | None, across: list | None, options: Options) -> None:
    """Match the columns to the rows by name, as they need not be in one order."""
    if options.bipartite or entries.shape[0] != entries.shape[1]:
        entries.labels, entries.column_labels = down, across
        return
    if down and across and not same_names(texts := list(map(str, down)), headings := list(map(str, across))):
        if sorted(texts) == sorted(headings) and len(set(texts)) == len(texts):
            place = {name: k for k, name in enumerate(texts)}
            entries.columns = np.array([place[name] for name in headings])[entries.columns]
            entries.notes.append(f"Put the {len(across):,} columns in the order of the rows.")
        elif options.format == "matrix" or list(range(len(down))) in (down, across):
            entries.notes.append(
                f"The {len(across):,} columns are not named as the rows are: matched them by position."
            )
            down = across if down == list(range(len(down))) else down
        else:
            odd = next((name for name in headings if name not in texts), headings[0])
            raise ChoiceNeeded(
                f"The matrix has a column {shown(odd)} but no such row. Choose the bipartite option if rows and "
                "columns are different nodes, or the format 'matrix' to match them by position.",
                "bipartite",
            )
    if labels := down or across:
        entries.name_nodes(labels)
