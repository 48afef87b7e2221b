"""Where a table's data begins, and which columns it has."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

from ...arrays import Floats
from ...errors import GraphError
from ...wording import counted
from ..messages import UNDERSTOOD
from ..options import Options
from ..parsed.columns import Column, Columns, Row, usual_width
from ..parsed.values import numbers
from .header_row import commented_header, find_top, lacks_corner
from .table import Table


@dataclass(kw_only=True)
class Layout(Columns):
    """The columns of a table."""

    table: Table
    # A line above the data that gives the numbers of nodes and edges.
    size_line: Row | None = None

    @classmethod
    def of(cls, table: Table, names: Sequence[str], body: list[Row], notes: list[str]) -> "Layout":
        texts = zip_longest(*(row.cells for row in body), fillvalue="")
        pairs = enumerate(zip_longest(names, texts, fillvalue=""))
        every = [Column(k, name, cells or [""] * len(body)) for k, (name, cells) in pairs]
        while not (every[-1].name or every[-1].cells):
            every.pop()
        # In a frame, a column of NaN is a fault and not a column left empty.
        return cls(table=table, every=every, body=body, notes=notes, is_complete=table.is_short and not table.take)

    def rows(self) -> Iterator[Row]:
        """All the rows of data, of which `body` is the first."""
        if self.table.is_short:
            return iter(self.body)
        return (row for row in self.table.rows() if row.line >= self.body[0].line)

    def read(self, numeric: list[Column], others: list[Column], options: Options) -> tuple[Floats, list[list[str]]]:
        """The numbers in some columns, a row for each row, and the text in each of the `others`."""
        rows = list(self.rows())
        cells, lines = [row.at(c.place) for row in rows for c in numeric], [row.line for row in rows for _ in numeric]
        values = numbers(cells, lines, options.decimal, self.table.separator, self.notes)
        return values.reshape(len(rows), -1), [[row.at(column.place) for row in rows] for column in others]


def find_layout(table: Table, options: Options) -> Layout:
    head = table.head
    options = options if table.has_header is None else replace(options, header=table.has_header)
    if table.attributes is not None and head:
        return replace(Layout.of(table, ["", "", *table.attributes], head, []), is_complete=False)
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
    notes = [f"Passed over {counted(top, 'line')} above the table, from {head[0]}."] if top else []
    return Layout.of(table, names or (), body, notes)
