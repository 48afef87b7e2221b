import numpy as np
import pytest
from numpy.testing import assert_allclose

import grass_core as gc
from grass_core.linalg.incomplete import IncompleteCholesky
from grass_core.solving.preconditioners import random_currents
from tests.reference import side_by_side

MESH = gc.mesh_2d(30, weights="random")


def test_all_six_converge_and_the_sparsifier_beats_its_tree():
    runs = gc.compare_preconditioners(gc.sparsify(MESH, 3)).runs
    plain, jacobi, coarse, fine, tree, ours = runs
    assert all(run.residuals[-1] <= 1e-6 for run in runs)
    assert ours.iterations < min(tree.iterations, jacobi.iterations, plain.iterations)
    assert fine.iterations < coarse.iterations < jacobi.iterations
    assert tree.nnz < ours.nnz < fine.nnz


@pytest.mark.parametrize("graph", [MESH, gc.random_graph(200, 220), gc.Graph(2, [(0, 1)])])
def test_incomplete_cholesky_without_dropping_is_exact(graph):
    b = random_currents(graph, 2)
    assert_allclose(graph.laplacian() @ IncompleteCholesky(graph, 0).solve(b), b, atol=1e-9)


def test_incomplete_cholesky_is_symmetric_and_positive():
    inverse = IncompleteCholesky(gc.mesh_2d(12, weights="random"), 0.05).solve(np.eye(144))
    assert_allclose(inverse, inverse.T, atol=1e-12)
    assert np.linalg.eigvalsh(inverse).min() > -1e-12


@pytest.mark.parametrize(
    "function",
    [
        gc.compare_preconditioners,
        gc.compare_eigenvectors,
        gc.compare_partitions,
        gc.generalized_spectrum,
        gc.worst_cut,
    ],
)
def test_a_comparison_needs_a_result_with_edges(function):
    with pytest.raises(gc.GraphError, match="result of sparsify"):
        function(MESH)
    with pytest.raises(gc.GraphError, match="no edges"):
        function(gc.sparsify(gc.Graph(3, [])))


@pytest.mark.parametrize("graph", [gc.mesh_2d(40), side_by_side(MESH, MESH, gc.Graph(2, []))], ids=repr)
def test_smoothing_halves_the_steps_with_the_same_factor(graph):
    runs = {run.name: run for run in gc.compare_preconditioners(gc.sparsify(graph, 7), smoothed=True).runs}
    assert runs["approx-chol"].converged and runs["Smoothed sparsifier"].converged
    assert runs["Smoothed sparsifier"].iterations < runs["Sparsifier"].iterations / 2
    assert runs["Smoothed sparsifier"].nnz == runs["Sparsifier"].nnz
