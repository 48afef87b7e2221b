import io

import pandas as pd
import pytest

import grass_core as gc
from grass_core.plots.theme import number
from tests.browser.driver import Visitor

pytestmark = pytest.mark.browser


def test_spectrum_shows_the_librarys_floor_and_certificate(visitor):
    result = gc.sparsify(gc.sample_graph("les-miserables"), 2)
    visitor.open("/spectrum?graph=les-miserables&sigma=2")
    assert visitor.metrics["Floor"] == f"{result.floor():,} edges"
    assert visitor.metrics["Total stretch"] == number(result.stretch.sum())
    assert "Certified" in visitor.text
    # Streamlit's own export would let a label act as a formula.
    visitor.page.locator(".stDataFrame").hover()
    export = visitor.page.locator("[aria-label^='Download as CSV']")
    assert export.count() == 1 and not export.is_visible()
    visitor.slide("mode")
    assert "Eigenvector 3 of P" in visitor.layout("eigenvector_maps")["annotations"][1]["text"]
    assert not visitor.errors


def test_solver_maps_a_grid_and_moves_the_source_on_a_click(visitor):
    graph = gc.sample_graph("power-grid")
    grid, race = gc.analyze_power_grid(graph), gc.compare_preconditioners(gc.sparsify(graph, 5))
    visitor.open("/solver?graph=power-grid")
    assert visitor.metrics["Worst drop"] == f"{number(1000 * grid.worst_drop)} mV"
    assert f"equations in {race.runs[-1].iterations} steps" in visitor.text
    saved = pd.read_csv(io.BytesIO(visitor.download("Each node's voltage")))
    assert dict(saved.to_numpy()) == pytest.approx(grid.voltages)

    area = visitor.page.locator(".st-key-chart-response_maps .nsewdrag").first
    area.scroll_into_view_if_needed()
    box = area.bounding_box()
    with visitor.redrawing():
        visitor.page.mouse.move(box["x"] + 0.2 * box["width"], box["y"] + 0.8 * box["height"], steps=3)
        visitor.page.wait_for_selector(".hovertext")
        visitor.page.mouse.down()
        visitor.page.mouse.up()
    name = visitor.page.get_by_role("textbox", name="Source node").input_value()
    assert graph.coordinates[graph.labels.index(name)].max() < graph.coordinates.max() / 3
    assert f"enters at node {name}" in visitor.text
    assert not visitor.errors


def test_on_a_phone_a_tap_moves_the_source_and_a_swipe_scrolls(browser, server):
    phone = browser.new_context(
        viewport={"width": 390, "height": 800}, has_touch=True, is_mobile=True, user_agent="Mobile"
    )
    visitor = Visitor(phone.new_page(), server.url).open("/solver?graph=mesh&rows=9&columns=9")
    area = visitor.page.locator(".st-key-chart-response_maps .nsewdrag").first
    area.scroll_into_view_if_needed()
    for share, corner in ((0.07, 72), (0.93, 8)):
        box = area.bounding_box()
        with visitor.redrawing():
            visitor.page.touchscreen.tap(box["x"] + share * box["width"], box["y"] + share * box["width"])
        assert visitor.page.url.endswith(f"node={corner}")

    finger, top = phone.new_cdp_session(visitor.page), area.bounding_box()["y"]
    for step, kind in enumerate(["touchStart", *["touchMove"] * 5]):
        finger.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": 200, "y": top + 250 - 40 * step}]})
    visitor.page.wait_for_function(
        "([area, top]) => area.getBoundingClientRect().y < top - 50", arg=[area.element_handle(), top], timeout=10_000
    )
    phone.close()
