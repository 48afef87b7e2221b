"""The graphs that the engine is measured on, and an independent measure of a sparsifier."""

import numpy as np
import scipy.sparse as sp
from scipy.sparse.linalg import LinearOperator, eigsh
from scipy.spatial import Delaunay

import grass_core as gc
from grass_core.linalg.direct import factorize
from tests.reference import side_by_side, weakly_grounded

from .harness import DATA


def road_network(n_nodes: int) -> gc.Graph:
    """Random towns, joined by their shortest spanning tree and some other Delaunay edges. Weight is 1 / length."""
    rng = np.random.default_rng(0)
    points = rng.random((n_nodes, 2))
    points = points[np.lexsort((points[:, 0], np.floor(50 * points[:, 1])))]
    triangles = Delaunay(points).simplices
    graph = gc.Graph(n_nodes, np.vstack([triangles[:, :2], triangles[:, 1:], triangles[:, ::2]]))
    graph = graph.replace(weights=1 / np.linalg.norm(np.subtract(*points[graph.edges.T]), axis=1))
    return graph.subgraph(gc.spanning_tree(graph, "maximum-weight") | (rng.random(graph.n_edges) < 0.12))


GENERATED = {
    "airfoil": lambda: gc.sample_graph("airfoil"),
    "200² mesh": lambda: gc.mesh_2d(200),
    "1000² mesh": lambda: gc.mesh_2d(1000),
    "3163² mesh": lambda: gc.mesh_2d(3163),
    "500² mesh, random weights": lambda: gc.mesh_2d(500, weights="random"),
    "50³ mesh": lambda: gc.mesh_3d(50),
    "social, 30,000 nodes": lambda: gc.social_graph(30_000, 5),
    "10 nearest in 4-D": lambda: gc.knn_graph(np.random.default_rng(0).normal(size=(30_000, 4)), 10),
    "roads, 200,000 nodes": lambda: road_network(200_000),
    "social, 100,000 nodes": lambda: gc.social_graph(100_000, 5),
    "10 nearest in 3-D": lambda: gc.knn_graph(np.random.default_rng(0).normal(size=(100_000, 3)), 10),
    "1000² mesh, random weights": lambda: gc.mesh_2d(1000, weights="random"),
    "random, the size of appu": lambda: gc.random_graph(14_000, 920_000),
    "300² mesh, weak ground": lambda: weakly_grounded(gc.mesh_2d(300), 1e-3),
    "5,000 small meshes": lambda: side_by_side(*[gc.mesh_2d(8)] * 5000),
}


def load(name: str) -> gc.Graph:
    if name in GENERATED:
        return GENERATED[name]()
    paths = sorted((DATA / "graphs").glob(f"{name}.*"))
    if not paths:
        raise SystemExit(f"{name} is not in {DATA / 'graphs'}. Set GRASS_BENCHMARK_DATA, or use --quick.")
    return gc.read_graph(paths[0])


def grounded(graph: gc.Graph) -> sp.csc_matrix:
    """The Laplacian without the first node of each component."""
    free = np.ones(graph.n_nodes, dtype=bool)
    free[np.unique(graph.components, return_index=True)[1]] = False
    return sp.csc_matrix(graph.laplacian()[free][:, free])


def checked_lambda_max(graph: gc.Graph, sparsifier: gc.Graph) -> float:
    """λmax by ARPACK and a general Cholesky factor, which share no code with the engine."""
    whole, sparse = grounded(graph), grounded(sparsifier)
    inverse = LinearOperator(sparse.shape, matvec=factorize(sparse).solve, dtype=np.float64)
    start = np.random.default_rng(0).normal(size=sparse.shape[0])
    return float(eigsh(whole, 1, sparse, Minv=inverse, v0=start, ncv=30, tol=1e-3, return_eigenvectors=False)[0])
