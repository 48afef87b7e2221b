"""A node and then its neighbours on each line; also networkx's multi-line form, LGL, and Cytoscape's SIF."""

import re

from ...errors import GraphError
from ..options import Options
from ..parsed.entries import Custom, EdgeList
from ..parsed.numbers import whole
from ..tables.separators import split_cells
from ..tables.text import printed_attributes
from ..unpacking.source import Source
from .property_graph import PropertyGraph

SUFFIXES = (".adjlist", ".multiline_adjlist", ".lgl", ".sif")
# Two nodes, each a line `# name` above its neighbours.
_LGL = re.compile(r"(# \S+\n([^\s#]+( [-+.\deE]+)?\n)+){2}")
_COLON_ROW = re.compile(r"([\w-]+):(\s[\w\s,-]*)?")


def recognise(source: Source) -> bool:
    is_from_networkx = re.match(r"#.*\n# GMT \w{3} \w{3} ", source.head)
    return source.suffix in SUFFIXES or bool(is_from_networkx) or _is_lgl(source) or _has_colons(source)


def _has_colons(source: Source) -> bool:
    """Each line is `node: neighbours`, and a neighbour has a line of its own."""
    lines = [line for line in source.head.split("\n", 200)[:200] if line.strip() and line[0] not in "#%"]
    rows = []
    for line in lines:
        if not (row := _COLON_ROW.fullmatch(line.strip())):
            return False
        rows.append(row)
    nodes, neighbours = (" ".join(row[k] or "" for row in rows).replace(",", " ").split() for k in (1, 2))
    return len(set(nodes)) == len(nodes) and not set(nodes).isdisjoint(neighbours)


def _is_lgl(source: Source) -> bool:
    # Numbered edge lists can have such comments too, so without the suffix a name has to show.
    start = _LGL.match(source.head)
    return source.suffix == ".lgl" or bool(start and re.search(r"^[^\W\d]\S*( [-+.\deE]+)?$", start[0], re.M))


def read(source: Source, options: Options) -> EdgeList:
    lines = list(source.lines("#%"))
    graph = PropertyGraph()
    if _is_lgl(source):
        _read_lgl(source, graph)
    elif any(line.endswith("}") for _, line in lines):
        _read_blocks(lines, graph)
    else:
        bare = re.sub(r"\(.*?\)", "", "".join(line for _, line in lines[:100]))
        separator = next((mark for mark in "\t;," if mark in bare), None)
        lines = [(number, re.sub(r"^([\w-]+):(\s+|$)", rf"\1{separator or ' '}", line)) for number, line in lines]
        rows = [(number, [cell.rstrip(":") for cell in split_cells(line, separator) if cell]) for number, line in lines]
        for number, cells in rows:
            for cell in cells[:1]:
                graph.add_node(cell, {}, number)
            # In SIF, the second cell is the kind of interaction.
            for neighbour in cells[1 + (source.suffix == ".sif") :]:
                graph.add_edge(cells[0], neighbour, {}, number)
    return graph.to_edge_list(Custom.WEIGHT_ONLY)


def _read_lgl(source: Source, graph: PropertyGraph) -> None:
    node = None
    for number, line in source.lines():
        if line.startswith("#"):
            node = line[1:].strip()
            graph.add_node(node, {}, number)
        else:
            neighbour, *weight = line.split(maxsplit=1)
            graph.add_edge(node, neighbour, {"weight": weight[0]} if weight else {}, number)


def _read_blocks(lines: list[tuple[int, str]], graph: PropertyGraph) -> None:
    """A line `node degree`, then a line `neighbour {attributes}` for each edge."""
    node, left = "", 0
    for number, line in lines:
        if left > 0:
            neighbour, _, attributes = line.partition("{")
            graph.add_edge(node, neighbour.strip(), printed_attributes(attributes.rstrip("}")), number)
            left -= 1
        else:
            node, _, degree = line.rpartition(" ")
            left = whole(degree, number)
            graph.add_node(node, {}, number)
    if left > 0:
        raise GraphError(f"The file ends at line {lines[-1][0]}, {left:,} neighbours short.")
