"""The report as a handout, opened from a file with the network off."""

from contextlib import contextmanager

import numpy as np
import pytest
from playwright.sync_api import expect

import grass_core as gc
from tests.browser.driver import PATIENCE
from tests.browser.maps import DrawnMap, until

pytestmark = pytest.mark.browser


@contextmanager
def opened(browser, path):
    """Any request, script error or refusal by the page's own policy fails the test."""
    page, problems = browser.new_context(offline=True).new_page(), []
    local = (path.as_uri(), "data:", "blob:")
    page.set_default_timeout(PATIENCE * 1000)
    page.on("request", lambda request: request.url.startswith(local) or problems.append(request.url))
    page.on("pageerror", lambda error: problems.append(str(error)))
    page.on("console", lambda message: message.type == "error" and problems.append(message.text))
    page.goto(path.as_uri())
    settle(page)
    yield page
    page.context.close()
    assert not problems


def settle(page):
    busy = "section:not([hidden]) :is(figure[aria-busy], .grass-map:not([data-state=ready]))"
    until(page.locator("body"), f"root.querySelector('figure') && !root.querySelector('{busy}')")


def test_the_downloaded_report_has_a_working_slider_and_maps_that_answer(visitor, browser, tmp_path):
    graph, path = gc.sample_graph("les-miserables"), tmp_path / "report.html"
    path.write_bytes(visitor.open("/?graph=les-miserables&sigma=2.5").download("Report"))
    with opened(browser, path) as page:
        assert (page.locator(".grass-map").count(), page.locator("figure .cartesianlayer").count()) == (5, 4)
        heat = DrawnMap(page.locator("#heat .grass-map"))
        heat.root.get_by_role("button", name="Back").click()
        assert heat.wait("root.dataset.stop.includes('after')").edges(1, "kept") == (
            np.flatnonzero((own := gc.sparsify(graph, 2.5)).kept_after(len(own.rounds) - 1)).tolist()
        )
        page.get_by_role("slider", name="σ").press("ArrowLeft")
        result, shown = gc.sparsify(graph, 2), DrawnMap(page.locator("#sparsifier .grass-map"))
        assert shown.showing("sigma=2&t=2").edges(2) == np.flatnonzero(result.kept).tolist()
        expect(page.locator("header dd").first).to_have_text(f"{result.kept.sum()} of 254")
        assert result.certify().explanation in page.locator("#guarantee").inner_text()
        settle(page)
        chart = page.locator("#rounds figure").nth(1)
        assert chart.evaluate("chart => chart.data[0].y.at(-1)") == result.kept.sum()

        bridge = graph.edges.tolist().index(sorted(map(graph.labels.index, ["Napoleon", "Myriel"])))
        hub = graph.edges.tolist().index(sorted(map(graph.labels.index, ["Valjean", "Cosette"])))
        for edge in (bridge, hub, int(result.rounds[0].added[0]), int(result.kept.argmin())):
            why = result.explain(*(graph.labels[node] for node in graph.edges[edge]))
            shown.root.evaluate("(root, edge) => root.view.card.showEdge(root.view.picture, edge)", edge)
            assert shown.answer() == str(why)
            found = dict(zip(shown.selection["edges"], shown.selection["shares"], strict=True))
            assert found == pytest.approx(dict(zip(why.detour.tolist(), why.currents, strict=True)), abs=1e-6)


def test_users_text_stays_text_in_a_report(browser, tmp_path, few_stops):
    markup = "</script><img src=x id=injected>"
    graph = gc.mesh_2d(4).replace(labels=[markup, "<!--<script>", *range(14)], notes=[markup])
    gc.write_report(gc.sparsify(graph, 2), tmp_path / "report.html", title=markup)
    with opened(browser, tmp_path / "report.html") as page:
        shown = DrawnMap(page.locator("#sparsifier .grass-map"))
        assert page.locator("h1").inner_text().startswith(markup)
        assert shown.ask(graph.edges[0]).startswith(f"Edge {markup} – <!--<script> ")
        expect(shown.root.get_by_role("tooltip")).to_contain_text(markup)
        assert not page.locator("#injected").count()


def test_sections_come_and_go_with_the_rounds(browser, tmp_path, few_stops):
    gc.write_report(gc.sparsify(gc.Graph(3, [(0, 1), (1, 2), (0, 2)]), 20), tmp_path / "report.html")
    with opened(browser, tmp_path / "report.html") as page:
        assert not page.locator("#rounds").is_visible()
        page.get_by_role("slider", name="σ").press("Home")
        settle(page)
        assert page.locator("#rounds .xtitle").first.is_visible()
        assert DrawnMap(page.locator("#sparsifier .grass-map")).showing("sigma=1.5&t=2").edges(2) == [0, 1, 2]
