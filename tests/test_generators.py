import itertools

import numpy as np
import pytest

import grass_core as gc


def path_spectrum(n):
    return 2 - 2 * np.cos(np.pi * np.arange(n) / n)


@pytest.mark.parametrize("shape", [(1, 1), (1, 5), (4, 1), (3, 5), (2, 3, 4), (3, 1, 2)])
def test_a_mesh_has_the_spectrum_of_a_product_of_paths(shape):
    mesh = (gc.mesh_2d if len(shape) == 2 else gc.mesh_3d)(*shape)
    expected = sorted(map(sum, itertools.product(*map(path_spectrum, shape))))
    assert np.allclose(np.linalg.eigvalsh(mesh.laplacian().toarray()), expected)


def test_mesh_nodes_are_numbered_row_by_row():
    assert gc.mesh_2d(3, 5).coordinates[2 * 5 + 4].tolist() == [4, 2]


def test_random_weights_follow_the_seed():
    first, again, other = (gc.mesh_2d(5, weights="random", seed=seed).weights for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


@pytest.mark.parametrize("n", [1, 2, 6, 7])
def test_a_random_graph_can_use_every_pair_once(n):
    graph = gc.random_graph(n, n * (n - 1) // 2)
    assert graph.edges.tolist() == [list(pair) for pair in itertools.combinations(range(n), 2)]


def test_nearest_neighbours_match_brute_force():
    points = np.random.default_rng(0).normal(size=(40, 5))
    nearest = np.argsort(np.linalg.norm(points[:, None] - points, axis=2), axis=1)[:, 1:4]
    expected = {tuple(sorted((node, other))) for node, row in enumerate(nearest.tolist()) for other in row}
    assert set(map(tuple, gc.knn_graph(points, 3).edges.tolist())) == expected


def test_equal_points_still_get_their_neighbours():
    assert gc.knn_graph(np.zeros((9, 2)), 2).degrees().min() >= 2


@pytest.mark.parametrize(
    "call",
    [
        lambda: gc.mesh_2d(0),
        lambda: gc.mesh_2d(2.5),
        lambda: gc.mesh_2d(10**6),
        lambda: gc.mesh_3d(2, weights="odd"),
        lambda: gc.random_graph(3, 4),
        lambda: gc.social_graph(3, 3),
        lambda: gc.knn_graph([[np.nan]]),
    ],
)
def test_bad_sizes_are_refused(call):
    with pytest.raises(gc.GraphError, match="must be"):
        call()


def test_clustered_points_are_joined_by_a_gaussian_kernel():
    graph = gc.cluster_graph(200, 4, seed=3)
    first, second = graph.coordinates[graph.edges.T]
    assert graph.n_edges == 200 * 199 // 2
    assert np.allclose(graph.weights, np.exp(-((first - second) ** 2).sum(axis=1) / 8))
    centres = [graph.coordinates[cluster::4].mean(axis=0) for cluster in range(2)]
    assert np.linalg.norm(centres[0] - centres[1]) == pytest.approx(4.5, abs=0.6)
    assert gc.cluster_graph(1, 1).n_edges == 0
