"""The entry point: a graph in, a sparsifier out."""

import time
from dataclasses import replace

from ..arrays import read_only
from ..errors import GraphError, require_integer
from ..graph import Graph, to_graph
from ..linalg.frame import EdgeList
from ..threads import default_threads
from ..trees import build_tree
from .budget import edge_budget, rounded_sigma, spend
from .continuation import inherit
from .draft import Draft, grow
from .fitting.run import fit_to_budget, fit_to_sigma
from .fitting.tree import without_hubs
from .loop import Progress
from .result import Fit, Sparsification
from .settings import Settings

# Below this many edges a second thread costs more than it saves.
THREADED_EDGES = 50_000


class _Default(int):
    """A number that can be told from an equal one which the caller gave."""


_DEFAULT_SIGMA = _Default(5)


def sparsify(
    graph: object,
    sigma: float = _DEFAULT_SIGMA,
    t: int = 2,
    *,
    keep: float | None = None,
    weights: str = "original",
    tree: str = "auto",
    method: str = "tuned",
    effort: str = "normal",
    max_extra_edges: int | None = None,
    vectors: int = 8,
    seed: int = 0,
    threads: int | None = None,
    start: Sparsification | None = None,
    progress: Progress | None = None,
) -> Sparsification:
    """Find a graph P of few of G's edges for which x'L_P x ≤ x'L_G x ≤ σ² x'L_P x, for all x.

    Parameters
    ----------
    graph
        Whatever `as_graph` takes.
    sigma
        At least 1. The relative condition number κ will be at most σ².
    t
        Steps of the generalised power iteration behind each ranking, from 1 to 100.
    keep
        In place of `sigma`: a float is the share of the edges to keep, and an int their number. P has exactly that
        many, rounded down, and `settings.sigma` of the result is the σ that they are proved to reach.
    weights
        "original" leaves each kept edge its weight. "fitted" chooses the weights too: it takes several times as long,
        never keeps more edges, and on a dense graph keeps a fraction of them.
    tree
        "low-stretch", "effective-weight", "maximum-weight", "breadth-first", "hair-comb" (on a 2-D mesh), or
        "auto" for the best of the first three. With fitted weights "auto" takes a "balanced" tree if that one has hubs.
    method
        "tuned", or "paper" for the paper's steps to the letter. With fitted weights it plays the first rounds.
    effort
        "thorough" spends several times as long on keeping fewer edges. The paper's method ignores it.
    max_extra_edges
        The most edges to add to the tree. If they do not reach the target, `converged` is false.
    vectors
        How many random vectors rank the edges, from 1 to 256. Multiples of 8 waste nothing.
    seed
        The same input and seed give the same result.
    threads
        At most this many; by default, the cores at hand, up to eight. The result does not depend on it.
    start
        An earlier result to go on from, after σ was tightened or the graph changed. Its tree replaces `tree`.
    progress
        Called with each finished `Round`. An exception raised there abandons the work. `keep` may try several σ,
        and the rounds of each trial count from 1.

    Examples
    --------
    >>> from grass_core import mesh_2d
    >>> result = sparsify(mesh_2d(30, 30), sigma=5)
    >>> result.converged and result.condition_number <= 25
    True
    >>> sparsify(mesh_2d(30, 30), keep=1000, weights="fitted").sparsifier
    Graph(900 nodes, 1,000 edges)

    References
    ----------
    Zhuo Feng, "GRASS: Graph Spectral Sparsification Leveraging Scalable Spectral Perturbation Analysis".
    """
    if keep is not None and sigma is not _DEFAULT_SIGMA:
        raise GraphError("Give sigma or keep, not both: each decides how many edges are kept.")
    settings = Settings(sigma, t, tree, method, effort, max_extra_edges, vectors, seed, weights, keep)
    if progress is not None and not callable(progress):
        raise GraphError(f"progress must be a function that takes a round, not {progress!r}.")
    graph = to_graph(graph)
    threads, began = useful_threads(graph, threads), time.perf_counter()
    draft = _finished_draft(graph, settings, start, threads, progress)
    return Sparsification(
        graph=graph,
        settings=settings if keep is None else replace(settings, sigma=rounded_sigma(draft.bound)),
        tree_name=draft.tree_name,
        tree=read_only(draft.tree),
        kept=read_only(draft.kept),
        lambda_max=draft.spectrum.lambda_max,
        rounds=draft.rounds,
        seconds=time.perf_counter() - began,
        _below_target=keep is not None or draft.spectrum.is_proved,
        _fit=None if draft.weights is None else Fit(draft.weights * draft.frame.chords.unit, draft.spectrum.lambda_min),
    )


def _finished_draft(
    graph: Graph, settings: Settings, start: Sparsification | None, threads: int, progress: Progress | None
) -> Draft:
    budget = None if settings.keep is None else edge_budget(graph, settings.keep)
    plain = _first_draft(graph, settings, start, threads)
    _require_affordable(plain, settings, budget)
    # The searches below try targets and budgets of their own.
    settings = replace(settings, keep=None)
    if settings.weights == "original":
        if budget is None:
            return grow(plain, settings, threads, progress)
        return spend(plain, settings, budget, threads, progress)
    first = without_hubs(plain, settings.seed) if start is None and settings.tree == "auto" else plain
    if budget is None:
        return fit_to_sigma(first, plain, settings, threads, progress)
    return fit_to_budget(first, plain, settings, budget, threads, progress)


def _first_draft(graph: Graph, settings: Settings, start: Sparsification | None, threads: int) -> Draft:
    if start is not None:
        return inherit(graph, start)
    name, tree, frame = build_tree(EdgeList.of(graph), settings.tree, threads)
    return Draft(graph, name, tree, frame, tree)


def _require_affordable(draft: Draft, settings: Settings, budget: int | None) -> None:
    extra = draft.n_edges - draft.n_tree_edges
    if settings.max_extra_edges is not None and extra > settings.max_extra_edges:
        raise GraphError(
            f"start already has {extra:,} edges beyond its tree, "
            f"more than max_extra_edges = {settings.max_extra_edges:,}."
        )
    if budget is not None and draft.n_edges > budget:
        raise GraphError(f"start already has {draft.n_edges:,} edges, and keep allows only {budget:,}.")


def useful_threads(graph: Graph, threads: int | None) -> int:
    threads = default_threads() if threads is None else require_integer("threads", threads, 1)
    return threads if graph.n_edges >= THREADED_EDGES else 1
