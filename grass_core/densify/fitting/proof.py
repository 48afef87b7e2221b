"""Bounds on both ends of the spectrum, which hold at Lanczos's risk."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...linalg.lanczos import RISK, Lanczos
from .subgraph import REUSED_WORK, WeightedSubgraph

# Ritz values are first compared with the bounds after this many steps.
FIRST_STEPS = 12
# However loose the target, the bounds need no more room than this. More would only make P's weights small.
AMPLE = 1.1


@dataclass(frozen=True)
class Enclosure:
    """`low` ≤ the true λmin ≤ `lambda_min`, and `lambda_max` ≤ the true λmax ≤ `high`."""

    low: float
    lambda_min: float
    lambda_max: float
    high: float


class BothEnds:
    """Lanczos at both ends: one run, or a second on the inverse pencil."""

    def __init__(self, subgraph: WeightedSubgraph, seed: Sequence[int], rtol: float | None, *, inverts: bool) -> None:
        """Without an `rtol` for the inner solver, the runs are exact enough for a proof."""
        rng, accuracy = np.random.default_rng(seed), {} if rtol is None else {"rtol": rtol}
        self.forward = Lanczos(subgraph.pencil(REUSED_WORK if rtol is None else subgraph.exact_work), rng, **accuracy)
        self._inverse = Lanczos(subgraph.inverse_pencil(), rng, **accuracy) if inverts else None
        self._runs = [self.forward] if self._inverse is None else [self.forward, self._inverse]
        self.advance(FIRST_STEPS)

    def advance(self, steps: int) -> None:
        for run in self._runs:
            run.advance(steps)

    def extremes(self) -> tuple[float, float]:
        """(λmin, λmax) as far as they are known: the true ones are never closer together."""
        highest = self.forward.ritz()[0]
        lowest = self.forward.ritz(lowest=True)[0] if self._inverse is None else 1 / self._inverse.ritz()[0]
        return min(max(lowest, 1e-16 * highest), highest), highest

    def enclose(self, target: float | None, margin: float) -> Enclosure | None:
        """Bounds whose ratio is within `target`, or without one at most `margin` beyond that of the Ritz values.

        None if the Ritz values leave less than `margin` to the target, since the proof would be too long. The bounds
        may follow the Ritz values: the risk is that of a start with too little of an extreme eigenvector, wherever
        that lies.
        """
        while True:
            lowest, highest = self.extremes()
            room = 1 + margin if target is None else min(target * lowest / highest, AMPLE + margin)
            if room < 1 + margin:
                return None
            # The same distance at each end takes the same number of steps.
            top_share = 0.5 if self._inverse is not None else lowest / (lowest + highest)
            low, high = lowest / room ** (1 - top_share), highest * room**top_share
            below = self.forward.risk(low) if self._inverse is None else self._inverse.risk(1 / low)
            if self.forward.risk(high) + below <= RISK:
                return Enclosure(low, lowest, highest, high)
            if all(run.exhausted for run in self._runs):
                if target is not None or margin == math.inf:
                    return None
                margin *= 2
            self.advance(4 + self.forward.steps // 8)
