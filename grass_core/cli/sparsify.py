"""grass-explorer sparsify"""

import os
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..densify.result import Sparsification
from ..errors import GraphError
from ..io.atomic import write_atomically
from ..io.export import csv_bytes, edge_table
from ..io.suitesparse import credit
from ..io.writing import WRITERS, format_for, write_graph
from ..version import __version__
from . import common

EXAMPLE = "grass-explorer sparsify airfoil --sigma 7 -t 2 -o sparse.mtx"


def add_arguments(parser: ArgumentParser) -> None:
    common.add_input_arguments(parser)
    common.add_sparsify_arguments(parser)
    add = parser.add_argument_group("writing").add_argument
    add(
        "-o",
        "--output",
        metavar="OUT",
        help="the sparsifier: .mtx, .csv, .graphml, .graph, .npz or .mat, perhaps with .gz",
    )
    add(
        "--output-format",
        choices=WRITERS,
        metavar="NAME",
        help=f"{', '.join(WRITERS)} (default: by OUT's suffix)",
    )
    add("--edge-table", metavar="CSV", help="every edge with its heat, stretch and round of recovery")


def run(arguments: Namespace) -> int:
    output, table = arguments.output, arguments.edge_table
    for path in (output, table):
        common.check_output(path)
    paths = [os.path.realpath(path) for path in (arguments.file, output, table) if path]
    if len(set(paths)) < len(paths):
        raise GraphError("FILE, OUT and the edge table must be different files, or one would replace another.")
    format = output and (arguments.output_format or format_for(output))
    graph = common.load_graph(arguments)
    result = common.run_sparsify(graph, arguments)
    if output:
        write_graph(result.sparsifier, output, format=format, comment=_origin(arguments.file, result))
    if table:
        write_atomically(table, csv_bytes(edge_table(result)))
    facts = {
        "nodes": graph.n_nodes,
        "edges": graph.n_edges,
        "edges_kept": result.sparsifier.n_edges,
        "extra_edges": result.n_extra_edges,
        "edges_per_node": result.sparsifier.n_edges / graph.n_nodes,
        "tree": result.tree_name,
        "rounds": len(result.rounds),
        "lambda_max": result.lambda_max,
        "condition_number": result.condition_number,
        "target": arguments.sigma**2,
        "converged": result.converged,
        "seconds": round(result.seconds, 3),
        "output": output,
    }
    missed = [] if result.converged else ["The target was not reached."]
    common.emit(arguments, facts, [*graph.notes, *missed])
    return 0 if result.converged else common.NOT_REACHED


def _origin(name: str, result: Sparsification) -> str:
    """The collection's licence asks that a changed copy say what was changed."""
    change = (
        f"A spectral sparsifier of {Path(name).name} by grass-explorer {__version__}, with sigma = "
        f"{result.settings.sigma:g}: it keeps {result.sparsifier.n_edges} of {result.graph.n_edges} edges."
    )
    return f"{change}\n{credit(name)}" if common.is_collection_name(name) else change
