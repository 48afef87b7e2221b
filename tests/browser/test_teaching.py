"""/learn, /hand and /compare, in Chromium."""

import json

import numpy as np
import pytest
from grass_dashboard.lessons import LESSONS
from grass_dashboard.views.compare_pairs import UPLOAD

import grass_core as gc
from tests.browser.driver import Visitor

pytestmark = pytest.mark.browser

BOARD = gc.mesh_2d(7, 10)


def click_edge(visitor, key, graph, edge):
    with visitor.redrawing():
        visitor.page.mouse.click(*visitor.map(key).along(graph.edges[edge]))


def test_a_lesson_is_predicted_revealed_and_restored_from_its_address(visitor):
    visitor.open("/learn")
    share = f"{gc.lesson_example('resistors', distance=1).resistance:.1%}"
    assert share not in visitor.text
    visitor.click("Nearly all")
    assert share in visitor.text
    assert "answer1=c" in visitor.page.url and "distance=1" in visitor.page.url
    visitor.click("Next lesson")
    visitor.slide("wave")
    visitor.open(visitor.page.url.removeprefix(visitor.url))
    assert f"{gc.lesson_example('frequencies', number=5).likeness:.0%}" in visitor.text
    assert not visitor.page.locator(".katex-error").count()
    assert json.loads(visitor.download("GRASS in a page"))["cells"]


def test_a_click_on_an_edge_shows_its_path(visitor):
    visitor.open("/learn?lesson=stretch")
    detour = gc.lesson_example("stretch", rank=60)
    click_edge(visitor, "lesson-stretch", detour.graph, detour.edge)
    assert f"The way round has {len(detour.path)} edges" in visitor.text
    assert "detour=60" in visitor.page.url


def test_edges_are_switched_by_mouse_and_keyboard(visitor):
    start = gc.experiment(BOARD)
    hottest = int(np.argmax(start.heat * ~start.kept))
    added = f"{gc.experiment(BOARD, [hottest]).condition_number:.2f}"
    visitor.open("/hand")
    click_edge(visitor, "board", BOARD, hottest)
    assert visitor.metrics["κ now"] == added
    click_edge(visitor, "board", BOARD, hottest)
    assert visitor.metrics["κ now"] == f"{start.condition_number:.2f}"
    visitor.click("Reset")
    click_edge(visitor, "board", BOARD, hottest)
    assert f"mesh_moves={hottest}" in visitor.page.url
    visitor.click("Undo")
    click_edge(visitor, "board", BOARD, int(np.argmax(start.kept)))
    assert "is a bridge" in visitor.text
    first, second = np.flatnonzero(~start.kept)[-2:]
    visitor.page.locator(".st-key-edge").get_by_role("combobox").focus()
    for edge in (first, second):
        visitor.page.keyboard.type("Add {} – {}".format(*BOARD.edges[edge]))
        with visitor.redrawing():
            visitor.page.keyboard.press("Enter")
    assert visitor.page.url.endswith(f"mesh_moves={first}%2C{second}")


def test_an_edge_is_switched_by_touch_on_a_phone(browser, server):
    phone = browser.new_context(
        viewport={"width": 390, "height": 800}, has_touch=True, is_mobile=True, user_agent="Mobile"
    )
    visitor, edge = (
        Visitor(phone.new_page(), server.url).open("/hand"),
        int(np.argmin(gc.spanning_tree(BOARD))),
    )
    with visitor.redrawing():
        visitor.page.touchscreen.tap(*visitor.map("board").along(BOARD.edges[edge]))
    assert visitor.page.url.endswith(f"mesh_moves={edge}") and not visitor.problems
    phone.close()


def test_compare_shows_the_librarys_numbers_and_inspects_an_upload(visitor):
    result = gc.sparsify(gc.sample_graph("les-miserables"), 3)
    visitor.open("/compare?graph=les-miserables&sigma=3")
    matched = gc.compare_methods(result).matched
    assert f"{matched['spielman-srivastava'].n_components} pieces" in visitor.text
    visitor.click("Your own", "radio")
    table = gc.edge_table(result).query("status != 'dropped'")[["source", "target", "weight"]][::-1]
    other = table.to_csv(index=False) + "Napoleon,Gavroche,1\n"
    visitor.upload("mine.csv", other.encode(), key=UPLOAD)
    assert "1 foreign edge" in visitor.text
    assert (visitor.metrics["Foreign edges"], visitor.metrics["Changed weights"]) == ("1", "0")
    assert "matched by label" in visitor.text and not visitor.errors


def test_every_lesson_fits_a_projector_with_its_answer(visitor):
    parts = ".st-key-page .stColumn :is(p, button, .grass-map, .stPlotlyChart, .st-key-question)"
    lowest = "parts => Math.max(...parts.map(part => part.getBoundingClientRect().bottom))"
    visitor.page.set_viewport_size({"width": 1280, "height": 720})
    visitor.open("/learn")
    for lesson in LESSONS:
        with visitor.redrawing():
            visitor.page.locator(".st-key-guess-a button").click()
        assert visitor.page.get_by_test_id("stMain").evaluate("main => main.scrollTop") == 0
        assert visitor.page.locator(parts).evaluate_all(lowest) <= 720, lesson.name
        if lesson is not LESSONS[-1]:
            visitor.click("Next lesson")
