"""Values that name their nodes, put in the order of the nodes."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from .arrays import Indices
from .errors import Doubt, GraphError


def node_numbers(names: Sequence[Hashable], labels: Sequence[Hashable]) -> Indices:
    """The number of each named node. 7, 7.0 and "7" name one node, unless the graph has several of them."""
    numbers: dict[Hashable, int] = {str(label): k for k, label in enumerate(labels)}
    numbers |= {label: k for k, label in enumerate(labels)}
    found = [numbers.get(name, numbers.get(str(name), numbers.get(str(name).removesuffix(".0"), -1))) for name in names]
    seen = set()
    for name, number in zip(names, found, strict=True):
        if number < 0:
            raise GraphError(f"There is no such node as {str(name)[:60]!r}.")
        if number in seen:
            raise GraphError(f"The node {str(name)[:60]!r} is listed twice.")
        seen.add(number)
    return np.array(found, np.int64)


def in_node_order(values: Any, n_nodes: int, labels: Sequence[Hashable] | None, notes: list[str]) -> Any:
    """A dict, Series or DataFrame as an array with a row for each node, and zero for a node that it leaves out.

    Anything else is returned as it is, and so is a column whose index only counts its rows.
    """
    if isinstance(values, Mapping) and not hasattr(values, "shape"):
        names, given = list(values), np.asarray(list(values.values()))
    elif hasattr(values, "iloc"):
        names, given = values.index.tolist(), values.to_numpy()
        known = set(range(n_nodes) if labels is None else labels)
        is_default = type(values.index).__name__ == "RangeIndex" and names == list(range(len(names)))
        if is_default and len(names) != n_nodes:
            return given
        if is_default and set(names) == known and list(labels or names) != names:
            text = "Matched b to the nodes by its index 0, 1, 2, ..., which is not the order of the graph's nodes."
            notes.append(Doubt(f"{text} To go by position, pass its .to_numpy()."))
        if len(names) == n_nodes and set(names) != known:
            if labels is None and set(names) == set(range(1, n_nodes + 1)):
                return given[np.argsort(names)]
            is_apart = values.index.dtype.kind in "iu" and set(map(str, names)).isdisjoint(map(str, known))
            if labels is None or names == list(range(n_nodes)) or is_apart:
                return given
    else:
        return values
    placed = np.zeros((n_nodes, *given.shape[1:]), given.dtype)
    placed[node_numbers(names, range(n_nodes) if labels is None else labels)] = given
    return placed
