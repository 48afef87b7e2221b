"""κ against edges kept, for GRASS and for the baselines."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ..densify.measures import similarity
from ..densify.result import Sparsification
from ..errors import GraphError, require_integer
from ..graph import Graph
from .baselines import BASELINES, SAMPLING, family
from .runs import Progress, report, rerun

TITLES = {
    "tuned": "GRASS, tuned",
    "paper": "GRASS, as in the paper",
    "highest-stretch": "Highest stretch first",
    "heaviest": "Heaviest first",
    "random": "Random edges",
    SAMPLING: "Spielman–Srivastava",
}
# GRASS's tightest target, and the shares of the off-tree edges that the baselines may also try.
TIGHTEST, FULLER = 3.0, (0.75, 0.92)


@dataclass(frozen=True)
class Trial:
    """One sparsifier. κ is infinite if it has more components than the graph. `sigma` is GRASS's target."""

    method: str
    n_edges: int
    condition_number: float
    n_components: int
    sigma: float | None = None


@dataclass(frozen=True, eq=False)
class MethodComparison:
    """`matched` has one trial of each method: GRASS's at the result's σ, the others at its size."""

    trials: tuple[Trial, ...]
    matched: dict[str, Trial]
    n_tree_edges: int
    n_components: int


def compare_methods(
    result: Sparsification, *, points: int = 5, progress: Progress = None
) -> MethodComparison:
    """Measure both GRASS methods and every baseline on the result's graph, from the result's tree.

    Each is tried at the result's own σ or size, and at about `points` others. `progress` is called with a few
    words on each step, and an exception raised there abandons the work.
    """
    graph, settings, points = result.graph, result.settings, require_integer("points", points, 0, 50)
    if result.tree.all():
        raise GraphError(
            "Every edge of this graph is needed to connect it, so there is no choice to compare."
        )
    n_tree, own_size = int(result.tree.sum()), int(result.kept.sum())
    loosest = (result.rounds[0].lambda_max if result.rounds else result.lambda_max) / 2
    sigmas = (
        np.sqrt(np.geomspace(min(TIGHTEST, max(loosest / 2, 1)), max(loosest, 1), points)).round(2).tolist()
    )
    trials, matched = [], {}
    for method in ("tuned", "paper"):
        for sigma in dict.fromkeys([settings.sigma, *sigmas]):
            own = sigma == settings.sigma
            changes = {"method": method, "sigma": sigma, "tree": result.tree_name}
            changes["max_extra_edges"] = settings.max_extra_edges if own else None
            if own and method == settings.method:
                run = result
            else:
                run = rerun(graph, settings, progress, f"{TITLES[method]}, σ = {sigma:g}", **changes)
            trials.append(Trial(method, int(run.kept.sum()), run.condition_number, graph.n_components, sigma))
            matched.setdefault(method, trials[-1])
    sizes = [own_size, *(trial.n_edges for trial in trials if points and trial.method == "tuned")]
    if points:
        sizes += [n_tree + round(share * (graph.n_edges - n_tree)) for share in FULLER]
    for method in BASELINES:
        make = family(graph, method, result.tree, settings.seed, partial(report, progress, TITLES[method]))
        for size in dict.fromkeys(sizes):
            report(progress, f"{TITLES[method]}, {size:,} edges")
            trials.append(_measured(graph, method, make(size)))
            matched.setdefault(method, trials[-1])
    order = list(TITLES)
    trials.sort(key=lambda trial: (order.index(trial.method), trial.n_edges))
    return MethodComparison(tuple(trials), matched, n_tree, graph.n_components)


def _measured(graph: Graph, method: str, sparsifier: Graph) -> Trial:
    if sparsifier.n_components > graph.n_components:
        kappa = np.inf
    elif method == SAMPLING:
        kappa = similarity(graph, sparsifier).condition_number
    else:
        # As a mask it is known to be a subgraph, whose λmin is seldom worth a search.
        keys = [each.edges[:, 0] * graph.n_nodes + each.edges[:, 1] for each in (graph, sparsifier)]
        kappa = similarity(graph, np.isin(*keys, assume_unique=True)).condition_number
    return Trial(method, sparsifier.n_edges, kappa, sparsifier.n_components)
