"""Splitting text into a table: finding the separator, and passing over comments."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import Any

from ...errors import GraphError
from ..messages import shown
from ..numbers import BULK_BYTES, bulk_columns, to_number
from ..source import Source
from .headers import end_columns
from .table import Row, Table

_MARKS = ("#", "%", "//")
_SEPARATORS = ("\t", ";", ",", "|", None)
_HINT = re.compile(r'\s*"?sep=(.)"?[,;\t]*\n', re.I)
_TOKEN = re.compile(r"""\"((?:[^"]|"")*)"(?!\S)|(\([^()]*\)(?!\S)|\S+)""")
# networkx writes an edge's attributes as a Python dict.
_ATTRIBUTES = re.compile(r"""(.+?)[\s,;|]+\{((?:['"].*:.*)?)\}[\s,;]*""")
_WEIGHT = re.compile(r"""['"]weight['"]\s*:\s*(?:\w+\.\w+\()?['"]?([^,)'"]*)""", re.I)
_NAME_THEN_DECIMAL = re.compile(r"[^\s,]+\s+[^\s,]+\s+-?\d+(,\d+([eE][-+]?\d+)?)?")


def text_table(source: Source) -> Table:
    head = source.head
    hint = _HINT.match(head)
    lines = head[hint.end() if hint else 0 :].split("\n")
    lines = lines[:-1] if len(head) > 30_000 and len(lines) > 1 else lines
    sample = [line for line in lines if line.strip(' \t,;"') and not _is_marked(line)][:200]
    has_attributes = any(_ATTRIBUTES.fullmatch(line) for line in sample[:5])
    if has_attributes:
        sample = [found[1] if (found := _ATTRIBUTES.fullmatch(line)) else line for line in sample]
    separator = hint[1] if hint and hint[1] != '"' else _separator(sample, source.suffix)
    skipped = hint[0].count("\n") if hint else 0
    # Where other cells start with #, the names are hashtags and even the first line is data.
    hashtags = separator is not None and any(
        re.match(rf"#\w.*{re.escape(separator)}#\w", line) for line in lines
    )
    table = Table(partial(_rows, source, separator, skipped, hashtags), separator, source.suffix)
    if has_attributes:
        table.rows = partial(_attribute_rows, source, separator)
    elif len(source.utf8) > BULK_BYTES:
        table.bulk = partial(_bulk, source.utf8, separator)
    for number, line in enumerate(head.split("\n"), 1):
        if not table.head or number >= table.head[0].line:
            break
        if _is_marked(line):
            table.comments.append(Row(number, split_cells(line.strip(" ").lstrip("#%/"), separator)))
    return table


def _is_marked(line: str) -> bool:
    return line.lstrip().startswith(_MARKS)


def split_cells(line: str, separator: str | None) -> list[str]:
    if separator is not None:
        try:
            return [
                cell.strip()
                for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
            ]
        except csv.Error:
            return [line]
    if '"' in line or "(" in line:
        tokens = [bare or quoted.replace('""', '"') for quoted, bare in _TOKEN.findall(line)]
    else:
        tokens = line.split()
    if "#" in line or "%" in line:
        return tokens[: next((k for k in range(2, len(tokens)) if tokens[k].startswith(_MARKS)), None)]
    return tokens


