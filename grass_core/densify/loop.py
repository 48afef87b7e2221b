"""The round loop: measure, stop if P is good enough, otherwise add the hottest dissimilar edges."""

import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Indices, Mask, read_only
from ..linalg.frame import Frame
from ..linalg.lanczos import Lanczos
from ..linalg.pencil import Pencil
from . import paper, tuned
from .choice import choose_edges
from .records import Round
from .settings import Settings

Progress = Callable[[Round], object]


@dataclass(frozen=True)
class Outcome:
    """`risk` bounds the chance that λmax exceeds σ² unseen; it is 1 if the budget ran out first."""

    recovered: Mask
    rounds: tuple[Round, ...]
    lambda_max: float
    risk: float


def densify(
    frame: Frame, recovered: Mask, settings: Settings, threads: int, progress: Progress | None
) -> Outcome:
    """Grow the mask `recovered`, over the frame's chords, until λmax ≤ σ² or the budget is spent."""
    method = paper if settings.method == "paper" else tuned
    budget = len(recovered) if settings.max_extra_edges is None else settings.max_extra_edges
    rounds: list[Round] = []
    while not recovered.all():
        began, number = time.perf_counter(), len(rounds) + 1
        pencil = Pencil.with_chords(frame, np.flatnonzero(recovered))
        lanczos = Lanczos(pencil, np.random.default_rng([settings.seed, number]))
        lanczos.advance(paper.POWER_ITERATIONS + 1)
        reached = lanczos.stays_below(settings.target - 1)
        allowance = budget - len(pencil.extra)
        if reached or allowance <= 0:
            lambda_max = 1 + lanczos.largest(1e-6 if frame.n_nodes < 50_000 else 3e-3)
            return Outcome(
                recovered, tuple(rounds), lambda_max, lanczos.risk(settings.target - 1) if reached else 1.0
            )
        lambda_max = 1 + lanczos.largest(1e-5 if number == 1 and frame.n_nodes < 50_000 else 0.05)
        plan = method.plan_round(settings, number, lambda_max, frame.n_nodes)
        choice = choose_edges(pencil, plan, threads)
        added = choice.candidates[choice.dissimilar][:allowance]
        recovered[added] = True
        rounds.append(
            Round(
                number=number,
                n_edges=pencil.dimension + len(pencil.extra),
                lambda_max=lambda_max,
                lambda_min=1.0,
                power_estimate=lanczos.power_estimate(paper.POWER_ITERATIONS),
                degree_estimate=paper.degree_estimate(pencil),
                threshold=choice.threshold,
                n_candidates=len(choice.candidates),
                added=read_only(frame.chord_ids[added]),
                removed=read_only(frame.chord_ids[:0]),
                seconds=time.perf_counter() - began,
                _plan=plan,
            )
        )
        if progress is not None:
            progress(rounds[-1])
    return Outcome(recovered, tuple(rounds), 1.0, 0.0)
