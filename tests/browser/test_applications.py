import io

import pandas as pd
import pytest

import grass_core as gc
from grass_core.wording import number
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
    assert "Eigenvector 3 of P" in visitor.map("eigenvector_maps").titles
    assert not visitor.errors


def test_solver_maps_a_grid_and_moves_the_source_on_a_click(visitor):
    graph = gc.sample_graph("power-grid")
    grid, race = gc.analyze_power_grid(graph), gc.compare_preconditioners(gc.sparsify(graph, 5))
    visitor.open("/solver?graph=power-grid")
    assert visitor.metrics["Worst drop"] == f"{number(1000 * grid.worst_drop)} mV"
    assert f"equations in {race.runs[-1].iterations} steps" in visitor.text
    saved = pd.read_csv(io.BytesIO(visitor.download("Each node's voltage")))
    assert dict(saved.to_numpy()) == pytest.approx(grid.voltages)

    shown = visitor.map("response_maps")
    shown.area().scroll_into_view_if_needed()
    with visitor.redrawing():
        visitor.page.mouse.click(*shown.locate([7])[0])
    name = visitor.page.get_by_role("textbox", name="Source node").input_value()
    assert (graph.coordinates[graph.labels.index(name)] == graph.coordinates[7]).all()
    assert f"enters at node {name}" in visitor.text
    assert not visitor.errors


def test_on_a_phone_a_tap_moves_the_source(browser, server):
    phone = browser.new_context(
        viewport={"width": 390, "height": 800}, has_touch=True, is_mobile=True, user_agent="Mobile"
    )
    visitor = Visitor(phone.new_page(), server.url).open("/solver?graph=mesh&rows=9&columns=9")
    shown = visitor.map("response_maps")
    for corner in (72, 8):
        shown.area().scroll_into_view_if_needed()
        with visitor.redrawing():
            visitor.page.touchscreen.tap(*shown.locate([corner])[0])
        assert visitor.page.url.endswith(f"node={corner}")
    phone.close()
