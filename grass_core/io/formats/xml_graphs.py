"""GraphML and GEXF, of any version or namespace.

networkx's readers refuse files that Gephi, yEd and igraph write, over details that do not concern us, so
these read the few elements that we need straight from the parser.
"""

import re
from collections.abc import Callable
from functools import cache
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ...errors import GraphError
from ...wording import counted
from ..options import Options
from ..parsed.entries import EdgeList
from ..unpacking.source import Source
from .property_graph import PropertyGraph

_MAX_DEPTH = 200
_WANTED = {"node", "edge", "graph", "key", "attributes", "hyperedge"}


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


def _walk(
    source: Source, declare: Callable[[Element], None], values: Callable[[Element], dict[str, str]]
) -> PropertyGraph:
    """`declare` gets each declaration of attributes, and `values` gives those of a node or an edge."""
    graph, builder, parser = PropertyGraph(), TreeBuilder(), expat.ParserCreate("utf-8")
    data = source.utf8.lstrip()
    blank = source.utf8.count(b"\n", 0, len(source.utf8) - len(data))
    plain = cache(lambda tag: tag.rpartition(":")[2].lower())
    # The line of each open element; and for each open graph, whether its edges are undirected unless they say.
    lines: list[int] = []
    defaults, n_graphs = [recognise_gexf(source)], 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal n_graphs
        lines.append(parser.CurrentLineNumber + blank)
        builder.start(tag := plain(tag), attributes)
        if len(lines) > _MAX_DEPTH:
            raise GraphError(f"Line {lines[-1]}: the XML is nested more than {_MAX_DEPTH} deep.")
        if tag == "graph":
            n_graphs += len(lines) == 2
            default = attributes.get("edgedefault") or attributes.get("defaultedgetype")
            defaults.append(default.lower() == "undirected" if default else defaults[0])

    def end(tag: str) -> None:
        element, line = builder.end(tag), lines.pop()
        if (tag := element.tag) not in _WANTED:
            return
        if tag == "hyperedge":
            raise GraphError(f"Line {line} has a hyperedge, which a graph cannot hold.")
        if tag == "graph":
            defaults.pop()
        elif tag == "edge" and n_graphs < 2:
            own = element.get("directed") or element.get("type")
            is_undirected = own.lower() in ("undirected", "false") if own else defaults[-1]
            graph.add_edge(element.get("source"), element.get("target"), values(element), line, is_undirected)
        elif tag == "node" and n_graphs < 2:
            graph.add_node(element.get("id"), values(element), line)
        elif n_graphs < 2:
            declare(element)
        element.clear()

    def refuse_entity(*_: object) -> None:
        line = parser.CurrentLineNumber + blank
        raise GraphError(f"Line {line} declares or uses an XML entity, and entities are never expanded.")

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, builder.data
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        parser.Parse(data, True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise GraphError(f"Line {error.lineno + blank}: the XML is damaged or cut short ({cause}).") from None
    if n_graphs > 1:
        graph.notes.append(f"Read the first of {counted(n_graphs, 'graph')} in the file.")
    return graph


def read_graphml(source: Source, options: Options) -> EdgeList:
    names: dict[str, str] = {}
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}

    def declare(key: Element) -> None:
        name = names[key.get("id", "")] = key.get("attr.name", key.get("id", ""))
        for kind, values in defaults.items():
            if (default := key.findtext("default", "").strip()) and key.get("for", "all") in (kind, "all"):
                values[name] = default

    def values(element: Element) -> dict[str, str]:
        found = {}
        for cell in element.findall("data"):
            if cell.text and (text := cell.text.strip()):
                found[names.get(key := cell.get("key", ""), key)] = text
            # yEd keeps positions and names in elements of its own.
            for part in cell.iter() if len(cell) and element.tag == "node" else ():
                if part.tag == "geometry":
                    found |= {axis: part.attrib[axis] for axis in "xy" if axis in part.attrib}
                elif part.tag == "nodelabel":
                    found.setdefault("label", (part.text or "").strip())
        return defaults[element.tag] | found

    return _walk(source, declare, values).to_edge_list()


def read_gexf(source: Source, options: Options) -> EdgeList:
    titles: dict[tuple[str, str], str] = {}
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
    n_changing = 0

    def declare(group: Element) -> None:
        kind = group.get("class", "")
        for column in group.findall("attribute"):
            title = titles[kind, column.get("id", "")] = column.get("title", "")
            if default := column.findtext("default", "").strip():
                defaults.get(kind, {})[title] = default

    def values(element: Element) -> dict[str, str]:
        nonlocal n_changing
        cells = [(cell.get("for", cell.get("id", "")), cell.get("value", "")) for cell in element.iter("attvalue")]
        found = {titles.get((element.tag, key), key): value for key, value in cells}
        n_changing += element.tag == "edge" and len(found) < len(cells)
        for position in element.findall("position"):
            found |= {axis: position.attrib[axis] for axis in "xyz" if axis in position.attrib}
        own = {key: value for key, value in element.items() if key in ("label", "weight")}
        return defaults[element.tag] | found | own

    graph = _walk(source, declare, values)
    if n_changing:
        note = f"Merged the times of {counted(n_changing, 'edge')} whose values change: took the last value listed."
        graph.notes.append(note)
    return graph.to_edge_list()
