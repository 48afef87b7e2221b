"""From a path or an open file to a graph: unpack, recognise, parse, interpret, build."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import scipy.sparse as sp

from ..errors import GraphError
from ..graph import Graph
from .limits import Limits
from .meaning import Parsed, interpret, reinterpret, resolve, system_matrix
from .messages import shown
from .node_files import add_companions, with_coordinates
from .options import Options
from .parsed.entries import Entries
from .recognition import FORMATS, Format, detect, named
from .tables import workbook
from .unpacking.loading import File, unpacked, within_memory
from .unpacking.source import Source

_HAVE_MEMBERS = ("mat", "npz", "octave")


class Opened(NamedTuple):
    """A file that is unpacked and recognised, and the options that are left for its reader."""

    source: Source
    format: Format
    options: Options

    def parse(self) -> Parsed | Graph:
        """A netlist is a graph already."""
        source, format, options = self
        if not format.is_table:
            hint = "; to choose an attribute, use weight" * (options.columns is not None)
            options.refuse(f"the file is not a table but {format.title}{hint}", "columns", "header", "decimal")
        return format.read(source, options)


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
    with within_memory():
        opened = open_file(file, options)
        if coordinates is None and opened.format.name in ("mat", "npz", "xlsx"):
            options.refuse("the file is not text", "encoding")
        found = _entries(opened)
        graph = reinterpret(found, opened.options) if isinstance(found, Graph) else interpret(found, opened.options)
        if coordinates is not None:
            graph = with_coordinates(graph, coordinates, encoding, options.limits)
        return graph.largest_component() if largest_component else graph


def read_matrix(file: File, **choices: Any) -> sp.csr_array:
    """The file's matrix with its signs and diagonal, of any shape. A netlist gives its Laplacian."""
    with within_memory():
        opened = open_file(file, Options.given(choices))
        options = opened.options
        options.refuse("the matrix is taken with its signs", "negative", "directions")
        found = _entries(opened)
        if isinstance(found, Graph):
            return reinterpret(found, options).laplacian()
        return interpret(found, options).laplacian() if options.is_unweighted else system_matrix(found)


def open_file(file: File, options: Options) -> Opened:
    chosen = None if options.format is None else named(options.format)
    suffixes = {suffix for known in ([chosen] if chosen else FORMATS) for suffix in known.suffixes}
    source = unpacked(file, options, suffixes)
    chosen = chosen or detect(source, options)
    if options.member in source.chosen_by:
        options = replace(options, member=None)
    elif options.member is not None and chosen.name not in _HAVE_MEMBERS and not workbook.recognise(source):
        raise GraphError(f"The file has no member called {shown(options.member)}.")
    return Opened(source, chosen, replace(options, format=options.format and chosen.name))


def _entries(opened: Opened) -> Entries | Graph:
    source, options, parsed = opened.source, opened.options, opened.parse()
    if isinstance(parsed, Graph):
        options.limits.check_size(parsed.n_nodes, parsed.n_edges)
        return parsed.replace(notes=(*source.notes, *parsed.notes))
    entries = resolve(parsed, options)
    options.limits.check_size(sum(entries.shape) if options.bipartite else max(entries.shape), len(entries.rows))
    entries.notes[:0] = source.notes
    entries.title = entries.title or ("" if entries.quantity else source.stem)
    add_companions(source, entries, options)
    return entries
