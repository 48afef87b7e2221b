"""A command's FILE: the flags that say how to read it, and finding it among files, samples and SuiteSparse."""

import io
import os
import sys
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import scipy.sparse as sp

from ..errors import GraphError
from ..graph import Graph
from ..io import suitesparse
from ..io.convert import as_graph
from ..io.messages import ChoiceNeeded
from ..io.node_files import with_coordinates
from ..io.reading import read_graph, read_matrix
from ..io.recognition import FORMATS
from ..io.samples import sample_graph, sample_names
from ..io.unpacking.loading import File
from .outputs import warn
from .progress import ProgressBar

_FILE_OPTIONS = ("format", "columns", "header", "member", "encoding", "decimal", "nearest")
# With any of these, the file's own matrix is no longer what was asked for.
_CHANGING_OPTIONS = ("largest_component", "invert_weights", "bipartite", "negative", "directions")
_FLAG_EXAMPLES = {
    "columns": " SOURCE,TARGET[,WEIGHT]",
    "rhs-columns": " NODE,VALUE[,VALUE...]",
    "weight": " NAME, or --weight none",
    **dict.fromkeys(("member", "rhs-member", "format"), " NAME"),
    **dict.fromkeys(("decimal", "rhs-decimal"), " MARK"),
}


def add_input_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file",
        metavar="FILE",
        help="a file, - for standard input, a SuiteSparse Group/Name, or a sample: " + ", ".join(sample_names()),
    )
    add_reading_arguments(parser)


def add_reading_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("reading FILE").add_argument
    add(
        "--format",
        metavar="NAME",
        help=f"if the content is ambiguous: {', '.join(known.name for known in FORMATS)}",
    )
    add(
        "--columns",
        type=lambda text: text.split(","),
        metavar="A,B[,W]",
        help="source, target and weight, by name or from 0",
    )
    add("--weight", metavar="NAME", help="the column or attribute that holds the weights, or none for all 1")
    add("--negative", choices=("drop", "magnitude"), help="leave negative entries out, or take their size")
    add("--directions", choices=("sum", "larger"), help="the weight of a pair that is listed both ways")
    add("--header", action=BooleanOptionalAction, help="whether a table's first row names its columns")
    add(
        "--member",
        metavar="NAME",
        help="the file in an archive, variable in a .mat file or sheet in a workbook",
    )
    add("--encoding", metavar="NAME", help="the text's code page, such as cp1251")
    add("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark, . or ,")
    add("--nearest", type=int, metavar="K", help="read a table of points, and join each to its K nearest")
    add("--coordinates", metavar="FILE", help="a file with a position for each node")
    add("--largest-component", action="store_true", help="keep only the largest component")
    add("--invert-weights", action="store_true", help="use 1 / weight, for weights that are lengths")
    add("--bipartite", action="store_true", help="read rows and columns as two sets of nodes")


def reading_options(arguments: Namespace) -> dict[str, Any]:
    """The keyword arguments of `read_graph` that the flags give."""
    values = {name: getattr(arguments, name) for name in (*_FILE_OPTIONS, "weight", "coordinates", *_CHANGING_OPTIONS)}
    return {
        name: value for name, value in values.items() if value is not None and (value is not False or name == "header")
    }


def _is_sample(name: str) -> bool:
    return name in sample_names() and not os.path.isfile(name)  # noqa: PTH113 (Path's raises on long names)


def is_collection_name(name: str) -> bool:
    """Group/Name, unless it looks like a path, so that a mistyped file never reaches for the network."""
    path = Path(name)
    return bool(suitesparse.NAME.fullmatch(name)) and not (
        path.suffix[1:2].isalpha() or path.exists() or (path.parent.is_dir() and name not in suitesparse.cached_names())
    )


def _locate(name: str) -> File:
    if name == "-":
        return sys.stdin.buffer
    if is_collection_name(name):
        with ProgressBar() as bar:
            return suitesparse.fetch_archive(
                name,
                progress=lambda done, total: bar.show(done / total if total else 0, f"{name}: {done / 1e6:.1f} MB"),
            )
    if not os.path.lexists(os.path.expanduser(name)):  # noqa: PTH111
        raise GraphError(
            f"There is no file {name!r}. FILE may also be a SuiteSparse Group/Name, or a sample: "
            f"{', '.join(sample_names())}."
        )
    return name


@contextmanager
def naming_the_flag(prefix: str = "") -> Iterator[None]:
    try:
        yield
    except ChoiceNeeded as error:
        flag = prefix + error.option.replace("_", "-")
        raise GraphError(f"{error} (--{flag}{_FLAG_EXAMPLES.get(flag, '')})") from None


def file_content(name: str) -> tuple[bytes, str] | None:
    """FILE's bytes and its own name, for a command that needs them twice. None for a sample."""
    if _is_sample(name):
        return None
    if name == "-":
        return sys.stdin.buffer.read(), ""
    path = Path(str(_locate(name))).expanduser()
    try:
        return path.read_bytes(), path.name
    except OSError as error:
        raise GraphError(f"Cannot read {name!r}: {error.strerror}.") from error


def open_graph(name: str, options: dict[str, Any], content: tuple[bytes, str] | None = None) -> Graph:
    """The graph in a file, or else the sample or the SuiteSparse matrix of that name. Its warnings are printed."""
    if _is_sample(name):
        return _sample(name, **options)
    credits = [suitesparse.credit(name)] if is_collection_name(name) else []
    if content:
        file = io.BytesIO(content[0])
        file.name = content[1]
    with naming_the_flag():
        graph = read_graph(file if content else _locate(name), **options)
    warn(graph.warnings)
    return graph.replace(notes=(*credits, *graph.notes)) if credits else graph


def _sample(name: str, coordinates: str | None = None, largest_component: bool = False, **options: Any) -> Graph:
    encoding = options.pop("encoding", None) if coordinates else None
    for option in options:
        if option in _FILE_OPTIONS:
            raise GraphError(f"The option --{option} cannot apply: {name} is a sample, not a file.")
    graph = as_graph(sample_graph(name), **options)
    graph = with_coordinates(graph, coordinates, encoding) if coordinates else graph
    return graph.largest_component() if largest_component else graph


def load_graph(arguments: Namespace) -> Graph:
    return open_graph(arguments.file, reading_options(arguments))


def is_graph_only(arguments: Namespace) -> bool:
    """Whether FILE has no matrix of its own: it is a sample, or an option changes its graph."""
    return _is_sample(arguments.file) or any(getattr(arguments, name) for name in _CHANGING_OPTIONS)


def load_matrix(arguments: Namespace) -> sp.csr_array:
    """The signed matrix."""
    with naming_the_flag():
        return read_matrix(_locate(arguments.file), **reading_options(arguments))
