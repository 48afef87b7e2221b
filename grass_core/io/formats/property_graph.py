"""Collecting a graph whose file names its nodes and gives them attributes: GraphML, GEXF, GML and JSON."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

import numpy as np

from ...errors import Doubt, GraphError
from ...wording import counted
from ..messages import shown
from ..parsed.attributes import place_by_attributes, with_records
from ..parsed.entries import Custom, EdgeList, Entries
from ..tables.nodes import typed

Attributes = Mapping[str, Any]


@dataclass
class PropertyGraph:
    """Nodes by their id, with attributes in lower case. `ends` has two ids for each edge."""

    nodes: dict[str, Attributes] = field(default_factory=dict)
    ends: list[str] = field(default_factory=list)
    records: list[Attributes] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    undirected: list[bool] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def add_node(self, key: Any, attributes: Attributes, line: int) -> None:
        if key is None:
            raise GraphError(f"{_where(line)} has a node without an id.")
        self.nodes[str(key)] = {name.lower(): value for name, value in attributes.items()}

    def add_edge(self, source: Any, target: Any, attributes: Attributes, line: int, undirected: bool = False) -> None:
        if source is None or target is None:
            raise GraphError(f"{_where(line)} has an edge without a source or a target.")
        self.ends += str(source), str(target)
        self.records.append(attributes)
        self.lines.append(line)
        self.undirected.append(undirected)

    def to_edge_list(self, custom: Custom = Custom.KNOWN_NAME) -> EdgeList:
        declared = len(self.nodes)
        self.nodes |= {key: {} for key in self.ends if key not in self.nodes}
        if len(self.nodes) > declared:
            note = f"Added {counted(len(self.nodes) - declared, 'node')} that only the edges name"
            advice = f", such as {shown(list(self.nodes)[declared])}. If that is a slip, mend their ids."
            # An adjacency list need not give every node a line.
            self.notes.append(Doubt(note + advice) if declared and custom is Custom.KNOWN_NAME else f"{note}.")
        number = {key: k for k, key in enumerate(self.nodes)}
        entries = Entries.of_edges(len(number), [number[end] for end in self.ends])
        entries.undirected, entries.lines, entries.notes = np.array(self.undirected, bool), self.lines, self.notes
        entries.name_nodes(typed(self._names()))
        place_by_attributes(entries, list(self.nodes.values()))
        return with_records(entries, _one_spelling(self.records), custom)

    def _names(self) -> list[str]:
        """Ids that are mere serial numbers give way to the nodes' names."""
        keys = list(self.nodes)
        if all(key.removeprefix("n").replace("::n", "").isdigit() for key in keys):
            for attribute in ("label", "name", "id"):
                names = [str(node.get(attribute, "")).strip() for node in self.nodes.values()]
                if 2 * len(set(names) - {""}) > len(names):
                    return [name or key for name, key in zip(names, keys, strict=True)]
        return keys


def _where(line: int) -> str:
    return f"Line {line}" if line else "The file"


def _one_spelling(records: list[Attributes]) -> list[Attributes]:
    """Weight and weight are one attribute."""
    first: dict[str, str] = {}
    spelled = {key: first.setdefault(key.lower(), key) for key in dict.fromkeys(chain.from_iterable(records))}
    if len(first) == len(spelled):
        return records
    return [{spelled[key]: value for key, value in record.items()} for record in records]
