"""Pajek networks: arcs, edges, their list forms and matrices, with one mode or two."""

import re
from typing import NamedTuple

import numpy as np

from ...errors import GraphError
from ...wording import counted
from ..messages import shown
from ..options import Options
from ..parsed.columns import Row
from ..parsed.entries import Entries
from ..parsed.numbers import finite, node_number, to_number, whole
from ..tables.nodes import typed
from ..unpacking.source import Source

_TOKEN = re.compile(r'"((?:[^"\\]|\\.)*)"|(\S+)')
_LISTS = ("*arcslist", "*edgeslist")
_OF_EDGES = ("*arcs", "*edges", "*matrix", *_LISTS)
_OTHERS = ("*network", "*partition", "*vector", "*permutation", "*cluster", "*hierarchy")

Edge = tuple[int, int, float]


class _Section(NamedTuple):
    name: str
    heading: Row
    rows: list[Row]


def recognise(source: Source) -> bool:
    return bool(re.search(r"^[ \t]*\*vertices[ \t]+\d", source.head, re.I | re.M))


def read(source: Source, options: Options) -> Entries:
    notes: list[str] = []
    sections = _sections(source, notes)
    line, heading = sections[0].heading
    n_nodes = max(whole([*heading, ""][1], line), 0)
    first_mode = whole(heading[2], line) if len(heading) > 2 and heading[2].isdigit() else 0
    options.limits.check_size(n_nodes)
    edges: list[Edge] = []
    undirected: list[bool] = []
    for section in sections[1:]:
        if section.name == "*matrix":
            edges += _matrix_edges(section, n_nodes, first_mode)
        else:
            edges += [edge for row in section.rows for edge in _edges(row, n_nodes, section.name in _LISTS)]
        undirected += [section.name.startswith("*edges")] * (len(edges) - len(undirected))
    entries = Entries.of_edges(n_nodes, [edge[:2] for edge in edges], [edge[2] for edge in edges])
    entries.notes, entries.undirected = notes, np.array(undirected, bool)
    _describe_nodes(entries, {node_number(cells[0], line, n_nodes): cells for line, cells in sections[0].rows})
    return entries


def _sections(source: Source, notes: list[str]) -> list[_Section]:
    """Those of the first network, from its vertices on."""
    sections: list[_Section] = []
    for line, text in source.lines("%#"):
        row = Row(line, [bare or quoted.replace('\\"', '"') for quoted, bare in _TOKEN.findall(text)])
        name = row.cells[0].lower() if text[0] == "*" else None
        if name in (_OF_EDGES if sections else ("*vertices",)):
            sections.append(_Section(str(name), row, []))
        elif sections and name is None:
            sections[-1].rows.append(row)
        elif sections and name in _OTHERS:
            notes.append(f"Read the first network only, and nothing from line {line} on.")
            break
        elif sections:
            raise GraphError(f"Line {line} starts a section {shown(name)}, which a Pajek network does not have.")
    if not sections:
        raise GraphError("The Pajek file has no *Vertices line, and so no nodes.")
    return sections


def _edges(row: Row, n_nodes: int, is_list: bool) -> list[Edge]:
    line, cells = row
    if is_list:
        node, *others = (node_number(cell.lstrip("-"), line, n_nodes) for cell in cells)
        return [(node, other, 1.0) for other in others]
    # Drawing options, such as `c Blue`, or times in brackets may stand in place of the weight.
    has_weight = len(cells) > 2 and not (cells[2].startswith("[") or (len(cells) > 3 and to_number(cells[2]) is None))
    source, target = node_number(cells[0], line, n_nodes), node_number(row.at(1), line, n_nodes)
    return [(source, target, finite(cells[2], line) if has_weight else 1.0)]


def _matrix_edges(section: _Section, n_nodes: int, first_mode: int) -> list[Edge]:
    values, line = [finite(cell, line) for line, cells in section.rows for cell in cells], section.heading.line
    height, width = first_mode or n_nodes, n_nodes - first_mode
    if min(height, width) < 1 or not values or len(values) % (height * width):
        raise GraphError(f"Line {line} starts a {height} x {width} matrix, but {counted(len(values), 'value')} follow.")
    return [(k // width % height, first_mode + k % width, value) for k, value in enumerate(values) if value]


def _describe_nodes(entries: Entries, vertices: dict[int, list[str]]) -> None:
    """A vertex has its number, and perhaps a name and then a position."""
    if not vertices:
        return
    rows = [Row(0, vertices.get(node, [str(node + 1)])) for node in range(entries.shape[0])]
    entries.name_nodes(typed([row.at(1) or row.at(0) for row in rows]))
    points = np.array([[to_number(row.at(2)), to_number(row.at(3)), to_number(row.at(4)) or 0] for row in rows], float)
    # Programs fill in a constant where they have no position, or no depth.
    if (points != points[0]).any():
        entries.place_nodes(points if (points[:, 2] != points[0, 2]).any() else points[:, :2])
