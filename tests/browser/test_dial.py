"""σ, t and the rounds act while they are held."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

import grass_core as gc
from grass_core.maps.frames import headline
from grass_core.maps.heat import heat_maps

pytestmark = pytest.mark.browser

MESH = gc.mesh_2d(14, 11, weights="random")
ON_MESH = "?graph=mesh&rows=14&columns=11&weights=random&sigma=3"
# Keeps the page from hearing of anything, so that what changes is the viewer's doing alone.
DEAFEN = "() => { window.speak = WebSocket.prototype.send; WebSocket.prototype.send = () => {}; }"
# Notes each change of the stop on show and of the edges that have arrived.
RECORD = """root => {
    window.seen = [];
    const note = () => seen.push([root.dataset.stop, Number(root.dataset.arrived), [...root.view.picture.arrivals]]);
    new MutationObserver(note).observe(root, {attributeFilter: ['data-arrived']});
}"""


def hold(visitor, key, share):
    box = visitor.slider(key).bounding_box()
    visitor.page.mouse.move(box["x"] + 8 + share * (box["width"] - 16), box["y"] + box["height"] / 2)


def shades(shown, panel):
    (pens,) = [pens for _, pens in shown.layers(panel) if len(pens) > 1]
    return {edge: shade for shade, group in enumerate(pens) for edge in group}


def expected_shades(result, **options):
    layer = [each for each in heat_maps(result, **options).layers if getattr(each, "scale", None)][-1]
    edges = np.flatnonzero(layer.which)
    return dict(zip(edges.tolist(), layer.scale.shades(layer.values[edges]).tolist(), strict=True))


def test_the_map_and_the_headline_follow_the_finger_and_the_rest_looks_stale(visitor):
    shown = visitor.open(f"/{ON_MESH}").map("sparsifier_maps")
    visitor.page.evaluate(DEAFEN)
    hold(visitor, "sigma", 2 / 19)
    visitor.page.mouse.down()
    for sigma in (2, 1.5, 6):
        hold(visitor, "sigma", (sigma - 1) / 19)
        result = gc.sparsify(MESH, sigma)
        assert shown.showing(f"sigma={sigma}&t=2").edges(2) == np.flatnonzero(result.kept).tolist()
        assert {**visitor.metrics, "Time": ""} == {**headline(result), "Time": ""}
    expect(visitor.page.locator(".st-key-lead")).to_have_css("opacity", "0.35")
    visitor.page.mouse.up()
    visitor.page.evaluate("() => { WebSocket.prototype.send = speak; }")
    visitor.slide("t")
    assert f"{gc.sparsify(MESH, 6, 3).n_extra_edges} edges in" in visitor.text
    expect(visitor.page.locator(".st-key-lead")).to_have_css("opacity", "1")


@pytest.mark.parametrize("page", ["ranking", "heat", "drawing", "partition"])
def test_each_pages_map_for_a_held_stop_is_the_one_that_the_page_draws_there(visitor, page):
    picture = "root => JSON.stringify(root.view.picture.panels.map(panel => [panel.title, panel.signature]))"
    key = {"ranking": "ranking_map", "heat": "heat_maps", "drawing": "drawing_pair", "partition": "cut_maps"}[page]
    shown = visitor.open(f"/{page}{ON_MESH}").map(key)
    before = shown.root.evaluate(picture)
    visitor.page.evaluate(DEAFEN)
    visitor.slider("sigma").press("ArrowLeft")
    held = shown.showing("sigma=2.5&t=2").root.evaluate(picture)
    visitor.open(f"/{page}{ON_MESH.replace('sigma=3', 'sigma=2.5')}")
    assert before != held == visitor.map(key).root.evaluate(picture)


def test_a_map_that_waits_looks_stale_and_stops_fetched_ahead_need_no_server(visitor):
    held = []
    visitor.page.route(re.compile(r"/frame/.*sigma=20&"), lambda route: held.append(route))
    shown = visitor.open(f"/{ON_MESH}").map("sparsifier_maps")
    with visitor.page.expect_request(re.compile(r"sigma=5&t=2&ahead")):
        visitor.slide("t", "ArrowRight")
        visitor.slide("t", "ArrowLeft")
    visitor.page.evaluate(DEAFEN)
    visitor.page.route(re.compile(r"/frame/"), lambda route: held.append(route))
    visitor.slider("sigma").press("ArrowRight")
    assert shown.showing("sigma=3.5&t=2").edges(2) == np.flatnonzero(gc.sparsify(MESH, 3.5).kept).tolist()
    visitor.slider("sigma").press("End")
    expect(shown.root.locator(".grass-panel").first).to_have_css("opacity", "0.35")
    expect(visitor.page.locator(".st-key-headline")).to_have_css("opacity", "0.35")
    assert "σ = 20" in shown.root.locator(".grass-badge").text_content()
    for route in held:
        route.abort()


def test_the_rounds_step_and_play_with_their_edges_in_order(visitor):
    result = gc.sparsify(MESH, 3)
    last = len(result.rounds)
    shown = visitor.open(f"/heat{ON_MESH}&after={last - 1}").map("heat_maps")
    visitor.click("Back")
    assert f"after={last - 2}" in visitor.page.url and f"After {last - 2} round" in visitor.text
    assert shades(shown, 1) == expected_shades(result, after=last - 2)
    shown.root.evaluate(RECORD)
    visitor.click("Play")
    assert f"After {last} rounds and" in visitor.text and "after=" not in visitor.page.url
    for step in result.rounds[-2:]:
        seen = [each for each in visitor.page.evaluate("seen") if each[0].endswith(f"after={step.number - 1}")]
        counts = [count for _, count, _ in seen]
        assert counts == sorted(counts) and counts[-1] == step.n_added
        assert seen[-1][2] == step.added.tolist()
    assert max(shades(shown, 1).values()) < 20
    with visitor.redrawing():
        shown.root.get_by_role("checkbox", name="own scale").check()
    assert shades(shown, 1) == expected_shades(result, own_scale=True) and max(shades(shown, 1).values()) == 20
    assert "own=true" in visitor.page.url


def test_a_share_of_the_edges_is_held_like_sigma_and_fitted_weights_show_by_width(visitor):
    graph = gc.sample_graph("les-miserables")
    shown = visitor.open("/?graph=les-miserables&fitted=true").map("sparsifier_maps")
    visitor.click("A size", "radio")
    with visitor.redrawing():
        visitor.slider("keep").fill("0.5")
    result = gc.sparsify(graph, keep=0.5, weights="fitted")
    assert "keep=0.5" in visitor.page.url and "sigma" not in visitor.page.url
    assert shown.edges(2) == np.flatnonzero(result.kept).tolist()
    for _, pens in shown.layers(2):
        weights = np.concatenate([np.sort(result.edge_weights[group]) for group in pens])
        assert sum(map(bool, pens)) > 2 and (np.diff(weights) >= 0).all()
