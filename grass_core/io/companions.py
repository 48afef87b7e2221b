"""Coordinates and node names that come in a file of their own."""

import re
from pathlib import PurePosixPath

import numpy as np

from ..arrays import Floats
from ..errors import GraphError
from ..graph import Graph
from ..wording import counted
from . import column_names
from .entries import Entries
from .export import unescaped
from .formats import matrix_market, numpy_files
from .limits import LimitError
from .messages import shown
from .source import Options, Source
from .tables import workbook
from .tables.layout import find_layout
from .tables.points import point_columns
from .tables.text import text_table


def add_companions(source: Source, entries: Entries, options: Options) -> None:
    """Use the files that lie beside the graph in its archive, as SuiteSparse and DIMACS name them."""
    base = re.escape(str(PurePosixPath(source.name).parent / source.stem))
    for name, load in source.beside.items():
        found = re.fullmatch(
            base + r"(_nodename\.txt|_coord\.(?:mtx|rb)|(?:\.graph)?\.(?:xyz?|co))", str(PurePosixPath(name))
        )
        if not found or name == source.name:
            continue
        try:
            if found[1] == "_nodename.txt":
                entries.name_nodes([line.strip() for line in load().text.removesuffix("\n").split("\n")])
            else:
                nodes = Graph(entries.shape[0], [], labels=entries.labels)
                entries.coordinates = read_coordinates(load(), nodes, Options(limits=options.limits)).coordinates
        except LimitError:
            raise
        except GraphError as error:
            entries.notes.append(f"Ignored {shown(name)}. {error}")


def read_coordinates(source: Source, graph: Graph, options: Options) -> Graph:
    """The graph with the positions in `source`: by name if a column names the nodes, or else in order."""
    try:
        points, keys = _points(source, graph, options)
        rows, how = _rows_of_nodes(graph, len(points), keys)
        if points.shape[1] < 2:
            raise GraphError("It needs two or three numbers for each node.")
    except LimitError:
        raise
    except GraphError as error:
        raise GraphError(f"In the coordinates file: {error}") from None
    points = points[rows, : 3 if points[:, 2:3].any() else 2]
    note = f"Took the positions of {counted(graph.n_nodes, 'node')} from the coordinates file, {how}."
    return graph.replace(coordinates=points, notes=(*graph.notes, note))


def _points(source: Source, graph: Graph, options: Options) -> tuple[Floats, list[list[str]]]:
    """The positions, and the columns that might name their nodes."""
    for module in (numpy_files, matrix_market):
        if module.recognise(source):
            entries = module.read(source, options)
            if min(entries.shape) > 16 or max(entries.shape) > 16 * graph.n_nodes:
                raise GraphError("It is a {} x {} matrix, not a position for each node.".format(*entries.shape))
            points = entries.to_matrix().toarray().real
            return (points if len(points) == graph.n_nodes else points.T), []
    if workbook.recognise(source):
        table = next(iter(workbook.sheets(source, options.limits).values()))
    elif re.search(r"^p\s+aux\b", source.head, re.M):
        # DIMACS: only the lines `v node x y` count.
        table = text_table(Source("", re.sub(rb"(?m)^(?:v|[cp].*)", b"", source.utf8)))
    else:
        table = text_table(source)
    layout = find_layout(table, options)
    axes = column_names.axis_columns(layout.names) if layout.names else []
    if not axes:
        axes = [k for k in layout.used if layout.is_numeric(k)]
        first = layout.used[0]
        if len(axes) > 2 and axes[0] == first and layout.is_whole(first):
            cells = [row.at(first) for row in table.rows_from(layout.body[0].line)]
            axes = axes[_match(graph, cells) is not None or len(axes) > 3 :]
    if not axes:
        raise GraphError("It has no columns of numbers.")
    return point_columns(table, layout, axes[:3], [k for k in layout.used if k not in axes[:3]], options)


def _match(graph: Graph, keys: list[str]) -> list[int] | None:
    """The row of each node, if `keys` names them all."""
    row_of = {unescaped(key): row for row, key in enumerate(keys)}
    counts = [range(graph.n_nodes), range(1, graph.n_nodes + 1)]
    for names in [graph.labels] if graph.labels else counts:
        if len(row_of) == len(keys) and all(str(name) in row_of for name in names):
            return [row_of[str(name)] for name in names]
    return None


def _rows_of_nodes(graph: Graph, n_rows: int, columns: list[list[str]]) -> tuple[list[int], str]:
    for keys in columns:
        if (rows := _match(graph, keys)) is not None:
            return rows, "by name"
    labels = graph.labels
    for keys in columns if labels else ():
        known = set(keys)
        if any(str(label) in known for label in labels or ()) and 2 * len(known) > len(keys):
            absent = next((label for label in labels or () if str(label) not in known), None)
            raise GraphError(
                "It lists a node twice." if absent is None else f"It has no position for the node {shown(absent)}."
            )
    if labels and all(isinstance(label, int) for label in labels):
        numbers = np.array(labels)
        first = int(numbers.min() > 0)
        if numbers.min() >= 0 and numbers.max() - first == n_rows - 1:
            return (numbers - first).tolist(), f"counting its rows from {first}"
    if n_rows != graph.n_nodes:
        raise GraphError(f"It has {counted(n_rows, 'position')}, but the graph has {counted(graph.n_nodes, 'node')}.")
    return list(range(n_rows)), "in order" + (f" from {shown(labels[0])} to {shown(labels[-1])}" if labels else "")
