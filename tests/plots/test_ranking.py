import numpy as np
import pytest

import grass_core as gc
from grass_core import plots
from grass_core.maps.ranking import verdicts
from grass_core.plots.theme import log_axis


@pytest.mark.parametrize("options", [{}, {"method": "paper"}, {"max_extra_edges": 2}])
def test_every_ranked_edge_has_one_verdict_and_the_legend_counts_them(options):
    result = gc.sparsify(gc.mesh_2d(40, weights="random"), 3, **options)
    ranking = result.ranking(1)
    assert (sum(verdicts(ranking).values()) == 1).all()
    figure = plots.ranking_curve(result, ranking)
    counts = {trace.name.split(" ", 1)[1]: int(trace.name.split()[0].replace(",", "")) for trace in figure.data[1:]}
    assert sum(counts.values()) == (~result.tree).sum()
    assert counts["accepted"] == result.rounds[0].n_added
    assert (np.diff(figure.data[0].y) <= 0).all()
    assert figure.layout.shapes[0].y0 == pytest.approx(ranking.threshold)
    assert plots.heat_against_stretch(result, ranking).data[0].customdata.sum() == len(ranking.edges)


def test_kappa_and_edges_by_round_run_from_the_tree_to_the_sparsifier():
    graph = gc.mesh_2d(12, weights="random")
    result = gc.sparsify(graph, 2)
    kappa, edges = plots.condition_by_round(result).data[0].y, plots.edges_by_round(result).data[0].y
    assert kappa[0] == pytest.approx(gc.similarity(graph, result.tree).lambda_max, rel=0.05)
    assert kappa[-1] <= 4
    assert list(edges) == [result.kept_after(rounds).sum() for rounds in range(len(result.rounds) + 1)]


@pytest.mark.parametrize("method", ["tuned", "paper"])
@pytest.mark.parametrize("graph", [gc.Graph(3, [(0, 1), (1, 2), (0, 2)]), gc.mesh_2d(12)])
def test_the_threshold_line_stands_at_its_value_or_says_that_it_does_not(graph, method):
    result = gc.sparsify(graph, 1, t=5, method=method)
    ranking = result.ranking(1)
    layout = plots.ranking_curve(result, ranking).layout
    assert (layout.shapes[0].y0 != ranking.threshold) == ("lower still" in layout.annotations[0].text)


@pytest.mark.parametrize("span", [0, 0.1, 0.6, 1, 1.4, 2.5])
@pytest.mark.parametrize("low", [-2.6, 0, 0.08, 0.7, 3.3])
def test_a_short_logarithmic_axis_has_a_few_ticks_inside_its_range(low, span):
    axis = log_axis(low, low + span)
    start, end = axis["range"]
    assert start < low and low + span < end
    assert 2 <= len(set(axis["ticktext"])) == len(axis["tickvals"]) <= 7
    assert all(start - 0.01 < np.log10(tick) < end + 0.01 for tick in axis["tickvals"])
