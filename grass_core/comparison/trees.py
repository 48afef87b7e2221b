"""The spanning trees against each other."""

from dataclasses import dataclass

from ..arrays import Mask
from ..densify.measures import similarity, spanning_tree
from ..densify.result import Sparsification
from ..errors import GraphError
from ..graph import Graph
from ..trees import TREES
from .runs import Progress, report, rerun


@dataclass(frozen=True, eq=False)
class TreeTrial:
    """A tree, its own λmax, and the edges that GRASS then added to reach `condition_number`."""

    name: str
    tree: Mask
    total_stretch: float
    lambda_max: float
    n_extra_edges: int
    condition_number: float
    seconds: float


@dataclass(frozen=True, eq=False)
class TreeComparison:
    """What `compare_trees` returns: a trial for each kind of tree, all taken to the same `sigma`."""

    graph: Graph
    sigma: float
    trials: tuple[TreeTrial, ...]


def compare_trees(result: Sparsification, *, progress: Progress = None) -> TreeComparison:
    """Sparsify the result's graph to its σ from every kind of tree that suits it, without an edge budget."""
    graph, settings, trials = result.graph, result.settings, []
    has_budget = settings.max_extra_edges is not None or settings.keep is not None
    to_sigma = {"sigma": settings.sigma, "max_extra_edges": None}
    for name in TREES:
        report(progress, f"the {name} tree")
        try:
            tree = spanning_tree(graph, name)
        except GraphError:  # The comb needs a mesh.
            continue
        run = result
        if name != result.tree_name or (tree != result.tree).any() or has_budget:
            run = rerun(graph, settings, progress, f"the {name} tree", tree=name, **to_sigma)
        before = float(run.stretch.sum()), similarity(graph, tree).lambda_max
        trials.append(TreeTrial(name, tree, *before, run.n_extra_edges, run.condition_number, run.seconds))
    return TreeComparison(graph, result.settings.sigma, tuple(trials))
