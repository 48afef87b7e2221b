"""Graphs, tables and matrices in memory."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from itertools import compress
from typing import Any

import numpy as np
import scipy.sparse as sp

from ...densify.result import Sparsification
from ...errors import GraphError
from ...graph import Graph
from ..formats.objects import as_frame, is_instance, parse_object
from ..meaning import resolve
from ..options import Options
from ..parsed.entries import Entries
from . import matrices
from .matching import Changes, changes, changes_of


def apply_to(result: Sparsification, data: Any) -> Any:
    """See `Sparsification.apply_to`."""
    if isinstance(data, str | os.PathLike) or callable(getattr(type(data), "read", None)):
        raise GraphError(
            "apply_to takes a graph, table or matrix in memory. Load the file with pandas or networkx, or run "
            "grass-explorer sparsify FILE -o OUT --output-format same."
        )
    if isinstance(data, Graph):
        options = Options(largest_component="largest_component" in result.graph._read_with)
        found = changes_of(result, data, data.edges, data.weights, options)
        return data.replace(weights=found.values).subgraph(found.stays)
    if sp.issparse(data):
        listed = data.tocoo(copy=True)
        listed.sum_duplicates()
        entries, found, options = _matched(result, listed)
        return matrices.sparse_like(data, entries, _matrix_values(entries, found, options, data.dtype), found)
    data = list(data) if isinstance(data, Iterator) else data
    frame = as_frame(data)
    entries, found, options = _matched(result, data if frame is None else frame)
    if frame is not None:
        return _table(data, frame, entries, found, options)
    if entries.form == "edges":
        return _edges(data, entries, found)
    array = np.asanyarray(data)
    array = matrices.dense_like(array, _matrix_values(entries, found, options, array.dtype), found)
    return array if isinstance(data, np.ndarray) else type(data)(array.tolist())


def _matched(result: Sparsification, data: Any) -> tuple[Entries, Changes, Options]:
    """Read the data as the graph was read. Failing that, plainly: it may be the same graph in another form."""
    remembered = result.graph._read_with
    for_any_form = {name: value for name, value in remembered.items() if name not in ("format", "columns")}
    plain = {name: value for name, value in remembered.items() if name == "largest_component"}
    if len(columns := remembered.get("columns", ())) > 2:
        for_any_form["weight"] = columns[2]
    attempts, refusals = [remembered, for_any_form, plain], []
    for choices in (choices for k, choices in enumerate(attempts) if choices not in attempts[:k]):
        try:
            options = Options(**choices)
            entries = resolve(parse_object(data, options), options)
            return entries, changes(result, entries, options), options
        except GraphError as refusal:
            refusals.append(refusal)
    raise refusals[0]


def _matrix_values(entries: Entries, found: Changes, options: Options, dtype: Any) -> Any:
    return matrices.new_values(entries, found, not options.bipartite, dtype)


def _table(data: Any, frame: Any, entries: Entries, found: Changes, options: Options) -> Any:
    out = _rows(frame, entries, found) if entries.form == "edges" else _cells(frame, entries, found, options)
    if data is frame:
        return out
    import pyarrow as pa

    given = pa.table(data)
    table = pa.table(data.filter(found.stays)) if entries.form == "edges" else given
    for k, name in enumerate(out.columns):
        if k >= given.num_columns:
            table = table.append_column(name, pa.array(out[name]))
        elif entries.form != "edges" or (found.values is not None and k == _weight_column(frame, entries)):
            table = table.set_column(k, name, pa.array(out.iloc[:, k]))
    if isinstance(data, pa.RecordBatch):
        return pa.record_batch([column.combine_chunks() for column in table.columns], table.schema)
    return table if isinstance(data, pa.Table) else type(data)(table)


def _weight_column(frame: Any, entries: Entries) -> int:
    """The column that the weights came from, or else one called weight, or else a new one."""
    if entries.roles and entries.roles.weight:
        return entries.roles.weight.place
    return [*(str(name).lower() for name in frame.columns), "weight"].index("weight")


def _rows(frame: Any, entries: Entries, found: Changes) -> Any:
    if len(found.stays) != len(frame):
        raise GraphError("This table does not have one edge in each row, so no row can be dropped alone.")
    out = frame[found.stays].copy()
    if found.values is not None:
        column, width = _weight_column(frame, entries), frame.shape[1]
        if column < width:
            out.isetitem(column, found.values[found.stays])
        else:
            out[width if list(frame.columns) == list(range(width)) else "weight"] = found.values[found.stays]
    return out


def _cells(frame: Any, entries: Entries, found: Changes, options: Options) -> Any:
    """A frame that is a matrix, perhaps beside a column of names."""
    first = frame.shape[1] - entries.shape[1]
    block = frame.iloc[:, first:].to_numpy(dtype=float, na_value=0)
    listed = entries.numbers() != 0
    if first < 0 or not np.array_equal(block[np.nonzero(block)], entries.numbers()[listed]):
        raise GraphError("Cannot tell which cell of this table is which edge. Make the nodes' names its index.")
    block = matrices.dense_like(block, _matrix_values(entries, found, options, block.dtype)[listed], found)
    out = frame.copy()
    for k, values in enumerate(block.T, first):
        column = frame.iloc[:, k]
        changed = column.astype(float).where(column.isna(), values)
        out.isetitem(k, changed.astype(matrices.value_type(column.dtype, found)))
    return out


def _edges(data: Any, entries: Entries, found: Changes) -> Any:
    name = entries.quantity or "weight"
    if is_instance(data, "networkx", "Graph"):
        return _networkx(data, name, found)
    if is_instance(data, "igraph", "Graph"):
        out = data.copy()
        if found.values is not None:
            out.es[name] = found.values.tolist()
        out.delete_edges(np.flatnonzero(~found.stays).tolist())
        return out
    if isinstance(data, np.ndarray):
        return _edge_array(data, found)
    if is_instance(data, "networkit", "Graph"):
        return _networkit(data, found)
    if len(rows := list(data)) != len(found.stays):
        return _edge_array(np.array(rows), found).tolist()
    if found.values is not None:
        rows = [_weighted(row, name, value) for row, value in zip(rows, found.values.tolist(), strict=True)]
    return list(compress(rows, found.stays))


def _key(attributes: Mapping[Any, Any], name: str) -> Any:
    return next((key for key in attributes if str(key) == name), name)


def _networkx(graph: Any, name: str, found: Changes) -> Any:
    edges = list(graph.edges(keys=True) if graph.is_multigraph() else graph.edges)
    out = graph.copy()
    out.remove_edges_from(compress(edges, ~found.stays))
    if found.values is not None:
        for edge, value in compress(zip(edges, found.values.tolist(), strict=True), found.stays):
            if edge[0] != edge[1]:
                attributes = out.edges[edge]
                attributes[_key(attributes, name)] = value
    return out


def _networkit(graph: Any, found: Changes) -> Any:
    edges = [(u, v) for u, v, _ in graph.iterEdgesWeights()]
    if found.values is not None and len(set(edges)) < len(edges):
        raise GraphError("NetworKit cannot tell parallel edges apart, so they cannot take fitted weights. Merge them.")
    out = type(graph)(graph, graph.isWeighted() or found.values is not None, graph.isDirected(), graph.hasEdgeIds())
    for k, edge in enumerate(edges):
        if not found.stays[k]:
            out.removeEdge(*edge)
        elif found.values is not None:
            out.setWeight(*edge, found.values[k])
    return out


def _edge_array(array: Any, found: Changes) -> Any:
    is_wide = len(array) != len(found.stays)
    table = array.T if is_wide else array
    if found.values is not None:
        table = np.column_stack([table[:, :2], found.values])
    return table[found.stays].T if is_wide else table[found.stays]


def _weighted(row: Any, name: str, value: float) -> Any:
    *start, last = row
    cells = [*start, {**last, _key(last, name): value}] if isinstance(last, Mapping) else [*row[:2], value]
    if isinstance(row, list):
        return cells
    return row._make(cells) if hasattr(row, "_make") and len(row) == len(cells) else tuple(cells)
