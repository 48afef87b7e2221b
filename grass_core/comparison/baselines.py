"""Other ways to choose a sparsifier's edges."""

from collections.abc import Callable

import numpy as np

from ..arrays import Floats, Mask
from ..densify.measures import spanning_tree, stretch
from ..errors import require_choice, require_integer
from ..graph import Graph, to_graph
from ..solving.resistance import effective_resistance

SAMPLING = "spielman-srivastava"
# The higher an edge's score, the sooner it joins the tree. Ties fall at random.
SCORES: dict[str, Callable[[Graph, Mask], Floats]] = {
    "highest-stretch": stretch,
    "heaviest": lambda graph, tree: graph.weights,
    "random": lambda graph, tree: np.zeros(graph.n_edges),
}
BASELINES = (*SCORES, SAMPLING)
ACCURACY = 0.48  # Sampling needs its chances only to within a factor.
MAX_DRAWS = 1e15


def baseline(graph: object, method: str, n_edges: int, *, tree: str = "auto", seed: int = 0) -> Graph:
    """A sparsifier of `n_edges` edges, chosen without GRASS. Measure it with `similarity`.

    "highest-stretch", "heaviest" and "random" add edges in that order to the spanning `tree`, and keep their
    weights. "spielman-srivastava" needs no tree: it draws edges with replacement, with a chance in proportion
    to weight times effective resistance, and reweights them so that L_P is L_G on average. It draws until
    `n_edges` distinct edges are to be expected, and may disconnect the graph.

    References
    ----------
    Daniel Spielman and Nikhil Srivastava, "Graph Sparsification by Effective Resistances".
    """
    graph, seed = to_graph(graph), require_integer("seed", seed, 0)
    sampled = require_choice("method", method, BASELINES) == SAMPLING
    least = 0 if sampled else graph.n_nodes - graph.n_components
    n_edges = require_integer("n_edges", n_edges, least, graph.n_edges)
    return family(graph, method, None if sampled else spanning_tree(graph, tree), seed)(n_edges)


def family(
    graph: Graph, method: str, tree: Mask | None, seed: int, pause: Callable[[], object] = lambda: None
) -> Callable[[int], Graph]:
    """From a number of edges to the method's sparsifier, with the work that all sizes share done once."""
    if method == SAMPLING:
        scores = leverage_scores(graph, seed, pause)
        return lambda n_edges: resistance_sample(graph, scores, n_edges, seed)
    assert tree is not None
    shuffled = np.random.default_rng(seed).permutation(graph.n_edges)
    rank = np.empty(graph.n_edges, np.int64)
    rank[np.lexsort((shuffled, -SCORES[method](graph, tree), ~tree))] = np.arange(graph.n_edges)
    return lambda n_edges: graph.subgraph(rank < n_edges)


def leverage_scores(graph: Graph, seed: int = 0, pause: Callable[[], object] = lambda: None) -> Floats:
    """Each edge's weight times its effective resistance: exact on a small graph, else typically to 18%."""
    resistances = effective_resistance(graph, accuracy=ACCURACY, seed=seed, progress=lambda *_: pause())
    return np.clip(graph.weights * resistances, np.finfo(float).tiny, 1)


def resistance_sample(graph: Graph, scores: Floats, n_edges: int, seed: int) -> Graph:
    """Each of q draws of an edge with chance p adds w / (q p) to its weight."""
    from scipy.optimize import brentq

    if n_edges in (0, graph.n_edges):  # All the edges take endless draws, whose limit is the graph itself.
        return graph.subgraph(np.full(graph.n_edges, n_edges > 0))
    chances = scores / scores.sum()
    misses = np.log1p(-np.minimum(chances, 1 - 1e-16))

    def shortfall(log_draws: float) -> float:
        return float(n_edges + np.expm1(np.exp(log_draws) * misses).sum())

    low, high = np.log([n_edges / 2, MAX_DRAWS])
    draws = max(round(np.exp(high if shortfall(high) > 0 else brentq(shortfall, low, high, xtol=1e-5))), 1)
    # The last category takes what rounding leaves over, so it should be a likely one.
    order, counts = np.argsort(chances), np.empty(graph.n_edges)
    counts[order] = np.random.default_rng([seed, n_edges]).multinomial(draws, chances[order])
    drawn = counts > 0
    return graph.subgraph(drawn).replace(weights=graph.weights[drawn] * counts[drawn] / (draws * chances[drawn]))
