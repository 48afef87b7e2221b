"""PLY meshes, as text or binary, with any polygons and any extra properties."""

import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...errors import GraphError
from ..messages import damaged, shown
from ..options import Options
from ..parsed.entries import Entries
from ..parsed.numbers import finite, whole
from ..unpacking.source import HEAD_BYTES, Source
from .meshes import mesh_entries

_CODES = dict(zip(["char", "uchar", "short", "ushort", "int", "uint", "float", "double"], "bBhHiIfd", strict=True))
_CODES |= dict(
    zip(["int8", "uint8", "int16", "uint16", "int32", "uint32", "float32", "float64"], "bBhHiIfd", strict=True)
)
_CODES |= {"int64": "q", "uint64": "Q"}
_ORDERS = {"ascii": "", "binary_little_endian": "<", "binary_big_endian": ">"}


@dataclass
class _Element:
    """Each property has the code of its type, after that of its length if it is a list."""

    name: str
    count: int
    properties: dict[str, list[str]] = field(default_factory=dict)


def recognise(source: Source) -> bool:
    return bool(
        re.match(rb"ply\s+(format|comment)", source.data) or re.match(r"\s*ply\s+(format|comment)", source.head)
    )


def read(source: Source, options: Options) -> Entries:
    is_binary = re.search(rb"(?<=[\r\n])[ \t]*format\s+binary", source.data[:HEAD_BYTES])
    data = source.data if is_binary else source.utf8
    end = re.search(rb"(?<=[\r\n])[ \t]*end_header[ \t]*(\r\n|\n|\r|\Z)", data)
    if not end:
        raise GraphError("The PLY file has no end_header line. It may be cut short.")
    header = data[: end.start()].decode(errors="replace").split("\n")
    order, elements = _header(header)
    options.limits.check_size(
        sum(each.count for each in elements if each.name == "vertex"), sum(each.count for each in elements)
    )
    tables: dict[str, dict[str, Any]] = {}
    at = end.end()
    lines = iter([] if order else [(line, text) for line, text in source.lines() if line > len(header)])
    with damaged("PLY file"), np.errstate(all="ignore"):
        for element in elements:
            if order:
                tables[element.name], at = _binary(element, order, data, at)
            else:
                tables[element.name] = _text(element, lines)
        vertices, faces, edges = (tables.get(name, {}) for name in ("vertex", "face", "edge"))
        if not {"x", "y"} <= set(vertices):
            raise GraphError("The PLY file has no vertices with x and y.")
        if (faces and "vertex_indices" not in faces) or "tristrips" in tables:
            raise GraphError("The faces of the PLY file have no vertex_indices. Export it with plain polygons.")
        points = np.column_stack([vertices[axis] for axis in "xyz" if axis in vertices]).astype(float)
        loose = np.column_stack([edges.get("vertex1", []), edges.get("vertex2", [])]).astype(np.int64)
        if not (is_finite := np.isfinite(points).all(axis=1)).all():
            raise GraphError(f"Vertex {is_finite.argmin()} of the mesh has a coordinate that is not finite.")
        return mesh_entries(points, faces.get("vertex_indices", []), loose)


def _header(lines: list[str]) -> tuple[str, list[_Element]]:
    order = ""
    elements: list[_Element] = []
    for line, text in enumerate(lines, 1):
        match text.split():
            case ["format", name, *_] if name in _ORDERS:
                order = _ORDERS[name]
            case ["element", name, count] if whole(count, line) >= 0:
                elements.append(_Element(name, whole(count, line)))
            case ["property", "list", size, kind, name] if elements and size in _CODES and kind in _CODES:
                # Programs spell it vertex_indices, vertex_index or otherwise.
                name = "vertex_indices" if name.startswith("vert") else name
                elements[-1].properties[name] = [_CODES[size], _CODES[kind]]
            case ["property", kind, name] if elements and kind in _CODES:
                elements[-1].properties[name] = [_CODES[kind]]
            case ["format" | "element" | "property", *_]:
                raise GraphError(f"Line {line} of the PLY header cannot be read: {shown(text.strip())}.")
    return order, [element for element in elements if element.properties]


def _text(element: _Element, lines: Iterator[tuple[int, str]]) -> dict[str, Any]:
    table: dict[str, list[Any]] = {name: [] for name in element.properties}
    for done in range(element.count):
        line, text = next(lines, (0, ""))
        if not line:
            raise GraphError(
                f"The PLY file ends after {done:,} of {element.count:,} {element.name} lines. It may be cut short."
            )
        tokens = text.split()
        for name, codes in element.properties.items():
            size = whole(tokens.pop(0), line) if len(codes) == 2 and tokens else 1
            if not 0 <= size <= len(tokens):
                raise GraphError(f"Line {line} has too few values for a {element.name}.")
            values, tokens = tokens[:size], tokens[size:]
            if name == "vertex_indices":
                table[name].append([whole(value, line) for value in values])
            elif name in ("x", "y", "z", "vertex1", "vertex2"):
                table[name].append(finite(values[0], line))
    return table


def _binary(element: _Element, order: str, data: bytes, at: int) -> tuple[dict[str, Any], int]:
    if all(len(codes) == 1 for codes in element.properties.values()):
        record = np.dtype([(name, order + codes[0]) for name, codes in element.properties.items()])
        rows = np.frombuffer(data, record, element.count, at)
        return {name: rows[name] for name in element.properties}, at + rows.nbytes
    table: dict[str, list[Any]] = {name: [] for name in element.properties}
    for _ in range(element.count):
        for name, codes in element.properties.items():
            (value,) = struct.unpack_from(order + codes[0], data, at)
            at += struct.calcsize(order + codes[0])
            if len(codes) == 2:
                items = f"{order}{value}{codes[1]}"
                value = struct.unpack_from(items, data, at)
                at += struct.calcsize(items)
            table[name].append(value)
    return table, at
