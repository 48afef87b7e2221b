"""Start a server on loopback, and drive its pages in Chromium. The benchmarks use this too."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from tests.browser.maps import PATIENCE, DrawnMap

COMMAND = (
    sys.executable,
    "-c",
    "import sys; from grass_core.cli import main; sys.exit(main())",
    "--no-browser",
)
QUIET = ("background-networking", "component-update", "sync", "quic")

DIALLED = {"sigma": "Similarity σ", "keep": "Edges to keep", "t": "Power steps"}

SETTLED = """previous => {
    const run = document.body.dataset.run;
    return run && run !== previous
        && document.querySelector('.stApp').dataset.testScriptState === 'notRunning'
        && !document.querySelector('[data-testid=stSkeleton], [data-stale=true]')
        && !document.querySelector('[data-moving], .grass-map:not([data-state=ready]), .grass-map[data-opening]')
        && [...document.querySelectorAll('[class*=st-key-map-]')].every(map => map.querySelector('.grass-map'))
        && [...document.querySelectorAll('.stPlotlyChart')].every(chart => chart.querySelector('.main-svg'));
}"""
# Replacing a file reruns the page twice: without the old file, and then with the new.
FILE_READ = f"previous => ({SETTLED})(previous) && document.body.innerText.includes('How to read it')"


@dataclass
class Server:
    url: str
    pid: int
    log_path: Path

    @property
    def log(self):
        return self.log_path.read_text(encoding="utf-8")


@contextmanager
def serving(command=COMMAND, *, port_flag="--port", cwd=None, env=None):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "server.log")
        # Nothing listens on this port, so the collection is offline unless a test serves one.
        settings = {
            "GRASS_EXPLORER_SUITESPARSE_URL": f"http://127.0.0.1:{port}/none",
            "GRASS_EXPLORER_CACHE": folder,
        }
        with log.open("wb") as output:
            process = subprocess.Popen(
                [*command, port_flag, str(port)],
                cwd=cwd or folder,
                env={**os.environ, **settings, **(env or {})},
                stdout=output,
                stderr=subprocess.STDOUT,
            )
        try:
            server = Server(f"http://127.0.0.1:{port}", process.pid, log)
            deadline = time.monotonic() + PATIENCE
            while not _answers(port):
                assert process.poll() is None and time.monotonic() < deadline, server.log
                time.sleep(0.1)
            yield server
        finally:
            process.terminate()
            try:
                process.wait(10)
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()


def _answers(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


def find_chromium():
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


@contextmanager
def chromium(*more_flags):
    from playwright.sync_api import sync_playwright

    flags = [
        *(f"--disable-{feature}" for feature in QUIET),
        "--no-first-run",
        "--disable-gpu",
        "--disable-webgl",
        "--disable-webgl2",
        *more_flags,
    ]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=flags)
        try:
            yield browser
        finally:
            browser.close()


class Visitor:
    """One tab. `page` is Playwright's."""

    def __init__(self, page, url):
        self.page, self.url, self.problems = page, url, []
        page.set_default_timeout(PATIENCE * 1000)
        page.on("pageerror", lambda error: self.problems.append(str(error)))
        page.on("request", self._note_foreign)

    def _note_foreign(self, request):
        if not request.url.startswith(("http://127.0.0.1:", "data:", "blob:")):
            self.problems.append(f"request to {request.url}")

    def open(self, address="/"):
        self.page.goto(self.url + address)
        self.page.wait_for_function(SETTLED, arg=None)
        return self

    @contextmanager
    def redrawing(self, until=SETTLED):
        """Around an action that reruns the page: waits until it is drawn again."""
        previous = self.page.evaluate("document.body.dataset.run")
        yield
        self.page.wait_for_function(until, arg=previous)

    def go(self, tab):
        with self.redrawing():
            self.page.get_by_test_id("stTopNavLink").filter(has_text=tab, visible=True).first.click()

    def click(self, name, role="button"):
        with self.redrawing():
            self.page.get_by_role(role, name=name).first.click()

    def slide(self, key, keystroke="ArrowRight"):
        with self.redrawing():
            self.slider(key).press(keystroke)

    def slider(self, key):
        if key in DIALLED:
            return self.page.get_by_role("slider", name=DIALLED[key])
        return self.page.locator(f".st-key-{key}").get_by_role("slider")

    def map(self, key):
        return DrawnMap(self.page.locator(f".st-key-figure-{key} .grass-map"))

    def select(self, key, label):
        self.page.locator(f".st-key-{key}").get_by_role("combobox").click()
        self.click(label, "option")

    def drag(self, key, start, end):
        """Drag a box on the chart's first panel, between two (across, down) shares of it."""
        area = self.page.locator(f".st-key-chart-{key} .nsewdrag").first
        area.scroll_into_view_if_needed()
        box = area.bounding_box()
        first, last = ((box["x"] + x * box["width"], box["y"] + y * box["height"]) for x, y in (start, end))
        with self.redrawing():
            self.page.mouse.move(*first)
            self.page.mouse.down()
            self.page.mouse.move(*last, steps=4)
            self.page.mouse.up()

    def upload(self, name, data, key="upload"):
        with self.redrawing(FILE_READ):
            file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
            self.page.locator(f".st-key-{key}-graph input[type=file]").set_input_files(file)

    def download(self, name):
        with self.page.expect_download() as download:
            self.page.get_by_role("button", name=name).first.click()
        return Path(download.value.path()).read_bytes()

    def layout(self, key):
        """The Plotly layout of a chart, as drawn."""
        return self.page.locator(f".st-key-chart-{key} .js-plotly-plot").evaluate("chart => chart.layout")

    @property
    def metrics(self):
        labels, values = (self.page.get_by_test_id(f"stMetric{part}").all_inner_texts() for part in ("Label", "Value"))
        return dict(zip(map(str.strip, labels), map(str.strip, values), strict=True))

    @property
    def text(self):
        return self.page.get_by_test_id("stMain").inner_text()

    @property
    def errors(self):
        return self.page.locator("[data-testid=stAlertContentError], [data-testid=stException]").all_inner_texts()
