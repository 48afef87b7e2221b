import threading

import pytest
from grass_dashboard import calls, shell
from grass_dashboard.hosting import HOST
from grass_dashboard.store import Store
from streamlit.delta_generator import DeltaGenerator

import grass_core as gc
from grass_core.wording import number
from tests.dashboard.conftest import parts


def kept(app):
    return app.metric[0].value


@pytest.mark.parametrize(
    ("address", "graph", "options"),
    [
        (
            {"graph": "mesh", "rows": 6, "columns": 9, "weights": "random"},
            gc.mesh_2d(6, 9, weights="random"),
            {},
        ),
        ({"graph": "hair-comb", "rows": 9, "columns": 9}, gc.mesh_2d(9), {"tree": "hair-comb"}),
        ({"graph": "mesh-3d", "side": 4, "method": "paper"}, gc.mesh_3d(4), {"method": "paper"}),
        ({"graph": "social", "nodes": 60, "budget": 3}, gc.social_graph(60), {"max_extra_edges": 3}),
    ],
)
def test_the_address_picks_a_generator_and_its_settings(open_page, address, graph, options):
    result = gc.sparsify(graph, 2.25, **options)
    app = open_page(**address, sigma=2.25)
    assert kept(app) == f"{result.kept.sum()} of {graph.n_edges}"
    assert bool(app.warning) != result.converged


@pytest.mark.parametrize("name", gc.sample_names())
def test_every_sample_is_on_offer(open_page, name):
    assert kept(open_page(graph=name)).endswith(f" of {gc.sample_graph(name).n_edges:,}")


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("graph", "../pyproject.toml"),
        ("sigma", "0.5"),
        ("sigma", "nan"),
        ("t", "2.5"),
        ("tree", "hair-comb"),
        ("budget", "-1"),
        ("seed", "9" * 400),
        ("round", "999"),
        ("ranks", "5,1"),
        ("zoom_ranking_map", "0,1,inf,2"),
    ],
)
def test_a_bad_value_in_the_address_falls_back_with_a_notice(open_page, key, value):
    app = open_page("ranking", **{"graph": "minnesota", key: value})
    assert [f"asks for {key} =" in notice.value for notice in app.warning] == [True]
    assert not app.error
    assert app.get("plotly_chart")


def test_a_budget_from_the_address_can_be_cleared(open_page):
    app = open_page(graph="karate", sigma=2, budget=1)
    assert kept(app) == "34 of 78"
    app.number_input("budget").set_value(None).run()
    assert kept(app) == f"{gc.sparsify(gc.sample_graph('karate'), 2).kept.sum()} of 78"


def test_the_hosts_cap_refuses_a_graph_before_it_is_made(open_page, monkeypatch):
    monkeypatch.setattr(HOST, "max_nodes", 100)
    app = open_page(graph="mesh", rows=10**6, columns=10**6)
    assert "at most 100" in app.error[0].value
    assert parts(app, "dial")
    assert "4\\,253 nodes" in open_page(graph="airfoil").error[0].value


def test_a_visitor_sees_no_traceback(open_page, monkeypatch, caplog):
    def broken(*args, **kwargs):
        raise RuntimeError("/secret/path")

    monkeypatch.setattr(gc, "sparsify", broken)
    app = open_page(graph="karate")
    assert "secret" not in app.error[0].value
    assert "/secret/path" in caplog.text


def test_a_message_shows_while_the_kernels_compile(open_page, monkeypatch):
    shown, messages = threading.Event(), []

    def warm_up():
        assert shown.wait(60)

    def info(self, text, **style):
        messages.append(text)
        shown.set()

    warm_up.__wrapped__ = print
    monkeypatch.setattr(calls, "STORE", Store(10**8))
    monkeypatch.setattr(shell, "STORE", calls.STORE)
    monkeypatch.setattr(shell, "is_warm", lambda: False)
    monkeypatch.setattr(shell, "warm_up", warm_up)
    monkeypatch.setattr(DeltaGenerator, "info", info)
    assert not open_page(graph="karate").error
    assert "compiling" in messages[0]


@pytest.mark.parametrize("path", ["", "ranking", "heat", "drawing", "partition", "spectrum", "solver"])
def test_every_page_takes_a_share_of_the_edges_with_fitted_weights(open_page, path):
    result = gc.sparsify(gc.sample_graph("les-miserables"), keep=0.5, weights="fitted")
    app = open_page(path, graph="les-miserables", keep=0.5, weights="fitted", round=len(result.rounds))
    assert not app.error and not app.warning and parts(app, "map")
    assert (kept(app), app.metric[2].value) == ("127 of 254", number(result.condition_number))
    assert parts(app, "dial")[0]["stop"] == {"keep": 0.5, "t": 2}
    assert "keep=0.5" in app.code[0].value and "weights='fitted'" in app.code[0].value


def test_a_share_below_the_tree_falls_back_with_a_notice(open_page):
    app = open_page(graph="karate", keep=0.1)
    assert "asks for keep" in app.warning[0].value and not app.error


def test_the_sidebar_says_when_fitting_would_save_most_of_the_edges(open_page):
    clique = gc.Graph(80, [(u, v) for u in range(80) for v in range(u)])
    needed = gc.sparsify(clique, 2).fitting_estimate()
    assert f"about **{needed:,}** of" in open_page(graph=clique, sigma=2).sidebar.info[0].value
    assert not open_page(graph="minnesota", sigma=2).sidebar.info
