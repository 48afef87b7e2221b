import io
import json
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.io import mmread, mmwrite
from scipy.sparse import coo_array

from grass_core.cli import main

MATRIX = np.array([[3.0, -1, 1], [-1, 2, 0], [1, 0, 4]])
B = np.array([1.0, 2.5, -3])
NETLIST = "V1 vdd 0 1.8\nR1 vdd a 2\nI1 a 0 100m\n.end\n"
READERS = {
    "csv": lambda path: pd.read_csv(path)["x"],
    "mtx": lambda path: mmread(path)[:, 0],
    "npy": np.load,
    "txt": np.loadtxt,
}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    mmwrite("a.mtx", coo_array(MATRIX))
    mmwrite("b.mtx", B[:, None])
    np.save("b.npy", B)
    np.savetxt("b.txt", B)
    return tmp_path


@pytest.mark.parametrize(("rhs", "suffix"), [("b.txt", "csv"), ("b.mtx", "mtx"), ("b.npy", "npy"), ("b.txt", "txt")])
def test_solves_a_matrix_with_its_signs_and_diagonal(folder, capsys, rhs, suffix):
    assert main(["solve", "a.mtx", rhs, "--rtol", "1e-12", "-o", f"x.{suffix}", "--json"]) == 0
    assert_allclose(READERS[suffix](f"x.{suffix}"), np.linalg.solve(MATRIX, B), rtol=1e-10)
    assert json.loads(capsys.readouterr().out)["residual"] <= 1e-12


@pytest.mark.parametrize(
    "text",
    [
        "1 2.5 -3",
        "b\r\n1\r\n2.5\r\n-3\r\n\r\n",
        "# made by hand\n1\n2.5\n-3",
        "node;b\n2;-3\n0;1\n1;2,5\n",
        ",0\n0,1\n1,2.5\n2,-3",
    ],
)
def test_reads_a_right_hand_side_as_people_save_it(folder, text):
    (folder / "b.csv").write_bytes(text.encode("utf-8-sig"))
    assert main(["solve", "a.mtx", "--rhs", "b.csv", "--rtol", "1e-12", "-o", "x.txt"]) == 0
    assert_allclose(np.loadtxt("x.txt"), np.linalg.solve(MATRIX, B), rtol=1e-10)


def test_several_right_hand_sides(folder):
    np.savetxt("b.txt", np.eye(3))
    assert main(["solve", "a.mtx", "b.txt", "--rtol", "1e-12", "-o", "x.txt"]) == 0
    assert_allclose(np.loadtxt("x.txt"), np.linalg.inv(MATRIX), atol=1e-10)


def test_a_graph_gives_its_laplacian_and_keeps_its_names(folder):
    (folder / "g.csv").write_text("source,target\nann,bob\nbob,cy\n")
    (folder / "b.csv").write_text("node,current\ncy,-1\nann,1\n")
    assert main(["solve", "g.csv", "b.csv", "-o", "x.csv"]) == 0
    assert dict(pd.read_csv("x.csv").to_numpy()) == pytest.approx({"ann": 1, "bob": 0, "cy": -1})


def test_a_netlist_gives_voltages_even_through_a_pipe(folder, monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(NETLIST.encode())))
    assert main(["solve", "-", "-o", "v.csv", "--json"]) == 0
    assert dict(pd.read_csv("v.csv").to_numpy()) == pytest.approx({"vdd": 1.8, "a": 1.6})
    assert json.loads(capsys.readouterr().out)["worst_node"] == "a"


def test_a_missed_tolerance_has_its_own_status():
    assert main(["solve", "airfoil", "--max-iterations", "1"]) == 3


@pytest.mark.parametrize(
    ("text", "message"),
    [("1\n2\n", "3 rows"), ("1\nx\n3", "Line 2"), ("1,5\n2,5\n3,0", "decimal commas"), ("", "no numbers")],
)
def test_a_bad_right_hand_side_is_one_line(folder, capsys, text, message):
    (folder / "b.txt").write_text(text)
    assert main(["solve", "a.mtx", "b.txt", "-o", "x.txt"]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert not (folder / "x.txt").exists()


def test_an_input_is_never_overwritten(folder):
    assert main(["solve", "a.mtx", "b.txt", "-o", "b.txt"]) == 1
    assert_allclose(np.loadtxt("b.txt"), B)


def test_a_right_hand_side_is_matched_by_the_columns_named(folder, capsys):
    Path("path.csv").write_text("from,to,weight\nweir,mill,1\nmill,dock,1\n")
    Path("flows.csv").write_text("place;depth;flow\ndock;7;-1,5\nweir;9;1,5\n")
    assert main(["solve", "path.csv", "flows.csv", "--rhs-columns", "place,flow", "--rtol", "1e-9", "-o", "x.csv"]) == 0
    assert_allclose(pd.read_csv("x.csv", index_col="node").x[["weir", "mill", "dock"]], [1.5, 0, -1.5], atol=1e-8)
    assert main(["solve", "path.csv", "--rhs-header"]) == 1 and "cannot apply" in capsys.readouterr().err
