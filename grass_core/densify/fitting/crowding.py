"""Keeping a round's edges out of each other's way, since each one's gain was worked out alone.

The usual similarity test allows one edge for each eigenvector. A fitted edge is often too light to mend one, as at a
hub or between two large communities, so here it explains only as much of another's heat as it relieves.
"""

import math

import numpy as np

from ...arrays import Floats, Indices, Mask
from ...compiled import kernel
from ...linalg.forest import group_by
from ...linalg.frame import EdgeList
from ...linalg.simd import WIDTH, dot, load
from ..similar import SimilarityTest

# A round adds edges at a node until they make up this share of its usual weight, and the second share of what
# it lacks of that.
LOAD, CATCHING_UP = 0.25, 0.5
# Only the edges within this many times that load are compared, which is the dearer test.
SHORTLIST = 4
# At most this many accepted edges are compared at one node. All of a hub's would take quadratic time.
MAX_AT_NODE = 256


def room_at_nodes(in_graph: Floats, in_sparsifier: Floats, condition_number: float) -> Floats:
    """The weight that a round may add at each node, from the degrees. One in the middle of the spectrum is usual."""
    usual = in_graph / math.sqrt(condition_number)
    return LOAD * usual + CATCHING_UP * np.maximum(usual - in_sparsifier, 0)


def shortlist(candidates: EdgeList, room: Floats) -> Indices:
    """The candidates, best first, that are not far down the queue at one of their ends."""
    return np.flatnonzero(_within_load(candidates.ends, candidates.weights, SHORTLIST * room))


def accept(
    sparsifier: EdgeList,
    candidates: EdgeList,
    room: Floats,
    directions: Floats,
    relief: Floats,
    test: SimilarityTest,
    wanted: int,
) -> Mask:
    """Go through the candidates, best first, until so many are accepted.

    `directions` are their voltage drops as rows of length one, and `relief` is the share of its own heat that each
    would take away. A candidate is compared with the accepted edges at the `test.reach` nodes nearest to it in P.
    """
    starts, slots = group_by(sparsifier.ends.ravel(), sparsifier.n_nodes)
    neighbours = sparsifier.ends.ravel()[slots ^ 1]
    rows = directions.reshape(-1, WIDTH)
    limits = (test.reach, wanted, test.overlap)
    return _accept(starts, neighbours, room, candidates.ends, candidates.weights, rows, relief, *limits)


@kernel
def _within_load(ends: Indices, weights: Floats, room: Floats) -> Mask:
    taken = np.zeros(len(weights), np.bool_)
    for edge in range(len(weights)):
        p, q = ends[edge, 0], ends[edge, 1]
        if room[p] > 0 and room[q] > 0:
            taken[edge] = True
            room[p] -= weights[edge]
            room[q] -= weights[edge]
    return taken


@kernel
def _accept(
    starts: Indices, neighbours: Indices, room: Floats, ends: Indices, weights: Floats,
    directions: Floats, relief: Floats, reach: int, wanted: int, overlap: float,
) -> Mask:  # fmt: skip
    n_nodes, n_blocks = len(room), len(directions) // len(ends)
    accepted, seen_by = np.zeros(len(ends), np.bool_), np.full(len(ends), -1, np.int32)
    # Each node has a linked list of the accepted edges' ends at it.
    last, previous = np.full(n_nodes, -1, np.int32), np.empty(2 * len(ends), np.int32)
    visited, nearby = np.full(n_nodes, -1, np.int32), np.empty(reach + 2, np.int32)
    by_chance = 1 / (n_blocks * WIDTH)  # The mean squared cosine of two unrelated directions.
    for edge in range(len(ends)):
        p, q = ends[edge, 0], ends[edge, 1]
        if room[p] <= 0 or room[q] <= 0:
            continue
        nearby[0], nearby[1], visited[p], visited[q] = p, q, edge, edge
        read, count, explained = 0, 2, 0.0
        while read < count and explained <= overlap:
            node = nearby[read]
            read, slot, compared = read + 1, last[node], 0
            while slot >= 0 and compared < MAX_AT_NODE:
                other, slot, compared = slot >> 1, previous[slot], compared + 1
                if seen_by[other] != edge:
                    seen_by[other], cosine = edge, 0.0
                    for row in range(n_blocks):
                        cosine += dot(load(directions, edge * n_blocks + row), load(directions, other * n_blocks + row))
                    explained += relief[other] * (cosine * cosine - by_chance)
            for neighbour in neighbours[starts[node] : starts[node + 1]]:
                if count >= reach:
                    break
                if visited[neighbour] != edge:
                    visited[neighbour], nearby[count], count = edge, neighbour, count + 1
        if explained <= overlap:
            accepted[edge], wanted = True, wanted - 1
            if wanted == 0:
                break
            room[p] -= weights[edge]
            room[q] -= weights[edge]
            previous[2 * edge], previous[2 * edge + 1], last[p], last[q] = last[p], last[q], 2 * edge, 2 * edge + 1
    return accepted
