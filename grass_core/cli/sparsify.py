"""grass-explorer sparsify"""

import os
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from ..densify.result import Sparsification
from ..errors import GraphError
from ..io.atomic import write_atomically
from ..io.export import csv_bytes, edge_table
from ..io.restoring import restored_file, restored_suffix
from ..io.suitesparse import credit
from ..io.writing import WRITERS, format_for, plain_suffix, write_compressed, write_graph
from ..version import __version__
from . import inputs, outputs, sparsifying

EXAMPLE = (
    "grass-explorer sparsify airfoil --sigma 7 -t 2 -o sparse.mtx\n"
    "  grass-explorer sparsify mine.csv --keep 10% --weights fitted -o sparse.csv --output-format same"
)
SAME = "same"


def add_arguments(parser: ArgumentParser) -> None:
    inputs.add_input_arguments(parser)
    sparsifying.add_sparsify_arguments(parser)
    add = parser.add_argument_group("writing").add_argument
    add(
        "-o",
        "--output",
        metavar="OUT",
        help="the sparsifier: .mtx, .csv, .graphml, .graph, .npz or .mat, perhaps with .gz",
    )
    add(
        "--output-format",
        choices=[*WRITERS, SAME],
        metavar="NAME",
        help=f"{', '.join(WRITERS)}; or {SAME}: FILE itself less the dropped edges, with all its other columns, "
        "attributes and colours, if it is a table, GraphML or GEXF (default: by OUT's suffix)",
    )
    add("--edge-table", metavar="CSV", help="every edge with its heat, stretch and round of recovery")


def run(arguments: Namespace) -> int:
    output, table = arguments.output, arguments.edge_table
    for path in (output, table):
        outputs.check_output(path)
    paths = [os.path.realpath(path) for path in (arguments.file, output, table) if path]
    if len(set(paths)) < len(paths):
        raise GraphError("FILE, OUT and the edge table must be different files, or one would replace another.")
    format = _output_format(arguments)
    options = inputs.reading_options(arguments)
    content = _restorable(arguments.file, output, options) if format == SAME else None
    graph = inputs.open_graph(arguments.file, options, content)
    result = sparsifying.run_sparsify(graph, arguments)
    if content:
        write_compressed(output, restored_file(result, *content, **options))
    elif output:
        write_graph(result.sparsifier, output, format=format, comment=_origin(arguments.file, result))
    if table:
        write_atomically(table, csv_bytes(edge_table(result)))
    facts = {
        "nodes": graph.n_nodes,
        "edges": graph.n_edges,
        "edges_kept": result.sparsifier.n_edges,
        "extra_edges": result.n_extra_edges,
        "edges_per_node": result.sparsifier.n_edges / graph.n_nodes,
        "weights": "original" if result.has_original_weights else "fitted",
        "tree": result.tree_name,
        "rounds": len(result.rounds),
        "lambda_max": result.lambda_max,
        "condition_number": result.condition_number,
        "target": result.settings.target if arguments.keep is None else None,
        "sigma_reached": None if arguments.keep is None else result.settings.sigma,
        "converged": result.converged,
        "seconds": round(result.seconds, 3),
        "output": output,
    }
    outputs.emit(arguments, facts, sparsifying.remarks(result))
    return 0 if result.converged else outputs.NOT_REACHED


def _output_format(arguments: Namespace) -> str | None:
    """OUT with FILE's own suffix, such as .gexf, is FILE given back, unless we have a writer for that suffix."""
    if not arguments.output:
        if arguments.output_format == SAME:
            raise GraphError(f"--output-format {SAME} needs a file to write: add -o OUT.")
        return None
    try:
        return arguments.output_format or format_for(arguments.output)
    except GraphError:
        if plain_suffix(arguments.output) == plain_suffix(arguments.file) != "":
            return SAME
        raise


def _restorable(name: str, output: str, options: dict[str, Any]) -> tuple[bytes, str]:
    """FILE's content, refused before the long work if it cannot be given back under the name OUT."""
    content = inputs.file_content(name)
    with inputs.naming_the_flag():
        suffix = content and restored_suffix(*content, **options)
    if not (content and suffix):
        raise GraphError(
            "Only a table with an edge in each row, GraphML or GEXF can be given back as it came. For this FILE, "
            f"choose an --output-format from {', '.join(WRITERS)}."
        )
    misleading = {".gexf", ".xlsx", ".ods", *(writer.suffix for writer in WRITERS.values())} - {suffix}
    if plain_suffix(output) in misleading - ({".csv"} if suffix not in (".gexf", ".graphml") else set()):
        raise GraphError(f"This FILE is given back as {suffix}, so let OUT end in that.")
    return content


def _origin(name: str, result: Sparsification) -> str:
    """The collection's licence asks that a changed copy say what was changed."""
    change = (
        f"A spectral sparsifier of {Path(name).name} by grass-explorer {__version__}, with sigma = "
        f"{result.settings.sigma:g}: it keeps {result.sparsifier.n_edges} of {result.graph.n_edges} edges"
        f"{'' if result.has_original_weights else ', with fitted weights'}."
    )
    return f"{change}\n{credit(name)}" if inputs.is_collection_name(name) else change
