"""Call the library through the shared cache, showing progress, and note the Python that does the same."""

import inspect
import time
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from streamlit.runtime.scriptrunner import get_script_run_ctx

from .calls import Call
from .store import Job
from .text import literal, number
from .visit import visit

Value = TypeVar("Value")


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
    this = visit()
    call = Call(function, args, kwargs)
    if inspect.ismethod(function):
        call = Call(function.__name__, (function.__self__, *args), kwargs)
    value = this.calls.run(call, partial(_show_progress, doing), large=large)
    this.quiet()
    if name:
        this.recipe.assign(name, value, function, args, kwargs)
    return value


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
