"""Why one edge was kept or dropped."""

import math
from collections.abc import Hashable, Iterable
from numbers import Integral

import numpy as np

from ..arrays import Floats, descending
from ..densify.cooling import heat_share
from ..densify.explanation import Explanation
from ..densify.result import Sparsification
from ..errors import GraphError
from ..graph import Graph
from ..wording import number

# An edge belongs to the detour if it carries this share of the current, or of the most that any other edge carries.
DETOUR_SHARE = 0.02
# Conjugate gradients stops when the resistance still missing is this share of that found.
TOLERANCE = 1e-12
# The report's script fills these in too.
WORDING = {
    "tree": "is in the spanning tree, which holds the graph together, so it is kept whatever its heat.",
    "bridge": "is in the spanning tree: it is a bridge, the only way between its ends.",
    "inherited": "was not chosen in a round, but was in P from the start. Its stretch over the tree is {stretch}.",
    "recovered": "was recovered in round {round}, when it was {heat} times as hot as that round's hottest edge. "
    "Its stretch over the tree is {stretch}.",
    "dropped": "was dropped. Its stretch over the tree is {stretch}, and P's detour leaves it {heat} times as hot as "
    "the tree's hottest edge was.",
    "resistance": "The resistance between its ends is {in_graph} in G and {in_sparsifier} in P.",
}


def explain(result: Sparsification, u: Hashable, v: Hashable) -> Explanation:
    graph = result.graph
    first, second = sorted((_node(graph, u), _node(graph, v)))
    rows = np.flatnonzero((graph.edges[:, 0] == first) & (graph.edges[:, 1] == second))
    if not len(rows):
        raise GraphError(f"The graph has no edge between {u!r} and {v!r}.")
    return explain_edge(result, int(rows[0]))


def explain_edge(result: Sparsification, edge: int) -> Explanation:
    graph, sparsifier = result.graph, result.sparsifier
    p, q = graph.edges[edge].tolist()
    injected = np.zeros(graph.n_nodes)
    injected[p], injected[q] = 1, -1
    voltages = result.solver.solve(injected)
    currents = np.zeros(graph.n_edges)
    currents[result.kept] = np.abs(_flows(sparsifier, voltages))
    # Rounding can exaggerate the current in a very heavy edge, but none carries more than the whole.
    currents[edge], currents = 0, np.minimum(currents, 1, out=currents)
    detour = np.flatnonzero(currents > max(DETOUR_SHARE * currents.max(), 1e-6))
    detour = detour[descending(currents[detour])]
    recovered_in = int(result.recovered_in[edge])
    status = "dropped" if recovered_in < 0 else "tree" if result.tree[edge] else "recovered"
    figures = {
        "stretch": float(result.stretch[edge]),
        "heat": float(deciding_heat(result, [recovered_in])[edge]),
        "in_graph": _resistance(result, injected),
        "in_sparsifier": float(voltages[p] - voltages[q]),
    }
    kind = "inherited" if status == "recovered" and not recovered_in else status
    if status == "tree" and not len(detour) and _is_bridge(graph, edge):
        kind = "bridge"
    words = {name: number(value) for name, value in figures.items()}
    return Explanation(
        edge=edge,
        ends=(p, q) if graph.labels is None else (graph.labels[p], graph.labels[q]),
        status=status,
        round=recovered_in,
        stretch=figures["stretch"],
        heat=figures["heat"],
        resistance_in_graph=figures["in_graph"],
        resistance_in_sparsifier=figures["in_sparsifier"],
        detour=detour,
        currents=currents[detour],
        _story=f"{WORDING[kind]} {WORDING['resistance']}".format(round=recovered_in, **words),
    )


def deciding_heat(result: Sparsification, rounds: Iterable[int]) -> Floats:
    """`Explanation.heat` of the edges recovered in these rounds, with -1 for those that were dropped."""
    heat = np.zeros(result.graph.n_edges)
    for number_of_round in rounds:
        chosen = result.recovered_in == number_of_round
        if number_of_round < 0:
            heat[chosen] = heat_share(result, len(result.rounds))[chosen]
        elif number_of_round > 0:
            ranking = result.ranking(number_of_round)
            heat[ranking.edges[chosen[ranking.edges]]] = ranking.heat[chosen[ranking.edges]]
    return heat


def _node(graph: Graph, name: Hashable) -> int:
    if graph.labels is None:
        if isinstance(name, Integral) and not isinstance(name, bool) and 0 <= int(name) < graph.n_nodes:
            return int(name)
        raise GraphError(f"This graph's nodes are the numbers from 0 to {graph.n_nodes - 1:,}, and {name!r} is none.")
    if name in graph.labels:
        return graph.labels.index(name)
    # A file gives 7 or "7" depending on what else is in its column, and a user cannot see which.
    written = [node for node, label in enumerate(graph.labels) if str(label) == str(name)]
    if len(written) != 1:
        raise GraphError(f"The graph has no node labelled {name!r}. Its first is {graph.labels[0]!r}.")
    return written[0]


def _flows(graph: Graph, voltages: Floats) -> Floats:
    return graph.weights * (voltages[graph.edges[:, 0]] - voltages[graph.edges[:, 1]])


def _is_bridge(graph: Graph, edge: int) -> bool:
    return graph.subgraph(np.arange(graph.n_edges) != edge).n_components > graph.n_components


def _resistance(result: Sparsification, injected: Floats) -> float:
    """b'L_G⁺b, by conjugate gradients with P as the preconditioner.

    It is the sum of what each step gains. Since L_P ≤ L_G, the residual's energy in P bounds what is left.
    """
    graph = result.graph
    residual, direction, previous, found = injected.copy(), np.zeros(graph.n_nodes), math.inf, 0.0
    for _ in range(100 + int(30 * min(math.sqrt(result.lambda_max), graph.n_nodes))):
        correction = result.solver.solve(residual)
        energy = float(residual @ correction)
        if energy <= TOLERANCE * found:
            break
        direction = correction + energy / previous * direction
        flows = _flows(graph, direction)
        step = energy / float(flows @ (flows / graph.weights))
        out, back = (np.bincount(ends, flows, graph.n_nodes) for ends in graph.edges.T)
        residual -= step * (out - back)
        found, previous = found + step * energy, energy
    return found
