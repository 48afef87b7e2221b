"""A table of edges, line for line. Only a line with a new weight, or with text that looks like a formula, changes."""

import codecs
import csv
import io
import re
from collections.abc import Iterator

from ..export import escaped
from ..parsed.entries import Entries
from ..tables import workbook
from ..tables.declarations import recounted
from ..tables.layout import Layout
from ..tables.separators import COMMENT_MARKS, split_cells
from ..unpacking.source import Source
from .matching import Changes

_MAY_HOLD_FORMULA = re.compile(r"[=+\-@＝＋－＠]")
# A number in any locale, or the lone sign that marks a missing value or a strand.
_HARMLESS = re.compile(r"\s*[+-]?[\d.,\s]*([eE][+-]?\d+)?%?\s*")


def restored_table(source: Source, layout: Layout, entries: Entries, found: Changes, decimal: str | None) -> bytes:
    table, is_workbook = layout.table, workbook.recognise(source)
    separator = "," if is_workbook else table.separator
    rows = {line: k for k, line in enumerate(entries.lines or ())}
    if is_workbook:
        records = {row.line: _joined(list(map(str, row.cells)), ",") + "\r\n" for row in table.rows()}
    else:
        records = dict(_records(source.utf8.decode(), separator, rows))
    records |= recounted(layout, records, int(found.stays.sum()))
    if found.values is not None:
        values = found.values.tolist()
        changed = {line: values[k] for line, k in rows.items() if found.stays[k]}
        if table.attributes is not None:
            name = entries.quantity or "weight"
            records |= {line: _with_item(records[line], name, changed[line]) for line in changed}
        else:
            _put_weights(records, changed, separator, entries, decimal)
    text = "".join(
        _as_text(record, separator) for line, record in records.items() if line not in rows or found.stays[rows[line]]
    )
    # Without a byte-order mark, Excel would read in the old code page what is now UTF-8.
    was_utf8 = not is_workbook and _is_plain_utf8(source.data)
    return text.encode("utf-8" if text.isascii() or was_utf8 else "utf-8-sig", errors="replace")


def _is_plain_utf8(data: bytes) -> bool:
    return not data.startswith(codecs.BOM_UTF8) and data.decode(errors="ignore").encode() == data


def _records(text: str, separator: str | None, rows: dict[int, int]) -> Iterator[tuple[int, str]]:
    """Each line with its ending. A row whose quotation spans lines is one record."""
    lines = io.StringIO(text, newline="\n").readlines()
    at = 0
    while at < len(lines):
        count = 1
        if separator and '"' in lines[at] and at + 1 in rows:
            reader = csv.reader(
                map(lines.__getitem__, range(at, len(lines))), delimiter=separator, skipinitialspace=True
            )
            next(reader)
            count = reader.line_num
        yield at + 1, "".join(lines[at : at + count])
        at += count


def _split(record: str, separator: str | None) -> tuple[list[str], str]:
    """The cells, and the line's ending."""
    body = record.rstrip("\r\n")
    if separator is None:
        return split_cells(body, None), record[len(body) :]
    return next(csv.reader([body], delimiter=separator, skipinitialspace=True), []), record[len(body) :]


def _joined(cells: list[str], separator: str | None, is_row: bool = True) -> str:
    def quoted(cell: str) -> str:
        is_special = any(mark in cell for mark in (separator or " ", '"', "\n", "\r")) or not (cell or separator)
        needs_quotes = is_special or (is_row and cell.startswith(COMMENT_MARKS))
        return '"' + cell.replace('"', '""') + '"' if needs_quotes else cell

    return (separator or " ").join(map(quoted, cells))


def _as_text(record: str, separator: str | None) -> str:
    """Safe in a spreadsheet. Text behind an apostrophe is so already."""
    if separator is None or not _MAY_HOLD_FORMULA.search(record):
        return record
    cells, ending = _split(record, separator)
    safe = [cell if cell.startswith("'") or _HARMLESS.fullmatch(cell) else escaped(cell) for cell in cells]
    return record if safe == cells else _joined(safe, separator, not record.startswith(COMMENT_MARKS)) + ending


def _put_weights(
    records: dict[int, str], weights: dict[int, float], separator: str | None, entries: Entries, decimal: str | None
) -> None:
    """In the column that they came from, or else in one called weight, or else in a new one."""
    assert entries.roles and entries.lines
    roles = entries.roles
    ends, names = [end.place for end in roles.ends], list(map(str.lower, roles.columns.names))
    column = roles.weight.place if roles.weight else names.index("weight") if "weight" in names else None
    is_new = column is None
    if column is None:
        # Without a header, a weight is known by standing right after the ends.
        column = len(names) or 1 + max(ends)
        above = [line for line in records if line < entries.lines[0] and names and names[-1] in records[line].lower()]
        for line in above[-1:]:
            body = records[line].rstrip("\r\n")
            titles = body.rstrip(f" {separator or ''}")
            records[line] = f"{titles}{separator or ' '}weight{records[line][len(titles) :]}"
    split = {line: _split(records[line], separator) for line in weights}
    if decimal is None and not is_new and separator != ",":
        has_comma = any(re.fullmatch(r"-?\d+,\d+", "".join(cells[column : column + 1])) for cells, _ in split.values())
        decimal = "," if has_comma else "."
    for line, (cells, ending) in split.items():
        cells += [""] * (max(column, max(ends) + 1) - len(cells))
        weight, (first, second) = weights[line], (cells[end].strip() for end in ends)
        if not (first and second):
            # Among weighted rows, a lone node is a loop of weight zero, which every program reads.
            cells[ends[0]] = cells[ends[1]] = first or second
            weight = 0
        cells[column : column + (not is_new)] = [repr(weight).replace(".", decimal or ".")]
        is_tabbed = separator is None and "\t" in records[line] and not any(" " in cell for cell in cells)
        records[line] = _joined(cells, "\t" if is_tabbed else separator) + ending


def _with_item(record: str, name: str, weight: float) -> str:
    """A line that networkx wrote, with the edge's attributes as a dict."""
    item = re.compile(rf"""(['"]{re.escape(name)}['"]\s*:\s*)(?:\w+\.\w+\([^)]*\)|[^,}}]*)""")
    if item.search(record):
        return item.sub(lambda match: f"{match[1]}{weight!r}", record, count=1)
    start, brace, rest = record.partition("{")
    if not brace:
        return f"{record.rstrip()} {{{name!r}: {weight!r}}}\n"
    return f"{start}{{{name!r}: {weight!r}{'' if rest.lstrip().startswith('}') else ', '}{rest}"
