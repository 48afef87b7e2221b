import base64
import html
import json
import re
import zlib

import pytest

import grass_core as gc
from grass_core import plots
from grass_core.cli import main
from grass_core.plots import handout, report
from grass_core.wording import number

pytestmark = pytest.mark.usefixtures("few_stops")


def carried(page):
    return json.loads(zlib.decompress(base64.b64decode(re.search('id="data">(.*?)</script>', page)[1])))


def test_each_stop_holds_the_librarys_figures_and_settings_that_repeat_its_result(tmp_path):
    result = gc.sparsify(gc.mesh_2d(9, 11, weights="random"), 2.25, seed=4)
    gc.write_report(result, tmp_path / "report.html", title="A mesh")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert html.escape(result.certify().explanation) in page
    stops = carried(page)["stops"]
    assert len(stops) == 7 and "2.25" in stops
    for sigma, stop in stops.items():
        names, expected = {"graph": result.graph}, gc.sparsify(result.graph, float(sigma), seed=4)
        exec(stop["sections"]["settings"]["text"], names)
        assert (names["result"].kept == expected.kept).all()
        assert stop["facts"]["Edges kept"] == f"{expected.kept.sum()} of {result.graph.n_edges}"
        if expected.rounds:
            chart = stop["sections"]["rounds"]["figures"][0]["chart"]
            assert chart["data"] == json.loads(plots.condition_by_round(expected).to_json())["data"]


@pytest.mark.slow
def test_the_airfoils_has_every_stop_in_under_ten_megabytes(monkeypatch):
    monkeypatch.undo()
    page = report.report_html(gc.sparsify(gc.sample_graph("airfoil")), "Airfoil")
    assert len(carried(page)["stops"]) == 39 and len(page.encode()) < 10**7


@pytest.mark.parametrize("graph", [gc.Graph(1, []), gc.mesh_2d(1, 4), gc.Graph(7, [(0, 1), (1, 2), (0, 2), (4, 5)])])
@pytest.mark.parametrize("budget", [None, 0])
def test_awkward_results_have_a_report_with_the_true_verdict(graph, budget):
    result = gc.sparsify(graph, 1.2, max_extra_edges=budget)
    page = report.report_html(result, "Small")
    assert carried(page)["stops"]["1.2"]["sections"]["sparsifier"]["figures"][0]["scene"]
    assert ("is not met" in page) == (not result.converged)


def test_a_large_graph_says_what_is_left_out(monkeypatch):
    monkeypatch.setattr(handout, "EIGENVECTOR_EDGES", 10)
    monkeypatch.setattr(handout, "EDGES_IN_ALL", 10)
    monkeypatch.setattr(report, "MAX_EDGES", 20)
    page = report.report_html(gc.sparsify(gc.mesh_2d(4)), "Mesh")
    assert "left out above 10 edges" in page and list(carried(page)["stops"]) == ["3.0", "5.0", "20.0"]
    assert "Beyond 20 edges" in carried(page)["stops"]["5.0"]["sections"]["sparsifier"]["figures"][0]["note"]


def test_a_report_needs_a_result_and_a_folder(tmp_path):
    with pytest.raises(gc.GraphError, match="what sparsify returns"):
        gc.write_report(gc.mesh_2d(3), tmp_path / "report.html")
    with pytest.raises(gc.GraphError, match="absent"):
        gc.write_report(gc.sparsify(gc.mesh_2d(3)), tmp_path / "absent" / "report.html")


def test_the_command_names_the_page_after_the_graph(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["report", "karate", "--sigma", "3", "--json"]) == 0
    facts = json.loads(capsys.readouterr().out)
    assert facts["edges_kept"] == gc.sparsify(gc.sample_graph("karate"), 3).sparsifier.n_edges
    assert f"{facts['edges_kept']} of 78" in (tmp_path / "karate-report.html").read_text(encoding="utf-8")
    assert main(["report", "karate", "--sigma", "2", "--max-extra-edges", "1", "-o", "missed.html"]) == 3
    assert (tmp_path / "missed.html").exists()


def test_the_command_never_replaces_its_input(tmp_path, capsys):
    path = tmp_path / "edges.txt"
    path.write_text("a b\nb c\n")
    assert main(["report", str(path), "-o", str(path)]) == 1
    assert path.read_text() == "a b\nb c\n"
    assert "different files" in capsys.readouterr().err


def test_a_report_of_a_share_slides_over_shares_and_keeps_the_weights_fitted():
    graph = gc.random_graph(40, 400)
    data = carried(report.report_html(gc.sparsify(graph, keep=90, weights="fitted"), "Dense"))
    assert data["control"]["name"] == "keep"
    for share, stop in data["stops"].items():
        expected = gc.sparsify(graph, keep=float(share), weights="fitted")
        assert stop["facts"]["Edges kept"] == f"{expected.kept.sum()} of 400"
        assert stop["facts"]["κ reached"] == number(expected.condition_number)
        assert (stop["why"]["fitted"] is None) == expected.has_original_weights
