import pytest
from playwright.sync_api import expect

from tests.browser.driver import PATIENCE, Visitor, chromium, find_chromium, serving

expect.set_options(timeout=1000 * PATIENCE)


@pytest.fixture(scope="session")
def browser():
    if find_chromium() is None:
        pytest.skip("needs Chromium on the PATH")
    with chromium("--process-per-site") as running:
        yield running


@pytest.fixture(scope="session")
def server(browser):
    with serving() as running:
        yield running


@pytest.fixture(scope="session")
def context(browser, server):
    """Shared, with one tab that stays open to keep its process, so that Streamlit's scripts are compiled once."""
    shared = browser.new_context(viewport={"width": 1500, "height": 1100})
    shared.new_page().goto(f"{server.url}/_stcore/health")
    return shared


@pytest.fixture
def visitor(context, server):
    """A new tab, and so a new session. A script error or a traceback in the server's log fails the test."""
    logged = len(server.log)
    tab = Visitor(context.new_page(), server.url)
    yield tab
    tab.page.close()
    assert not tab.problems
    assert "Traceback" not in server.log[logged:], server.log[logged:]
