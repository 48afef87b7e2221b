"""Harwell-Boeing and Rutherford-Boeing files. SciPy's `hb_read` takes only real unsymmetric ones."""

import re
from itertools import pairwise

import numpy as np

from ...errors import GraphError
from ...wording import counted
from ..messages import shown
from ..options import Options
from ..parsed.entries import Entries
from ..parsed.numbers import finite, whole
from ..unpacking.source import Source

SUFFIXES = (".rb", ".hb", ".rsa", ".rua", ".psa", ".pua", ".csa", ".cua", ".rra", ".isa", ".iua")
_TYPE = re.compile(r"\s*([RCPIQ][SUHZR][AE])\s+(\d+)\s+(\d+)\s+(\d+)[\s\d]*", re.I)
_FIELD = re.compile(r"(?:([-+]?\d)P,?)?(\d{0,4})\(?(?:E[SN]|[IEDFG])(\d{1,3})(?:\.(\d{1,2}))?", re.I)
_REAL = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+))(?:[EDQ]([-+]?\d{1,4})|([-+]\d{1,4}))?", re.I)

Lines = list[tuple[int, str]]
# A Fortran format: its scale factor, cells to a line, width, and digits after the point.
Field = tuple[str, str, str, str]


def _lines(text: str) -> tuple[Lines, int | None]:
    """The numbered lines, and where the line with the matrix's type is among them."""
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    pairs = enumerate(pairwise(lines[:7]))
    return lines, next((k for k, (a, b) in pairs if k and _TYPE.fullmatch(a[1]) and "(" in b[1]), None)


def recognise(source: Source) -> bool:
    return _lines(source.head[:2048])[1] is not None


def read(source: Source, options: Options) -> Entries:
    lines, top = _lines(source.text)
    found = None if top is None else _TYPE.fullmatch(lines[top][1])
    if top is None or not found:
        raise GraphError("Line 3 of a Harwell-Boeing file should give its type and size, such as 'RSA 48 48 224'.")
    kind, at = found[1].upper(), lines[top][0]
    height, width, count = (whole(size, at) for size in found.groups()[1:])
    if kind[2] == "E":
        raise GraphError(f"Line {at}: the matrix is in elemental form ({kind}). Assemble it first.")
    if kind[1] in "SHZ" and height != width:
        raise GraphError(f"Line {at}: the matrix is symmetric ({kind}) but {height} x {width}.")
    options.limits.check_size(max(height, width), count)
    fields = _FIELD.findall(lines[top + 1][1].replace(" ", ""))
    n_values = {"P": 0, "Q": 0, "C": 2}.get(kind[0], 1) * count
    if len(fields) < 2 + bool(n_values):
        raise GraphError(f"Line {lines[top + 1][0]} should give Fortran formats, not {shown(lines[top + 1][1])}.")
    # A fifth line describes the right-hand sides, which follow the matrix.
    body = lines[top + 2 :]
    body = body[1:] if body and body[0][1].lstrip()[0].isalpha() else body

    cells, body = _take(body, width + 1, fields[0], "column pointers")
    starts = np.array([whole(cell, line) for line, cell in cells]) - 1
    if starts[0] != 0 or starts[-1] != count or (np.diff(starts) < 0).any():
        raise GraphError(f"The column pointers from line {cells[0][0]} should rise from 1 to {count + 1}.")
    cells, body = _take(body, count, fields[1], "row indices")
    rows = np.array([whole(cell, line) for line, cell in cells], dtype=np.int64) - 1
    if (outside := np.flatnonzero((rows < 0) | (rows >= height))).size:
        line, cell = cells[outside[0]]
        raise GraphError(f"Line {line} names row {cell}, but the rows are 1 to {height}.")
    values, notes = None, []
    if n_values:
        cells, _ = _take(body, n_values, fields[2], "values")
        values = np.array([_real(cell, line, fields[2]) for line, cell in cells])
        if int(fields[2][3] or 0) and (bare := sum("." not in cell for _, cell in cells)):
            notes.append(f"Gave {fields[2][3]} decimals to {counted(bare, 'value')} without a point, as Fortran does.")
        values = values.view(complex) if kind[0] == "C" else values
    columns = np.repeat(np.arange(width), np.diff(starts))
    mirror = {"S": 1, "H": 1, "Z": -1}.get(kind[1], 0)
    return Entries((height, width), rows, columns, values, mirror, notes=notes)


def _real(cell: str, line: int, field: Field) -> float:
    """As Fortran reads it: without a point the last digits are decimals, and without an exponent it is scaled."""
    found = _REAL.fullmatch(cell)
    if not found:
        return finite(cell, line)
    digits, exponent = found[1], found[2] or found[3]
    power = int(exponent) if exponent else -int(field[0] or 0)
    return finite(f"{digits}e{power - ('.' not in digits) * int(field[3] or 0)}", line)


def _take(lines: Lines, count: int, field: Field, what: str) -> tuple[Lines, Lines]:
    """`count` cells with their line numbers, and the lines left over."""
    per_line, width = int(field[1] or 1), max(int(field[2]), 1)
    cells: Lines = []
    used = 0
    while len(cells) < count and used < len(lines):
        line, text = lines[used]
        tokens, expected = text.split(), min(per_line, count - len(cells))
        # Fixed-width numbers may touch, while other programs write the right count at the wrong width.
        do_touch = len(tokens) < expected and max(map(len, tokens)) > width
        if do_touch or (len(tokens) != expected and "E " in text):
            tokens = [cell for k in range(expected) if (cell := text[k * width : (k + 1) * width].replace(" ", ""))]
        cells += [(line, token) for token in tokens[: count - len(cells)]]
        used += 1
    if len(cells) < count:
        end = f" at line {lines[-1][0]}" if lines else ""
        raise GraphError(f"The file ends{end} after {len(cells):,} of its {count:,} {what}. It may be cut short.")
    return cells, lines[used:]
