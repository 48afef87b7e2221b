import io
import re
from urllib.parse import parse_qsl, urlsplit
from xml.etree import ElementTree

import numpy as np
import pytest
from grass_dashboard.views import PAGES
from PIL import Image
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


def segments(layout, axis):
    return sum(shape["path"].count("M") for shape in layout["shapes"] if shape["xref"] == axis)


def test_the_first_visit_is_the_finished_airfoil_and_every_page_draws_it(visitor):
    result = gc.sparsify(gc.sample_graph("airfoil"))
    layout = visitor.open().layout("sparsifier_maps")
    assert [segments(layout, axis) for axis in ("x", "x2", "x3")] == [12_289, 4_252, result.kept.sum()]
    texts = {}
    for page in PAGES:
        if page.path:
            visitor.go(page.tab)
        assert not visitor.errors
        assert visitor.page.locator(".stPlotlyChart .main-svg").count()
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

    visitor.page.locator(".st-key-chart-sparsifier_maps .point").first.hover(force=True)
    expect(visitor.page.locator(".hovertext")).to_have_text(re.compile(r"node <i>\d+</i>"))
    visitor.go("Partition")
    expect(visitor.page.get_by_test_id("stFileUploaderDropzone").first).to_contain_text(".csv")
    assert_headline(visitor, result)


def test_figures_download_as_png_and_svg(visitor):
    visitor.open("/?graph=karate&sigma=2")
    picture = Image.open(io.BytesIO(visitor.download("Download as PNG: The graph")))
    assert picture.format == "PNG"
    assert picture.width > 2000
    assert (242, 106, 27) in {colour for _, colour in picture.convert("RGB").getcolors(2**24)}
    drawing = ElementTree.fromstring(visitor.download("Download as SVG: The graph"))
    assert 78 in [path.get("d", "").count("M") for path in drawing.findall(".//{*}path")]


def test_a_box_on_a_picture_redraws_it_as_lines(visitor):
    visitor.open("/?graph=mesh&rows=130&columns=130&sigma=10")
    assert len(visitor.layout("sparsifier_maps")["images"]) == 3
    assert visitor.page.locator(".st-key-chart-sparsifier_maps image").count() == 3
    visitor.drag("sparsifier_maps", (0.4, 0.4), (0.6, 0.6))
    layout = visitor.layout("sparsifier_maps")
    left, right, bottom, top = map(float, address(visitor)["zoom_sparsifier_maps"].split(","))
    assert (left, right, bottom, top) == pytest.approx((51, 78, 51, 78), abs=1.5)
    assert not layout.get("images")
    assert segments(layout, "x") == pytest.approx(2 * (right - left) * (top - bottom), rel=0.15)
    visitor.click("Zoom out")
    assert visitor.layout("sparsifier_maps")["images"]


def test_a_selection_on_the_ranking_lights_up_on_the_graph(visitor):
    visitor.open("/ranking?graph=mesh&rows=20&columns=20&sigma=3")
    visitor.drag("ranking_curve", (0.35, 0.3), (0.7, 0.6))
    first, last = map(int, address(visitor)["ranks"].split(","))
    assert 3 < first < 15
    assert 40 < last < 120
    assert visitor.layout("ranking_map")["shapes"][-1]["path"].count("M") == last - first + 1
    visitor.click("Clear selection")
    assert "ranks" not in address(visitor)


def test_the_rounds_step_and_play_to_the_end(visitor):
    rounds = len(gc.sparsify(gc.mesh_2d(12), 2).rounds)
    visitor.open(f"/heat?graph=mesh&rows=12&columns=12&sigma=2&after={rounds - 1}")
    visitor.click("Back")
    assert address(visitor)["after"] == str(rounds - 2)
    visitor.page.get_by_role("button", name=re.compile("Play$")).click()
    visitor.page.get_by_role("button", name="Pause").wait_for()
    visitor.page.get_by_text(f"After {rounds} rounds and").wait_for()
    visitor.page.get_by_role("button", name=re.compile("Play$")).wait_for()


def test_the_two_drawings_in_space_turn_together(visitor):
    visitor.open("/drawing?graph=mesh-3d&side=4&sigma=2&space=3")
    before = visitor.layout("drawing_pair")["scene2"]["camera"]["eye"]
    visitor.page.wait_for_function("document.querySelector('.js-plotly-plot')._fullLayout.scene2._scene?.glplot")
    box = visitor.page.locator(".st-key-chart-drawing_pair").bounding_box()
    visitor.page.mouse.move(box["x"] + 200, box["y"] + 200)
    visitor.page.mouse.down()
    visitor.page.mouse.move(box["x"] + 300, box["y"] + 220, steps=4)
    # The camera follows the pointer frame by frame, and a busy machine draws few of them.
    # It circles, so any one coordinate may come back to where it began.
    apart = "(a, b) => Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z)"
    moved = f"""before => {{
        const scene = document.querySelector('.js-plotly-plot')._fullLayout.scene._scene;
        return ({apart})(scene.getCamera().eye, before) > 0.05;
    }}"""
    visitor.page.wait_for_function(moved, arg=before, timeout=30_000)
    visitor.page.mouse.up()
    turned = f"""before => {{
        const {{ scene, scene2 }} = document.querySelector('.js-plotly-plot').layout, apart = {apart};
        return apart(scene2.camera.eye, before) > 0.05 && apart(scene2.camera.eye, scene.camera.eye) < 1e-6;
    }}"""
    visitor.page.wait_for_function(turned, arg=before, timeout=30_000)


def test_a_phone_stacks_the_panels_and_a_dark_page_gets_light_ink(visitor):
    visitor.open("/partition?graph=karate&sigma=2")
    with visitor.redrawing():
        visitor.page.set_viewport_size({"width": 390, "height": 800})
    layout = visitor.layout("cut_maps")
    assert layout["yaxis2"]["domain"][1] < layout["yaxis"]["domain"][0]
    assert visitor.page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    with visitor.redrawing():
        visitor.page.emulate_media(color_scheme="dark")
    assert visitor.layout("cut_maps")["annotations"][0]["font"]["color"] == "#e7eaf0"
