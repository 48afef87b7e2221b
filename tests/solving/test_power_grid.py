import bz2
import io

import numpy as np
import pytest
import scipy.sparse as sp
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.sparse.linalg import spsolve

import grass_core as gc
from grass_core.solving.grid_generator import power_grid


def analyse(text, **options):
    return gc.analyze_power_grid(io.StringIO(text), **options)


def modified_nodal_analysis(n, resistors, currents, sources):
    """The textbook system. Elements are (plus, minus, value); -1 is ground."""

    def incidence(elements):
        matrix = sp.lil_array((len(elements), n + 1))
        for row, (plus, minus, _) in enumerate(elements):
            matrix[row, plus] += 1
            matrix[row, minus] -= 1
        return matrix.tocsr()[:, :n], np.array([value for *_, value in elements])

    (r, ohms), (i, amperes), (v, volts) = map(incidence, (resistors, currents, sources))
    system = sp.block_array([[r.T @ sp.diags_array(1 / ohms) @ r, v.T], [v, None]], format="csc")
    return spsolve(system, np.append(-i.T @ amperes, volts))[:n]


def test_ibmpg1_matches_its_published_voltages(shared):
    grid = gc.analyze_power_grid(shared / "graphs/ibmpg1.spice.bz2")
    with bz2.open(shared / "graphs/ibmpg1.solution.bz2", "rt") as file:
        published = {name: float(volts) for name, volts in map(str.split, file) if name != "G"}
    assert grid.voltages == pytest.approx(published, abs=2e-5)
    assert set(grid.supply.tolist()) == {0, 1.8}


@given(st.integers(2, 15), st.integers(0))
def test_any_circuit_agrees_with_modified_nodal_analysis(n, seed):
    rng = np.random.default_rng(seed)
    # A tree that reaches the ground. Sources lie only on it, so that they form no loop.
    tree = [(node, int(rng.integers(-1, node))) for node in range(n)]
    driven = np.append(True, rng.random(n - 1) < 0.3)
    sources = [(*tree[at][:: rng.choice([1, -1])], rng.choice([0, rng.normal()])) for at in np.flatnonzero(driven)]
    loops = [tuple(rng.integers(-1, n, 2)) for _ in range(n + 3)]
    resistors = [(*ends, 10 ** rng.uniform(-2, 2)) for ends in [*np.array(tree)[~driven], *loops[3:]]]
    currents = [(*ends, rng.normal()) for ends in loops[:3]]
    lines = [
        f"{kind}{at} {plus + 1} {minus + 1} {value:.17g}"
        for kind, elements in zip("RIV", (resistors, currents, sources), strict=True)
        for at, (plus, minus, value) in enumerate(elements)
    ]
    voltages = analyse("\n".join(lines), rtol=1e-12).voltages
    expected = modified_nodal_analysis(n, resistors, currents, sources)
    assert_allclose([voltages[str(node + 1)] for node in range(n)], expected, atol=1e-7)


@pytest.mark.parametrize(("side", "layers"), [(2, 2), (5, 8), (21, 4)])
def test_the_generated_grid_is_one_net_and_is_solved(side, layers):
    graph = power_grid(side, layers=layers)
    netlist, grid = graph.netlist, gc.analyze_power_grid(graph)
    kinds = (netlist.resistors, netlist.currents, netlist.sources)
    elements = [[*zip(*kind.ends.T, kind.values, strict=True)] for kind in kinds]
    expected = modified_nodal_analysis(len(netlist.names), *elements)
    assert graph.n_components == 1
    assert_allclose([*grid.voltages.values()], expected, atol=1e-8)
    assert grid.worst_drop == pytest.approx(1.8 - expected.min())
    assert grid.voltages[grid.worst_node] == pytest.approx(expected.min())


def test_drop_is_measured_from_each_nets_own_supply():
    grid = analyse("V1 vdd 0 1.8\nR1 vdd a 2\nV2 gnd_pad 0 0\nR2 gnd_pad b 1\nI1 a b 100m\nV3 0 neg 5\nR3 neg c 1")
    assert dict(zip(grid.graph.labels, grid.drop, strict=True)) == pytest.approx(
        {"vdd": 0, "a": 0.2, "gnd_pad": 0, "b": 0.1, "neg": 0, "c": 0}, abs=1e-9
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("V1 a 0 1\nR1 a b 1\nR2 lost astray 1\nI1 lost 0 1", r"lost, astray \(2 nodes\) is floating"),
        ("V1 a 0 1\nI1 a only_fed 1\nR1 x y 1", "only_fed .* floating, as are 1 more"),
        ("V1 a 0 1\nV2 b 0 2\nV3 a b 0", r"V2 \(line 2\) sets 2 V from 0 to b, .* 1 V apart"),
        ("R1 a 0 1\nV1 a a 1", "V1"),
    ],
)
def test_a_circuit_without_an_operating_point_is_explained(text, message):
    with pytest.raises(gc.GraphError, match=message):
        analyse(text)


def test_a_plain_graph_is_refused():
    with pytest.raises(gc.GraphError, match="netlist"):
        gc.analyze_power_grid(gc.mesh_2d(3))
