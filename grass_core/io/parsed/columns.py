"""Named columns: what a reader hands over when its source leaves open which values are nodes and weights."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...threads import cached_property
from ..messages import ChoiceNeeded, listed, shown
from . import column_names
from .values import UNCOMPUTED, is_time, value_of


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


@dataclass(eq=False)
class Column:
    """One column, as the first rows show it. `texts` has a cell for each row, and `cells` only those filled."""

    place: int
    name: str
    texts: Sequence[str]

    def __str__(self) -> str:
        return shown(self.name) if self.name else f"column {self.place + 1}"

    @cached_property
    def words(self) -> list[str]:
        return column_names.words(self.name)

    @cached_property
    def cells(self) -> list[str]:
        return list(filter(None, self.texts))

    @cached_property
    def numbers(self) -> list[float]:
        """The value of each cell that has one."""
        return [value for value in map(value_of, self.cells) if value is not None]

    @cached_property
    def n_numbers(self) -> int:
        return len(self.numbers) + self.cells.count(UNCOMPUTED)

    @property
    def is_numeric(self) -> bool:
        """Mostly, so that a bad cell is reported rather than turning its column into text."""
        return 2 * self.n_numbers >= len(self.cells) > 0

    @property
    def is_whole(self) -> bool:
        return sum(value % 1 == 0 for value in self.numbers) == len(self.cells)

    @property
    def has_fractions(self) -> bool:
        return self.is_numeric and any(value % 1 > 0 for value in self.numbers)

    @property
    def is_truth(self) -> bool:
        return all(cell.lower() in ("true", "false") for cell in self.cells)

    @property
    def is_distinct(self) -> bool:
        """Whether every row has a cell, and no two are the same."""
        return len(set(self.cells)) == len(self.texts)

    @property
    def holds_times(self) -> bool:
        cells = self.cells
        return all(map(is_time, cells)) and len(set(cells)) > 1 and not all(cell.endswith("00000") for cell in cells)

    def shares_values(self, other: "Column") -> bool:
        return not set(self.cells).isdisjoint(other.cells)


@dataclass(kw_only=True)
class Columns:
    """`every` column is at its place. `body` is the first rows of a table."""

    every: list[Column]
    body: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # Whether a column that is empty in the first rows is empty throughout.
    is_complete: bool = False

    @cached_property
    def used(self) -> list[Column]:
        return [column for column in self.every if column.name or column.cells]

    @cached_property
    def names(self) -> list[str]:
        """Empty without a header."""
        names = [column.name for column in self.every]
        return names if any(names) else []

    @cached_property
    def named_ends(self) -> list[Column]:
        return [self.every[k] for k in column_names.end_columns(self.names) or ()]

    @cached_property
    def named_axes(self) -> list[Column]:
        return [self.every[k] for k in column_names.axis_columns(self.names)]

    def choices(self, among: Sequence[Column] = ()) -> list[str]:
        """Each column as the options may name it."""
        counts = Counter(filter(None, self.names))
        return [column.name if counts[column.name] == 1 else str(column.place) for column in among or self.used]

    def find(self, wanted: str | int, option: str = "columns") -> Column:
        """The column with this name, or else at this position from 0."""
        for fold in (str, str.casefold):
            if isinstance(wanted, str) and fold(wanted.strip()) in (folded := list(map(fold, self.names))):
                return self.every[folded.index(fold(wanted.strip()))]
        if re.fullmatch(r"[0-9]{1,9}", str(wanted)) and int(wanted) < len(self.every):
            return self.every[int(wanted)]
        choices = self.choices()
        advice = f"choose from {listed(choices)}" if choices else "the edges have no attributes"
        raise ChoiceNeeded(f"There is no column {shown(wanted)}: {advice}.", option, choices)


class Roles(NamedTuple):
    """Which of the `columns` hold an edge's ends and weight. `is_guess` when their names do not tell the ends."""

    columns: Columns
    ends: Sequence[Column]
    weight: Column | None
    is_guess: bool = False
