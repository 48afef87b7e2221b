import numpy as np
import pytest
import scipy.sparse as sp
from numpy.testing import assert_allclose
from scipy.sparse.linalg import cg

import grass_core as gc
from grass_core.linalg.pcg import pcg

MATRIX = gc.mesh_2d(12, weights="random").laplacian() + 0.01 * sp.eye_array(144)
B = np.random.default_rng(0).standard_normal(144)


def true_residual(x):
    return np.linalg.norm(B - MATRIX @ x) / np.linalg.norm(B)


def test_takes_the_same_steps_as_scipy():
    jacobi, expected = sp.diags_array(1 / MATRIX.diagonal()), [1.0]
    cg(MATRIX, B, rtol=1e-6, M=jacobi, callback=lambda x: expected.append(true_residual(x)))
    assert_allclose(pcg(MATRIX.dot, B, jacobi.dot, rtol=1e-6, max_iterations=999)[1], expected, rtol=1e-3)


def test_columns_of_any_size_are_solved_independently():
    scales = np.array([1e-250, 0, 1, 1e250])
    x, _ = pcg(MATRIX.dot, B[:, None] * scales, np.copy, rtol=1e-11, max_iterations=999)
    assert_allclose(x, np.linalg.solve(MATRIX.toarray(), B)[:, None] * scales, rtol=1e-6)


@pytest.mark.parametrize(("rtol", "limit"), [(1e-30, 10_000), (1e-6, 5)])
def test_stops_with_the_true_residual_when_the_goal_is_out_of_reach(rtol, limit):
    x, residuals = pcg(MATRIX.dot, B, np.copy, rtol=rtol, max_iterations=limit)
    assert len(residuals) <= min(limit + 1, 1000)
    assert residuals[-1] == pytest.approx(true_residual(x), rel=0.9, abs=0)
    assert residuals.min() > 1e-17
