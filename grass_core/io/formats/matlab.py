"""MATLAB files: versions 4 to 7 through SciPy, and 7.3, which is HDF5, through h5py."""

import io
import math
import struct
import warnings
import zlib
from collections.abc import Iterator
from importlib.util import find_spec
from typing import Any

import numpy as np
import scipy.sparse as sp

from ...errors import GraphError
from ..limits import Limits
from ..messages import damaged
from ..options import Options
from ..parsed.entries import Variables
from ..unpacking.source import Source

_HDF5 = b"\x89HDF\r\n\x1a\n"
_MAX_DEPTH = 32
_PIECE = 2**13
_MATRIX, _COMPRESSED = 14, 15
_NUMERIC_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
_CELL, _STRUCT, _OBJECT, _CHAR, _SPARSE, _FUNCTION, _OPAQUE = 1, 2, 3, 4, 5, 16, 17


def recognise(source: Source) -> bool:
    data = source.data
    is_version_5 = data[124:128] in (b"\0\1IM", b"\1\0MI", b"\0\2IM")
    return is_version_5 or data.startswith(_HDF5) or (source.suffix == ".mat" and 0 in data[:4] and not source.is_text)


def read(source: Source, options: Options) -> Variables:
    data = source.data
    with damaged("MATLAB file"), warnings.catch_warnings(action="ignore"):
        if _HDF5 in (data[:8], data[512:520]):
            if source.suffix == ".h5ad" or all(mark in data for mark in (b"encoding-type", b"obs", b"_index")):
                raise GraphError(
                    "This is an AnnData file, whose main matrix is not a graph. Load it with anndata.read_h5ad, "
                    "and pass its .obsp['connectivities'] to as_graph or to scipy.sparse.save_npz."
                )
            if find_spec("h5py") is None:
                raise GraphError(
                    "This is a MATLAB 7.3 or HDF5 file, and h5py, which reads those, is not installed. "
                    "Install h5py, or save the file from MATLAB with the option -v7."
                )
            from .hdf5 import hdf5_variables

            variables = hdf5_variables(data, options.limits)
        else:
            from scipy.io import loadmat

            if 0 not in data[:4]:
                data = _checked(data, options.limits)
            variables = dict(_flatten("", loadmat(io.BytesIO(data))))
    return Variables(variables)


def _flatten(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    """The arrays inside structs and cells, by dotted name."""
    if isinstance(value, dict):
        for key, inner in value.items():
            if not key.startswith("__"):
                yield from _flatten(f"{name}.{key}" if name else key, inner)
    elif sp.issparse(value):
        yield name, value
    elif type(value) is not np.ndarray:
        return
    elif value.dtype.names:
        if value.size == 1:
            yield from _flatten(name, {key: value.flat[0][key] for key in value.dtype.names})
    elif value.dtype == object:
        cells = value.ravel(order="F")
        if all(isinstance(cell, np.ndarray) and cell.size <= 1 and cell.dtype.kind in "Uiuf" for cell in cells):
            yield name, np.array([cell.item() if cell.size else "" for cell in cells], dtype=object)
        else:
            yield from _flatten(name, {str(k): cell for k, cell in enumerate(cells, 1)})
    else:
        # MATLAB pads the rows of a character matrix.
        yield name, np.char.rstrip(value) if value.dtype.kind == "U" else value


def _checked(data: bytes, limits: Limits) -> bytes:
    """The file decompressed within the limits, and with every tag in order.

    SciPy's parser trusts the tags: a wrong type can crash the interpreter, and a wrong size exhaust memory.
    """
    order = "<" if data[126:128] == b"IM" else ">"
    stored = list(_elements(memoryview(data)[128:], order, padded=False))
    _check_expansion([body for kind, body in stored if kind == _COMPRESSED], limits)
    parts: list[Any] = [data[:128]]
    for kind, body in stored:
        if kind == _COMPRESSED:
            kind, body = next(_elements(memoryview(zlib.decompress(body)), order))
        if _check_matrix(kind, body, order, 0):
            parts += [struct.pack(order + "II", kind, len(body)), body]
    return b"".join(parts)


def _check_expansion(bodies: list[memoryview], limits: Limits) -> None:
    packed = unpacked = 0
    for body in bodies:
        stream = zlib.decompressobj()
        for start in range(0, len(body), _PIECE):
            piece = body[start : start + _PIECE]
            packed, unpacked = packed + len(piece), unpacked + len(stream.decompress(piece))
            limits.check_expansion(packed, unpacked)


def _elements(data: memoryview, order: str, padded: bool = True) -> Iterator[tuple[int, memoryview]]:
    at = 0
    while at + 8 <= len(data):
        kind, size = struct.unpack_from(order + "II", data, at)
        if kind >> 16:
            yield kind & 0xFFFF, data[at + 4 : at + 4 + min(kind >> 16, 4)]
            at += 8
        elif at + 8 + size > len(data):
            raise ValueError("a variable runs past the end")
        else:
            yield kind, data[at + 8 : at + 8 + size]
            at += 8 + size + (-size % 8 if padded else 0)


def _check_matrix(kind: int, body: memoryview, order: str, depth: int) -> bool:
    """Raise unless SciPy will find the parts that it expects. False for objects, which we pass over."""
    if kind != _MATRIX or depth > _MAX_DEPTH:
        raise ValueError("a variable is malformed or nested too deeply")
    if not len(body):
        return True
    parts = list(_elements(body, order))
    flags = struct.unpack(order + "II", parts[0][1])[0]
    form, is_complex = flags & 0xFF, flags >> 11 & 1
    if form in (_FUNCTION, _OPAQUE):
        if depth:
            _check_matrix(*parts[-1], order, depth + 1)
        return False
    shape = np.frombuffer(parts[1][1], order + "i4").tolist()
    count, rest = math.prod(shape), parts[3:]
    if form in (_STRUCT, _OBJECT):
        (_, width), (_, names), *rest = rest[form == _OBJECT :]
        count *= max(len(names) // struct.unpack(order + "i", width)[0], count > 1)
    if form in (_CELL, _STRUCT, _OBJECT):
        sound = len(rest) == count
        for part in rest:
            _check_matrix(*part, order, depth + 1)
    else:
        expected = 1 if form == _CHAR else (3 if form == _SPARSE else 1) + is_complex
        sound = len(rest) == expected and all(code in _NUMERIC_TYPES for code, _ in rest)
        sound = sound and (form == _SPARSE or count <= max(len(rest[0][1]), 1))
    if not sound or len(shape) < 2 or min(shape) < 0:
        raise ValueError("a variable does not match its declared type and size")
    return True
