"""The round loop: measure, stop if P is good enough, otherwise add the hottest dissimilar edges."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace

from ..arrays import read_only
from .choice import Plan
from .method import Method, Spectrum
from .records import Round

Progress = Callable[[Round], object]

# After this many rounds the threshold and the similarity test ease, so that no run adds its edges one at a time.
PATIENCE = 150
# By this factor in each further round, which halves them in seven.
EASING = 1.1
# A higher power of it would overflow, and nothing is left to ease long before.
MAX_EASINGS = 5000


@dataclass(frozen=True)
class Outcome:
    """The rounds played, and the spectrum after the last."""

    rounds: tuple[Round, ...]
    spectrum: Spectrum


def densify(method: Method, progress: Progress | None = None, earlier: tuple[Round, ...] = ()) -> Outcome:
    """Grow the method's P until it meets the target or the budget is spent. `earlier` rounds count towards numbers."""
    rounds = list(earlier)
    while True:
        began, number, n_edges = time.perf_counter(), len(rounds) + 1, method.n_edges
        spectrum = method.measure(number)
        if spectrum.is_final:
            return Outcome(tuple(rounds), spectrum)
        plan = _hurried(method.plan(spectrum, number, rounds[len(earlier) :]), number - len(earlier))
        change = method.recover(plan)
        rounds.append(
            Round(
                number=number,
                n_edges=n_edges,
                lambda_max=spectrum.lambda_max,
                lambda_min=spectrum.lambda_min,
                power_estimate=spectrum.power_estimate,
                degree_estimate=spectrum.degree_estimate,
                threshold=change.threshold,
                n_candidates=change.n_candidates,
                added=read_only(change.added),
                seconds=time.perf_counter() - began,
                _plan=plan,
                _weights=change.weights_before,
            )
        )
        if progress is not None:
            progress(rounds[-1])


def _hurried(plan: Plan, number: int) -> Plan:
    if number <= PATIENCE:
        return plan
    factor = EASING ** min(number - PATIENCE, MAX_EASINGS)
    lowest, highest = plan.lowest / factor, plan.highest / factor
    return replace(plan, lowest=lowest, highest=highest, test=plan.test.loosened(factor), most=plan.most * factor)
