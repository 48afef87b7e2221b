import base64
import re
from xml.etree import ElementTree

import pytest

import grass_core as gc
from grass_core.errors import Doubt
from grass_core.maps.colours import RECOVERED, TREE
from grass_core.plots import display


def drawing(html):
    return ElementTree.fromstring(base64.b64decode(re.search(r"base64,([^\"]+)", html)[1]))


def test_a_result_shows_its_numbers_and_every_kept_edge():
    result = gc.sparsify(gc.mesh_2d(10, 12), 3)
    html = result._repr_html_()
    assert f"{result.sparsifier.n_edges} of 218" in html
    segments = {path.get("stroke"): path.get("d").count("M") for path in drawing(html)}
    assert (segments[TREE], segments[RECOVERED]) == (119, result.n_extra_edges)


def test_a_large_graph_becomes_a_small_picture():
    html = gc.mesh_2d(300)._repr_html_()
    assert drawing(html)[0].get("href").startswith("data:image/png")
    assert len(html) < 300_000


def test_a_layout_that_would_be_slow_is_not_started(monkeypatch):
    monkeypatch.setattr(display, "positions", None)
    html = gc.random_graph(10_000, 30_000)._repr_html_()
    assert "30,000" in html and "<img" not in html


def test_labels_and_notes_stay_text():
    html = gc.Graph(2, [(0, 1)], labels=["<script>", "b"], notes=["<iframe>"])._repr_html_()
    assert "&lt;script&gt;" in html and "<script" not in html and "<iframe" not in html


@pytest.mark.parametrize("graph", [gc.Graph(1, []), gc.Graph(3000, []), gc.mesh_2d(1, 3), gc.mesh_3d(3)])
def test_awkward_graphs_draw(graph):
    assert len(drawing(graph._repr_html_()))
    assert len(drawing(gc.sparsify(graph)._repr_html_()))


def test_a_warning_stands_before_any_number_of_notes_with_its_remedy():
    doubt = Doubt("<b> looks like a length.", "Invert", invert_weights=True)
    graph = gc.Graph(2, [(0, 1)], notes=[*"abcdefgh", doubt])
    for shown in (graph._repr_html_(), gc.sparsify(graph)._repr_html_()):
        assert shown.count("Warning:</b> &lt;b&gt; looks") == 1 and "<code>invert_weights=True</code>" in shown
