"""Call the library through the shared cache, showing progress, and note the Python that does the same."""

import hashlib
import inspect
import logging
import pickle
import time
from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, TypeVar

import numpy as np
from streamlit.runtime.scriptrunner import get_script_run_ctx

from grass_core import Graph
from grass_core.densify.result import Sparsification

from .hosting import HOST
from .store import Abandoned, Job, Store
from .text import literal, number
from .visit import visit

Value = TypeVar("Value")

LARGE_EDGES = 200_000
STORE = Store(HOST.cache_megabytes * 2**20)
LOG = logging.getLogger("grass_dashboard")


def compute(
    function: Callable[..., Value],
    /,
    *args: Any,
    doing: str = "Working",
    name: str | None = None,
    large: bool = False,
    **kwargs: Any,
) -> Value:
    """`function(*args, **kwargs)`, computed once for all visitors. Never change what it returns.

    `function` is a module's function or an object's method, and makes no Streamlit call. If it takes
    `progress`, what it reports is shown after `doing`, and it is abandoned when nobody waits any more.
    With a `name`, the call becomes a line of the page's Python.
    """
    if get_script_run_ctx(suppress_warning=True) is None:  # Inside another job, or a download.
        return function(*args, **kwargs)
    owner = function.__self__ if inspect.ismethod(function) else None
    if getattr(function, "__closure__", None) and not hasattr(function, "__wrapped__"):
        raise TypeError("What a closure captures would be missing from the cache's key.")
    code = getattr(function, "__code__", None)
    title = f"{function.__module__}.{function.__qualname__}"
    key = (title, code, _identify(owner), _identify(args), _identify(kwargs))
    graphs = [getattr(part, "graph", part) for part in (owner, *args)]

    def work(job: Job) -> Value:
        reports = "progress" in inspect.signature(function).parameters and "progress" not in kwargs
        try:
            value = function(*args, **kwargs, **({"progress": job.report} if reports else {}))
        except Abandoned:
            LOG.debug("abandoned %s %x", title, hash(key))
            raise
        LOG.debug("computed %s %x", title, hash(key))
        return value

    value = STORE.get(
        key,
        work,
        large=large or any(isinstance(graph, Graph) and graph.n_edges > LARGE_EDGES for graph in graphs),
        waiting=partial(_show_progress, doing),
    )
    visit().quiet()
    visit().keys[id(value)] = value, key
    if name:
        visit().recipe.assign(name, value, function, args, kwargs)
    return value


def _identify(value: Any) -> Hashable:
    """A key that depends on content alone, so that nobody can reach a graph without having it."""
    if value is None or isinstance(value, str | int | float | np.generic):
        return repr(value)
    if isinstance(value, Graph):
        return value.fingerprint
    if id(value) in visit().keys:
        return visit().keys[id(value)][1]
    if isinstance(value, Sparsification):
        return value.graph.fingerprint, repr(value.settings), _identify(value.kept)
    if isinstance(value, tuple | list):
        return tuple(map(_identify, value))
    if isinstance(value, dict):
        return tuple(sorted((repr(name), _identify(part)) for name, part in value.items()))
    return hashlib.sha256(value if isinstance(value, bytes) else pickle.dumps(value)).hexdigest()


def _show_progress(doing: str, job: Job) -> None:
    """Reading the session's state, as `visit` does, is also where a changed control interrupts the wait."""
    this, seconds = visit(), time.monotonic() - job.began
    news = "waiting for other work to finish" if job.queued else _describe(*job.news)
    if seconds > 0.6:
        this.status.info(f"**{doing}**{': ' * bool(news)}{news} · {seconds:.0f} s", icon="spinner")


def _describe(*news: Any) -> str:
    match news:
        case [str(text)]:
            return literal(text)
        case [int(done), int(total)] if total:
            return f"{done / total:.0%}"
        case [step] if hasattr(step, "condition_number") and hasattr(step, "number"):
            return f"round {step.number}, κ = {number(step.condition_number)}"
    return ""
