"""JSON with lists of nodes and links, as networkx, D3, Cytoscape and Gephi's graphology export write it."""

import json
import re
from typing import Any

from ...errors import GraphError
from ..entries import Entries
from ..messages import UNDERSTOOD
from ..source import Options, Source
from .property_graph import PropertyGraph


def recognise(source: Source) -> bool:
    return bool(re.match(r'\s*(\{\s*["}]|\[\s*[\[{\]]|\[[\d\s.,"-]*\]\s*\Z)', source.head))


def read(source: Source, options: Options) -> Entries:
    try:
        document = json.loads(source.text)
    except (ValueError, RecursionError) as error:
        raise GraphError(f"The JSON is damaged or cut short: {error}.") from None
    if isinstance(document, dict) and isinstance(document.get("elements"), dict):
        document = document["elements"]
    parts = document if isinstance(document, dict) else {"edges": document or None}
    nodes, links = parts.get("nodes", []), parts.get("links", parts.get("edges"))
    if not all(isinstance(items, list) and all(isinstance(item, dict) for item in items) for items in (nodes, links)):
        raise GraphError(f"This is not a graph file: it is JSON without 'nodes' and 'edges' or 'links'. {UNDERSTOOD}")
    graph = PropertyGraph()
    records = [_attributes(node) for node in nodes or ()]
    edges = [_attributes(link) for link in links or ()]
    by_position = all(type(edge.get("source")) is int for edge in edges) and not any("id" in node for node in records)
    for k, node in enumerate(records):
        graph.add_node(k if by_position else node.pop("id", node.get("key", node.get("name"))), node, 0)
    for edge in edges:
        graph.add_edge(edge.pop("source", edge.get("from")), edge.pop("target", edge.get("to")), edge, 0)
    return graph.to_entries()


def _attributes(item: dict[str, Any]) -> dict[str, Any]:
    flat = dict(item)
    for nest in ("data", "attributes", "position"):
        if isinstance(item.get(nest), dict):
            flat |= item[nest]
    if isinstance(flat.get("pos"), list):
        flat |= dict(zip("xyz", flat["pos"], strict=False))
    return {key.lower(): value for key, value in flat.items()}
