"""The paper's round, and its estimate of λmin."""

import numpy as np

from ..linalg.pencil import Pencil
from .choice import Plan
from .heat import power_steps
from .settings import Settings
from .similar import SimilarityTest

POWER_ITERATIONS = 10


def plan_round(settings: Settings, pencil: Pencil, lambda_max: float, number: int) -> Plan:
    """Candidates have a normalised heat of at least (σ² λmin / λmax)^(2t+1), with the safe λmin = 1."""
    threshold = max(min(1.0, settings.target / lambda_max) ** (2 * settings.t + 1), 1e-300)
    return Plan(
        steps=tuple(power_steps(settings.t, lambda_max)),
        vectors=settings.vectors,
        seed=(settings.seed, number),
        absolute=0.0,
        lowest=threshold,
        highest=threshold,
        test=SimilarityTest(int(min(4 * lambda_max, pencil.frame.n_nodes)), stride=1, overlap=0.25, deflate=False),
    )


def degree_estimate(pencil: Pencil) -> float:
    """λmin as the smallest ratio of a node's degree in G to that in P. Never too low."""
    frame, extra, rest = pencil.frame, pencil.extra, pencil.rest
    inside, outside = frame.degrees + extra.degrees(), rest.degrees()
    return 1 + float(np.min(outside / np.maximum(inside, 1e-300), where=inside > 0, initial=np.inf))
