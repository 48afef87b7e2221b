"""The addresses that feed the maps, on a server of our own."""

import json
import urllib.error

import pytest

import grass_core as gc
from grass_core.maps.frames import headline
from tests.browser.classroom import LOOPBACK, Student
from tests.browser.driver import serving

pytestmark = pytest.mark.slow


def test_frames_answers_and_refusals_also_under_a_folder():
    graph = gc.sample_graph("karate")
    with serving(env={"STREAMLIT_SERVER_BASE_URL_PATH": "class"}) as server, Student(f"{server.url}/class") as student:
        (shown,) = student.open("", {"graph": "karate", "seed": 3}).maps
        frames, answers = (f"{kind}/{shown['feed']}" for kind in ("frame", "explain"))

        def get(path):
            try:
                with LOOPBACK.open(f"{server.url}/class/grass-maps/{path}") as response:
                    return response.status, response.read()
            except urllib.error.HTTPError as error:
                return error.code, error.read()

        facts, result = json.loads(get(f"{frames}?sigma=1.5&t=3")[1])["facts"], gc.sparsify(graph, 1.5, 3, seed=3)
        assert {**facts, "Time": ""} == {**headline(result), "Time": ""}
        assert str(result.explain(*(graph.labels or range(34))[:2])).endswith(
            json.loads(get(f"{answers}?sigma=1.5&t=3&edge=0")[1])["text"]
        )
        assert get(f"parcel/{shown['scene']['ends']['name']}") == (200, graph.edges.astype("<u4").tobytes())
        for path, status, words in (
            (f"{frames}?sigma=nan&t=2", 422, b"sigma must"),
            (f"{frames}?sigma=2&t=99", 422, b"t up to 10"),
            (f"{frames}?t=2", 422, b"number for sigma"),
            (f"{answers}?sigma=2&t=2&edge=78", 422, b"The edge"),
            ("frame/unknown?sigma=2&t=2", 410, b"no longer"),
            ("parcel/unknown", 410, b"no longer"),
        ):
            found = get(path)
            assert found[0] == status and words in found[1]
        assert "Traceback" not in server.log
