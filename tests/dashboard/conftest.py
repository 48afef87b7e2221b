import pytest
from streamlit.testing.v1 import AppTest

SCRIPT = """
from grass_dashboard.shell import run_page
from grass_dashboard.views import PAGES

run_page(next(page for page in PAGES if page.path == {path!r}))
"""


@pytest.fixture
def open_page(monkeypatch):
    """Run one page without a browser: `open_page("heat", graph="karate", sigma=2)` gives its AppTest.

    `graph` may also be a Graph, which then stands as the file named on the command line.
    """
    from grass_dashboard.hosting import HOST

    def run(path="", **address):
        if not isinstance(address.get("graph", ""), str):
            monkeypatch.setattr(HOST, "graph", address.pop("graph"))
            monkeypatch.setattr(HOST, "graph_name", "own.mtx")
        app = AppTest.from_string(SCRIPT.format(path=path), default_timeout=180)
        app.query_params.update({key: str(value) for key, value in address.items()})
        app.run()
        assert not app.exception
        return app

    return run
