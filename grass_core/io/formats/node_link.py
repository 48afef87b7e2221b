"""JSON with lists of nodes and links, as networkx, D3, Cytoscape and Gephi's graphology export write it."""

import json
import re
from typing import Any

from ...errors import GraphError
from ..messages import UNDERSTOOD
from ..options import Options
from ..parsed.entries import EdgeList
from ..unpacking.source import Source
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
    keys = [_whole(node.pop("id", node.get("key", node.get("name")))) for node in records]
    named = {str(end) for pair in ends for end in pair}
    is_numbered = all(type(end) is int for pair in ends for end in pair)
    if not has_ids and is_numbered and not (named and named <= {str(node.get("key")) for node in records}):
        keys = list(range(len(keys)))
    elif not named <= set(map(str, keys)) and named <= set(map(str, range(len(keys)))):
        # Older networkx and D3 name a link's ends by their places in the list of nodes.
        graph.notes.append(f"The links' ends are not ids, so took them for places among the {len(keys):,} nodes.")
        keys = [k if key is None else key for k, key in enumerate(keys)]
        ends = [[keys[int(end)] for end in pair] for pair in ends]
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
    if isinstance(end, dict):
        end = next((end[key] for key in ("id", "index", "name") if key in end), None)
    return _whole(end)


def _whole(key: Any) -> Any:
    """JSON has one kind of number, so 1.0 is 1."""
    return int(key) if isinstance(key, float) and key.is_integer() else key


def _attributes(item: dict[str, Any]) -> dict[str, Any]:
    flat = (item["properties"] if isinstance(item.get("properties"), dict) else {}) | item
    for nest in ("data", "attributes", "position"):
        if isinstance(item.get(nest), dict):
            flat |= item[nest]
    if isinstance(flat.get("pos"), list):
        flat |= dict(zip("xyz", flat["pos"], strict=False))
    return flat
