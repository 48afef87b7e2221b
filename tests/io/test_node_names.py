from itertools import pairwise

import numpy as np
import pyarrow as pa
import pytest

from grass_core.io.tables import nodes
from tests.io.helpers import read


@pytest.mark.parametrize("copies", [1, 3000])
def test_names_that_look_like_numbers_or_missing_values_stay_apart(copies):
    names = ["007", "7", "7.0", "1e3", "1000", "NA", "nan", "null", "None", "0x10", "16", "TRUE"]
    rows = "".join(f"{a},{b}\n" for a, b in pairwise(names))
    assert read("source,target\n" + rows * copies).labels == tuple(sorted(names))
    assert read("007 7\n7 0x10\n16 7\n" * copies * 3).labels == ("007", "0x10", "16", "7")


def test_numbers_with_gaps_are_labels_not_sizes():
    assert read(f"5 {10**18}\n-3 5\n").labels == (-3, 5, 10**18)
    assert read(f"5 {10**30}\n").n_nodes == 2


@pytest.mark.parametrize("prefix", ["", "é", "a name of three words ", "a name that is too long to be its own key "])
def test_the_kernel_numbers_names_as_arrow_does(prefix, monkeypatch):
    names = [prefix + name for name in ("a", "a\0", "1234567", "12345678", *(f"n{k}" for k in range(20_000)))]
    cells = pa.array(names + names[::-1])
    columns = [pa.chunked_array([cells[:300], cells[:0], cells[300:]]), pa.chunked_array([cells[::-1]])]
    expected, labels = nodes.number_nodes(columns, [])
    monkeypatch.setattr(nodes, "_MANY_CELLS", 0)
    found, found_labels = nodes.number_nodes(columns, [])
    assert found_labels == labels == sorted(names)
    np.testing.assert_array_equal(found, expected)


@pytest.mark.parametrize("low", [-999_999_999, 0, 999_999_990, 2**31 - 5, 2**62])
def test_whole_numbers_of_any_width_keep_their_values(low):
    sides = [[low + k for k in range(12)], [low + k % 3 for k in range(12)]]
    columns = [pa.chunked_array([texts[:5], [], texts[5:]], pa.string()) for texts in np.array(sides, str).tolist()]
    ends, labels = nodes.number_nodes(columns, [])
    assert np.array(labels)[ends].tolist() == sides


def test_hexadecimal_names_stay_text():
    # As long as their decimal values, so that length does not give them away.
    names = ("0x7ffe12ab", "0x7ffe12ac", "0x7ffe12ad")
    assert read("from,to\n{0},{1}\n{1},{2}\n".format(*names)).labels == names
