"""GML. Unlike networkx's reader, this takes repeated edges, nodes without labels, and UTF-8."""

import html
import re
from typing import Any

from ...errors import GraphError
from ..messages import shown
from ..options import Options
from ..parsed.entries import EdgeList
from ..unpacking.source import Source
from .property_graph import PropertyGraph

_TOKEN = re.compile(r'"[^"]*"|#.*|[\[\]]|[^\s\[\]]+')


def recognise(source: Source) -> bool:
    start = [token for token in _TOKEN.findall(source.head[:8192]) if token[0] != "#"]
    return "[" in start[:41:2] + start[1:41:2] and start[: start.index("[")][-1:] in (["graph"], ["Graph"])


def read(source: Source, options: Options) -> EdgeList:
    text, graph = source.text, PropertyGraph()
    stack: list[tuple[str, dict[str, Any], int]] = [("", {}, 1)]
    key, line, counted_to = None, 1, 0
    for match in _TOKEN.finditer(text):
        token = match[0]
        line += text.count("\n", counted_to, match.start())
        counted_to = match.start()
        if token[0] == "#":
            continue
        if key is None and token == "]" and len(stack) > 1:
            name, values, opened = stack.pop()
            if len(stack) == 1 and name == "graph":
                graph.undirected = [values.get("directed", "0") == "0"] * len(graph.records)
                return graph.to_edge_list()
            if len(stack) == 2 and name == "node":
                graph.add_node(values.pop("id", values.get("label")), values, opened)
            elif len(stack) == 2 and name == "edge":
                graph.add_edge(values.pop("source", None), values.pop("target", None), values, opened)
            elif name in ("graphics", "center") and stack[-1][0] != "edge":
                stack[-1][1].update({axis: values[axis] for axis in "xyz" if axis in values})
        elif key is None and (token[0].isalpha() or token[0] == "_"):
            is_attribute = stack[-1][0] == "edge" and token.lower() not in ("source", "target")
            key = token if is_attribute else token.lower()
        elif key is None or token == "]":
            raise GraphError(f"Line {line} has {shown(token)} where GML needs a {'value' if key else 'key'}.")
        elif token == "[":
            stack.append((key, {}, line))
            key = None
        else:
            values = stack[-1][1]
            # networkx writes a position as the key pos, once for each axis.
            key = next((axis for axis in "xyz" if axis not in values), key) if key == "pos" else key
            values[key] = html.unescape(token[1:-1]) if token[0] == '"' else token
            key = None
    raise GraphError(f"The GML file ends at line {line} before its graph is complete. It may be cut short.")
