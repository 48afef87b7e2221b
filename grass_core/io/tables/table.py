"""Rows of text cells, wherever they came from."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

_HEAD_ROWS, _HEAD_CELLS = 500, 50_000


class Row(NamedTuple):
    line: int
    cells: list[str]

    def at(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def width(self) -> int:
        """Up to the last cell that is filled."""
        return next((k + 1 for k in reversed(range(len(self.cells))) if self.cells[k]), 0)

    @property
    def n_filled(self) -> int:
        return len(self.cells) - self.cells.count("")


@dataclass
class Table:
    """`rows()` starts from the top each time, and leaves out empty rows and comments.

    `bulk(line, width)` gives the Arrow columns from that line on, or None where the rows are irregular.
    """

    rows: Callable[[], Iterator[Row]]
    separator: str | None = "\t"
    suffix: str = ""
    comments: list[Row] = field(default_factory=list)
    bulk: Callable[[int, int], list[Any] | None] = lambda line, width: None
    notes: list[str] = field(default_factory=list)

    @cached_property
    def _start(self) -> tuple[list[Row], bool]:
        head: list[Row] = []
        cells = 0
        for row in self.rows():
            if len(head) >= _HEAD_ROWS or (cells > _HEAD_CELLS and len(head) > 20):
                return head, False
            head.append(row)
            cells += len(row.cells)
        return head, True

    @property
    def head(self) -> list[Row]:
        """The first rows, by which the layout is judged."""
        return self._start[0]

    @property
    def is_short(self) -> bool:
        """Whether `head` is the whole table."""
        return self._start[1]

    def rows_from(self, line: int) -> Iterator[Row]:
        return (row for row in self.rows() if row.line >= line)
