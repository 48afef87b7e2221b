"""The paper's round."""

from collections.abc import Sequence

from .choice import Plan
from .heat import power_steps
from .method import Spectrum, SubgraphMethod
from .records import Round
from .similar import SimilarityTest

# The paper does not define "dissimilar". An eigenvalue λ spreads over about λ nodes, so a few times as many are
# compared, and edges count as similar when their voltage drops are within 60° of each other.
REACH = 4
OVERLAP = 0.25


class Paper(SubgraphMethod):
    def plan(self, spectrum: Spectrum, number: int, earlier: Sequence[Round]) -> Plan:
        """Candidates have a normalised heat of at least (σ² λmin / λmax)^(2t+1), with the safe λmin = 1."""
        settings, lambda_max = self.settings, spectrum.lambda_max
        threshold = max(min(1.0, settings.target / lambda_max) ** (2 * settings.t + 1), 1e-300)
        reach = int(min(REACH * lambda_max, self.frame.n_nodes))
        return Plan(
            steps=tuple(power_steps(settings.t, lambda_max)),
            vectors=settings.vectors,
            seed=(settings.seed, number),
            absolute=0.0,
            lowest=threshold,
            highest=threshold,
            test=SimilarityTest(reach, stride=1, overlap=OVERLAP, deflate=False),
        )
