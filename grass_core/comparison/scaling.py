"""Time against size, measured on this machine."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..densify import METHODS
from ..densify.settings import Settings
from ..errors import require_choice, require_integer
from ..generators import mesh_2d, mesh_3d, social_graph
from ..graph import Graph
from .runs import Progress, report, rerun

FAMILIES: dict[str, Callable[[float], Graph]] = {
    "mesh": lambda nodes: mesh_2d(int(nodes ** (1 / 2) + 1e-6)),
    "mesh-3d": lambda nodes: mesh_3d(int(nodes ** (1 / 3) + 1e-6)),
    "social": lambda nodes: social_graph(round(nodes)),
}
SIZES, SPAN = 5, 30
# A run shorter than QUICK seconds is repeated.
QUICK, REPEATS = 0.1, 3
# After a run of so many seconds a method tries no larger graph. The paper's time grows the faster.
SLOW = {"tuned": 20.0, "paper": 3.0}


@dataclass(frozen=True)
class Timing:
    """One timed run of a method on a generated graph."""

    method: str
    n_nodes: int
    n_edges: int
    seconds: float


@dataclass(frozen=True)
class Scaling:
    """What `time_against_size` returns: its runs, from the smallest graph to the largest."""

    timings: tuple[Timing, ...]

    def exponent(self, method: str) -> float | None:
        """The power of the number of edges that fits the three largest runs' times: 1 is linear."""
        runs = [(run.n_edges, run.seconds) for run in self.timings if run.method == method][-3:]
        if len(runs) < 2:
            return None
        edges, seconds = np.log(runs).T
        return float(np.polyfit(edges, seconds, 1)[0])


def time_against_size(
    kind: str = "mesh", *, max_nodes: int = 30_000, sigma: float = 5, t: int = 2, progress: Progress = None
) -> Scaling:
    """Time both methods, on one thread, on graphs of a `kind` ("mesh", "mesh-3d", "social") of five sizes.

    After a run of 20 seconds, or 3 for the paper's method, that method is not tried on the larger ones.
    """
    make, largest = (
        FAMILIES[require_choice("kind", kind, FAMILIES)],
        require_integer("max_nodes", max_nodes, 1000),
    )
    settings = Settings(sigma, t, "auto", "tuned", "normal", None, 8, 0)
    timings, running = [], list(METHODS)
    for nodes in np.geomspace(largest / SPAN, largest, SIZES):
        report(progress, f"making a graph of about {nodes:,.0f} nodes")
        graph = make(nodes)
        for method in tuple(running):
            times: list[float] = []
            while len(times) < REPEATS and min(times, default=0) < QUICK:
                news = f"{method}, {graph.n_nodes:,} nodes"
                times.append(rerun(graph, settings, progress, news, method=method, threads=1).seconds)
            timings.append(Timing(method, graph.n_nodes, graph.n_edges, min(times)))
            if min(times) > SLOW[method]:
                running.remove(method)
        if not running:
            break
    return Scaling(tuple(timings))
