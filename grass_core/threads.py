"""Sharing work among threads, and keeping one thread from holding up the others."""

import functools
import os
import sys
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING, Any, TypeVar

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

# The sweeps are bound by memory, and the rest by the interpreter lock, before more threads than this could help.
MAX_DEFAULT_THREADS = 8
# So many items take some tenths of a millisecond, far longer than handing them to a thread.
PIECE = 2**15

if TYPE_CHECKING or sys.version_info >= (3, 12):
    from functools import cached_property as cached_property
else:

    class cached_property(functools.cached_property):
        """Python 3.11's has one lock for all instances, so work on a large graph would stall every small one."""

        def __get__(self, instance: Any, owner: Any = None) -> Any:
            return self if instance is None else vars(instance).setdefault(self.attrname, self.func(instance))


def default_threads() -> int:
    """The cores that this process may use, up to MAX_DEFAULT_THREADS."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, MAX_DEFAULT_THREADS)


def run_all(function: Callable[[Item], Outcome], items: Sequence[Item], threads: int) -> list[Outcome]:
    """`function` of each item, in order. The pieces never depend on the number of threads.

    The caller works too, and waits for no helper that has not begun, so calls may nest and share the pool.
    """
    if threads == 1 or len(items) < 2:
        return [function(item) for item in items]
    outcomes: list[Any] = [None] * len(items)
    waiting = deque(range(len(items)))

    def work() -> None:
        try:
            while (index := _next_of(waiting)) is not None:
                outcomes[index] = function(items[index])
        finally:
            waiting.clear()

    helpers = [_pool(os.getpid()).submit(work) for _ in range(min(threads, len(items)) - 1)]
    try:
        work()
    finally:
        for helper in helpers:
            if not helper.cancel():
                helper.result()
    return outcomes


def pieces(count: int) -> list[slice]:
    """Slices that cover so many independent items."""
    return [slice(first, first + PIECE) for first in range(0, count, PIECE)]


def _next_of(waiting: deque[int]) -> int | None:
    try:
        return waiting.popleft()
    except IndexError:
        return None


@functools.cache
def _pool(process: int) -> ThreadPoolExecutor:
    """Starting threads for each sweep would take as long as the sweep. A forked process needs a pool of its own."""
    return ThreadPoolExecutor(thread_name_prefix=f"grass-{process}")
