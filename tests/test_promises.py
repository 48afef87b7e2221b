"""Programs written against a release keep working, and files saved by one keep opening."""

from pathlib import Path

import pytest

import grass_core as gc
from tests import surface

ROOT = Path(__file__).resolve().parents[1]
SAVED = sorted((ROOT / "tests" / "saved").iterdir())


def test_nothing_public_has_gone_or_changed():
    assert sorted(surface.recorded() - surface.current()) == []


def test_everything_public_is_on_record():
    assert sorted(surface.current() - surface.recorded()) == [], "run python -m tests.surface"


def test_every_public_name_is_in_the_manual():
    manual = (ROOT / "docs" / "library.md").read_text(encoding="utf-8")
    assert [name for name in gc.__all__ if not name.startswith("_") and f"### `{name}`" not in manual] == []


@pytest.mark.parametrize("path", SAVED, ids=lambda path: path.name)
def test_a_file_saved_by_the_first_release_opens_whole(path):
    graph = gc.read_graph(path)
    assert (graph.n_nodes, graph.edges.tolist()) == (4, [[0, 1], [0, 2], [1, 2]])
    if path.suffix == ".graph":
        assert graph.weights.tolist() == [1, 2, 3]
        return
    assert graph.weights.tolist() == [0.1, 1 / 3, 2e-9]
    assert graph.labels == ("Zürich", "=1+1", "007", "on its own")
    if path.suffix != ".csv":
        assert graph.coordinates.tolist() == [[0, 0], [1, 0.5], [0.25, 1], [2, 2]]
