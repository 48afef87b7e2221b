"""A function for each format that we write: it returns the bytes, and adds to `losses` what it left out."""

import io
import json
import re
from collections.abc import Iterable
from typing import Any
from xml.sax.saxutils import escape, quoteattr

import numpy as np
import scipy.sparse as sp

from ...arrays import Array
from ...graph import Graph
from ...wording import counted
from ..export import csv_bytes, node_names
from ..tables.nodes import reads_in_order
from ..tables.separators import COMMENT_MARKS
from .matlab_text import needs_32_bits, text_variable
from .matrix_market import LABEL_MARK, POINT_MARK

# METIS adds weights up in 32-bit integers.
_METIS_TOTAL = 2**31 - 1
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def _names(graph: Graph, losses: list[str], forbidden: str = "[\ud800-\udfff]") -> Array:
    """The labels as whole numbers or as text, still distinct."""
    names = node_names(graph)
    if names.dtype != object:
        return names
    clean = [re.sub(forbidden, "", name) for name in names]
    if len(set(clean)) < len(clean) or "" in clean:
        losses.append("Some labels are empty or the same once written as text, so each has its number added.")
        clean = [f"{name} ({k})".strip() for k, name in enumerate(clean)]
    elif changed := sum(old != new for old, new in zip(names, clean, strict=True)):
        losses.append(f"Dropped characters that the format cannot hold from {counted(changed, 'label')}.")
    return np.array(clean, dtype=object)


def _comment_lines(comment: str) -> list[str]:
    return [f"% {line}" for line in comment.splitlines()]


def _text(lines: Iterable[str]) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode(errors="replace")


def matrix_market(graph: Graph, comment: str, losses: list[str], laplacian: bool = False) -> bytes:
    from scipy.io import mmwrite

    lower = sp.tril(graph.laplacian() if laplacian else graph.adjacency(), format="csc").tocoo()
    head = ["%%MatrixMarket matrix coordinate real symmetric", *_comment_lines(comment)]
    if graph.labels is not None:
        head += [LABEL_MARK + json.dumps(name) for name in _names(graph, losses).tolist()]
    if graph.coordinates is not None:
        head += [POINT_MARK + " ".join(map(repr, point)) for point in graph.coordinates.tolist()]
    buffer = io.BytesIO()
    mmwrite(buffer, lower, field="real", symmetry="general")
    return _text(head) + re.sub(rb"\A(%.*\n)*", b"", buffer.getvalue(), count=1)


def edge_csv(graph: Graph, comment: str, losses: list[str]) -> bytes:
    import pandas

    if graph.coordinates is not None:
        losses.append("A CSV edge table has no place for coordinates, so they were left out.")
    names = _names(graph, losses, r"\A\s+|\s+\Z|[\x00-\x08\x0e-\x1f\ufeff\ud800-\udfff]")
    # An isolated node is a loop of weight zero, which every program reads.
    isolated = np.flatnonzero(graph.degrees() == 0)
    ends = np.vstack([graph.edges, np.column_stack([isolated, isolated])])
    table = {"source": names[ends[:, 0]], "target": names[ends[:, 1]]}
    table["weight"] = np.concatenate([graph.weights, np.zeros(len(isolated))])
    if not reads_in_order(names):
        table["source_index"], table["target_index"] = ends.T
    # Unquoted, a name such as #1 would start a comment.
    needs_quotes = names.dtype == object and any(name.startswith(COMMENT_MARKS) for name in names)
    return csv_bytes(pandas.DataFrame(table), needs_quotes)


