"""pandas DataFrames, judged by the same rules as tables in files."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas

from ...errors import GraphError
from ..messages import shown
from ..options import Options
from ..parsed import column_names
from ..parsed.columns import Roles, Row
from ..parsed.entries import Entries
from .matrix import label_matrix
from .nodes import Numbered, joined, number_integers, typed
from .table import Sheets, Table


def read_frame(frame: pandas.DataFrame, options: Options) -> Entries | Sheets:
    if frame.empty:
        raise GraphError(f"The DataFrame has no nodes: its shape is {frame.shape}.")
    names = [str(name) for name in frame.columns]
    has_header = list(frame.columns) != list(range(len(names)))
    levels = [str(name or "") for name in frame.index.names]
    is_in_index = (len(levels), len(names)) == (2, 1) or column_names.end_columns(levels + names)
    is_settled = options.columns or options.bipartite or column_names.end_columns(names) or len(frame) == len(names)
    if is_in_index and not is_settled:
        raise GraphError("The DataFrame's index seems to hold an end of each edge. Pass its .reset_index().")
    is_numeric = all(dtype.kind in "biuf" for dtype in frame.dtypes)
    is_aligned = (
        len(frame) == len(names) and set(map(str, frame.index)) == set(names) and (has_header or len(names) > 4)
    )
    is_pivoted = frame.index.name is not None and frame.columns.name is not None
    is_indexed = (is_pivoted or frame.index.dtype.kind not in "iu") and not column_names.end_columns(names)
    is_edges = options.format == "edges" or options.columns is not None
    if is_numeric and not is_edges and (is_aligned or is_indexed):
        entries = Entries.of_matrix(frame.to_numpy(dtype=float, na_value=np.nan))
        label_matrix(entries, frame.index.tolist(), frame.columns.tolist(), options)
        return entries

    def rows() -> Iterator[Row]:
        if has_header:
            yield Row(0, names)
        for line, values in enumerate(frame.itertuples(index=False, name=None), 1):
            if any(cells := ["" if pandas.isna(value) is True else str(value) for value in values]):
                yield Row(line, cells)

    return {"": Table(rows, has_header=has_header, take=partial(_take, frame, options.bipartite))}


def _take(frame: pandas.DataFrame, bipartite: bool, roles: Roles) -> Entries:
    ends = [frame.iloc[:, end.place] for end in roles.ends]
    for column in ends:
        _refuse_first(frame, column, column.isna().to_numpy(), "a node")
    weights = None
    if roles.weight:
        column = frame.iloc[:, roles.weight.place]
        weights = pandas.to_numeric(column, errors="coerce").to_numpy(dtype=float, na_value=np.nan)
        _refuse_first(frame, column, ~np.isfinite(weights), "a finite number")
    return joined(ends, _number, weights, bipartite)


def _refuse_first(frame: pandas.DataFrame, column: Any, is_bad: Any, needed: str) -> None:
    if is_bad.any():
        k = int(is_bad.argmax())
        raise GraphError(
            f"Row {frame.index[k]} has {shown(column.iloc[k])} under {shown(column.name)}, where {needed} is needed."
        )


def _number(columns: list[Any]) -> Numbered:
    if all(column.dtype.kind in "iuf" for column in columns):
        arrays = [column.to_numpy(dtype=getattr(column.dtype, "numpy_dtype", None)) for column in columns]
        if all((array.dtype.kind != "f" or (array % 1 == 0).all()) and np.abs(array).max() < 2**62 for array in arrays):
            return number_integers([array.astype(np.int64, copy=False) for array in arrays])
    both = np.concatenate([column.to_numpy(dtype=object) for column in columns])
    try:
        codes, labels = pandas.factorize(both, sort=all(isinstance(name, str) for name in both))
    except TypeError as error:
        raise GraphError(f"A node must be a name or a number: {error}.") from error
    names = labels.tolist()
    # One column of numbers and one of text, as after a stray word in a file: 1 and "1" are one node.
    if set(map(type, names)) == {int, str} and len(set(texts := list(map(str, names)))) < len(names):
        merged, labels = pandas.factorize(np.array(typed(texts), dtype=object), sort=True)
        codes, names = merged[codes], labels.tolist()
    return np.split(codes, len(columns)), names
