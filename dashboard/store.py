"""One cache for all visitors: bounded in bytes, with each value computed once, on a thread of its own."""

import sys
import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from types import FunctionType, ModuleType
from typing import Any

import numpy as np
from plotly.graph_objects import Figure


class Abandoned(Exception):
    """Nobody is waiting for this work any more."""


class Busy(Exception):
    """Work that nobody has asked for yet must wait, since somebody has asked for other work."""


class Job:
    """Work in progress, with whatever it last reported. Until it `is_wanted`, it ends as soon as `is_in_the_way()`."""

    def __init__(self, grace: float, is_in_the_way: Callable[[], bool]) -> None:
        self.done = threading.Event()
        self.value: Any = None
        self.error: BaseException | None = None
        self.news: tuple[Any, ...] = ()
        self.queued = False
        self.began = self.last_wanted = time.monotonic()
        self.waiters = 0
        self.is_wanted = False
        self._grace, self._is_in_the_way = grace, is_in_the_way

    def report(self, *news: Any) -> None:
        """The `progress` callback. The grace lets a visitor change page without losing the work."""
        self.news = news
        if not self.waiters and time.monotonic() - self.last_wanted >= self._grace:
            raise Abandoned
        if not self.is_wanted and self._is_in_the_way():
            raise Abandoned


class Turns:
    """Lets `count` brief jobs run at once: more would only fight over the GIL. One that outlasts `brief` makes room."""

    def __init__(self, count: int, brief: float) -> None:
        self._count, self._brief = count, brief
        self._ends: list[float] = []
        self._changed = threading.Condition()

    @contextmanager
    def taken(self) -> Iterator[None]:
        with self._changed:
            while len(self._ends) >= self._count and (left := self._ends[-self._count] - time.monotonic()) > 0:
                self._changed.wait(left)
            end = time.monotonic() + self._brief
            self._ends.append(end)
        try:
            yield
        finally:
            with self._changed:
                self._ends.remove(end)
                self._changed.notify()


class Store:
    """Large and small jobs queue apart, so that a million nodes never hold up the airfoil."""

    def __init__(self, max_bytes: int, *, large_jobs: int = 2, small_jobs: int = 6, grace: float = 0.5) -> None:
        self.max_bytes, self.bytes = max_bytes, 0
        self._grace = grace
        self._lanes = {True: threading.Semaphore(large_jobs), False: threading.Semaphore(small_jobs)}
        self._turns = Turns(count=2, brief=0.5)
        self._lock = threading.Lock()
        self._jobs: dict[Hashable, Job] = {}
        self._values: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._attended = 0

    @property
    def is_busy(self) -> bool:
        """Whether anybody is waiting for a page or a map."""
        return self._attended > 0

    @contextmanager
    def attending(self) -> Iterator[None]:
        """Around all that a visitor waits for."""
        with self._lock:
            self._attended += 1
        try:
            yield
        finally:
            with self._lock:
                self._attended -= 1

    def get(
        self,
        key: Hashable,
        work: Callable[[Job], Any],
        *,
        large: bool = False,
        ahead: bool = False,
        waiting: Callable[[Job], None] = lambda job: None,
    ) -> Any:
        """The value for `key`. `waiting` is called a few times a second, and may raise to stop waiting.

        Work done `ahead` raises `Busy` unless the server is idle, and its value is the first to be let go.
        """
        while True:
            with self._lock:
                if key in self._values:
                    if not ahead:
                        self._values.move_to_end(key)
                    return self._values[key][0]
                if ahead and (self.is_busy or self._jobs):
                    raise Busy
                is_new = key not in self._jobs
                job = self._jobs.setdefault(key, Job(self._grace, lambda: self.is_busy))
                job.is_wanted |= not ahead
                # Counted before the work starts, or it could find that nobody is waiting.
                job.waiters += 1
                if is_new:
                    arguments = (key, job, work, self._lanes[large])
                    threading.Thread(target=self._run, args=arguments, daemon=True).start()
            with self._leaving(job):
                while not job.done.wait(0.25):
                    waiting(job)
            if job.error is None:
                return job.value
            if not isinstance(job.error, Abandoned):
                raise job.error

    def remeasure(self, key: Hashable) -> None:
        """Results grow as pages use them: they keep their factor and their stretches."""
        entry = self._values.get(key)
        if entry is not None:
            self._keep(key, entry[0])

    @contextmanager
    def _leaving(self, job: Job) -> Iterator[None]:
        try:
            yield
        finally:
            with self._lock:
                job.last_wanted = time.monotonic()
                job.waiters -= 1

    def _run(self, key: Hashable, job: Job, work: Callable[[Job], Any], lane: threading.Semaphore) -> None:
        try:
            while not lane.acquire(timeout=0.2):
                job.queued = True
                job.report()
            try:
                job.queued = False
                with self._turns.taken():
                    job.value = work(job)
            finally:
                lane.release()
            self._keep(key, job.value, job.is_wanted)
        except BaseException as error:  # Raised again in every visitor who waits for it.
            job.error = error
        with self._lock:
            del self._jobs[key]
        job.done.set()

    def _keep(self, key: Hashable, value: Any, is_wanted: bool = True) -> None:
        size = footprint(value) + 1000
        with self._lock:
            self.bytes += size - self._values.pop(key, (None, 0))[1]
            self._values[key] = value, size
            self._values.move_to_end(key, last=is_wanted)
            while self.bytes > self.max_bytes and len(self._values) > 1:
                self.bytes -= self._values.popitem(last=False)[1][1]


def footprint(value: Any, seen: set[int] | None = None) -> int:
    """Roughly the bytes that `value` keeps alive."""
    seen = set() if seen is None else seen
    if id(value) in seen or isinstance(value, type | ModuleType | FunctionType):
        return 0
    seen.add(id(value))
    if isinstance(value, np.ndarray):
        return footprint(value.base, seen) if isinstance(value.base, np.ndarray) else value.nbytes
    if isinstance(value, Figure):
        # Its tree of Python objects holds the data a second time.
        return 200_000 + 2 * footprint(value.to_plotly_json())
    if hasattr(value, "memory_usage"):
        return int(np.sum(value.memory_usage(deep=True)))
    if isinstance(value, dict | list | tuple | set | frozenset):
        items = list(value.values() if isinstance(value, dict) else value)
        sample = items[:: len(items) // 200 + 1]
        inside = sum(footprint(item, seen) for item in sample) * len(items) // max(len(sample), 1)
        return sys.getsizeof(value) + inside
    parts = getattr(value, "__dict__", {})
    # A factor keeps its entries outside Python.
    hidden = 12 * parts["nnz"] if isinstance(parts.get("nnz"), int) else 0
    return sys.getsizeof(value) + hidden + (footprint(parts, seen) if parts else 0)
