"""Rows of text cells, wherever they came from."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from ...threads import cached_property
from ..parsed.columns import Roles, Row
from ..parsed.entries import Entries

_HEAD_ROWS, _HEAD_CELLS = 500, 50_000


class _Missing(str):
    """The bare NA that R writes for a missing value, as against a name."""


MISSING = _Missing("NA")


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
    # A frame knows whether it has a header, and reads its edges without making text of them.
    has_header: bool | None = None
    take: Callable[[Roles], Entries] | None = None
    # The columns of a list that networkx wrote, with each edge's attributes as a dict.
    attributes: list[str] | None = None
    # R quotes the row numbers that it writes, though no other number.
    quotes_first_cells: bool = False
    # Lines among the data that were taken for comments, though they have as many cells as a row.
    doubtful: set[int] = field(default_factory=set)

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


# The tables of a workbook, by name. Any other source has one, without a name.
Sheets = dict[str, Table]
