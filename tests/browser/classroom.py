"""Visitors without browsers: each speaks Streamlit's own protocol to a server on loopback."""

import json
import re
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

from tests.browser.driver import PATIENCE, serving

VISITORS = 30
LOOPBACK = build_opener(ProxyHandler({}))
PATHS = ("ranking", "heat", "drawing", "partition")
LOGGED = """
import logging, sys
from grass_core.cli import main
log = logging.getLogger("grass_dashboard")
log.addHandler(logging.StreamHandler())
log.setLevel(logging.DEBUG)
sys.exit(main())
"""


def logged_server(cache_megabytes, env=None):
    """A server that logs each computation."""
    command = (sys.executable, "-c", LOGGED, "--no-browser")
    return serving(command, env={"GRASS_EXPLORER_CACHE_MB": str(cache_megabytes), **(env or {})})


def computations(server, function=r"\w+"):
    """The function and key of everything computed so far."""
    return re.findall(rf"computed \S+\.({function} \S+)", server.log)


@dataclass
class Seen:
    metrics: dict = field(default_factory=dict)
    errors: list = field(default_factory=list)
    progress: list = field(default_factory=list)
    charts: int = 0
    maps: list = field(default_factory=list)
    seconds: float = 0.0
    config: object = None
    theme: object = None


class Student:
    def __init__(self, url):
        self._url, self._sigma_id = url.replace("http", "ws") + "/_stcore/stream", None
        self._feeds, self._fetched, self._maps = f"{url}/grass-maps", set(), []

    def __enter__(self):
        options = {"max_size": None, "proxy": None, "ping_interval": None, "open_timeout": PATIENCE}
        self._socket = connect(self._url, subprotocols=["streamlit"], **options).__enter__()
        return self

    def __exit__(self, *error):
        self._socket.close()

    def open(self, path, address=None, sigma=None):
        """Go to a page, perhaps moving the σ slider too, and read it to its end."""
        began, seen = time.perf_counter(), Seen()
        self.ask(path, address, sigma)
        # As a browser does: a moved slider asks for its maps at once, and a map's arrays are fetched once.
        for shown in self._maps if sigma is not None else ():
            self._get(f"frame/{shown['feed']}?sigma={sigma}&t=2")
        while not self.read(seen):
            pass
        self._maps = [shown for shown in seen.maps if shown.get("follows")][:1]
        for scene in (shown["scene"] for shown in seen.maps):
            for parcel in (scene["ends"], *(panel["points"] for panel in scene["panels"])):
                if "name" in parcel and parcel["name"] not in self._fetched:
                    self._fetched.add(parcel["name"])
                    self._get(f"parcel/{parcel['name']}")
        seen.seconds = time.perf_counter() - began
        return seen

    def _get(self, path):
        with LOOPBACK.open(f"{self._feeds}/{path}", timeout=PATIENCE) as response:
            response.read()

    def ask(self, path, address=None, sigma=None):
        message = BackMsg()
        message.rerun_script.page_name = path
        message.rerun_script.query_string = urlencode(address or {})
        if sigma is not None:
            state = message.rerun_script.widget_states.widgets.add(id=self._sigma_id)
            if self._sigma_id.endswith("-sigma"):  # Release 1.0 has Streamlit's own slider.
                state.double_array_value.data.append(sigma)
            else:
                state.json_value = json.dumps({"stop": {"sigma": sigma, "t": 2, "stamp": time.monotonic_ns()}})
        self._socket.send(message.SerializeToString())

    def read(self, seen):
        """Note one message from the server. True at the end of the page."""
        message = ForwardMsg.FromString(self._socket.recv(PATIENCE))
        if message.HasField("new_session"):
            seen.config, seen.theme = message.new_session.config, message.new_session.custom_theme
        element = message.delta.new_element
        match element.WhichOneof("type"):
            case "metric":
                seen.metrics[element.metric.label] = element.metric.body
            case "plotly_chart":
                seen.charts += 1
            case "slider" if element.slider.id.endswith("-sigma"):
                self._sigma_id = element.slider.id
            case "bidi_component" if element.bidi_component.id.endswith("-dial"):
                self._sigma_id = element.bidi_component.id
            case "bidi_component" if "-map-" in element.bidi_component.id:
                seen.maps.append(json.loads(element.bidi_component.json)["part"])
            case "alert" if element.alert.format == Alert.ERROR:
                seen.errors.append(element.alert.body)
            case "alert" if element.alert.icon == "spinner":
                seen.progress.append(element.alert.body)
            case "exception":
                seen.errors.append(element.exception.message)
        return message.HasField("script_finished") and message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY


def lesson(url, addresses, sigmas):
    """All at once, each opens an address, and then for each of `sigmas` changes page and moves σ."""

    def attend(number):
        with Student(url) as student:
            views = [student.open("", addresses[number])]
            for step, sigma in enumerate(sigmas):
                path = PATHS[(number + step) % len(PATHS)]
                views += [student.open(path), student.open(path, sigma=sigma)]
            return views

    with ThreadPoolExecutor(len(addresses)) as pool:
        return list(pool.map(attend, range(len(addresses))))
