"""What the benchmarks in several parts share: their command line, and loading the compiled kernels."""

import argparse
from collections.abc import Callable, Mapping

import grass_core as gc
from grass_core.linalg.direct import has_cholmod
from grass_core.solving.preconditioners import random_currents

from .harness import machine, publish

Part = Callable[[argparse.Namespace], str]


def run_parts(parser: argparse.ArgumentParser, page: str, parts: Mapping[str, Part], *packages: str) -> None:
    """Run the parts named on the command line, or all, and put each one's table into docs/`page`."""
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(parts)} (default: all)")
    parser.add_argument("--quick", action="store_true", help="small graphs only, and leave the docs alone")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"there is no part {unknown.pop()!r}")
    if not has_cholmod():
        parser.error("CHOLMOD is the yardstick: install the extra `cholmod`")
    for name in options.parts or parts:
        publish(page, name, parts[name](options), write=not options.quick)
    publish(page, "machine", machine("scikit-sparse", *packages), write=not options.quick)


def warm_up() -> None:
    for graph in (gc.mesh_2d(30), gc.mesh_3d(8, weights="random")):
        gc.solve(graph, random_currents(graph), sigma=3)
        gc.partition(graph, method="iterative")
        gc.partition(graph)


def seconds(value: float) -> str:
    return f"{value:,.0f} s" if value >= 100 else f"{value:.3g} s" if value >= 1 else f"{value:.2g} s"


def megabytes(value: int) -> str:
    return f"{value / 1e6:,.0f} MB"
