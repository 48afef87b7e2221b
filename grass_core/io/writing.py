"""From a graph to a file."""

import bz2
import gzip
import lzma
import os
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import PurePath
from typing import IO, Any, NamedTuple

from ..errors import GraphError, require_choice
from ..graph import Graph
from .atomic import write_atomically
from .convert import as_graph
from .formats import writers


class Writer(NamedTuple):
    title: str
    suffix: str
    mime: str
    write: Callable[[Graph, str, list[str]], bytes]


class Written(NamedTuple):
    data: bytes
    losses: tuple[str, ...]


_BINARY = "application/octet-stream"
WRITERS = {
    "mtx": Writer("Matrix Market, adjacency", ".mtx", "text/plain", writers.matrix_market),
    "laplacian": Writer(
        "Matrix Market, Laplacian", ".mtx", "text/plain", partial(writers.matrix_market, laplacian=True)
    ),
    "csv": Writer("CSV edge table", ".csv", "text/csv", writers.edge_csv),
    "graphml": Writer("GraphML", ".graphml", "application/xml", writers.graphml),
    "metis": Writer("METIS", ".graph", "text/plain", writers.metis),
    "npz": Writer("SciPy sparse", ".npz", _BINARY, writers.npz),
    "mat": Writer("MATLAB", ".mat", _BINARY, writers.mat),
}
_COMPRESSORS: dict[str, Callable[[bytes], bytes]] = {
    ".gz": partial(gzip.compress, compresslevel=6, mtime=0),
    ".bz2": bz2.compress,
    ".xz": lzma.compress,
}


def graph_bytes(graph: Graph, format: str, comment: str = "") -> Written:
    """The graph in one of `WRITERS`, and a sentence for each thing that the format could not hold."""
    losses: list[str] = []
    data = WRITERS[require_choice("format", format, WRITERS)].write(graph, comment, losses)
    return Written(data, tuple(losses))


def plain_suffix(name: str) -> str:
    """The suffix before any for compression."""
    path = PurePath(name.lower())
    return PurePath(path.stem).suffix if path.suffix in _COMPRESSORS else path.suffix


def write_compressed(path: str | os.PathLike[str], data: bytes) -> None:
    """Write the file whole or not at all, compressed if its name asks for that."""
    write_atomically(path, _COMPRESSORS.get(PurePath(path).suffix.lower(), bytes)(data))


def format_for(name: str) -> str:
    """The format that a file's name asks for."""
    suffix = plain_suffix(name)
    for format, writer in WRITERS.items():
        if suffix in (writer.suffix, f".{format}"):
            return format
    suffixes = ", ".join(dict.fromkeys(writer.suffix for writer in WRITERS.values()))
    raise GraphError(
        f"Cannot tell which format to write from the name {name!r}: end it in one of {suffixes}, or give the format."
    )


def write_graph(
    graph: Any, file: str | os.PathLike[str] | IO[Any], *, format: str | None = None, comment: str = ""
) -> None:
    """Write a graph, with a warning for anything that the format cannot hold.

    Parameters
    ----------
    graph
        Whatever `as_graph` takes.
    file
        A path, compressed if it ends in .gz, .bz2 or .xz; or an open file. If writing fails, a file that
        was at the path is untouched.
    format
        "mtx", "laplacian" (also Matrix Market), "csv", "graphml", "metis", "npz" or "mat". By default the
        suffix decides, and a file object without a name gets "mtx".
    comment
        A line or two on where the graph came from. CSV has no place for it.
    """
    if isinstance(file, str | os.PathLike):
        name = os.fspath(file)
    elif hasattr(file, "write"):
        name = file.name if isinstance(getattr(file, "name", None), str) and PurePath(file.name).suffix else "graph.mtx"
    else:
        raise GraphError(f"write_graph takes the graph, then a path or an open file, not {type(file).__name__}.")
    format = format or format_for(name)
    data, losses = graph_bytes(as_graph(graph), format, comment)
    for loss in losses:
        warnings.warn(loss, stacklevel=2)
    if isinstance(file, str | os.PathLike):
        write_compressed(file, data)
    else:
        _write_open(file, data, format)


def _write_open(file: IO[Any], data: bytes, format: str) -> None:
    try:
        is_text = _takes_text(file)
        if not (is_text and WRITERS[format].mime == _BINARY):
            file.write(data.decode("utf-8-sig") if is_text else data)
            return
    except (OSError, ValueError) as error:
        raise GraphError(f"Cannot write to the open file: {error}.") from error
    raise GraphError(f"The {format} format is binary: open the file with 'wb'.")


def _takes_text(file: IO[Any]) -> bool:
    """Found by trying, since tempfile and codecs wrap a text file in classes of their own."""
    try:
        file.write(b"")
    except TypeError:
        return True
    return False
