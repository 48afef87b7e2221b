"""The tuned round."""

from .choice import Plan
from .heat import chebyshev_steps, gain
from .settings import Settings


def plan_round(settings: Settings, number: int, lambda_max: float, n_nodes: int) -> Plan:
    largest = max(lambda_max - 1, 1e-300)
    goal = min(max(0.95 * (settings.target - 1), largest / 3), 0.95 * largest)
    steps = chebyshev_steps(settings.t + 2, 0.6 * goal, largest)
    return Plan(
        steps=tuple(steps),
        vectors=settings.vectors,
        seed=(settings.seed, number),
        absolute=4 * gain(steps, goal) ** 2,
        lowest=1e-3,
        highest=0.3,
        reach=int(min(4 * lambda_max, n_nodes)),
        overlap=0.25,
    )
