"""Add and remove edges by hand, and set what perturbation theory predicts beside what happens."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Mask, read_only
from ..console import printable
from ..densify.measures import spanning_tree
from ..errors import require_integer
from ..graph import Graph, to_graph
from ..threads import cached_property
from .exact import Modes, edge_heat, exact_modes


@dataclass(frozen=True, eq=False)
class Change:
    """One edge added or removed. `before` and `after` are all the eigenvalues, falling.

    Before the change, `heat` was the edge's h = w (u_p - u_q)² under the top eigenvector, and `stretch` its
    weight times the effective resistance between its ends in P. The three predictions of λmax rise in the
    order below, and none is ever too high. For a removal, h and s change sign.
    """

    edge: int
    added: bool
    heat: float
    stretch: float
    before: Floats
    after: Floats

    @property
    def first_order(self) -> float:
        """λ (1 - h): the tangent, which suits an edge whose stretch is well below 1."""
        return self._predicted(0)

    @property
    def rank_one(self) -> float:
        """λ / (1 + h): the paper's formula, for an edge that only the top eigenvector heats (s = h)."""
        return self._predicted(self.heat)

    @property
    def sherman_morrison(self) -> float:
        """λ (1 - h / (1 + s)): the rank-one update of L_P⁺ itself, seen from the old eigenvector."""
        return self._predicted(self.stretch)

    def _predicted(self, stretch: float) -> float:
        sign = 1 if self.added else -1
        return float(self.before[0] * (1 - sign * self.heat / (1 + sign * stretch)))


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
        return printable(
            f"Experiment({self.kept.sum():,} of {self.graph.n_edges:,} edges, κ = {self.condition_number:,.5g})"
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
    graph = to_graph(graph)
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
    heat, stretch = float(before.heat(graph)[edge]), float(edge_heat(graph, before.vectors)[edge])
    return Change(edge, bool(kept[edge]), heat, stretch, before.values, after.values)