def _separator(lines: list[str], suffix: str) -> str | None:
    """The one under which a header appears, or else the first that splits most lines alike."""
    splits = {mark: [split_cells(line, mark) for line in lines] for mark in _SEPARATORS}
    widths = {mark: Counter(map(len, rows)).most_common(1) or [(0, 0)] for mark, rows in splits.items()}
    shares = {
        mark: sum(len(cells) > 1 for cells in rows) / max(len(rows), 1) for mark, rows in splits.items()
    }
    for mark, rows in splits.items():
        is_clean = mark is not None or not any(re.search("[,;|\t]", line) for line in lines)
        if is_clean and any(
            end_columns(cells)
            and len(cells) >= min(widths[mark][0][0], 3)
            and len(cells) <= max(map(len, rows[k + 1 :]), default=99)
            for k, cells in enumerate(rows[:30])
        ):
            return mark
    blanks = splits[None]
    is_regular = widths[None][0][0] > 1 and widths[None][0][1] >= len(lines) - 1
    is_numeric = all(to_number(token) is not None for cells in blanks[len(lines) > 1 :] for token in cells)
    has_decimal_commas = suffix != ".csv" and all(
        _NAME_THEN_DECIMAL.fullmatch(line.strip()) for line in lines
    )
    is_tabbed = all("" not in cells and " " not in "".join(cells) for cells in splits["\t"][len(lines) > 1 :])
    if shares["\t"] > 0.5 and (is_tabbed or not (is_regular and (is_numeric or "\t\t" in "".join(lines)))):
        spaced = is_numeric and any(" " in cell for cells in splits["\t"][1:] for cell in cells)
        return None if spaced or (is_numeric and shares["\t"] < shares[None] and is_regular) else "\t"
    if is_regular and (
        is_numeric or has_decimal_commas or all(line.lstrip().startswith("(") for line in lines)
    ):
        return None
    # Titles may outnumber the rows of a small table, but they are at the top.
    for least in (0.5, 0.0):
        for mark in (";", ",", "|"):
            tail = splits[mark][-2:]
            if shares[mark] > least and (least or all(len(cells) > 1 for cells in tail)):
                return mark
    return "\t" if lines and all("\t" in line for line in lines[-2:]) else None


def _lines(source: Source) -> Iterator[tuple[int, str]]:
    return enumerate(io.TextIOWrapper(io.BytesIO(source.utf8), encoding="utf-8", newline="\n"), 1)


def _rows(source: Source, separator: str | None, skipped: int, hashtags: bool) -> Iterator[Row]:
    if separator is None:
        for number, line in _lines(source):
            if not _is_marked(line) and any(cells := split_cells(line, None)):
                yield Row(number, cells)
        return
    start, width = 0, 0

    def feed() -> Iterator[str]:
        nonlocal start
        for number, line in _lines(source):
            is_comment = not start and _is_marked(line) and not _names_node(line, separator, width, hashtags)
            if number > skipped and not is_comment:
                start = start or number
                yield line
        if start:
            raise GraphError(f"Line {start} opens a quotation that never closes.")

    try:
        for raw in csv.reader(feed(), delimiter=separator, skipinitialspace=True):
            if any(cells := [cell.strip() for cell in raw]):
                width = width or len(cells)
                yield Row(start, cells)
            start = 0
    except csv.Error as error:
        raise GraphError(f"Line {start} cannot be split into cells: {error}.") from None


def _names_node(line: str, separator: str, width: int, hashtags: bool) -> bool:
    """Whether a line that starts like a comment is a row about a node such as #python."""
    cells = split_cells(line, separator)
    is_full = len(cells) >= max(width, 2) and bool(cells[1]) and (width > 0 or hashtags)
    is_struck_out = is_full and cells[0][1:].isdigit() and cells[1].isdigit()
    return is_full and bool(re.match(r"[#%]\w", cells[0])) and not is_struck_out


def _attribute_rows(source: Source, separator: str | None) -> Iterator[Row]:
    for number, line in source.lines("#%"):
        found = _ATTRIBUTES.fullmatch(line)
        ends = split_cells(found[1] if found else line, separator)
        if len(ends) != 2:
            raise GraphError(
                f"Line {number} should name two nodes, but has {shown(line)}. Do the names hold spaces?"
            )
        yield Row(number, [*ends, attribute_weight(found[2] if found else "")])


def attribute_weight(attributes: str) -> str:
    weight = _WEIGHT.search(attributes)
    return weight[1].strip() if weight else "1"


def _bulk(data: bytes, separator: str | None, line: int, width: int) -> list[Any] | None:
    start = 0
    for _ in range(line - 1):
        start = data.index(b"\n", start) + 1
    # Whatever the careful parser treats specially.
    special = [b"#", b"%"] + ([b'"', b"("] if separator is None else [])
    if any(data.find(mark, start) >= 0 for mark in special[2:]):
        return None
    for mark in [*special[:2], b"/"]:
        ahead = rb"(?m)^[ \t]*" if separator else rb"(?m)(?:^|[ \t])"
        if data.find(mark, start) >= 0 and re.compile(ahead + mark * (1 + (mark == b"/"))).search(
            data, start
        ):
            return None
    if (
        separator
        and data.find(b'"', start) >= 0
        and (data.count(b'"', start) % 2 or f'{separator} "'.encode() in data)
    ):
        return None
    return bulk_columns(data, start, separator, ["string"] * width) if (separator or " ").isascii() else None
