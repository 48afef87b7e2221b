"""Where a table's data begins, and whether it holds edges, a matrix or points."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import combinations

from ...errors import GraphError
from ..messages import UNDERSTOOD, ChoiceNeeded, counted, listed, shown
from ..source import Options
from . import headers
from .table import Row, Table
from .values import is_number, is_whole


@dataclass
class Layout:
    """`body` is the first rows of data, `names` the header above them, and `used` the columns not empty."""

    names: list[str] | None
    body: list[Row]
    used: list[int]
    notes: list[str] = field(default_factory=list)

    def cells(self, column: int) -> list[str]:
        return [cell for row in self.body if (cell := row.at(column))]

    def is_numeric(self, column: int) -> bool:
        """Mostly, so that a bad cell is reported rather than turning its column into text."""
        cells = self.cells(column)
        return bool(cells) and 2 * sum(map(is_number, cells)) >= len(cells)

    def is_whole(self, column: int) -> bool:
        return all(map(is_whole, self.cells(column)))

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
    top, has_header = _top(table, options)
    names = head[top].cells if has_header else None
    body = head[top + has_header :] if head else []
    if not body:
        found = (
            f"only {shown(' '.join(filter(None, head[-1].cells)))}"
            if head
            else "only comments and empty lines"
        )
        raise GraphError(f"The file has no nodes: it holds {found}. {UNDERSTOOD}")
    width = Counter(row.width for row in body).most_common(1)[0][0]
    if names is None and options.header is None and table.comments:
        names = _commented_header(table.comments[-1].cells, width, options)
    if names and len(names) == width - 1 and _has_row_names(names, body):
        # R leaves the column of row names without a heading.
        names = ["", *names]
    span = max(len(names or ()), *(row.width for row in body))
    names = names and [*names, *[""] * (span - len(names))]
    used = [k for k in range(span) if (names and names[k]) or any(row.at(k) for row in body)]
    notes = [f"Passed over {counted(top, 'line')} above the table."] if top else []
    return Layout(names, body, used, notes)


def _has_row_names(names: list[str], body: list[Row]) -> bool:
    firsts = [row.at(0) for row in body]
    counts_up = all(map(str.isdigit, firsts)) and all(
        int(a[:18]) < int(b[:18]) for a, b in zip(firsts, firsts[1:], strict=False)
    )
    return (
        set(firsts) <= set(names)
        or (counts_up and len(names) > 2)
        or (counts_up and not is_number(body[0].at(2)))
    )


def _commented_header(cells: list[str], width: int, options: Options) -> list[str] | None:
    for names in (cells, " ".join(cells).replace(",", " ").split()):
        if len(names) == width and (_is_known(names) or _has_wanted(names, options)):
            return names
    return None


def _is_known(cells: list[str]) -> bool:
    return bool(headers.end_columns(cells) or headers.axis_columns(cells))


def _has_wanted(cells: list[str], options: Options) -> bool:
    wanted = {
        name.strip().casefold()
        for name in options.columns or ()
        if isinstance(name, str) and not name.isdigit()
    }
    return bool(wanted) and wanted <= {cell.casefold() for cell in cells}


def _top(table: Table, options: Options) -> tuple[int, bool]:
    """The index of the table's first row, below any title, and whether that row is a header."""
    head = table.head
    if not head:
        return 0, False
    width = Counter(row.width for row in reversed(head)).most_common(1)[0][0]
    if options.header is not False:
        for k, row in enumerate(head[:30]):
            fits = table.separator is not None or width - 1 <= row.width <= width or k == len(head) - 1
            if _has_wanted(row.cells, options) or (
                fits
                and headers.end_columns(row.cells)
                and not _recurs(row, head[k + 1 :], headers.end_columns(row.cells))
            ):
                return k, True
            if row.width == width and sum(map(is_number, row.cells)) > 1:
                break
    top = 0
    while top < min(len(head) - 1, 30) and _is_title(head[top], head[top + 1 :], width, table.separator):
        top += 1
    return top, _is_header(head[top], head[top + 1 :]) if options.header is None else options.header


def _recurs(row: Row, below: list[Row], ends: tuple[int, ...] | None) -> bool:
    """Whether the row's supposed headings are nodes: they appear again, though not as a repeated header."""
    names = {row.at(k) for k in ends or ()}
    is_data = sum(map(is_number, row.cells)) > 0 or all(len(name) == 1 for name in names)
    again = any(other.at(k) in names for other in below if other.cells != row.cells for k in ends or ())
    return is_data and (
        again
        or any(is_number(cell) and is_number(below[0].at(k)) for k, cell in enumerate(row.cells) if below)
    )


def _is_title(row: Row, below: list[Row], width: int, separator: str | None) -> bool:
    if all(map(is_number, filter(None, row.cells))):
        return False
    if separator is not None and row.n_filled == 1:
        return width > 1
    is_numeric_below = all(
        map(is_number, filter(None, below[-1].cells[1:] if len(below[-1].cells) > 2 else below[-1].cells))
    )
    has_numeric_ends = is_number(row.at(0)) and is_number(row.at(1))
    heads_matrix = row.width == width - 1 and (
        below[0].at(0) in row.cells or _is_known(row.cells) or below[0].at(0) == "1" and width > 3
    )
    return (
        row.width != width
        and is_numeric_below
        and not has_numeric_ends
        and not heads_matrix
        and below[0].at(0) not in row.cells
    )


def _is_header(row: Row, below: list[Row]) -> bool:
    if not below:
        return bool(headers.axis_columns(row.cells))
    cells = row.cells[: row.width]
    margin = min(next(k for k, cell in enumerate(other.cells) if cell) for other in [row, *below])
    firsts = [other.at(margin) for other in below]
    if len(cells) > margin + 1 and not cells[margin] and all(firsts):
        return True
    counts_up = cells in ([str(k) for k in range(first, first + len(cells))] for first in (0, 1))
    if counts_up:
        # pandas numbers the columns that have no names.
        is_square = len(below) == len(cells) > 3
        return is_square or not any(is_number(other.at(0)) for other in below)
    if is_number(row.at(margin)):
        return False
    if (
        len(below) > 1
        and set(firsts) <= set(cells)
        and len(set(firsts)) == len(firsts)
        and len(cells) >= len(firsts)
    ):
        if all(
            not cell or is_number(cell) or cell == "-"
            for other in below
            for cell in other.cells[margin + 1 :]
        ):
            return True
    if any(map(is_number, cells)):
        return False
    seen = {other.at(k) for other in below for k in (margin, margin + 1)}
    if seen & set(cells[margin : margin + 2]):
        return False
    has_numbers = any(
        2 * sum(is_number(other.at(k)) for other in below) >= len(below) for k in range(len(cells))
    )
    twins = any(headers.are_twins(a, b) for a, b in combinations(cells[:20], 2))
    is_node_like = twins and any(headers.words(name)[:1] == headers.words(cells[margin])[:1] for name in seen)
    return has_numbers or (twins and not is_node_like)
