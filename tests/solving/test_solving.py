import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.io import loadmat

import grass_core as gc
from grass_core.solving.preconditioners import random_currents
from tests.reference import dense_inverse, graphs, side_by_side, spread_weights, weakly_grounded

MESH = gc.mesh_2d(30, weights="random")
B = random_currents(MESH)[:, 0]


def residual(matrix, x, b):
    return np.linalg.norm(b - matrix @ x) / np.linalg.norm(b)


@given(
    st.integers(1, 30),
    st.floats(0, 1),
    st.sampled_from([0, 0.3, 1]),
    st.sampled_from([0, 0.1, 1]),
    st.integers(0),
)
@pytest.mark.parametrize("sigma", [2, None])
def test_any_sdd_matrix_gets_its_least_solution(sigma, n, density, positive, anchored, seed):
    rng = np.random.default_rng(seed)
    signs = np.where(rng.random((n, n)) < positive, 1, -1)
    upper = np.triu((rng.random((n, n)) < density**3) * rng.uniform(0.1, 10, (n, n)) * signs, 1)
    matrix = upper + upper.T
    matrix += np.diag(np.abs(matrix).sum(axis=1) + (rng.random(n) < anchored))
    b = matrix @ rng.standard_normal((n, 3))
    solution = gc.solve(sp.csr_array(matrix), b, rtol=1e-10, sigma=sigma)
    assert solution.converged
    assert_allclose(solution.x, np.linalg.pinv(matrix, rtol=1e-12) @ b, atol=1e-6)
    # With kappa <= 4 for the matrix, as for its graph, each step gains a factor 3.
    assert solution.iterations <= 26


@pytest.mark.parametrize("rtol", [1e-3, 1e-9, 1e-30])
def test_the_residual_is_the_true_one(rtol):
    solution = gc.solve(MESH.laplacian(), B, rtol=rtol)
    assert solution.residuals[-1] == pytest.approx(residual(MESH.laplacian(), solution.x, B), rel=1e-6, abs=0)
    assert solution.converged == (rtol > 1e-20)
    assert solution.iterations < 1000


def test_a_spent_limit_is_reported():
    solution = gc.solve(MESH, B, max_iterations=2)
    assert (solution.iterations, solution.converged) == (2, False)
    assert "max_iterations" in solution.notes[-1]


def test_iterations_obey_the_bound_of_conjugate_gradients():
    steps = {sigma: gc.solve(MESH, B, 1e-8, sigma=sigma).iterations for sigma in (2, 10)}
    assert steps[2] < steps[10] <= 10 / 2 * np.log(2e8)


@pytest.mark.parametrize(
    "form",
    [sp.csc_matrix, sp.coo_array, sp.lil_array, sp.dia_matrix, sp.csr_array.toarray, lambda a: a.todense()],
)
def test_takes_any_matrix_and_leaves_it_alone(form):
    laplacian = gc.mesh_2d(4).laplacian().astype(np.int32)
    matrix, b = form(laplacian), np.arange(16) - 7.5
    assert residual(laplacian, gc.solve(matrix, b, 1e-9).x, b) <= 1e-9
    assert (sp.csr_array(matrix) != laplacian).nnz == 0


def test_a_graph_stands_for_its_laplacian_and_a_result_is_reused():
    result = gc.sparsify(MESH, 3)
    assert gc.solve(result, B).factor_nnz == result.solver.nnz
    assert_allclose(gc.solve(nx.path_graph(3), [1, 0, -1]).x, [1, 0, -1], atol=1e-12)


def test_many_right_hand_sides_share_one_set_up():
    b = random_currents(MESH, 11) * np.logspace(-100, 100, 11)
    b[:, 4] = 0
    solver = gc.Solver(MESH.laplacian(), rtol=1e-10)
    together = solver.solve(b)
    assert together.converged
    assert not together.x[:, 4].any()
    assert_allclose(together.x[:, 9], solver.solve(b[:, 9]).x, atol=1e-6 * np.abs(together.x[:, 9]).max())
    assert gc.solve(MESH, b).factor_nnz > gc.solve(MESH, B).factor_nnz


@pytest.mark.parametrize("scale", [1e-200, 1e-12, 1e12, 1e200])
def test_the_scale_of_the_matrix_does_not_matter(scale):
    matrix = MESH.laplacian() + sp.diags_array(1.0 * (np.arange(900) == 5))
    assert_allclose(gc.solve(matrix * scale, B + 1, 1e-9).x * scale, gc.solve(matrix, B + 1, 1e-9).x, rtol=1e-6)


def test_a_tiny_shift_is_not_mistaken_for_rounding():
    solution = gc.solve(MESH.laplacian() + 1e-9 * sp.eye_array(900), np.ones(900))
    assert_allclose(solution.x, 1e9, rtol=1e-3)


@pytest.mark.parametrize("rounding", [np.float32, lambda values: [float(f"{value:.6g}") for value in values]])
def test_a_rounded_laplacian_is_still_singular(rounding):
    matrix = MESH.laplacian()
    matrix.data[:] = rounding(matrix.data)
    solution = gc.solve(matrix, B, 1e-5)
    assert solution.converged
    assert_allclose(solution.x, gc.solve(MESH, B, 1e-9).x, atol=0.01)
    with pytest.raises(gc.GraphError, match="must sum to zero"):
        gc.solve(matrix, B + 1)


def test_a_power_network_that_falls_just_short_of_dominance(shared):
    matrix = loadmat(shared / "graphs/494_bus.mat", simplify_cells=True)["Problem"]["A"]
    solution = gc.solve(matrix, np.ones(494), 1e-9)
    assert_allclose(solution.x, np.linalg.solve(matrix.toarray(), np.ones(494)), rtol=1e-6)
    assert "rounding" in solution.notes[0]


