from unittest import mock

import numpy as np
import pytest
from hypothesis import given

import grass_core as gc
from grass_core.arrays import descending
from grass_core.linalg import subdomains
from grass_core.linalg.elimination import eliminate
from grass_core.linalg.factor import Factor, TooMuchFill
from grass_core.linalg.frame import EdgeList, Frame
from grass_core.linalg.sampled_elimination import eliminate_approximately
from tests.reference import EXAMPLES, graphs, spread_weights


def frame_of(graph, least_nodes=3):
    edges = EdgeList.of(graph, rounded=False)
    with mock.patch.object(subdomains, "MIN_NODES", least_nodes):
        return Frame.of(edges, edges.heaviest_forest())


def grounded_inverse(graph, frame):
    """Dense, in the frame's numbering and unit."""
    nodes, free = np.argsort(frame.place), np.ix_(frame.link >= 0, frame.link >= 0)
    laplacian, inverse = graph.laplacian().toarray()[np.ix_(nodes, nodes)], np.zeros((graph.n_nodes,) * 2)
    inverse[free] = np.linalg.inv(laplacian[free] / frame.chords.unit)
    return inverse


@given(graphs(decades=(0, 3)))
def test_subdomains_solve_as_one_with_the_roots_at_zero(graph):
    frame = frame_of(graph)
    currents = np.random.default_rng(0).normal(size=(graph.n_nodes, 8))
    expected = grounded_inverse(graph, frame) @ currents
    Factor(frame, frame.chords, 3).solve(currents, threads=3)
    assert np.allclose(currents, expected, atol=1e-9 * np.abs(expected).max())


@pytest.mark.parametrize("exact_work", [None, 0])
@pytest.mark.parametrize("name", ["weighted", "components", "social", "wheel"])
def test_sampled_voltages_have_the_inverse_as_their_covariance(name, exact_work):
    """Sampling is linear in the noise, so the images of all unit vectors give the covariance exactly."""
    graph = EXAMPLES[name]
    frame = frame_of(graph, 12)
    factor, lengths = Factor(frame, frame.chords, exact_work=exact_work), {}

    def image(stream, index):
        def fill(rows, number):
            lengths[number], rows[:] = len(rows), (np.arange(len(rows)) == index) & (number == stream)

        voltages = np.empty(graph.n_nodes)
        factor.sample(voltages, fill)
        return voltages

    image(0, 0)
    images = np.array([image(stream, index) for stream, length in list(lengths.items()) for index in range(length)])
    expected = grounded_inverse(graph, frame)
    assert np.allclose(images.T @ images, expected, atol=1e-7 * expected.max())


@given(graphs(decades=(6, 35)))
def test_each_root_is_the_heaviest_node_of_its_component(graph):
    frame, degrees = frame_of(graph), graph.degrees()
    for root in np.argsort(frame.place)[frame.roots]:
        assert degrees[root] == pytest.approx(degrees[graph.components == graph.components[root]].max())


def test_few_tree_edges_cross_between_subdomains():
    frame = frame_of(gc.mesh_2d(64, weights="random"), 256)
    assert len(frame.subdomains) == 16
    assert 15 <= len(frame.crossing) <= 15 * 3 * 12


@pytest.mark.parametrize("graph", [gc.random_graph(300, 1500), spread_weights(gc.mesh_3d(7), 6)])
def test_the_sampled_factor_is_sparser_and_preconditions_well(graph):
    edges = EdgeList.of(graph)
    factor = eliminate_approximately(edges, np.zeros(1, np.int32))
    columns = np.eye(graph.n_nodes)
    for column in columns:
        factor.solve(column)
    laplacian = graph.laplacian().toarray()[np.ix_(factor.order, factor.order)] / edges.unit
    values = np.linalg.eigvals((columns @ laplacian)[:-1, :-1]).real
    assert 0.2 < values.min() < values.max() < 6
    assert factor.nnz < 0.7 * eliminate(edges).nnz


def test_a_work_limit_refuses_what_would_fill_in():
    frame = frame_of(gc.random_graph(300, 1500))
    assert Factor(frame, frame.chords, work_limit=1e8).is_direct
    with pytest.raises(TooMuchFill):
        Factor(frame, frame.chords, work_limit=1e4)


def test_descending_is_a_stable_sort():
    values = np.append(2.0 ** np.random.default_rng(0).integers(-900, 900, 500), [0, 0, 1, 1 + 2**-18]) * [[1], [1.5]]
    assert np.array_equal(descending(values.ravel()), np.argsort(-values.ravel(), kind="stable"))
