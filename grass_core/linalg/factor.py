"""The Laplacian of a forest plus extra edges, factorised.

Leaves and chains, which are most of a sparsifier, go in one sweep along the forest. Only the core that remains,
at most four nodes for each extra edge, needs an ordering and a general elimination.
"""

import numpy as np

from ..arrays import Array, Floats, Indices
from ..compiled import kernel
from .elimination import Elimination, eliminate
from .frame import EdgeList, Frame
from .iterative import IterativeCore
from .simd import load, store
from .subdomains import across

# Multiply-adds, in all and for each edge of the core, beyond which iterating is cheaper than eliminating.
FREE_WORK = 3e8
WORK_PER_EDGE = 4e4
# The iterative solver works in plain double precision.
MAX_ITERATIVE_DECADES = 9


class Factor:
    """Solves L x = b in the frame's numbering, with one node of each component held at zero."""

    def __init__(self, frame: Frame, extra: EdgeList) -> None:
        self._near, self._far, self._share, self._resistance, core, ends, weights = _peel(
            frame.parent, frame.parent_weight, extra.ends, extra.weights
        )
        edges = EdgeList(len(core), ends, weights)
        limit = FREE_WORK + WORK_PER_EDGE * len(edges) if frame.decades <= MAX_ITERATIVE_DECADES else np.inf
        self._core = eliminate(edges, limit) or IterativeCore(edges)
        self._core_nodes, self._parts = core[self._core.order], frame.parts

    @property
    def is_direct(self) -> bool:
        return isinstance(self._core, Elimination)

    @property
    def nnz(self) -> int:
        """Entries of the triangular factor, with its diagonal."""
        peeled = len(self._near) - len(self._core_nodes)
        return 2 * peeled + int(np.count_nonzero(self._share)) + self._core.nnz

    def solve(self, block: Array, rtol: float = 1e-10, threads: int = 1) -> None:
        """Turn currents, which add up to zero on each component, into voltages in place."""
        links = (self._near, self._far, self._share)
        across(lambda nodes: _pass_currents_up(nodes, *links, block), self._parts, threads)
        core = block.take(self._core_nodes, axis=0)
        self._core.solve(core, rtol)
        _put(self._core_nodes, core, block)
        across(
            lambda nodes: _pass_voltages_down(nodes, *links, self._resistance, block),
            self._parts,
            threads,
            seam_first=True,
        )


@kernel
def _peel(
    parent: Indices, parent_weight: Floats, ends: Indices, weights: Floats
) -> tuple[Indices, Indices, Floats, Floats, Indices, Indices, Floats]:
    """Eliminate leaves and chains, bottom up.

    An eliminated node has at most two neighbours left, its parent and a core node below. `near` is the stronger,
    -1 for a core node, and `far` gets `share` of its current. Also returns the core's nodes, ends and weights.
    """
    n = len(parent)
    branches = np.zeros(n, np.int32)
    for edge in range(len(ends)):
        branches[ends[edge, 0]] = branches[ends[edge, 1]] = 2
    near, far, share, resistance = np.empty(n, np.int32), np.empty(n, np.int32), np.zeros(n), np.zeros(n)
    core, core_number = np.empty(n, np.int32), np.empty(n, np.int32)
    capacity = len(ends) + min(n, 4 * len(ends))
    core_ends, core_weights = np.empty((capacity, 2), np.int32), np.empty(capacity)
    # Chains from core nodes that have not yet met one above. In post-order, a node's own are on top.
    chain_start, chain_weight = np.empty(n, np.int32), np.empty(n)
    n_core = n_edges = n_chains = 0
    for node in range(n):
        above, weight = parent[node], parent_weight[node]
        if branches[node] == 0 and above != node:
            near[node], far[node], resistance[node] = above, node, 1 / weight
            continue
        if branches[node] == 1 and above != node:
            below, lower = core[chain_start[n_chains - 1]], chain_weight[n_chains - 1]
            near[node], far[node] = (above, below) if weight >= lower else (below, above)
            resistance[node] = 1 / (weight + lower)
            share[node] = min(weight, lower) * resistance[node]
            chain_weight[n_chains - 1] = share[node] * max(weight, lower)
        else:
            near[node], core[n_core], core_number[node] = -1, node, n_core
            while n_chains > 0 and far[core[chain_start[n_chains - 1]]] == node:
                n_chains -= 1
                core_ends[n_edges, 0], core_ends[n_edges, 1] = chain_start[n_chains], n_core
                core_weights[n_edges] = chain_weight[n_chains]
                n_edges += 1
            n_core += 1
            if above == node:
                continue
            chain_start[n_chains], chain_weight[n_chains] = n_core - 1, weight
            n_chains += 1
        far[core[chain_start[n_chains - 1]]] = above  # A core node's `far` is where its chain has got to.
        branches[above] += 1
    for edge in range(len(ends)):
        core_ends[n_edges, 0], core_ends[n_edges, 1] = core_number[ends[edge, 0]], core_number[ends[edge, 1]]
        core_weights[n_edges] = weights[edge]
        n_edges += 1
    return near, far, share, resistance, core[:n_core], core_ends[:n_edges], core_weights[:n_edges]


@kernel
def _pass_currents_up(nodes: Indices, near: Indices, far: Indices, share: Floats, block: Array) -> None:
    for node in nodes:
        if near[node] >= 0:
            current = load(block, node)
            part = current * share[node]
            store(block, near[node], load(block, near[node]) + (current - part))
            store(block, far[node], load(block, far[node]) + part)


@kernel
def _put(nodes: Indices, rows: Array, block: Array) -> None:
    for row in range(len(nodes)):
        store(block, nodes[row], load(rows, row))


@kernel
def _pass_voltages_down(
    nodes: Indices, near: Indices, far: Indices, share: Floats, resistance: Floats, block: Array
) -> None:
    for node in nodes[::-1]:
        if near[node] >= 0:
            base = load(block, near[node])
            rise = load(block, node) * resistance[node] + (load(block, far[node]) - base) * share[node]
            store(block, node, base + rise)
