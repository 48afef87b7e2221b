import contextlib
import gzip
import io
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

import grass_core as gc
from grass_core.solving.netlist import CircuitGraph

GRID = """* two layers
V1 pad 0 1.8
Rpad pad n2_0_0 0.25
R1 n2_0_0 n2_0_10 0.5
Vvia n2_0_10 n1_0_10 0.0
R2 n1_0_10 n1_20_10 2
I1 n1_20_10 0 0.1
.op
.end
"""
VOLTAGES = {"pad": 1.8, "n2_0_0": 1.775, "n2_0_10": 1.725, "n1_0_10": 1.725, "n1_20_10": 1.525}


def read(text, **options):
    return gc.read_graph(io.StringIO(text), **options)


def test_a_netlist_is_a_graph_of_conductances_with_shorts_merged():
    graph = read(GRID)
    assert graph.labels == ("pad", "n2_0_0", "n2_0_10", "n1_20_10")
    assert graph.weights.tolist() == [4, 2, 0.5]
    assert graph.coordinates.tolist() == [[0, 0], [0, 0], [0, 10], [20, 10]]
    assert "Merged 1 node" in graph.notes[1]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("* two layers", "Resistor grid, version 2"),
        ("* two layers\n", ""),
        (".op\n.end\n", ""),
        (".end\n", ".END\nanything at all"),
        (".op", ".control\nrun\nprint all\n.endc"),
        ("\n", "\r\n"),
        (" ", "\t "),
        ("pad 0 1.8", "pad GND DC 1.8V"),
        ("pad 0 1.8", "pad 0 dc=1.8 AC 1"),
        ("Rpad pad", "rpad PAD"),
        ("0.25", "250mOhm ; the package"),
        ("0.25", "r=.25 $ the package"),
        (" 0.5", "\n* between\n+ 5E-1"),
        (" 2\n", " 2e-6MEG\n"),
        (" 2\n", " 0.002k\nC1 n1_20_10 0 1pF\n"),
        ("0.1", "100000uA"),
        ("0.1", "0.1 pulse(0.1, 0.5, 1n, 1n, 1n, 2n, 9n)"),
        ("Vvia", "Rvia"),
        ("Vvia n2_0_10 n1_0_10 0.0", "Lvia n2_0_10 n1_0_10 1n"),
    ],
)
def test_the_usual_spellings_give_the_same_voltages(old, new):
    assert gc.analyze_power_grid(read(GRID.replace(old, new))).voltages == pytest.approx(VOLTAGES)


def test_compressed_and_in_utf16(tmp_path):
    (tmp_path / "grid.gz").write_bytes(gzip.compress(GRID.encode("utf-16")))
    assert gc.analyze_power_grid(tmp_path / "grid.gz").voltages == pytest.approx(VOLTAGES)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("Q7 a b c npn", "Line 2: 'Q7' is an unknown element"),
        ("R9 a b", "'R9' needs two nodes and a value"),
        ("R9 a b 1,5", "'1,5'"),
        ("R9 a b 4k7", "'4k7'"),
        ("R9 a b nan", "'nan'"),
        ("R9 a b {width}", "width"),
        ("R9 a b -1", "must be positive"),
        ("R9 a b 1 m=2", "'m' after its value"),
        (".include pads.sp", r"\.include is not supported"),
    ],
)
def test_a_bad_line_is_named(line, message):
    with pytest.raises(gc.GraphError, match=message):
        read(GRID.replace("V1", f"{line}\nV1"))


def test_a_bad_first_line_is_not_mistaken_for_a_title():
    with pytest.raises(gc.GraphError, match="Line 1: 'M1'"):
        read(GRID.replace("* two layers", "M1 d g s b nmos"))


@pytest.mark.parametrize(
    "text", ["r1 r2 1 5\nr2 r3 1 6\nr3 r1 2 7\n", "rome milan 2 1999\nivrea lodi 1 2001\nlucca como 3 2004\n"]
)
def test_an_edge_list_is_not_mistaken_for_a_netlist(text):
    assert not isinstance(read(text), CircuitGraph)


def test_the_circuit_travels_with_its_graph():
    graph = read(GRID)
    assert gc.analyze_power_grid(pickle.loads(pickle.dumps(graph.replace(notes=[])))).voltages == pytest.approx(
        VOLTAGES
    )
    assert graph.fingerprint != read(GRID.replace("0.1", "0.2")).fingerprint
    assert not isinstance(graph.replace(weights=[1, 1, 1]), CircuitGraph)


@given(st.integers(0, len(GRID)), st.integers(0, 6), st.text("RVI019 .+-*\nek_$;=", max_size=6))
def test_a_damaged_netlist_gives_voltages_or_a_graph_error(at, cut, insert):
    with contextlib.suppress(gc.GraphError):
        assert gc.analyze_power_grid(io.StringIO(GRID[:at] + insert + GRID[at + cut :])).converged


def test_a_first_element_without_a_number_is_kept():
    assert read("Rtop in out 1k\nVin in 0 1\n.end").n_edges == 1
