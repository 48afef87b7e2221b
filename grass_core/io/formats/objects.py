"""The objects of other libraries: matrices, graphs, tables and tuples."""

import io
import os
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import scipy.sparse as sp

from ...errors import Doubt, GraphError, require_choice
from ...wording import counted
from ..options import Options
from ..parsed.attributes import place_by_attributes, with_arrays, with_records
from ..parsed.column_names import end_columns
from ..parsed.entries import Custom, EdgeList, Entries
from ..tables.table import Sheets

# What people pass that is one step from something that can be read.
_HINTS: tuple[tuple[Callable[[Any], Any], str], ...] = (
    (lambda data: isinstance(data, str | os.PathLike), "To read a file, use read_graph."),
    (lambda data: isinstance(data, Mapping), "Pass networkx.Graph(data) or pandas.DataFrame(data)."),
    (lambda data: is_instance(data, "pandas", "Series"), "If its index holds the ends, pass its .reset_index()."),
    (lambda data: hasattr(data, "sparsifier"), "Pass the result's .sparsifier or .graph."),
    (lambda data: hasattr(data, "obsp"), "Pass its .obsp['connectivities']."),
    (lambda data: hasattr(data, "collect"), "Pass its .collect()."),
    (lambda data: isinstance(data, np.ndarray) and data.dtype.names, "Pass pandas.DataFrame(data)."),
    (lambda data: isinstance(data, list) and data and isinstance(data[0], Mapping), "Pass pandas.DataFrame(data)."),
)


def parse_object(data: Any, options: Options) -> Entries | EdgeList | Sheets | np.ndarray:
    if options.format is not None:
        require_choice("format", options.format, ("edges", "matrix"))
    if (frame := as_frame(data)) is not None:
        from ..tables.frames import read_frame

        return read_frame(frame, options)
    options.refuse("the input is not a table; to choose an attribute, use weight", "columns")
    if sp.issparse(data):
        if options.format == "edges":
            options.refuse("the input is a sparse matrix", "format")
        return Entries.of_matrix(data)
    for module, read in (("networkx", _of_networkx), ("igraph", _of_igraph), ("networkit", _of_networkit)):
        if is_instance(data, module, "Graph"):
            options.refuse("the input is a graph already", "format")
            if not (data.isDirected() if module == "networkit" else data.is_directed()):
                options.refuse("the graph is undirected", "directions")
            return read(data)
    is_stream = isinstance(data, Iterable) and not isinstance(data, str | bytes | dict | tuple | io.IOBase)
    rows = list(data) if is_stream and not hasattr(data, "shape") else data
    if isinstance(rows, list | tuple) and rows and options.format != "matrix":
        kinds = (tuple, list) if options.format == "edges" else tuple if isinstance(rows, list) else ()
        if all(isinstance(row, kinds) and _is_edge(row) for row in rows):
            return _of_tuples(rows, options)
    hint = next((hint for fits, hint in _HINTS if fits(data)), "")
    if isinstance(data, np.ndarray | list | tuple) and not hint:
        try:
            matrix = np.asarray(np.ma.filled(data, 0) if np.ma.isMaskedArray(data) else data)
            matrix = matrix.astype(float) if matrix.dtype == object else matrix
        except (TypeError, ValueError, OverflowError) as error:
            raise GraphError("A matrix must be rows of numbers, all of one length.") from error
        return matrix
    library = type(data).__module__.partition(".")[0]
    raise GraphError(
        f"Cannot make a graph of {f'{library}.' * (library != 'builtins')}{type(data).__name__}: pass a SciPy sparse "
        f"matrix, a NumPy array, a networkx, igraph or NetworKit graph, or a table of edges. {hint}".strip()
    )


def as_frame(data: Any) -> Any:
    """A pandas, polars or Arrow table as a pandas DataFrame, and None for anything else."""
    if is_instance(data, "pandas", "DataFrame"):
        return data
    if not (hasattr(data, "__arrow_c_stream__") and hasattr(data, "columns")):
        return None
    import pyarrow as pa

    return pa.table(data).to_pandas()


def is_instance(data: Any, module: str, name: str) -> bool:
    # An object of a library that is not loaded cannot exist, so there is no need to import it.
    kind = getattr(sys.modules.get(module), name, None)
    return kind is not None and isinstance(data, kind)


