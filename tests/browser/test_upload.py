import gzip
import re

import pytest

import grass_core as gc
from grass_core.io.writing import graph_bytes
from tests.browser.driver import Visitor

pytestmark = pytest.mark.browser


def upload_slowly(route):
    if route.request.method == "PUT":
        route.request.frame.wait_for_timeout(1000)
    route.continue_()


def test_a_bad_file_then_a_good_one_that_only_this_visitor_sees(visitor, context):
    visitor.open("/?source=upload&sigma=2")
    visitor.upload("bad.csv", b"a,b,1\nb,c,<b>x</b>\n")
    assert "Line 2 has '<b>x</b>'" in visitor.errors[0]
    visitor.page.route("**/upload_file/**", upload_slowly)
    graph = gc.mesh_2d(6, 7, weights="random")
    visitor.upload("mesh.mtx.gz", gzip.compress(graph_bytes(graph, "laplacian").data))
    expected = f"{gc.sparsify(graph, 2).sparsifier.n_edges} of {graph.n_edges}"
    assert not visitor.errors and visitor.metrics["Edges kept"] == expected

    other = Visitor(context.new_page(), "").open(visitor.page.url)
    assert "Upload a graph" in other.text
    assert not other.metrics and "mesh.mtx" not in other.page.content()
    other.page.close()

    visitor.click("Built in", "radio")
    visitor.click("Upload", "radio")
    assert visitor.metrics["Edges kept"] == expected
    visitor.click("Remove mesh.mtx.gz")
    assert not visitor.metrics


def test_an_ambiguous_table_is_settled_and_survives_a_change_of_page(visitor):
    visitor.open("/?source=upload")
    visitor.upload("cloud.txt", b"0.1 0.2\n0.3 0.9\n0.5 0.4\n0.9 0.9\n")
    assert "ambiguous" in visitor.page.get_by_test_id("stSidebar").inner_text()
    visitor.page.get_by_role("combobox", name="Format").fill("points")
    visitor.click("Table of points", "option")
    visitor.go("Ranking")
    assert not visitor.errors and visitor.metrics["Edges kept"].endswith("of 6")


def test_a_warning_a_role_and_the_users_own_table_back(visitor):
    rows = "".join(f"<i>{u},<i>{v},{1 + u * v % 7},{2 + u},=1+1\n" for u in range(12) for v in range(u))
    visitor.open("/?source=upload&sigma=3")
    visitor.upload("roads.csv", f"from,to,distance,lanes,note\n{rows}".encode())
    notices = visitor.page.locator(".st-key-notices")
    assert "<i>1" in notices.inner_text()
    visitor.select("role-upload-1-3", "Weight")
    assert "weight lanes" in notices.inner_text() and not notices.get_by_test_id("stAlert").count()
    visitor.select("role-upload-1-2", "Weight")
    with visitor.redrawing():
        notices.locator(".st-key-remedy-upload-0 button").click()
    assert not notices.get_by_test_id("stAlert").count()
    # Scrolling closes an open list, so the box comes to rest in view first.
    formats = visitor.page.locator(".st-key-format").get_by_role("combobox")
    formats.scroll_into_view_if_needed()
    formats.evaluate("() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    visitor.select("format", "Your own file")
    header, *kept = visitor.download(re.compile("Sparsifier$")).decode().splitlines()
    assert header == "from,to,distance,lanes,note" and visitor.metrics["Edges kept"] == f"{len(kept)} of 66"
    assert set(kept) < set(rows.replace("=", "'=").splitlines())
