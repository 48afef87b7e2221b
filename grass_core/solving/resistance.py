"""Effective resistances: exactly where that takes few solves, otherwise by random projection."""

import math
from collections.abc import Callable, Hashable, Iterable
from numbers import Integral
from typing import Any

import numpy as np
from scipy.special import chdtr

from ..arrays import Floats, Indices
from ..compiled import kernel
from ..densify.arguments import graph_and_result
from ..errors import GraphError, require_integer, require_number
from ..graph import Graph
from ..linalg.pcg import aligned_zeros
from ..linalg.simd import WIDTH, dot, load, store
from ..linalg.solver import LaplacianSolver
from ..threads import run_all
from .solver import solving_threads

# The chance that one estimate misses the stated accuracy.
RISK = 0.01
# Solves times the size of the graph, up to which every value is exact: about a second.
EXACT_WORK = 1.5e8
# A resistance this far below the voltages that it is the difference of is solved for again, on its own.
CANCELLED = 1e-6
# Row i holds the bits of i as ±1, so that one random byte gives an edge its sign in each of WIDTH projections.
SIGNS = 1.0 - 2 * (np.arange(2**WIDTH)[:, None] >> np.arange(WIDTH) & 1)

Progress = Callable[[int, int], object]


def effective_resistance(
    graph: object,
    pairs: Any = None,
    *,
    accuracy: float = 0.25,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Floats:
    """The voltage between two nodes when a unit current flows from one to the other. Weights are conductances.

    The values are exact on a graph of up to some 5,000 nodes, and for fewer pairs than an estimate would take solves.
    Otherwise they are estimated by random projection, in about 13 / `accuracy`² solves.

    Parameters
    ----------
    graph
        Whatever `as_graph` takes.
    pairs
        Pairs of nodes, by label, or by number if no label is an integer. By default the graph's edges.
    accuracy
        The relative error that each estimate stays within, 99 times in 100. Zero asks for exact values.
    seed
        The same input and seed give the same result.
    threads
        At most this many; by default one a core, up to eight. The result does not depend on it.
    progress
        Called with the numbers of blocks of solves done and in all. An exception raised there abandons the work.

    Returns
    -------
    numpy.ndarray
        One resistance for each pair: infinite between components, and zero from a node to itself.

    Examples
    --------
    >>> square = Graph(4, [(0, 1), (1, 2), (2, 3), (0, 3)])
    >>> effective_resistance(square, [(0, 1), (0, 2)]).round(6).tolist()
    [0.75, 1.0]

    References
    ----------
    Daniel Spielman and Nikhil Srivastava, "Graph Sparsification by Effective Resistances".
    """
    whole, seed = graph_and_result(graph)[0], require_integer("seed", seed, 0)
    if not require_number("accuracy", accuracy, 0) < 1:
        raise GraphError(f"accuracy is a relative error, so it must be below 1, not {accuracy!r}.")
    if progress is not None and not callable(progress):
        raise GraphError(f"progress must be a function that takes two counts, not {progress!r}.")
    ends, threads = whole.edges if pairs is None else _numbered(whole, pairs), solving_threads(whole.n_edges, threads)
    first, second = ends.T
    resistances = np.where(first == second, 0.0, np.inf)
    joined = (whole.components[first] == whole.components[second]) & (first != second)
    if joined.any():
        ends, circuit = ends[joined], _Circuit(whole, threads, progress)
        solves = min(len(ends), int(np.count_nonzero(np.bincount(ends.ravel()))))
        count = projections_for(accuracy, solves)
        if solves <= max(count, EXACT_WORK / (whole.n_nodes + whole.n_edges)):
            resistances[joined] = circuit.by_pairs(ends) if solves == len(ends) else circuit.by_nodes(ends)
        else:
            resistances[joined] = circuit.by_projection(ends, count, seed)
    # No edge's resistance exceeds its own, whatever else lies in parallel.
    return np.minimum(resistances, 1 / whole.weights) if pairs is None else resistances


def projections_for(accuracy: float, most: int) -> int:
    """The fewest, in whole blocks, whose mean square has that accuracy. It spreads no more than χ² does."""
    counts = WIDTH * np.arange(1, math.ceil(most / WIDTH) + 1)
    misses = chdtr(counts, counts * (1 - accuracy)) + 1 - chdtr(counts, counts * (1 + accuracy))
    return int(counts[min(int(np.count_nonzero(misses > RISK)), len(counts) - 1)])


class _Circuit:
    """A graph's solver, and three ways to spend its solves."""

    def __init__(self, graph: Graph, threads: int, progress: Progress | None) -> None:
        self.graph, self.threads, self.progress = graph, threads, progress
        self.solver = LaplacianSolver(graph)

    def by_pairs(self, ends: Indices) -> Floats:
        def solve(block: int) -> Floats:
            first, second = ends[block * WIDTH : (block + 1) * WIDTH].T
            currents, lanes = self._zeros(), np.arange(len(first))
            currents[first, lanes], currents[second, lanes] = 1, -1
            voltages = self._voltages(currents)
            return voltages[first, lanes] - voltages[second, lanes]

        return np.concatenate(list(self._each(solve, len(ends))))

    def by_nodes(self, ends: Indices) -> Floats:
        """From three entries of L⁺ each, for when there are more pairs than nodes."""
        nodes, order = np.unique(ends), np.argsort(ends[:, 0])
        cuts = np.append(np.searchsorted(ends[order, 0], nodes[::WIDTH]), len(ends))
        own, mutual = np.empty(self.graph.n_nodes), np.empty(len(ends))

        def solve(block: int) -> None:
            sources, picks = nodes[block * WIDTH : (block + 1) * WIDTH], order[cuts[block] : cuts[block + 1]]
            currents, lanes = self._zeros(), np.arange(len(sources))
            currents[sources, lanes] = 1
            voltages = self._voltages(currents)
            own[sources] = voltages[sources, lanes]
            mutual[picks] = voltages[ends[picks, 1], np.searchsorted(sources, ends[picks, 0])]

        list(self._each(solve, len(nodes)))
        sums = own[ends].sum(axis=1)
        resistances = sums - 2 * mutual
        if (cancelled := resistances < CANCELLED * sums).any():
            resistances[cancelled] = self.by_pairs(ends[cancelled])
        return resistances

    def by_projection(self, ends: Indices, count: int, seed: int) -> Floats:
        """Currents of ±√w along every edge raise a voltage between two nodes whose mean square is their resistance."""
        graph, roots = self.graph, np.sqrt(self.graph.weights)

        def solve(block: int) -> Floats:
            draws = np.random.default_rng([seed, block]).integers(0, len(SIGNS), graph.n_edges, np.uint8)
            currents = self._zeros()
            _inject(graph.edges, roots, SIGNS, draws, currents)
            return _squared_drops(ends, self._voltages(currents, rtol=0.02 / count))

        total = np.zeros(len(ends))
        for squares in self._each(solve, count):
            total += squares
        return total / count

    def _each(self, solve: Callable[[int], Any], count: int) -> Iterable[Any]:
        """The outcomes of the blocks in order, with no more at hand at once than there are threads."""
        blocks = range(math.ceil(count / WIDTH))
        for done in blocks[:: self.threads]:
            if self.progress is not None:
                self.progress(done, len(blocks))
            yield from run_all(solve, blocks[done : done + self.threads], self.threads)

    def _zeros(self) -> Floats:
        return aligned_zeros((self.graph.n_nodes, WIDTH))

    def _voltages(self, currents: Floats, rtol: float = 1e-10) -> Floats:
        return self.solver.apply(currents, currents, self._zeros(), rtol)


def _numbered(graph: Graph, pairs: Any) -> Indices:
    try:
        rows = pairs.to_numpy() if hasattr(pairs, "to_numpy") else pairs
        by_number = graph.labels is None and isinstance(rows, np.ndarray) and rows.dtype.kind in "iu"
        if by_number and rows.shape[1:] == (2,) and ((rows >= 0) & (rows < graph.n_nodes)).all():
            return rows.astype(np.int64)
        named = [(u, v) for u, v in (None if isinstance(row, str) else row for row in rows)]  # type: ignore[misc]
    except (TypeError, ValueError) as error:
        raise GraphError("pairs must be a list of pairs of nodes, such as [(0, 1), (0, 2)].") from error
    numbers = {label: number for number, label in enumerate(graph.labels or ())}
    takes_numbers = not any(isinstance(label, Integral) for label in numbers)

    def number(node: Any) -> int:
        if isinstance(node, Hashable) and node in numbers:
            return numbers[node]
        if takes_numbers and isinstance(node, Integral) and 0 <= int(node) < graph.n_nodes:
            return int(node)
        known = "" if numbers else f": its nodes are 0 to {graph.n_nodes - 1}"
        raise GraphError(f"The graph has no node {node.item() if isinstance(node, np.generic) else node!r}{known}.")

    return np.array([(number(u), number(v)) for u, v in named], np.int64).reshape(-1, 2)


@kernel
def _inject(edges: Indices, roots: Floats, signs: Floats, draws: Indices, currents: Floats) -> None:
    for edge in range(len(roots)):
        current = load(signs, draws[edge]) * roots[edge]
        store(currents, edges[edge, 0], load(currents, edges[edge, 0]) + current)
        store(currents, edges[edge, 1], load(currents, edges[edge, 1]) - current)


@kernel
def _squared_drops(ends: Indices, voltages: Floats) -> Floats:
    squares = np.empty(len(ends))
    for pair in range(len(ends)):
        drop = load(voltages, ends[pair, 0]) - load(voltages, ends[pair, 1])
        squares[pair] = dot(drop, drop)
    return squares
