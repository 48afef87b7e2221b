import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial import procrustes
from scipy.spatial.distance import pdist

import grass_core as gc
from grass_core.spectral.layout import layout, positions


def occupied_cells(points):
    return np.count_nonzero(np.histogram2d(*points.T, 40)[0])


def test_a_mesh_without_coordinates_gets_its_shape_back():
    mesh = gc.mesh_2d(20, 35)
    assert procrustes(mesh.coordinates, layout(mesh))[2] < 0.02


@pytest.mark.parametrize(
    "network",
    [nx.star_graph(800), nx.connected_caveman_graph(8, 80), nx.powerlaw_cluster_graph(1500, 2, 0.5, seed=1)],
    ids=["star", "communities", "hubs"],
)
def test_social_networks_do_not_collapse(network):
    graph = gc.as_graph(network)
    points = layout(graph)
    assert occupied_cells(points) > 200
    lengths = np.linalg.norm(points[graph.edges[:, 0]] - points[graph.edges[:, 1]], axis=1)
    assert np.median(lengths) < 0.9 * np.median(pdist(points))


def test_three_cycles_are_three_rings():
    points = layout(gc.as_graph(nx.disjoint_union_all([nx.cycle_graph(12)] * 3))).reshape(3, 12, 2)
    radii = np.linalg.norm(points - points.mean(axis=1, keepdims=True), axis=2)
    assert radii == pytest.approx(radii.mean(), rel=0.1)


@given(st.integers(1, 30), st.floats(0, 0.25), st.integers(0, 99))
def test_no_two_nodes_coincide_and_no_two_components_overlap(n_nodes, density, seed):
    graph = gc.random_graph(n_nodes, int(density * n_nodes * (n_nodes - 1) / 2), seed=seed)
    points = layout(graph)
    assert np.isfinite(points).all()
    assert (pdist(points) > 1e-3).all()
    parts = [points[graph.components == part] for part in range(graph.n_components)]
    for one, other in itertools.combinations(parts, 2):
        assert ((one.max(axis=0) < other.min(axis=0)) | (other.max(axis=0) < one.min(axis=0))).any()


def test_thousands_of_components_fill_a_page_not_a_line():
    graph = gc.Graph(30_000, np.arange(20_000).reshape(-1, 2))
    width, height = np.ptp(layout(graph), axis=0)
    assert 1 < width / height < 2


def test_coordinates_are_used_unless_they_say_nothing():
    mesh = gc.mesh_2d(3, 4)
    assert np.array_equal(positions(mesh), mesh.coordinates)
    assert np.array_equal(positions(gc.mesh_3d(1, 3, 4)), mesh.coordinates)
    assert pdist(positions(gc.mesh_3d(4))).min() > 0.01
    assert pdist(positions(mesh.replace(coordinates=np.zeros((12, 2))))).min() > 0.1
