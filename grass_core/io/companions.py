"""Coordinates and node names that come in a file of their own."""

import re
from pathlib import PurePosixPath

from ..errors import GraphError
from ..graph import Graph
from . import matrix_market
from .entries import Entries
from .limits import LimitError
from .messages import counted, shown
from .source import Options, Source


def add_companions(source: Source, entries: Entries, options: Options) -> None:
    """Use the files that lie beside the graph in its archive, as SuiteSparse names them."""
    base = re.escape(str(PurePosixPath(source.name).parent / source.stem))
    for name, load in source.beside.items():
        if re.fullmatch(base + r"_nodename\.txt", str(PurePosixPath(name))):
            lines = load().text.removesuffix("\n").split("\n")
            entries.name_nodes([line.strip() for line in lines])
        elif re.fullmatch(base + r"_coord\.mtx", str(PurePosixPath(name))):
            entries.place_nodes(matrix_market.read(load(), options).to_matrix().toarray())


def read_coordinates(source: Source, graph: Graph, options: Options) -> Graph:
    return graph.replace(coordinates=matrix_market.read(source, options).to_matrix().toarray())
