"""GraphML and GEXF, of any version or namespace.

networkx's readers refuse files that Gephi, yEd and igraph write, over details that do not concern us, so
these read the few elements that we need straight from the parser.
"""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from xml.parsers import expat

from ...errors import GraphError
from ...wording import counted
from ..columns import EdgeList
from ..source import Options, Source
from .property_graph import PropertyGraph

_MAX_DEPTH = 200


@dataclass(slots=True)
class _Element:
    tag: str
    attributes: dict[str, str]
    line: int
    text: list[str] = field(default_factory=list)
    values: dict[str, str] = field(default_factory=dict)
    # Whether the edges that it holds are undirected, unless they say otherwise.
    holds_undirected: bool | None = None


def _root(source: Source) -> str:
    found = re.match(
        r"\s*(?:(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^[>]*(?:\[.*?\])?\s*>)\s*)*+<(?:\w+:)?(\w+)",
        source.head,
        re.S,
    )
    return found[1].lower() if found else ""


def recognise_graphml(source: Source) -> bool:
    return _root(source) == "graphml"


def recognise_gexf(source: Source) -> bool:
    return _root(source) == "gexf"


def _walk(source: Source, graph: PropertyGraph, on_end: Callable[[_Element, list[_Element]], None]) -> None:
    """Call `on_end` with each finished element and its ancestors, then add it if it is a node or an edge."""
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    stack = [_Element("", {}, 0)]
    blank = source.utf8[: len(source.utf8) - len(source.utf8.lstrip())].count(b"\n")
    graphs, plain = 0, cache(lambda tag: tag.rpartition(":")[2].lower())

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal graphs
        element = _Element(plain(tag), attributes, parser.CurrentLineNumber + blank)
        if len(stack) > _MAX_DEPTH:
            raise GraphError(f"Line {element.line}: the XML is nested more than {_MAX_DEPTH} deep.")
        if element.tag == "hyperedge":
            raise GraphError(f"Line {element.line} has a hyperedge, which a graph cannot hold.")
        graphs += element.tag == "graph" and len(stack) == 2
        stack.append(element)

    def end(tag: str) -> None:
        element = stack.pop()
        if graphs > 1:
            return
        on_end(element, stack)
        attributes = element.attributes
        if element.tag == "node":
            graph.add_node(attributes.get("id"), element.values, element.line)
        elif element.tag == "edge":
            ends = attributes.get("source"), attributes.get("target")
            graph.add_edge(*ends, element.values, element.line, _is_undirected(element, stack))

    def refuse_entity(*_: object) -> None:
        raise GraphError(
            f"Line {parser.CurrentLineNumber + blank} declares or uses an XML entity, and entities are never expanded."
        )

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda text: stack[-1].text.append(text)
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        parser.Parse(source.utf8.lstrip(), True)
    except expat.ExpatError as error:
        raise GraphError(
            f"Line {error.lineno + blank}: the XML is damaged or cut short ({expat.ErrorString(error.code)})."
        ) from None
    if graphs > 1:
        graph.notes.append(f"Read the first of {counted(graphs, 'graph')} in the file.")


def _is_undirected(edge: _Element, stack: list[_Element]) -> bool:
    """GraphML says so with `directed` and `edgedefault`; GEXF with `type` and a default that is undirected."""
    holder = stack[-1]
    if (own := edge.attributes.get("directed", edge.attributes.get("type"))) is not None:
        return own.lower() in ("undirected", "false")
    if holder.holds_undirected is None:
        graph = holder if holder.tag == "graph" else stack[max(len(stack) - 2, 0)]
        default = graph.attributes.get("edgedefault") or graph.attributes.get("defaultedgetype")
        holder.holds_undirected = default.lower() == "undirected" if default else holder.tag == "edges"
    return holder.holds_undirected


def _owner(stack: list[_Element]) -> _Element | None:
    return next((element for element in reversed(stack) if element.tag in ("node", "edge")), None)


def read_graphml(source: Source, options: Options) -> EdgeList:
    names: dict[str | None, str] = {}
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}

    def on_end(element: _Element, stack: list[_Element]) -> None:
        tag, attributes, parent = element.tag, element.attributes, stack[-1]
        if tag == "data":
            if text := "".join(element.text).strip():
                key = attributes.get("key", "")
                parent.values[names.get(key, key)] = text
        elif tag in defaults:
            element.values = defaults[tag] | element.values
        elif tag == "default":
            parent.values["default"] = "".join(element.text).strip()
        elif tag == "key":
            name = names[attributes.get("id")] = attributes.get("attr.name", attributes.get("id", ""))
            for kind, values in defaults.items():
                if element.values.get("default") and attributes.get("for", "all") in (kind, "all"):
                    values[name] = element.values["default"]
        # yEd keeps positions and names in elements of its own.
        elif tag == "geometry" and (owner := _owner(stack)):
            owner.values |= {axis: attributes[axis] for axis in "xy" if axis in attributes}
        elif tag == "nodelabel" and (owner := _owner(stack)):
            owner.values.setdefault("label", "".join(element.text).strip())

    graph = PropertyGraph()
    _walk(source, graph, on_end)
    return graph.to_edge_list()


def read_gexf(source: Source, options: Options) -> EdgeList:
    titles: dict[tuple[str | None, str | None], str] = {}
    defaults: dict[str | None, dict[str, str]] = defaultdict(dict)
    changing = set()

    def on_end(element: _Element, stack: list[_Element]) -> None:
        tag, attributes = element.tag, element.attributes
        if tag in ("node", "edge"):
            own = {key: attributes[key] for key in ("label", "weight") if key in attributes}
            element.values = defaults[tag] | element.values | own
        elif tag == "default":
            stack[-1].values["default"] = "".join(element.text).strip()
        elif tag == "attribute":
            kind = stack[-1].attributes.get("class")
            title = titles[kind, attributes.get("id")] = attributes.get("title", "")
            if element.values.get("default"):
                defaults[kind][title] = element.values["default"]
        elif tag == "attvalue" and (owner := _owner(stack)):
            key = attributes.get("for", attributes.get("id", ""))
            title = titles.get((owner.tag, key), key)
            if owner.tag == "edge" and title in owner.values:
                changing.add(len(graph.edges))
            owner.values[title] = attributes.get("value", "")
        elif tag == "position" and (owner := _owner(stack)):
            owner.values |= {axis: attributes[axis] for axis in "xyz" if axis in attributes}

    graph = PropertyGraph()
    _walk(source, graph, on_end)
    if changing:
        graph.notes.append(
            f"Merged the times of {counted(len(changing), 'edge')} whose values change: took the last value listed."
        )
    return graph.to_edge_list()
