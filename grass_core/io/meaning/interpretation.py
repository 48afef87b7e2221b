"""What the entries stand for: their signs, their two directions, and whether they are strengths."""

from dataclasses import replace

import numpy as np
import scipy.sparse as sp

from ...errors import Doubt, GraphError
from ...graph import Graph
from ...wording import counted
from .. import column_names
from ..entries import Entries
from ..source import Options
from .building import Directions, build
from .doubts import negative_values
from .lengths import doubt_of_lengths

_REMEMBERED = ("format", "columns", "weight", "negative", "directions", "invert_weights", "bipartite")


def interpret(entries: Entries, options: Options) -> Graph:
    """The graph that the entries stand for, by the user's options. Its warnings say what is in doubt."""
    if entries.form in ("mesh", "points"):
        options.refuse("the edges are made from positions", "negative", "directions")
    if entries.form != "edges" and entries.mirror:
        options.refuse("the matrix is stored as symmetric, so it has no two directions", "directions")
    if options.negative == "drop":
        entries = _without_negatives(entries, options)
    found = [negative_values(entries) if options.negative is None and not options.is_unweighted else None]
    if options.bipartite:
        options.refuse("a bipartite graph lists each pair once", "directions")
        entries = entries.as_bipartite()
    directions = _directions(entries, options)
    graph = build(_both_ways(entries) if directions is Directions.LARGER else entries, directions)
    if options.is_unweighted and entries.form != "edges":
        graph = _unweighted(graph)
    elif not options.invert_weights:
        found.append(doubt_of_lengths(entries, graph))
    return _finished(graph.replace(notes=(*graph.notes, *filter(None, found))), options)


def reinterpret(graph: Graph, options: Options) -> Graph:
    """Apply the options to what is a graph already: a netlist, or a Graph."""
    reason = "the input is a graph already, with one positive weight for each pair"
    options.refuse(reason, "columns", "nearest", "bipartite", "negative", "directions")
    if options.is_unweighted:
        graph = _unweighted(graph)
    else:
        options.refuse(reason, "weight")
    return _finished(graph, options)


def _finished(graph: Graph, options: Options) -> Graph:
    given = {
        name: value for name in _REMEMBERED if (value := getattr(options, name)) is not None and value is not False
    }
    graph = _inverted(graph) if options.invert_weights else graph
    return graph._with(_read_with={**graph._read_with, **given}) if given else graph


def _unweighted(graph: Graph) -> Graph:
    note = f"Gave weight 1 to {counted(graph.n_edges, 'edge')}, as asked."
    return graph.replace(weights=np.ones(graph.n_edges), notes=(*graph.notes, note))


def _inverted(graph: Graph) -> Graph:
    """With 1 / weight, which settles any warning that the weights are lengths."""
    notes = [note for note in graph.notes if not (isinstance(note, Doubt) and "invert_weights" in note.remedy)]
    notes.append(f"Inverted {counted(graph.n_edges, 'weight')}, so that a long edge is a weak one.")
    with np.errstate(over="ignore"):
        return graph.replace(weights=1 / graph.weights, notes=notes)


def system_matrix(entries: Entries) -> sp.csr_array:
    """The signed matrix. A list of edges has no diagonal, unless it is plainly the triplets of a matrix."""
    loops = entries.rows == entries.columns
    if (
        entries.form == "edges"
        and 0 < len(np.unique(entries.rows[loops])) < entries.shape[0]
        and (entries.numbers() >= 0).all()
    ):
        entries = replace(entries, values=np.where(loops, 0, entries.numbers()))
    return entries.to_matrix()


def _without_negatives(entries: Entries, options: Options) -> Entries:
    values = entries.numbers()
    if values.dtype.kind == "c" or entries.mirror < 0:
        options.refuse("complex and skew-symmetric entries have no one sign", "negative")
    if options.is_unweighted and entries.values is None and entries.form == "edges":
        options.refuse("without weights, no edge is negative", "negative")
    is_edge = (entries.rows != entries.columns) | options.bipartite | (entries.shape[0] != entries.shape[1])
    kept = ~(is_edge & (values < 0))
    if kept.all():
        return entries
    if not (is_edge & (values > 0)).any():
        raise GraphError(
            "The option negative cannot apply: every entry off the diagonal is negative, as in a Laplacian, "
            "so no edge would be left."
        )
    return replace(
        entries,
        rows=entries.rows[kept],
        columns=entries.columns[kept],
        values=values[kept],
        undirected=entries.undirected[kept] if isinstance(entries.undirected, np.ndarray) else entries.undirected,
        notes=[*entries.notes, f"Left out {counted(int((~kept).sum()), 'negative entry', 'negative entries')}."],
    )


def _directions(entries: Entries, options: Options) -> Directions:
    if options.directions is not None:
        return Directions.SUM if options.directions == "sum" else Directions.LARGER
    if entries.form != "edges" or entries.roles is None or np.any(entries.undirected):
        return Directions.SUM_UNLESS_MIRRORED if np.all(entries.undirected) else Directions.LARGER
    names = entries.roles.names
    if names and column_names.are_twins(*(names[k] for k in entries.roles.ends)):
        return Directions.DOUBT_UNLESS_MIRRORED
    # Without weights, the two directions can differ only because rows repeat, and were counted.
    return Directions.DOUBT_IF_UNEQUAL if entries.values is None else Directions.LARGER


def _both_ways(entries: Entries) -> Entries:
    """Among arcs, an undirected edge is an arc each way."""
    chosen = entries.undirected
    if not isinstance(chosen, np.ndarray) or chosen.all() or not chosen.any():
        return entries
    chosen = chosen & (entries.rows != entries.columns)
    rows, columns, values = entries.rows, entries.columns, entries.numbers()
    return replace(
        entries,
        rows=np.concatenate([rows, columns[chosen]]),
        columns=np.concatenate([columns, rows[chosen]]),
        values=np.concatenate([values, values[chosen]]),
    )
