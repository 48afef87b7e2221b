"""What a method supplies to the round loop, and what the two that keep G's weights have in common."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Indices, Mask
from ..linalg.extremes import accuracy
from ..linalg.frame import Frame
from ..linalg.lanczos import Lanczos
from ..linalg.pencil import Pencil
from .choice import Plan, choose_edges
from .records import Round
from .settings import Settings

# Stay below σ² by more than rounding can account for.
SAFETY = 1 - 1e-8
# The paper's number of power iterations for its estimate of λmax.
POWER_ITERATIONS = 10
# A round's λmax only steers it, so this relative residual will do.
ROUND_ACCURACY = 0.03


@dataclass(frozen=True)
class Spectrum:
    """The ends of the spectrum, with the paper's estimates of them if a round is to follow.

    `is_proved` means that all of it lies between 1 and σ², at Lanczos's risk. A final one may instead have run out of
    budget.
    """

    lambda_max: float
    lambda_min: float = 1.0
    power_estimate: float = math.nan
    degree_estimate: float = math.nan
    is_final: bool = False
    is_proved: bool = False


@dataclass(frozen=True)
class Change:
    """What a round did to P, in the graph's edge numbers. `weights_before` are P's, unless they were G's."""

    threshold: float
    n_candidates: int
    added: Indices
    weights_before: Floats | None = None


class Method(ABC):
    """Holds P, and supplies the steps of a round, which are taken in this order."""

    @property
    @abstractmethod
    def n_edges(self) -> int:
        """The edges that P has now."""

    @abstractmethod
    def measure(self, number: int) -> Spectrum:
        """Estimate the spectrum before round `number`, or prove that no such round is needed."""

    @abstractmethod
    def plan(self, spectrum: Spectrum, number: int, earlier: Sequence[Round]) -> Plan:
        """The steps behind the Joule heat, the threshold and the similarity test. `earlier` are its own rounds."""

    @abstractmethod
    def recover(self, plan: Plan) -> Change:
        """Rank the edges outside P, and add the dissimilar candidates that the budget allows."""


class SubgraphMethod(Method):
    """P keeps G's weights, so λmin ≥ 1 and only λmax needs watching. It grows the mask `recovered` over the chords."""

    _pencil: Pencil

    def __init__(self, frame: Frame, recovered: Mask, settings: Settings, threads: int) -> None:
        self.frame, self.recovered, self.settings, self.threads = frame, recovered, settings, threads
        self._tree_edges = frame.n_nodes - frame.n_components
        self._graph_edges = self._tree_edges + len(recovered)
        self._budget = len(recovered) if settings.max_extra_edges is None else settings.max_extra_edges
        self._n_extra = int(np.count_nonzero(recovered))
        self._is_first = True

    @property
    def n_edges(self) -> int:
        return self._tree_edges + self._n_extra

    def measure(self, number: int) -> Spectrum:
        if self.n_edges == self._graph_edges:
            return Spectrum(1.0, is_final=True, is_proved=True)
        self._pencil = Pencil.with_chords(self.frame, np.flatnonzero(self.recovered), self.threads)
        lanczos = Lanczos(self._pencil, np.random.default_rng([self.settings.seed, number]))
        is_spent = self._n_extra >= self._budget
        slack = 0 if is_spent or self._is_first else self._slack
        is_proved = lanczos.stays_below((self.settings.target - 1) * SAFETY, slack)
        if is_proved or is_spent:
            return Spectrum(1 + lanczos.largest(accuracy(self._graph_edges)), is_final=True, is_proved=is_proved)
        lambda_max = self._estimate(lanczos)
        return Spectrum(lambda_max, 1.0, lanczos.power_estimate(POWER_ITERATIONS), degree_estimate(self._pencil))

    def recover(self, plan: Plan) -> Change:
        choice = choose_edges(self._pencil, plan)
        del self._pencil  # Or two rounds' factors would be in memory at once.
        added = choice.candidates[choice.dissimilar][: self._budget - self._n_extra]
        self.recovered[added], self._is_first = True, False
        self._n_extra += len(added)
        return Change(choice.threshold, len(choice.candidates), self.frame.chord_ids[added])

    @property
    def _slack(self) -> float:
        """How far below σ² λmax must be before a proof is tried."""
        return 0.0

    def _estimate(self, lanczos: Lanczos) -> float:
        """The round's λmax. The tree's own is shown as a result, so it is measured like one."""
        lanczos.advance(POWER_ITERATIONS + 1 - lanczos.steps)
        return 1 + lanczos.largest(accuracy(self._graph_edges) if self._is_first else ROUND_ACCURACY)


def degree_estimate(pencil: Pencil) -> float:
    """The paper's λmin: the smallest ratio of a node's degree in G to that in P. Never too low."""
    frame, extra, rest = pencil.frame, pencil.extra, pencil.rest
    if frame.has_node_without_chords:
        return 1.0
    inside, outside = frame.degrees + extra.degrees(), rest.degrees()
    return 1 + float(np.min(outside / np.maximum(inside, 1e-300), where=inside > 0, initial=np.inf))
