"""Deciding κ ≤ σ² afresh, from the two graphs alone."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Mask
from ..console import Printable
from ..graph import Graph
from ..linalg.extremes import largest_ratio, ratio_lanczos
from ..linalg.frame import Frame
from ..linalg.inertia import TIE, ratio_at_most
from ..linalg.lanczos import Lanczos
from ..linalg.pencil import Pencil


@dataclass(frozen=True)
class Certificate:
    """Whether κ ≤ σ², and how that was established.

    Attributes
    ----------
    holds
        The verdict, which is also the certificate's truth value.
    method
        "factorisation", which is exact but for rounding, or "lanczos" if either end of the spectrum rests on that.
    failure_probability
        The most that the chance of a wrong "holds" can be: 0 after factorisations alone.
    explanation
        The evidence, in a sentence for each end of the spectrum that needed any.
    """

    holds: bool
    method: str
    failure_probability: float
    explanation: str

    def __post_init__(self) -> None:
        object.__setattr__(self, "explanation", Printable(self.explanation))

    def __bool__(self) -> bool:
        return self.holds


def certify(graph: Graph, kept: Mask, frame: Frame, target: float, lambda_min: Callable[[], float]) -> Certificate:
    """λmin ≥ 1 in a subgraph, so λmax ≤ σ² is enough. Only if that fails is `lambda_min` asked for.

    A measured λmin may be too high, so it only suggests where to put the two bounds. Both are then proved.
    """

    def lanczos() -> tuple[Lanczos, float, float]:
        pencil = Pencil.with_chords(frame, np.flatnonzero(kept[frame.chord_ids]))
        return Lanczos(pencil, np.random.default_rng(0)), 1.0, 1.0

    subgraph = graph.subgraph(kept)
    certificate = _upper_bound(graph, subgraph, target, "σ²", lanczos)
    if certificate.holds or lambda_min() <= 1:
        return certificate
    # Midway, each end has the same room.
    low = min(math.sqrt(lambda_min() * largest_ratio(graph, subgraph) / target), lambda_min())
    return certify_range(graph, subgraph, low, low * target)


def certify_range(graph: Graph, sparsifier: Graph, low: float, high: float) -> Certificate:
    """Whether low · x'L_P x ≤ x'L_G x ≤ high · x'L_P x, for a P of any weights with the components of G."""

    def lanczos() -> tuple[Lanczos, float, float]:
        return *ratio_lanczos(graph, sparsifier), 0.0

    upper = _upper_bound(graph, sparsifier, high, f"{high:,.6g}", lanczos)
    if not upper.holds:
        return upper
    lower = _lower_bound(graph, sparsifier, low, lanczos)
    return Certificate(
        lower.holds,
        "lanczos" if "lanczos" in (upper.method, lower.method) else "factorisation",
        upper.failure_probability + lower.failure_probability if lower.holds else 0.0,
        f"{upper.explanation} {lower.explanation}",
    )


# Starts a run, and gives the unit and the origin with which λ = origin + unit · its value.
StartLanczos = Callable[[], tuple[Lanczos, float, float]]


def _upper_bound(graph: Graph, sparsifier: Graph, bound: float, name: str, start: StartLanczos) -> Certificate:
    matrix, holds = f"{name} L_P − L_G", ratio_at_most(graph, sparsifier, bound)
    if holds is None:
        return _by_lanczos(matrix, bound, start, lowest=False)
    return _by_factorisation(matrix, holds, f"λmax {'≤' if holds else '>'} {bound:,.6g}")


def _lower_bound(graph: Graph, sparsifier: Graph, bound: float, start: StartLanczos) -> Certificate:
    matrix = "L_G − L_P" if bound == 1 else f"L_G − {bound:,.6g} L_P"
    holds = ratio_at_most(sparsifier, graph, 1 / bound)
    if holds is None:
        return _by_lanczos(matrix, bound, start, lowest=True)
    return _by_factorisation(matrix, holds, f"λmin {'≥' if holds else '<'} {bound:,.6g}")


def _by_factorisation(matrix: str, holds: bool, conclusion: str) -> Certificate:
    finding = "is positive definite" if holds else "is not positive definite"
    return Certificate(holds, "factorisation", 0.0, f"A factorisation shows that {matrix} {finding}, so {conclusion}.")


def _by_lanczos(matrix: str, bound: float, start: StartLanczos, *, lowest: bool) -> Certificate:
    lanczos, unit, origin = start()
    point = (bound * (1 - TIE if lowest else 1 + TIE) - origin) / unit
    holds = lanczos.stays_above(point) if lowest else lanczos.stays_below(point)
    risk, beyond = lanczos.risk(point) if holds else 0.0, f"{'below' if lowest else 'above'} {bound:,.6g}"
    extreme = lanczos.ritz(lowest=lowest)[0]
    if holds:
        finding = f"found no eigenvalue {beyond}; the chance that they missed one is at most {risk:.0e}"
    elif extreme < point if lowest else extreme > point:
        finding = f"found an eigenvalue of at {'most' if lowest else 'least'} {origin + unit * extreme:,.6g}"
    else:
        finding = f"could not rule out an eigenvalue {beyond}"
    evidence = f"{matrix} is too large to factorise. The evidence is {lanczos.steps} Lanczos steps, which {finding}."
    return Certificate(holds, "lanczos", risk, evidence)
