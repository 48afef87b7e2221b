from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse as sp
from hypothesis import given
from hypothesis import strategies as st

import grass_core as gc
from grass_core.linalg import direct, factor
from grass_core.linalg.elimination import eliminate
from grass_core.linalg.frame import EdgeList
from grass_core.linalg.pencil import combine
from grass_core.linalg.solver import LaplacianSolver
from tests.reference import dense_inverse, graphs, side_by_side


@given(graphs(decades=(0, 3)), st.sampled_from([(), (1,), (3,), (9,)]))
def test_the_solver_applies_the_pseudoinverse(graph, columns):
    b = np.random.default_rng(0).normal(size=(graph.n_nodes, *columns))
    expected = dense_inverse(graph) @ b
    assert np.allclose(LaplacianSolver(graph).solve(b), expected, atol=1e-8 * np.abs(expected).max())


def test_a_core_that_would_fill_in_is_solved_by_iteration(monkeypatch):
    monkeypatch.setattr(factor, "FREE_WORK", 0)
    monkeypatch.setattr(factor, "WORK_PER_EDGE", 0)
    graph = side_by_side(gc.random_graph(200, 900), gc.mesh_2d(9, weights="random"), gc.Graph(1, []))
    solver, b = LaplacianSolver(graph), np.random.default_rng(0).normal(size=(graph.n_nodes, 2))
    assert not solver.is_direct
    assert np.allclose(solver.solve(b), dense_inverse(graph) @ b, atol=1e-7)
    form = b.T @ solver.approximate(b)
    assert form[0, 1] == pytest.approx(form[1, 0])


@given(graphs(decades=(0,)))
def test_the_pivots_count_the_spanning_trees(graph):
    """Kirchhoff's theorem."""
    graph = graph.largest_component()
    pivots = eliminate(EdgeList.of(graph)).pivots
    assert np.log(pivots[:-1]).sum() == pytest.approx(np.linalg.slogdet(graph.laplacian().toarray()[1:, 1:])[1])


def test_the_order_fills_in_no_more_than_a_librarys():
    mesh = gc.mesh_3d(14)
    theirs = direct._with_qdldl(sp.csc_matrix(mesh.laplacian() + sp.eye_array(mesh.n_nodes)))
    assert eliminate(EdgeList.of(mesh)).nnz < 1.1 * theirs.nnz


def test_fill_is_foreseen():
    assert direct.is_affordable(gc.mesh_2d(100).laplacian(), 1e8)
    assert not direct.is_affordable(gc.random_graph(10_000, 40_000).laplacian(), 1e8)


def test_compensated_lanes_keep_thirty_digits():
    x, y = np.array([1 / 3, 1e10], np.complex128), np.array([1e-20, 1 / 7], np.complex128)
    exact = [Fraction(a.real) * Fraction(0.1) + Fraction(b.real) * Fraction(0.7) for a, b in zip(x, y, strict=True)]
    combine(x, 0.1, y, 0.7)
    errors = [abs((Fraction(a.real) + Fraction(a.imag)) / b - 1) for a, b in zip(x, exact, strict=True)]
    assert max(errors) < 1e-30


@pytest.mark.parametrize("factorize", [direct.factorize, lambda matrix: direct._with_qdldl(sp.csc_matrix(matrix))])
def test_a_general_factor_solves_and_refuses_the_indefinite(factorize):
    laplacian, identity = gc.mesh_2d(6).laplacian(), sp.eye_array(36)
    assert np.allclose(
        factorize(laplacian + identity).solve(np.eye(36)), np.linalg.inv((laplacian + identity).toarray())
    )
    with pytest.raises(np.linalg.LinAlgError):
        factorize(laplacian - 0.1 * identity)


def test_cholmod_is_used_exactly_when_installed():
    from importlib.util import find_spec

    assert direct.factorize(sp.eye_array(2)).backend == ("CHOLMOD" if find_spec("sksparse") else "QDLDL")
