"""What `sparsify` and `report` share: their settings, the run with its progress, and what to say of its result."""

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from typing import Any

from ..densify import EFFORTS, METHODS, WEIGHTS, is_warm
from ..densify.result import Sparsification
from ..densify.sparsify import sparsify
from ..graph import Graph
from ..trees import TREE_NAMES
from .progress import ProgressBar


def add_sparsify_arguments(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("sparsifying")
    add, add_aim = group.add_argument, group.add_mutually_exclusive_group().add_argument
    add_aim(
        "--sigma",
        type=float,
        default=5.0,
        metavar="S",
        help="the target is a condition number of at most S^2 (default: 5)",
    )
    add_aim(
        "--keep",
        type=_share_or_count,
        metavar="K",
        help="in place of S: keep this share of the edges, such as 0.1 or 10%%, or this many, such as 5000",
    )
    add(
        "--weights",
        type=_kind_of_weights,
        choices=WEIGHTS,
        default="original",
        help="fitted gives the kept edges new weights, so that a dense graph needs far fewer (default: original)",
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


def _share_or_count(text: str) -> float | int:
    try:
        if text.endswith("%"):
            return float(text[:-1]) / 100
        return int(text) if text.isdecimal() else float(text)
    except ValueError:
        raise ArgumentTypeError(f"give a share such as 0.1 or 10%, or a count such as 5000, not {text!r}") from None


def _kind_of_weights(text: str) -> str:
    if text not in WEIGHTS:
        raise ArgumentTypeError(f"choose {' or '.join(WEIGHTS)}, not {text!r}; the input's column is named by --weight")
    return text


def run_sparsify(graph: Graph, arguments: Namespace) -> Sparsification:
    names = ("t", "weights", "tree", "method", "effort", "max_extra_edges", "vectors", "threads", "seed")
    aim = "sigma" if arguments.keep is None else "keep"
    settings = {name: getattr(arguments, name) for name in (aim, *names)}
    distances: list[float] = []

    def report(step: Any) -> None:
        news = f"round {step.number}, kappa {step.condition_number:.4g}"
        if arguments.keep is not None:
            budget = arguments.keep * (graph.n_edges if isinstance(arguments.keep, float) else 1)
            bar.show(step.n_edges / budget, f"{news}, {step.n_edges:,} edges")
            return
        # Each round divides κ by a similar factor, so its logarithm measures the way.
        target = arguments.sigma**2
        distances.append(math.log(max(step.condition_number / target, 1)))
        bar.show(1 - distances[-1] / distances[0] if distances[0] else 1, f"{news}, target {target:.4g}")

    with ProgressBar() as bar:
        bar.show(0, "building the tree" if is_warm() else "building the tree (the first run also compiles)")
        return sparsify(graph, progress=report, **settings)


def remarks(result: Sparsification) -> list[str]:
    """The graph's notes, and what the numbers alone do not say."""
    notes, settings = list(result.graph.notes), result.settings
    if not result.converged:
        notes.append("The target was not reached.")
    if settings.weights == "fitted" and result.has_original_weights:
        notes.append("Fitting gained nothing here, so the edges have their original weights.")
    if needed := result.fitting_estimate():
        kept = result.sparsifier.n_edges
        notes.append(f"Fitted weights would need only about {needed:,} of these {kept:,} edges (--weights fitted).")
    return notes
