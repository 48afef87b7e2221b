"""Other people's formats: read by their own rules, or refused by name."""

import io
import sys

import numpy as np
import pytest

import grass_core as gc
from tests.io.helpers import CASES, read, refusal, size


@pytest.mark.parametrize(
    ("name", "words"), [("roads.tntp", "TNTP"), ("grid_case.m", "MATPOWER"), ("commented.dot", "Graphviz")]
)
def test_a_foreign_format_is_named(name, words):
    assert words in refusal((CASES / name).read_bytes())


def test_anndata_is_named():
    stream = io.BytesIO()
    with pytest.importorskip("h5py").File(stream, "w") as file:
        file.attrs["encoding-type"] = "anndata"
        file["X"], file["obs/_index"] = np.ones((3, 3)), [b"a", b"b", b"c"]
    assert "AnnData" in refusal(stream.getvalue())


def test_without_h5py_the_message_says_what_to_do(monkeypatch):
    monkeypatch.setitem(sys.modules, "h5py", None)
    assert "Install h5py" in refusal(b"\x89HDF\r\n\x1a\n" + bytes(100))


@pytest.mark.parametrize("text", ["(1, 2)\n(2, 3)\n", "[('a', 'b', 0.5), ('b', 'c', 2)]", "[[1, 2], [2, 3]]"])
def test_a_printed_list_is_named(text):
    assert "as Python prints it" in refusal(text)


@pytest.mark.parametrize(("name", "volts"), [("pulse.sp", 1), ("ammeter.sp", 1 / 3), ("title.sp", 1 / 3)])
def test_spice_defaults(name, volts):
    assert gc.analyze_power_grid(CASES / name).voltages["b"] == pytest.approx(volts)


@pytest.mark.parametrize(
    ("signal", "volts"),
    [("PULSE (2 5 0 1n)", 2), ("pwl(0 3 1n 4)", 3), ("sin(1 2 50 0 0 90)", 3), ("ac 1", 0), ("ac 1 dc 4", 4)],
)
def test_a_signal_starts_at_its_first_value(signal, volts):
    grid = gc.analyze_power_grid(read(f"t\nV1 a 0 {signal}\nR1 a b 1\nR2 b 0 1\n.end\n"))
    assert grid.voltages["b"] == pytest.approx(volts / 2)


@pytest.mark.parametrize(
    ("form", "cell", "value"),
    [
        ("F8.2", "150", 1.5),
        ("F8.2", "150.", 150),
        ("E8.2", "150E1", 15),
        ("EN8.1", "1.5E+03", 1500),
        ("1P,1E8.2", "150", 0.15),
        ("1P,1D8.2", "1.5+02", 150),
    ],
)
def test_fortran_reals(form, cell, value):
    text = f"title\n3 1 1 1\nrsa 2 2 1 0\n(3I3) (1I3) ({form})\n  1  2  2\n  2\n{cell:>8}\n"
    assert read(text).weights.tolist() == [value]


def test_a_ply_comment_may_hold_any_words():
    header = "ply\nformat ascii 1.0\ncomment not format binary, up to end_header\nelement vertex 3\n"
    header += "property float x\nproperty float y\nelement face 1\nproperty list uchar int vertex_indices\nend_header\n"
    assert size(read(header + "0 0\n1 0\n0 1\n3 0 1 2\n")) == (3, 3, 3)
