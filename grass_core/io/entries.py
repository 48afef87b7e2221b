"""A matrix exactly as a file lists it, and the one set of rules that makes it a graph."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import scipy.sparse as sp

from ..arrays import Array, Floats, Indices, read_only
from ..errors import GraphError
from ..graph import MAX_NODES, Graph
from .messages import ChoiceNeeded, counted, shown


@dataclass
class Entries:
    """Entry k is at (`rows[k]`, `columns[k]`), counted from 0. Without `values`, each is 1.

    `mirror` is the factor that gives an unlisted (j, i) from (i, j): 1 for symmetric storage, -1 for skew,
    and 0 where an unlisted entry is zero.
    """

    shape: tuple[int, int]
    rows: Indices
    columns: Indices
    values: Array | None = None
    mirror: int = 0
    labels: Sequence[Hashable] | None = None
    column_labels: Sequence[Hashable] | None = None
    coordinates: Floats | None = None
    notes: list[str] = field(default_factory=list)

    @classmethod
    def of_matrix(cls, matrix: Any) -> Entries:
        """From a SciPy sparse matrix or a NumPy array."""
        if matrix.ndim != 2:
            raise GraphError(f"A graph's matrix has two dimensions, but this has the shape {matrix.shape}.")
        if matrix.dtype.kind not in "biufc":
            raise GraphError(f"A graph's matrix holds numbers, but this holds {matrix.dtype}.")
        if sp.issparse(matrix):
            listed = matrix.tocoo()
            rows, columns, values = listed.row, listed.col, listed.data
        else:
            rows, columns = np.nonzero(matrix)
            values = np.asarray(matrix)[rows, columns]
        with np.errstate(all="ignore"):
            values = values.astype(complex if values.dtype.kind == "c" else float, copy=False)
        if not np.isfinite(values).all():
            k = np.flatnonzero(~np.isfinite(values))[0]
            raise GraphError(
                f"The entry in row {rows[k]}, column {columns[k]} (counting from 0) is {values[k]}: "
                "entries must be finite."
            )
        return cls(matrix.shape, rows, columns, values)

    @classmethod
    def of_edges(cls, n_nodes: int, pairs: Any, weights: Any = None) -> Entries:
        ends = np.asarray(pairs, dtype=np.int64).reshape(-1, 2)
        values = None if weights is None else np.asarray(weights, dtype=np.float64)
        return cls((n_nodes, n_nodes), ends[:, 0], ends[:, 1], values, mirror=1)

    def name_nodes(self, names: Sequence[Hashable]) -> None:
        """Label the nodes, numbering the names that repeat."""
        if len(names) != self.shape[0]:
            self.notes.append(f"Ignored {counted(len(names), 'node name')}: there are {self.shape[0]:,} nodes.")
            return
        self.labels = self._distinct(names)

    def place_nodes(self, points: Array) -> None:
        """Attach coordinates that came with the graph. Unusable ones are no reason to refuse it."""
        n_nodes = self.shape[0]
        if points.ndim == 2 and points.shape[0] != n_nodes:
            points = points.T
        if points.ndim != 2 or len(points) != n_nodes or points.shape[1] < 2 or points.dtype.kind not in "iuf":
            self.notes.append(f"Ignored coordinates of shape {points.shape}: there are {n_nodes:,} nodes.")
        elif missing := int(np.count_nonzero(~np.isfinite(points[:, :3]).all(axis=1))):
            if missing < n_nodes:
                self.notes.append(f"Ignored the coordinates: they are missing for {counted(missing, 'node')}.")
        else:
            self.coordinates = points[:, :3]

    def to_matrix(self) -> sp.csr_array:
        """The signed matrix, with its diagonal."""
        matrix = sp.csr_array((self._values(), (self.rows, self.columns)), shape=self.shape)
        if self.mirror:
            matrix.eliminate_zeros()
            mirrored = sp.csr_array(matrix.T)
            matrix = sp.csr_array(matrix + self.mirror * (mirrored - mirrored.multiply(matrix != 0)))
        return matrix

    def to_graph(self, bipartite: bool = False) -> Graph:
        height, width = self.shape
        if bipartite:
            return self.as_bipartite().to_graph()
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
        notes = list(self.notes)
        upper = self._weights(notes)
        upper.sort_indices()
        edges = np.empty((upper.nnz, 2), np.int64)
        edges[:, 0] = np.repeat(np.arange(height, dtype=np.int32), np.diff(upper.indptr))
        edges[:, 1] = upper.indices
        nodes = Graph(height, [], coordinates=self.coordinates, labels=self.labels, notes=notes)
        # The edges are sorted, distinct and positive already; checking again would add a fifth to reading.
        return nodes._with(edges=read_only(edges), weights=read_only(np.ascontiguousarray(upper.data)))

    def _values(self) -> Array:
        return np.ones(len(self.rows)) if self.values is None else self.values

    def _distinct(self, names: Sequence[Hashable]) -> Sequence[Hashable]:
        taken = set(names)
        if len(taken) == len(names):
            return names
        self.notes.append(f"Numbered {counted(len(names) - len(taken), 'repeated name')} to tell nodes apart.")
        seen: Counter[Hashable] = Counter()
        distinct = []
        for name in names:
            seen[name] += 1
            label = name
            while seen[name] > 1 and label in taken:
                label = f"{name} ({seen[name]})"
                seen[name] += label in taken
            taken.add(label)
            distinct.append(label)
        return distinct

    def as_bipartite(self) -> Entries:
        height, width = self.shape
        rows, columns, values = self.rows, self.columns, self.values
        if self.mirror:
            full = self.to_matrix().tocoo()
            rows, columns, values = full.row, full.col, full.data
        across = self.labels if self.column_labels is None and height == width else self.column_labels
        sides = list(self.labels or range(1, height + 1)), list(across or range(1, width + 1))
        names: Sequence[Hashable] = sides[0] + sides[1]
        if not (self.labels and across) or len(set(names)) < len(names):
            names = [f"row {name}" for name in sides[0]] + [f"column {name}" for name in sides[1]]
        note = f"Read as a bipartite graph of {counted(height, 'row')} and {counted(width, 'column')}."
        both = Entries((height + width,) * 2, rows, columns + height, values, notes=[*self.notes, note])
        both.name_nodes(names)
        return both

    def _weights(self, notes: list[str]) -> sp.csr_array:
        """The upper triangle of positive weights."""
        values, rows, columns = self._values(), self.rows, self.columns
        above, below = rows < columns, rows > columns
        halves = [self._half(rows, columns, values, above), self._half(columns, rows, values, below)]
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
        upper = _larger(halves[0], halves[1], notes)
        if upper.nnz and not upper.data.max() < np.inf:
            edge = sp.coo_array(upper)
            k = np.flatnonzero(~np.isfinite(edge.data))[0]
            names = self.labels or range(self.shape[0])
            raise GraphError(
                f"The weight between {shown(names[edge.row[k]])} and {shown(names[edge.col[k]])} "
                f"comes to {edge.data[k]}: weights must be finite."
            )
        return upper

    def _half(self, low: Indices, high: Indices, values: Array, chosen: Array) -> sp.csr_array:
        if not chosen.all():
            picks = np.flatnonzero(chosen)
            low, high, values = low.take(picks), high.take(picks), values.take(picks)
        ends = low.astype(np.int32, copy=False), high.astype(np.int32, copy=False)
        return sp.csr_array((values, ends), shape=self.shape)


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


def _larger(upper: sp.csr_array, lower: sp.csr_array, notes: list[str]) -> sp.csr_array:
    """One edge for (i, j) and (j, i), with the larger weight."""
    if not (upper.nnz and lower.nnz):
        return upper if upper.nnz else lower
    if np.array_equal(upper.indptr, lower.indptr) and np.array_equal(upper.indices, lower.indices):
        both, unequal = upper.nnz, int(np.count_nonzero(upper.data != lower.data))
        np.maximum(upper.data, lower.data, out=upper.data)
        merged = upper
    else:
        merged = upper.maximum(lower)
        both = upper.nnz + lower.nnz - merged.nnz
        unequal = (upper != lower).nnz - (merged.nnz - both) if both else 0
    if both:
        note = f"Made one edge of each pair listed in both directions ({counted(both, 'pair')})"
        notes.append(note + (f", with the larger weight where they differ ({unequal:,})." if unequal else "."))
    return merged
