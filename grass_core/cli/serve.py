"""Start the dashboard."""

import errno
import ipaddress
import os
import socket
import threading
import time
import webbrowser
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..errors import GraphError, require_integer
from .inputs import file_content, is_collection_name, open_graph

FIRST_PORT = 8501
EVERY_INTERFACE = {"0.0.0.0": "127.0.0.1", "::": "::1"}
LOOPBACK_NAMES = ("localhost", "*.localhost", "127.0.0.1", "::1")


def serve(
    file: str | None,
    *,
    host: str = "127.0.0.1",
    port: int | None = None,
    browser: bool = True,
    allowed_hosts: Sequence[str] = (),
    reading: dict[str, Any] | None = None,
) -> int:
    """Serve until interrupted. `file` is read first, so that a bad one is refused in the terminal."""
    import grass_dashboard
    from grass_dashboard import hosting
    from streamlit.web import cli

    port = _free_port(host, port)
    if file is not None:
        graph = open_graph(file, reading or {})
        # A pipe cannot be read again, to apply a remedy or to be given back.
        can_reread = os.path.isfile(os.path.expanduser(file)) or is_collection_name(file)  # noqa: PTH111, PTH113
        # A class is shown the graph, but the file's other columns may be nobody's business.
        is_private = _is_loopback(host) and not allowed_hosts
        hosting.open_with(graph, file, reading or {}, file_content(file) if can_reread and is_private else None)
    script = str(Path(grass_dashboard.__file__).with_name("app.py"))
    # These outrank the user's own Streamlit settings; the theme and the rest lie beside the script.
    options = {
        "server.address": host,
        "server.port": port,
        "server.headless": True,
        "server.showEmailPrompt": False,
        "browser.gatherUsageStats": False,
        "logger.hideWelcomeMessage": True,
        "global.developmentMode": False,
    }
    threading.Thread(target=_announce, args=(host, port, browser), daemon=True).start()
    flags = [f"--{name}={value}" for name, value in options.items()]
    flags += [f"--server.allowedHosts={name}" for name in _host_names(host, browser, allowed_hosts)]
    try:
        cli.main(["run", script, *flags], prog_name="streamlit", standalone_mode=False)
    except RuntimeError as error:
        # Ctrl+C, the usual way to stop, reaches us wrapped by Streamlit's command.
        if not isinstance(error.__cause__, KeyboardInterrupt):
            raise
    return 0


def _host_names(host: str, browser: bool, named: Sequence[str]) -> list[str]:
    """The names to answer to. With none, Streamlit's own setting holds, which by default allows any.

    A web page can point a name of its own at 127.0.0.1, and would then read a private server as its own site.
    Without a browser, though, a proxy may stand in front, under a name that we cannot know.
    """
    if not named and not (browser and _is_loopback(host)):
        return []
    own = [socket.gethostname()] if host in EVERY_INTERFACE else [host]
    named = [*named, *os.environ.get("STREAMLIT_SERVER_ALLOWED_HOSTS", "").split()]
    return list(dict.fromkeys([*LOOPBACK_NAMES, *own, *named]))


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def _free_port(host: str, port: int | None) -> int:
    """The port asked for, or else the first free one from Streamlit's usual."""
    ports = range(FIRST_PORT, FIRST_PORT + 100) if port is None else [require_integer("The port", port, 1, 65535)]
    for candidate in ports:
        try:
            family = socket.AF_INET6 if ":" in host else socket.AF_INET
            socket.create_server((host, candidate), family=family).close()
        except (OSError, TypeError) as error:
            # Windows answers EACCES for the ranges that Hyper-V and WSL reserve.
            passable = (errno.EADDRINUSE, errno.EACCES) if port is None else (errno.EADDRINUSE,)
            if getattr(error, "errno", None) not in passable:
                reason = str(getattr(error, "strerror", None) or error).partition(" (while")[0]
                raise GraphError(f"Cannot listen on {host}, port {candidate}: {reason}.") from error
        else:
            return candidate
    if port is None:
        raise GraphError(f"Ports {ports[0]} to {ports[-1]} are all in use or reserved: choose another with --port.")
    raise GraphError(f"Port {ports[0]} is in use: stop what is listening there, or choose another with --port.")


def _announce(host: str, port: int, browser: bool) -> None:
    """Give the address once the server answers, and compile the kernels while the browser starts."""
    from ..densify import warm_up

    own = EVERY_INTERFACE.get(host, host)
    while True:
        try:
            socket.create_connection((own, port), timeout=1).close()
            break
        except OSError:
            time.sleep(0.1)
    address = f"http://{f'[{own}]' if ':' in own else own}:{port}"
    print(f"GRASS Explorer is at {address}  (Ctrl+C stops it)", flush=True)
    if host in EVERY_INTERFACE:
        print(f"Others on your network can use http://{socket.gethostname()}:{port}", flush=True)
    if browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    warm_up()
