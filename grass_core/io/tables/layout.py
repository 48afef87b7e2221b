"""Where a table's data begins, and whether it holds edges, a matrix or points."""

import re
from dataclasses import dataclass, field

from ...errors import GraphError
from ..messages import UNDERSTOOD, ChoiceNeeded, counted, listed, shown
from ..source import Options
from .header_row import commented_header, find_top, lacks_corner
from .table import Row, Table, usual_width
from .values import is_number, is_whole


@dataclass
class Layout:
    """`body` is the first rows of data, `names` the header above them, and `used` the columns not empty."""

    names: list[str] | None
    body: list[Row]
    used: list[int]
    notes: list[str] = field(default_factory=list)
    # Whether a column that is empty in `body` is empty throughout.
    is_complete: bool = False

    def cells(self, column: int) -> list[str]:
        return [cell for row in self.body if (cell := row.at(column))]

    def is_numeric(self, column: int) -> bool:
        """Mostly, so that a bad cell is reported rather than turning its column into text."""
        cells = self.cells(column)
        return bool(cells) and 2 * sum(map(is_number, cells)) >= len(cells)

    def is_whole(self, column: int) -> bool:
        return all(map(is_whole, self.cells(column)))

    def is_truth(self, column: int) -> bool:
        return all(cell.lower() in ("true", "false") for cell in self.cells(column))

    def title(self, column: int) -> str:
        return shown(self.names[column]) if self.names and self.names[column] else f"column {column + 1}"

    def choices(self) -> list[str]:
        """Each column as `columns` may name it."""
        names = self.names or []
        return [names[k] if names and names[k] and names.count(names[k]) == 1 else str(k) for k in self.used]

    def find(self, wanted: str | int) -> int:
        """The column with this name, or else at this position from 0."""
        names = self.names or []
        for fold in (str, str.casefold):
            if isinstance(wanted, str) and fold(wanted.strip()) in (folded := [fold(name) for name in names]):
                return folded.index(fold(wanted.strip()))
        if re.fullmatch(r"[0-9]{1,9}", str(wanted)) and int(wanted) <= self.used[-1]:
            return int(wanted)
        raise ChoiceNeeded(
            f"There is no column {shown(wanted)}: choose from {listed(self.choices())}.",
            "columns",
            self.choices(),
        )


def find_layout(table: Table, options: Options) -> Layout:
    head = table.head
    top, has_header = find_top(table, options) if head else (0, False)
    body = head[top + has_header :]
    if not body:
        found = f"only {head[-1]}" if head else "only comments and empty lines"
        raise GraphError(f"The file has no nodes: it holds {found}. {UNDERSTOOD}")
    names = head[top].cells if has_header else None
    if names is None and options.header is None:
        names = commented_header(table, usual_width(body), options)
    if names and lacks_corner(names, body):
        names = ["", *names]
    span = max(len(names or ()), *(row.width for row in body))
    names = names and [*names, *[""] * (span - len(names))]
    used = [k for k in range(span) if (names and names[k]) or any(row.at(k) for row in body)]
    notes = [f"Passed over {counted(top, 'line')} above the table, from {head[0]}."] if top else []
    return Layout(names, body, used, notes, table.is_short)
