"""Matrix Market files, also without a banner, as the original GRASS program reads and writes them."""

import json
import re
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ...arrays import Array
from ...errors import GraphError
from ...wording import counted
from ..messages import shown
from ..options import Options
from ..parsed.entries import Entries
from ..parsed.numbers import finite, read_columns, token_lines, whole
from ..unpacking.source import Source

# Our own files keep what the format has no place for in comments, which other programs pass over.
LABEL_MARK, POINT_MARK = "%node-label ", "%node-position "

_BANNER = re.compile(r"^[ \t]*%+[ \t]*Matrix ?Market[ \t]+((?:matrix|vector|graph)\b.*)", re.I | re.M)
_PREAMBLE = re.compile(rb"(?:[ \t\r]*+(?:[%#][^\n]*+)?\n)*+")
_SIZE_COMMENT = re.compile(rb"^[ \t]*[%#]+[ \t]*(\d{1,18})[ \t]+(\d{1,18})[ \t]+(\d{1,18})\s*?$", re.M)
_MIRRORS = {"symmetric": 1, "hermitian": 1, "skew-symmetric": -1}
_WORDS = {
    *("matrix", "graph", "coordinate", "array", "general", "unsymmetric", "asymmetric", *_MIRRORS),
    *("real", "double", "float", "integer", "unsigned-integer", "complex", "pattern"),
}


def recognise(source: Source) -> bool:
    banner = _BANNER.search(source.head)
    return bool(banner) or (source.suffix in (".mtx", ".mm") and _starts_with_size(source))


def recognise_bare(source: Source) -> bool:
    """Without banner or suffix: `n n entries`, then lines that stay within 1 to n."""
    lines = [tokens for _, tokens, _ in islice(token_lines(source.head.encode()), 200)]
    lines = lines[:199]
    if len(lines) < 2 or not _starts_with_size(source) or lines[0][0] != lines[0][1]:
        return False
    n_nodes, declared = int(lines[0][0]), int(lines[0][2])
    ends = [token for tokens in lines[1:] for token in tokens[:2]]
    if not all(re.fullmatch(r"[0-9]{1,18}", end) and int(end) <= n_nodes for end in ends):
        return False
    # A small dense matrix can begin the same way.
    return declared == len(lines) - 1 or (n_nodes > 2 and len(lines) > 3)


def _starts_with_size(source: Source) -> bool:
    tokens = next(token_lines(source.head.encode()), (0, [], 0))[1]
    return len(tokens) == 3 and all(re.fullmatch(r"[0-9]{1,18}", token) for token in tokens)


@dataclass
class _Size:
    height: int
    width: int
    entries: int
    line: int
    body: int


def read(source: Source, options: Options) -> Entries:
    data = source.utf8
    banner = _BANNER.search(source.head)
    words = set(banner[1].lower().replace(",", " ").split()) if banner else set()
    if banner and (unknown := words - _WORDS):
        line = source.head.count("\n", 0, banner.start()) + 1
        raise GraphError(f"Line {line}: a Matrix Market matrix cannot be {shown(min(unknown))}.")
    match = _PREAMBLE.match(data)
    preamble = match[0] if match else b""
    mirror = next((factor for word, factor in _MIRRORS.items() if word in words), 0)
    if "array" in words:
        entries = _read_array(data, len(preamble), "complex" in words, mirror, options)
    else:
        entries = _read_coordinate(data, preamble, words, options)
    if mirror and entries.shape[0] != entries.shape[1]:
        raise GraphError("The banner says symmetric, but the size line says {} x {}.".format(*entries.shape))
    entries.mirror = mirror if banner else int(_is_triangle(entries))
    _read_node_comments(preamble, entries)
    return entries


def _is_triangle(entries: Entries) -> bool:
    rows, columns = entries.rows, entries.columns
    return entries.shape[0] == entries.shape[1] and bool((rows >= columns).all() or (rows <= columns).all())


def _size_line(data: bytes, start: int, count: int) -> _Size:
    line, tokens, at = next(token_lines(data, start), (0, [], 0))
    if not tokens:
        raise GraphError("The Matrix Market file has no size line, and no entries.")
    sizes = [whole(token, line) for token in tokens]
    if len(sizes) != count or min(sizes) < 0:
        wanted = "rows, columns and entries" if count == 3 else "rows and columns"
        raise GraphError(f"Line {line} should give the numbers of {wanted}, not {shown(' '.join(tokens))}.")
    declared = sizes[2] if count == 3 else sizes[0] * sizes[1]
    return _Size(sizes[0], sizes[1], declared, line, data.find(b"\n", at) + 1 or len(data))


def _commented_size(data: bytes, preamble: bytes) -> _Size | None:
    """The size in the last comment, if the first line of data is an entry rather than a size line."""
    comment = _SIZE_COMMENT.match(preamble.rstrip().rpartition(b"\n")[2])
    if not comment:
        return None
    height, width, declared = map(int, comment.groups())
    size = _Size(height, width, declared, preamble.rstrip().count(b"\n") + 1, len(preamble))
    first = next(token_lines(data, size.body), (0, [], 0))[1]
    if len(first) != 3 or not all(token.isdigit() for token in first):
        return size
    n_lines = len(re.findall(rb"^[ \t]*[0-9]", data, re.M))
    repeats_size = first == [part.decode() for part in comment.groups()]
    is_size_line = repeats_size or (
        first[2] == str(n_lines - 1) and (n_lines != declared or _bounds(first, data, size))
    )
    return None if is_size_line else size


