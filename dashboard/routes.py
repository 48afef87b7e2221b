"""The addresses that the viewer fetches from, without running a page: its script, arrays, frames and answers."""

import asyncio
import threading
from collections.abc import Callable
from contextlib import nullcontext
from typing import Any

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import QueryParams
from starlette.requests import Request
from starlette.responses import JSONResponse, PlainTextResponse, Response
from starlette.routing import Route

from grass_core import GraphError
from grass_core.maps import Parcel

from . import feeds
from .browser import page_script
from .calls import LOG, STORE, Calls
from .dial import MAX_SIGMA, MAX_STEPS
from .store import Abandoned, Busy, Job

FOR_EVER = {"Cache-Control": "private, max-age=31536000, immutable"}
NOT_KEPT = {"Cache-Control": "no-store"}


def _script(request: Request) -> Response:
    return Response(page_script(), media_type="text/javascript", headers=FOR_EVER)


def _parcel(request: Request) -> Response:
    parcel = Parcel.named(request.path_params["name"])
    if parcel is None:
        return _refusal(410, "The server no longer has this map.")
    # Compressing tens of megabytes would hold up every visitor, and a browser's disk is no place for an upload.
    headers = {"Content-Encoding": "identity", **NOT_KEPT}
    return Response(parcel.data(), media_type="application/octet-stream", headers=headers)


async def _frame(request: Request) -> Response:
    return await _answered(
        request, lambda feed, calls, waiting: feed.frame(_stop(request.query_params), calls, waiting)
    )


async def _explain(request: Request) -> Response:
    def explain(feed: feeds.Feed, calls: Calls, waiting: feeds.Waiting) -> Any:
        return feed.explain(_stop(request.query_params), _number(request.query_params, "edge", int), calls, waiting)

    return await _answered(request, explain)


async def _answered(request: Request, ask: Callable[[feeds.Feed, Calls, feeds.Waiting], Any]) -> Response:
    """Work that the browser stops waiting for is abandoned, as it is on a page."""
    ahead, left = "ahead" in request.query_params, threading.Event()

    def waiting(job: Job) -> None:
        if left.is_set():
            raise Abandoned

    def work() -> Response:
        with nullcontext() if ahead else STORE.attending():
            return JSONResponse(
                ask(feeds.named(request.path_params["name"]), Calls(ahead=ahead), waiting), 200, NOT_KEPT
            )

    async def watch() -> None:
        while (await request.receive())["type"] != "http.disconnect":
            pass
        left.set()

    watching = asyncio.create_task(watch())
    try:
        return await run_in_threadpool(work)
    except (Busy, Abandoned):
        return Response(status_code=204, headers=NOT_KEPT)
    except feeds.Gone:
        return _refusal(410, "The server no longer has this graph.")
    except GraphError as error:
        return _refusal(422, str(error))
    except Exception:
        LOG.exception("A map failed")
        return _refusal(500, "This could not be computed. The server's log has the details.")
    finally:
        watching.cancel()


def _stop(query: QueryParams) -> dict[str, Any]:
    target = "keep" if "keep" in query else "sigma"
    stop = {target: _number(query, target, float), "t": _number(query, "t", int), "own": "own" in query}
    if stop.get("sigma", 1) > MAX_SIGMA or stop["t"] > MAX_STEPS:
        raise GraphError(f"This server takes σ up to {MAX_SIGMA:,.0f} and t up to {MAX_STEPS}.")
    return {**stop, "after": _number(query, "after", int) if "after" in query else None}


def _number(query: QueryParams, name: str, kind: Callable[[str], Any]) -> Any:
    try:
        return kind(query[name])
    except (KeyError, ValueError):
        raise GraphError(f"This needs a number for {name}.") from None


def _refusal(status: int, text: str) -> Response:
    return PlainTextResponse(text, status, NOT_KEPT)


# Under any prefix, since a host may serve the dashboard from a folder.
ROUTES = [
    Route(f"/{{folder:path}}grass-maps/{path}", endpoint)
    for path, endpoint in {
        "viewer.js": _script,
        "parcel/{name}": _parcel,
        "frame/{name}": _frame,
        "explain/{name}": _explain,
    }.items()
]
