"""Rows of text cells, wherever they came from."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...threads import cached_property
from ..messages import shown

_HEAD_ROWS, _HEAD_CELLS = 500, 50_000


class Row(NamedTuple):
    line: int
    cells: list[str]

    def __str__(self) -> str:
        return shown(" ".join(filter(None, self.cells)))

    def at(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def width(self) -> int:
        """Up to the last cell that is filled."""
        width = len(self.cells)
        while width and not self.cells[width - 1]:
            width -= 1
        return width

    @property
    def n_filled(self) -> int:
        return len(self.cells) - self.cells.count("")


def usual_width(rows: list[Row]) -> int:
    """The commonest width; of several, the first met."""
    return Counter(row.width for row in rows).most_common(1)[0][0]


@dataclass
class Table:
    """`rows()` starts from the top each time, and leaves out empty rows and comments.

    `bulk(line, types)` gives Arrow columns of those types from that line on, or None where the rows are irregular.
    """

    rows: Callable[[], Iterator[Row]]
    separator: str | None = "\t"
    suffix: str = ""
    comments: list[Row] = field(default_factory=list)
    bulk: Callable[[int, list[str]], list[Any] | None] = lambda line, types: None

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