def _bounds(first: list[str], data: bytes, size: _Size) -> bool:
    """Whether the first line could be the size of the rest. An entry at (1, 1), as a list begins, could not."""
    rest = (tokens for _, tokens, _ in islice(token_lines(data, size.body), 1, 1000))
    return all(
        end.isdigit() and int(end) <= int(bound)
        for tokens in rest
        for end, bound in zip(tokens, first[:2], strict=False)
    )


def _read_coordinate(data: bytes, preamble: bytes, words: set[str], options: Options) -> Entries:
    notes = [] if words else ["Read as Matrix Market without a banner: the first line gives the size."]
    if size := _commented_size(data, preamble):
        notes.append(f"Took the size from the comment on line {size.line}.")
    size = size or _size_line(data, len(preamble), 3)
    options.limits.check_size(max(size.height, size.width), size.entries)
    width = len(next(token_lines(data, size.body), (0, [], 0))[1])
    n_values = 2 if "complex" in words else int(width > 2 if not words or "pattern" in words else True)
    if n_values == 1 and width == 2 and all(len(row[1]) == 2 for row in token_lines(data, size.body)):
        n_values = 0
        notes.append("The banner promises values but no line has one, so each weight is 1.")
    rows, columns, *parts = read_columns(data, size.body, 2, n_values)
    _check_count(len(rows), size, data, hint="" if words else " If this is an edge list, choose that format.")
    if "pattern" in words and parts:
        notes.append(f"The banner says pattern, but used the {counted(len(rows), 'value')} that follow.")
    if width > 2 + n_values:
        notes.append(f"Ignored {counted(width - 2 - n_values, 'column')} after the values, such as scale factors.")
    if len(rows):
        low, high, wide = min(rows.min(), columns.min()), rows.max(), columns.max()
        if low == 0 and high < size.height and wide < size.width:
            notes.append(f"The indices of the {counted(len(rows), 'entry', 'entries')} count from 0, not 1.")
        elif low < 1 or high > size.height or wide > size.width:
            outside = (rows < 1) | (columns < 1) | (rows > size.height) | (columns > size.width)
            line, tokens, _ = next(islice(token_lines(data, size.body), int(outside.argmax()), None))
            raise GraphError(
                f"Line {line} has an entry at ({tokens[0]}, {tokens[1]}), "
                f"outside the {size.height} x {size.width} matrix."
            )
        else:
            rows -= 1
            columns -= 1
    values = None if not parts else parts[0] if len(parts) == 1 else parts[0] + 1j * parts[1]
    return Entries((size.height, size.width), rows, columns, values, notes=notes)


def _check_count(found: int, size: _Size, data: bytes, hint: str = "") -> None:
    if found != size.entries:
        last = data.rstrip().count(b"\n") + 1
        cause = "It may be cut short." if found < size.entries else "Correct the size line."
        raise GraphError(
            f"Line {size.line} declares {counted(size.entries, 'entry', 'entries')}, "
            f"but the file has {found:,} and ends at line {last}. {cause}{hint}"
        )


def _read_array(data: bytes, start: int, is_complex: bool, mirror: int, options: Options) -> Entries:
    size = _size_line(data, start, 2)
    options.limits.check_size(max(size.height, size.width), size.entries)
    values: Array
    if len(next(token_lines(data, size.body), (0, [], 0))[1]) == 1:
        values = read_columns(data, size.body, 0, 1)[0]
    else:
        lines = token_lines(data, size.body)
        values = np.array([finite(token, line) for line, tokens, _ in lines for token in tokens])
    if is_complex:
        values = values[: len(values) // 2 * 2].view(complex)
    if mirror and size.height == size.width and len(values) != size.entries:
        size.entries = size.height * (size.height + mirror) // 2
        _check_count(len(values), size, data)
        columns, rows = np.triu_indices(size.height, int(mirror < 0))
    else:
        _check_count(len(values), size, data)
        columns, rows = np.divmod(np.arange(len(values)), max(size.height, 1))
    stored = values != 0
    return Entries((size.height, size.width), rows[stored], columns[stored], values[stored], form="dense")


def _read_node_comments(preamble: bytes, entries: Entries) -> None:
    labels, points = (re.findall(f"\n{mark}([^\n]*)".encode(), preamble) for mark in (LABEL_MARK, POINT_MARK))
    try:
        if labels:
            names = json.loads(b"[" + b",".join(labels) + b"]")
            entries.name_nodes([name if isinstance(name, int | float) else str(name) for name in names])
        if points:
            entries.place_nodes(np.array(b" ".join(points).split(), float).reshape(len(points), -1))
    except (ValueError, RecursionError):
        entries.notes.append(f"Ignored {counted(len(labels) + len(points), 'damaged comment')} on the nodes.")
