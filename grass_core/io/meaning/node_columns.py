"""Tables with a row for each node: which column names it, and which hold its position or its right-hand sides."""

import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace

from ...arrays import Floats
from ...errors import Doubt, GraphError
from ...wording import counted
from ..export import unescaped
from ..messages import ChoiceNeeded
from ..options import Options
from ..parsed import column_names
from ..parsed.columns import Column
from ..parsed.values import is_number
from ..tables.layout import Layout, find_layout
from ..tables.table import Table
from .weights import is_description

Labels = Sequence[Hashable] | None


def position_columns(
    table: Table, options: Options, names_nodes: Callable[[list[str]], bool]
) -> tuple[Floats, list[list[str]]]:
    """The positions, and the columns that might name their nodes."""
    layout = find_layout(table, options)
    axes, first = layout.named_axes or [column for column in layout.used if column.is_numeric], layout.used[0]
    if not layout.named_axes and len(axes) > 2 and axes[0] is first and first.is_whole:
        axes = axes[len(axes) > 3 or names_nodes([row.at(first.place) for row in layout.rows()]) :]
    if not axes:
        raise GraphError("It has no columns of numbers.")
    return layout.read(axes[:3], [column for column in layout.used if column not in axes[:3]], options)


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
    heads_nodes = layout.names and labels and {c.name for c in layout.used} <= set(map(str, labels))
    if heads_nodes and options.columns is None and len(layout.body) != n_rows and layout.used[0].is_numeric:
        notes.append("The header names the nodes, so each row is a right-hand side.")
        return layout.read(layout.used, [], options)[0].T, [column.name for column in layout.used]
    if options.columns is not None:
        chosen = list(map(layout.find, options.columns))
        keys, wanted = (chosen[:1], chosen[1:]) if len(chosen) > 1 else ([], chosen)
    else:
        keys = _node_column(layout, n_rows, labels) if len(layout.used) > 1 else []
        wanted = _measured(layout, keys[0]) if keys else layout.used
    if not wanted:
        raise ChoiceNeeded("It has no column of values. Choose the columns.", "columns", layout.choices())
    if row := next((row for row in layout.rows() if row.width > len(layout.every)), None):
        raise GraphError(f"Line {row.line} has more cells than the lines before it: {row}.")
    values, names = layout.read(wanted, keys, options)
    notes += layout.notes
    notes += [f"Took the nodes from {key}, and b from {', '.join(map(str, wanted[:6]))}." for key in keys]
    return values, [unescaped(name) for name in names[0]] if keys else None


def _measured(layout: Layout, key: Column) -> list[Column]:
    """As with weights, an id, date or position is not solved for, unless there is nothing else."""
    keys = {key, *_called_nodes(layout)}
    numeric = [column for column in layout.used if column.is_numeric and column not in keys]
    # Failing any numbers, reading the last column names the cell that is at fault.
    last = [column for column in layout.used[-1:] if column is not key]
    signed = [column for column in numeric if min(column.numbers, default=0) < 0 and column not in layout.named_axes]
    wanted = [column for column in numeric if column in signed or not is_description(layout, column)] or numeric or last
    if others := [str(column) for column in numeric if column not in wanted]:
        layout.notes.append(f"Ignored {counted(len(others), 'column')} about the nodes: {', '.join(others[:6])}.")
    return wanted


def _called_nodes(layout: Layout) -> list[Column]:
    columns = layout.used if layout.names else []
    return [c for c in columns if column_names.is_node_name(c.name) or c.words in (["row"], ["index"])]


def _node_column(layout: Layout, n_rows: int, labels: Labels) -> list[Column]:
    """The column that names the nodes, if there is one."""
    known = set(map(str, range(n_rows + 1) if labels is None else labels))
    listing = [column for column in layout.used if column.is_distinct and known.issuperset(column.cells)]
    text = [column for column in layout.used if not column.is_numeric]
    # A bus or a name outranks an id, which may only count the rows.
    called = sorted(_called_nodes(layout), key=lambda c: (c.words in ([], ["id"], ["row"], ["index"]), not c.name))
    if called and called[0].name and known.issuperset(called[0].cells):
        return called[:1]
    if candidates := [*called, *text]:
        return [next((column for column in candidates if column in listing), (text or candidates)[0])]
    first, is_full = layout.used[0], len(layout.body) == n_rows or not layout.table.is_short
    if first not in listing or (is_full and n_rows < 3) or (len(layout.body), len(layout.used)) == (1, n_rows):
        return []
    if is_full:
        found = f"Took {first} for the nodes, as it lists each once."
        layout.notes.append(Doubt(f"{found} If it is a right-hand side, add a column headed node."))
    return [first]
