import pytest

from tests.browser.driver import Visitor, serving
from tests.io.collection_server import running_site

pytestmark = pytest.mark.browser


def test_offline_says_so_and_offers_the_samples(visitor):
    visitor.open("/?source=suitesparse")
    assert "Cannot reach the SuiteSparse collection" in visitor.text
    visitor.click("Karate club")
    assert visitor.metrics["Edges kept"].endswith("of 78")


def test_searching_downloading_and_linking(context):
    with running_site() as site, serving(env={"GRASS_EXPLORER_SUITESPARSE_URL": site.url}) as server:
        visitor = Visitor(context.new_page(), server.url).open("/?source=suitesparse")
        visitor.click("Search", "radio")
        with visitor.redrawing():
            visitor.page.get_by_role("textbox", name="Name").fill("test grid")
            visitor.page.keyboard.press("Enter")
        site.faults = ["cut"]
        visitor.click("Download and open")
        assert not visitor.errors and visitor.metrics["Edges kept"].endswith("of 49")
        assert "matrix=Test" in visitor.page.url
        visitor.page.close()
        assert not visitor.problems and "Traceback" not in server.log
