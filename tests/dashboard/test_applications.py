import io

import pytest

import grass_core as gc
from tests.dashboard.conftest import assert_the_python_lines_draw_the_same_figures, figures

PATHS = ["spectrum", "solver"]
AWKWARD = {
    "one node": gc.Graph(1, []),
    "one edge": gc.Graph(3, [(0, 1)]),
    "triangle": gc.Graph(3, [(0, 1), (1, 2), (0, 2)], labels=["<b>a</b>", "=1+1", "$x$"]),
    "disconnected": gc.random_graph(40, 40),
    "no rails": gc.read_graph(io.StringIO("V1 a 0 1\nR1 a 0 1\n.end")),
}


@pytest.mark.parametrize("path", PATHS)
@pytest.mark.parametrize("name", AWKWARD)
def test_draws_an_awkward_graph(open_page, path, name):
    app = open_page(path, graph=AWKWARD[name], sigma=2)
    assert not app.error
    assert figures(app)


@pytest.mark.parametrize(("path", "graph"), [("spectrum", "karate"), ("solver", "power-grid")])
def test_the_python_lines_draw_the_same_figures(open_page, path, graph):
    app = open_page(path, graph=graph, sigma=2, mode=3, digits=3, node="n1_10_10", scaling="similarity")
    assert_the_python_lines_draw_the_same_figures(app)


def test_a_spent_budget_is_not_certified(open_page):
    app = open_page("spectrum", graph="karate", sigma=2, budget=1)
    assert not app.success
    assert "above σ²" in app.warning[-1].value


def test_a_floating_net_is_named_and_the_rest_of_the_page_works(open_page):
    app = open_page("solver", graph=gc.read_graph(io.StringIO("V1 a 0 1\nR1 a b 1\nR2 lost astray 1\n.end")))
    assert "astray" in app.error[0].value
    assert len(figures(app)) == 4


def test_an_unknown_node_falls_back_with_a_note(open_page):
    app = open_page("solver", graph="les-miserables", node="Nobody")
    assert any("no node called Nobody" in caption.value for caption in app.caption)


def test_an_address_of_the_first_release_with_a_zoom_still_opens(open_page):
    app = open_page("solver", graph="mesh", rows=30, columns=30, zooming="true", zoom_response_maps="10,20,10,20")
    assert not app.error and not app.warning
