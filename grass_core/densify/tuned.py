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
# The neighbourhoods of P's extra edges may cover the graph about so many times. Beyond that, unrelated edges
# together explain any direction of eight numbers, and block it.
COVERINGS = 6
# With a budget each round aims only this much lower, and at the hottest edges, so that
# what is spent goes to the largest eigenvalues.
BUDGET_STRIDE = 2
BUDGET_THRESHOLD = 0.15
# Beyond this a filter's gain outgrows single precision, and buys no better ranking.
MAX_DEGREE = 40
# Far above the goal the filter has this many steps for each unit of t: more would let the largest eigenvalues drown
# the others.
FAR_DEGREE = 0.5
# Within about this share of the target, the few eigenvalues left stand barely above the rest. The filter then gets
# CLOSE_DEGREE more steps for each unit of t, and so much cleaner a heat that the threshold may be higher by CLOSE_HEAT.
CLOSE = 0.03
CLOSE_DEGREE = 2
CLOSE_HEAT = 0.2
# An eigenvalue's heat totals the eigenvalue, and may lie in as few edges as this.
LEAST_SPREAD = 2
# Without steps, the threshold is kept above this share of the hottest, or a round would see a million candidates.
LEAST_LEVERAGE = 3e-5
# Next to the goal, a sample of low-leverage edges is still this share of what the goal needs in all.
LEAST_SAMPLE = 0.15
# A round that leaves more than this share of λmax - 1, and adds few edges, was slow.
SLOW = 0.7
# If so much is left this many times above the goal, edges of low leverage may be the cause, however many were added.
STUCK = 3
# Halving what is blocked so many times leaves nothing blocked in any graph.
MAX_HASTE = 60


@dataclass(frozen=True)
class Effort:
    """What is traded between time and edges. Each value was tuned on meshes, circuits and social networks together."""

    aim: float = 0.94  # The goal, as a share of σ² - 1.
    slack: float = 0  # Go on until λmax is this far below σ²: the closer it is, the longer the proof.
    damped: float = 0.6  # The filter is least on this share of the goal, where most eigenvalues lie.
    heat: float = 16  # The heat at which an eigenvector of unit energy counts as seen.
    lowest: float = 3e-3  # Cooler than this share of the hottest is mostly spill-over from larger eigenvalues.
    highest: float = 0.05  # Hotter than this share of the hottest is always a candidate.
    outliers: float = 2e-5  # The share of the edges left out of "the hottest", which grows with the graph's size.
    reach: float = 4  # Nodes compared, for each unit of the goal.
    pace: float = 0.25  # A round should add this share of the edges still thought to be missing.
    degree: float = 3.5  # Steps near the target, for each unit of t.
    vectors: int = 1  # Times the number asked for.
    # So many times above the goal the first round takes no step. Heat is then leverage, which a large eigenvalue
    # drowns least, and one round does the work of two or three.
    far: float = math.inf
    leverage: float = 0.45  # The threshold of such a round, as a share of the goal.


EFFORTS = {
    "normal": Effort(),
    "thorough": Effort(aim=0.99, heat=50, lowest=0.05, highest=0.3, reach=12, pace=0.1, degree=4, vectors=2),
}
# On a large graph, normal effort trades some edges for fewer rounds and a shorter proof.
NORMAL_WHEN_LARGE = Effort(
    aim=0.83, slack=0.02, damped=0.8, heat=50, lowest=5e-3, outliers=3e-4, reach=2.5, degree=1.3, far=100
)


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
        settings, effort, lambda_max = self.settings, self._effort, spectrum.lambda_max
        seed, largest = (settings.seed, number), max(lambda_max - 1, 1e-300)
        final_goal = effort.aim * min(settings.target - 1, largest)
        if final_goal == 0 and self._budget >= len(self.recovered):  # σ = 1 needs every edge.
            return Plan((), settings.vectors, seed, 0.0, 0.0, 0.0, SimilarityTest(2, 1, OVERLAP, deflate=True))
        goal = final_goal
        if settings.max_extra_edges is not None:
            goal = max(final_goal, largest / BUDGET_STRIDE)
            # A round that aimed above the final goal was slow on purpose.
            earlier = [step for step in earlier if step.lambda_max - 1 <= BUDGET_STRIDE * final_goal]
        if goal > final_goal:
            effort = replace(effort, lowest=BUDGET_THRESHOLD, outliers=0.0)

        distance = math.log(max(largest * effort.aim / goal, 1))
        closeness = 1 / (1 + distance / CLOSE)
        haste = _haste(effort, earlier, self._tree_edges, lambda_max, final_goal)
        if largest > effort.far * goal and self._is_first:
            steps, absolute, lowest = [], effort.leverage * goal, LEAST_LEVERAGE
        else:
            steps = chebyshev_steps(_degree(effort, settings.t, distance, closeness), effort.damped * goal, largest)
            absolute, lowest = min(effort.heat, goal / LEAST_SPREAD) * gain(steps, goal) ** 2, effort.lowest
        is_stuck = bool(earlier) and largest > max(SLOW * (earlier[-1].lambda_max - 1), STUCK * goal)
        missing_share = max(1 / (1 + goal) - 1 / lambda_max, LEAST_SAMPLE / (1 + goal))
        # Haste is to keep the pace, not to outrun it: in a dense graph one straggler could otherwise double P.
        is_paced = haste and largest < STUCK * goal
        return Plan(
            steps=tuple(steps),
            vectors=settings.vectors * effort.vectors,
            seed=seed,
            absolute=absolute,
            lowest=lowest,
            highest=effort.highest + CLOSE_HEAT * closeness,
            test=SimilarityTest(self._reach(goal), stride=1, overlap=OVERLAP, deflate=True).loosened(2.0**haste),
            outliers=effort.outliers,
            sample=LowLeverageSample(missing_share, gain(steps, goal) ** 2) if haste or is_stuck else None,
            most=1 + effort.pace * self._n_extra * (largest / goal - 1) if is_paced else math.inf,
        )

    def _reach(self, goal: float) -> int:
        """An eigenvalue spreads over about as many nodes as it is large."""
        room = COVERINGS * self.frame.n_nodes / (1 + self._n_extra)
        return int(min(self._effort.reach * min(1 + goal, max(room, 1)), self.frame.n_nodes))


def _degree(effort: Effort, t: int, distance: float, closeness: float) -> int:
    """The filter's steps, where λmax is e^`distance` times the target. Beyond t = 2 they grow as its root."""
    rising = FAR_DEGREE + (effort.degree - FAR_DEGREE) / (1 + distance) ** 2
    degree = min(t, math.sqrt(2 * t)) * rising + CLOSE_DEGREE * t * closeness
    return min(max(round(degree), 1), max(MAX_DEGREE, t))


def _haste(effort: Effort, earlier: Sequence[Round], tree_edges: int, lambda_max: float, goal: float) -> int:
    """How often to halve what is blocked: once more after each slow round, once less after any other.

    Around hubs everything is near everything, and the similarity test blocks too much. Extra edges grow roughly
    as 1 / λmax, which tells how many are still missing.
    """
    haste = 0
    for step, after in zip(earlier, [*(step.lambda_max for step in earlier[1:]), lambda_max], strict=False):
        so_far = step.n_edges + step.n_added - tree_edges
        missing = so_far * math.log(max(after - 1, goal) / goal)
        slow = after - 1 > SLOW * (step.lambda_max - 1) and step.n_added < effort.pace * missing
        haste = min(haste + 1, MAX_HASTE) if slow else max(haste - 1, 0)
    return haste
