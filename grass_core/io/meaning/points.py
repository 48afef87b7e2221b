"""A table of points, as the graph that joins each to its nearest neighbours."""

from ...arrays import Array
from ...errors import GraphError
from ...generators import knn_graph
from ...wording import counted
from ..options import Options
from ..parsed import column_names
from ..parsed.entries import Entries
from ..tables.layout import Layout
from ..tables.nodes import typed
from . import value_names

DEFAULT_NEIGHBOURS = 10


def nearest_neighbours(points: Array, options: Options) -> Entries:
    k = max(min(options.nearest or DEFAULT_NEIGHBOURS, len(points) - 1), 1)
    options.limits.check_size(len(points), len(points) * k)
    if points.dtype.kind == "c":
        raise GraphError("Points must be real numbers, but these are complex.")
    graph = knn_graph(points, k)
    entries = Entries.of_edges(graph.n_nodes, graph.edges)
    entries.coordinates, entries.form = graph.coordinates, "points"
    found = f"{counted(len(points), 'point')} in {counted(points.shape[1], 'dimension')}"
    entries.notes.append(f"Joined each of {found} to its {k} nearest.")
    return entries


def read_points(layout: Layout, options: Options) -> Entries:
    numeric = [c for c in layout.used if c.is_numeric and not (layout.names and value_names.is_bookkeeping(c.name))]
    axes = layout.named_axes or numeric if options.columns is None else list(map(layout.find, options.columns))
    if not axes:
        raise GraphError("Points need columns of numbers, and the table has none.")
    others = [c for c in layout.used if c not in axes]
    others = [c for c in others if not c.is_numeric or (layout.names and column_names.is_node_name(c.name))]
    points, texts = layout.read(axes, others, options)
    entries = nearest_neighbours(points, options)
    note = f"The points' {counted(len(axes), 'column')}: {', '.join(map(str, axes[:6]))}{', ...' * (len(axes) > 6)}."
    entries.notes = [*layout.notes, *entries.notes, note]
    entries.labels = next((typed(cells) for cells in texts if len(set(cells) - {""}) == len(cells)), None)
    return entries
