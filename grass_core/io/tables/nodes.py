"""From columns of names to node numbers.

Nodes are sorted by name, so a graph and its sparsifier number them alike whatever the order of their rows.
"""

import unicodedata
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ...arrays import Array, Indices, looked_up
from ...wording import counted
from ..export import unescaped
from ..parsed.entries import Entries
from ..parsed.numbers import as_numpy

# Whole numbers as pandas and numpy.savetxt write them once a column has turned to floats, and as R writes 100000.
_FLOAT_STYLES = (r"^-?((0|[1-9]\d{0,14})(\.0+)?|[1-9](\.\d+)?e\+(0\d|1[0-4]))$", r"^-?\d\.\d{6,}[eE]\+(0\d|1[0-4])$")
_INVISIBLE = str.maketrans("\u00a0\u2007\u2009\u202f", "    ", "\u00ad\u200b\u200e\u200f\u2060")
# Below this, Arrow has finished before a kernel has been loaded.
_MANY_CELLS = 1_000_000

# The node of each cell in some columns, and the nodes' labels.
Numbered = tuple[list[Indices], list[Any]]


def joined(ends: Sequence[Any], number: Callable[[Any], Numbered], weights: Array | None, are_apart: bool) -> Entries:
    """The edges between two columns of names. If they `are_apart`, each column has nodes of its own."""
    if are_apart:
        ((rows,), down), ((columns,), across) = number(ends[:1]), number(ends[1:])
        return Entries((len(down), len(across)), rows, columns, weights, 0, down, across, form="edges")
    (rows, columns), labels = number(ends)
    return Entries((len(labels), len(labels)), rows, columns, weights, 1, labels, form="edges")


def number_nodes(columns: Sequence[Any], notes: list[str]) -> Numbered:
    """For Arrow columns of text."""
    import pyarrow as pa
    import pyarrow.compute as pc

    merged: list[str] = []
    whole = [numbers for column in columns if (numbers := _whole_numbers(column, merged)) is not None]
    if len(whole) == len(columns):
        notes += merged
        return number_integers(whole)
    names, codes = _encode(pa.chunked_array([chunk for column in columns for chunk in column.chunks]))
    if pc.any(pc.starts_with(names, "'")).as_py() or not pc.all(pc.string_is_ascii(names)).as_py():
        plain = pa.array(_one_spelling(names.to_pylist(), notes)).dictionary_encode()
        names, codes = plain.dictionary, as_numpy(plain.indices)[codes]
    order = pc.array_sort_indices(names)
    if np.array_equal(as_numpy(order), np.arange(len(names))):
        return np.split(codes, len(columns)), names.to_pylist()
    rank = np.empty(len(names), np.int32)
    rank[as_numpy(order)] = np.arange(len(names))
    return np.split(looked_up(rank, codes), len(columns)), names.take(order).to_pylist()


def _encode(column: Any) -> tuple[Any, Indices]:
    """The distinct names, and each cell's place among them."""
    if len(column) >= _MANY_CELLS:
        from .hashing import encode

        if found := encode(column):
            return found
    chunks = column.dictionary_encode().chunks
    return chunks[-1].dictionary, np.concatenate([as_numpy(chunk.indices) for chunk in chunks])


def plain_spelling(name: str) -> str:
    """An accent can be part of its letter or follow it, and a space can be no-break: nobody can see which."""
    return unicodedata.normalize("NFC", name).translate(_INVISIBLE)


def _one_spelling(names: list[str], notes: list[str]) -> list[str]:
    first: dict[str, str] = {}
    spelled = [first.setdefault(plain_spelling(name), name) for name in map(unescaped, names)]
    if merged := len(names) - len(first):
        notes.append(f"Merged {counted(merged, 'name')} with another that differs only in how it is encoded.")
    return spelled


def number_integers(columns: Sequence[Array]) -> Numbered:
    low, high = min(int(column.min()) for column in columns), max(int(column.max()) for column in columns)
    if high - low > 8 * len(columns[0]):
        labels, codes = np.unique(np.concatenate(columns), return_inverse=True)
        return np.split(codes, len(columns)), labels.tolist()
    # The columns may differ in width, and the lowest number may fit only the wider.
    shifted = [column - np.result_type(*columns).type(low) if low else column for column in columns]
    used = np.zeros(high - low + 1, bool)
    for column in shifted:
        used[column] = True
    if used.all():
        return [column.astype(np.int32, copy=False) for column in shifted], list(range(low, high + 1))
    rank = np.cumsum(used, dtype=np.int32) - 1
    return [looked_up(rank, column) for column in shifted], (np.flatnonzero(used) + low).tolist()


def _whole_numbers(column: Any, notes: list[str]) -> Array | None:
    """The column as integers, unless that would change a name: 007 is not 7."""
    import pyarrow as pa
    import pyarrow.compute as pc

    try:
        # A failing cast is slow, so try a little first.
        pc.cast(column.slice(0, 10), pa.int64())
        return _plain_integers(column)
    except pa.ArrowInvalid:
        for part in (column.slice(0, 10), column):
            if not any(pc.all(pc.match_substring_regex(part, style)).as_py() for style in _FLOAT_STYLES):
                return None
        floats = as_numpy(pc.cast(column, pa.float64()))
        if 0 < (odd := pc.sum(pc.match_substring_regex(column, "[.e]")).as_py()) < len(column):
            notes.append(f"Read {counted(odd, 'node')} written like 2.0 or 1e+05 as whole numbers.")
        return None if (floats % 1).any() else floats.astype(np.int64)


def _plain_integers(column: Any) -> Array | None:
    """A chunk at a time, which stays in the cache."""
    import pyarrow as pa
    import pyarrow.compute as pc

    lengths = pc.binary_length(column)
    kind = "int32" if pc.max(lengths).as_py() <= 9 else "int64"
    values, done, plain_length = np.empty(len(column), kind), 0, len(column)
    for chunk in filter(len, column.chunks):
        if np.frombuffer(chunk.buffers()[2] or b"", np.uint8).max(initial=0) > ord("9"):
            return None  # Arrow would also take hexadecimal.
        part = values[done : done + len(chunk)]
        part[:] = np.from_dlpack(pc.cast(chunk, pa.type_for_alias(kind)))
        sizes, done = np.abs(part), done + len(chunk)
        plain_length += int(sum(np.count_nonzero(sizes >= 10**power) for power in range(1, len(str(sizes.max())))))
        plain_length += int(np.count_nonzero(part < 0))
    # Any other spelling of a number, with zeros or a sign in front, is longer than the plain one.
    return values if pc.sum(lengths).as_py() == plain_length else None


def typed(names: Sequence[str]) -> list[Any]:
    """Names as integers if every one is written as an integer, and otherwise as they are."""
    try:
        numbers = [int(name) for name in names]
    except ValueError:
        return list(names)
    return list(numbers if list(map(str, numbers)) == list(names) else names)


def reads_in_order(names: Array) -> bool:
    """Whether an edge table of these labels would number the nodes as they are numbered now."""
    labels = names.tolist()
    if names.dtype != object:
        return bool(labels == sorted(labels))
    import pyarrow as pa

    # Text such as 2.0 and 10.0 is read as numbers, which sort otherwise.
    (nodes,), _ = number_nodes([pa.chunked_array([labels], pa.string())], [])
    return np.array_equal(nodes, np.arange(len(labels)))
