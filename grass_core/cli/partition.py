"""grass-explorer partition"""

import os
from argparse import ArgumentParser, Namespace

from ..errors import GraphError
from ..io.atomic import write_atomically
from ..io.export import csv_bytes, node_names
from ..spectral.cuts import CUTS
from ..spectral.fiedler import PARTITION_METHODS
from ..spectral.partitioning import partition
from . import inputs, outputs
from .progress import ProgressBar

EXAMPLE = "grass-explorer partition minnesota --largest-component -k 4 -o parts.csv"


def add_arguments(parser: ArgumentParser) -> None:
    inputs.add_input_arguments(parser)
    add = parser.add_argument_group("partitioning").add_argument
    add("-k", type=int, default=2, metavar="K", help="the number of parts (default: 2)")
    add(
        "--method",
        choices=PARTITION_METHODS,
        default="auto",
        help="how the eigenvectors are found (default: auto)",
    )
    add("--cut", choices=CUTS, default="sign", help="where two parts divide (default: sign)")
    add("--normalized", action="store_true", help="balance total degree, not the number of nodes")
    add("--sigma", type=float, metavar="S", help="the similarity of the sparsifier, where one is built")
    add("--seed", type=int, default=0, metavar="N", help="the same seed gives the same result (default: 0)")
    add("-o", "--output", metavar="OUT", help="a CSV table of each node and its part, from 0")


def run(arguments: Namespace) -> int:
    outputs.check_output(arguments.output)
    if arguments.output and os.path.realpath(arguments.output) == os.path.realpath(arguments.file):
        raise GraphError("OUT is the same file as FILE, and would replace the graph.")
    graph = inputs.load_graph(arguments)
    settings = {name: getattr(arguments, name) for name in ("method", "cut", "normalized", "sigma", "seed")}
    with ProgressBar() as bar:
        bar.show(0, "finding the eigenvectors")
        parts = partition(graph, arguments.k, **settings)
    if arguments.output:
        import pandas

        write_atomically(
            arguments.output, csv_bytes(pandas.DataFrame({"node": node_names(graph), "part": parts.labels}))
        )
    facts = {
        "nodes": graph.n_nodes,
        "edges": graph.n_edges,
        "parts": len(parts.sizes),
        "sizes": parts.sizes,
        "balance": parts.balance,
        "cut_weight": parts.cut_weight,
        "conductance": parts.conductance,
        "fiedler_value": parts.fiedler_value,
        "method": parts.method,
        "output": arguments.output,
    }
    outputs.warn(parts.notes)
    outputs.emit(arguments, facts, [*graph.notes, *parts.notes])
    return 0
