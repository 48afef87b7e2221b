"""The attributes of edges, as named columns, and of nodes, from a file or from memory."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import chain, islice
from typing import Any

import numpy as np

from ...arrays import Floats
from ...errors import GraphError
from ...wording import counted
from ..messages import shown
from .column_names import axis_columns
from .columns import Column, Columns, Roles
from .entries import Custom, EdgeList, Entries
from .numbers import plain_numbers, to_number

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


def _edge_list(
    entries: Entries, samples: Mapping[str, Sequence[Any]], read: Callable[[str], Sequence[Any]], custom: Custom
) -> EdgeList:
    every = [Column(0, "", ()), Column(1, "", ())]
    for name, sample in samples.items():
        # One value that is no number marks the attribute as text.
        every.append(Column(len(every), name, ["-"] if None in map(_number, sample) else list(map(str, sample))))

    def take(roles: Roles) -> Entries:
        if roles.weight:
            entries.values = _weights(entries, read(roles.weight.name))
        return entries

    return EdgeList(Columns(every=every, is_complete=True), take, custom)


def place_by_attributes(entries: Entries, nodes: Sequence[Mapping[Any, Any]]) -> None:
    """Take the positions from the nodes' attributes: x, y and z, or longitude and latitude."""
    keys = sorted((key for key in dict.fromkeys(chain.from_iterable(nodes)) if isinstance(key, str)), key=len)
    if axes := [keys[k] for k in axis_columns(keys)]:
        points = np.array([[_number(node.get(axis)) for axis in axes] for node in nodes], float)
        # Drawing programs give flat pictures a z of zero.
        entries.place_nodes(points if np.nan_to_num(points[:, 2:]).any() else points[:, :2])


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
