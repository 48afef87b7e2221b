from argparse import Namespace

import pytest

import grass_core as gc
from benchmarks import paper
from benchmarks.harness import ROOT
from benchmarks.paper_tables import EXPERIMENTS
from tests.io.collection_server import archive, offline, site

__all__ = ["offline", "site"]


@pytest.fixture
def compare(site, monkeypatch):
    monkeypatch.setattr(paper, "isolated", lambda function, *arguments: function(*arguments))
    monkeypatch.setattr(paper, "warm_up", lambda: None)
    site.files["/MM/Boeing/bcsstk36.tar.gz"] = archive("bcsstk36", gc.mesh_2d(30).laplacian())
    return lambda download: paper.compare("estimates", Namespace(quick=True, large=False, download=download))


def test_nothing_is_downloaded_without_the_flag(compare, site):
    assert "bcsstk36, brack2, raefsky3 (needs `--download`)" in compare(False).partition("Not run:")[2]
    assert not site.requests


def test_a_download_is_run_and_a_failed_one_is_marked(compare):
    text = compare(True)
    assert f"**{gc.sparsify(gc.mesh_2d(30), 10).lambda_max:.2f}**" in text.partition("| bcsstk36 | **ours**")[2]
    assert "brack2, raefsky3 (the download failed)" in text.partition("Not run:")[2]


@pytest.mark.parametrize("part", EXPERIMENTS)
def test_each_table_has_its_place_and_its_columns(part):
    experiment = EXPERIMENTS[part]
    assert f"<!-- {part} -->" in (ROOT / "docs/paper.md").read_text(encoding="utf-8")
    assert len(experiment.repeat(gc.mesh_2d(14, 11))) == len(experiment.columns)
    assert {len(row.split(";")) for row in experiment.rows.values() if row} == {len(experiment.columns)}
