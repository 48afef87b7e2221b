"""Everything that takes a result must use P's own weights."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import grass_core as gc
from grass_core.solving.preconditioners import random_currents
from tests.reference import dense_inverse, side_by_side, true_spectrum

POINTS = np.random.default_rng(0).normal(size=(150, 5)) * [4, 2, 1, 1, 1]


@pytest.fixture(scope="module")
def result():
    fitted = gc.sparsify(side_by_side(gc.knn_graph(POINTS, 25), gc.mesh_2d(3)), 2.5, weights="fitted")
    assert not fitted.has_original_weights
    return fitted


@pytest.mark.parametrize(("dense_nodes", "error"), [(1000, 1e-8), (0, 0.01)])
def test_the_spectrum_and_its_counts(result, dense_nodes, error, monkeypatch):
    monkeypatch.setattr("grass_core.spectral.spectrum.DENSE_NODES", dense_nodes)
    spectrum, true = gc.generalized_spectrum(result), true_spectrum(result.graph, result.sparsifier)[::-1]
    curve = spectrum.sparsifier
    assert_allclose(curve.values, true[: len(curve.values)], rtol=error)
    assert len(curve.counts) == (0 if dense_nodes else 20)
    assert curve.counts.tolist() == [np.count_nonzero(true > level) for level in curve.levels]
    assert 0.7 * true[0] < spectrum.estimates.lambda_max <= true[0]
    assert spectrum.estimates.lambda_min >= true[-1]


def test_the_worst_cut(result):
    cut = gc.worst_cut(result)
    assert cut.in_sparsifier == pytest.approx(cut.inside @ result.sparsifier.laplacian() @ cut.inside)
    assert 1 < cut.ratio <= result.lambda_max


def test_drawings_and_cuts(result):
    values = np.linalg.eigvalsh(result.sparsifier.largest_component().laplacian().toarray())
    assert_allclose(gc.spectral_drawings(result).sparsifier_values, values[1:3])
    assert gc.compare_partitions(result).sparsifier.fiedler_value == pytest.approx(values[1])


def test_solving(result):
    assert gc.solve(result, random_currents(result.graph), 1e-8).iterations <= 2.5 / 2 * np.log(2e8)
    response = gc.unit_response(result, 0, scaling="similarity")
    assert_allclose(response.in_sparsifier, dense_inverse(result.scaled())[0], atol=1e-10)
