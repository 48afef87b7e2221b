import json
import re

import plotly.graph_objects as go
import pytest
from streamlit.testing.v1 import AppTest

from grass_core.maps.scene import scene_of

SCRIPT = """
from grass_dashboard.shell import run_page
from grass_dashboard.views import PAGES

run_page(next(page for page in PAGES if page.path == {path!r}))
"""


def parts(app, kind):
    """The data of each part of the page that the browser's script draws: a "map", the "dial"."""
    found = (json.loads(element.proto.json)["part"] for element in app.get("bidi_component"))
    return [data for data in found if data["kind"] == kind]


def figures(app):
    return [*app.get("plotly_chart"), *parts(app, "map")]


def assert_the_python_lines_draw_the_same_figures(app):
    charts, scenes = [], []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(go.Figure, "show", lambda figure: figure.layout.height and charts.append(figure.to_json()))
        for module in ("map_figures", "lessons"):
            patch.setattr(f"grass_core.plots.{module}.figure_of", lambda chart, *_: scenes.append(chart) or go.Figure())
        exec(app.code[0].value, {})
    assert charts or scenes
    assert charts == [chart.proto.spec for chart in app.get("plotly_chart")]
    # Values that are fetched on hovering, and labels, get a new name each time.
    ours, theirs = (
        re.sub(r'"hover": {(".*?})?}|"labels": {.*?}', "", json.dumps(each))
        for each in ([scene_of(chart).spec for chart in scenes], [data["scene"] for data in parts(app, "map")])
    )
    assert ours == theirs


@pytest.fixture
def open_page(monkeypatch):
    """Run one page without a browser: `open_page("heat", graph="karate", sigma=2)` gives its AppTest.

    `graph` may also be a Graph, which then stands as the file named on the command line.
    """
    from grass_dashboard.hosting import HOST

    monkeypatch.setattr("grass_dashboard.shell.warm_up_the_rest", lambda: None)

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
