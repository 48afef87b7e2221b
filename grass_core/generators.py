"""Graphs made to order: meshes, random graphs, nearest-neighbour graphs and similarity graphs."""

import math

import numpy as np
from numpy.typing import ArrayLike

from .errors import GraphError, require_choice, require_integer
from .graph import MAX_NODES, Graph

MESH_WEIGHTS = ("uniform", "random")
# Clusters that touch but can be told apart, and a kernel that spans one of them. In units of a cluster's deviation.
CLUSTER_SPACING, KERNEL_WIDTH = 4.5, 2.0
# Lighter edges would only widen the range of the weights.
FAINTEST = 1e-12
# That is 50 million edges.
MAX_CLUSTERED_POINTS = 10_000


def mesh_2d(rows: int, columns: int | None = None, *, weights: str = "uniform", seed: int = 0) -> Graph:
    """A grid, square if `columns` is absent. Node (row, column) is `row * columns + column`, at x = column.

    `weights="random"` draws each weight uniformly from 0.1 to 1.9.

    >>> mesh_2d(2, 3)
    Graph(6 nodes, 7 edges)
    """
    return _mesh({"rows": rows, "columns": rows if columns is None else columns}, weights, seed)


def mesh_3d(
    layers: int,
    rows: int | None = None,
    columns: int | None = None,
    *,
    weights: str = "uniform",
    seed: int = 0,
) -> Graph:
    """A 3-D grid, a cube if only `layers` is given. Each layer is numbered like `mesh_2d`."""
    sides = {"layers": layers, "rows": rows, "columns": columns}
    return _mesh({name: layers if side is None else side for name, side in sides.items()}, weights, seed)


def _mesh(sides: dict[str, int], weights: str, seed: int) -> Graph:
    shape = [require_integer(name, side, 1) for name, side in sides.items()]
    require_choice("weights", weights, MESH_WEIGHTS)
    n_nodes = require_integer("The number of nodes", math.prod(shape), 1, MAX_NODES)
    # Fastest axis first, so that the edges come out sorted.
    position = np.indices(shape, dtype=np.int32).reshape(len(shape), -1)[::-1].T
    strides = np.cumprod([1, *shape[:0:-1]])
    nodes, axes = np.nonzero(position < np.array(shape[::-1]) - 1)
    values = _generator(seed).uniform(0.1, 1.9, len(nodes)) if weights == "random" else None
    return Graph(n_nodes, np.column_stack([nodes, nodes + strides[axes]]), values, coordinates=position)


def random_graph(n_nodes: int, n_edges: int, *, seed: int = 0) -> Graph:
    """Exactly `n_edges` edges, chosen uniformly among all pairs: an expander, once dense enough."""
    n_nodes = require_integer("n_nodes", n_nodes, 1, MAX_NODES)
    n_pairs = n_nodes * (n_nodes - 1) // 2
    picks = _generator(seed).choice(n_pairs, require_integer("n_edges", n_edges, 0, n_pairs), replace=False)
    # Pair k joins node k mod n to the node 1 + k div n places further round a circle.
    steps, first = np.divmod(picks, n_nodes)
    return Graph(n_nodes, np.column_stack([first, (first + steps + 1) % n_nodes]))


def social_graph(n_nodes: int, links: int = 4, *, seed: int = 0) -> Graph:
    """Hubs and triangles, as in a social network: Holme and Kim's model, `links` edges for each newcomer."""
    import networkx

    n_nodes = require_integer("n_nodes", n_nodes, 2, MAX_NODES)
    links = require_integer("links", links, 1, n_nodes - 1)
    grown = networkx.powerlaw_cluster_graph(n_nodes, links, 0.6, seed=require_integer("seed", seed, 0))
    return Graph(n_nodes, list(grown.edges))


def knn_graph(points: ArrayLike, k: int = 10) -> Graph:
    """Join each row of `points` to its `k` nearest, with weight 1. The first three columns are coordinates."""
    from scipy.spatial import KDTree

    try:
        table = np.asarray(points, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise GraphError(f"Points must be a table of numbers: {error}.") from error
    if table.ndim != 2 or 0 in table.shape or not np.isfinite(table).all():
        raise GraphError("Points must be a table of finite numbers, one row for each point.")
    n_nodes = len(table)
    k = min(require_integer("k", k, 1), n_nodes - 1)
    nearest = KDTree(table).query(table, list(range(1, k + 2)))[1]
    if nearest.max() >= n_nodes:
        raise GraphError("The distances between the points overflow: scale the points down.")
    own = np.broadcast_to(np.arange(n_nodes)[:, None], nearest.shape)
    # Among equal points, a point need not be its own nearest.
    others = (nearest != own) & (np.cumsum(nearest != own, axis=1) <= k)
    keys = np.unique(np.minimum(own, nearest)[others] * n_nodes + np.maximum(own, nearest)[others])
    coordinates = table[:, :3] if table.shape[1] > 1 else np.column_stack([table, np.zeros(n_nodes)])
    return Graph(n_nodes, np.column_stack(np.divmod(keys, n_nodes)), coordinates=coordinates)


def cluster_graph(n_points: int, clusters: int = 5, *, seed: int = 0) -> Graph:
    """A dense similarity graph: points in round clusters in the plane, every pair joined by a Gaussian kernel.

    Each cluster has a standard deviation of 1, and the centres lie on a circle, 4.5 apart. Two points at distance d
    are joined with weight exp(-d² / 8), so there are n (n - 1) / 2 edges, less any whose weight is below 10⁻¹².

    Parameters
    ----------
    n_points
        The number of nodes, at most 10,000. They are dealt to the clusters in turn.
    clusters
        The number of clusters.
    seed
        The same seed gives the same points.

    Examples
    --------
    >>> cluster_graph(100)
    Graph(100 nodes, 4,950 edges)
    """
    from scipy.spatial.distance import pdist

    n_points = require_integer("n_points", n_points, 1, MAX_CLUSTERED_POINTS)
    clusters = require_integer("clusters", clusters, 1)
    radius = CLUSTER_SPACING / 2 / math.sin(math.pi / clusters) if clusters > 1 else 0.0
    angles = 2 * math.pi * (np.arange(n_points) % clusters) / clusters
    points = radius * np.column_stack([np.sin(angles), np.cos(angles)]) + _generator(seed).normal(size=(n_points, 2))
    weights = np.exp(-pdist(points, "sqeuclidean") / (2 * KERNEL_WIDTH**2))
    felt = weights >= FAINTEST
    return Graph(n_points, np.column_stack(np.triu_indices(n_points, 1))[felt], weights[felt], coordinates=points)


def _generator(seed: int) -> np.random.Generator:
    return np.random.default_rng(require_integer("seed", seed, 0))
