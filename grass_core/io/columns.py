"""Named columns: what a reader hands over when its source leaves open which values are nodes and weights."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from .entries import Entries, Roles
from .messages import ChoiceNeeded, listed, shown
from .values import is_number, is_whole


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
class Columns:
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

    def find(self, wanted: str | int, option: str = "columns") -> int:
        """The column with this name, or else at this position from 0."""
        names = self.names or []
        for fold in (str, str.casefold):
            if isinstance(wanted, str) and fold(wanted.strip()) in (folded := [fold(name) for name in names]):
                return folded.index(fold(wanted.strip()))
        if re.fullmatch(r"[0-9]{1,9}", str(wanted)) and int(wanted) <= self.used[-1]:
            return int(wanted)
        raise ChoiceNeeded(
            f"There is no column {shown(wanted)}: choose from {listed(self.choices())}.",
            option,
            self.choices(),
        )


class Custom(Enum):
    """Which column the users of a kind of source expect to be the weight, when they have not said."""

    # networkx and igraph: the attribute called weight, and no other.
    WEIGHT_ONLY = auto()
    # GraphML and its like, where edges carry many attributes: one whose name says that it is a weight.
    KNOWN_NAME = auto()
    # Tables: that, or else the only column of numbers.
    ANY_NUMBERS = auto()


@dataclass
class EdgeList:
    """An edge on each row. `take` reads the whole source, once the roles of its `columns` are chosen.

    Where the format fixes the ends, `ends` says which they are, and `unweighted` may hold the edges already.
    """

    columns: Columns
    take: Callable[[Roles], Entries]
    ends: tuple[int, int] | None = None
    custom: Custom = Custom.ANY_NUMBERS
    unweighted: Entries | None = None

    @property
    def notes(self) -> list[str]:
        return self.columns.notes


Parsed = Entries | EdgeList
