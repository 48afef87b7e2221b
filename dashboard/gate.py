"""Which requests the server answers: by the name that they call it, and by the page that they come from.

Streamlit applies `server.allowedHosts` to its WebSocket alone, and the maps are fed from addresses beside it. It also
looks up this machine's public address when another site's page connects, so such a page is turned away before that.
"""

from collections.abc import Sequence
from urllib.parse import urlsplit

import streamlit as st
from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

WRONG_HOST = "GRASS Explorer does not answer to this host name. Whoever runs it can allow the name with --allow-host."
_LOCAL_ORIGINS = ("localhost", "127.0.0.1", "0.0.0.0")


class Gate:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answer = self.app
        if scope["type"] in ("http", "websocket"):
            headers = Headers(scope=scope)
            host = headers.get("host", "")
            is_welcome = is_allowed(host, st.get_option("server.allowedHosts"))
            if scope["type"] == "http":
                answer = self.app if is_welcome else PlainTextResponse(WRONG_HOST, 403)
            elif not (is_welcome and _is_own_page(headers.get("origin"), host)):
                answer = WebSocketClose(1008)
        await answer(scope, receive, send)


def is_allowed(host: str, patterns: Sequence[str]) -> bool:
    """As Streamlit reads the list: an empty one or `*` allows any name, and `*.example.org` any below that."""
    name = _name(host).rstrip(".")
    allowed = [pattern.strip().lower().rstrip(".") for pattern in patterns or ["*"]]
    return any(
        pattern in ("*", name) or (pattern.startswith("*.") and name.endswith(pattern[1:])) for pattern in allowed
    )


def _is_own_page(origin: str | None, host: str) -> bool:
    """Every origin that Streamlit accepts without a look-up."""
    if origin is None or origin.partition("://")[2] == host or not st.get_option("server.enableCORS"):
        return True
    named = [*st.get_option("server.corsAllowedOrigins"), st.get_option("browser.serverAddress")]
    return _name(origin) in {*_LOCAL_ORIGINS, *map(_name, named)} - {""}


def _name(address: str) -> str:
    try:
        return urlsplit(address.strip() if "://" in address else f"//{address.strip()}").hostname or ""
    except ValueError:
        return ""
