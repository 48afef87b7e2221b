import re
import time
from collections import Counter

import pytest

import grass_core as gc
from tests.browser.classroom import VISITORS, Seen, Student, computations, lesson, logged_server

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def server():
    with logged_server(cache_megabytes=1000) as running:
        yield running


def test_thirty_visitors_see_their_own_numbers_and_share_the_work(server):
    sides = [6 + number % 5 for number in range(VISITORS)]
    addresses = [{"graph": "mesh", "rows": side, "columns": 9, "sigma": 3} for side in sides]
    seen = lesson(server.url, addresses, sigmas=[2])
    for side, views in zip(sides, seen, strict=True):
        graph = gc.mesh_2d(side, 9)
        for sigma, view in zip((3, 3, 2), views, strict=True):
            assert not view.errors
            assert view.maps
            kept = gc.sparsify(graph, sigma).sparsifier.n_edges
            assert view.metrics["Edges kept"] == f"{kept} of {graph.n_edges}"
    assert len(computations(server, "sparsify")) == 5 * 2
    assert set(Counter(computations(server)).values()) == {1}
    assert "Traceback" not in server.log


def test_a_million_nodes_show_progress_hold_nobody_up_and_are_abandoned(server):
    with Student(server.url) as researcher, Student(server.url) as student:
        researcher.ask("", {"graph": "mesh", "rows": 1000, "columns": 1000, "sigma": 2, "effort": "thorough"})
        large = Seen()
        while not any(re.search(r"round \d+, κ = ", text) for text in large.progress):
            assert not researcher.read(large)
        finished = len(computations(server, "sparsify"))
        assert student.open("heat", {"graph": "karate", "sigma": 2}).maps
        assert len(computations(server, "sparsify")) == finished + 1
        assert researcher.open("ranking", {"graph": "karate", "sigma": 2}).metrics["Edges kept"].endswith("of 78")
        while "abandoned" not in server.log:
            assert len(computations(server, "sparsify")) == finished + 1
            time.sleep(0.1)


def test_the_other_pages_are_compiled_once_the_first_has_drawn(server):
    with Student(server.url) as student:
        student.open("", {"graph": "karate"})
    while not (outcome := re.search("^warm$|Compiling ahead failed", server.log, re.MULTILINE)):
        time.sleep(0.1)
    assert outcome[0] == "warm"
