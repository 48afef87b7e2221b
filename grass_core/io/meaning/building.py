"""From entries to a graph: one positive weight for each pair of nodes, and a note for each change."""

from enum import Enum, auto

import numpy as np
import scipy.sparse as sp

from ...arrays import Array, Indices, read_only
from ...errors import Doubt, GraphError
from ...graph import MAX_NODES, Graph
from ...wording import counted
from ..messages import ChoiceNeeded, shown
from ..parsed.entries import Entries


class Directions(Enum):
    """What becomes of a pair that is listed both as (i, j) and as (j, i)."""

    SUM = auto()
    LARGER = auto()
    # The larger, with a warning unless the whole list is mirrored, or unless the two weights agree.
    DOUBT_UNLESS_MIRRORED = auto()
    DOUBT_IF_UNEQUAL = auto()
    # The source says that it is undirected: the sum, unless it seems to list every edge twice.
    SUM_UNLESS_MIRRORED = auto()


def build(entries: Entries, directions: Directions, is_inverted: bool) -> Graph:
    """If the values are inverted lengths, the larger of two directions is still the longer."""
    height, width = entries.shape
    if height == 0 or width == 0:
        raise GraphError(f"The input has no nodes (its matrix is {height} x {width}). A graph needs one.")
    if height != width:
        raise ChoiceNeeded(
            f"The matrix is rectangular, {height} x {width}, and a graph's is square. "
            "Choose the bipartite option to read its rows and columns as two sets of nodes.",
            "bipartite",
        )
    if height > MAX_NODES:
        raise GraphError(f"The input has {height:,} nodes; a graph can have {MAX_NODES:,}.")
    notes = list(entries.notes)
    upper = _weights(entries, directions, is_inverted, notes)
    upper.sort_indices()
    edges = np.empty((upper.nnz, 2), np.int64)
    edges[:, 0] = np.repeat(np.arange(height, dtype=np.int32), np.diff(upper.indptr))
    edges[:, 1] = upper.indices
    nodes = Graph(height, [], coordinates=entries.coordinates, labels=entries.labels, notes=notes)
    # The edges are sorted, distinct and positive already; checking again would add a fifth to reading.
    return nodes._with(edges=read_only(edges), weights=read_only(np.ascontiguousarray(upper.data)))


def _weights(entries: Entries, directions: Directions, is_inverted: bool, notes: list[str]) -> sp.csr_array:
    """The upper triangle of positive weights."""
    values, rows, columns = entries.numbers(), entries.rows, entries.columns
    above, below = rows < columns, rows > columns
    halves = [_half(entries, rows, columns, values, above), _half(entries, columns, rows, values, below)]
    off_diagonal = int(np.count_nonzero(above) + np.count_nonzero(below))
    summed = sum(half.nnz for half in halves)
    nonzero = sum(int(np.count_nonzero(half.data)) for half in halves)
    if loops := len(rows) - off_diagonal:
        notes.append(f"Left out {counted(loops, 'diagonal entry (self-loop)', 'diagonal entries (self-loops)')}.")
    if repeats := off_diagonal - summed:
        notes.append(f"Merged {counted(repeats, 'repeated entry', 'repeated entries')}, adding the weights.")
    if zeros := summed - nonzero:
        notes.append(f"Left out {counted(zeros, 'explicit zero')}.")
        for half in halves:
            half.eliminate_zeros()
    _take_magnitudes(halves, notes)
    upper = _merged(halves[0], halves[1], directions, is_inverted, notes)
    if upper.nnz and not upper.data.max() < np.inf:
        edge = sp.coo_array(upper)
        k = np.flatnonzero(~np.isfinite(edge.data))[0]
        names = entries.labels or range(entries.shape[0])
        raise GraphError(
            f"The weight between {shown(names[edge.row[k]])} and {shown(names[edge.col[k]])} "
            f"comes to {edge.data[k]}: weights must be finite."
        )
    return upper


def _half(entries: Entries, low: Indices, high: Indices, values: Array, chosen: Array) -> sp.csr_array:
    if not chosen.all():
        picks = np.flatnonzero(chosen)
        low, high, values = low.take(picks), high.take(picks), values.take(picks)
    ends = low.astype(np.int32, copy=False), high.astype(np.int32, copy=False)
    return sp.csr_array((values, ends), shape=entries.shape)


def _take_magnitudes(halves: list[sp.csr_array], notes: list[str]) -> None:
    total = sum(half.nnz for half in halves)
    entries = counted(total, "off-diagonal entry", "off-diagonal entries")
    if halves[0].dtype.kind == "c":
        note = f"Took the magnitude of {entries}, as the values are complex."
    elif (negative := sum(np.count_nonzero(half.data < 0) for half in halves)) == 0:
        return
    elif negative == total:
        note = f"Read as a Laplacian or SDD matrix ({entries}, all negative): a weight is minus its entry."
    else:
        note = f"The signs are mixed ({negative:,} negative among {entries}): each weight is the magnitude."
    if total:
        notes.append(note)
    for half in halves:
        with np.errstate(over="ignore"):
            half.data = np.abs(half.data)


def _merged(
    upper: sp.csr_array, lower: sp.csr_array, directions: Directions, is_inverted: bool, notes: list[str]
) -> sp.csr_array:
    """One edge for (i, j) and (j, i)."""
    if not (upper.nnz and lower.nnz):
        return upper if upper.nnz else lower
    if np.array_equal(upper.indptr, lower.indptr) and np.array_equal(upper.indices, lower.indices):
        both, unequal = upper.nnz, int(np.count_nonzero(upper.data != lower.data))
        larger = sp.csr_array((np.maximum(upper.data, lower.data), upper.indices, upper.indptr), shape=upper.shape)
    else:
        larger = upper.maximum(lower)
        both = upper.nnz + lower.nnz - larger.nnz
        unequal = (upper != lower).nnz - (larger.nnz - both) if both else 0
    if not both:
        return larger
    note = f"Made one edge of each pair listed in both directions ({counted(both, 'pair')})"
    is_mirrored = both == larger.nnz > 1 and not unequal
    if directions is Directions.SUM or (directions is Directions.SUM_UNLESS_MIRRORED and not is_mirrored):
        notes.append(f"{note}, adding the weights.")
        return upper + lower
    note += f", with the larger weight where they differ ({unequal:,})." if unequal else "."
    is_doubtful = {
        Directions.LARGER: False,
        Directions.DOUBT_IF_UNEQUAL: unequal > 0,
        Directions.DOUBT_UNLESS_MIRRORED: not is_mirrored,
        Directions.SUM_UNLESS_MIRRORED: True,
    }
    if is_doubtful[directions]:
        advice = "If each row counts, as in a log of meetings, choose to sum the directions."
        note = Doubt(f"{note} {advice}", "Add up both directions", directions="sum")
    notes.append(note)
    if is_inverted and unequal:
        weaker = upper.minimum(lower)
        return larger - larger.multiply(weaker > 0) + weaker
    return larger
