"""Positions and right-hand sides: which row belongs to which node."""

import numpy as np

from ...arrays import Array, Floats, Indices
from ...errors import Doubt, GraphError
from ...node_values import node_numbers
from ...wording import counted
from ..export import unescaped
from ..messages import shown
from ..options import Options
from ..parsed import column_names
from ..parsed.entries import Entries, Variables
from ..parsed.values import is_whole, value_of
from ..tables.nodes import plain_spelling
from ..tables.table import Sheets
from .node_columns import Labels, position_columns, value_columns
from .resolution import Parsed, has_edge_header, one_sheet
from .variables import chosen_variable

_MAX_AXES = 16


def right_hand_sides(data: Parsed, n_rows: int, labels: Labels, options: Options, notes: list[str]) -> Array:
    """A column for each right-hand side. Which row went where is added to the notes."""
    if not isinstance(data, dict):
        options.refuse("the file is not a table", "columns", "header", "decimal")
        return _in_order(_matrix(data, options), n_rows, labels, notes)
    table = data[one_sheet(data, options, lambda: _node_sheets(data), "It")]
    values, keys = value_columns(table, n_rows, labels, options, notes)
    return _in_order(values, n_rows, labels, notes) if keys is None else _by_name(values, keys, n_rows, labels, notes)


def positions(data: Parsed, n_nodes: int, labels: Labels, options: Options) -> tuple[Floats, str]:
    """A point for each node, and how it was found: by name if a column names the nodes, or else in order."""
    if isinstance(data, dict):
        table = data[_node_sheets(data)[0]]
        points, keys = position_columns(table, options, lambda cells: _match(cells, n_nodes, labels) is not None)
    else:
        array = _matrix(data, options)
        if array.ndim != 2 or min(array.shape) > _MAX_AXES or max(array.shape) > _MAX_AXES * n_nodes:
            raise GraphError(f"It has the shape {array.shape}, not a position for each node.")
        points, keys = (array if len(array) == n_nodes else array.T).real, []
    rows, how = _rows_of_nodes(len(points), keys, n_nodes, labels)
    if points.shape[1] < 2:
        raise GraphError("It needs two or three numbers for each node.")
    return points[rows, : 3 if points[:, 2:3].any() else 2], how


def _node_sheets(sheets: Sheets) -> list[str]:
    """One workbook may hold the edges too."""
    return [name for name, table in sheets.items() if not has_edge_header(table)] or list(sheets)


def _matrix(data: Parsed, options: Options) -> Array:
    if isinstance(data, Variables):
        arrays = {name: array.reshape(-1, 1) if array.ndim < 2 else array for name, array in data.arrays.items()}
        data = Entries.of_matrix(arrays[chosen_variable(arrays if len(arrays) == 1 else data.arrays, options)])
    assert isinstance(data, Entries)
    options.limits.check_size(max(data.shape), data.shape[0] * data.shape[1])
    return data.to_matrix().toarray()


def _in_order(values: Array, n_rows: int, labels: Labels, notes: list[str]) -> Array:
    values = values.T if values.shape == (1, n_rows) else values
    if values.ndim != 2 or values.shape[0] != n_rows:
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


def _match(keys: list[str], n_nodes: int, labels: Labels) -> list[int] | None:
    """The row of each node, if `keys` names them all."""
    row_of = {plain_spelling(unescaped(key)): row for row, key in enumerate(keys)}
    for names in [labels] if labels else [range(n_nodes), range(1, n_nodes + 1)]:
        rows = [row_of.get(plain_spelling(str(name)), -1) for name in names]
        if len(row_of) == len(keys) and -1 not in rows:
            return rows
    return None


def _rows_of_nodes(n_rows: int, columns: list[list[str]], n_nodes: int, labels: Labels) -> tuple[list[int], str]:
    for keys in columns:
        if (rows := _match(keys, n_nodes, labels)) is not None:
            return rows, "by name"
    for keys in columns if labels else ():
        known = set(keys)
        if any(str(label) in known for label in labels or ()) and 2 * len(known) > len(keys):
            absent = next((label for label in labels or () if str(label) not in known), None)
            raise GraphError(
                "It lists a node twice." if absent is None else f"It has no position for the node {shown(absent)}."
            )
    if labels and all(isinstance(label, int) for label in labels):
        numbers = np.array(labels)
        first = int(numbers.min() > 0)
        if numbers.min() >= 0 and numbers.max() - first == n_rows - 1:
            return (numbers - first).tolist(), f"counting its rows from {first}"
    if n_rows != n_nodes:
        raise GraphError(f"It has {counted(n_rows, 'position')}, but the graph has {counted(n_nodes, 'node')}.")
    return list(range(n_rows)), "in order" + (f" from {shown(labels[0])} to {shown(labels[-1])}" if labels else "")
