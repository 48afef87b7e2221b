"""Splitting text into a table: finding the separator, and passing over comments."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any

from ...errors import GraphError
from ..messages import shown
from ..parsed.columns import Row
from ..parsed.numbers import BULK_BYTES, bulk_columns
from ..unpacking.source import HEAD_BYTES, Source
from .separators import COMMENT_MARKS, find_separator, split_cells
from .table import MISSING, Table

_HINT = re.compile(r'\s*"?sep=(.)"?[,;\t]*\n', re.I)
# networkx writes an edge's attributes as a Python dict.
_ATTRIBUTES = re.compile(r"""(.+?)[\s,;|]+\{((?:['"].*:.*)?)\}[\s,;]*""")
_ITEM = re.compile(r"""['"]([^'"]+)['"]\s*:\s*(?:\w+\.\w+\()?('[^']*'|"[^"]*"|\{[^}]*\}|[^,)]*)""")
_KEY = re.compile(r"""[{, ]['"]([^'"]+)['"]\s*:""")
_BARE_NA = re.compile(r"(?<![^\s,;|])NA(?![^\s,;|])")
_R_WORDS = ("NA", "TRUE", "FALSE", "Inf", "NaN")
_HASHTAGS = re.compile(r"#\w+[,;\t]#\w")


def text_table(source: Source) -> Table:
    head = source.head
    hint = _HINT.match(head)
    lines = head[hint.end() if hint else 0 :].split("\n")
    # The head of a long file may end in the middle of a line.
    lines = (lines[:-1] if len(source.utf8) > HEAD_BYTES and len(lines) > 1 else lines)[:1000]
    # Where two cells of a line start with #, the names are hashtags and even the first line is data.
    hashtags = [line for line in lines if _HASHTAGS.match(line)]
    sample = [*(line for line in lines if line.strip(' \t,;"') and not _is_marked(line)), *hashtags][:200]
    has_attributes = any(_ATTRIBUTES.fullmatch(line) for line in sample[:5])
    if has_attributes:
        sample = [found[1] if (found := _ATTRIBUTES.fullmatch(line)) else line for line in sample]
    separator = hint[1] if hint and hint[1] != '"' else find_separator(sample, source.suffix)
    skipped = hint[0].count("\n") if hint else 0
    doubtful: set[int] = set()
    rows = (
        partial(_rows, source, separator, skipped, bool(hashtags)) if separator else partial(_spaced, source, doubtful)
    )
    is_from_r = bool(sample) and sample[0].startswith('"') and _has_bare_na(source.utf8)
    table = Table(
        partial(_with_missing, rows, source) if is_from_r else rows, separator, source.suffix, doubtful=doubtful
    )
    table.quotes_first_cells = all(line.startswith('"') for line in sample)
    if has_attributes:
        table.attributes = list(dict.fromkeys(_KEY.findall(source.text)))[:200]
        table.rows = partial(_attribute_rows, source, separator, table.attributes)
    elif len(source.utf8) > BULK_BYTES and not is_from_r:
        table.bulk = partial(_bulk, source.utf8, separator)
    for number, line in enumerate(head.split("\n"), 1):
        if not table.head or number >= table.head[0].line:
            break
        if _is_marked(line):
            table.comments.append(Row(number, split_cells(line.strip(" ").lstrip("#%/"), separator)))
    return table


def _is_marked(line: str) -> bool:
    return line.lstrip().startswith(COMMENT_MARKS)


def _lines(source: Source) -> Iterator[tuple[int, str]]:
    return enumerate(io.TextIOWrapper(io.BytesIO(source.utf8), encoding="utf-8", newline="\n"), 1)


def _has_bare_na(data: bytes) -> bool:
    return b"NA" in data and bool(re.search(_BARE_NA.pattern.encode(), data))


def _with_missing(rows: Callable[[], Iterator[Row]], source: Source) -> Iterator[Row]:
    """R quotes all text, so its NA without quotes is no name."""
    lines = source.text.split("\n")
    for row in rows():
        # Where other names are bare too, the quotes round the header say nothing.
        if "NA" in row.cells and all(
            f'"{cell}"' in lines[row.line - 1] for cell in row.cells if cell.isalpha() and cell not in _R_WORDS
        ):
            is_bare = iter(
                [not quote for quote in re.findall(r'(?<![^\s,;|])("?)NA\1(?![^\s,;|])', lines[row.line - 1])]
            )
            row = Row(row.line, [MISSING if cell == "NA" and next(is_bare, False) else cell for cell in row.cells])
        yield row


def _spaced(source: Source, doubtful: set[int]) -> Iterator[Row]:
    """Rows split at blanks. Where a target is a hashtag, a line that starts with one is a row too."""
    tags = cache(lambda: set(re.findall(r"(?m)^[ \t]*[^\s#%]\S*[ \t]+(#[^\W\d]\S*)", source.text)))
    width = 0
    for number, line in _lines(source):
        if not _is_marked(line):
            if any(cells := split_cells(line, None)):
                width = width or len(cells)
                yield Row(number, cells)
        elif re.match(r"\s*#[^\W\d]", line) and len(cells := split_cells(line, None)) > 1:
            if cells[0] in tags() or (tags() and len(cells) == width):
                width = width or len(cells)
                yield Row(number, cells)
            elif len(cells) == width or (not width and _joins_a_node(cells, source.head)):
                doubtful.add(number)


def _joins_a_node(cells: list[str], head: str) -> bool:
    """Whether a line above the data is a hashtag and then a name that the data has too."""
    name = re.escape(cells[1])
    return len(cells) == 2 and cells[1].isalpha() and bool(re.search(rf"(?m)^([^\s#%]+[ \t]+)?{name}(?!\S)", head))


def _rows(source: Source, separator: str, skipped: int, hashtags: bool) -> Iterator[Row]:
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


def _attribute_rows(source: Source, separator: str | None, keys: list[str]) -> Iterator[Row]:
    for number, line in source.lines("#%"):
        found = _ATTRIBUTES.fullmatch(line)
        ends = split_cells(found[1] if found else line, separator)
        if len(ends) != 2:
            raise GraphError(f"Line {number} should name two nodes, but has {shown(line)}. Do the names hold spaces?")
        attributes = printed_attributes(found[2]) if found and found[2] else {}
        yield Row(number, ends + [attributes.get(key, "") for key in keys])


def printed_attributes(text: str) -> dict[str, str]:
    """The items of a dict as Python prints it. Nothing is evaluated."""
    return {key: value.strip().strip("'\"") for key, value in _ITEM.findall(text)}


def _bulk(data: bytes, separator: str | None, line: int, types: list[str]) -> list[Any] | None:
    start = 0
    for _ in range(line - 1):
        start = data.index(b"\n", start) + 1
    if not (separator or " ").isascii() or _needs_care(data, start, separator):
        return None
    return bulk_columns(data, start, separator, types)


def _needs_care(data: bytes, start: int, separator: str | None) -> bool:
    """Whether the rows hold comments or quotations that Arrow would read otherwise than `_rows`."""

    def has(text: str) -> bool:
        # One byte is found much faster than two.
        return data.find(text[-1].encode(), start) >= 0 and data.find(text.encode(), start) >= 0

    if separator is None:
        return any(map(has, (*COMMENT_MARKS, '"', "(")))
    if has('"') and (data.count(b'"', start) % 2 or has(f'{separator} "')):
        return True
    return any(has(f"{before}{mark}") for mark in filter(has, COMMENT_MARKS) for before in "\n \t")
