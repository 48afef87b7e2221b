"""Edges with attributes, from a file or from memory, as named columns."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import chain, islice, zip_longest
from typing import Any

import numpy as np

from ..arrays import Array, Floats
from ..errors import Doubt, GraphError
from ..wording import counted
from .columns import Columns, Custom, EdgeList, Parsed, Row
from .entries import Entries, Roles
from .messages import shown
from .numbers import plain_numbers, to_number
from .source import Options

_SAMPLE = 200
_COMPLEX = (complex, np.complexfloating)


def with_records(entries: Entries, records: Sequence[Mapping[Any, Any]], custom: Custom) -> EdgeList:
    """`records` holds the attributes of each entry."""
    keys = {str(key): key for key in dict.fromkeys(chain.from_iterable(records))}
    samples = {
        name: list(islice((record[key] for record in records if record.get(key) is not None), _SAMPLE))
        for name, key in keys.items()
    }
    return _edge_list(entries, samples, lambda name: [record.get(keys[name]) for record in records], custom)


def with_arrays(entries: Entries, arrays: Mapping[str, Any], custom: Custom) -> EdgeList:
    """`arrays` holds each attribute, with a value for every entry."""
    return _edge_list(entries, {name: array[:_SAMPLE] for name, array in arrays.items()}, arrays.__getitem__, custom)


def of_array(array: Any, options: Options, is_edges: bool = False, beside: Mapping[str, Any] | None = None) -> Parsed:
    """A dense array: a matrix, or an edge on each row, or on each column as PyTorch Geometric has them.

    `beside` has other arrays, which may be attributes of the edges.
    """
    if array.ndim != 2 or options.format == "matrix" or (options.bipartite and options.format != "edges"):
        return of_dense_matrix(array)
    height, width = array.shape
    table = array.T if height == 2 and width > 2 + (is_edges or array.dtype.kind == "f") else array
    is_told = is_edges or options.format == "edges"
    if is_told and _has_whole_ends(table):
        return _of_edge_array(table, beside or {})
    if options.format == "edges":
        raise GraphError(
            f"An array of edges has two whole numbers and perhaps a weight a row, unlike this {array.shape}."
        )
    if height != width and could_be_edges(table):
        edges = _of_edge_array(table, beside or {})
        if table.shape[1] == 3:
            text = "Took each row for an edge and its weight. If the array is a matrix, choose the bipartite option."
            edges.notes.append(Doubt(text, "Read as bipartite", bipartite=True))
        return edges
    entries = of_dense_matrix(array)
    is_hollow_or_symmetric = (
        height != width or not array.diagonal().any() or ((height > 2 or array[0, 0] > 0) and (array == array.T).all())
    )
    if (
        not is_hollow_or_symmetric
        and could_be_edges(array)
        and (array[:, 0] != array[:, 1]).all()
        and array[:, 2:].all()
    ):
        text = f"Read the {height} x {width} array as a matrix, but it could be an edge list."
        entries.notes.append(Doubt(f"{text} If so, choose the format 'edges'.", "Read as edges", format="edges"))
    return entries


def of_dense_matrix(array: Any) -> Entries:
    """People blank a whole diagonal, or a whole triangle, with NaN. Anywhere else it is a fault."""
    is_square = array.ndim == 2 and len(array) == array.shape[1] > 1 and array.dtype.kind == "f"
    if not is_square or np.isfinite([array[0, 0], array[0, -1], array[-1, 0]]).all():
        return Entries.of_matrix(array)
    blank, diagonal = ~np.isfinite(array), np.eye(len(array), dtype=bool)
    lower = np.tri(len(array), k=-1, dtype=bool)
    is_half = len(array) > 2 and any(np.array_equal(np.isnan(array) & ~diagonal, half) for half in (lower, lower.T))
    if not (is_half or np.array_equal(blank, diagonal)):
        return Entries.of_matrix(array)
    entries = Entries.of_matrix(np.where(np.isnan(array) | (blank & diagonal), 0, array))
    entries.notes.append(f"Passed over {counted(int(blank.sum()), 'missing value')} on or to one side of the diagonal.")
    return entries


def _has_whole_ends(table: Any) -> bool:
    if table.shape[1] not in (2, 3) or table.dtype.kind not in "iuf" or not np.isfinite(table).all():
        return False
    return not ((table[:, :2] % 1).any() or (np.abs(table[:, :2]) > 2**53).any())


def _of_edge_array(table: Any, beside: Mapping[str, Any]) -> EdgeList:
    labels, pairs = np.unique(table[:, :2].astype(np.int64), return_inverse=True)
    entries = Entries.of_edges(len(labels), pairs)
    entries.labels = labels.tolist()
    entries.notes.append(f"Read an array of {counted(len(table), 'row')} as a list of edges.")
    arrays = {"weight": table[:, 2]} if table.shape[1] == 3 else {}
    for name, array in beside.items():
        if array.dtype.kind in "iuf" and array.size == len(table):
            arrays.setdefault(name, array.ravel())
        elif array.dtype.kind in "iuf" and array.ndim == 2 and len(array) == len(table):
            arrays |= {f"{name} {k}": column for k, column in enumerate(array.T[:20])}
    return with_arrays(entries, arrays, Custom.KNOWN_NAME)


def _edge_list(
    entries: Entries, samples: Mapping[str, Sequence[Any]], read: Callable[[str], Sequence[Any]], custom: Custom
) -> EdgeList:
    names = ["", "", *samples]
    # One value that is no number marks the attribute as text.
    cells = [
        [str(value) for value in sample] if all(_number(value) is not None for value in sample) else ["-"]
        for sample in samples.values()
    ]
    body = [Row(0, ["", "", *row]) for row in zip_longest(*cells, fillvalue="")]
    columns = Columns(names, body, list(range(2, len(names))), is_complete=True)

    def take(roles: Roles) -> Entries:
        if roles.weight is not None:
            entries.values = _weights(entries, read(names[roles.weight]))
        return entries

    return EdgeList(columns, take, (0, 1), custom, entries)


def _number(value: Any) -> float | None:
    if isinstance(value, str):
        return to_number(value.strip())
    try:
        return abs(complex(value)) if isinstance(value, _COMPLEX) else float(value)
    except (TypeError, ValueError, OverflowError):
        return None


def _weights(entries: Entries, values: Sequence[Any]) -> Floats:
    kinds = {float} if isinstance(values, np.ndarray) else set(map(type, values))
    if kinds <= {float, np.float64}:
        weights = np.array(values, dtype=float)
    elif kinds == {str} and (plain := plain_numbers(values)) is not None:
        weights = plain
    else:
        numbers = (1.0 if value is None else _number(value) for value in values)
        weights = np.array([math.nan if number is None else number for number in numbers])
        if missing := sum(value is None for value in values):
            entries.notes.append(f"Gave weight 1 to {counted(missing, 'edge')} without one.")
        if n_complex := sum(isinstance(value, _COMPLEX) for value in values):
            entries.notes.append(f"Took the magnitude of {counted(n_complex, 'complex weight')}.")
    if not np.isfinite(weights).all():
        k = int(np.isfinite(weights).argmin())
        names = entries.labels or range(entries.shape[0])
        where = f"Line {entries.lines[k]}" if entries.lines and entries.lines[k] else "The input"
        raise GraphError(
            f"{where} gives the edge from {shown(names[entries.rows[k]])} to {shown(names[entries.columns[k]])} "
            f"the weight {shown(values[k])}, where a finite number is needed."
        )
    return weights


def could_be_edges(table: Array) -> bool:
    """Whether the rows of an array are two node numbers, seldom equal, and perhaps a weight that is seldom zero."""
    if table.ndim != 2 or table.shape[1] not in (2, 3) or table.dtype.kind not in "iuf" or len(table) < 2:
        return False
    ends = table[:, :2]
    if not np.isfinite(table).all() or (ends % 1).any() or ends.min() < 0 or not 2 <= ends.max() < 2**53:
        return False
    return bool(((ends[:, 0] == ends[:, 1]) | (table[:, 2:] == 0).any(axis=1)).mean() <= 0.5)
