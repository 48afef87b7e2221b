"""Each lesson's claims, checked by another route."""

import math

import networkx as nx
import numpy as np
import pytest
from pytest import approx

import grass_core as gc
from grass_core import plots
from grass_core.teaching.foundations import WAVE_MESH
from grass_core.teaching.lessons import EXAMPLES
from tests.reference import true_spectrum


def spectrum(graph, kept):
    whole, part = (each.laplacian().toarray()[1:, 1:] for each in (graph, graph.subgraph(kept)))
    root = np.linalg.inv(np.linalg.cholesky(part))
    return np.linalg.eigvalsh(root @ whole @ root.T)[::-1]


@pytest.mark.parametrize("network", ["mesh", "tree"])
@pytest.mark.parametrize("distance", [1, 4, 9])
def test_the_voltage_and_the_heat_of_one_ampere_are_the_effective_resistance(distance, network):
    circuit = gc.lesson_example("resistors", distance=distance, network=network)
    wires = circuit.graph.subgraph(circuit.kept).to_networkx()
    expected = nx.resistance_distance(wires, circuit.source, circuit.sink)
    assert (circuit.resistance, circuit.heat.sum()) == approx((expected, expected))
    assert nx.shortest_path_length(circuit.graph.to_networkx(), circuit.source, circuit.sink) == distance


def test_the_frequencies_are_the_meshs_and_the_slow_waves_survive():
    rows, columns = (2 - 2 * np.cos(np.pi * np.arange(side) / side) for side in WAVE_MESH)
    known = np.sort(np.add.outer(rows, columns).ravel())
    slow, fast = (gc.lesson_example("frequencies", number=number) for number in (2, 60))
    assert (slow.frequency, fast.frequency) == approx(known[[1, 59]])
    assert slow.likeness > 0.9 and fast.likeness < 0.4
    image = fast.result.sparsifier.laplacian() @ fast.match
    assert image == approx((image @ fast.match) * fast.match, abs=1e-9)


@pytest.mark.parametrize("tree", ["low-stretch", "breadth-first", "hair-comb"])
def test_stretch_is_the_path_and_adds_up_to_the_eigenvalues(tree):
    for rank in (1, 40, 104):
        detour = gc.lesson_example("stretch", rank=rank, tree=tree)
        graph = detour.graph
        nodes = nx.shortest_path(graph.subgraph(detour.tree).to_networkx(), *graph.edges[detour.edge].tolist())
        assert set(graph.edges[detour.path].ravel()) == set(nodes)
        assert len(detour.path) == len(nodes) - 1 == approx(detour.stretch[detour.edge])
    values = spectrum(graph, detour.tree)
    assert (values[0], values.sum()) == approx((detour.lambda_max, detour.stretch.sum()))


def test_the_comb_follows_its_formula_and_its_worst_voltages_alternate():
    combs = gc.lesson_example("comb", side=24)
    graph, comb = combs.graph, combs.comb
    assert comb.lambda_max == approx(16 * 24**2 / math.pi**2, rel=0.03)
    assert comb.lambda_max > 1.5 * combs.low_stretch.lambda_max
    heats = [comb.voltages @ each.laplacian() @ comb.voltages for each in (graph, graph.subgraph(comb.tree))]
    assert heats[0] / heats[1] == approx(comb.lambda_max)
    tips = comb.voltages[-24:]
    assert (tips[1:] * tips[:-1] < 0).all()


def test_power_steps_raise_the_quotient_to_lambda_max_and_thin_the_glow():
    runs = [gc.lesson_example("power", t=t) for t in (0, 1, 2, 10)]
    quotients = [run.last.quotient for run in runs]
    assert quotients == sorted(quotients)
    assert quotients[-1] == approx(spectrum(runs[0].graph, runs[0].tree)[0], rel=0.01)
    assert 1 < runs[-1].last.n_glowing <= runs[2].last.n_glowing < runs[0].last.n_glowing / 2


@pytest.mark.parametrize("added", [1, 5, 10])
def test_k_edges_move_the_eigenvalues_by_k_places_at_most(added):
    hot, cool = (gc.lesson_example("one-edge", added=added, pick=pick) for pick in ("hottest", "coolest"))
    kept = hot.tree.copy()
    kept[hot.edges] = True
    assert kept.sum() == hot.tree.sum() + added
    assert hot.after == approx(spectrum(hot.graph, kept))
    assert (hot.after[:-added] >= hot.before[added:] - 1e-9).all()
    assert hot.after[0] < cool.after[0]


def test_the_hottest_edges_are_wasted_without_the_similarity_test():
    filtering = gc.lesson_example("threshold", sigma=7.0, t=1)
    result, ranking = filtering.result, filtering.ranking

    def kappa(count):
        return spectrum(result.graph, result.tree | np.isin(np.arange(len(result.tree)), ranking.edges[:count]))[0]

    assert ranking.threshold == approx((49 / kappa(0)) ** 3, rel=0.01)
    assert len(filtering.candidates) == (ranking.heat >= ranking.threshold).sum()
    assert filtering.kappa_hottest == approx(kappa(result.n_extra_edges), rel=1e-4)
    assert kappa(filtering.n_to_match) <= 49 < kappa(filtering.n_to_match - 1)
    assert filtering.n_to_match > 1.5 * result.n_extra_edges


@pytest.mark.parametrize("sigma", [2.0, 5.0, 15.0])
def test_sigma_bounds_the_steps_and_the_cuts(sigma):
    payoff = gc.lesson_example("sigma", sigma=sigma)
    assert payoff.steps() <= math.ceil(sigma / 2 * math.log(2 / 1e-6)) + 2
    assert payoff.steps() < payoff.steps("tree")
    assert 1 < payoff.worst_cut <= sigma**2
    assert (payoff.cuts[:, 0] >= payoff.cuts[:, 1]).all()


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_lesson_has_a_figure_and_names_its_controls(name):
    assert plots.lesson_figure(gc.lesson_example(name)).data
    with pytest.raises(gc.GraphError, match="must be one of"):
        gc.lesson_example(name, nonsense=1)


def test_only_fitted_weights_escape_the_bound_of_the_degrees():
    refit = gc.lesson_example("dense", points=80, per_point=2)
    graph, original, fitted = refit.result.graph, refit.original.sparsifier, refit.result.sparsifier
    values = true_spectrum(graph, fitted)
    assert original.n_edges == fitted.n_edges == 160
    assert true_spectrum(graph, original)[-1] >= (graph.degrees() / original.degrees()).max() > values[-1] / 2
    assert 1 <= values[0] < values[-1] < min(refit.promised, refit.original.lambda_max / 2)
    assert refit.promised == pytest.approx((3 + 2 * 2**0.5) / (3 - 2 * 2**0.5))
