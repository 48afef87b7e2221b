"""A weight is a strength, but lengths and resistances are largest where the tie is weakest."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from ...arrays import Floats
from ...errors import Doubt
from ...graph import Graph
from ...wording import counted
from ..messages import shown
from ..parsed.entries import Entries
from . import value_names

_SAMPLED_NODES = 60
_SAMPLED_NEIGHBOURS = 12


def conductances(entries: Entries) -> Entries:
    """With 1 / length for each. Nothing can stand for a length of zero."""
    lengths, notes = entries.numbers(), entries.notes
    if shorts := int(np.count_nonzero((lengths == 0) & (entries.rows != entries.columns))):
        text = f"Left out {counted(shorts, 'edge')} of length zero, which would be the strongest."
        notes = [*notes, Doubt(f"{text} Merge the ends of each, or give it a small length.")]
    with np.errstate(over="ignore"):
        return replace(entries, values=np.divide(1, lengths, np.zeros(len(lengths)), where=lengths != 0), notes=notes)


def doubt_of_lengths(entries: Entries, graph: Graph) -> Doubt | None:
    if not graph.n_edges:
        return None
    if value_names.is_length(entries.quantity):
        found = f"The weights ({shown(entries.quantity)}) are lengths or the like, as given"
    elif (
        entries.values is None or not value_names.says_nothing(entries.quantity) or np.ptp(graph.weights[:10_000]) == 0
    ):
        return None
    elif value_names.is_title_of_lengths(entries.title) and entries.form != "sparse":
        found = f"By the name {shown(entries.title)}, the weights are lengths or the like, and were taken as given"
    elif (_is_distance_matrix(entries, graph) or _has_flat_triangles(graph)) and _is_hollow_and_positive(entries):
        found = "The weights behave like distances between points, and were taken as given"
    else:
        return None
    text = f"{found}, so long or resistive edges now count as the strongest. Invert the weights to make them weak."
    return Doubt(text, "Invert the weights", invert_weights=True)


def _is_hollow_and_positive(entries: Entries) -> bool:
    values = entries.numbers()
    rounding = 1e-9 * np.abs(values).max()
    return not ((np.abs(values[entries.rows == entries.columns]) > rounding).any() or (values.real < -rounding).any())


def _is_distance_matrix(entries: Entries, graph: Graph) -> bool:
    """Nearly every pair has a value, and no detour is shorter; or they are squared distances, as 1 − correlation is."""
    n_nodes = graph.n_nodes
    is_full = graph.n_edges >= 0.9 * n_nodes * (n_nodes - 1) / 2
    if not is_full or n_nodes < (8 if entries.form == "edges" else 4):
        return False
    size = min(n_nodes, _SAMPLED_NODES)
    inside = graph.edges[:, 1] < size
    weights, table = graph.weights[inside], np.zeros((size, size))
    # Weights within a factor of two obey the triangle inequality whatever they mean.
    if not inside.any() or weights.max() / 2 <= weights.min():
        return False
    table[tuple(graph.edges[inside].T)] = weights / weights.max()
    table += table.T
    if (table[:, None, :] > 1.02 * (table[:, :, None] + table[None, :, :])).mean() < 0.002:
        return True
    # Schoenberg: squared distances, once centred, have no positive eigenvalue.
    centring = np.eye(size) - 1 / size
    values = np.linalg.eigvalsh(centring @ table @ centring)
    return size >= 10 and bool(values[-1] < -0.01 * values[0])


def _has_flat_triangles(graph: Graph) -> bool:
    """Among near neighbours, a side is often almost as long as the other two together, and never longer."""
    sides = np.sort(_triangles(graph), axis=1)
    with np.errstate(over="ignore"):
        slack = (sides[:, 2] - sides[:, 1]) / sides[:, 0]
    is_flat = (slack > 0.9) & (slack < 1 - 1e-9) & (sides[:, 0] > 0.2 * sides[:, 2])
    return len(np.unique(slack[is_flat])) >= 15 and bool(slack.max() < 1.01)


def _triangles(graph: Graph) -> Floats:
    """The weights round some triangles. The edges are sorted, so this costs nothing on a large graph."""
    firsts, found = graph.edges[:, 0], list[tuple[float, float, float]]()

    def later_neighbours(node: int) -> dict[int, float]:
        start, stop = np.searchsorted(firsts, [node, node + 1])
        rows = slice(start, min(stop, start + 100))
        return dict(zip(graph.edges[rows, 1].tolist(), graph.weights[rows].tolist(), strict=True))

    for tried, node in enumerate(set(firsts[:: graph.n_edges // _SAMPLED_NODES + 1].tolist())):
        if tried > _SAMPLED_NODES // 4 and not found:
            break
        near = later_neighbours(node)
        beyond = {other: later_neighbours(other) for other in list(near)[:_SAMPLED_NEIGHBOURS]}
        found += [(near[u], near[v], beyond[u][v]) for u, v in combinations(beyond, 2) if v in beyond[u]]
    return np.array(found).reshape(-1, 3)
