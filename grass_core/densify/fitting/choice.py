"""One round's choice of edges, each with the weight at which it helps most."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import SORTED_BITS, Array, Floats, Indices, descending, round_to_bits
from ...compiled import kernel
from ...linalg.frame import EdgeList
from ...linalg.simd import WIDTH, dot, load
from ..choice import Choice, Plan
from ..heat import Voltages
from . import crowding
from .ends import Focus, height_above_mark, look_at_ends
from .subgraph import WeightedSubgraph

# Candidates for each edge wanted, in a graph of twice P's edges. A denser one has more that are alike.
CANDIDATES = 6
# An edge relieves an eigenvalue in full if it lowers it by 1 / p, and by this many times its way back to the mark:
# edges that share the work lower it less than each would alone.
TRAVEL = 4
# A node's degree in P cannot exceed that in G. A new edge takes at most this share of the difference, which counts as
# no less than the second share of the degree, since the other weights will give way.
HEADROOM, LEAST_HEADROOM = 0.5, 0.1
# Where P is dense the best weight is mostly noise, so a new edge gets at least this share of its neighbours' factor.
LEAST_FACTOR = 0.5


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
    chords, in_graph, in_sparsifier = subgraph.frame.chords, subgraph.graph_degrees, subgraph.edges.degrees()
    rows, top, sharper = _voltages(subgraph, plan)
    headroom = HEADROOM * np.maximum(in_graph - in_sparsifier, LEAST_HEADROOM * in_graph)
    gains, weights = _gains(chords.ends, chords.weights, headroom, rows, len(top.blocks))
    del rows
    candidates = _candidates(subgraph, gains, plan.wanted)

    offered, unscaled = chords.take(candidates), subgraph.whole.take(subgraph.members).degrees()
    usual = offered.weights * np.sqrt(in_sparsifier[offered.ends] / unscaled[offered.ends]).prod(axis=1)
    least = np.minimum(LEAST_FACTOR * usual, headroom[offered.ends].min(axis=1))
    offered = replace(offered, weights=np.maximum(weights[candidates], least))

    room = crowding.room_at_nodes(in_graph, in_sparsifier, plan.focus.condition_number)
    passing = crowding.shortlist(offered, room)
    listed = offered.take(passing)
    directions, relief = top.directions(listed.ends), _relief(listed, top, sharper, plan.focus)
    passing = passing[crowding.accept(subgraph.edges, listed, room, directions, relief, plan.test, plan.wanted)]
    dissimilar = np.zeros(len(candidates), dtype=bool)
    dissimilar[passing] = True
    # The round ends at the last edge that it takes.
    threshold = float(gains[candidates[passing[-1]]])
    considered = gains[candidates] >= threshold
    return Choice(gains, threshold, candidates[considered], dissimilar[considered]), offered.weights[considered]


def _voltages(subgraph: WeightedSubgraph, plan: FittedPlan) -> tuple[Array, Voltages, Voltages]:
    """The rows that `_gains` takes, and the top's voltages filtered once and twice."""
    pencil = subgraph.pencil(plan.exact_work)
    top, sharper, others = Voltages([]), Voltages([]), list[list[Array]]()
    for first in range(0, plan.vectors, WIDTH):
        ends = look_at_ends(subgraph, pencil, plan.focus, [*plan.seed, first])
        top.blocks.append(ends.top.voltages())
        sharper.blocks.append(ends.top.voltages(2))
        others.append([ends.bottom.voltages(), ends.top.resistances(), ends.bottom.resistances()])
        del ends  # Or two Krylov spaces would be in memory at once.
    blocks = [*top.blocks, *(block for kind in zip(*others, strict=True) for block in kind)]
    return np.stack(blocks, axis=1).reshape(-1, WIDTH), top, sharper


def _candidates(subgraph: WeightedSubgraph, gains: Floats, wanted: int) -> Indices:
    """The chords of most gain, best first, and none without gain unless they are needed. Normalises `gains`."""
    inside = subgraph.members[subgraph.dimension :] - subgraph.dimension
    gains[inside] = 0
    gains /= gains.max() or 1
    round_to_bits(gains, SORTED_BITS)
    count = min(int(CANDIDATES * wanted * max(1, len(subgraph.whole) / len(subgraph.members) / 2)), len(gains))
    chosen = gains >= np.partition(gains, -count)[-count]
    chosen[inside] = False
    if np.count_nonzero(gains) >= wanted:
        chosen &= gains > 0
    candidates = np.flatnonzero(chosen)
    return candidates[descending(gains[candidates])]


def _relief(edges: EdgeList, top: Voltages, sharper: Voltages, focus: Focus) -> Floats:
    """The share of its own heat that each edge would take away, supposing that one eigenvector causes it.

    Filtering twice then multiplies the heat by that eigenvector's pull, which tells both how high its eigenvalue is
    and by what share the edge would lower it.
    """
    heat = top.heat(edges) + 1e-300
    pull = sharper.heat(edges) / heat + 1e-300
    lowering = heat / len(top.blocks) / pull
    return np.minimum(lowering * focus.power / (1 + TRAVEL * height_above_mark(pull, focus)), 1)


@kernel
def _gains(ends: Indices, own: Floats, headroom: Floats, rows: Array, blocks: int) -> tuple[Floats, Floats]:
    """What each edge would gain at its best weight, and that weight.

    With heats t and b at the two ends and resistances r and s, Sherman and Morrison's formula gives a weight w the gain
    w t / (1 + w r) - w b / (1 - w s). A node's `rows` are the voltages behind t, b, r and s, so many `blocks` of each.
    No edge of a clique needs more than n times its `own` weight, and that limit keeps negligible edges out.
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
