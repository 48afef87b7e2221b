"""GraphML and GEXF, edited where they stand, so that colours, shapes and whatever else we do not read stay whole."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat
from xml.sax.saxutils import quoteattr

from ...errors import GraphError
from ..parsed.entries import Entries
from ..parsed.numbers import to_number
from .matching import Changes

# The bytes from one place to another, and what takes their place.
Edit = tuple[int, int, bytes]

_TAG = re.compile(rb"""<(?:[^>"']|"[^"]*"|'[^']*')*+>""")
_ATTRIBUTE = re.compile(rb"""([^\s=<]+)\s*=\s*("[^"]*"|'[^']*')""")
_DECLARED_ENCODING = re.compile(rb"""\A(<\?xml[^>]*?encoding\s*=\s*["'])(?!utf-8)[^"']*""", re.IGNORECASE)
_WHOLE_OR_SHORT = ("int", "integer", "long", "short", "byte", "float")


@dataclass(slots=True)
class _Element:
    """Its content runs from `inside` to `closing`, which is None for an element written as <tag/>."""

    name: str
    attributes: dict[str, str]
    start: int
    inside: int
    closing: int | None = None
    end: int = 0
    children: list["_Element"] = field(default_factory=list)

    @property
    def tag(self) -> str:
        return self.name.rpartition(":")[2].lower()

    @property
    def prefix(self) -> str:
        return self.name[: self.name.rfind(":") + 1]

    def all(self, tag: str) -> Iterator["_Element"]:
        """The descendants with this tag, in the order in which they end, as the reader lists them."""
        for child in self.children:
            yield from child.all(tag)
            if child.tag == tag:
                yield child


class _Document:
    def __init__(self, data: bytes, found: Changes) -> None:
        self.data, self.root = data, _parse(data)
        self.graph = next(child for child in self.root.children if child.tag == "graph")
        edges = list(self.graph.all("edge"))
        if len(edges) != len(found.stays):
            raise GraphError("Cannot tell which element of this file is which edge.")
        self.edits: list[Edit] = []
        self.kept = [(k, edge) for k, edge in enumerate(edges) if found.stays[k]]
        for edge in (edge for edge, stays in zip(edges, found.stays, strict=True) if not stays):
            start = edge.start
            while data[start - 1 : start].isspace():
                start -= 1
            self.edits.append((start, edge.end, b""))

    def set_attribute(self, element: _Element, name: str, value: object) -> None:
        for match in _ATTRIBUTE.finditer(self.data, element.start, element.inside):
            if match[1] == name.encode():
                self.edits.append((*match.span(2), f'"{value}"'.encode()))
                return
        at = element.inside - (2 if element.closing is None else 1)
        self.edits.append((at, at, f' {name}="{value}"'.encode()))

    def put(self, element: _Element, content: str, replacing: bool = False) -> None:
        """After the element's content, or in place of it."""
        if element.closing is None:
            self.edits.append((element.inside - 2, element.inside, f">{content}</{element.name}>".encode()))
        else:
            self.edits.append((element.inside if replacing else element.closing, element.closing, content.encode()))

    def recount(self, holder: _Element, attribute: str) -> None:
        if attribute in holder.attributes:
            kept = {edge.start for _, edge in self.kept}
            self.set_attribute(holder, attribute, sum(child.start in kept for child in holder.children))

    def widen(self, declaration: _Element, attribute: str) -> None:
        """A fitted weight is not whole, and needs all its digits."""
        if declaration.attributes.get(attribute, "").lower() in _WHOLE_OR_SHORT:
            self.set_attribute(declaration, attribute, "double")

    def edited(self) -> bytes:
        parts, at = [], 0
        for start, end, new in sorted(self.edits, key=lambda edit: edit[:2]):
            parts += [self.data[at:start], new]
            at = max(at, end)
        return _DECLARED_ENCODING.sub(rb"\1UTF-8", b"".join([*parts, self.data[at:]]))


def _parse(data: bytes) -> _Element:
    """The reader has accepted these bytes, so they are well formed, shallow and free of entities."""
    parser = expat.ParserCreate("utf-8")
    stack = [_Element("", {}, 0, 0)]

    def tag_end() -> int:
        match = _TAG.match(data, parser.CurrentByteIndex)
        return match.end() if match else len(data)

    def start(name: str, attributes: dict[str, str]) -> None:
        stack.append(_Element(name, attributes, parser.CurrentByteIndex, tag_end()))

    def end(_: str) -> None:
        element = stack.pop()
        if data[element.inside - 2 : element.inside] == b"/>":
            element.end = element.inside
        else:
            element.closing, element.end = parser.CurrentByteIndex, tag_end()
        # A node's colours and shapes are most of a file, and need no keeping.
        if element.tag != "node" or any(element.all("edge")):
            stack[-1].children.append(element)

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.Parse(data, True)
    return stack[0].children[0]


def restored_graphml(data: bytes, entries: Entries, found: Changes) -> bytes:
    document = _Document(data, found)
    document.recount(document.graph, "parse.edges")
    if found.values is None:
        return document.edited()
    name, keys = entries.quantity or "weight", list(document.root.all("key"))
    # networkx declares one name twice, if some of its values are whole and some are not.
    declared = [
        key
        for key in keys
        if key.attributes.get("attr.name", key.attributes.get("id")) == name
        and key.attributes.get("for", "all") in ("edge", "all")
    ]
    ids = [key.attributes.get("id", "") for key in declared]
    for key in declared:
        document.widen(key, "attr.type")
    if not ids:
        ids = [name]
        while not entries.quantity and any(key.attributes.get("id") == ids[0] for key in keys):
            ids[0] += "_"
        at = keys[-1].end if keys else document.graph.start
        names = f"id={quoteattr(ids[0])} attr.name={quoteattr(name)}"
        document.edits.append((at, at, f'<{document.graph.prefix}key {names} for="edge" attr.type="double"/>'.encode()))
    for k, edge in document.kept:
        weight = repr(float(found.values[k]))
        cells = [child for child in edge.children if child.tag == "data" and child.attributes.get("key") in ids]
        for cell in cells:
            document.put(cell, weight, replacing=True)
        if not cells:
            document.put(edge, f"<{edge.prefix}data key={quoteattr(ids[0])}>{weight}</{edge.prefix}data>")
    return document.edited()


def restored_gexf(data: bytes, entries: Entries, found: Changes) -> bytes:
    document = _Document(data, found)
    for group in document.graph.all("edges"):
        document.recount(group, "count")
    if found.values is None:
        return document.edited()
    name, read = entries.quantity or "weight", entries.numbers()
    groups = [group for group in document.graph.all("attributes") if group.attributes.get("class") == "edge"]
    declared = [column for group in groups for column in group.children if column.attributes.get("title") == name]
    ids = [column.attributes.get("id", "") for column in declared] or [name]
    for column in declared:
        document.widen(column, "type")
    for k, edge in document.kept:
        weight = float(found.values[k])
        cells = [cell for cell in edge.all("attvalue") if cell.attributes.get("for", cell.attributes.get("id")) in ids]
        # A weight that changes with time was read at its last, and the others keep their proportion to that.
        for cell in cells:
            old = to_number(cell.attributes.get("value", ""))
            share = old / read[k] if old is not None and entries.quantity and read[k] else 1
            document.set_attribute(cell, "value", float(share * weight))
        if name == "weight" and (not cells or name in edge.attributes):
            document.set_attribute(edge, name, weight)
        elif not cells:
            text = f'<{edge.prefix}attvalue for={quoteattr(ids[0])} value="{weight}"/>'
            holder = next(edge.all("attvalues"), None)
            document.put(holder or edge, text if holder else f"<{edge.prefix}attvalues>{text}</{edge.prefix}attvalues>")
    return document.edited()
