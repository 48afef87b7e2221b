"""The viewer in the dashboard: moving about, finding, asking and saving."""

import io
import re
from urllib.parse import parse_qsl, urlsplit
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import grass_core as gc
from tests.browser.driver import Visitor

pytestmark = pytest.mark.browser

MESH = gc.mesh_2d(14, 11, weights="random")
ON_MESH = "?graph=mesh&rows=14&columns=11&weights=random&sigma=3"
# Records what the maps write on their canvases.
LETTERING = """const write = CanvasRenderingContext2D.prototype.fillText;
window.written = new Set();
CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
    written.add(text);
    write.call(this, text, ...place);
};
"""


def viewed_box(visitor):
    visitor.page.wait_for_function("location.search.includes('view=')")
    return list(map(float, dict(parse_qsl(urlsplit(visitor.page.url).query))["view"].split(",")))


def test_the_canvas_has_ink_on_the_sparsifiers_edges_and_nowhere_else(visitor):
    result, shown = gc.sparsify(MESH, 3), visitor.open(f"/{ON_MESH}").map("sparsifier_maps")
    corner = shown.area(2).bounding_box()
    places = shown.locate(range(MESH.n_nodes), 2) - [corner["x"], corner["y"]]
    columns, rows = places[MESH.edges].mean(axis=1).astype(int).T
    red, _, blue, alpha = shown.pixels(2)[rows, columns].T
    assert ((alpha > 0) == result.kept).all()
    assert ((red > blue) == (result.kept & ~result.tree)).all()


def test_the_panels_move_in_step_without_the_server_and_the_view_is_kept(visitor):
    shown, requests = visitor.open(f"/{ON_MESH}").map("sparsifier_maps"), []
    run = visitor.page.evaluate("document.body.dataset.run")
    visitor.page.on("request", lambda request: re.search("ahead|parcel", request.url) or requests.append(request.url))
    before = [shown.locate([0, 153], panel) for panel in range(3)]
    shown.drag([40, -25], panel=1)
    for panel in range(3):
        assert shown.locate([0, 153], panel) - before[panel] == pytest.approx(np.array([[40, -25]] * 2), abs=0.1)
    held = shown.locate([60])[0].round()
    visitor.page.mouse.move(*held)
    visitor.page.mouse.wheel(0, -300)
    shown.wait("root.view.camera.pose.zoom > 2")
    assert shown.locate([60])[0] == pytest.approx(held, abs=1.5)
    assert not requests and visitor.page.evaluate("document.body.dataset.run") == run

    pose = shown.pose
    visitor.slide("sigma")
    assert shown.pose == pose
    visitor.go("Partition")
    assert visitor.map("cut_maps").pose == visitor.map("fiedler_maps").pose == pose
    left, right, bottom, top = viewed_box(visitor)
    assert left < MESH.coordinates[60, 0] < right and bottom < MESH.coordinates[60, 1] < top and right - left < 6
    visitor.open(visitor.page.url.removeprefix(visitor.url))
    assert visitor.map("cut_maps").pose == pytest.approx(pose, rel=2e-3, abs=1e-3)
    visitor.select("graph", "Karate club")
    assert visitor.map("cut_maps").pose["zoom"] == 1 and "view=" not in visitor.page.url


def test_an_address_of_the_first_release_opens_on_its_box(visitor):
    shown = visitor.open("/?graph=mesh&rows=40&columns=40&zoom_sparsifier_maps=10,20,5,15").map("sparsifier_maps")
    assert viewed_box(visitor) == pytest.approx([10, 20, 5, 15])
    assert shown.locate([10 * 40 + 15])[0] == pytest.approx(shown.middle(), abs=1)
    assert not visitor.page.get_by_test_id("stAlert").count()


def test_the_wheel_scrolls_the_page_until_ctrl_is_held(visitor):
    shown, main = visitor.open(f"/{ON_MESH}").map("sparsifier_maps"), visitor.page.get_by_test_id("stMain")
    visitor.page.mouse.move(*shown.middle())
    visitor.page.mouse.wheel(0, 40)
    visitor.page.wait_for_function("main => main.scrollTop > 0", arg=main.element_handle())
    assert shown.pose["zoom"] == 1
    visitor.page.keyboard.down("Control")
    visitor.page.mouse.wheel(0, -100)
    shown.wait("root.view.camera.pose.zoom > 1")


def test_a_copy_that_is_stale_or_gone_does_not_take_the_map_with_it(visitor):
    shown = visitor.open(f"/{ON_MESH}").map("sparsifier_maps")
    visitor.page.evaluate("""async () => {
        const page = await import(performance.getEntries().find(entry => entry.name.includes('viewer.js')).name);
        const [gone, stale] = [document.createElement('div'), document.createElement('div')];
        document.body.appendChild(stale).dataset.stale = 'true';
        for (const parentElement of [gone, stale])
            page.mount({data: {part: {kind: 'map', name: 'sparsifier_maps'}}, parentElement});
        stale.remove();
    }""")
    assert shown.root.count() == 1 and len(shown.edges(0)) == MESH.n_edges


