"""From a path or an open file to a graph: unpack, recognise, parse, interpret, build."""

import io
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

import scipy.sparse as sp

from ..errors import GraphError
from ..graph import Graph
from .archives import unpack
from .companions import add_companions, read_coordinates
from .entries import Entries
from .limits import Limits
from .meaning import interpret, inverted, reinterpret, resolve, system_matrix
from .messages import shown
from .recognition import FORMATS, Format, detect, named
from .source import Options, Source
from .tables import workbook
from .tables.table import Table
from .tables.text import text_table

_HAVE_MEMBERS = ("mat", "npz", "octave")

File = str | os.PathLike[str] | IO[bytes] | IO[str]


def read_graph(
    file: File,
    *,
    format: str | None = None,
    columns: Sequence[str | int] | None = None,
    weight: str | int | None = None,
    negative: str | None = None,
    directions: str | None = None,
    header: bool | None = None,
    member: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    coordinates: File | None = None,
    largest_component: bool = False,
    invert_weights: bool = False,
    bipartite: bool = False,
    nearest: int | None = None,
    limits: Limits | None = None,
) -> Graph:
    """Read a graph in any format of docs/formats.md.

    Its `notes` say how the file was understood, and its `warnings` what is in doubt. An option that cannot
    apply to the file is refused.

    Parameters
    ----------
    file
        A path, or a binary or text file object. It may be compressed or an archive.
    format
        Needed only where the content is ambiguous: "edges", "matrix", "points", "metis", "mtx" and so on.
    columns
        A table's source, target and (if any) weight columns, or its columns of coordinates: by name, or by
        position from 0.
    weight
        The column or attribute that holds the weights, by name or by position from 0; or "none" for weight 1.
    negative
        "drop" leaves out negative entries. "magnitude" takes their size, as by default, without a warning.
    directions
        For a pair listed both ways: "sum" adds the two weights, and "larger" keeps the larger. By default they
        are added only if the file says that it is undirected.
    header
        Whether a table's first row names its columns.
    member
        The file in an archive, the variable in a .mat or .npz file, or the sheet in a workbook.
    encoding, decimal
        The text's code page, and its decimal mark: "." or ",".
    coordinates
        A second file, with a position for each node.
    largest_component
        Keep only the component with the most nodes.
    invert_weights
        Use 1 / weight, for weights that are lengths.
    bipartite
        Read rows and columns, or sources and targets, as two sets of nodes.
    nearest
        Read a table of points, and join each to this many neighbours.
    limits
        Bounds on the size of the input.
    """
    options = Options(format, columns, header, member, encoding, decimal, bipartite, nearest, limits or Limits())
    options = replace(options, weight=weight, negative=negative, directions=directions, invert_weights=invert_weights)
    with _within_memory():
        source, chosen, options = open_file(file, options)
        if coordinates is None and chosen.name in ("mat", "npz", "xlsx"):
            options.refuse("the file is not text", "encoding")
        found = read_entries(source, chosen, options)
        graph = reinterpret(found, options) if isinstance(found, Graph) else interpret(found, options)
        if coordinates is not None:
            graph = with_coordinates(graph, coordinates, encoding, options.limits)
        return graph.largest_component() if largest_component else graph


def with_coordinates(graph: Graph, file: File, encoding: str | None = None, limits: Limits | None = None) -> Graph:
    options = Options(encoding=encoding, limits=limits or Limits())
    return read_coordinates(unpacked(file, options), graph, options)


def adjusted(graph: Graph, *, largest_component: bool, invert_weights: bool) -> Graph:
    graph = inverted(graph) if invert_weights else graph
    return graph.largest_component() if largest_component else graph


def read_matrix(file: File, *, limits: Limits | None = None, **choices: Any) -> sp.csr_array:
    """The file's matrix with its signs and diagonal, of any shape. A netlist gives its Laplacian."""
    with _within_memory():
        source, chosen, options = open_file(file, Options(limits=limits or Limits(), **choices))
        options.refuse("the matrix is taken with its signs", "negative", "directions")
        found = read_entries(source, chosen, options)
        if isinstance(found, Graph):
            return reinterpret(found, options).laplacian()
        return interpret(found, options).laplacian() if options.is_unweighted else system_matrix(found)