def graphml(graph: Graph, comment: str, losses: list[str]) -> bytes:
    names = [quoteattr(str(name)) for name in _names(graph, losses, _NOT_XML.pattern).tolist()]
    points = [[]] * graph.n_nodes if graph.coordinates is None else graph.coordinates.tolist()
    keys = [("weight", "edge"), *((axis, "node") for axis in "xyz"[: len(points[0])])]
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *([f"<desc>{escape(_NOT_XML.sub('', comment))}</desc>"] if comment else []),
        *(f'<key id="{key}" for="{owner}" attr.name="{key}" attr.type="double"/>' for key, owner in keys),
        '<graph edgedefault="undirected">',
    ]
    for name, point in zip(names, points, strict=True):
        place = "".join(f'<data key="{axis}">{value!r}</data>' for axis, value in zip("xyz", point, strict=False))
        lines.append(f"<node id={name}>{place}</node>")
    lines += [
        f'<edge source={names[u]} target={names[v]}><data key="weight">{weight!r}</data></edge>'
        for (u, v), weight in zip(graph.edges.tolist(), graph.weights.tolist(), strict=True)
    ]
    return _text([*lines, "</graph>", "</graphml>"])


def metis(graph: Graph, comment: str, losses: list[str]) -> bytes:
    numbered = graph.labels in (None, tuple(range(1, graph.n_nodes + 1)))
    for part, lost in (("labels", not numbered), ("coordinates", graph.coordinates is not None)):
        if lost:
            losses.append(f"METIS has no place for {part}, so they were left out.")
    adjacency = graph.adjacency()
    adjacency.sort_indices()
    weights = adjacency.data
    weighted = bool((weights != 1).any())
    if (weights % 1).any() or weights.max(initial=0) > _METIS_TOTAL:
        top = max(min(10**6, _METIS_TOTAL // len(weights)), 1)
        losses.append(
            f"METIS takes only whole weights, so all {graph.n_edges:,} were scaled from a largest of "
            f"{weights.max():.6g} to {top:,}, and rounded to at least 1."
        )
        weights = np.maximum(np.rint(weights / weights.max() * top), 1)
    cells = np.column_stack([adjacency.indices + 1, weights.astype(np.int64)][: 1 + weighted])
    tokens = list(map(str, cells.ravel().tolist()))
    starts = (adjacency.indptr.astype(np.int64) * (1 + weighted)).tolist()
    header = f"{graph.n_nodes} {graph.n_edges}" + " 001" * weighted
    rows = (" ".join(tokens[starts[node] : starts[node + 1]]) for node in range(graph.n_nodes))
    return _text([*_comment_lines(comment), header, *rows])


def npz(graph: Graph, comment: str, losses: list[str]) -> bytes:
    """What `scipy.sparse.save_npz` writes, and more arrays, which `load_npz` passes over."""
    matrix = graph.adjacency()
    arrays: dict[str, Any] = {part: getattr(matrix, part) for part in ("data", "indices", "indptr", "shape")}
    arrays |= {"format": b"csr", "_is_array": True}
    if graph.labels is not None:
        arrays["labels"] = np.array(_names(graph, losses, "\0").tolist())
    if graph.coordinates is not None:
        arrays["coordinates"] = graph.coordinates
    if comment:
        arrays["comment"] = comment
    buffer = io.BytesIO()
    np.savez_compressed(buffer, **arrays)
    return buffer.getvalue()


def mat(graph: Graph, comment: str, losses: list[str]) -> bytes:
    from scipy.io import savemat

    variables: dict[str, Any] = {"A": sp.csc_matrix(graph.adjacency())}
    texts = [text_variable("notes", comment)] if comment else []
    if graph.labels is not None:
        names = _names(graph, losses, "[\0\ud800-\udfff]")
        if names.dtype != object:
            variables["nodename"] = names
        else:
            texts.append(text_variable("nodename", names.tolist()))
            if wide := sum(map(needs_32_bits, names)):
                losses.append(
                    f"MATLAB may misread characters beyond 16 bits, such as emoji, in {counted(wide, 'label')}."
                )
    if graph.coordinates is not None:
        variables["coord"] = graph.coordinates
    buffer = io.BytesIO()
    savemat(buffer, variables, do_compression=True, oned_as="column")
    return b"".join([buffer.getvalue(), *texts])
