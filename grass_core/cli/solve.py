"""grass-explorer solve"""

import os
import shutil
import sys
import tempfile
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse as sp

from ..errors import GraphError, require_integer
from ..graph import Graph
from ..io.export import node_names
from ..io.node_files import read_right_hand_sides
from ..io.solutions import write_vectors
from ..solving.netlist import CircuitGraph
from ..solving.power_grid import analyze_power_grid
from ..solving.solver import Solution, solve
from . import inputs, outputs
from .progress import ProgressBar

EXAMPLE = (
    "grass-explorer solve matrix.mtx b.txt --rtol 1e-6 -o x.csv\n  grass-explorer solve grid.spice -o voltages.csv"
)
_RHS_OPTIONS = ("columns", "header", "member", "encoding", "decimal")


def add_arguments(parser: ArgumentParser) -> None:
    inputs.add_input_arguments(parser)
    add = parser.add_argument_group("solving").add_argument
    add("rhs", nargs="?", metavar="B", help="the right-hand sides, one to a column (default: a random one)")
    add("--rhs", dest="named_rhs", metavar="B", help="the same, by name")
    add("--laplacian", action="store_true", help="solve with the Laplacian of FILE's graph, not its matrix")
    add("--rtol", type=float, metavar="R", help="the relative residual (default: 1e-3, or 1e-8 for a netlist)")
    add("--sigma", type=float, metavar="S", help="the sparsifier's similarity (default: for least time)")
    add("--max-iterations", type=int, default=10_000, metavar="N", help="default: 10000")
    add("--seed", type=int, default=0, metavar="N", help="the same seed gives the same result (default: 0)")
    add("-o", "--output", metavar="OUT", help="the solution, as .csv, .mtx, .npy or else plain numbers")
    add = parser.add_argument_group("reading B").add_argument
    add(
        "--rhs-columns",
        type=lambda text: text.split(","),
        metavar="N,V[,V...]",
        help="the column of nodes and then those of values, by name or from 0",
    )
    add("--rhs-header", action=BooleanOptionalAction, help="as --header")
    add("--rhs-member", metavar="NAME", help="as --member")
    add("--rhs-encoding", metavar="NAME", help="as --encoding")
    add("--rhs-decimal", choices=(".", ","), metavar="MARK", help="as --decimal")


def run(arguments: Namespace) -> int:
    rhs, output = arguments.named_rhs or arguments.rhs, arguments.output
    outputs.check_output(output)
    if output and os.path.realpath(output) in [os.path.realpath(name) for name in (arguments.file, rhs) if name]:
        raise GraphError("OUT is the same file as an input, and would replace it.")
    rhs_options = {name: getattr(arguments, f"rhs_{name}") for name in _RHS_OPTIONS}
    for name, value in rhs_options.items():
        if value is not None and not rhs:
            raise GraphError(f"The option --rhs-{name} cannot apply: no right-hand side was given.")
    system = _load_from_pipe(arguments) if arguments.file == "-" else _load(arguments)
    names = ("rtol", "sigma", "max_iterations", "seed")
    settings = {name: getattr(arguments, name) for name in names if getattr(arguments, name) is not None}
    with ProgressBar() as bar:
        bar.show(0, "sparsifying and solving")
        if isinstance(system, CircuitGraph) and not (rhs or arguments.laplacian):
            solution, facts, notes = _analyse(system, settings, output)
        else:
            solution, facts, notes = _solve(system, rhs, rhs_options, settings, output)
    measures = (
        "converged",
        "iterations",
        "residual",
        "sigma",
        "factor_nnz",
        "setup_seconds",
        "solve_seconds",
    )
    facts |= {name: getattr(solution, name) for name in measures}
    outputs.warn(solution.notes)
    outputs.emit(arguments, {**facts, "output": output}, [*notes, *solution.notes])
    return 0 if solution.converged else outputs.NOT_REACHED


def _load(arguments: Namespace) -> Graph | sp.csr_array:
    """FILE's own matrix, unless it is really a graph or a netlist."""
    if arguments.laplacian or inputs.is_graph_only(arguments):
        return inputs.load_graph(arguments)
    matrix = inputs.load_matrix(arguments)
    diagonal = matrix.diagonal()
    if matrix.shape[0] != matrix.shape[1]:
        return matrix
    if not diagonal.any():
        return inputs.load_graph(arguments)
    is_laplacian = (np.abs(matrix.sum(axis=1)) <= 1e-12 * diagonal).all()
    if is_laplacian and abs(matrix - matrix.T).max() == 0 and (matrix > 0).nnz == np.count_nonzero(diagonal):
        return inputs.load_graph(arguments)
    return matrix


def _load_from_pipe(arguments: Namespace) -> Graph | sp.csr_array:
    """A pipe can be read only once, and `_load` may read twice."""
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "input")
        with copy.open("wb") as file:
            shutil.copyfileobj(sys.stdin.buffer, file)
        return _load(Namespace(**{**vars(arguments), "file": str(copy)}))


def _analyse(
    graph: CircuitGraph, settings: dict[str, Any], output: str | None
) -> tuple[Solution, dict[str, Any], list[str]]:
    grid = analyze_power_grid(graph, **settings)
    if output:
        write_vectors(output, np.array([*grid.voltages.values()]), [*grid.voltages], "volts")
    facts = {"nodes": len(grid.voltages), "worst_drop": grid.worst_drop, "worst_node": grid.worst_node}
    return grid.solution, facts, [*graph.notes]


def _solve(
    system: Graph | sp.csr_array,
    rhs: str | None,
    rhs_options: dict[str, Any],
    settings: dict[str, Any],
    output: str | None,
) -> tuple[Solution, dict[str, Any], list[str]]:
    is_graph = isinstance(system, Graph)
    matrix = system.laplacian() if isinstance(system, Graph) else system
    notes = [*system.notes, "The matrix is this graph's Laplacian."] if is_graph else []
    nodes = node_names(system) if is_graph else np.arange(matrix.shape[0])
    if rhs:
        with inputs.naming_the_flag("rhs-"):
            b, found = read_right_hand_sides(rhs, matrix.shape[0], system.labels if is_graph else None, **rhs_options)
        outputs.warn(found, "rhs-")
        notes += found
    else:
        rng = np.random.default_rng(require_integer("seed", settings["seed"], 0))
        b = matrix @ rng.standard_normal(matrix.shape[1])
        notes.append("No right-hand side was given, so b is the matrix times a random vector.")
    solution = solve(system, b, **settings)
    if output:
        write_vectors(output, solution.x, nodes, "x")
    return solution, {"rows": len(b), "right_hand_sides": b.size // len(b)}, notes
