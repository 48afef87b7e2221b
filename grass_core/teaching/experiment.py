"""Add and remove edges by hand, and set what perturbation theory predicts beside what happens."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Mask, read_only
from ..densify.measures import spanning_tree
from ..errors import require_integer
from ..graph import Graph
from ..io.convert import as_graph
from .exact import Modes, exact_modes


@dataclass(frozen=True, eq=False)
class Change:
    """One edge added or removed. `before` and `after` are all the eigenvalues, falling.

    `heat` is the edge's w (u_p - u_q)² under the top eigenvector before the change.
    """

    edge: int
    added: bool
    heat: float
    before: Floats
    after: Floats

    @property
    def first_order(self) -> float:
        """λmax as the tangent predicts it: λ (1 - h) on adding, which is sound only while h is small."""
        return float(self.before[0] * (1 - self._signed_heat))

    @property
    def rank_one(self) -> float:
        """λ / (1 + h) on adding: exact if the eigenvector stays as it was, and otherwise too low."""
        return float(self.before[0] / (1 + self._signed_heat)) if self._signed_heat > -1 else math.inf

    @property
    def _signed_heat(self) -> float:
        return self.heat if self.added else -self.heat


@dataclass(frozen=True, eq=False)
class Bridge:
    """An edge that could not be removed, the nodes that it would cut off, and G's edges that leave those."""

    edge: int
    cut_off: Mask
    crossing: Mask


@dataclass(frozen=True, eq=False)
class Experiment:
    """P after some `moves`. `change` is the last one made; `bridge` is set if the very last was refused."""

    graph: Graph
    tree: Mask
    kept: Mask
    moves: tuple[int, ...]
    modes: Modes
    change: Change | None
    bridge: Bridge | None

    def __repr__(self) -> str:
        return (
            f"Experiment({self.kept.sum():,} of {self.graph.n_edges:,} edges, κ = "
            f"{self.condition_number:,.5g})"
        )

    @property
    def eigenvalues(self) -> Floats:
        return self.modes.values

    @property
    def condition_number(self) -> float:
        return self.modes.condition_number

    @cached_property
    def heat(self) -> Floats:
        """Every edge's w (u_p - u_q)² under the top eigenvector, with u'L_P u = 1."""
        return read_only(self.modes.heat(self.graph))


def experiment(graph: object, moves: Iterable[int] = (), *, tree: str = "auto") -> Experiment:
    """Start from a spanning tree and switch each edge of `moves`, an index into `graph.edges`, on or off.

    A move that would remove a bridge of P is refused, and left out of the result's `moves`. The eigenvalues
    are dense and exact, so the graph may have at most 1,200 nodes.

    >>> square = Graph(4, [(0, 1), (1, 2), (2, 3), (0, 3)])
    >>> round(experiment(square).condition_number, 9)
    4.0
    """
    graph = as_graph(graph)
    start = spanning_tree(graph, tree)
    kept, made, bridge = start.copy(), [], None
    for move in moves:
        edge = require_integer("A move", move, 0, graph.n_edges - 1)
        bridge = _bridge(graph, kept, edge)
        if bridge is None:
            kept[edge] = not kept[edge]
            made.append(edge)
    modes = exact_modes(graph, kept)
    change = _change(graph, kept, modes, made[-1]) if made else None
    return Experiment(graph, read_only(start), read_only(kept), tuple(made), modes, change, bridge)


def _switched(kept: Mask, edge: int) -> Mask:
    return kept ^ (np.arange(len(kept)) == edge)


def _bridge(graph: Graph, kept: Mask, edge: int) -> Bridge | None:
    if not kept[edge]:
        return None
    parts = graph.subgraph(_switched(kept, edge)).components
    first, second = parts[graph.edges[edge]]
    if first == second:
        return None
    cut_off = min(parts == first, parts == second, key=np.count_nonzero)
    return Bridge(edge, cut_off, cut_off[graph.edges[:, 0]] != cut_off[graph.edges[:, 1]])


def _change(graph: Graph, kept: Mask, after: Modes, edge: int) -> Change:
    before = exact_modes(graph, _switched(kept, edge))
    return Change(edge, bool(kept[edge]), float(before.heat(graph)[edge]), before.values, after.values)
