"""pandas DataFrames, judged by the same rules as tables in files."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas

from ...errors import GraphError
from .. import column_names
from ..entries import Entries
from ..messages import ChoiceNeeded, shown
from ..source import Options
from .classification import kind_of, read_table
from .layout import find_layout
from .matrix import label_matrix
from .nodes import number_integers
from .roles import check_guess, find_roles
from .table import Row, Table


def read_frame(frame: pandas.DataFrame, bipartite: bool) -> Entries:
    try:
        return _read(frame, bipartite)
    except ChoiceNeeded as error:
        if error.option == "bipartite":
            raise
        reason = str(error).partition(" Choose the")[0]
        raise GraphError(f"{reason} For an edge table, name the columns source, target and weight.") from None


def _read(frame: pandas.DataFrame, bipartite: bool) -> Entries:
    if frame.empty:
        raise GraphError(f"The DataFrame has no nodes: its shape is {frame.shape}.")
    names = [str(name) for name in frame.columns]
    has_header = list(frame.columns) != list(range(len(names)))
    options = Options(header=has_header, bipartite=bipartite)
    is_numeric = all(dtype.kind in "biuf" for dtype in frame.dtypes)
    is_aligned = (
        len(frame) == len(names) and set(map(str, frame.index)) == set(names) and (has_header or len(names) > 4)
    )
    is_indexed = frame.index.dtype.kind not in "iu" and not column_names.end_columns(names)
    if is_numeric and (is_aligned or is_indexed):
        entries = Entries.of_matrix(frame.to_numpy(dtype=float, na_value=np.nan))
        label_matrix(entries, frame.index.tolist(), frame.columns.tolist(), options)
        return entries

    def rows() -> Iterator[Row]:
        if has_header:
            yield Row(0, names)
        for line, values in enumerate(frame.itertuples(index=False, name=None), 1):
            if any(cells := ["" if pandas.isna(value) is True else str(value) for value in values]):
                yield Row(line, cells)

    table = Table(rows)
    layout = find_layout(table, options)
    if kind_of(table, layout, options) != "edges":
        return read_table(table, options)
    # A column of NaN is a fault, not a column left empty.
    layout.is_complete = False
    roles = find_roles(layout, options)
    ends = [frame.iloc[:, k] for k in roles.ends]
    for column in ends:
        _refuse_first(frame, column, column.isna().to_numpy(), "a node")
    weights = None
    if roles.weight is not None:
        column = frame.iloc[:, roles.weight]
        weights = pandas.to_numeric(column, errors="coerce").to_numpy(dtype=float, na_value=np.nan)
        _refuse_first(frame, column, ~np.isfinite(weights), "a finite number")
    if bipartite:
        ((rows_,), labels), ((across,), others) = _number(ends[:1]), _number(ends[1:])
        return Entries((len(labels), len(others)), rows_, across, weights, 0, labels, others, notes=layout.notes)
    (sources, targets), labels = _number(ends)
    entries = Entries((len(labels),) * 2, sources, targets, weights, 1, labels, notes=layout.notes)
    check_guess(entries, layout, roles)
    return entries


def _refuse_first(frame: pandas.DataFrame, column: Any, is_bad: Any, needed: str) -> None:
    if is_bad.any():
        k = int(is_bad.argmax())
        raise GraphError(
            f"Row {frame.index[k]} has {shown(column.iloc[k])} under {shown(column.name)}, where {needed} is needed."
        )


def _number(columns: list[Any]) -> tuple[list[Any], list[Any]]:
    if all(column.dtype.kind in "iuf" and (column % 1 == 0).all() and column.abs().max() < 2**62 for column in columns):
        return number_integers([column.to_numpy(dtype=np.int64) for column in columns])
    both = np.concatenate([column.to_numpy(dtype=object) for column in columns])
    try:
        codes, labels = pandas.factorize(both, sort=all(isinstance(name, str) for name in both))
    except TypeError as error:
        raise GraphError(f"A node must be a name or a number: {error}.") from error
    return np.split(codes, len(columns)), labels.tolist()
