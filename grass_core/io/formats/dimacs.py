"""DIMACS problems: shortest paths, flows, colouring and cliques."""

import re

import numpy as np

from ...errors import GraphError
from ...wording import counted
from ..messages import shown
from ..options import Options
from ..parsed.entries import Entries
from ..parsed.numbers import BULK_BYTES, as_numpy, bulk_columns, finite, node_number, whole
from ..unpacking.source import Source

_PROBLEM = re.compile(r"(?:\s*+[c#%].*+\n)*+\s*+p[ \t]+[A-Za-z]+[ \t]+\d+[ \t]+\d+\s", re.I)


def recognise(source: Source) -> bool:
    # An edge list can have a node called p, but not followed by a word and two numbers.
    return bool(_PROBLEM.match(source.head + "\n"))


def read(source: Source, options: Options) -> Entries:
    data = source.utf8
    problem = re.search(rb"^[ \t]*p[ \t]+(\S+)[ \t]+(\S+)[ \t]+(\S+).*", data, re.M | re.I)
    if not problem:
        raise GraphError("The DIMACS file has no line 'p kind nodes edges'.")
    at = data.count(b"\n", 0, problem.start()) + 1
    kind, n_nodes, declared = (
        problem[1].decode().lower(),
        *(whole(part.decode(), at) for part in problem.groups()[1:]),
    )
    if kind in ("cnf", "wcnf", "sat") or n_nodes < 0:
        raise GraphError(f"Line {at} declares a {shown(kind)} problem of size {n_nodes}, which is not a graph.")
    options.limits.check_size(n_nodes, declared)
    entries = (kind == "sp" and _bulk_arcs(data, problem.end(), n_nodes)) or _careful(source, at, kind, n_nodes)
    found = len(entries.rows)
    # Some colouring files count each edge twice.
    if found < declared and not (kind in ("edge", "edges", "col") and 2 * found == declared):
        raise GraphError(
            f"Line {at} declares {counted(declared, 'edge')}, but the file has {found:,}. It may be cut short."
        )
    if found != declared:
        entries.notes.append(f"Line {at} declares {counted(declared, 'edge')}, and the file lists {found:,}.")
    if kind == "sp":
        entries.quantity = "length"
    elif kind == "min":
        entries.notes.append(f"Took the capacity of each of {counted(found, 'arc')} as its weight.")
    return entries


def _bulk_arcs(data: bytes, start: int, n_nodes: int) -> Entries | None:
    remarks = re.compile(rb"(?:\s*+c.*+)*+\s*").match(data, start)
    columns = (
        bulk_columns(data, remarks.end(), None, ["string", "int32", "int32", "double"])
        if remarks and len(data) > BULK_BYTES
        else None
    )
    if not columns or columns[0].unique().to_pylist() != ["a"]:
        return None
    tails, heads, lengths = map(as_numpy, columns[1:])
    if min(tails.min(), heads.min()) < 1 or max(tails.max(), heads.max()) > n_nodes or not np.isfinite(lengths).all():
        return None
    return Entries((n_nodes, n_nodes), tails - 1, heads - 1, lengths, mirror=1, form="edges")


def _careful(source: Source, start: int, kind: str, n_nodes: int) -> Entries:
    pairs, weights = [], []
    weight_at = 3 if kind == "min" else 2
    for line, text in source.lines("cC#%"):
        tokens = text.split()
        if line <= start or tokens[0].lower() in ("n", "d", "v", "x"):
            continue
        # The PACE challenges leave out the letter.
        tokens = tokens if tokens[0].isdigit() else tokens[1:] if tokens[0].lower() in ("a", "e") else []
        if len(tokens) < (3 if kind in ("sp", "max") else 2):
            raise GraphError(f"Line {line} should be an edge, such as 'a 1 2 5' or 'e 1 2', not {shown(text)}.")
        pairs.append([node_number(token, line, n_nodes) for token in tokens[:2]])
        weights.append(finite(tokens[weight_at], line) if len(tokens) > weight_at else 1.0)
    return Entries.of_edges(n_nodes, pairs, weights)
