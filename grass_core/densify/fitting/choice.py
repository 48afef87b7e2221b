"""One round's choice of edges, each with the weight at which it helps most."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import SORTED_BITS, Array, Floats, Indices, descending, round_to_bits
from ...compiled import kernel
from ...linalg.simd import WIDTH, dot, load
from ..choice import Choice, Plan
from ..heat import Voltages
from . import crowding
from .ends import Focus, height_above_mark, look_at_ends
from .subgraph import WeightedSubgraph

# An edge mends an eigenvalue if it lowers it by this many times 1 / p.
FULL_RELIEF, TRAVEL = 1.0, 4.0
USUAL = 0.5
HEADROOM, LEAST_HEADROOM = 0.5, 0.1
# Candidates for each edge wanted, in a graph of twice P's edges. A denser one has more that are alike.
CANDIDATES = 6


@dataclass(frozen=True, kw_only=True)
class FittedPlan(Plan):
    """The `focus` takes the place of the steps, and the number of edges `wanted` that of the threshold."""

    focus: Focus
    wanted: int
    exact_work: float


def choose_weighted_edges(subgraph: WeightedSubgraph, plan: FittedPlan) -> tuple[Choice, Floats]:
    """The choice among the frame's chords, ranked by net heat, and the weight for each candidate.

    At least one edge is chosen, as long as P lacks one.
    """
    pencil, chords = subgraph.pencil(plan.exact_work), subgraph.frame.chords
    blocks: list[list[Array]] = []
    sharper = Voltages([])
    for first in range(0, plan.vectors, WIDTH):
        ends = look_at_ends(subgraph, pencil, plan.focus, [*plan.seed, first])
        blocks.append([ends.top.voltages(), ends.bottom.voltages(), ends.top.resistances(), ends.bottom.resistances()])
        sharper.blocks.append(ends.top.voltages(2))
        del ends
    top = Voltages([group[0] for group in blocks])
    rows = np.stack([block for kind in zip(*blocks, strict=True) for block in kind], axis=1).reshape(-1, WIDTH)
    del blocks
    in_graph, in_sparsifier = subgraph.graph_degrees, subgraph.edges.degrees()
    headroom = np.maximum(in_graph - in_sparsifier, LEAST_HEADROOM * in_graph) * HEADROOM
    # No edge of a clique needs more than n times its weight. The limit keeps negligible edges out.
    gains, weights = _gains(chords.ends, chords.weights, headroom, rows, len(top.blocks))
    del rows

    inside = subgraph.members[subgraph.dimension :] - subgraph.dimension
    gains[inside] = 0
    gains /= gains.max() or 1
    round_to_bits(gains, SORTED_BITS)
    gains[inside] = -1
    count = min(int(CANDIDATES * plan.wanted * max(1, len(subgraph.whole) / len(subgraph.members) / 2)), len(gains))
    threshold = max(float(np.partition(gains, -count)[-count]), 0.0)
    if np.count_nonzero(gains > 0) >= plan.wanted:
        threshold = max(threshold, float(gains.min(where=gains > 0, initial=1)))
    candidates = np.flatnonzero(gains >= threshold)
    candidates = candidates[descending(gains[candidates])]
    gains[inside] = 0

    offered = chords.take(candidates)
    as_in_graph = subgraph.whole.take(subgraph.members).degrees()
    usual = offered.weights * np.sqrt(in_sparsifier[offered.ends] / as_in_graph[offered.ends]).prod(axis=1)
    least = np.minimum(USUAL * usual, headroom[offered.ends].min(axis=1))
    offered = replace(offered, weights=np.maximum(weights[candidates], least))
    room = crowding.room_at_nodes(in_graph, in_sparsifier, plan.focus.condition_number)
    passing = crowding.shortlist(offered, room)
    listed = offered.take(passing)
    # If one eigenvector heats an edge, this is the share by which the edge would lower its eigenvalue.
    heat = top.heat(listed) + 1e-300
    pull = sharper.heat(listed) / heat + 1e-300
    lowering = heat / len(top.blocks) / pull
    relief = np.minimum(lowering * plan.focus.power / (FULL_RELIEF + TRAVEL * height_above_mark(pull, plan.focus)), 1)
    directions = top.directions(listed.ends)
    passing = passing[crowding.accept(subgraph.edges, listed, room, directions, relief, plan.test.reach, plan.wanted)]
    dissimilar = np.zeros(len(candidates), dtype=bool)
    dissimilar[passing] = True
    # The round ends at the last edge that it takes.
    threshold = float(gains[candidates[passing[-1]]])
    considered = gains[candidates] >= threshold
    return Choice(gains, threshold, candidates[considered], dissimilar[considered]), offered.weights[considered]


@kernel
def _gains(ends: Indices, own: Floats, headroom: Floats, rows: Array, blocks: int) -> tuple[Floats, Floats]:
    """What each edge would gain at its best weight, and that weight, which is at most `most` times its `own`.

    With heats t and b at the two ends and resistances r and s, Sherman and Morrison's formula gives a weight w the gain
    w t / (1 + w r) - w b / (1 - w s). A node's `rows` are the voltages behind t, b, r and s, so many `blocks` of each.
    """
    gains, weights = np.zeros(len(own)), own.copy()
    for edge in range(len(own)):
        p, q = 4 * blocks * ends[edge, 0], 4 * blocks * ends[edge, 1]
        t, b = _mean_square(rows, p, q, 0, blocks), _mean_square(rows, p, q, 1, blocks)
        if t > b:
            r, s, ratio = _mean_square(rows, p, q, 2, blocks), _mean_square(rows, p, q, 3, blocks), math.sqrt(b / t)
            w = min(
                (1 - ratio) / (s + ratio * r),
                len(headroom) * own[edge],
                headroom[ends[edge, 0]],
                headroom[ends[edge, 1]],
            )
            if w * s < 1:
                gains[edge], weights[edge] = max(w * t / (1 + w * r) - w * b / (1 - w * s), 0.0), w
    return gains, weights


@kernel
def _mean_square(rows: Array, p: int, q: int, kind: int, blocks: int) -> float:
    total = 0.0
    for row in range(kind * blocks, (kind + 1) * blocks):
        drop = load(rows, p + row) - load(rows, q + row)
        total += dot(drop, drop)
    return total / blocks
