"""Pajek networks: arcs, edges, their list forms and matrices, with one mode or two."""

import re

import numpy as np

from ...errors import GraphError
from ...wording import counted
from ..entries import Entries
from ..messages import shown
from ..numbers import finite, node_number, to_number, whole
from ..source import Options, Source
from ..tables.nodes import typed

_TOKEN = re.compile(r'"((?:[^"\\]|\\.)*)"|(\S+)')
_LISTS, _PAIRS = ("*arcslist", "*edgeslist"), ("*arcs", "*edges")


def recognise(source: Source) -> bool:
    return bool(re.search(r"^[ \t]*\*vertices[ \t]+\d", source.head, re.I | re.M))


def read(source: Source, options: Options) -> Entries:
    section, n_nodes, first_mode, matrix_line = "", -1, 0, 0
    names: dict[int, str] = {}
    places: dict[int, list[float]] = {}
    edges: list[tuple[int, int, float]] = []
    undirected: list[bool] = []
    matrix: list[float] = []
    notes: list[str] = []
    for line, text in source.lines("%#"):
        tokens = [bare or quoted.replace('\\"', '"') for quoted, bare in _TOKEN.findall(text)]
        if text[0] == "*":
            section = tokens[0].lower()
            if section == "*vertices" and n_nodes < 0:
                n_nodes = max(whole([*tokens, ""][1], line), 0)
                first_mode = whole(tokens[2], line) if len(tokens) > 2 and tokens[2].isdigit() else 0
                options.limits.check_size(n_nodes)
            elif section == "*matrix":
                matrix_line = line
            elif section not in (*_LISTS, *_PAIRS) and n_nodes >= 0:
                if section not in ("*network", "*partition", "*vector", "*permutation", "*cluster", "*hierarchy"):
                    raise GraphError(
                        f"Line {line} starts a section {shown(tokens[0])}, which a Pajek network does not have."
                    )
                notes.append(f"Read the first network only, and nothing from line {line} on.")
                break
        elif n_nodes < 0:
            continue
        elif section == "*vertices":
            node = node_number(tokens[0], line, n_nodes)
            names[node] = tokens[1] if len(tokens) > 1 and tokens[1] else tokens[0]
            place = [value for token in tokens[2:5] if (value := to_number(token)) is not None]
            if len(place) > 1 and all(to_number(token) is not None for token in tokens[2:4]):
                places[node] = [*place, 0.0][:3]
        elif section == "*matrix":
            matrix += [finite(token, line) for token in tokens]
        elif section in _LISTS:
            node, *others = (node_number(token.lstrip("-"), line, n_nodes) for token in tokens)
            edges += [(node, other, 1.0) for other in others]
        else:
            ends = [node_number(token, line, n_nodes) for token in [*tokens, ""][:2]]
            # Drawing options, such as `c Blue`, or times in brackets may stand in place of the weight.
            has_weight = len(tokens) > 2 and not (
                tokens[2].startswith("[") or (len(tokens) > 3 and to_number(tokens[2]) is None)
            )
            edges.append((ends[0], ends[1], finite(tokens[2], line) if has_weight else 1.0))
        undirected += [section.startswith("*edges")] * (len(edges) - len(undirected))
    if n_nodes < 0:
        raise GraphError("The Pajek file has no *Vertices line, and so no nodes.")
    if matrix_line:
        edges += _matrix_edges(matrix, n_nodes, first_mode, matrix_line)
    entries = Entries.of_edges(n_nodes, [edge[:2] for edge in edges], [edge[2] for edge in edges])
    entries.notes, entries.undirected = notes, np.array(undirected + [False] * (len(edges) - len(undirected)), bool)
    if names:
        entries.name_nodes(typed([names.get(node, str(node + 1)) for node in range(n_nodes)]))
    if len(places) == n_nodes > 0:
        points = np.array([places[node] for node in range(n_nodes)])
        # Programs fill in a constant where they have no position, or no depth.
        if (points != points[0]).any():
            entries.place_nodes(points if (points[:, 2] != points[0, 2]).any() else points[:, :2])
    elif places:
        notes.append(f"Ignored the coordinates: they are missing for {counted(n_nodes - len(places), 'node')}.")
    return entries


def _matrix_edges(values: list[float], n_nodes: int, first_mode: int, line: int) -> list[tuple[int, int, float]]:
    height, width = first_mode or n_nodes, n_nodes - first_mode
    if min(height, width) < 1 or not values or len(values) % (height * width):
        raise GraphError(f"Line {line} starts a {height} x {width} matrix, but {counted(len(values), 'value')} follow.")
    return [(k // width % height, first_mode + k % width, value) for k, value in enumerate(values) if value]
