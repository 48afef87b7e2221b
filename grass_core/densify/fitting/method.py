"""The fitted round: add the edges of most net heat, each at its best weight, then fit all the weights again."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...linalg.extremes import SMALL_EDGES
from ..choice import Plan
from ..method import POWER_ITERATIONS, Change, Method, Spectrum
from ..records import Round
from ..settings import Settings
from ..similar import SimilarityTest
from .choice import FittedPlan, choose_weighted_edges
from .ends import INVERT_BEYOND, Focus
from .proof import BothEnds
from .ramanujan import ramanujan_condition_number, ramanujan_surplus
from .subgraph import WeightedSubgraph
from .weights import LEAST_CONDITION_NUMBER, fit_weights

# A round's eigenvalues only steer it, so an iterative inner solver may stop here.
ESTIMATE_RTOL = 1e-3
# The similarity test: nodes compared for each unit of κ and in all.
REACH, MAX_REACH = 4, 80
# The shares of the eigenvalues in focus while P grows, and while its weights are polished.
GROWING_SHARE, POLISHING_SHARE = 0.05, 0.02
# The last step of a polish, as a share of the first: short steps leave less noise in the weights.
POLISHING_RATES = (0.08, 0.02)
SPARSE, BUDGET_POLISH, FINAL_PACE, CHOICE_SHARPNESS = 3, 2, 0.6, 40
# Each round beyond this many near the target doubles the least growth every few rounds, so that no run crawls.
PATIENCE, DOUBLING = 3, 2


@dataclass(frozen=True)
class Effort:
    steps: int = 3  # Steps on the weights after each round.
    polish: int = 12  # Steps on the weights when that may be all that is missing.
    rate: float = 0.11
    sharpness: float = 14  # See `Focus`.
    final_sharpness: float = 80
    vectors: int = 4  # Times the number asked for: the ranking is a ratio of two noisy heats.
    fastest: float = 0.15  # The most that a round adds to the edges beyond the tree, as a share of them.
    slowest: float = 0.02  # And the least.
    pace: float = 0.5  # The share of the edges thought to be missing that a round adds.
    within: float = 0.2  # Polish when log κ is at most this share too large.
    margin: float = 0.005  # The share of log σ² left between κ and σ²: the less, the longer the proof.


EFFORTS = {
    "normal": Effort(),
    "thorough": Effort(steps=8, polish=50, vectors=6, fastest=0.12, slowest=0.01, pace=0.3, margin=0.003),
}
# On a large graph, normal effort trades some edges for fewer steps and a shorter proof.
NORMAL_WHEN_LARGE = Effort(margin=0.02)
# Beyond this many nodes it is the solves with P that cost, however few edges G has.
LARGE_NODES = 20_000


class Fitted(Method):
    """Grows the `subgraph` until κ ≤ `target` or it has `budget` edges, and scales it so that λmin ≥ 1.

    `proved` is then a κ that it is known not to exceed, with λmax at most that too.
    """

    def __init__(self, subgraph: WeightedSubgraph, settings: Settings, target: float | None, budget: int) -> None:
        self.subgraph, self.settings, self._target, self._budget = subgraph, settings, target, budget
        is_large = subgraph.dimension > LARGE_NODES or len(subgraph.whole) > 10 * SMALL_EDGES
        self._effort = NORMAL_WHEN_LARGE if is_large and settings.effort == "normal" else EFFORTS[settings.effort]
        self.proved, self._fits, self._near_rounds, self._polishes = math.inf, 0, 0, 0
        lowest, highest = BothEnds(subgraph, [settings.seed], ESTIMATE_RTOL, inverts=False).extremes()
        spread = max(highest / lowest, LEAST_CONDITION_NUMBER)
        # G is factorised only if the spectrum may stay wide: a dense graph's factor takes much memory.
        expected = ramanujan_condition_number(2 * budget / subgraph.dimension)
        may_invert = max(target or 1, expected if budget < len(subgraph.whole) else 1) > INVERT_BEYOND
        self._focus = Focus(self._effort.sharpness, GROWING_SHARE, spread, spread, may_invert)

    @property
    def n_edges(self) -> int:
        return len(self.subgraph.members)

    def measure(self, number: int) -> Spectrum:
        subgraph, target, effort = self.subgraph, self._target, self._effort
        if subgraph.is_whole:
            subgraph.edges, self.proved = subgraph.whole, 1.0
            return Spectrum(1.0, is_final=True, is_proved=True)
        if self._fits == 0 and (spectrum := self._prove(target, number)) is not None:
            return spectrum
        is_spent = self.n_edges >= self._budget
        if not self._polishes:
            self._fit(effort.sharpness, GROWING_SHARE, [effort.rate] * effort.steps * (1 + (self._fits == 0)))
        if is_spent or self._polishes or (target is not None and self._focus.spread <= target ** (1 + effort.within)):
            steps = effort.polish * (BUDGET_POLISH if is_spent else 1) // (2 if self._polishes else 1)
            self._fit(effort.final_sharpness, POLISHING_SHARE, np.linspace(*POLISHING_RATES, steps))
            self._polishes += 1
        spectrum = self._prove(target, number)
        if spectrum is None and is_spent:
            spectrum = self._prove(None, number, anyway=True)
        return spectrum or self._estimate(number)

    def plan(self, spectrum: Spectrum, number: int, earlier: Sequence[Round]) -> Plan:
        effort, focus, extra = self._effort, self._focus, max(self.n_edges - self.subgraph.dimension, 1)
        if self._target is None:
            growth = max(effort.pace * (self._budget - self.n_edges) / extra, 2 * effort.slowest)
        else:
            # The Ramanujan curve has the right slope on dense graphs, and errs towards too few edges on meshes.
            seen = spectrum.lambda_max if self._polishes else min(focus.condition_number, spectrum.lambda_max)
            missing = ramanujan_surplus(self._target) / ramanujan_surplus(max(seen, self._target)) - 1
            pace = FINAL_PACE if self._polishes else effort.pace
            self._near_rounds += pace * missing < 2 * effort.slowest
            growth = max(pace * missing, effort.slowest * 2 ** (max(self._near_rounds - PATIENCE, 0) / DOUBLING))
        wanted = min(math.ceil(min(growth, effort.fastest) * extra), self._budget - self.n_edges)
        reach = int(min(REACH * focus.condition_number, MAX_REACH, self.subgraph.frame.n_nodes))
        test = SimilarityTest(max(reach, 2), stride=1, overlap=1, deflate=True)
        seed, vectors = (self.settings.seed, number), self.settings.vectors * effort.vectors
        focus = replace(focus, sharpness=min(focus.sharpness, CHOICE_SHARPNESS))
        return FittedPlan(
            (), vectors, seed, 0.0, 0.0, 0.0, test, focus=focus, wanted=wanted, exact_work=self.subgraph.exact_work
        )

    def recover(self, plan: Plan) -> Change:
        assert isinstance(plan, FittedPlan)
        subgraph, before = self.subgraph, self.subgraph.weights()
        choice, weights = choose_weighted_edges(subgraph, plan)
        taken = np.flatnonzero(choice.dissimilar)
        added = choice.candidates[taken]
        subgraph.add(subgraph.dimension + added, weights[taken])
        return Change(choice.threshold, len(choice.candidates), subgraph.frame.chord_ids[added], weights_before=before)

    def _fit(self, sharpness: float, share: float, rates: Iterable[float]) -> None:
        surplus, self._fits = (self.n_edges + 1) / self.subgraph.dimension - 1, self._fits + 1
        focus = replace(self._focus, sharpness=sharpness, share=share * min(1, SPARSE * surplus))
        self._focus = fit_weights(self.subgraph, focus, rates, [self.settings.seed, 0, self._fits])

    def _prove(self, target: float | None, number: int, *, anyway: bool = False) -> Spectrum | None:
        spread = self._focus.spread
        if not anyway and (target is None or spread > target):
            return None
        margin = self._effort.margin * max(math.log(target or spread), 0.1)
        seed = [self.settings.seed, number, self._fits]
        ends = BothEnds(self.subgraph, seed, None, inverts=spread > INVERT_BEYOND).enclose(target, margin)
        if ends is None:
            return None
        self.subgraph.multiply(ends.low)
        self.proved = ends.high / ends.low
        is_proved = target is not None or self._target is None or self.proved <= self._target
        return Spectrum(ends.lambda_max / ends.low, ends.lambda_min / ends.low, is_final=True, is_proved=is_proved)

    def _estimate(self, number: int) -> Spectrum:
        """P is scaled so that λmin is about 1 in every round, as it is in the others' rounds."""
        subgraph = self.subgraph
        ends = BothEnds(subgraph, [self.settings.seed, number], ESTIMATE_RTOL, inverts=self._focus.inverts)
        ends.advance(round((2 + 3 * bool(self._polishes)) * math.sqrt(min(self._focus.spread, 100))))
        lowest, highest = ends.extremes()
        subgraph.multiply(lowest)
        inside, degrees = subgraph.edges.degrees(), subgraph.graph_degrees
        by_degree = float((degrees[inside > 0] / inside[inside > 0]).min())
        return Spectrum(highest / lowest, 1.0, (ends.forward.power_estimate(POWER_ITERATIONS) - 1) / lowest, by_degree)
