"""JSON with lists of nodes and links, as networkx, D3, Cytoscape and Gephi's graphology export write it."""

import json
import re
from typing import Any

from ...errors import GraphError
from ..columns import EdgeList
from ..messages import UNDERSTOOD
from ..source import Options, Source
from .property_graph import PropertyGraph


def recognise(source: Source) -> bool:
    return bool(re.match(r'\s*(\{\s*["}]|\[\s*[\[{\]]|\[[\d\s.,"-]*\]\s*\Z)', source.head))


def read(source: Source, options: Options) -> EdgeList:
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
    records = [{key.lower(): value for key, value in _attributes(node).items()} for node in nodes or ()]
    edges = [_attributes(link) for link in links or ()]
    ends = [[_end(edge, "source", "from"), _end(edge, "target", "to")] for edge in edges]
    has_ids = any("id" in node for node in records)
    keys = [node.pop("id", node.get("key", node.get("name"))) for node in records]
    positions = {end for pair in ends for end in pair if type(end) is int}
    if all(type(end) is int for pair in ends for end in pair):
        if not has_ids and not (positions and positions <= {key for key in keys if type(key) is int}):
            keys = list(range(len(keys)))
        elif positions <= set(range(len(keys))) and not set(map(str, positions)) <= set(map(str, keys)):
            ends = _by_position(ends, keys, graph)
    for key, node in zip(keys, records, strict=True):
        graph.add_node(key, node, 0)
    settings = parts.get("options")
    is_undirected = parts.get("directed") is False or (
        isinstance(settings, dict) and settings.get("type") == "undirected"
    )
    for (start, end), edge in zip(ends, edges, strict=True):
        graph.add_edge(start, end, edge, 0, is_undirected or edge.get("undirected") is True)
    return graph.to_edge_list()


def _end(edge: dict[str, Any], *keys: str) -> Any:
    """Once D3 has run, a link holds its nodes themselves."""
    end = next((edge.pop(name) for key in keys for name in (key, key.title(), key.upper()) if name in edge), None)
    return next((end[key] for key in ("id", "index", "name") if key in end), None) if isinstance(end, dict) else end


def _by_position(ends: list[list[Any]], keys: list[Any], graph: PropertyGraph) -> list[list[Any]]:
    """Older networkx and D3 name a link's ends by their places in the list of nodes."""
    graph.notes.append(f"The links' ends are not all ids, so took them for places in the list of {len(keys):,} nodes.")
    return [[keys[end] for end in pair] for pair in ends]


def _attributes(item: dict[str, Any]) -> dict[str, Any]:
    flat = dict(item)
    for nest in ("data", "attributes", "position"):
        if isinstance(item.get(nest), dict):
            flat |= item[nest]
    if isinstance(flat.get("pos"), list):
        flat |= dict(zip("xyz", flat["pos"], strict=False))
    return flat
