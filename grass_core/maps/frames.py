"""What every host tells the viewer: the stops of its sliders, and the figures and answers for one stop."""

import math
from collections.abc import Mapping
from typing import Any

from ..densify.result import Sparsification
from ..errors import require_integer
from ..graph import Graph
from ..solving.explanation import explain_edge
from ..wording import number
from .scene import Json

SIGMAS = tuple(half / 2 for half in range(2, 41))
STEPS = tuple(range(1, 11))
# More edges of a detour than this would be too faint to see.
LONGEST_DETOUR = 20_000


def target_control(graph: Graph | None, settings: Mapping[str, Any]) -> Json:
    """The slider for σ, or for the share of the edges if these arguments of `sparsify` have `keep`."""
    keep = settings.get("keep")
    if graph is None or keep is None:
        return _sigma_control(float(settings["sigma"]))
    # Half an edge more, or rounding down would lose one of a count.
    return _keep_control(graph, keep if isinstance(keep, float) else min((keep + 0.5) / max(graph.n_edges, 1), 1.0))


def _sigma_control(sigma: float) -> Json:
    hint = "The target is κ ≤ σ². A smaller σ keeps more edges, and a closer likeness."
    # A σ beyond the usual stops stretches the slider, and it should have somewhere to stop on the way.
    beyond = [stop for stop in (round(sigma * share / 40) for share in range(1, 40)) if stop > SIGMAS[-1]]
    return _control("sigma", "Similarity σ", hint, [*SIGMAS, *beyond], sigma, 0.5)


def _keep_control(graph: Graph, share: float) -> Json:
    hint = "The share of G's edges that P may have. The least is the spanning tree's."
    shares = [percent / 100 for percent in range(least_percent(graph), 101)]
    return _control("keep", "Edges to keep", hint, shares, share, 0.01)


def least_percent(graph: Graph) -> int:
    """The smallest whole percentage of the edges that holds a spanning forest."""
    return min(math.floor(100 * (graph.n_nodes - graph.n_components) / max(graph.n_edges, 1)) + 1, 100)


def steps_control(t: int) -> Json:
    hint = "More steps focus the heat on the very worst eigenvalues."
    return _control("t", "Power steps t", hint, [*STEPS], t, 1)


def _control(name: str, title: str, hint: str, stops: list[float], value: float, step: float) -> Json:
    return {"name": name, "title": title, "help": hint, "stops": sorted({*stops, value}), "value": value, "step": step}


def headline(result: Sparsification) -> dict[str, str]:
    graph, kept, seconds = result.graph, int(result.kept.sum()), result.seconds
    reached = number(result.condition_number)
    kappa = f"{reached} {'≤' if result.converged else '>'} {number(result.settings.target)}"
    return {
        "Edges kept": f"{kept:,} of {graph.n_edges:,}",
        "Edges per node": f"{kept / graph.n_nodes:.3f}",
        **({"κ and its target σ²": kappa} if result.settings.keep is None else {"κ reached": reached}),
        "Time": f"{seconds:.2f} s" if seconds >= 0.1 else f"{1000 * seconds:.0f} ms",
    }


def answer(result: Sparsification, edge: int) -> Json:
    why = explain_edge(result, require_integer("The edge", edge, 0, result.graph.n_edges - 1))
    shares = why.currents[:LONGEST_DETOUR].round(4)
    return {"text": why._story, "edges": why.detour[:LONGEST_DETOUR].tolist(), "shares": shares.tolist()}


def heat_options(stop: Mapping[str, Any]) -> Json:
    """What the player's part of a stop means to `heat_maps`."""
    return {"after": stop.get("after"), "own_scale": bool(stop.get("own"))}
