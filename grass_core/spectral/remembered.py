"""What was computed for a graph, kept for as long as the graph is. G's eigenvectors do not change with σ."""

import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

from ..graph import Graph

Value = TypeVar("Value")
# The least recently used go first, once a graph's entries together cover more nodes than this.
MOST_NODES, MOST_ENTRIES = 3_000_000, 64


@dataclass
class _Entry:
    lock: threading.Lock = field(default_factory=threading.Lock)
    value: Any = None


_entries: WeakKeyDictionary[Graph, dict[Hashable, _Entry]] = WeakKeyDictionary()
_lock = threading.Lock()


def remembered(graph: Graph, key: Hashable, compute: Callable[[], Value]) -> Value:
    """`compute()`, once even if several threads ask. The value must not be changed, nor refer to `graph`."""
    with _lock:
        entries = _entries.setdefault(graph, {})
        entry = entries[key] = entries.pop(key, _Entry())
        while len(entries) > min(max(MOST_NODES // graph.n_nodes, 2), MOST_ENTRIES):
            del entries[next(iter(entries))]
    with entry.lock:
        if entry.value is None:
            entry.value = compute()
        return entry.value


def component_of(graph: Graph, component: int) -> Graph:
    """One component as a graph of its own, with its nodes in the same order."""
    if graph.n_components == 1:
        return graph

    def cut_out() -> Graph:
        inside = graph.components == component
        within, numbers = inside[graph.edges[:, 0]], inside.cumsum() - 1
        return Graph(int(inside.sum()), numbers[graph.edges[within]], graph.weights[within])

    return remembered(graph, ("component", component), cut_out)
