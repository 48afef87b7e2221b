"""κ against edges kept, for GRASS and for the baselines."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..densify import METHODS
from ..densify.measures import similarity
from ..densify.result import Sparsification
from ..errors import GraphError, require_choice, require_integer
from ..graph import Graph
from .baselines import BASELINES, SAMPLING, family
from .matching import edge_indices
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


def compare_methods(
    result: Sparsification,
    *,
    methods: Iterable[str] = tuple(TITLES),
    points: int = 5,
    progress: Progress = None,
) -> MethodComparison:
    """Measure both GRASS methods and every baseline on the result's graph, from the result's tree.

    Each of `methods`, and always the result's own, is tried at the result's σ or size and at about `points`
    others. `progress` is called with a few words on each step, and an exception raised there abandons the
    work.
    """
    graph, points = result.graph, require_integer("points", points, 0, 50)
    asked = [methods] if isinstance(methods, str) else methods
    wanted = {result.settings.method, *(require_choice("A method", method, TITLES) for method in asked)}
    if result.tree.all():
        raise GraphError("Every edge of this graph is needed to connect it, so there is no choice to compare.")
    curves = {method: _grass_curve(result, method, points, progress) for method in METHODS if method in wanted}
    n_tree = int(result.tree.sum())
    sizes = [trial.n_edges for trial in curves[result.settings.method]]
    sizes += [n_tree + round(share * (graph.n_edges - n_tree)) for share in FULLER if points]
    for method in filter(wanted.__contains__, BASELINES):
        curves[method] = _baseline_curve(result, method, sizes, progress)
    trials = [trial for curve in curves.values() for trial in sorted(curve, key=lambda trial: trial.n_edges)]
    matched = {method: curve[0] for method, curve in curves.items()}
    return MethodComparison(tuple(trials), matched, n_tree)


def _grass_curve(result: Sparsification, method: str, points: int, progress: Progress) -> list[Trial]:
    """The first trial has the result's σ and budget. The other targets run up to half the tree's λmax."""
    graph, settings = result.graph, result.settings
    loosest = max((result.rounds[0].lambda_max if result.rounds else result.lambda_max) / 2, 1)
    targets = np.geomspace(min(TIGHTEST, max(loosest / 2, 1)), loosest, points)
    if method == "paper" and points > 2:
        targets = targets[1:]  # Its many rounds on a nearly whole graph would outlast all the rest together.
    trials = []
    for sigma in dict.fromkeys([settings.sigma, *np.sqrt(targets).round(2).tolist()]):
        run, own = result, sigma == settings.sigma
        if not (own and method == settings.method):
            budget = settings.max_extra_edges if own else None
            changes = {"method": method, "sigma": sigma, "tree": result.tree_name, "max_extra_edges": budget}
            run = rerun(graph, settings, progress, f"{TITLES[method]}, σ = {sigma:g}", **changes)
        trials.append(Trial(method, int(run.kept.sum()), run.condition_number, graph.n_components, sigma))
    return trials


def _baseline_curve(result: Sparsification, method: str, sizes: list[int], progress: Progress) -> list[Trial]:
    pause = partial(report, progress, TITLES[method])
    make, trials = family(result.graph, method, result.tree, result.settings.seed, pause), []
    for size in dict.fromkeys(sizes):
        report(progress, f"{TITLES[method]}, {size:,} edges")
        trials.append(_measured(result.graph, method, make(size)))
    return trials


def _measured(graph: Graph, method: str, sparsifier: Graph) -> Trial:
    if sparsifier.n_components > graph.n_components:
        kappa = np.inf
    elif method == SAMPLING:
        kappa = similarity(graph, sparsifier).condition_number
    else:
        # As a mask it is known to be a subgraph, whose λmin is seldom worth a search.
        kept = np.zeros(graph.n_edges, bool)
        kept[edge_indices(graph, sparsifier.edges)] = True
        kappa = similarity(graph, kept).condition_number
    return Trial(method, sparsifier.n_edges, kappa, sparsifier.n_components)
