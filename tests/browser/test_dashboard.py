import io
import re
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
from grass_dashboard.views import PAGES
from playwright.sync_api import expect

import grass_core as gc

pytestmark = pytest.mark.browser


def assert_headline(visitor, result):
    shown, kept = visitor.metrics, int(result.kept.sum())
    assert shown["Edges kept"] == f"{kept:,} of {result.graph.n_edges:,}"
    assert float(shown["Edges per node"]) == pytest.approx(kept / result.graph.n_nodes, abs=6e-4)
    kappa, relation, target = shown["κ and its target σ²"].replace(",", "").split()
    assert float(kappa) == pytest.approx(result.condition_number, rel=6e-3)
    assert float(target) == pytest.approx(result.settings.sigma**2, rel=6e-3)
    assert relation == ("≤" if result.converged else ">")


def address(visitor):
    return dict(parse_qsl(urlsplit(visitor.page.url).query))


def test_the_first_visit_is_the_finished_airfoil_and_every_page_draws_it(visitor):
    result = gc.sparsify(gc.sample_graph("airfoil"))
    shown = visitor.open().map("sparsifier_maps")
    assert [len(shown.edges(panel)) for panel in range(3)] == [12_289, 4_252, result.kept.sum()]
    texts = {}
    for page in PAGES:
        if page.path:
            visitor.go(page.tab)
        assert not visitor.errors
        assert visitor.page.locator(".stPlotlyChart .main-svg, .grass-map").count()
        if page.uses_graph:
            assert_headline(visitor, result)
        texts[page.path] = visitor.text
    assert f"accepts {result.rounds[0].n_added:,}," in texts["ranking"]
    assert f"{result.n_extra_edges:,} recovered edges" in texts["heat"]
    assert f"{gc.spectral_drawings(result).likeness:.3f}" in texts["drawing"]
    assert f"moves {gc.compare_partitions(result).differs.sum()} nodes" in texts["partition"]


def test_sigma_and_t_move_by_keyboard_and_the_address_restores_them(visitor):
    graph = gc.mesh_2d(14, 11, weights="random")
    visitor.open("/?graph=mesh&rows=14&columns=11&weights=random&sigma=3")
    visitor.slide("sigma", "ArrowLeft")
    assert_headline(visitor, gc.sparsify(graph, 2.5))
    visitor.slide("t")
    result = gc.sparsify(graph, 2.5, 3)
    assert_headline(visitor, result)
    visitor.go("Heat")
    wanted = {"graph": "mesh", "rows": "14", "columns": "11", "weights": "random", "sigma": "2.5", "t": "3"}
    assert address(visitor) == wanted
    visitor.open(visitor.page.url.removeprefix(visitor.url))
    assert_headline(visitor, result)
    visitor.go("Ranking")
    visitor.select("graph", "Karate club")
    assert address(visitor) == {"graph": "karate", "sigma": "2.5", "t": "3"}
    with visitor.redrawing():
        visitor.page.go_back()
    assert address(visitor) == wanted
    assert_headline(visitor, result)


def test_a_bad_file_is_refused_and_a_good_one_comes_back_sparsified(visitor):
    visitor.open("/?source=upload&sigma=2")
    visitor.upload("bad.mtx", b"%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1.0\n3 1 oops\n")
    assert re.search(r"[Ll]ine 4", " ".join(visitor.errors))

    mesh = gc.mesh_2d(7, weights="random")
    rows = [f"<i>{u}</i>,<i>{v}</i>,{w}" for (u, v), w in zip(mesh.edges, mesh.weights, strict=True)]
    text = "\n".join(["source,target,weight", *rows])
    visitor.upload("**my** :smile: $net$.csv", text.encode())
    result = gc.sparsify(gc.read_graph(io.StringIO(text)), 2)
    assert_headline(visitor, result)
    assert "**my** :smile: $net$.csv" in visitor.text.replace("\u2060", "")
    back = gc.read_graph(io.BytesIO(visitor.download(re.compile("Sparsifier$"))))
    assert np.array_equal(back.edges, result.sparsifier.edges)
    assert np.array_equal(back.weights, result.sparsifier.weights)

    shown = visitor.map("sparsifier_maps")
    shown.area().scroll_into_view_if_needed()
    visitor.page.mouse.move(*shown.locate([0])[0])
    expect(shown.root.get_by_role("tooltip")).to_contain_text(f"node {result.graph.labels[0]}")
    visitor.go("Partition")
    expect(visitor.page.get_by_test_id("stFileUploaderDropzone").first).to_contain_text(".csv")
    assert_headline(visitor, result)


def test_a_selection_on_the_ranking_lights_up_on_the_graph(visitor):
    visitor.open("/ranking?graph=mesh&rows=20&columns=20&sigma=3")
    visitor.drag("ranking_curve", (0.35, 0.3), (0.7, 0.6))
    first, last = map(int, address(visitor)["ranks"].split(","))
    assert 3 < first < 15
    assert 40 < last < 120
    hottest = gc.sparsify(gc.mesh_2d(20), 3).ranking(1).edges
    assert visitor.map("ranking_map").edges(0, "selected") == sorted(hottest[first - 1 : last])
    visitor.click("Clear selection")
    assert "ranks" not in address(visitor)
