import json
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import grass_core as gc
from grass_core import plots

NOTEBOOKS = Path(__file__).parents[1] / "notebooks"


def test_the_sliders_give_the_librarys_result_and_figure():
    graph = gc.mesh_2d(10, 12)
    explorer = gc.explore(graph, seed=3)
    explorer.sigma.value, explorer.t.value = 2.5, 3
    expected = gc.sparsify(graph, 2.5, 3, seed=3)
    assert (explorer.result.kept == expected.kept).all()
    explorer.view.value = "Rounds"
    (output,) = explorer.picture.outputs
    shown = output["data"]["application/vnd.plotly.v1+json"]
    assert shown["data"] == json.loads(plots.condition_by_round(expected).to_json())["data"]
    explorer.sigma.value = 0.5
    assert "sigma must be" in explorer.summary.value and (explorer.result.kept == expected.kept).all()


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "ipywidgets", None)
    monkeypatch.delitem(sys.modules, "grass_core.plots.widget", raising=False)
    with pytest.raises(ImportError, match=r"grass-explorer\[notebook\]"):
        gc.explore(gc.mesh_2d(3))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "shown"),
    [("tour", "Sparsification</b>"), ("preconditioner", "Sparsification</b>"), ("grass-in-a-page", "by the library")],
)
def test_the_notebook_runs(name, shown, tmp_path):
    notebook = nbformat.read(NOTEBOOKS / f"{name}.ipynb", 4)
    nbformat.validate(notebook)
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any(shown in str(output) for output in outputs)
    assert not [output.text for output in outputs if output.get("name") == "stderr"]


def test_a_share_and_fitted_weights_go_through_to_the_library():
    graph = gc.random_graph(40, 400)
    explorer = gc.explore(graph, keep=0.3, weights="fitted")
    explorer.keep.value = 0.25
    assert (explorer.result.edge_weights == gc.sparsify(graph, keep=0.25, weights="fitted").edge_weights).all()
    with pytest.raises(gc.GraphError, match="not both"):
        gc.explore(graph, 5, keep=0.3)
