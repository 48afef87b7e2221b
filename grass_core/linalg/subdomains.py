"""Domain decomposition: runs of a forest's post-order, which threads can work on side by side.

Work on a subdomain writes only to its own nodes. The subdomains and the order of every sum depend on the graph alone,
so the results are the same for any number of threads.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..arrays import Indices
from ..compiled import kernel
from .forest import group_by

# A sweep over fewer nodes takes little longer than handing it to another thread.
MIN_NODES = 32_768
# Eight for each of eight threads even out the load. More would only cut more edges.
MAX_SUBDOMAINS = 64
# Sizes are rounded up to this fraction of the least, so that short aligned runs of nodes never straddle two.
GRAINS = 128


@dataclass(frozen=True)
class Subdomain:
    """The nodes from `begin` to before `end`.

    `chords` are those with both ends here. `halo` has 2 · chord + side for each end here of any other chord.
    """

    number: int
    begin: int
    end: int
    chords: slice
    halo: Indices


def subdomain_size(n_nodes: int) -> int:
    """Their number is a power of two, which divides evenly among the usual numbers of cores."""
    count = min(2 ** max((n_nodes // MIN_NODES).bit_length() - 1, 0), MAX_SUBDOMAINS)
    grain = max(MIN_NODES // GRAINS, 1)
    return -(-n_nodes // (count * grain)) * grain


def alignment(subdomains: list[Subdomain]) -> int:
    """The largest power of two that all begin at a multiple of. A single one counts as aligned to its length."""
    size = subdomains[0].end
    return size & -size if len(subdomains) > 1 else size


def divide(n_nodes: int, ends: Indices, n_inner: int) -> list[Subdomain]:
    """`ends` has the first `n_inner` chords, which lie within a subdomain, sorted by their first end."""
    size = subdomain_size(n_nodes)
    bounds = [*range(0, n_nodes, size), n_nodes]
    cuts = [_first_from(ends, n_inner, bound) for bound in bounds]
    starts, slots = group_by(ends[n_inner:].ravel() // size, len(bounds) - 1)
    slots += 2 * n_inner
    return [
        Subdomain(number, begin, end, slice(cuts[number], cuts[number + 1]), slots[starts[number] : starts[number + 1]])
        for number, (begin, end) in enumerate(pairwise(bounds))
    ]


@kernel
def _first_from(ends: Indices, count: int, node: int) -> int:
    low, high = 0, count
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if ends[middle, 0] < node else (low, middle)
    return low


@kernel
def crossing_nodes(parent: Indices, size: int) -> Indices:
    """The nodes whose parent lies in another subdomain. With the largest child first they are few, but for hubs."""
    found, count = np.empty(len(parent), np.int32), 0
    for end in range(size, len(parent), size):
        for node in range(end - size, end):
            found[count] = node
            count += parent[node] >= end
    return found[:count].copy()
