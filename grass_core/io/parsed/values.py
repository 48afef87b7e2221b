"""Numbers as spreadsheets write them: with a decimal comma, or with marks between thousands."""

import math
import re
from collections.abc import Sequence

import numpy as np

from ...arrays import Floats
from ...errors import GraphError
from ...wording import counted
from ..messages import ChoiceNeeded, shown
from .numbers import plain_numbers, to_number

_SPACING = re.compile(r"(?<=\d)[ '’\u00a0\u202f](?=\d{3}(?!\d))")
_GROUPED = {
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?"),
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}
# Stands for a cell of a workbook that a program wrote and no spreadsheet has opened.
UNCOMPUTED = "#UNCOMPUTED"
# Seconds or milliseconds since 1970, a date, a month, or a time of day.
_TIME = re.compile(
    r"([6-9]|1\d)\d{8}(\d{3}|\.\d+)?|(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])"
    r"|(\d{4}[-/]\d\d[-/]\d\d|\d\d?[./]\d\d?[./]\d{4}|\d\d?:\d\d).*|(19|20)\d\d-(0[1-9]|1[0-2])"
)
_WORDS = {"true": 1.0, "false": 0.0, "nan": math.nan, "inf": math.inf, "infinity": math.inf}


def value_of(cell: str, decimal: str | None = None) -> float | None:
    """The number in a cell, or None. Without `decimal`, either mark will do."""
    if cell[:1].isalpha():
        return _WORDS.get(cell.lower())
    cell = cell if len(cell) < 5 else _SPACING.sub("", cell)
    if decimal is None and (value := to_number(cell)) is not None:
        return value
    for mark, pattern in _GROUPED.items():
        if mark != decimal and pattern.fullmatch(cell):
            return to_number(cell.replace(mark, ""))
    if decimal == "." and "," in cell:
        return None
    return to_number(cell)


def is_number(cell: str) -> bool:
    return cell == UNCOMPUTED or value_of(cell) is not None


def is_time(cell: str) -> bool:
    return bool(_TIME.fullmatch(cell))


def is_year(cell: str) -> bool:
    return len(cell) == 4 and cell.isdigit() and "1900" <= cell < "2040"


def is_whole(cell: str) -> bool:
    value = value_of(cell)
    return value is not None and value % 1 == 0


def numbers(
    cells: Sequence[str], lines: Sequence[int], decimal: str | None, separator: str | None, notes: list[str]
) -> Floats:
    """The finite value of each cell, with one decimal mark for them all."""
    if decimal != "," and (values := plain_numbers(cells)) is not None and np.isfinite(values).all():
        return values
    decimal = decimal or _decimal_mark(cells, lines, separator)
    values = np.empty(len(cells))
    for k, cell in enumerate(cells):
        value = value_of(cell, decimal)
        if value is None or not math.isfinite(value):
            if cell == UNCOMPUTED:
                raise uncomputed(lines[k])
            found = shown(cell) if cell else "an empty cell"
            raise GraphError(f"Line {lines[k]} has {found} where a finite number is needed.")
        values[k] = value
    if commas := sum("," in cell for cell in cells):
        role = "the decimal mark" if decimal == "," else "marking thousands"
        notes.append(f"Read the comma in {counted(commas, 'number')} as {role}.")
    return values


def may_mark_thousands(cell: str) -> bool:
    """Such as 2.500."""
    return "," not in cell and bool(_GROUPED["."].fullmatch(cell))


def uncomputed(line: int) -> GraphError:
    return GraphError(
        f"Line {line} has a formula whose value was never saved. Open the workbook in a spreadsheet, and save it."
    )


def _decimal_mark(cells: Sequence[str], lines: Sequence[int], separator: str | None) -> str:
    with_comma = [k for k, cell in enumerate(cells) if "," in cell and is_number(cell)]
    if any(not _GROUPED[","].fullmatch(cells[k]) for k in with_comma):
        return ","
    if not with_comma or any(cell.count(",") > 1 or "." in cell for cell in cells):
        return "."
    if separator == ";":
        return ","
    first = with_comma[0]
    raise ChoiceNeeded(
        f"Line {lines[first]} has {shown(cells[first])}, where the comma could mark decimals or thousands. "
        "Choose the decimal mark.",
        "decimal",
        (".", ","),
    )