def test_a_click_tells_an_edges_story_and_lights_its_detour(visitor):
    result, shown = gc.sparsify(MESH, 3), visitor.open(f"/{ON_MESH}").map("sparsifier_maps")
    dropped = int(result.kept.argmin())
    for edge, panel in ((result.tree.argmax(), 1), (result.rounds[1].added[0], 2), (dropped, 2)):
        why = result.explain(*MESH.edges[edge].tolist())
        assert shown.ask(MESH.edges[edge], panel) == str(why)
        assert shown.selection["edges"] == why.detour.tolist()
    corner = shown.area(2).bounding_box()
    column, row = (np.array(shown.along(MESH.edges[why.detour[0]], 2)) - [corner["x"], corner["y"]]).astype(int)
    assert shown.pixels(2, overlay=True)[row, column, :3] == pytest.approx([18, 160, 134], abs=3)
    # The question stands while σ changes.
    visitor.slide("sigma", "Home")
    assert shown.answer() == str(gc.sparsify(MESH, 1).explain(*MESH.edges[dropped].tolist()))


def test_names_show_and_the_keyboard_alone_finds_a_node_and_asks_an_edge(visitor):
    graph = gc.sample_graph("les-miserables")
    visitor.page.add_init_script(LETTERING)
    shown = visitor.open("/?graph=les-miserables&sigma=2").map("sparsifier_maps")
    assert {"Valjean", "Gavroche", "Marius", "Javert"} <= set(visitor.page.evaluate("[...written]"))
    search = shown.root.get_by_role("combobox", name="Find a node")
    search.fill("napol")
    search.press("Enter")
    shown.wait("root.view.camera.pose.zoom > 1")
    assert shown.locate([graph.labels.index("Napoleon")])[0] == pytest.approx(shown.middle(), abs=1)
    assert shown.card == "Napoleon has 1 neighbour: Myriel"
    shown.root.get_by_role("button", name="Myriel").press("Enter")
    assert shown.answer() == str(gc.sparsify(graph, 2).explain("Napoleon", "Myriel"))
    stage = shown.root.get_by_role("application")
    before = shown.pose
    stage.press("ArrowRight")
    stage.press("+")
    assert shown.pose["x"] > before["x"] and shown.pose["zoom"] == pytest.approx(1.5 * before["zoom"])
    stage.press("0")
    shown.wait("root.view.camera.isHome")
    search.fill("Sherlock")
    search.press("Enter")
    assert shown.card == "No node is called “Sherlock”."


