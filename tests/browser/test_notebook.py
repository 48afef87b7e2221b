"""`explore` in JupyterLab itself."""

import sys

import nbformat
import numpy as np
import pytest
from playwright.sync_api import expect

import grass_core as gc
from tests.browser.driver import PATIENCE, serving
from tests.browser.maps import DrawnMap

pytestmark = [pytest.mark.browser, pytest.mark.slow]

LAB = (
    *(sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"),
    *("--IdentityProvider.token=test", "--ServerApp.port_retries=0", "--LabApp.expose_app_in_browser=True"),
    # These three would go to the internet.
    *("--LabApp.news_url=None", "--LabApp.extension_manager=readonly"),
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
)
CELLS = (
    "import grass_core as gc\nexplorer = gc.explore(gc.mesh_2d(14, 11, weights='random'), sigma=3)\nexplorer",
    "print('kept', explorer.result.kept.sum(), 'at', explorer.sigma.value)\nexplorer.t.value = 4",
)
RUN = """async cell => {
    const notebook = jupyterapp.shell.currentWidget;
    await notebook.sessionContext.ready;
    notebook.content.activeCellIndex = cell;
    await jupyterapp.commands.execute('notebook:run-cell');
}"""


def test_the_widget_follows_its_slider_answers_and_obeys_python(browser, tmp_path):
    graph = gc.mesh_2d(14, 11, weights="random")
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    cells = list(map(nbformat.v4.new_code_cell, CELLS))
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), tmp_path / "explore.ipynb")
    folders = {f"JUPYTER_{name}_DIR": str(tmp_path / name) for name in ("CONFIG", "DATA", "RUNTIME")}
    with serving(LAB, cwd=tmp_path, env=folders) as lab:
        page = browser.new_context(viewport={"width": 1400, "height": 1000}).new_page()
        page.set_default_timeout(PATIENCE * 1000)
        page.goto(f"{lab.url}/lab/tree/explore.ipynb?token=test")
        idle = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"
        page.wait_for_function(idle)
        page.evaluate(RUN, 0)
        shown = DrawnMap(page.locator(".grass-map")).showing("sigma=3&t=2")
        assert shown.edges(2) == np.flatnonzero(gc.sparsify(graph, 3).kept).tolist()

        result = gc.sparsify(graph, 2.5)
        page.get_by_role("slider", name="σ").press("ArrowLeft")
        assert shown.showing("sigma=2.5&t=2").edges(2) == np.flatnonzero(result.kept).tolist()
        expect(page.locator(".grass-explorer dd").first).to_have_text(f"{result.kept.sum()} of {graph.n_edges}")
        edge = graph.edges[result.kept.argmin()].tolist()
        assert shown.ask(edge) == str(result.explain(*edge))
        assert shown.drag([30, 0]).pose["x"] < 0

        page.evaluate(RUN, 1)
        page.get_by_text(f"kept {result.kept.sum()} at 2.5").wait_for()
        result = gc.sparsify(graph, 2.5, 4)
        assert shown.showing("sigma=2.5&t=4").edges(2) == np.flatnonzero(result.kept).tolist()
        page.get_by_role("button", name="Heat").click()
        shown.wait("root.view.panels.length === 2")
        assert shown.edges(1, "kept") == np.flatnonzero(result.kept).tolist() and shown.pose["x"] < 0
        page.context.close()
