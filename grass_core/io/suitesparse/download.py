"""Downloads that time out, retry, and reach their place whole or not at all."""

import socket
import ssl
import time
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any

from ...errors import GraphError
from ...version import __version__
from ..atomic import replacing
from ..limits import Limits

Progress = Callable[[int, int], None]

ATTEMPTS = 3
PAUSE_SECONDS = 0.5


class Unreachable(GraphError):
    """No complete answer came. Later, or on another network, one might."""


class NotFound(GraphError):
    pass


class _CutShort(Exception):
    pass


def download(
    url: str,
    path: Path,
    *,
    check: Callable[[IO[bytes]], bool],
    limits: Limits,
    timeout: float,
    progress: Progress | None = None,
) -> None:
    """Save `url` at `path` if `check` accepts what arrived. `progress(done, total)` may have total 0."""
    reason = ""
    for attempt in range(ATTEMPTS):
        time.sleep(PAUSE_SECONDS * attempt)
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            with _request(url, timeout) as response, replacing(path) as file:
                _copy(response, file, limits, progress)
                file.seek(0)
                is_page = file.read(200).lstrip().startswith(b"<")
                file.seek(0)
                if is_page:
                    raise Unreachable("it sent an HTML page in place of the file, as a network's login page would")
                if not check(file):
                    raise _CutShort("what it sent is damaged or cut short")
            return
        except _CutShort as error:
            reason = str(error)
        except OSError as error:
            raise GraphError(
                f"Cannot save the download in the cache folder: {error.strerror}. Set GRASS_EXPLORER_CACHE to another."
            ) from error
    raise Unreachable(f"{reason}, in each of {ATTEMPTS} attempts")


def _request(url: str, timeout: float) -> Any:
    from http.client import HTTPException
    from urllib import error, request

    # Only the web's own schemes, also after a redirect: no file: and no ftp:.
    opener = request.OpenerDirector()
    for handler in (
        request.ProxyHandler,
        request.HTTPHandler,
        request.HTTPSHandler,
        request.HTTPRedirectHandler,
        request.HTTPErrorProcessor,
        request.HTTPDefaultErrorHandler,
        request.UnknownHandler,
    ):
        opener.add_handler(handler())
    try:
        return opener.open(
            request.Request(url, headers={"User-Agent": f"grass-explorer/{__version__}"}), timeout=timeout
        )
    except error.HTTPError as answer:
        answer.close()
        if answer.code in (404, 410):
            raise NotFound("it has no such file") from None
        kind = _CutShort if answer.code >= 500 or answer.code in (408, 429) else Unreachable
        raise kind(f"it answered with HTTP status {answer.code}") from None
    except (OSError, HTTPException, ValueError) as failure:
        cause = getattr(failure, "reason", failure)
        if isinstance(cause, ssl.SSLCertVerificationError):
            raise Unreachable(
                f"its TLS certificate is not trusted here ({getattr(cause, 'verify_message', cause)}). If your network "
                "inspects traffic, set SSL_CERT_FILE to its certificate; on macOS, run Python's Install Certificates"
            ) from None
        if isinstance(cause, socket.gaierror | ConnectionRefusedError | ValueError | str):
            raise Unreachable(f"this machine seems to be offline, or the server is down ({cause})") from None
        raise _CutShort(_described(cause, timeout)) from None


def _described(cause: object, timeout: float) -> str:
    if isinstance(cause, TimeoutError):
        return f"it timed out, silent for {timeout:g} s" if timeout else "it timed out"
    if isinstance(cause, ssl.SSLError):
        return f"the TLS connection failed ({cause})"
    return f"the connection failed, so this machine may be offline ({cause})"


def _copy(response: Any, file: IO[bytes], limits: Limits, progress: Progress | None) -> None:
    from http.client import HTTPException

    total, done = response.length or 0, 0
    while True:
        limits.check("max_bytes", max(total, done), "The download has at least {} bytes")
        try:
            chunk = response.read1(2**18)
        except (OSError, HTTPException) as failure:
            raise _CutShort(_described(failure, 0)) from None
        if not chunk:
            break
        done += file.write(chunk)
        if progress:
            progress(done, total)
    if done < total:
        raise _CutShort(f"the connection was cut after {done:,} of {total:,} bytes")
