"""Files with a row for each node: coordinates, names and right-hand sides."""

import re
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import PurePosixPath
from typing import Any

from ..arrays import Floats
from ..errors import GraphError
from ..graph import Graph
from ..node_values import in_node_order
from ..wording import counted
from .formats import matlab, matrix_market, numpy_files
from .formats.objects import as_frame, parse_object
from .limits import LimitError, Limits
from .meaning import Parsed, positions, right_hand_sides
from .messages import shown
from .options import Options
from .parsed.column_names import is_node_name
from .parsed.entries import Entries
from .tables import workbook
from .tables.text import text_table
from .unpacking.loading import File, unpacked
from .unpacking.source import Source


def read_right_hand_sides(
    file: File, n_rows: int, labels: Sequence[Hashable] | None = None, **choices: Any
) -> tuple[Floats, list[str]]:
    """A vector, or a column for each right-hand side; and notes, some of them warnings, on which row went where.

    `choices` are the options of `read_graph` for tables; `columns` names the column of nodes and then those of values.
    """
    options = Options.given(choices)
    source = unpacked(file, options)
    options = replace(options, member=None) if options.member in source.chosen_by else options
    with _saying_where(f"In the right-hand side {shown(source.name)}"):
        values = right_hand_sides(_parse(source, options), n_rows, labels, options, source.notes)
    return values[:, 0] if values.shape[1] == 1 else values, source.notes


def right_hand_sides_of(b: Any, n_rows: int, labels: Sequence[Hashable] | None, notes: list[str]) -> Any:
    """A table in memory that has a column of nodes is read as its file would be. Others go by their index."""
    frame = as_frame(b)
    if frame is not None and frame.index.dtype.kind in "iu" and frame.index.name is None:
        has_nodes = any(dtype.kind not in "biufc" or is_node_name(str(name)) for name, dtype in frame.dtypes.items())
        if has_nodes:
            with _saying_where("In the right-hand side"):
                values = right_hand_sides(parse_object(frame, Options("edges")), n_rows, labels, Options(), notes)
            return values[:, 0] if values.shape[1] == 1 else values
    return in_node_order(b if frame is None else frame, n_rows, labels, notes)


def with_coordinates(graph: Graph, file: File, encoding: str | None = None, limits: Limits | None = None) -> Graph:
    options = Options(encoding=encoding, limits=limits or Limits())
    source = unpacked(file, options)
    with _saying_where("In the coordinates file"):
        points, how = positions(_parse(source, options), graph.n_nodes, graph.labels, options)
    note = f"Took the positions of {counted(graph.n_nodes, 'node')} from the coordinates file, {how}."
    return graph.replace(coordinates=points, notes=(*graph.notes, note))


def add_companions(source: Source, entries: Entries, options: Options) -> None:
    """Use the files that lie beside the graph in its archive, as SuiteSparse and DIMACS name them."""
    base, plain = re.escape(str(PurePosixPath(source.name).parent / source.stem)), Options(limits=options.limits)
    for name, load in source.beside.items():
        found = re.fullmatch(
            base + r"(_nodename\.txt|_coord\.(?:mtx|rb)|(?:\.graph)?\.(?:xyz?|co))", str(PurePosixPath(name))
        )
        if not found or name == source.name:
            continue
        try:
            if found[1] == "_nodename.txt":
                entries.name_nodes([line.strip() for line in load().text.removesuffix("\n").split("\n")])
            else:
                entries.place_nodes(positions(_parse(load(), plain), entries.shape[0], entries.labels, plain)[0])
        except LimitError:
            raise
        except GraphError as error:
            entries.notes.append(f"Ignored {shown(name)}. {error}")


def _parse(source: Source, options: Options) -> Parsed:
    for module in (numpy_files, matlab, matrix_market, workbook):
        if module.recognise(source):
            return module.read(source, options)
    options.refuse("the file has no sheets or variables", "member")
    if re.search(r"^p\s+aux\b", source.head, re.M):
        # DIMACS: only the lines `v node x y` count.
        source = Source("", re.sub(rb"(?m)^(?:v|[cp].*)", b"", source.utf8))
    return {"": text_table(source)}


@contextmanager
def _saying_where(place: str) -> Iterator[None]:
    try:
        yield
    except GraphError as error:
        error.args = (f"{place}: {error}",)
        raise