def test_a_fine_mesh_is_even_and_any_of_its_edges_can_be_named(visitor):
    graph = gc.mesh_2d(300, weights="random")
    shown = visitor.open("/?graph=mesh&rows=300&columns=300&weights=random&sigma=15").map("sparsifier_maps")
    tooltip = shown.root.get_by_role("tooltip")
    # At first a close-up in the corner shows the mesh itself: lines with paper between them.
    side = len(shown.pixels())
    close_up = shown.pixels()[30 : side // 3, -side // 3 : -10, :3].min(axis=2)
    assert 0.4 < (close_up == 255).mean() < 0.95
    for top in (side // 2, 30, 30):
        opacity = shown.pixels()[top:-30, 30:-30, 3]
        assert opacity.min() > 60 and opacity.std() < 0.02 * opacity.mean()
        shown.root.get_by_role("application").press("+")
        shown.wait()
    visitor.page.mouse.move(*shown.middle())
    expect(tooltip).to_have_text(re.compile(r"^(edge|node) \d+"))
    for _ in range(5):
        shown.root.get_by_role("application").press("+")
    edge = int(np.argmax(graph.edges[:, 0] == 150 * 300 + 150))
    visitor.page.mouse.move(*shown.wait().along(graph.edges[edge]))
    expect(tooltip).to_have_text("edge {} – {}edge of Gweight {:.3g}".format(*graph.edges[edge], graph.weights[edge]))


def test_a_small_share_of_a_crowded_graph_looks_small(visitor):
    graph = gc.social_graph(1200, 25)
    rows = [f"{u} {v}" for u, v in graph.edges]
    visitor.open("/?source=upload&sigma=10").upload("crowd.txt", "\n".join(rows).encode())
    shown = visitor.map("sparsifier_maps")
    assert len(shown.edges(2)) < 0.15 * graph.n_edges
    assert 0.1 < shown.pixels(2)[..., 3].sum() / shown.pixels(0)[..., 3].sum() < 0.4


def test_one_panel_fills_the_page_or_the_screen_with_a_switch_and_a_wipe(visitor):
    shown = visitor.open(f"/{ON_MESH}").map("sparsifier_maps")
    small = shown.area(2).bounding_box()["width"]
    shown.root.get_by_role("button", name="Enlarge: Sparsifier P").click()
    assert shown.area(2).bounding_box()["width"] > 2.9 * small and not shown.area(0).is_visible()
    shown.root.get_by_role("button", name="Spanning tree ·").click()
    assert shown.area(1).is_visible() and not shown.area(2).is_visible()
    shown.root.get_by_role("combobox", name="Wipe").select_option("0")
    shown.root.get_by_role("slider", name="Wipe").fill("30")
    box, note = shown.area(1).bounding_box(), shown.root.get_by_role("tooltip")
    shown.wait("[0, 1].every(at => root.querySelectorAll('.grass-sheet')[at].firstChild.width > 900)")
    tree = np.flatnonzero(gc.sparsify(MESH, 3).tree)
    places = np.array([shown.along(MESH.edges[edge], 1) for edge in tree[:20]])
    assert places[:, 0].min() < box["x"] + 0.3 * box["width"] < places[:, 0].max()
    for place, kind in ((places[places[:, 0].argmin()], "edge of G"), (places[places[:, 0].argmax()], "tree edge")):
        visitor.page.mouse.move(*place)
        expect(note).to_contain_text(kind)
    shown.root.get_by_role("button", name="Fill the screen").click()
    with visitor.redrawing():
        shown.root.get_by_role("slider", name="σ").press("ArrowLeft")
    assert shown.edges(2) == np.flatnonzero(gc.sparsify(MESH, 2.5).kept).tolist()
    assert shown.root.evaluate("root => root === document.fullscreenElement")


@pytest.mark.parametrize(("path", "key"), [("?", "sparsifier_maps"), ("drawing?space=3&", "drawing_pair")])
def test_a_graph_in_space_turns_in_all_its_panels(visitor, path, key):
    shown = visitor.open(f"/{path}graph=mesh-3d&side=4&sigma=2").map(key)
    before = [shown.pixels(panel) for panel in (0, 1)]
    turn = shown.pose["turn"]
    assert shown.drag([100, 0]).pose["turn"] == pytest.approx(turn + 0.8)
    assert all((shown.pixels(panel) != before[panel]).mean() > 0.01 for panel in (0, 1))
    visitor.page.wait_for_function(r"/view=([^&]*%2C){4}1\.36%2C0\.42/.test(location.search)")


def test_maps_and_charts_download_as_png_and_svg(visitor):
    visitor.open("/?graph=karate&sigma=2")
    picture = Image.open(io.BytesIO(visitor.download("Download as PNG: The graph")))
    assert picture.format == "PNG" and picture.width > 2000
    assert (242, 106, 27) in {colour for _, colour in picture.convert("RGB").getcolors(2**24)}
    drawing = ElementTree.fromstring(visitor.download("Download as SVG: The graph"))
    assert 78 in [path.get("d", "").count("M") for path in drawing.findall(".//{*}path")]
    assert "Graph G · 78 edges" in [text.text for text in drawing.findall(".//{*}text")]
    assert b"condition number" in visitor.download("Download as SVG: The condition number")


def test_a_dark_page_gets_light_ink(visitor):
    shown = visitor.open("/partition?graph=karate&sigma=2").map("cut_maps")

    def lightness():
        pixels = shown.wait().pixels()
        return pixels[pixels[..., 3] > 200][:, :3].max(axis=1).min()

    assert lightness() < 70
    with visitor.redrawing():
        visitor.page.emulate_media(color_scheme="dark")
    assert lightness() > 120


def test_on_a_phone_the_panels_stack_a_swipe_scrolls_and_two_fingers_zoom(browser, server):
    phone = browser.new_context(viewport={"width": 390, "height": 800}, has_touch=True, is_mobile=True)
    visitor = Visitor(phone.new_page(), server.url).open(f"/{ON_MESH}")
    shown, fingers = visitor.map("sparsifier_maps"), phone.new_cdp_session(visitor.page)
    main = visitor.page.get_by_test_id("stMain")
    assert shown.area(1).bounding_box()["y"] > shown.area(0).bounding_box()["y"] + 200
    assert main.evaluate("main => main.scrollWidth <= main.clientWidth")

    def touch(*moments):
        for at, places in enumerate([*moments, []]):
            kind = "touchEnd" if not places else "touchMove" if at else "touchStart"
            points = [{"x": x, "y": y, "id": finger} for finger, (x, y) in enumerate(places)]
            fingers.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    x, y = shown.middle().tolist()
    touch(*[[(x - gap, y), (x + gap, y)] for gap in (30, 45, 60)])
    shown.wait("Math.abs(root.view.camera.pose.zoom - 2) < 0.01")
    shown.root.get_by_role("button", name="Show the whole graph").tap()
    x, y = shown.wait("root.view.camera.isHome").middle(1).tolist()
    top = main.evaluate("main => main.scrollTop")
    touch(*[[(x, y - 30 * step)] for step in range(5)])
    visitor.page.wait_for_function("([main, top]) => main.scrollTop > top + 50", arg=[main.element_handle(), top])
    assert shown.pose["y"] == 0
    shown.root.get_by_role("slider", name="σ").fill("2")
    assert shown.showing("sigma=2&t=2").edges(2) == np.flatnonzero(gc.sparsify(MESH, 2).kept).tolist()
    assert not visitor.problems
    phone.close()
