"""κ against edges kept, for GRASS and for the baselines."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..arrays import Floats
from ..densify import METHODS
from ..densify.fitting.ramanujan import ramanujan_condition_number
from ..densify.measures import similarity, spanning_tree
from ..densify.result import Sparsification
from ..errors import GraphError, require_choice, require_integer
from ..graph import Graph
from ..trees import TREES
from .baselines import BASELINES, SAMPLING, family
from .matching import edge_indices
from .runs import Progress, report, rerun

FITTED = "fitted"
TITLES = {
    FITTED: "GRASS, fitted weights",
    "tuned": "GRASS, tuned",
    "paper": "GRASS, as in the paper",
    "highest-stretch": "Highest stretch first",
    "heaviest": "Heaviest first",
    "random": "Random edges",
    SAMPLING: "Spielman–Srivastava",
}
# GRASS's tightest target, and the shares of the off-tree edges that the baselines may also try.
TIGHTEST, FULLER = 3.0, (0.75, 0.92)
LOOSEST_FITTED = 50.0
# The Ramanujan bound is for degrees far below the number of nodes: here, at most that divided by this.
SPARSE = 4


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
    """`matched` has one trial of each method: GRASS's at the result's σ, the others at its size.

    Without further points, the tuned method with the other kind of weights is matched by size too.
    """

    trials: tuple[Trial, ...]
    matched: dict[str, Trial]
    n_tree_edges: int
    is_clique: bool = False

    def ramanujan(self, n_edges: float) -> float | None:
        """κ of a Ramanujan graph with so many edges, the mark to approach on a large clique.

        None unless the graph is a clique of equal weights, with far more edges than that.
        """
        n_nodes = self.n_tree_edges + 1
        degree = 2 * n_edges / n_nodes
        return ramanujan_condition_number(degree) if self.is_clique and 2 < degree <= n_nodes / SPARSE else None


def compare_methods(
    result: Sparsification,
    *,
    methods: Iterable[str] = (*METHODS, *BASELINES),
    points: int = 5,
    progress: Progress = None,
) -> MethodComparison:
    """Measure GRASS and the baselines on the result's graph, from the result's tree.

    Parameters
    ----------
    result
        What `sparsify` returned. Its own method is always among those compared.
    methods
        Any of "tuned", "paper", "highest-stretch", "heaviest", "random", "spielman-srivastava" and "fitted", which is
        the tuned method with fitted weights, and takes as long as the others together.
    points
        Each method is tried at the result's σ or size, and at about so many others.
    progress
        Called with a few words on each step. An exception raised there abandons the work.
    """
    graph, points = result.graph, require_integer("points", points, 0, 50)
    asked = [methods] if isinstance(methods, str) else methods
    wanted = {method_of(result), *(require_choice("A method", method, TITLES) for method in asked)}
    if result.tree.all():
        raise GraphError("Every edge of this graph is needed to connect it, so there is no choice to compare.")
    loosest, curves = _loosest_target(result) if points else 1.0, {}
    for method in filter(wanted.__contains__, (FITTED, *METHODS)):
        curves[method] = _grass_curve(result, method, _targets(method, loosest, points), progress)
    n_tree = int(result.tree.sum())
    sizes = [trial.n_edges for trial in curves[method_of(result)]]
    sizes += [n_tree + round(share * (graph.n_edges - n_tree)) for share in FULLER if points]
    for method in filter(wanted.__contains__, BASELINES):
        curves[method] = _baseline_curve(result, method, sizes, progress)
    trials = [trial for curve in curves.values() for trial in sorted(curve, key=lambda trial: trial.n_edges)]
    matched = {method: curve[0] for method, curve in curves.items()}
    is_clique = 2 * graph.n_edges == graph.n_nodes * n_tree and graph.n_components == 1 and np.ptp(graph.weights) == 0
    return MethodComparison(tuple(trials), matched, n_tree, bool(is_clique))


def method_of(result: Sparsification) -> str:
    """The name among `TITLES` of the method that made a result."""
    return FITTED if result.settings.weights == "fitted" else result.settings.method


def _loosest_target(result: Sparsification) -> float:
    """Half the λmax of the tree that a run with G's weights starts from."""
    if result.settings.weights == "original":
        lambda_max = result.rounds[0].lambda_max if result.rounds else result.lambda_max
    else:
        lambda_max = similarity(result.graph, spanning_tree(result.graph, _tree_for(result, "tuned"))).lambda_max
    return max(lambda_max / 2, 1)


def _tree_for(result: Sparsification, method: str) -> str:
    return result.settings.tree if method == FITTED or result.tree_name not in TREES else result.tree_name


def _targets(method: str, loosest: float, points: int) -> Floats:
    if method == FITTED:  # Each run takes several times as long, and a near-tree gains little from it.
        loosest, points = min(loosest, LOOSEST_FITTED), min(points, max(points - 2, 2))
    targets = np.geomspace(min(TIGHTEST, max(loosest / 2, 1)), loosest, points)
    # The paper's many rounds on a nearly whole graph would outlast all the rest together.
    return targets[1:] if method == "paper" and points > 2 else targets


def _grass_curve(result: Sparsification, method: str, targets: Floats, progress: Progress) -> list[Trial]:
    """The first trial has the result's σ and budget."""
    graph, settings, trials = result.graph, result.settings, []
    kind = {"method": "tuned", "weights": "fitted"} if method == FITTED else {"method": method, "weights": "original"}
    for sigma in dict.fromkeys([settings.sigma, *np.sqrt(targets).round(2).tolist()]):
        run, own = result, sigma == settings.sigma
        if not (own and method == method_of(result)):
            budget = settings.max_extra_edges if own else None
            changes = {**kind, "sigma": sigma, "tree": _tree_for(result, method), "max_extra_edges": budget}
            if not len(targets) and kind["weights"] != settings.weights and method != "paper":
                # With no curve to tell the two kinds of weights apart, only equal sizes do.
                changes = {**kind, "keep": int(result.kept.sum()), "tree": changes["tree"], "max_extra_edges": None}
            run = rerun(graph, settings, progress, f"{TITLES[method]}, σ = {sigma:g}", **changes)
        trials.append(Trial(method, int(run.kept.sum()), run.condition_number, graph.n_components, run.settings.sigma))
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
