"""Eliminating the leaves and chains of a forest plus extra edges, one subdomain at a time.

A node is in the core if an extra edge ends there, if it is a root or the parent of a node in another subdomain, or if
the paths from two core nodes meet there. The other nodes on those paths form chains. All the rest dangle.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, Floats, Indices
from ..compiled import kernel
from .simd import load, store

# A node with this many branches that lead to core nodes is in the core. One end of an extra edge counts as much.
CORE = 2


class Peeled(NamedTuple):
    """The eliminated nodes of a subdomain, children first, and what is left of it.

    A row of `chain` is a node and its two neighbours, the stronger first. The same row of `chain_values` is the share
    of its current that the weaker gets, and its resistance to the two. Nodes whose parent is in another subdomain
    come after the first `inner_dangling` and `inner_chain`.
    """

    dangling: Indices
    inner_dangling: int
    chain: Indices
    chain_values: Floats
    inner_chain: int
    core: Indices
    core_ends: Indices
    core_weights: Floats


@kernel
def peel(
    begin: int, end: int, parent: Indices, parent_weight: Floats, branches: Indices
) -> tuple[Indices, int, Indices, Floats, int, Indices, Indices, Floats]:
    """The fields of `Peeled`. `branches` starts as CORE at the nodes that must be in the core, and 0 at the others."""
    dangling, held = np.empty(end - begin + 1, np.uint32), np.empty(end - begin + 1, np.int32)
    crossing = np.empty(end - begin, np.uint32)
    n_dangling = n_held = n_crossing = n_core = 0
    for node in range(np.uint32(begin), np.uint32(end)):
        above, is_held = np.uint32(parent[node]), branches[node] > 0
        dangling[n_dangling] = held[n_held] = node
        n_held += is_held
        n_core += branches[node] >= CORE
        if above < end:
            branches[above] = min(branches[above] + is_held, CORE)
            n_dangling += not is_held
        elif not is_held:
            crossing[n_crossing] = node
            n_crossing += 1
    for index in range(n_crossing):
        dangling[n_dangling + index] = crossing[index]

    chain, values = np.empty((n_held - n_core, 3), np.int32), np.empty((n_held - n_core, 2))
    core, core_ends, core_weights = np.empty(n_core, np.int32), np.empty((n_core, 2), np.int32), np.empty(n_core)
    n_core = n_edges = n_chain = 0
    # In post-order a chain's nodes follow the core node at its foot, with only dangling nodes between.
    foot, to_foot, last = 0, 0.0, len(chain)
    for member in held[:n_held]:
        top, weight = parent[member], parent_weight[member]
        if branches[member] >= CORE:
            core[n_core], foot, to_foot = member, member, weight
            n_core += 1
        else:
            if top < end:
                row, n_chain = n_chain, n_chain + 1
            else:
                row = last = last - 1
            resistance = 1 / (weight + to_foot)
            chain[row, 0], values[row, 0], values[row, 1] = member, min(weight, to_foot) * resistance, resistance
            chain[row, 1], chain[row, 2] = (top, foot) if weight >= to_foot else (foot, top)
            to_foot = min(weight, to_foot) * (max(weight, to_foot) * resistance)
        if top != member and (top >= end or branches[top] >= CORE):
            core_ends[n_edges, 0], core_ends[n_edges, 1], core_weights[n_edges] = foot, top, to_foot
            n_edges += 1
    eliminated = dangling[: n_dangling + n_crossing]
    return eliminated, n_dangling, chain, values, n_chain, core, core_ends[:n_edges], core_weights[:n_edges]


@kernel
def pass_currents_up(dangling: Indices, parent: Indices, chain: Indices, values: Floats, block: Array) -> None:
    for node in dangling:
        store(block, parent[node], load(block, parent[node]) + load(block, node))
    for row in range(len(chain)):
        near, far, current = chain[row, 1], chain[row, 2], load(block, chain[row, 0])
        part = current * values[row, 0]
        store(block, near, load(block, near) + (current - part))
        store(block, far, load(block, far) + part)


@kernel
def pass_voltages_down(
    dangling: Indices, parent: Indices, resistance: Floats, chain: Indices, values: Floats, block: Array
) -> None:
    for step in range(len(chain)):
        row = np.uint64(len(chain) - 1 - step)
        node, base = chain[row, 0], load(block, chain[row, 1])
        rise = load(block, node) * values[row, 1] + (load(block, chain[row, 2]) - base) * values[row, 0]
        store(block, node, base + rise)
    for step in range(len(dangling)):
        node = dangling[np.uint64(len(dangling) - 1 - step)]
        store(block, node, load(block, parent[node]) + load(block, node) * resistance[node])


@kernel
def scale_by_root_pivots(
    dangling: Indices, parent_weight: Floats, chain: Indices, values: Floats, block: Array
) -> None:
    for node in dangling:
        store(block, node, load(block, node) * np.sqrt(parent_weight[node]))
    for row in range(len(chain)):
        store(block, chain[row, 0], load(block, chain[row, 0]) * (1 / np.sqrt(values[row, 1])))
