import os

import pytest

import grass_core as gc
from grass_core.io import suitesparse
from tests.io.collection_server import offline, site
from tests.io.helpers import assert_same, noted

__all__ = ["offline", "site"]
pytestmark = pytest.mark.usefixtures("offline")


def cached_files():
    return [path.name for path in suitesparse.cache_folder().rglob("*") if path.is_file()]


def test_a_matrix_comes_through_the_redirect_once(site):
    steps = []
    graph = gc.fetch_suitesparse("Test/grid", progress=lambda *step: steps.append(step))
    assert_same(graph, gc.mesh_2d(5, 6))
    assert noted(graph, "Test/grid", "CC-BY")
    assert steps[-1] == (len(site.files["/MM/Test/grid.tar.gz"]),) * 2
    assert_same(gc.fetch_suitesparse("Test/grid"), graph)
    assert site.requests == ["/MM/Test/grid.tar.gz"]


def test_the_real_index_and_archives(site, shared):
    folder = shared / "formats" / "suitesparse"
    site.files["/files/ssstats.csv"] = (folder / "ssstats.csv").read_bytes()
    site.files["/MM/HB/1138_bus.tar.gz"] = (shared / "graphs" / "1138_bus.tar.gz").read_bytes()
    site.files["/MM/Pajek/Journals.tar.gz"] = (folder / "MM" / "Journals.tar.gz").read_bytes()
    index = suitesparse.fetch_index()
    assert len(index) == 2893
    assert set(suitesparse.PAPER_MATRICES) <= {listing.name for listing in index}
    assert suitesparse.search(index, "THERMAL1")[0].name == "Schmid/thermal1"
    found = suitesparse.search(index, "bus", "power network problem", (500, 1000))
    assert [listing.name for listing in found] == ["HB/662_bus", "HB/685_bus"]
    site.faults = ["cut"]
    assert gc.fetch_suitesparse("1138_bus").n_edges == 1458
    assert len(gc.fetch_suitesparse("Pajek/Journals").labels) == 124


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("Test/grod", "Did you mean 'Test/grid'"),
        ("test/wide", "'Test/wide'"),
        ("grid", "Several groups"),
        ("zzz", "no matrix"),
    ],
)
def test_a_wrong_name(site, name, cause):
    with pytest.raises(gc.GraphError, match=cause):
        gc.fetch_suitesparse(name)
    assert cached_files() == ["ssstats.csv"]


@pytest.mark.parametrize("name", ["../x", "a/../b", "/a/b", "a/b?c", "a/b/c", "", None])
def test_a_name_is_never_a_path_or_an_address(site, name):
    with pytest.raises(gc.GraphError, match="not a SuiteSparse name"):
        gc.fetch_suitesparse(name)
    assert not site.requests


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("cut", "was cut"),
        ("cut without length", "cut short"),
        ("html", "HTML"),
        (503, "503"),
        (403, "403"),
        ("silent", "timed out"),
    ],
)
def test_a_failed_download_leaves_nothing_in_the_cache(site, fault, cause):
    site.faults = [fault] * 3
    with pytest.raises(gc.GraphError, match=cause):
        gc.fetch_suitesparse("Test/grid", timeout=0.1 if fault == "silent" else 30)
    assert not cached_files()


def test_a_download_is_retried(site):
    site.faults = ["cut", 503]
    assert gc.fetch_suitesparse("Test/grid").n_nodes == 30
    assert len(site.requests) == 3


def test_an_abandoned_or_oversized_download_leaves_nothing(site):
    with pytest.raises(ZeroDivisionError):
        gc.fetch_suitesparse("Test/grid", progress=lambda done, total: 1 / 0)
    with pytest.raises(gc.GraphError, match="max_bytes"):
        gc.fetch_suitesparse("Test/grid", limits=gc.Limits(max_bytes=100))
    assert not cached_files()


def test_a_damaged_cache_is_replaced(site):
    path = suitesparse.fetch_archive("Test/grid")
    path.write_bytes(path.read_bytes()[:100])
    assert gc.fetch_suitesparse("Test/grid").n_nodes == 30


def test_offline_offers_what_is_at_hand(site, offline, monkeypatch):
    gc.fetch_suitesparse("Test/grid")
    index = suitesparse.fetch_index()
    os.utime(suitesparse.cache_folder() / "ssstats.csv", (0, 0))
    monkeypatch.setenv("GRASS_EXPLORER_SUITESPARSE_URL", offline)
    assert suitesparse.fetch_index() == index
    assert gc.fetch_suitesparse("Test/grid").n_nodes == 30
    with pytest.raises(gc.GraphError, match=r"offline.*'airfoil'.*'Test/grid'.*upload"):
        gc.fetch_suitesparse("Test/wide")


@pytest.mark.parametrize("fault", ["html", "cut without length"])
def test_a_bad_index_is_not_kept(site, fault):
    site.faults = [fault] * 3
    with pytest.raises(gc.GraphError, match="Cannot reach"):
        suitesparse.fetch_index()
    assert not cached_files()
