"""The fitted round: add the edges of most net heat, each at its best weight, then fit all the weights again."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Mask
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
from .weights import GROWING, LEAST_CONDITION_NUMBER, POLISHING, Stage, fit_weights

# A round's eigenvalues only steer it, so an iterative inner solver may stop here.
ESTIMATE_RTOL = 1e-3
# Their Lanczos steps for each unit of √κ: while P grows, and once they decide how many edges are still missing.
ROUGH_STEPS, CLOSE_STEPS = 2, 5
# An eigenvalue λ spreads over about λ nodes. So many are compared for each unit of κ, and in all.
REACH, MAX_REACH = 4, 80
# Of a candidate's heat, the share that accepted edges may explain.
OVERLAP = 0.45
# Edges are chosen through a filter no sharper than this. A sharper one sees too few eigenvalues to fill a round.
CHOICE_SHARPNESS = 40
# After a polish κ is known, and a round adds this share of the edges that seem to be missing.
FINAL_PACE = 0.6
# Beyond this many rounds near the target, the least growth doubles every few rounds, so that no run crawls.
PATIENCE, DOUBLING = 3, 2
# The margin of a proof is a share of log σ², but of no less than this: its length depends on the margin alone.
LEAST_LOG_TARGET = 0.1
# Once P is polished, a round's new edges may lower λmin by this power of κ.
SINKING = 0.25


@dataclass(frozen=True)
class Effort:
    steps: int = 3  # Steps on the weights after each round, while P grows.
    polish: int = 12  # Steps of the first polish. Later ones take half as many, and one without a sequel twice.
    within: float = 0.2  # Polishing begins when log κ is at most this share too large.
    vectors: int = 4  # Times the number asked for: the ranking compares two noisy heats.
    fastest: float = 0.15  # The most that a round adds to the edges beyond the tree, as a share of them.
    slowest: float = 0.02  # And the least.
    pace: float = 0.5  # The share of the edges thought to be missing that a round adds.
    margin: float = 0.005  # The share of log σ² left between κ and σ²: the less, the longer the proof.


EFFORTS = {
    "normal": Effort(),
    "thorough": Effort(steps=5, polish=30, within=0.3, vectors=8, fastest=0.08, slowest=0.01, pace=0.3, margin=0.003),
}
# On a large graph, normal effort trades about a tenth more edges for half the time and a shorter proof.
NORMAL_WHEN_LARGE = Effort(steps=2, polish=8, within=0.08, vectors=2, fastest=0.25, slowest=0.04, margin=0.02)
# Large means either: the solves with P cost by the node, and the products with G by the edge.
LARGE_NODES, LARGE_EDGES = 20_000, 1_000_000


class Fitted(Method):
    """Grows the `subgraph` until κ ≤ `target` or it has `budget` edges, and scales it so that λmin ≥ 1.

    `proved` is then a bound on λmax, and so on κ.
    """

    def __init__(self, subgraph: WeightedSubgraph, settings: Settings, target: float | None, budget: int) -> None:
        self.subgraph, self.settings, self._target, self._budget = subgraph, settings, target, budget
        is_large = subgraph.dimension > LARGE_NODES or len(subgraph.whole) > LARGE_EDGES
        self._effort = NORMAL_WHEN_LARGE if is_large and settings.effort == "normal" else EFFORTS[settings.effort]
        self.proved, self._fits, self._near_rounds, self._is_polished = math.inf, 0, 0, False
        lowest, highest = BothEnds(subgraph, [settings.seed], ESTIMATE_RTOL, inverts=False).extremes()
        spread = max(highest / lowest, LEAST_CONDITION_NUMBER)
        # G is factorised only if the spectrum may stay wide: a dense graph's factor takes much memory.
        by_budget = ramanujan_condition_number(2 * budget / subgraph.dimension) if budget < len(subgraph.whole) else 1
        may_invert = max(target or 1, by_budget) > INVERT_BEYOND
        self._focus = Focus(GROWING.sharpness, GROWING.share, spread, spread, may_invert)

    @property
    def n_edges(self) -> int:
        return len(self.subgraph.members)

    def measure(self, number: int) -> Spectrum:
        """The weights are fitted first, unless P was handed on good enough."""
        if self.subgraph.is_whole:
            self.subgraph.edges, self.proved = self.subgraph.whole, 1.0
            return Spectrum(1.0, is_final=True, is_proved=True)
        if self._fits == 0 and (spectrum := self._prove_target(number)) is not None:
            return spectrum
        effort, is_spent = self._effort, self.n_edges >= self._budget
        if not self._is_polished:
            self._fit(GROWING, effort.steps if self._fits else 2 * effort.steps)
        is_near = self._target is not None and self._focus.spread <= self._target ** (1 + effort.within)
        if is_spent or is_near or self._is_polished:
            self._fit(POLISHING, effort.polish * 2 if is_spent else effort.polish // (1 + self._is_polished))
            self._is_polished = True
        spectrum = self._prove_target(number)
        if spectrum is None and is_spent:
            spectrum = self._prove(None, number)
        return spectrum or self._estimate(number)

    def plan(self, spectrum: Spectrum, number: int, earlier: Sequence[Round]) -> Plan:
        extra = max(self.n_edges - self.subgraph.dimension, 1)
        growth = min(self._growth(spectrum, extra), self._effort.fastest)
        reach = int(min(REACH * self._focus.condition_number, MAX_REACH))
        return FittedPlan(
            steps=(),
            vectors=self.settings.vectors * self._effort.vectors,
            seed=(self.settings.seed, number),
            absolute=0.0,
            lowest=0.0,
            highest=0.0,
            test=SimilarityTest(reach, stride=1, overlap=OVERLAP, deflate=False),
            focus=replace(self._focus, sharpness=min(self._focus.sharpness, CHOICE_SHARPNESS)),
            wanted=min(math.ceil(growth * extra), self._budget - self.n_edges),
            exact_work=self.subgraph.exact_work,
        )

    def recover(self, plan: Plan) -> Change:
        assert isinstance(plan, FittedPlan)
        subgraph, before = self.subgraph, self.subgraph.weights()
        choice, weights = choose_weighted_edges(subgraph, plan)
        taken = np.flatnonzero(choice.dissimilar)
        added = choice.candidates[taken]
        subgraph.add(subgraph.dimension + added, weights[taken])
        if self._is_polished:
            self._ease_in(np.isin(subgraph.members, subgraph.dimension + added))
        return Change(choice.threshold, len(choice.candidates), subgraph.frame.chord_ids[added], weights_before=before)

    def _ease_in(self, is_new: Mask) -> None:
        """Each new weight is the best on its own. Together they can sink λmin further than a polish can raise it."""
        allowed = self._focus.condition_number**SINKING
        ends = BothEnds(self.subgraph, [self.settings.seed, 1, self._fits], ESTIMATE_RTOL, inverts=False)
        if (sunk := 1 / ends.extremes()[0]) > allowed:
            # 1 / λmin is convex in the weights, so this share of them is safe.
            self.subgraph.multiply(np.where(is_new, (allowed - 1) / (sunk - 1), 1))

    def _growth(self, spectrum: Spectrum, extra: int) -> float:
        """By what share the `extra` edges beyond the tree should grow."""
        effort = self._effort
        if self._target is None:
            return max(effort.pace * (self._budget - self.n_edges) / extra, 2 * effort.slowest)
        # Until a polish, the ends are ragged, and the marks tell better where they will settle.
        seen = spectrum.lambda_max if self._is_polished else min(self._focus.condition_number, spectrum.lambda_max)
        # The Ramanujan curve has the right slope on dense graphs, and errs towards too few edges on meshes.
        missing = ramanujan_surplus(self._target) / ramanujan_surplus(max(seen, self._target)) - 1
        growth = missing * (FINAL_PACE if self._is_polished else effort.pace)
        self._near_rounds += growth < 2 * effort.slowest
        return max(growth, effort.slowest * 2 ** (max(self._near_rounds - PATIENCE, 0) / DOUBLING))

    def _fit(self, stage: Stage, steps: int) -> None:
        self._fits += 1
        seed = [self.settings.seed, 0, self._fits]
        self._focus = fit_weights(self.subgraph, self._focus, stage, steps, seed)

    def _prove_target(self, number: int) -> Spectrum | None:
        is_plausible = self._target is not None and self._focus.spread <= self._target
        return self._prove(self._target, number) if is_plausible else None

    def _prove(self, target: float | None, number: int) -> Spectrum | None:
        """Prove `target`, which may fail, or without one whatever κ is."""
        spread, seed = self._focus.spread, [self.settings.seed, number, self._fits]
        margin = self._effort.margin * max(math.log(target or spread), LEAST_LOG_TARGET)
        ends = BothEnds(self.subgraph, seed, None, inverts=spread > INVERT_BEYOND).enclose(target, margin)
        if ends is None:
            return None
        self.subgraph.multiply(ends.low)
        self.proved = target or ends.high / ends.low
        is_proved = self._target is None or self.proved <= self._target
        return Spectrum(ends.lambda_max / ends.low, ends.lambda_min / ends.low, is_final=True, is_proved=is_proved)

    def _estimate(self, number: int) -> Spectrum:
        """P is scaled so that λmin is about 1, as it is in the other methods' rounds."""
        subgraph, focus = self.subgraph, self._focus
        ends = BothEnds(subgraph, [self.settings.seed, number], ESTIMATE_RTOL, inverts=focus.inverts)
        steps = CLOSE_STEPS if self._is_polished else ROUGH_STEPS
        ends.advance(round(steps * math.sqrt(min(focus.spread, INVERT_BEYOND))))
        lowest, highest = ends.extremes()
        subgraph.multiply(lowest)
        inside, degrees = subgraph.edges.degrees(), subgraph.graph_degrees
        by_degree = float((degrees[inside > 0] / inside[inside > 0]).min())
        return Spectrum(highest / lowest, 1.0, (ends.forward.power_estimate(POWER_ITERATIONS) - 1) / lowest, by_degree)
