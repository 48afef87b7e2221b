import os
import shutil
import socket
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

import psutil
import pytest

from grass_core.cli import main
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
    for name in ("grass_core", "dashboard", "sample_graphs"):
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
