"""Weights that are lengths: noticing them, and inverting them."""

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.spatial.distance import cdist

import grass_core as gc
from tests.io.helpers import edges, read, remedies


def test_distances_are_told_from_similarities():
    distances = cdist(*[np.random.default_rng(0).random((80, 3))] * 2)
    assert remedies(gc.as_graph(distances)) == [{"invert_weights": True}]
    similar = np.exp(-4 * distances**2)
    assert not gc.as_graph(similar).warnings and not gc.as_graph(similar - np.eye(80)).warnings


@pytest.mark.parametrize("seed", range(4))
def test_so_are_squared_distances_and_distances_to_near_neighbours(seed):
    rng = np.random.default_rng(seed)
    points = rng.random((150, 2 + seed % 2))
    distances = cdist(points, points)
    near = distances <= np.sort(distances)[:, [10]]
    hollow = 1 - np.eye(150)
    for lengths in (distances**2, cdist(points, points, "cosine"), sp.csr_array(distances * near)):
        assert remedies(gc.as_graph(lengths)) == [{"invert_weights": True}]
    kernels = [np.exp(-rate * distances**2) for rate in (1, 10, 100)]
    for strengths in (*kernels, 1 / (distances + np.eye(150)), rng.random((150, 150)), rng.integers(1, 3, (150, 150))):
        assert not gc.as_graph(strengths * hollow).warnings and not gc.as_graph(strengths * hollow * near).warnings


def test_parallel_resistors_add_as_conductances():
    text = "from,to,ohms\na,b,100\na,b,25\nb,c,10\nc,b,20\n"
    assert edges(read(text, invert_weights=True)) == pytest.approx({"a-b": 1 / 20, "b-c": 1 / 20})
    assert edges(read(text, invert_weights=True, directions="sum"))["b-c"] == pytest.approx(1 / 10 + 1 / 20)
    (warning,) = read(f"{text}c,d,0\ne,e,0\n", invert_weights=True).warnings
    assert "1 edge of length zero" in warning


def test_a_columns_own_name_outweighs_the_look_of_its_values():
    rows = "".join(f"n{u},n{v},{u - v}\n" for u in range(12) for v in range(u))
    assert remedies(read(f"from,to,weight\n{rows}")) == [{"invert_weights": True}]
    assert not read(f"from,to,lanes\n{rows}").warnings


def test_the_name_of_a_file_may_say_that_it_holds_lengths():
    assert remedies(read("a b 5\nb c 70\n", "road_distances.txt")) == [{"invert_weights": True}]
    for text, name in (("a b 5\nb c 70\n", "manhattan.txt"), ("a b\nb c\n", "road_distances.txt")):
        assert not read(text, name).warnings
