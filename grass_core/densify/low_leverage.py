"""Rounds for eigenvalues that many edges of low leverage cause together, such as those to a weak ground.

One such edge barely moves the eigenvalue, so the similarity test, which allows one, would stall. Any even
sample of them does: with the share f of their heat in P, an eigenvalue λ falls to about 1 / (f + 1 / λ).
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Mask
from ..compiled import kernel

# Leverage is weight times the resistance of P between the ends. Below this, one edge mends too little.
LOW_LEVERAGE = 0.1
# They are sampled once they hold this share of all heat.
DECISIVE_HEAT = 0.3
# The coolest of them, which together hold this share of their heat, are left alone.
IGNORED_HEAT = 0.02


@dataclass(frozen=True)
class LowLeverageSample:
    """Take the `share` of the low-leverage edges whose heat the round's steps multiplied by more than `amplified`."""

    share: float
    amplified: float

    def pick(self, heat: Floats, leverage: Floats) -> Mask | None:
        """The edges taken. None if the heat lies mostly in other edges."""
        low = (leverage < LOW_LEVERAGE) & (heat > self.amplified * leverage)
        rising = np.sort(heat[low])
        totals = np.cumsum(rising)
        if not len(rising) or totals[-1] <= DECISIVE_HEAT * heat.sum():
            return None
        low &= heat >= rising[np.searchsorted(totals, IGNORED_HEAT * totals[-1])]
        low[low] = _hottest_of_each_run(heat[low], self.share)
        return low


@kernel
def _hottest_of_each_run(heat: Floats, share: float) -> Mask:
    """A run ends once its hottest edge holds only `share` of its heat. In the frame's order, a run is a region."""
    taken = np.zeros(len(heat), np.bool_)
    hottest, total = 0, 0.0
    for edge in range(len(heat)):
        if total == 0 or heat[edge] > heat[hottest]:
            hottest = edge
        total += heat[edge]
        if heat[hottest] <= share * total or edge == len(heat) - 1:
            taken[hottest], total = True, 0.0
    return taken
