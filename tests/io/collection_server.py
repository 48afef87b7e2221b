"""A stand-in for the SuiteSparse site on loopback: one server redirects every path to a second."""

import gzip
import socket
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
import scipy.io

import grass_core as gc
from grass_core.io.suitesparse import download
from tests.io.examples import tarred, written

INDEX = """5
01-Jan-2020 00:00:00
AG-Monien,airfoil1,48,48,164,1,1,1,0,1,1,2D/3D problem,164
Test,grid,30,30,98,1,1,1,0,1,1,2D/3D problem,98
Other,grid,900,900,98,1,1,1,0,1,1,undirected graph
Test,wide,2,3,6,1,1,0,0,0,0,least squares problem,6
Test,vast,900000000,900000000,98,1,1,1,0,1,1,undirected graph,98
"""


def archive(name, matrix):
    return gzip.compress(tarred({f"{name}/{name}.mtx": written(scipy.io.mmwrite, matrix)}))


class Site:
    """`files` is what it serves, and `faults` what goes wrong with the next requests, in order."""

    def __init__(self):
        self.files = {
            "/files/ssstats.csv": INDEX.encode(),
            "/MM/AG-Monien/airfoil1.tar.gz": archive("airfoil1", gc.mesh_2d(6, 8).adjacency()),
            "/MM/Test/grid.tar.gz": archive("grid", gc.mesh_2d(5, 6).laplacian()),
            "/MM/Test/wide.tar.gz": archive("wide", [[1, 2, 3], [4, 5, 6]]),
        }
        self.faults, self.requests, self.url = [], [], ""
        self.closing = threading.Event()

    def answer(self, request):
        self.requests.append(request.path)
        fault, body = self.faults.pop(0) if self.faults else None, self.files.get(request.path)
        if fault == "silent":
            self.closing.wait(10)
        elif body is None or isinstance(fault, int):
            request.send_error(fault or 404)
        else:
            body = b"<!DOCTYPE html><html>Please log in</html>" if fault == "html" else body
            request.send_response(200)
            if fault != "cut without length":
                request.send_header("Content-Length", str(len(body)))
            request.end_headers()
            request.wfile.write(body[: len(body) // 2] if str(fault).startswith("cut") else body)


@contextmanager
def _listening(answer):
    handler = type(
        "Handler",
        (BaseHTTPRequestHandler,),
        {"do_GET": lambda request: answer(request), "log_message": lambda *_: None},
    )
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


@contextmanager
def running_site():
    def redirect(request):
        request.send_response(301)
        request.send_header("Location", files + request.path)
        request.end_headers()

    site = Site()
    with _listening(site.answer) as files, _listening(redirect) as site.url:
        try:
            yield site
        finally:
            site.closing.set()


@pytest.fixture
def offline(monkeypatch, tmp_path):
    """An empty cache, and an address at a port of our own on which nothing listens."""
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{unheard.getsockname()[1]}"
        monkeypatch.setenv("GRASS_EXPLORER_SUITESPARSE_URL", url)
        monkeypatch.setenv("GRASS_EXPLORER_CACHE", str(tmp_path / "cache"))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setattr(download, "PAUSE_SECONDS", 0)
        yield url


@pytest.fixture
def site(offline, monkeypatch):
    with running_site() as running:
        monkeypatch.setenv("GRASS_EXPLORER_SUITESPARSE_URL", running.url)
        yield running
