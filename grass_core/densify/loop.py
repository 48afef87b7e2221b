"""The round loop: measure, stop if P is good enough, otherwise add the hottest dissimilar edges."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Mask, read_only
from ..linalg.extremes import SMALL_EDGES, accuracy
from ..linalg.frame import Frame
from ..linalg.lanczos import Lanczos
from ..linalg.pencil import Pencil
from . import paper, tuned
from .choice import Plan, choose_edges
from .records import Round
from .settings import Settings

Progress = Callable[[Round], object]

# Stay below σ² by more than rounding can account for.
SAFETY = 1 - 1e-8
# After this many rounds the threshold and the similarity test ease, so that no run adds its edges one at a time.
PATIENCE = 150
# Without a proof: the Lanczos steps of an estimate, and how many times the target it may be.
QUICK_STEPS = 4
NEAR = 2


@dataclass(frozen=True)
class Outcome:
    """`reached` means that λmax ≤ σ² was proved, at Lanczos's risk. Otherwise `lambda_max` may exceed it."""

    rounds: tuple[Round, ...]
    lambda_max: float
    reached: bool


def densify(
    frame: Frame, recovered: Mask, settings: Settings, threads: int, progress: Progress | None, *, prove: bool = True
) -> Outcome:
    """Grow the mask `recovered`, over the frame's chords, until λmax ≤ σ² or the budget is spent.

    Without `prove`, a quick estimate near σ² is enough.
    """
    n_edges = frame.n_nodes - frame.n_components + len(recovered)
    effort = tuned.effort_for(settings, n_edges)
    budget = len(recovered) if settings.max_extra_edges is None else settings.max_extra_edges
    limit = (settings.target - 1) * SAFETY
    rounds: list[Round] = []
    while not recovered.all():
        began, number = time.perf_counter(), len(rounds) + 1
        pencil = Pencil.with_chords(frame, np.flatnonzero(recovered), threads)
        allowance = budget - len(pencil.extra)
        lanczos = Lanczos(pencil, np.random.default_rng([settings.seed, number]))
        if not prove:
            lanczos.advance(QUICK_STEPS)
            if lanczos.ritz()[0] <= NEAR * limit:
                return Outcome(tuple(rounds), 1 + lanczos.ritz()[0], False)
        slack = effort.slack if settings.method == "tuned" and rounds and allowance else 0
        reached = prove and lanczos.stays_below(limit, slack)
        if reached or not allowance:
            return Outcome(tuple(rounds), 1 + lanczos.largest(accuracy(n_edges)), reached)

        if settings.method == "paper" or n_edges <= SMALL_EDGES:
            lanczos.advance(paper.POWER_ITERATIONS + 1 - lanczos.steps)
            lambda_max = 1 + lanczos.largest(0.03 if rounds else accuracy(n_edges))
        else:
            lambda_max = 1 + lanczos.ritz()[0]
        power_estimate = lanczos.power_estimate(paper.POWER_ITERATIONS)
        del lanczos
        if settings.method == "paper":
            plan = paper.plan_round(settings, pencil, lambda_max, number)
        else:
            plan = tuned.plan_round(settings, effort, pencil, lambda_max, rounds)
        plan = _hurried(plan, number)
        choice = choose_edges(pencil, plan)
        added = choice.candidates[choice.dissimilar][:allowance]
        recovered[added] = True
        rounds.append(
            Round(
                number=number,
                n_edges=pencil.dimension + len(pencil.extra),
                lambda_max=lambda_max,
                lambda_min=1.0,
                power_estimate=power_estimate,
                degree_estimate=paper.degree_estimate(pencil),
                threshold=choice.threshold,
                n_candidates=len(choice.candidates),
                added=read_only(frame.chord_ids[added]),
                seconds=time.perf_counter() - began,
                _plan=plan,
            )
        )
        del pencil, choice  # Or two rounds' arrays would be in memory at once.
        if progress is not None:
            progress(rounds[-1])
    return Outcome(tuple(rounds), 1.0, True)


def _hurried(plan: Plan, number: int) -> Plan:
    if number <= PATIENCE:
        return plan
    factor = 1.1 ** min(number - PATIENCE, 5000)
    return replace(plan, lowest=plan.lowest / factor, highest=plan.highest / factor, test=plan.test.loosened(factor))
