"""The tuned round: a Chebyshev filter, an absolute threshold, and a similarity test that widens or narrows.

The paper judges heat against the hottest edge, so its late rounds each fix a few eigenvalues. Here every edge that
is hotter than an eigenvalue at the goal would make it is a candidate, wherever it lies.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..linalg.extremes import SMALL_EDGES
from ..linalg.lanczos import Lanczos
from .choice import Plan
from .heat import chebyshev_steps, gain
from .low_leverage import LowLeverageSample
from .method import Spectrum, SubgraphMethod
from .records import Round
from .similar import SimilarityTest

# Of a candidate's heat, the share that accepted edges may explain.
OVERLAP = 0.7
# With a budget each round aims only this much lower, and at the hottest edges, so that
# what is spent goes to the largest eigenvalues.
BUDGET_STRIDE = 2
BUDGET_THRESHOLD = 0.15
MAX_DEGREE = 40
# The larger a graph, the more extreme its hottest edge. Ignoring this share keeps the rounds from growing in number.
OUTLIERS = 2e-5
# Next to the goal, a sample of low-leverage edges is still this share of what the goal needs in all.
LEAST_SAMPLE = 0.15


@dataclass(frozen=True)
class Effort:
    aim: float = 0.94  # The goal, as a share of σ² - 1.
    slack: float = 0  # Go on until λmax is this far below σ²: the closer it is, the longer the proof.
    damped: float = 0.6  # The filter is least on this share of the goal, where most eigenvalues lie.
    heat: float = 16  # The heat at which an eigenvector of unit energy counts as seen.
    lowest: float = 3e-3  # Cooler than this share of the hottest is mostly spill-over from larger eigenvalues.
    highest: float = 0.05  # Hotter than this share of the hottest is always a candidate.
    reach: float = 4  # Nodes compared, for each unit of the goal.
    pace: float = 0.25  # A round should add this share of the edges still thought to be missing.
    degree: float = 3.5  # Steps near the target, for each unit of t.
    vectors: int = 1  # Times the number asked for.


EFFORTS = {
    "normal": Effort(),
    "thorough": Effort(aim=0.99, heat=50, lowest=0.05, highest=0.3, reach=12, pace=0.1, degree=4, vectors=2),
}
# On a large graph, normal effort trades some edges for fewer rounds and a shorter proof.
NORMAL_WHEN_LARGE = Effort(aim=0.85, slack=0.03, damped=0.8, heat=6, lowest=1e-3, degree=2)


class Tuned(SubgraphMethod):
    @property
    def _is_large(self) -> bool:
        return self._graph_edges > SMALL_EDGES

    @property
    def _effort(self) -> Effort:
        name = self.settings.effort
        return NORMAL_WHEN_LARGE if name == "normal" and self._is_large else EFFORTS[name]

    @property
    def _slack(self) -> float:
        return self._effort.slack

    def _estimate(self, lanczos: Lanczos) -> float:
        """On a large graph, the steps that showed the need for this round are enough to steer it."""
        return 1 + lanczos.ritz()[0] if self._is_large else super()._estimate(lanczos)

    def plan(self, spectrum: Spectrum, number: int, earlier: Sequence[Round]) -> Plan:
        settings, effort, pencil, lambda_max = self.settings, self._effort, self._pencil, spectrum.lambda_max
        seed, largest = (settings.seed, number), max(lambda_max - 1, 1e-300)
        final_goal = effort.aim * min(settings.target - 1, largest)
        goal = final_goal if settings.max_extra_edges is None else max(final_goal, largest / BUDGET_STRIDE)
        if goal == 0:  # σ = 1 needs every edge.
            return Plan((), settings.vectors, seed, 0.0, 0.0, 0.0, SimilarityTest(2, 1, OVERLAP, deflate=True))

        # Far above the goal few steps are best: more would let the largest eigenvalues drown the others.
        distance = math.log(largest * effort.aim / goal) if goal < largest * effort.aim else 0.0
        closeness = 1 / (1 + distance / 0.03)
        tempered_t = min(settings.t, math.sqrt(2 * settings.t))
        degree = tempered_t * (0.5 + (effort.degree - 0.5) / (1 + distance) ** 2) + 2 * settings.t * closeness
        steps = chebyshev_steps(min(max(round(degree), 1), max(MAX_DEGREE, settings.t)), effort.damped * goal, largest)

        if goal > final_goal:
            effort = replace(effort, lowest=BUDGET_THRESHOLD)
        # A round that aimed above the final goal was slow on purpose.
        aimed = [
            step
            for step in earlier
            if settings.max_extra_edges is None or step.lambda_max - 1 <= BUDGET_STRIDE * final_goal
        ]
        haste = _haste(effort, aimed, pencil.dimension, lambda_max, final_goal)
        room = 6 * pencil.frame.n_nodes / (1 + len(pencil.extra))
        reach = int(min(effort.reach * min(1 + goal, max(room, 1)), pencil.frame.n_nodes))
        missing_share = max(1 / (1 + goal) - 1 / lambda_max, LEAST_SAMPLE / (1 + goal))
        return Plan(
            steps=tuple(steps),
            vectors=settings.vectors * effort.vectors,
            seed=seed,
            absolute=min(effort.heat, goal / 2) * gain(steps, goal) ** 2,
            lowest=effort.lowest,
            highest=effort.highest + 0.2 * closeness,
            test=SimilarityTest(reach, stride=1, overlap=OVERLAP, deflate=True).loosened(2.0**haste),
            outliers=OUTLIERS if goal == final_goal else 0.0,
            sample=LowLeverageSample(missing_share, gain(steps, goal) ** 2) if haste else None,
        )


def _haste(effort: Effort, earlier: Sequence[Round], tree_edges: int, lambda_max: float, goal: float) -> int:
    """How often to halve what is blocked: once more after each slow round, once less after any other.

    Around hubs everything is near everything, and the similarity test blocks too much. Extra edges grow roughly
    as 1 / λmax, which tells how many are still missing.
    """
    haste = 0
    for step, after in zip(earlier, [*(step.lambda_max for step in earlier[1:]), lambda_max], strict=False):
        so_far = step.n_edges + step.n_added - tree_edges
        missing = so_far * math.log(max(after - 1, goal) / goal)
        slow = after - 1 > 0.7 * (step.lambda_max - 1) and step.n_added < effort.pace * missing
        haste = min(haste + 1, 60) if slow else max(haste - 1, 0)
    return haste
