"""Where a table's data begins, and which columns it has."""

from dataclasses import replace

from ...errors import GraphError
from ...wording import counted
from ..columns import Columns, usual_width
from ..messages import UNDERSTOOD
from ..source import Options
from .header_row import commented_header, find_top, lacks_corner
from .table import Table


def find_layout(table: Table, options: Options) -> Columns:
    head = table.head
    options = options if table.has_header is None else replace(options, header=table.has_header)
    if table.attributes is not None and head:
        return Columns(["", "", *table.attributes], head, list(range(2 + len(table.attributes))))
    top, has_header = find_top(table, options) if head else (0, False)
    body = head[top + has_header :]
    if not body:
        found = f"only {head[-1]}" if head else "only comments and empty lines"
        raise GraphError(f"The file has no nodes: it holds {found}. {UNDERSTOOD}")
    names = head[top].cells if has_header else None
    if names is None and options.header is None:
        names = commented_header(table, usual_width(body), options)
    if names and lacks_corner(names, body, table.quotes_first_cells):
        names = ["", *names]
    span = max(len(names or ()), *(row.width for row in body))
    names = names and [*names, *[""] * (span - len(names))]
    used = [k for k in range(span) if (names and names[k]) or any(row.at(k) for row in body)]
    notes = [f"Passed over {counted(top, 'line')} above the table, from {head[0]}."] if top else []
    return Columns(names and names[: used[-1] + 1], body, used, notes, table.is_short)
