import errno
import http.client
import os
import shutil
import signal
import socket
import subprocess
import sys
import sysconfig
import zipfile
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import psutil
import pytest

from grass_core.cli import main, serve
from tests.browser.classroom import Student
from tests.browser.driver import serving

ROOT = Path(__file__).parents[2]
# Records any attempt to reach or look up another machine, and refuses it.
WATCHED = """
import sys

def watch(event, arguments):
    if event in ("socket.connect", "socket.getaddrinfo"):
        host = arguments[1][0] if event == "socket.connect" else arguments[0]
        if host != "127.0.0.1":
            print("left the machine for", host, flush=True)
            raise OSError

sys.addaudithook(watch)
"""


def listening(server):
    return {link.laddr.ip for link in psutil.Process(server.pid).net_connections() if link.status == "LISTEN"}


def lend_compiled_kernels(site):
    """Numba trusts a cache if the source has the same size and time, which spares this test a compilation."""
    for cached in (ROOT / "grass_core").rglob("*.nb[ic]"):
        copy = site / cached.relative_to(ROOT)
        source = cached.parents[1] / f"{cached.name.split('.')[0]}.py"
        if source.exists():
            copy.parent.mkdir(exist_ok=True)
            shutil.copy(cached, copy)
            shutil.copystat(source, site / source.relative_to(ROOT))


@pytest.mark.slow
def test_the_wheel_serves_a_file_from_a_folder_with_the_users_own_dashboard(tmp_path):
    source, site, home = (tmp_path / name for name in ("source", "site", "home"))
    for name in ("grass_core", "dashboard", "notebooks", "sample_graphs"):
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation"]
    built = subprocess.run(build, cwd=source, capture_output=True, text=True)
    assert built.returncode == 0, built.stdout + built.stderr
    zipfile.ZipFile(next(source.glob("dist/*.whl"))).extractall(site)
    assert "grass-explorer = grass_core.cli:main" in next(site.glob("*/entry_points.txt")).read_text()

    home.mkdir()
    (home / "dashboard.py").write_text("raise SystemExit('the wrong dashboard')")
    (home / "square.txt").write_text("a b\nb c\nc d\nd a\na c\n")
    lend_compiled_kernels(site)
    # With -S, below, the checkout's editable install is out of reach.
    env = {"PYTHONPATH": os.pathsep.join([str(site), sysconfig.get_path("purelib"), sysconfig.get_path("platlib")])}
    script = WATCHED + "import grass_core.cli as cli; print(cli.__file__, flush=True); sys.exit(cli.main())"
    command = (sys.executable, "-S", "-c", script, "square.txt", "--no-browser")
    with serving(command, cwd=home, env=env) as server, Student(server.url) as student:
        seen = student.open("", {"sigma": 1})
        assert not seen.errors, server.log
        assert seen.metrics["Edges kept"] == "5 of 5"
        assert seen.config.gather_usage_stats is False
        assert seen.theme.heading_font == "serif"
        assert student.open("drawing", {"graph": "karate"}).metrics["Edges kept"].endswith("of 78")
        assert listening(server) == {"127.0.0.1"}
        assert str(site) in server.log
        assert f"is at {server.url}" in server.log
        assert "left the machine" not in server.log


@pytest.mark.slow
def test_streamlit_run_works_and_stays_on_this_machine():
    script = WATCHED + "from streamlit.web.cli import main; main()"
    command = (sys.executable, "-c", script, "run", "dashboard/app.py")
    with serving(command, port_flag="--server.port", cwd=ROOT) as server, Student(server.url) as student:
        seen = student.open("", {"graph": "karate"})
        assert seen.charts
        assert "warning" not in server.log
        assert seen.config.gather_usage_stats is False
        assert listening(server) == {"127.0.0.1"}
        assert "left the machine" not in server.log


def test_a_port_in_use_is_one_line(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["--no-browser", "--port", str(taken.getsockname()[1])]) == 1
    assert "is in use" in capsys.readouterr().err


def test_a_bad_file_is_refused_before_the_server_starts(tmp_path, capsys):
    (tmp_path / "empty.mtx").touch()
    assert main([str(tmp_path / "empty.mtx"), "--no-browser"]) == 1
    assert "empty" in capsys.readouterr().err


def test_a_reserved_port_is_passed_over_unless_it_was_asked_for(monkeypatch):
    def reserving(address, family):
        if address[1] < 8504:
            raise PermissionError(errno.EACCES, "Access is forbidden")
        return socket.socket()

    monkeypatch.setattr(socket, "create_server", reserving)
    assert serve._free_port("127.0.0.1", None) == 8504
    with pytest.raises(ValueError, match="8502: Access is forbidden"):
        serve._free_port("127.0.0.1", 8502)


def test_only_a_private_server_or_one_that_names_its_hosts_is_strict():
    assert set(serve._host_names("127.0.0.1", True, [])) == set(serve.LOOPBACK_NAMES)
    assert serve._host_names("127.0.0.1", False, []) == serve._host_names("0.0.0.0", True, []) == []
    assert {"localhost", "a.test"} < set(serve._host_names("127.0.0.1", False, ["a.test"]))


@pytest.mark.slow
def test_a_server_for_its_own_user_answers_to_no_other_name():
    script = WATCHED + "import webbrowser; webbrowser.open = print; from grass_core.cli import main; sys.exit(main())"
    with serving((sys.executable, "-c", script), env={"STREAMLIT_CLIENT_SHOW_ERROR_DETAILS": "full"}) as server:

        def status(path, host, **headers):
            with closing(http.client.HTTPConnection(server.url.removeprefix("http://"))) as connection:
                connection.request("GET", path, headers={"Host": host, **headers})
                return connection.getresponse().status

        for path in ("/", "/grass-maps/viewer.js"):
            assert [status(path, host) for host in ("localhost:1", "[::1]:1", "other.test")] == [200, 200, 403]
        upgrade = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13"}
        upgrade["Sec-WebSocket-Key"] = "A" * 22 + "=="
        assert status("/_stcore/stream", "localhost", Origin="http://localhost", **upgrade) == 101
        assert status("/_stcore/stream", "other.test", Origin="http://other.test", **upgrade) == 403
        assert status("/_stcore/stream", "localhost", Origin="http://other.test", **upgrade) == 403
        assert "left the machine" not in server.log
        assert "visitors may see tracebacks" in server.log
        if os.name == "posix":
            process = psutil.Process(server.pid)
            process.send_signal(signal.SIGINT)
            assert process.wait(120) == 0 and "Traceback" not in server.log


@pytest.mark.parametrize(
    ("options", "is_offered"), [({}, True), ({"host": "0.0.0.0"}, False), ({"allowed_hosts": ["class.example"]}, False)]
)
def test_only_a_private_server_offers_the_files_other_columns(tmp_path, monkeypatch, options, is_offered):
    from grass_dashboard import hosting

    path = tmp_path / "people.csv"
    path.write_text("source,target,diagnosis\na,b,flu\nb,c,cold\n")
    monkeypatch.setattr(hosting, "HOST", replace(hosting.HOST))
    monkeypatch.setattr("streamlit.web.cli.main", lambda *_, **__: None)
    monkeypatch.setattr("grass_core.cli.serve._announce", lambda *_: None)
    monkeypatch.setattr("grass_core.cli.serve._free_port", lambda *_: 8501)
    serve.serve(str(path), browser=False, **options)
    assert hosting.HOST.graph.n_edges == 2 and (hosting.HOST.file is not None) == is_offered
