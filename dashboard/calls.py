"""Calls to the library through the shared cache, remembered so that they can be made again for another σ."""

import hashlib
import inspect
import logging
import pickle
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from grass_core import Graph, Sparsification

from .hosting import HOST
from .store import Abandoned, Job, Store

LARGE_EDGES = 200_000
STORE = Store(HOST.cache_megabytes * 2**20)
LOG = logging.getLogger("grass_dashboard")


@dataclass(frozen=True)
class Call:
    """`function(*args, **kwargs)`. An argument may be another call, and a name stands for a method of the first."""

    function: Callable[..., Any] | str
    args: tuple[Any, ...]
    kwargs: Mapping[str, Any]

    def changed(self, **kwargs: Any) -> "Call":
        return replace(self, kwargs={**self.kwargs, **kwargs})


# In a call, this stands for the sparsifier of whichever σ is wanted.
RESULT = Call("result", (), {})


class Calls:
    """The calls of one page or one request. Work done `ahead` gives way to any that somebody waits for."""

    def __init__(self, *, ahead: bool = False) -> None:
        self._ahead = ahead
        # For each value handed out, by id: the value, which keeps the id its own, its key, and how it was made.
        self._made: dict[int, tuple[Any, Hashable, Call]] = {}

    def run(self, call: Call, waiting: Callable[[Job], None], *, large: bool = False) -> Any:
        """The value of a call without inner calls, computed once for all visitors."""
        function, args, kwargs = call.function, call.args, call.kwargs
        function = getattr(type(args[0]), function) if isinstance(function, str) else function
        if getattr(function, "__closure__", None) and not hasattr(function, "__wrapped__"):
            raise TypeError("What a closure captures would be missing from the cache's key.")
        title = f"{function.__module__}.{function.__qualname__}"
        key = (title, getattr(function, "__code__", None), self.identify(args), self.identify(kwargs))

        def work(job: Job) -> Any:
            reports = "progress" not in kwargs and "progress" in inspect.signature(function).parameters
            try:
                value = function(*args, **kwargs, **({"progress": job.report} if reports else {}))
            except Abandoned:
                LOG.debug("abandoned %s %x", title, hash(key))
                raise
            LOG.debug("computed %s %x", title, hash(key))
            return value

        graphs = (getattr(part, "graph", part) for part in args)
        large = large or any(isinstance(graph, Graph) and graph.n_edges > LARGE_EDGES for graph in graphs)
        value = STORE.get(key, work, large=large, ahead=self._ahead, waiting=waiting)
        self._made[id(value)] = value, key, call
        return value

    def key_of(self, value: Any) -> Hashable:
        return self._made[id(value)][1]

    def traced(self, value: Any, result: Sparsification | None) -> Call | None:
        """How `value` came from `result`, with `RESULT` in its place. None if it came from something else."""
        if value is result:
            return RESULT
        if _is_plain(value) or id(value) not in self._made:
            return None
        call = self._made[id(value)][2]
        inner = [self.traced(part, result) for part in call.args]
        args = tuple(traced or part for traced, part in zip(inner, call.args, strict=True))
        return replace(call, args=args) if any(inner) else None

    def replay(self, call: Any, result: Sparsification, waiting: Callable[[Job], None]) -> Any:
        """The value of what `traced` gave, for another result."""
        if not isinstance(call, Call):
            return call
        if call is RESULT:
            return result
        return self.run(replace(call, args=tuple(self.replay(part, result, waiting) for part in call.args)), waiting)

    def identify(self, value: Any) -> Hashable:
        """A key that depends on content alone, so that nobody can reach a graph without having it."""
        if _is_plain(value):
            return repr(value)
        if isinstance(value, Graph):
            return value.fingerprint
        if id(value) in self._made:
            return self.key_of(value)
        if isinstance(value, Call):
            return repr(value.function), self.identify(value.args), self.identify(value.kwargs)
        if isinstance(value, Sparsification):
            return value.graph.fingerprint, repr(value.settings), self.identify(value.kept)
        if isinstance(value, tuple | list):
            return tuple(map(self.identify, value))
        if isinstance(value, dict):
            return tuple(sorted((repr(name), self.identify(part)) for name, part in value.items()))
        return hashlib.sha256(value if isinstance(value, bytes) else pickle.dumps(value)).hexdigest()


def _is_plain(value: Any) -> bool:
    return value is None or isinstance(value, str | int | float | np.generic)
