"""From eigenvectors to parts, and how good the parts are."""

import heapq

import numpy as np

from ..arrays import Floats, Indices
from ..compiled import kernel
from ..graph import Graph

CUTS = ("sign", "median", "sweep")
KMEANS_STARTS, KMEANS_STEPS, KMEANS_SAMPLE = 8, 50, 20_000


def bisect(graph: Graph, fiedler: Floats, cut: str) -> Indices:
    """Label 0 for the nodes at the high end of `fiedler`, and 1 for the rest."""
    if cut == "sign":
        # Entries that are zero by symmetry must not be scattered by their rounding.
        sizes = np.abs(fiedler)
        low = fiedler < -max(1e-10 * sizes.max(), 1e-4 * np.median(sizes))
        return (low if low.any() else fiedler < fiedler.max() / 2).astype(np.int64)
    rank, size = ranks(fiedler), graph.n_nodes // 2
    if cut == "sweep":
        crossing, volume = crossing_weights(graph, rank)
        size = int(np.divide(crossing, volume, out=np.full(len(volume), np.inf), where=volume > 0).argmin()) + 1
    return (rank >= size).astype(np.int64)


def ranks(vector: Floats) -> Indices:
    """Each entry's place in falling order."""
    rank = np.empty(len(vector), np.int64)
    rank[np.argsort(-vector, kind="stable")] = np.arange(len(vector))
    return rank


def crossing_weights(graph: Graph, rank: Indices) -> tuple[Floats, Floats]:
    """The weight of the cut after each rank but the last, and the volume of its lighter side."""
    ends = rank[graph.edges].T
    opened, closed = (np.bincount(end(*ends), graph.weights, graph.n_nodes) for end in (np.minimum, np.maximum))
    degrees, change = opened + closed, opened - closed
    before, after = np.cumsum(degrees)[:-1], np.cumsum(degrees[::-1])[-2::-1]
    # Each cut is summed from its lighter side, whose rounding is small beside that side's volume.
    crossing = np.where(before <= after, np.cumsum(change)[:-1], -np.cumsum(change[::-1])[-2::-1])
    return crossing, np.minimum(before, after)


def cut_quality(graph: Graph, labels: Indices) -> tuple[float, float]:
    """The weight of the edges between parts, and the largest conductance of a part."""
    k = int(labels.max()) + 1
    boundary, volume = _boundaries_and_volumes(graph.edges, graph.weights, np.array(labels, np.int32), k)
    # The rest's volume is added up: subtracting from the total loses a light part.
    rest = np.append(0, np.cumsum(volume)[:-1]) + np.append(np.cumsum(volume[::-1])[-2::-1], 0)
    smaller = np.minimum(volume, rest)
    conductance = np.divide(boundary, smaller, out=np.zeros(k), where=smaller > 0)
    return float(boundary.sum() / 2), float(conductance.max())


@kernel
def _boundaries_and_volumes(edges: Indices, weights: Floats, labels: Indices, k: int) -> tuple[Floats, Floats]:
    boundary, volume = np.zeros(k), np.zeros(k)
    for edge in range(len(weights)):
        first, second = labels[edges[edge, 0]], labels[edges[edge, 1]]
        volume[first] += weights[edge]
        volume[second] += weights[edge]
        if first != second:
            boundary[first] += weights[edge]
            boundary[second] += weights[edge]
    return boundary, volume


def deal_components(graph: Graph, k: int) -> Indices:
    """Whole components in `k` parts: the largest first, each to the part that is smallest so far."""
    sizes = np.bincount(graph.components)
    loads, parts = [(0, part) for part in range(k)], np.empty(len(sizes), np.int64)
    for component in np.argsort(-sizes, kind="stable").tolist():
        load, parts[component] = loads[0]
        heapq.heapreplace(loads, (load + int(sizes[component]), loads[0][1]))
    return parts[graph.components]


def cluster(points: Floats, k: int, seed: int) -> Indices:
    """k-means, the best of several starts. No part is empty, and parts are numbered as they first appear."""
    from scipy.cluster.vq import vq

    rng = np.random.default_rng(seed)
    points = np.ascontiguousarray(points / np.abs(points).max())
    sample = points
    if len(points) > KMEANS_SAMPLE:
        # The extremes join the sample, since a small, well separated cluster would be missed.
        picks = [rng.choice(len(points), KMEANS_SAMPLE), points.argmax(axis=0), points.argmin(axis=0)]
        sample = points[np.concatenate(picks)]
    centres = min((_lloyd(sample, _spread(sample, k, rng)) for _ in range(KMEANS_STARTS)), key=lambda t: t[1])
    labels, distances = vq(points, centres[0], check_finite=False)
    for part in np.flatnonzero(np.bincount(labels, minlength=k) == 0):
        labels[np.where(np.bincount(labels)[labels] > 1, distances, -1).argmax()] = part
    return np.argsort(np.argsort(np.unique(labels, return_index=True)[1]))[labels]


def _spread(points: Floats, k: int, rng: np.random.Generator) -> Floats:
    """The seeds of k-means++."""
    chosen, nearest = [int(rng.integers(len(points)))], np.full(len(points), np.inf)
    while len(chosen) < k:
        nearest = np.minimum(nearest, ((points - points[chosen[-1]]) ** 2).sum(axis=1) + 1e-300)
        chosen.append(int(rng.choice(len(points), p=nearest / nearest.sum())))
    return points[chosen]


def _lloyd(points: Floats, centres: Floats) -> tuple[Floats, float]:
    """Move the centres to their clusters' means. SciPy's `kmeans2` warns, and cannot stop early."""
    from scipy.cluster.vq import vq

    cost = np.inf
    for _ in range(KMEANS_STEPS):
        labels, distances = vq(points, centres, check_finite=False)
        before, cost = cost, float(distances @ distances)
        if cost >= before * (1 - 1e-5):
            break
        counts = np.bincount(labels, minlength=len(centres))[:, None]
        sums = np.column_stack([np.bincount(labels, axis, len(centres)) for axis in points.T])
        centres = np.where(counts > 0, sums / np.maximum(counts, 1), centres)
    return centres, cost
