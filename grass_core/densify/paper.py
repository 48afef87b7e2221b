"""The paper's round, and its two estimators."""

import numpy as np

from ..linalg.pencil import Pencil
from .choice import Plan
from .heat import power_steps
from .settings import Settings

POWER_ITERATIONS = 10


def plan_round(settings: Settings, number: int, lambda_max: float, n_nodes: int) -> Plan:
    """Candidates have a normalised heat of at least (σ² λmin / λmax)^(2t+1), with the safe λmin = 1."""
    threshold = min(1.0, settings.target / lambda_max) ** (2 * settings.t + 1)
    return Plan(
        steps=tuple(power_steps(settings.t, lambda_max)),
        vectors=settings.vectors,
        seed=(settings.seed, number),
        absolute=0.0,
        lowest=threshold,
        highest=threshold,
        reach=int(min(4 * lambda_max, n_nodes)),
        overlap=0.25,
    )


def degree_estimate(pencil: Pencil) -> float:
    """λmin as the smallest ratio of a node's degree in G to that in P. Never too low."""
    frame, n_nodes = pencil.frame, pencil.frame.n_nodes
    in_rest = np.bincount(pencil.rest.ends.ravel(), np.repeat(pencil.rest.weights, 2), n_nodes)
    in_extra = np.bincount(pencil.extra.ends.ravel(), np.repeat(pencil.extra.weights, 2), n_nodes)
    in_sparsifier = frame.parent_weight + np.bincount(frame.parent, frame.parent_weight, n_nodes) + in_extra
    linked = in_sparsifier > 0
    return 1 + float((in_rest[linked] / in_sparsifier[linked]).min())
