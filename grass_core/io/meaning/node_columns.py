"""Tables with a row for each node: which column names it, and which hold its position or its right-hand sides."""

import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace

from ...arrays import Floats
from ...errors import Doubt, GraphError
from ...wording import counted
from .. import column_names
from ..columns import Columns
from ..entries import Entries
from ..export import unescaped
from ..messages import ChoiceNeeded
from ..source import Options
from ..tables.layout import find_layout
from ..tables.nodes import typed
from ..tables.points import nearest_neighbours, point_columns
from ..tables.table import Table
from ..values import is_number
from .roles import is_description

Labels = Sequence[Hashable] | None


def read_points(table: Table, layout: Columns, options: Options) -> Entries:
    names = layout.names
    if options.columns is not None:
        axes = [layout.find(column) for column in options.columns]
    else:
        numeric = [
            k for k in layout.used if layout.is_numeric(k) and not (names and column_names.is_bookkeeping(names[k]))
        ]
        axes = (column_names.axis_columns(names) if names else []) or numeric
    if not axes:
        raise GraphError("Points need columns of numbers, and the table has none.")
    others = [k for k in layout.used if k not in axes]
    points, texts = point_columns(table, layout, axes, others, options)
    entries = nearest_neighbours(points, options)
    entries.notes.append(
        f"The points' {counted(len(axes), 'column')}: "
        f"{', '.join(map(layout.title, axes[:6]))}{', ...' * (len(axes) > 6)}."
    )
    for k, cells in zip(others, texts, strict=True):
        is_name = not layout.is_numeric(k) or (names and k in column_names.name_columns(names))
        if is_name and len(set(cells) - {""}) == len(cells):
            entries.labels = typed(cells)
            break
    return entries


def position_columns(
    table: Table, options: Options, names_nodes: Callable[[list[str]], bool]
) -> tuple[Floats, list[list[str]]]:
    """The positions, and the columns that might name their nodes."""
    layout = find_layout(table, options)
    axes = column_names.axis_columns(layout.names) if layout.names else []
    if not axes:
        axes = [k for k in layout.used if layout.is_numeric(k)]
        first = layout.used[0]
        if len(axes) > 2 and axes[0] == first and layout.is_whole(first):
            cells = [row.at(first) for row in table.rows_from(layout.body[0].line)]
            axes = axes[names_nodes(cells) or len(axes) > 3 :]
    if not axes:
        raise GraphError("It has no columns of numbers.")
    return point_columns(table, layout, axes[:3], [k for k in layout.used if k not in axes[:3]], options)


def value_columns(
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
    layout = find_layout(table, replace(options, header=False if is_bare else is_headed or options.header))
    if options.columns is not None:
        key, *chosen = map(layout.find, options.columns)
        keys, wanted = ([key], chosen) if chosen else ([], [key])
    else:
        keys = _node_column(layout, n_rows, labels, is_full=len(layout.body) == n_rows or not table.is_short)
        wanted = _measured(layout, [*keys, *_called_nodes(layout)]) if keys else layout.used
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


def _measured(layout: Columns, keys: list[int]) -> list[int]:
    """As with weights, an id, date or position is not solved for, unless there is nothing else."""
    numeric = [k for k in layout.used if k not in keys and layout.is_numeric(k)]
    # Failing any numbers, reading the last column names the cell that is at fault.
    wanted = [k for k in numeric if not is_description(layout, k)] or numeric or sorted({layout.used[-1]} - {keys[0]})
    if others := [layout.title(k) for k in numeric if k not in wanted]:
        layout.notes.append(f"Ignored {counted(len(others), 'column')} about the nodes: {', '.join(others[:6])}.")
    return wanted


def _called_nodes(layout: Columns) -> list[int]:
    names = layout.names if layout.names and len(layout.used) > 1 else []
    called = column_names.name_columns(names)
    return [k for k in layout.used if names and (k in called or names[k].lower() in ("row", "index"))]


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
