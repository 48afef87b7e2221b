import pytest

import grass_core as gc
from tests.dashboard.conftest import assert_the_python_lines_draw_the_same_figures, parts

PATHS = ["", "ranking", "heat", "drawing", "partition"]
CYCLES = [(start + step, start + (step + 1) % 8) for start in (0, 8, 16) for step in range(8)]
AWKWARD = {
    "one node": gc.Graph(1, []),
    "edgeless": gc.Graph(4, []),
    "one edge": gc.Graph(2, [(0, 1)]),
    "triangle": gc.Graph(3, [(0, 1), (1, 2), (0, 2)], labels=["<b>a</b>", "=1+1", "$x$"]),
    "disconnected": gc.Graph(26, CYCLES),
}


@pytest.mark.parametrize("path", PATHS)
@pytest.mark.parametrize("name", AWKWARD)
def test_every_page_draws_an_awkward_graph(open_page, path, name):
    app = open_page(path, graph=AWKWARD[name], sigma=1.5)
    assert not app.error
    assert parts(app, "map")


@pytest.mark.parametrize("path", PATHS)
def test_the_python_lines_draw_the_same_figures(open_page, path):
    address = {"graph": "mesh", "rows": 9, "columns": 7, "weights": "random", "sigma": 2, "seed": 3}
    app = open_page(path, **address, round=2, after=1, k=3, y=4, ranks="2,5")
    assert_the_python_lines_draw_the_same_figures(app)


def test_past_the_viewers_size_a_map_is_the_servers_picture_and_says_so(open_page, monkeypatch):
    monkeypatch.setattr("grass_dashboard.parts.MAX_EDGES", 50)
    app = open_page(graph="karate", sigma=2)
    assert not parts(app, "map") and len(app.get("plotly_chart")) == 3
    assert any("Beyond 50 edges this is the server" in each.proto.body for each in app.get("html"))


def test_the_ranking_accounts_for_the_edges_that_the_budget_left_out(open_page):
    left_out = gc.sparsify(gc.mesh_2d(12), 2, max_extra_edges=1).ranking(1).unaffordable.sum()
    app = open_page("ranking", graph="mesh", rows=12, columns=12, sigma=2, budget=1)
    assert any(f"no room for the other **{left_out}**" in text.value for text in app.markdown)