def _of_networkx(graph: Any) -> EdgeList:
    number = {node: k for k, node in enumerate(graph)}
    # Flat lists: a tuple for each edge would keep the garbage collector busy.
    ends, records = [], []
    for u, v, record in graph.edges(data=True):
        ends += [number[u], number[v]]
        records.append(record)
    entries = _labelled(list(number), ends)
    entries.undirected = not graph.is_directed()
    _place(entries, [node for _, node in graph.nodes(data=True)])
    return with_records(entries, records, Custom.WEIGHT_ONLY)


def _of_igraph(graph: Any) -> EdgeList:
    entries = Entries.of_edges(graph.vcount(), graph.get_edgelist())
    entries.undirected = not graph.is_directed()
    if "name" in graph.vs.attributes():
        entries.name_nodes(graph.vs["name"])
    _place(entries, [node.attributes() for node in graph.vs])
    return with_records(entries, [edge.attributes() for edge in graph.es], Custom.WEIGHT_ONLY)


def _of_networkit(graph: Any) -> EdgeList:
    edges = list(graph.iterEdgesWeights())
    entries = _joining(list(graph.iterNodes()), edges)
    entries.undirected = not graph.isDirected()
    return with_arrays(
        entries, {"weight": [edge[2] for edge in edges]} if graph.isWeighted() else {}, Custom.WEIGHT_ONLY
    )


def _place(entries: Entries, nodes: list[Mapping[str, Any]]) -> None:
    if not any("pos" in node for node in nodes):
        return place_by_attributes(entries, nodes)
    try:
        entries.place_nodes(np.array([node.get("pos", ()) for node in nodes], dtype=float))
    except (TypeError, ValueError):
        entries.notes.append(f"Ignored the positions: not all {len(nodes):,} nodes have two or three numbers.")


def _is_edge(row: Sequence[Any]) -> bool:
    return len(row) in (2, 3) or (len(row) == 4 and isinstance(row[3], Mapping))


def _of_tuples(rows: Sequence[Any], options: Options) -> EdgeList:
    if max(end_columns(getattr(rows[0], "_fields", ())) or [0]) > 1:
        raise GraphError("By their names, these tuples do not start with an edge's ends. Pass pandas.DataFrame(data).")
    try:
        nodes = list(dict.fromkeys(node for row in rows for node in row[:2]))
    except TypeError as error:
        raise GraphError(f"A node must be a name or a number: {error}.") from error
    if all(isinstance(node, int | np.integer) for node in nodes):
        nodes = sorted(map(int, nodes))
    entries = _joining(nodes, rows)
    entries.notes.insert(0, f"Read {counted(len(rows), 'tuple')} as edges.")
    thirds = [row[-1] if len(row) > 2 else None for row in rows]
    if any(issubclass(kind, Mapping) for kind in set(map(type, thirds))):
        records = [third if isinstance(third, Mapping) else {"weight": third} for third in thirds]
        return with_records(entries, records, Custom.WEIGHT_ONLY)
    if options.weight is None and _are_keys(rows):
        text = "Each pair's third values count 0, 1, 2, as a multigraph's keys do, so each tuple has weight 1."
        entries.notes.append(Doubt(f"{text} If they are weights, choose the weight.", "Use them", weight="weight"))
        thirds = []
    is_weighted = any(third is not None for third in thirds)
    return with_arrays(entries, {"weight": thirds} if is_weighted else {}, Custom.THIRD)


def _are_keys(rows: Sequence[Any]) -> bool:
    counts: dict[frozenset[Any], int] = defaultdict(int)
    arcs: dict[tuple[Any, Any], int] = defaultdict(int)
    for row in rows:
        pair, arc = frozenset(row[:2]), (row[0], row[1])
        if len(row) != 3 or type(row[2]) is not int or row[2] not in (counts[pair], arcs[arc]):
            return False
        counts[pair] += 1
        arcs[arc] += 1
    return True


def _joining(nodes: list[Any], edges: Sequence[Any]) -> Entries:
    number = {node: k for k, node in enumerate(nodes)}
    return _labelled(nodes, [number[end] for edge in edges for end in edge[:2]])


def _labelled(nodes: list[Any], ends: list[int]) -> Entries:
    entries = Entries.of_edges(len(nodes), ends)
    entries.labels = nodes
    return entries
