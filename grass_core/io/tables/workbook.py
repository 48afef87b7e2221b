"""Excel workbooks: .xlsx through openpyxl, which parses with defusedxml, and .xls through xlrd."""

import io
import warnings
from collections.abc import Iterable, Iterator
from functools import cache, partial
from itertools import islice
from typing import Any

from ...errors import GraphError
from ..limits import Limits
from ..messages import damaged
from ..options import Options
from ..parsed.columns import Row
from ..parsed.values import UNCOMPUTED
from ..unpacking.archives import check_zip, zip_names
from ..unpacking.source import Source
from .table import Sheets, Table
from .text import text_table

# A compound document, or the bare records of the earliest versions.
_OLD_MAGIC = (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", b"\x09\0\x04\0\x02\0\x10\0")
_MAX_ROWS = 2**20


def recognise(source: Source) -> bool:
    return source.data.startswith(_OLD_MAGIC) or "xl/workbook.xml" in zip_names(source.data)


def read(source: Source, options: Options) -> Sheets:
    """The sheets that are not empty."""
    limits = options.limits
    with damaged("Excel workbook"), warnings.catch_warnings(action="ignore"):
        grids = _old_sheets(source.data) if source.data.startswith(_OLD_MAGIC) else _new_sheets(source.data, limits)
        filled = {name: rows for name, grid in grids if (rows := _rows(grid, len(source.data), limits))}
    if not filled:
        raise GraphError("The workbook is empty, so it has no nodes.")
    return {name: _table(rows) for name, rows in filled.items()}


def _table(rows: list[Row]) -> Table:
    if len(rows[0].cells) > 1:
        return Table(partial(iter, rows))
    # Excel puts each line of a CSV file into one cell when it expects another separator.
    lines = {row.line: row.cells[0] for row in rows}
    return text_table(
        Source("", "\n".join(lines.get(k + 1, "") for k in range(rows[-1].line)).encode(errors="replace"))
    )


def _new_sheets(data: bytes, limits: Limits) -> Iterator[tuple[str, Iterable[Any]]]:
    import openpyxl

    check_zip(data, limits)

    @cache
    def load(data_only: bool) -> list[Any]:
        found = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=data_only).worksheets
        for sheet in found:
            # Many programs record the sheet's size wrongly.
            sheet.reset_dimensions()
        return list(found)

    def values(k: int) -> Iterator[list[Any]]:
        """A formula that was never worked out is marked: as an empty cell it would pass for no weight."""
        results = None
        for line, cells in enumerate(load(False)[k].iter_rows(), 1):
            if results is None and any(cell.data_type == "f" for cell in cells):
                results = islice(load(True)[k].iter_rows(), line - 1, None)
            pairs = zip(cells, cells if results is None else next(results), strict=True)
            yield [_result(written, saved) for written, saved in pairs]

    for k, sheet in enumerate(load(False)):
        yield sheet.title, values(k)


def _result(written: Any, saved: Any) -> Any:
    if written.data_type == "f" and saved.value is None and saved.data_type != "str":
        return UNCOMPUTED
    return saved.value


def _old_sheets(data: bytes) -> Iterator[tuple[str, Iterable[Any]]]:
    import xlrd

    for sheet in xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True).sheets():
        yield (
            sheet.name,
            (
                ["#ERROR" if cell.ctype == xlrd.XL_CELL_ERROR else cell.value for cell in row]
                for row in sheet.get_rows()
            ),
        )


def _rows(grid: Iterable[Any], packed: int, limits: Limits) -> list[Row]:
    rows, width = [], 0
    for line, values in enumerate(grid, 1):
        if line > _MAX_ROWS:
            raise ValueError("it has more rows than a sheet can")
        row = Row(line, [_text(value) for value in values])
        if row.n_filled:
            rows.append(Row(line, row.cells[: row.width]))
            width = max(width, row.width)
            # One far-off cell makes every row that wide.
            limits.check_expansion(packed, 8 * len(rows) * width)
    return [Row(line, cells + [""] * (width - len(cells))) for line, cells in rows]


def _text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return str(int(value))
    return "" if value is None else str(value).strip()
