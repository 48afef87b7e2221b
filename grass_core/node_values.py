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

    Anything else is returned as it is, and so is a column whose index does not name the nodes.
    """
    nodes = range(n_nodes) if labels is None else labels
    if isinstance(values, Mapping) and not hasattr(values, "shape"):
        if len(set(map(np.shape, values.values()))) > 1:
            raise GraphError("The rows of b differ in length.")
        names, given = list(values), np.asarray(list(values.values()))
    elif hasattr(values, "iloc"):
        names, given = values.index.tolist(), values.to_numpy()
        is_numbered, only_counts = values.index.dtype.kind in "iu", names == list(range(len(names)))
        if len(names) != n_nodes:
            if only_counts and type(values.index).__name__ == "RangeIndex":
                return given
        elif set(names) == set(nodes) or (not only_counts and set(map(str, names)) == set(map(str, nodes))):
            if is_numbered and names != list(nodes) and set(names) == set(range(n_nodes)):
                text = "Matched b to the nodes by its index, which is not in their order."
                notes.append(Doubt(f"{text} To go by position, pass its .to_numpy()."))
        elif labels is None and set(names) == set(range(1, n_nodes + 1)):
            return given[np.argsort(names)]
        elif labels is None or is_numbered:
            if labels is not None and not only_counts:
                text = "The index of b does not list the nodes, so its rows went to them in the graph's order."
                notes.append(Doubt(f"{text} For another order, make the nodes its index."))
            return given
    else:
        return values
    placed = np.zeros((n_nodes, *given.shape[1:]), given.dtype)
    placed[node_numbers(names, nodes)] = given
    return placed