def open_table(source: Source, options: Options) -> Table:
    if not workbook.recognise(source):
        return text_table(source)
    sheets = workbook.sheets(source, options.limits)
    return sheets[workbook.likely_sheets(sheets, options)[0]]


def unpacked(file: File, options: Options) -> Source:
    with _within_memory():
        return unpack(_load(file, options), options)


@contextmanager
def _within_memory() -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise GraphError("The input is too large for the memory that is free.") from None


def open_file(file: File, options: Options) -> tuple[Source, Format, Options]:
    """The unpacked file, its format, and the options that are left for its reader."""
    chosen = None if options.format is None else named(options.format)
    suffixes = {suffix for known in ([chosen] if chosen else FORMATS) for suffix in known.suffixes}
    source = unpack(_load(file, options), options, suffixes)
    chosen = chosen or detect(source, options)
    if options.member in source.chosen_by:
        options = replace(options, member=None)
    elif options.member is not None and chosen.name not in _HAVE_MEMBERS and not workbook.recognise(source):
        raise GraphError(f"The file has no member called {shown(options.member)}.")
    return source, chosen, replace(options, format=options.format and chosen.name)


def read_entries(source: Source, chosen: Format, options: Options) -> Entries | Graph:
    """What the file lists, from the columns that were chosen. A netlist is a graph already."""
    if not chosen.is_table:
        hint = "; to choose an attribute, use weight" * (options.columns is not None)
        options.refuse(f"the file is not a table but {chosen.title}{hint}", "columns", "header", "decimal")
    parsed = chosen.read(source, options)
    if isinstance(parsed, Graph):
        options.limits.check_size(parsed.n_nodes, parsed.n_edges)
        return parsed.replace(notes=(*source.notes, *parsed.notes))
    parsed = resolve(parsed, options)
    n_nodes = sum(parsed.shape) if options.bipartite else max(parsed.shape)
    options.limits.check_size(n_nodes, len(parsed.rows))
    parsed.notes[:0] = source.notes
    add_companions(source, parsed, options)
    return parsed


def _load(file: Any, options: Options) -> Source:
    limits = options.limits
    if isinstance(file, str | os.PathLike):
        try:
            path = Path(file).expanduser()
            limits.check_expansion(size := path.stat().st_size, size)
            with path.open("rb") as stream:
                # A pipe has no size, and might never end.
                return Source(path.name, stream.read() if size else _drain(stream, limits), options.encoding)
        except GraphError:
            raise
        except (OSError, ValueError, RuntimeError) as error:
            reason = getattr(error, "strerror", None) or error
            raise GraphError(f"Cannot read {os.fspath(file)[:200]!r}: {reason}.") from error
    if not hasattr(file, "read"):
        raise GraphError(f"read_graph takes a path or an open file, not {type(file).__name__}. Try as_graph.")
    name = getattr(file, "name", "")
    try:
        encoding = "utf-8" if isinstance(file.read(0), str) else options.encoding
        data = _drain(file, limits)
    except GraphError:
        raise
    except UnicodeError as error:
        raise GraphError(
            f"The file is not text in the encoding it was opened with: open it with 'rb'. ({error})"
        ) from None
    except (OSError, ValueError, EOFError) as error:
        raise GraphError(f"Cannot read the file: {error}.") from error
    return Source(Path(name).name if isinstance(name, str) else "", data, encoding)


def _drain(stream: IO[Any], limits: Limits) -> bytes:
    buffer = io.BytesIO()
    while chunk := stream.read(2**24):
        buffer.write(chunk.encode(errors="replace") if isinstance(chunk, str) else chunk)
        limits.check_expansion(buffer.tell(), buffer.tell())
    return buffer.getvalue()
