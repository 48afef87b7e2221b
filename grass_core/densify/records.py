"""What is recorded of each round."""

from dataclasses import dataclass, field

from ..arrays import Floats, Indices, Mask
from .choice import Plan


@dataclass(frozen=True, eq=False)
class Round:
    """One round of densification. Counts and eigenvalues are those of P before the round changed it.

    `lambda_max` is a Lanczos estimate, and `lambda_min` is 1, which is safe for every subgraph, and to which
    fitted weights are scaled. `power_estimate`
    and `degree_estimate` are the paper's estimates of the two. `threshold` is a share of the largest heat. `added`
    indexes the graph's edges, in the order in which they were chosen: hottest first.
    """

    number: int
    n_edges: int
    lambda_max: float
    lambda_min: float
    power_estimate: float
    degree_estimate: float
    threshold: float
    n_candidates: int
    added: Indices = field(repr=False)
    seconds: float
    _plan: Plan = field(repr=False)
    _weights: Floats | None = field(repr=False)

    @property
    def condition_number(self) -> float:
        return self.lambda_max / self.lambda_min

    @property
    def has_fitted_weights(self) -> bool:
        """Whether P had weights of its own. The round then ranks by net heat: the gain at the top less the cost."""
        return self._weights is not None

    @property
    def n_added(self) -> int:
        return len(self.added)


@dataclass(frozen=True, eq=False)
class Ranking:
    """The edges outside P in one round, hottest first, with their heat as a share of the largest.

    An edge at or above the threshold was `accepted`, passed over as `similar` to one that was, or `unaffordable`
    within the budget. The rest were too cool.
    """

    edges: Indices
    heat: Floats
    threshold: float
    accepted: Mask
    similar: Mask
    unaffordable: Mask
