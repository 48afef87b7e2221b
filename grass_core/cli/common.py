"""What the commands share: naming a graph, sparsifying it, and printing facts."""

import json
import math
import os
import sys
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse as sp

from .. import sparsify
from ..densify import EFFORTS, METHODS, is_warm
from ..densify.result import Sparsification
from ..errors import GraphError
from ..graph import Graph
from ..io import suitesparse
from ..io.messages import ChoiceNeeded
from ..io.reading import File, adjusted, read_graph, read_matrix, with_coordinates
from ..io.recognition import FORMATS
from ..io.samples import sample_graph, sample_names
from ..trees import TREE_NAMES
from .progress import ProgressBar

NOT_REACHED = 3
_TABLE_OPTIONS = ("format", "columns", "header", "member", "encoding", "decimal", "nearest")
_GRAPH_OPTIONS = ("coordinates", "largest_component", "invert_weights", "bipartite")
_FLAG_EXAMPLES = {
    "columns": " SOURCE,TARGET[,WEIGHT]",
    "member": " NAME",
    "format": " NAME",
    "decimal": " MARK",
}


def add_input_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file",
        metavar="FILE",
        help="a file, - for standard input, a SuiteSparse Group/Name, or a sample: " + ", ".join(sample_names()),
    )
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
def _naming_the_flag() -> Iterator[None]:
    try:
        yield
    except ChoiceNeeded as error:
        raise GraphError(f"{error} (--{error.option}{_FLAG_EXAMPLES.get(error.option, '')})") from None


def open_graph(name: str, **options: Any) -> Graph:
    """The graph in a file, or else the sample or the SuiteSparse matrix of that name."""
    if _is_sample(name):
        graph = sample_graph(name)
        if options.get("coordinates"):
            graph = with_coordinates(graph, options["coordinates"])
        return adjusted(graph, **{flag: options.get(flag, False) for flag in ("largest_component", "invert_weights")})
    credits = [suitesparse.credit(name)] if is_collection_name(name) else []
    with _naming_the_flag():
        graph = read_graph(_locate(name), **options)
    return graph.replace(notes=(*credits, *graph.notes)) if credits else graph


def load_graph(arguments: Namespace) -> Graph:
    return open_graph(arguments.file, **{name: getattr(arguments, name) for name in _TABLE_OPTIONS + _GRAPH_OPTIONS})


def load_matrix(arguments: Namespace) -> sp.csr_array:
    """The signed matrix. A sample, or a graph that an option changes, gives its Laplacian."""
    if _is_sample(arguments.file) or any(getattr(arguments, name) for name in _GRAPH_OPTIONS[1:]):
        return load_graph(arguments).laplacian()
    with _naming_the_flag():
        return read_matrix(_locate(arguments.file), **{name: getattr(arguments, name) for name in _TABLE_OPTIONS})


def check_output(path: str | None) -> None:
    """Before long work, refuse a place that could not take its result."""
    target = Path(path or "file").expanduser()
    if path is not None and (not path or os.path.isdir(target) or not os.path.isdir(target.parent)):  # noqa: PTH112
        raise GraphError(f"Cannot write {path!r}: name a file in a folder that exists.")


def add_sparsify_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("sparsifying").add_argument
    add(
        "--sigma",
        type=float,
        default=5.0,
        metavar="S",
        help="the target is a condition number of at most S^2 (default: 5)",
    )
    add("-t", type=int, default=2, metavar="T", help="steps of power iteration (default: 2)")
    add(
        "--tree",
        choices=TREE_NAMES,
        default="auto",
        metavar="NAME",
        help=f"{', '.join(TREE_NAMES)} (default: auto)",
    )
    add(
        "--method",
        choices=METHODS,
        default="tuned",
        help="paper follows the published steps (default: tuned)",
    )
    add("--effort", choices=EFFORTS, default="normal", help="thorough keeps fewer edges (default: normal)")
    add("--max-extra-edges", type=int, metavar="N", help="add at most N edges to the tree")
    add("--vectors", type=int, default=8, metavar="N", help="random vectors behind the heat (default: 8)")
    add("--threads", type=int, metavar="N", help="the result does not depend on it (default: chosen by size)")
    add("--seed", type=int, default=0, metavar="N", help="the same seed gives the same result (default: 0)")


def run_sparsify(graph: Graph, arguments: Namespace) -> Sparsification:
    names = ("tree", "method", "effort", "max_extra_edges", "vectors", "threads", "seed")
    first: list[float] = []

    def report(step: Any) -> None:
        # Each round divides κ by a similar factor, so its logarithm measures the way.
        target, kappa = arguments.sigma**2, step.condition_number
        first.append(math.log(max(kappa / target, 1)))
        bar.show(
            1 - first[-1] / first[0] if first[0] else 1,
            f"round {step.number}, kappa {kappa:.4g}, target {target:.4g}",
        )

    with ProgressBar() as bar:
        bar.show(0, "building the tree" if is_warm() else "building the tree (the first run also compiles)")
        return sparsify(
            graph,
            arguments.sigma,
            arguments.t,
            progress=report,
            **{name: getattr(arguments, name) for name in names},
        )


def emit(arguments: Namespace, facts: Mapping[str, Any], notes: Iterable[str] = ()) -> None:
    """Print the facts as one JSON object, or else as aligned lines without those that are None."""
    plain = {name: _plain(value) for name, value in facts.items()}
    if arguments.json:
        print(json.dumps({**plain, "notes": list(notes)}, indent=2), flush=True)
        return
    width = max(map(len, plain), default=0) + 2
    lines = [
        f"{name.replace('_', ' '):<{width}}{_readable(value)}" for name, value in plain.items() if value is not None
    ]
    text = "\n".join([*lines, *(f"note: {note}" for note in notes)])
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding), flush=True)


def _plain(value: Any) -> Any:
    """JSON has no infinity, so that becomes null."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _readable(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return "; ".join(map(_readable, value[:20])) + "; ..." * (len(value) > 20)
    return f"{value:,}" if isinstance(value, int) else f"{value:.6g}" if isinstance(value, float) else str(value)
