import io

import pandas as pd
import pytest

import grass_core as gc
from grass_core.plots.theme import number

pytestmark = pytest.mark.browser


def test_spectrum_shows_the_librarys_floor_and_certificate(visitor):
    result = gc.sparsify(gc.sample_graph("les-miserables"), 2)
    visitor.open("/spectrum?graph=les-miserables&sigma=2")
    assert visitor.metrics["Floor"] == f"{result.floor():,} edges"
    assert visitor.metrics["Total stretch"] == number(result.stretch.sum())
    assert "Certified" in visitor.text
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
