"""What the entries stand for: their signs, their two directions, and whether they are strengths."""

from dataclasses import replace

import numpy as np
import scipy.sparse as sp

from ...errors import Doubt
from ...graph import Graph
from ...wording import counted
from ..options import Options
from ..parsed import column_names
from ..parsed.entries import Entries
from .building import Directions, build
from .lengths import conductances, doubt_of_lengths
from .signs import doubt_of_signs, without_negatives

_REMEMBERED = ("format", "columns", "weight", "negative", "directions", "invert_weights", "bipartite")


def interpret(entries: Entries, options: Options) -> Graph:
    """The graph that the entries stand for, by the user's options. Its warnings say what is in doubt."""
    if entries.form in ("mesh", "points"):
        options.refuse("the edges are made from positions", "negative", "directions")
    if entries.form != "edges" and entries.mirror:
        options.refuse("the matrix is stored as symmetric, so it has no two directions", "directions")
    if options.negative == "drop":
        entries = without_negatives(entries, options)
    found = [doubt_of_signs(entries) if options.negative is None and not options.is_unweighted else None]
    if options.bipartite:
        options.refuse("a bipartite graph lists each pair once", "directions")
        entries = entries.as_bipartite()
    directions = _directions(entries, options)
    # Parallel roads or resistors add up as conductances, so they are inverted before they are merged.
    is_inverted = options.invert_weights and entries.form == "edges" and entries.values is not None
    entries = conductances(entries) if is_inverted else entries
    graph = build(_both_ways(entries) if directions is Directions.LARGER else entries, directions, is_inverted)
    if options.is_unweighted and entries.form != "edges":
        graph = _unweighted(graph)
    elif not options.invert_weights:
        found.append(doubt_of_lengths(entries, graph))
    return _finished(graph.replace(notes=(*graph.notes, *filter(None, found))), options, is_inverted)


def reinterpret(graph: Graph, options: Options) -> Graph:
    """Apply the options to what is a graph already: a netlist, or a Graph."""
    reason = "the input is a graph already, with one positive weight for each pair"
    options.refuse(reason, "columns", "nearest", "bipartite", "negative", "directions")
    if options.is_unweighted:
        graph = _unweighted(graph)
    else:
        options.refuse(reason, "weight")
    return _finished(graph, options)


def _finished(graph: Graph, options: Options, is_inverted: bool = False) -> Graph:
    given = {
        name: value for name in _REMEMBERED if (value := getattr(options, name)) is not None and value is not False
    }
    graph = _inverted(graph, is_inverted) if options.invert_weights else graph
    return graph._with(_read_with={**graph._read_with, **given}) if given else graph


def _unweighted(graph: Graph) -> Graph:
    note = f"Gave weight 1 to {counted(graph.n_edges, 'edge')}, as asked."
    return graph.replace(weights=np.ones(graph.n_edges), notes=(*graph.notes, note))


def _inverted(graph: Graph, is_done: bool) -> Graph:
    """With 1 / weight, which settles any warning that the weights are lengths."""
    notes = [note for note in graph.notes if not (isinstance(note, Doubt) and "invert_weights" in note.remedy)]
    notes.append(f"Inverted {counted(graph.n_edges, 'weight')}, so that a long edge is a weak one.")
    with np.errstate(over="ignore"):
        return graph.replace(weights=None if is_done else 1 / graph.weights, notes=notes)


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


def _directions(entries: Entries, options: Options) -> Directions:
    if options.directions is not None:
        return Directions.SUM if options.directions == "sum" else Directions.LARGER
    if entries.form != "edges" or entries.roles is None or np.any(entries.undirected):
        return Directions.SUM_UNLESS_MIRRORED if np.all(entries.undirected) else Directions.LARGER
    if column_names.are_twins(*(end.name for end in entries.roles.ends)):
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
