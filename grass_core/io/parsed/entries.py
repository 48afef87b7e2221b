"""What readers hand over: a matrix or a list of edges exactly as its source gives it, or the makings of one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, Literal, NamedTuple

import numpy as np
import scipy.sparse as sp

from ...arrays import Array, Floats, Indices, Mask
from ...errors import GraphError
from ...wording import counted
from .columns import Columns, Roles


@dataclass
class Entries:
    """Entry k is at (`rows[k]`, `columns[k]`), counted from 0. Without `values`, each is 1.

    `mirror` is the factor that gives an unlisted (j, i) from (i, j): 1 for symmetric storage, -1 for skew,
    and 0 where an unlisted entry is zero. `form` tells a sparse matrix, one written out in full, a list of
    edges, and edges that were made from a mesh or from points.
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
    form: Literal["sparse", "dense", "edges", "mesh", "points"] = "sparse"
    # What the source says of itself: which entries it calls undirected, and what its values are.
    undirected: bool | Mask = False
    quantity: str = ""
    # The name of the file, the variable or the corner cell, if no column names the values.
    title: str = ""
    # For a list of edges: the columns that were read, and each entry's line.
    roles: Roles | None = None
    lines: Sequence[int] | None = None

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
        entries = cls(matrix.shape, rows, columns, values, form="sparse" if sp.issparse(matrix) else "dense")
        if not np.isfinite(values).all() and not (entries.form == "dense" and entries.drop_blanks()):
            k = np.isfinite(values).argmin()
            where = f"row {rows[k]}, column {columns[k]} (counting from 0)"
            raise GraphError(f"The entry in {where} is {values[k]}: entries must be finite.")
        return entries

    @classmethod
    def of_edges(cls, n_nodes: int, pairs: Any, weights: Any = None) -> Entries:
        ends = np.asarray(pairs, dtype=np.int64).reshape(-1, 2)
        values = None if weights is None else np.asarray(weights, dtype=np.float64)
        return cls((n_nodes, n_nodes), ends[:, 0], ends[:, 1], values, mirror=1, form="edges")

    def drop_blanks(self) -> bool:
        """People blank a whole diagonal, or a whole triangle, with NaN. False if it is elsewhere, and so a fault."""
        values, size = self.numbers(), self.shape[0]
        is_blank = ~np.isfinite(values)
        sides = np.sign(self.rows[is_blank] - self.columns[is_blank])
        n_off = np.count_nonzero(sides)
        is_half = size > 2 and abs(sides.sum()) == n_off == size * (size - 1) // 2
        is_half = is_half and np.isnan(values[is_blank][sides != 0]).all()
        if self.shape[1] != size or not (is_half or (not n_off and len(sides) == size > 1)):
            return False
        self.rows, self.columns, self.values = self.rows[~is_blank], self.columns[~is_blank], values[~is_blank]
        self.notes.append(f"Passed over {counted(len(sides), 'missing value')} on or to one side of the diagonal.")
        return True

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
        matrix = sp.csr_array((self.numbers(), (self.rows, self.columns)), shape=self.shape)
        if self.mirror:
            matrix.eliminate_zeros()
            mirrored = sp.csr_array(matrix.T)
            matrix = sp.csr_array(matrix + self.mirror * (mirrored - mirrored.multiply(matrix != 0)))
        return matrix

    def numbers(self) -> Array:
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
        both.form, both.quantity, both.roles, both.lines = self.form, self.quantity, self.roles, self.lines
        both.name_nodes(names)
        return both


class Custom(Enum):
    """Which column the users of a kind of source expect to be the weight, when they have not said."""

    # networkx and igraph: the attribute called weight, and no other.
    WEIGHT_ONLY = auto()
    # Tuples: the third value, which has no name.
    THIRD = auto()
    # GraphML and its like, where edges carry many attributes: one whose name says that it is a weight.
    KNOWN_NAME = auto()
    # Tables: that, or else the only column of numbers.
    ANY_NUMBERS = auto()


class EdgeList(NamedTuple):
    """An edge on each row. `take` reads the whole source, once the roles of its `columns` are chosen."""

    columns: Columns
    take: Callable[[Roles], Entries]
    custom: Custom = Custom.ANY_NUMBERS
    # Whether the format says that the first two columns are the ends.
    has_fixed_ends: bool = True


class Variables(NamedTuple):
    """The arrays and sparse matrices of a .mat or .npz file, by dotted names such as Problem.aux.coord."""

    arrays: dict[str, Any]
