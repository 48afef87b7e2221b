"""Positions in the plane for a graph, whether or not it brought coordinates."""

import math
import threading
from weakref import WeakKeyDictionary

import numpy as np

from ..arrays import Array, Floats, read_only
from ..graph import Graph
from .forces import open_up, relax, scale_distances

# A view of 3-D coordinates from an angle at which the planes of a grid do not hide each other.
_TURN, _TILT = 0.56, 0.42
_OBLIQUE = np.array(
    [
        [math.cos(_TURN), math.sin(_TURN) * math.sin(_TILT)],
        [-math.sin(_TURN), math.cos(_TURN) * math.sin(_TILT)],
        [0, math.cos(_TILT)],
    ]
)
_BATCH_PAIRS = 2_000_000

_known: WeakKeyDictionary[Graph, Floats] = WeakKeyDictionary()
_locks: WeakKeyDictionary[Graph, threading.Lock] = WeakKeyDictionary()


def positions(graph: Graph) -> Floats:
    """Where every figure draws the nodes: the coordinates, seen obliquely if 3-D, or else a layout."""
    with _locks.setdefault(graph, threading.Lock()):
        if graph not in _known:
            _known[graph] = read_only(_project(graph) if has_geometry(graph) else layout(graph))
        return _known[graph]


def has_geometry(graph: Graph) -> bool:
    return graph.coordinates is not None and bool(np.ptp(graph.coordinates, axis=0).any())


def is_spatial(graph: Graph) -> bool:
    """Whether the coordinates fill three dimensions."""
    return graph.coordinates is not None and np.count_nonzero(np.ptp(graph.coordinates, axis=0)) == 3


def oblique(points: Floats) -> Floats:
    """Points in space, as seen from a corner."""
    return points @ _OBLIQUE


def layout(graph: Graph) -> Floats:
    """Lay out each component by distances and forces, and pack them side by side. Weights play no part."""
    return pack(graph, component_shapes(graph))


def component_shapes(graph: Graph) -> Floats:
    """A layout of each component about the origin. Those of one size are worked on together."""
    sizes = np.bincount(graph.components)[graph.components]
    order = np.lexsort((graph.components, sizes))
    links = graph.adjacency()[order][:, order]
    links.data[:] = 1
    rng = np.random.default_rng(0)
    effort = min(1.0, 400_000 / (graph.n_nodes + graph.n_edges))
    steps = max(12, round(160 * effort))
    points = np.zeros(graph.n_nodes, complex)
    for size, first, count in zip(*np.unique(sizes[order], return_index=True, return_counts=True), strict=True):
        step = int(size) * max(1, _BATCH_PAIRS // int(size) ** 2)
        for start in range(first, first + count, step) if size > 1 else ():
            batch = slice(start, min(start + step, first + count))
            block = links[batch, batch]
            rough = scale_distances(block, size, max(10, round(40 * effort)), rng)
            points[order[batch]] = _levelled(open_up(block, relax(block, rough, steps), steps // 2, rng)).ravel()
    return np.column_stack([points.real, points.imag])


def pack(graph: Graph, *drawings: Floats) -> Floats:
    """Move the components apart, largest first, each with an area in proportion to its nodes.

    Several drawings of one graph get the same moves, and are returned one below the other.
    """
    points = np.concatenate(drawings)
    if graph.n_components == 1:
        return points
    part = np.tile(graph.components, len(drawings))
    sizes = np.bincount(graph.components)
    low, high = np.full((2, len(sizes), points.shape[1]), [[[np.inf]], [[-np.inf]]])
    np.minimum.at(low, part, points)
    np.maximum.at(high, part, points)
    scale = np.sqrt(sizes) / np.maximum((high - low).max(axis=1), 1e-300)
    boxes = (high - low)[:, :2] * scale[:, None] * 1.08 + 1
    height = max(boxes[:, 1].max(), math.sqrt(boxes.prod(axis=1).sum() / 1.4))
    centres = np.zeros_like(low)
    left = used = widest = 0.0
    order = np.argsort(-sizes, kind="stable")
    for component, (wide, tall) in zip(order.tolist(), boxes[order].tolist(), strict=True):
        if used + tall > height * 1.001:
            left, used, widest = left + widest, 0.0, 0.0
        centres[component, :2] = left + wide / 2, -used - tall / 2
        used, widest = used + tall, max(widest, wide)
    return (points - ((low + high) / 2)[part]) * scale[part, None] + centres[part]


def _levelled(points: Array) -> Array:
    """Turn each row of complex points so that its long axis lies along the page."""
    return points * np.exp(-0.5j * np.angle((points**2).sum(axis=1, keepdims=True)))


def _project(graph: Graph) -> Floats:
    assert graph.coordinates is not None
    points = graph.coordinates
    if points.shape[1] == 2:
        return points
    extents = np.ptp(points, axis=0)
    if extents.min() == 0:
        return np.delete(points, 2 - extents[::-1].argmin(), axis=1)
    return oblique(points)
