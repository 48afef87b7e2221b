import json
import re

import pytest

import grass_core as gc
from grass_core import plots
from grass_core.cli import main
from grass_core.plots import report

FIGURE = re.compile(r'<figure><script type="application/json">(.*?)</script>')


def test_the_report_holds_the_librarys_figures_and_settings_that_repeat_the_result(tmp_path):
    result = gc.sparsify(gc.mesh_2d(9, 11, weights="random"), 2.5, seed=4)
    gc.write_report(result, tmp_path / "report.html", title="A mesh")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    figures = [json.loads(text) for text in FIGURE.findall(page)]
    assert len(figures) == 9
    assert figures[0]["data"] == json.loads(plots.sparsifier_maps(result).to_json())["data"]
    assert result.certify().explanation in page
    names = {"graph": result.graph}
    exec(re.search("<pre>(.*?)</pre>", page, re.S)[1].replace("&#x27;", "'"), names)
    assert (names["result"].kept == result.kept).all()


@pytest.mark.parametrize("graph", [gc.Graph(1, []), gc.mesh_2d(1, 4), gc.Graph(7, [(0, 1), (1, 2), (0, 2), (4, 5)])])
@pytest.mark.parametrize("budget", [None, 0])
def test_awkward_results_have_a_report_with_the_true_verdict(graph, budget):
    result = gc.sparsify(graph, 1.2, max_extra_edges=budget)
    page = report.report_html(result, "Small")
    assert FIGURE.search(page)
    assert ("is not met" in page) == (not result.converged)


def test_a_large_graph_says_what_is_left_out(monkeypatch):
    monkeypatch.setattr(report, "EIGENVECTOR_EDGES", 10)
    assert "left out above 10 edges" in report.report_html(gc.sparsify(gc.mesh_2d(4)), "Mesh")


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
