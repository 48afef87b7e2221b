"""Collecting a graph whose file names its nodes and gives them attributes: GraphML, GEXF, GML and JSON."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...errors import GraphError
from .. import column_names
from ..entries import Entries
from ..messages import counted, listed, shown
from ..numbers import to_number
from ..tables.nodes import typed

Attributes = Mapping[str, Any]


@dataclass
class PropertyGraph:
    """Nodes by their id, and edges as (source, target, attributes, line). Attributes are in lower case."""

    nodes: dict[str, Attributes] = field(default_factory=dict)
    edges: list[tuple[str, str, Attributes, int]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def add_node(self, key: Any, attributes: Attributes, line: int) -> None:
        if key is None:
            raise GraphError(f"{_where(line)} has a node without an id.")
        self.nodes[str(key)] = attributes

    def add_edge(self, source: Any, target: Any, attributes: Attributes, line: int) -> None:
        if source is None or target is None:
            raise GraphError(f"{_where(line)} has an edge without a source or a target.")
        self.edges.append((str(source), str(target), attributes, line))

    def to_entries(self) -> Entries:
        declared = len(self.nodes)
        for source, target, _, _ in self.edges:
            self.nodes.setdefault(source, {})
            self.nodes.setdefault(target, {})
        if len(self.nodes) > declared:
            self.notes.append(f"Added {counted(len(self.nodes) - declared, 'node')} that only the edges name.")
        number = {key: k for k, key in enumerate(self.nodes)}
        pairs = [(number[source], number[target]) for source, target, _, _ in self.edges]
        entries = Entries.of_edges(len(number), pairs, self._weights())
        entries.notes = self.notes
        entries.name_nodes(typed(self._names()))
        self._place(entries)
        return entries

    def _weights(self) -> list[float] | None:
        keys = list(dict.fromkeys(key for _, _, attributes, _ in self.edges for key in attributes))
        numeric = [
            k
            for k, key in enumerate(keys)
            if key == "weight" or all(_number(edge[2][key]) is not None for edge in self.edges if key in edge[2])
        ]
        found = column_names.weight_columns(keys, numeric)
        if not found:
            if unused := [keys[k] for k in numeric if not column_names.is_bookkeeping(keys[k])]:
                self.notes.append(
                    f"No attribute is called weight, so all {len(self.edges):,} edges have weight 1; "
                    f"ignored {listed(unused)}."
                )
            return None
        key = keys[found[0]]
        if key != "weight":
            self.notes.append(
                f"Took the weights of the {counted(len(self.edges), 'edge')} from the attribute {shown(key)}."
            )
        if missing := sum(key not in attributes for _, _, attributes, _ in self.edges):
            self.notes.append(f"Gave weight 1 to {counted(missing, 'edge')} without one.")
        weights = []
        for source, target, attributes, line in self.edges:
            weight = _number(attributes.get(key, 1))
            if weight is None or not math.isfinite(weight):
                raise GraphError(
                    f"{_where(line)} gives the edge from {shown(source)} to {shown(target)} the weight "
                    f"{shown(attributes[key])}, where a finite number is needed."
                )
            weights.append(weight)
        return weights

    def _names(self) -> list[str]:
        """Ids that are mere serial numbers give way to the nodes' names."""
        keys = list(self.nodes)
        if all(key.removeprefix("n").replace("::n", "").isdigit() for key in keys):
            for attribute in ("label", "name", "id"):
                names = [str(node.get(attribute, "")).strip() for node in self.nodes.values()]
                if 2 * len(set(names) - {""}) > len(names):
                    return [name or key for name, key in zip(names, keys, strict=True)]
        return keys

    def _place(self, entries: Entries) -> None:
        keys = list(dict.fromkeys(key for node in self.nodes.values() for key in node))
        keys.sort(key=len)
        axes = [keys[k] for k in column_names.axis_columns(keys)]
        if axes:
            points = np.array([[_number(node.get(axis)) for axis in axes] for node in self.nodes.values()], float)
            # Drawing programs give flat pictures a z of zero.
            is_flat = len(axes) == 3 and not np.nan_to_num(points[:, 2]).any()
            entries.place_nodes(points[:, :2] if is_flat else points)


def _where(line: int) -> str:
    return f"Line {line}" if line else "The file"


def _number(value: Any) -> float | None:
    return None if value is None else to_number(str(value).strip())
