"""Surface meshes in OBJ and OFF: the nodes are the vertices, and the edges are the sides of the faces.

meshio is not used: it exits the process on an OFF file with quadrilaterals, and fails on continued OBJ lines
and on binary PLY faces with extra properties.
"""

import re
from collections.abc import Sequence
from itertools import chain, pairwise

import numpy as np

from ...arrays import Array
from ...errors import GraphError
from ...wording import counted
from ..messages import shown
from ..options import Options
from ..parsed.entries import Entries
from ..parsed.numbers import finite, node_number, whole
from ..unpacking.source import Source

_OFF = re.compile(r"(?:\s*+#.*+\n)*+\s*+(?:ST)?C?N?OFF(?=\s*(?:#.*\s*)*\d+[ \t]+\d)")
_COMMENTS = re.compile(rb"(?:\s*+#.*+)*+")
_OBJ_VERTEX = re.compile(r"^[ \t]*v([ \t]+[-+.\d][-+.\deE]*){3}", re.M)


def mesh_entries(points: Array, faces: Sequence[Sequence[int]], lines: Array | Sequence[tuple[int, int]]) -> Entries:
    """`faces` has the vertices of each, and `lines` are loose edges."""
    corners, sizes = np.fromiter(chain.from_iterable(faces), np.int64), np.fromiter(map(len, faces), np.int64)
    ends = np.cumsum(sizes[sizes > 0])
    following = np.arange(1, len(corners) + 1)
    following[ends - 1] = ends - sizes[sizes > 0]
    sides = np.vstack([np.column_stack([corners, corners[following]]), np.reshape(lines, (-1, 2))]).astype(np.int64)
    if sides.size and not 0 <= sides.min() <= sides.max() < len(points):
        raise GraphError(f"A face names a vertex that is not among the mesh's {len(points):,}.")
    # Two faces share a side, which is still one edge of weight 1.
    keys = np.unique(sides.min(axis=1) * len(points) + sides.max(axis=1))
    entries = Entries.of_edges(len(points), np.column_stack(np.divmod(keys, max(len(points), 1))))
    entries.form = "mesh"
    entries.place_nodes(points)
    entries.notes.append(f"Read a mesh of {counted(len(sizes), 'face')}: each side is an edge of weight 1.")
    if copies := len(points) - len(np.unique(points, axis=0)):
        entries.notes.append(
            f"Kept {counted(copies, 'vertex', 'vertices')} apart from another at the same place: "
            "merge them before export if the mesh should be whole."
        )
    return entries


def _point(tokens: list[str], line: int) -> list[float]:
    if len(tokens) < 3:
        raise GraphError(f"Line {line} has {shown(' '.join(tokens))}, but a vertex needs three coordinates.")
    return [finite(token, line) for token in tokens[:3]]


def recognise_obj(source: Source) -> bool:
    start = _COMMENTS.match(source.utf8 if source.is_text else b"")
    text = source.utf8[start.end() : start.end() + 8192].decode(errors="ignore") if start and source.is_text else ""
    return len(_OBJ_VERTEX.findall(text)) > (source.suffix != ".obj")


def read_obj(source: Source, options: Options) -> Entries:
    points: list[list[float]] = []
    listed: list[tuple[str, list[str], int, int]] = []
    carried = ""
    for line, text in source.lines("#"):
        text, carried = carried + text.partition("#")[0], ""
        if text.endswith("\\"):
            carried = text[:-1] + " "
            continue
        kind, *tokens = text.split()
        if kind == "v":
            points.append(_point(tokens, line))
        elif kind in ("f", "l"):
            if len(tokens) < (3 if kind == "f" else 2):
                raise GraphError(f"Line {line} has {shown(text)}: too few vertices for a face or a line.")
            listed.append((kind, tokens, line, len(points)))
    faces: list[list[int]] = []
    lines: list[tuple[int, int]] = []
    for kind, tokens, line, so_far in listed:
        # A negative number counts back from the latest vertex.
        numbers = [whole(token.partition("/")[0], line) for token in tokens]
        corners = [node_number(str(k if k >= 0 else so_far + k + 1), line, len(points)) for k in numbers]
        if kind == "f":
            faces.append(corners)
        else:
            lines += pairwise(corners)
    return mesh_entries(np.reshape(points, (-1, 3)), faces, lines)


def recognise_off(source: Source) -> bool:
    return bool(_OFF.match(source.head)) or (source.suffix == ".off" and source.is_text)


def read_off(source: Source, options: Options) -> Entries:
    rows = [(line, text.partition("#")[0].split()) for line, text in source.lines("#")]
    if rows:
        # The counts may share the keyword's line, even without a space.
        rows[0] = rows[0][0], re.sub(r"^[A-Z]*OFF", "", " ".join(rows[0][1])).split()
    rows = [row for row in rows if row[1]]
    if not rows or len(rows[0][1]) < 2:
        raise GraphError("The OFF file does not give its numbers of vertices and faces.")
    (at, counts), *rows = rows
    n_points, n_faces = (whole(count, at) for count in counts[:2])
    options.limits.check_size(n_points, n_faces)
    if min(n_points, n_faces) < 0 or len(rows) != n_points + n_faces:
        raise GraphError(
            f"Line {at} declares {n_points:,} vertices and {n_faces:,} faces, but {counted(len(rows), 'line')} follow."
        )
    faces = []
    for line, (size, *tokens) in rows[n_points:]:
        if not 0 <= whole(size, line) <= len(tokens):
            raise GraphError(f"Line {line} declares a face of {size} vertices, but lists {len(tokens)}.")
        faces.append([node_number(token, line, n_points, first=0) for token in tokens[: whole(size, line)]])
    return mesh_entries(np.reshape([_point(tokens, line) for line, tokens in rows[:n_points]], (-1, 3)), faces, [])
