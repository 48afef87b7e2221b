"""Lesson 9: why a dense graph needs new weights."""

from bisect import bisect

from grass_core.teaching import dense as library

from .. import address
from ..text import number
from .lesson import Lesson, Question, example

FEW, MANY = 60, 180


def _question() -> Question:
    few, many = (example("dense", points=points, per_point=3) for points in (FEW, MANY))
    return Question(
        f"Go from {FEW} to {MANY} points, and keep 3 edges per point. With fitted weights, λmax",
        ("Less than doubles", "About triples", "Grows ninefold"),
        bisect((2, 6), many.result.lambda_max / few.result.lambda_max),
        f"It goes from {number(few.result.lambda_max)} to **{number(many.result.lambda_max)}**. With G's weights "
        f"it goes from {number(few.original.lambda_max)} to {number(many.original.lambda_max)}, as each point has "
        "thrice the weight.",
        {"crowd": MANY, "each": 3},
    )


def _reading(refit: library.Refit) -> str:
    result = refit.result
    return (
        f"Both keep **{result.sparsifier.n_edges:,}** of {result.graph.n_edges:,} edges. The fitted ones weigh "
        f"**{number(refit.boost)} times** what they do in G. The theorem's bound is {number(refit.promised)}."
    )


def _link(refit: library.Refit) -> str:
    graph = refit.result.graph
    share = (refit.result.sparsifier.n_edges + 0.5) / graph.n_edges
    return f"./?graph=clusters&points={graph.n_nodes}&target=keep&keep={share:.5f}&fitted=true"


DENSE = Lesson(
    "dense",
    "Dense graphs",
    "Why dense graphs need new weights",
    "Put 1 V on a node $p$ and 0 V on the rest: the heat is its total weight $d(p)$. So a subgraph must keep "
    "$1/\\sigma^2$ of **every node's weight**, whatever that takes.\n\n"
    "Let each kept edge grow heavier, to stand in for those around it, and density stops mattering. Batson, "
    "Spielman and Srivastava proved that with $k$ edges per node, **any** graph can meet the bound on the right.",
    (
        r"\text{G's weights: } \lambda_{\max} \ge \frac{d_G(p)}{d_P(p)} \quad"
        r"\text{new: } \lambda_{\max} \le \Big(\tfrac{\sqrt{k} + 1}{\sqrt{k} - 1}\Big)^2",
    ),
    lambda: {
        "points": address.slider("crowd", "Points, all joined", library.LEAST_POINTS, library.MAX_POINTS, FEW, step=20),
        "per_point": address.slider("each", "Edges kept per point, k", library.LEAST_EDGES, library.MAX_EDGES, 3),
    },
    "Two sparsifiers of clustered points with as many edges, one with the graph's weights and one with fitted weights",
    _reading,
    _question,
    _link,
)
