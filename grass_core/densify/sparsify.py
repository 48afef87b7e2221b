"""The entry point: a graph in, a sparsifier out."""

import os
import time

import numpy as np

from ..arrays import read_only
from ..errors import GraphError, require_integer
from ..graph import Graph
from ..io.convert import as_graph
from ..linalg.frame import EdgeList, Frame
from ..trees import build_tree
from .continuation import inherit
from .loop import Progress, densify
from .paper import Paper
from .result import Sparsification
from .settings import Settings
from .tuned import Tuned

SUBGRAPH_METHODS = {"tuned": Tuned, "paper": Paper}
# Below this many edges a second thread costs more than it saves.
THREADED_EDGES = 50_000


def sparsify(
    graph: object,
    sigma: float = 5,
    t: int = 2,
    *,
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
    """Find a subgraph P with few edges for which x'L_P x ≤ x'L_G x ≤ σ² x'L_P x, for all x.

    Parameters
    ----------
    graph
        Whatever `as_graph` takes.
    sigma
        At least 1. The relative condition number κ will be at most σ².
    t
        Steps of the generalised power iteration behind each ranking.
    tree
        "low-stretch", "effective-weight", "maximum-weight", "breadth-first", "hair-comb" (on a 2-D mesh), or
        "auto" for the best of the first three.
    method
        "tuned", or "paper" for the paper's steps to the letter.
    effort
        "thorough" makes the tuned method spend several times as long on keeping fewer edges.
    max_extra_edges
        The most edges to add to the tree. If they do not reach the target, `converged` is false.
    vectors
        How many random vectors rank the edges. Multiples of 8 waste nothing.
    seed
        The same input and seed give the same result.
    threads
        At most this many; by default, two if there are two cores. The result does not depend on it.
    start
        An earlier result to go on from, after σ was tightened or the graph changed. Its tree replaces `tree`.
    progress
        Called with each finished `Round`. An exception raised there abandons the work.

    Examples
    --------
    >>> from grass_core import mesh_2d
    >>> result = sparsify(mesh_2d(30, 30), sigma=5)
    >>> result.converged and result.condition_number <= 25
    True

    References
    ----------
    Zhuo Feng, "GRASS: Graph Spectral Sparsification Leveraging Scalable Spectral Perturbation Analysis".
    """
    settings = Settings(sigma, t, tree, method, effort, max_extra_edges, vectors, seed)
    if progress is not None and not callable(progress):
        raise GraphError(f"progress must be a function that takes a round, not {progress!r}.")
    graph = as_graph(graph)
    threads, began = useful_threads(graph, threads), time.perf_counter()
    if start is None:
        tree_name, in_tree, frame = build_tree(EdgeList.of(graph), settings.tree, threads)
        inherited = in_tree
    else:
        edges = EdgeList.of(graph)
        in_tree, inherited = inherit(graph, edges, start)
        tree_name, frame = start.tree_name, Frame.of(edges, in_tree)
    recovered = inherited[frame.chord_ids]
    if settings.max_extra_edges is not None and np.count_nonzero(recovered) > settings.max_extra_edges:
        raise GraphError(
            f"start already has {np.count_nonzero(recovered):,} edges beyond its tree, "
            f"more than max_extra_edges = {settings.max_extra_edges:,}."
        )
    outcome = densify(SUBGRAPH_METHODS[settings.method](frame, recovered, settings, threads), progress)
    kept = in_tree.copy()
    kept[frame.chord_ids] = recovered
    return Sparsification(
        graph=graph,
        settings=settings,
        tree_name=tree_name,
        tree=read_only(in_tree),
        kept=read_only(kept),
        lambda_max=outcome.spectrum.lambda_max,
        rounds=outcome.rounds,
        seconds=time.perf_counter() - began,
        _below_target=outcome.spectrum.is_proved,
    )


def useful_threads(graph: Graph, threads: int | None) -> int:
    threads = min(2, os.cpu_count() or 1) if threads is None else require_integer("threads", threads, 1)
    return threads if graph.n_edges >= THREADED_EDGES else 1
