import numpy as np
import pytest

import grass_core as gc
from grass_core.linalg.frame import EdgeList, Frame
from grass_core.linalg.lanczos import Lanczos
from grass_core.linalg.pencil import Pencil
from tests.reference import dense_inverse, true_spectrum

GRAPH = gc.mesh_2d(14, weights="random")


@pytest.fixture(scope="module")
def tree():
    return gc.spanning_tree(GRAPH, "low-stretch")


@pytest.fixture(scope="module")
def pencil(tree):
    return Pencil.with_chords(Frame.of(EdgeList.of(GRAPH), tree), np.empty(0, int))


def test_a_small_risk_is_claimed_no_more_often_than_it_says(tree, pencil):
    """With an eigenvalue just beyond the point, a risk below p must come up in at most a share p of the runs."""
    point, risks = 0.999 * (true_spectrum(GRAPH, tree)[-1] - 1), []
    for seed in range(600):
        lanczos = Lanczos(pencil, np.random.default_rng(seed))
        lanczos.advance(6)
        risks.append(lanczos.risk(point) if lanczos.ritz()[0] < point else 1.0)
    for p in (0.03, 0.1, 0.3):
        assert 0.3 * p < np.mean(np.array(risks) <= p) < p + 3 * np.sqrt(p / 600)


@pytest.mark.parametrize(("factor", "expected"), [(1.0001, True), (0.9999, False)])
def test_the_decision_is_sharp(tree, pencil, factor, expected):
    point = factor * (true_spectrum(GRAPH, tree)[-1] - 1)
    assert Lanczos(pencil, np.random.default_rng(0)).stays_below(point) is expected


def test_the_power_estimate_is_that_of_plain_power_iteration(tree, pencil):
    lanczos = Lanczos(pencil, np.random.default_rng(0))
    x = lanczos._vector[pencil.frame.place]
    lanczos.advance(9)
    whole, sparse = GRAPH.laplacian(), GRAPH.subgraph(tree)
    for _ in range(3):
        x = dense_inverse(sparse) @ (whole @ x)
    assert lanczos.power_estimate(3) == pytest.approx(x @ whole @ x / (x @ sparse.laplacian() @ x))
