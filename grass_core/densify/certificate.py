"""Deciding κ ≤ σ² afresh, from the two graphs alone."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Mask
from ..graph import Graph
from ..linalg.frame import Frame
from ..linalg.inertia import none_above
from ..linalg.lanczos import Lanczos
from ..linalg.pencil import Pencil


@dataclass(frozen=True)
class Certificate:
    """Whether κ ≤ σ², and how that was established.

    `method` is "factorisation", which is exact but for rounding, or "lanczos", which wrongly says that the bound
    holds with a chance of at most `failure_probability`.
    """

    holds: bool
    method: str
    failure_probability: float
    explanation: str

    def __bool__(self) -> bool:
        return self.holds


def certify(graph: Graph, kept: Mask, frame: Frame, target: float, lambda_min: Callable[[], float]) -> Certificate:
    """λmin ≥ 1 in a subgraph, so λmax ≤ σ² is enough. Only if that fails is `lambda_min` asked for."""
    certificate = _bound_lambda_max(graph, kept, frame, target, "σ²")
    if certificate.holds or lambda_min() <= 1:
        return certificate
    relaxed = _bound_lambda_max(graph, kept, frame, target * lambda_min(), "σ² λmin")
    explanation = f"{relaxed.explanation} λmin = {lambda_min():.4g} is a converged Lanczos value."
    return Certificate(relaxed.holds, relaxed.method, relaxed.failure_probability, explanation)


def _bound_lambda_max(graph: Graph, kept: Mask, frame: Frame, bound: float, name: str) -> Certificate:
    holds = none_above(graph, kept, bound)
    if holds is not None:
        finding = "is positive definite, so λmax ≤" if holds else "is not positive definite, so λmax >"
        explanation = f"A factorisation shows that {name} L_P − L_G {finding} {bound:,.6g}."
        return Certificate(holds, "factorisation", 0.0, explanation)
    pencil = Pencil.with_chords(frame, np.flatnonzero(kept[frame.chord_ids]))
    lanczos = Lanczos(pencil, np.random.default_rng(0))
    holds = lanczos.stays_below(bound - 1)
    risk = lanczos.risk(bound - 1) if holds else 0.0
    evidence = f"{name} L_P − L_G is too large to factorise. The evidence is {lanczos.steps} Lanczos steps, which found"
    if holds:
        finding = f"no eigenvalue above {bound:,.6g}; the chance that they missed one is at most {risk:.0e}."
    else:
        finding = f"an eigenvalue of at least {1 + lanczos.ritz()[0]:,.6g}."
    return Certificate(holds, "lanczos", risk, f"{evidence} {finding}")
