"""Numbers from text, strictly: a token is read whole and exactly, or its line is named.

Large regular files go through Arrow's CSV parser. `scipy.io.mmread` stops at the first character that it does
not know, and so reads 1,5 and 1.0D+03 as 1; pandas' quick float parser loses the last digit.
"""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ...arrays import Array
from ...errors import GraphError
from ..messages import shown

# Below this, the careful parsers finish before Arrow has been imported.
BULK_BYTES = 2**16
_FORTRAN = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+))[dD]([-+]?\d+)|([-+]?\d*\.\d+)([-+]\d{3})")
_COMMA = re.compile(r"[-+]?\d*,\d+([eE][-+]?\d+)?")
_BLANKS = bytes.maketrans(b"\t\r", b"  ")


def to_number(token: str) -> float | None:
    """The value of a token in C's or Fortran's notation, or with a decimal comma. It may be NaN."""
    try:
        return None if "_" in token else float(token)
    except ValueError:
        token = token.replace("\N{MINUS SIGN}", "-")
    if fortran := _FORTRAN.fullmatch(token):
        return float("e".join(part for part in fortran.groups() if part))
    try:
        return float(token.replace(",", ".") if _COMMA.fullmatch(token) else token)
    except ValueError:
        return None


def plain_numbers(tokens: Sequence[str]) -> Array | None:
    """All the tokens at once, or None if one needs `to_number`'s care."""
    try:
        return None if "_" in "".join(tokens) else np.array(tokens, dtype=np.float64)
    except ValueError:
        return None


def finite(token: str, line: int) -> float:
    value = to_number(token)
    if value is None or not math.isfinite(value):
        raise GraphError(f"Line {line} has {shown(token)} where a finite number is needed.")
    return value


def whole(token: str, line: int) -> int:
    if token.isascii() and token.isdigit() and len(token) < 19:
        return int(token)
    value = to_number(token)
    if value is None or not abs(value) < 2**63 or value % 1:
        raise GraphError(f"Line {line} has {shown(token)} where a whole number is needed.")
    return int(value)


def node_number(token: str, line: int, n_nodes: int, first: int = 1) -> int:
    """The place from 0 of a node that the file numbers from `first`."""
    node = whole(token, line) - first
    if not 0 <= node < n_nodes:
        raise GraphError(f"Line {line} names node {token}, but the nodes are {first} to {n_nodes - 1 + first}.")
    return node


def token_lines(data: bytes, start: int = 0, comments: str = "%#") -> Iterator[tuple[int, list[str], int]]:
    """From byte `start`: each line's number, its tokens before any comment, and where it begins."""
    number = data.count(b"\n", 0, start)
    remark = re.compile(f"[{re.escape(comments)}]")
    while start < len(data):
        end = data.find(b"\n", start) + 1 or len(data)
        number += 1
        if tokens := remark.split(data[start:end].decode(), maxsplit=1)[0].split():
            yield number, tokens, start
        start = end


def squeezed(data: bytes | memoryview) -> bytes:
    """The same lines, with one space between tokens and none round them."""
    codes = np.frombuffer(bytes(data).translate(_BLANKS), np.uint8)
    keep = codes != 32
    keep[1:] |= (codes[:-1] != 32) & (codes[:-1] != 10)
    return codes[keep].tobytes().replace(b" \n", b"\n").rstrip(b" ")


def bulk_columns(data: bytes, start: int, separator: str | None, types: Sequence[str]) -> list[Any] | None:
    """The Arrow columns of a regular table that begins at byte `start`, or None if it is not regular.

    No `separator` means any run of blanks.
    """
    import pyarrow as pa
    from pyarrow import csv

    def parse(body: bytes | memoryview, delimiter: str) -> list[Any] | None:
        names = [str(k) for k in range(len(types))]
        quoted = separator is not None and b'"' in data
        try:
            return csv.read_csv(
                pa.BufferReader(pa.py_buffer(body)),
                csv.ReadOptions(column_names=names, block_size=2**20, use_threads=len(body) > 2**23),
                csv.ParseOptions(delimiter=delimiter, quote_char=quoted and '"', newlines_in_values=quoted),
                csv.ConvertOptions(
                    column_types=dict(zip(names, map(pa.type_for_alias, types), strict=True)),
                    null_values=[],
                    check_utf8=False,
                ),
            ).columns
        except pa.ArrowInvalid:
            return None

    body = memoryview(data)[start:]
    if separator is not None:
        return parse(body, separator)
    sample = bytes(body[:4096])
    blank, other = ("\t", b" ") if b"\t" in sample else (" ", b"\t")
    # In a column of text, the other blank would pass for part of a name.
    mixed = "string" in types and data.find(other, start) >= 0
    padded = re.search(rb"[ \t][ \t\r\n]|\n[ \t]", sample)
    return (None if mixed or padded else parse(body, blank)) or parse(squeezed(body), " ")


def as_numpy(column: Any) -> Array:
    """An Arrow column of numbers without nulls. Arrow's own conversion would import pandas."""
    return np.concatenate([np.from_dlpack(chunk) for chunk in getattr(column, "chunks", [column])])


def read_columns(data: bytes, start: int, n_whole: int, n_real: int) -> list[Array]:
    """The first columns of the lines from byte `start`: `n_whole` of integers, then `n_real` of floats."""
    width = len(next(token_lines(data, start), (0, [], 0))[1])
    if len(data) - start > BULK_BYTES and n_whole + n_real <= width <= 8:
        columns = bulk_columns(data, start, None, ["int32"] * n_whole + ["double"] * (width - n_whole))
        arrays = [as_numpy(column) for column in (columns or [])[: n_whole + n_real]]
        if arrays and all(np.isfinite(array).all() for array in arrays[n_whole:]):
            return arrays
    parsers = [whole] * n_whole + [finite] * n_real
    lists: list[list[float]] = [[] for _ in parsers]
    for line, tokens, _ in token_lines(data, start):
        if len(tokens) < len(parsers):
            raise GraphError(f"Line {line} has {shown(' '.join(tokens))}, but {len(parsers)} numbers are needed.")
        if len(tokens) > max(width, len(parsers)):
            raise GraphError(f"Line {line} has {len(tokens)} values, more than the lines before it.")
        for values, parse, token in zip(lists, parsers, tokens, strict=False):
            values.append(parse(token, line))
    return [np.array(values, np.int64 if k < n_whole else float) for k, values in enumerate(lists)]
