"""What the user asked for, checked once."""

from dataclasses import dataclass

from ..errors import GraphError, require_choice, require_integer, require_number
from ..trees import TREE_NAMES

METHODS = ("tuned", "paper")
EFFORTS = ("normal", "thorough")
MAX_STEPS = 100
MAX_VECTORS = 256


@dataclass(frozen=True)
class Settings:
    sigma: float
    t: int = 2
    tree: str = "auto"
    method: str = "tuned"
    effort: str = "normal"
    max_extra_edges: int | None = None
    vectors: int = 8
    seed: int = 0

    def __post_init__(self) -> None:
        budget = self.max_extra_edges
        vars(self).update(
            sigma=require_number("sigma", self.sigma, 1),
            t=require_integer("t", self.t, 1, MAX_STEPS),
            tree=require_choice("tree", self.tree, TREE_NAMES),
            method=require_choice("method", self.method, METHODS),
            effort=require_choice("effort", self.effort, EFFORTS),
            max_extra_edges=None if budget is None else require_integer("max_extra_edges", budget, 0),
            vectors=require_integer("vectors", self.vectors, 1, MAX_VECTORS),
            seed=require_integer("seed", self.seed, 0),
        )
        if self.sigma > 1e150:
            raise GraphError(f"sigma must be a number from 1 to 1e150, not {self.sigma!r}.")

    @property
    def target(self) -> float:
        """σ², the largest κ allowed."""
        return self.sigma**2
