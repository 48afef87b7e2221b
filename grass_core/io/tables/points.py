"""A table of points, as the graph that joins each to its nearest neighbours."""

import numpy as np

from ...arrays import Array, Floats
from ...errors import GraphError
from ...generators import knn_graph
from ...wording import counted
from ..columns import Columns
from ..entries import Entries
from ..source import Options
from ..values import numbers
from .table import Table

DEFAULT_NEIGHBOURS = 10


def nearest_neighbours(points: Array, options: Options) -> Entries:
    k = max(min(options.nearest or DEFAULT_NEIGHBOURS, len(points) - 1), 1)
    options.limits.check_size(len(points), len(points) * k)
    if points.dtype.kind == "c":
        raise GraphError("Points must be real numbers, but these are complex.")
    graph = knn_graph(points, k)
    entries = Entries.of_edges(graph.n_nodes, graph.edges)
    entries.coordinates, entries.form = graph.coordinates, "points"
    entries.notes.append(
        f"Joined each of {counted(len(points), 'point')} in {counted(points.shape[1], 'dimension')} to its {k} nearest."
    )
    return entries


def point_columns(
    table: Table, layout: Columns, axes: list[int], others: list[int], options: Options
) -> tuple[Floats, list[list[str]]]:
    """The numbers in the columns `axes`, and the text in each of `others`."""
    rows = list(table.rows_from(layout.body[0].line))
    cells = [row.at(k) for row in rows for k in axes]
    lines = np.repeat([row.line for row in rows], len(axes)).tolist()
    points = numbers(cells, lines, options.decimal, table.separator, layout.notes).reshape(len(rows), -1)
    return points, [[row.at(k) for row in rows] for k in others]
