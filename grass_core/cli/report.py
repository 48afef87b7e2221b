"""grass-explorer report"""

import os
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..errors import GraphError
from ..report import write_report
from . import inputs, outputs, sparsifying

EXAMPLE = "grass-explorer report airfoil --sigma 7 -o airfoil.html"


def add_arguments(parser: ArgumentParser) -> None:
    inputs.add_input_arguments(parser)
    sparsifying.add_sparsify_arguments(parser)
    add = parser.add_argument_group("writing").add_argument
    add(
        "-o",
        "--output",
        metavar="OUT",
        help="the page (default: FILE's name with -report.html, in this folder)",
    )
    add("--title", metavar="TEXT", help="what the page calls the graph (default: FILE's name)")


def run(arguments: Namespace) -> int:
    name = "graph" if arguments.file == "-" else Path(arguments.file).name
    output = f"{name.split('.')[0] or 'graph'}-report.html" if arguments.output is None else arguments.output
    outputs.check_output(output)
    if os.path.realpath(output) == os.path.realpath(arguments.file):
        raise GraphError("FILE and OUT must be different files, or the report would replace the graph.")
    graph = inputs.load_graph(arguments)
    result = sparsifying.run_sparsify(graph, arguments)
    write_report(result, output, title=arguments.title or name)
    facts = {
        "edges": graph.n_edges,
        "edges_kept": result.sparsifier.n_edges,
        "condition_number": result.condition_number,
        "converged": result.converged,
        "output": output,
    }
    outputs.emit(arguments, facts, sparsifying.remarks(result))
    return 0 if result.converged else outputs.NOT_REACHED