TWO_EDGES = gc.Graph(5, [(0, 1), (2, 3)]).laplacian()


@pytest.mark.parametrize(
    ("matrix", "b", "message"),
    [
        (TWO_EDGES, [1, -1, 1, 0, -1], r"component of row 2 .* sums to 1\."),
        (TWO_EDGES, [1, -1, 0, 0, 3], "component of row 4"),
        ([[1, 1], [1, 1]], [1, -1], "signs of the null vector"),
        ([[2, -1], [0, 2]], [1, 1], r"not symmetric: entry \(0, 1\) is -1, but entry \(1, 0\) is 0"),
        ([[2, -1], [-1, 0.999]], [1, 1], "not diagonally dominant in 1 of its 2 rows. The first is row 1"),
        ([[0, 1], [1, 0]], [1, -1], "adjacency"),
        ([[-1, 1], [1, -1]], [1, -1], "change the signs"),
        ([[1, 0], [0, np.nan]], [1, 1], r"Entry \(1, 1\) is nan"),
        (np.ones((2, 3)), [1, 1], r"shape is \(2, 3\)"),
        (np.eye(2) * 1j, [1, 1], "complex"),
        ("matrix.mtx", [1, 1], "not a str"),
        (np.eye(2), [1, 1, 1], "2 rows"),
        (np.eye(2), [1, np.inf], "Row 1 of b"),
        (np.eye(2), None, "real numbers"),
    ],
)
def test_bad_input_says_where(matrix, b, message):
    with pytest.raises(gc.GraphError, match=message):
        gc.solve(matrix, b)


@pytest.mark.parametrize("options", [{"rtol": 0}, {"rtol": 2}, {"sigma": 0.5}, {"max_iterations": -1}])
def test_bad_options_are_named(options):
    with pytest.raises(gc.GraphError, match=next(iter(options))):
        gc.solve(np.eye(2), [1, 1], **options)


def test_a_system_beyond_double_precision_fails_quickly_and_says_so():
    graph = MESH.replace(weights=10 ** np.random.default_rng(0).uniform(-15, 15, MESH.n_edges))
    solution = gc.solve(graph, B)
    assert not solution.converged
    assert solution.residual <= 1
    assert solution.iterations < 2000
    assert "rounding" in solution.notes[-1]


@given(graphs(decades=(0, 1, 6)))
def test_every_kind_of_graph_is_solved_without_a_sigma(graph):
    b = random_currents(graph, 6)
    solution, exact = gc.solve(graph, b, 1e-8), dense_inverse(graph) @ b
    assert solution.converged
    assert_allclose(solution.x, exact, atol=1e-5 * np.abs(exact).max())


LARGER = {
    "mesh": lambda: gc.mesh_2d(170),
    "cube": lambda: gc.mesh_3d(20, weights="random"),
    "six decades": lambda: spread_weights(gc.mesh_2d(100), 6),
    "weak ground": lambda: weakly_grounded(gc.mesh_2d(100), 1e-6),
    "components": lambda: side_by_side(*[gc.mesh_2d(8)] * 100, gc.mesh_2d(60), gc.Graph(3, [])),
}


@pytest.mark.parametrize("kind", LARGER)
def test_a_small_factor_gives_few_steps(kind):
    graph = LARGER[kind]()
    b = random_currents(graph)[:, 0]
    solution = gc.solve(graph.laplacian(), b)
    assert residual(graph.laplacian(), solution.x, b) <= 1e-3
    assert solution.iterations <= 40
    assert graph.n_nodes < solution.factor_nnz < 2.5 * graph.n_edges


def test_a_road_network_is_factorised_whole():
    roads = gc.sample_graph("minnesota")
    assert gc.solve(roads, random_currents(roads), 1e-9).iterations == 1


def test_an_expander_needs_only_the_sweeps():
    graph = gc.random_graph(8000, 60_000)
    b = random_currents(graph)[:, 0]
    solution = gc.solve(graph, b, 1e-8)
    assert solution.factor_nnz == 0
    assert residual(graph.laplacian(), solution.x, b) <= 1e-8


def test_threads_change_nothing():
    graph = gc.mesh_2d(170, weights="random")
    b = random_currents(graph, 18)
    assert (gc.solve(graph, b, threads=1).x == gc.solve(graph, b, threads=3).x).all()


def test_a_solver_keeps_its_own_copy_of_the_matrix():
    matrix = MESH.laplacian()
    solver = gc.Solver(matrix)
    matrix.data[:] = 0
    assert solver.solve(B).converged


@pytest.mark.parametrize("form", [sp.csr_array, sp.csc_array])
def test_a_matrix_that_is_symmetric_but_for_rounding_is_solved_as_given(form):
    matrix = MESH.laplacian() + 0.1 * sp.eye_array(900)
    matrix = form(matrix + 1e-6 * sp.triu(matrix, 1))
    assert residual(matrix, gc.solve(matrix, B, 1e-11).x, B) <= 1e-11


@pytest.mark.parametrize("form", [dict, pd.Series])
def test_currents_that_name_their_nodes_are_matched_by_name(form):
    path = gc.Graph(4, [(0, 1), (1, 2), (2, 3)], [1, 2, 1], labels=["weir", "mill", "pier", "dock"])
    assert_allclose(gc.solve(path, form({"dock": -1, "weir": 1})).x, [1.25, 0.25, -0.25, -1.25])
