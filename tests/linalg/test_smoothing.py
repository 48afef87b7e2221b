import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import grass_core as gc
from grass_core.linalg.smoothing import gain_for, smoothed_preconditioner
from tests.reference import dense_inverse, graphs


def smoothed(result):
    operator = smoothed_preconditioner(result.graph, result.solver, result.lambda_max)
    return operator @ np.eye(result.graph.n_nodes)


def kappa(inverse, graph):
    values = np.sort(np.linalg.eigvals(inverse @ graph.laplacian().toarray()).real)[graph.n_components :]
    return values[-1] / values[0] if len(values) else 1


def test_it_is_a_sweep_the_sparsifier_and_a_sweep_back():
    result = gc.sparsify(gc.mesh_2d(7, 6, weights="random"), 4)
    laplacian, identity = result.graph.laplacian().toarray(), np.eye(42)
    sweep, coarse = np.linalg.inv(np.triu(laplacian)), gain_for(result.lambda_max) * dense_inverse(result.sparsifier)
    error = (identity - sweep.T @ laplacian) @ (identity - coarse @ laplacian) @ (identity - sweep @ laplacian)
    expected = (identity - 1 / 42) @ (identity - error) @ dense_inverse(result.graph)
    assert_allclose(smoothed(result), expected, atol=1e-10)


@given(graphs(decades=(0, 1, 4)), st.sampled_from([1, 1.5, 3, 10]))
def test_smoothing_is_symmetric_and_keeps_the_bound_on_kappa(graph, sigma):
    result = gc.sparsify(graph, sigma)
    inverse = smoothed(result)
    assert_allclose(inverse, inverse.T, atol=1e-9 * np.abs(inverse).max())
    assert 0 < kappa(inverse, graph) <= sigma**2 * (1 + 1e-6)


@pytest.mark.parametrize("graph", [gc.mesh_2d(20), gc.mesh_3d(7)], ids=repr)
def test_smoothing_lowers_kappa_several_times(graph):
    result = gc.sparsify(graph, 10)
    assert kappa(smoothed(result), graph) < result.condition_number / 4
