"""METIS and Chaco graphs: a header, then one line of neighbours for each node."""

import re
from itertools import islice

import numpy as np

from ...errors import GraphError
from ...wording import counted
from ..messages import shown
from ..options import Options
from ..parsed.entries import Entries
from ..parsed.numbers import finite, token_lines, whole
from ..unpacking.source import Source

SUFFIXES = (".graph", ".metis", ".chaco", ".mgraph")
_SAMPLE = 200
_HEADER = re.compile(r"[0-9]{1,18} [0-9]{1,18}( [01]{1,3}( [0-9]{1,3})?)?")


def recognise(source: Source) -> bool:
    """An edge list can begin the same way, so without the suffix the whole file has to fit its header."""
    lines = [tokens for _, tokens, _ in islice(token_lines(source.head.encode()), _SAMPLE)]
    if not lines or not _HEADER.fullmatch(" ".join(lines[0])):
        return False
    n_nodes = int(lines[0][0])
    widths = {len(tokens) for tokens in lines[1:]}
    if source.suffix in SUFFIXES and widths not in ({2}, {3}):
        return True
    data = source.utf8
    # The first line of an edge list is two nodes, which seldom come close to its number of lines.
    bytes_per_line = len(source.head) / (source.head.count("\n") + 1)
    if len(widths) == 1 and len(data) > 2 * bytes_per_line * (n_nodes + 1000):
        return False
    spare = data.count(b"\n") + 1 - n_nodes
    if spare < 0 or (spare > 1000 and spare > data.count(b"%")) or (not widths and int(lines[0][1]) + spare < 2):
        return False
    try:
        entries = read(source, Options())
    except GraphError:
        # A damaged file of a regular graph, if its header fits the width of its lines.
        return source.suffix in SUFFIXES and 2 * int(lines[0][1]) == n_nodes * min(widths)
    matrix = entries.to_matrix()
    return not entries.notes and not matrix.diagonal().any() and (matrix != matrix.T).nnz == 0


def read(source: Source, options: Options) -> Entries:
    lines = [
        (number, line.partition("%")[0])
        for number, line in enumerate(source.text.split("\n"), 1)
        if not line.lstrip().startswith(("%", "#"))
    ]
    top = next((k for k, (_, line) in enumerate(lines) if line.strip()), None)
    if top is None:
        raise GraphError("The METIS file has no header, and no nodes.")
    at, header = lines[top][0], lines[top][1].split()
    if not _HEADER.fullmatch(" ".join(header)):
        raise GraphError(f"Line {at} should be a METIS header, 'nodes edges [fmt]', not {shown(lines[top][1])}.")
    n_nodes, n_edges = int(header[0]), int(header[1])
    options.limits.check_size(n_nodes, n_edges)
    sized, node_weighted, weighted = (digit == "1" for digit in [*header, "0"][2].zfill(3))
    lead = sized + node_weighted * (max(int(header[3]), 1) if len(header) > 3 else 1)
    body = _node_lines(lines[top + 1 :], n_nodes, at)

    rows = [line.split()[lead:] for _, line in body]
    counts = np.array([len(row) for row in rows], dtype=np.int64)
    if weighted and (odd := np.flatnonzero(counts % 2)).size:
        raise GraphError(f"Line {body[odd[0]][0]} should list pairs of a neighbour and a weight, but one is alone.")
    step = 1 + weighted
    nodes = np.repeat(np.arange(n_nodes), counts // step)
    try:
        neighbours = np.array([token for row in rows for token in row[::step]], dtype=np.int64)
        weights = np.array([token for row in rows for token in row[1::2]] if weighted else [], dtype=float)
        if not np.isfinite(weights).all():
            raise ValueError
    except (ValueError, OverflowError):
        numbered = [(line, row) for (line, _), row in zip(body, rows, strict=True)]
        neighbours = np.array([whole(token, line) for line, row in numbered for token in row[::step]], np.int64)
        weights = np.array([finite(token, line) for line, row in numbered for token in row[1::2]])

    entries = Entries((n_nodes, n_nodes), nodes, neighbours - 1, weights if weighted else None)
    if len(nodes) and neighbours.min() == 0 and neighbours.max() < n_nodes:
        entries.columns = neighbours
        entries.notes.append(f"The {counted(n_nodes, 'node')} count from 0, not 1.")
    if (outside := np.flatnonzero((entries.columns < 0) | (entries.columns >= n_nodes))).size:
        line, node = body[nodes[outside[0]]][0], neighbours[outside[0]]
        raise GraphError(f"Line {line} names node {node}, but the nodes are 1 to {n_nodes}.")
    # Programs disagree on whether a self-loop counts once or twice, and some count both directions.
    loops = np.count_nonzero(nodes == entries.columns)
    if len(nodes) == n_edges > 0:
        entries.notes.append(f"The header counts the {n_edges:,} neighbours listed, not the edges.")
    elif abs(len(nodes) - 2 * n_edges) > loops:
        raise GraphError(
            f"Line {at} declares {counted(n_edges, 'edge')}, so {2 * n_edges:,} neighbours, "
            f"but the file lists {len(nodes):,}. It may be cut short."
        )
    if lead:
        source.notes[:] = dict.fromkeys([*source.notes, f"Ignored the weights of {counted(n_nodes, 'node')}."])
    return entries


def _node_lines(lines: list[tuple[int, str]], n_nodes: int, header: int) -> list[tuple[int, str]]:
    """An empty line is an isolated node, unless there are enough lines without it."""
    filled = [line for line in lines if line[1].strip()]
    if len(filled) == n_nodes:
        return filled
    if len(lines) < n_nodes:
        raise GraphError(
            f"Line {header} declares {counted(n_nodes, 'node')}, but only {counted(len(filled), 'line')} "
            "of neighbours follow. The file may be cut short."
        )
    if extra := next((number for number, line in lines[n_nodes:] if line.strip()), None):
        raise GraphError(f"Line {header} declares {counted(n_nodes, 'node')}, but line {extra} lists one more.")
    return lines[:n_nodes]
